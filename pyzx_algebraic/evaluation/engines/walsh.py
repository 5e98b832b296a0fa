"""Every solution of the parities at once, for networks that leave few variables free.

The parities make each variable an xor of *free* variables and of the columns of one table. Most factors
then depend on the free variables alone, or on the table's row alone. Hadamard edges may join the two,
and the rows that flip the same boundaries then add up to one Walsh-Hadamard transform. That is how a
Pauli sum comes out: one transform for each pattern of X gates.
"""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from ...core.binary import Span
from ...core.matrices import MOST_INDEX_BITS
from ...core.progress import progress
from ...core.table import Table, all_xors
from ..arithmetic import Arithmetic
from ..network import ONE_HOT, PARITY, TABLE, Factor, Network, TooLarge
from .interface import Work, parities, transposed, worth

_PLANNING_SECONDS = 2e-6  # for each variable and factor
_STEP_SECONDS = 1.5e-5  # for the NumPy calls of one factor; a pattern takes three times that
_SORTING_SECONDS = 8e-8  # for each entry
_COPIES = 4  # of the array over the free variables


class _Xor(NamedTuple):
    """An xor of free variables, of the table's columns and of a constant. The first two are masks."""

    free: int = 0
    columns: int = 0
    constant: int = 0

    def __xor__(self, other: "_Xor") -> "_Xor":
        return _Xor(self[0] ^ other[0], self[1] ^ other[1], self[2] ^ other[2])


def engine(net: Network, memory_limit: int) -> Work:
    price = worth(4 * _STEP_SECONDS + _PLANNING_SECONDS * (len(net.uses) + len(net.factors)))
    best = None
    for attempt, first_freed in enumerate((_from_the_inputs, _tested_variables), 1):
        if not best or best.seconds > attempt * price:
            yield attempt * price
            with suppress(TooLarge):
                plan = _Plan(net, first_freed(net), memory_limit)
                best = best if best and best.seconds <= plan.seconds else plan
    if not best:
        raise TooLarge
    yield best.seconds
    try:
        return best.run()
    except FloatingPointError:  # in a product on the way, which other engines may not form
        raise TooLarge from None


def _from_the_inputs(net: Network) -> list[int]:
    """The inputs, and then each variable behind a Hadamard edge, in the diagram's order."""
    inputs = [v for v, mask in net.masks.items() if mask & net.inputs]
    return [
        *inputs,
        *sorted({v for f in net.factors.values() if f.is_hadamard for v in f.variables}),
        *net.masks,
    ]


def _tested_variables(net: Network) -> list[int]:
    """Those that must not depend on both the row and the free variables, as a circuit's T spiders."""
    factors = [f for f in net.factors.values() if f.kind is not PARITY and not f.is_hadamard]
    weighed = [v for v, (off, on) in net.weights.items() if on != -off]
    return [*(v for factor in factors for v in factor.variables), *weighed, *net.masks]


def _as_table(factor: Factor, arithmetic: Arithmetic) -> Table | None:
    """A table, or a W node whose input is 1: it picks one term of a sum."""
    if factor.kind is not ONE_HOT:
        return factor.table
    if factor.miss or factor.has_input or len(factor.literals) > MOST_INDEX_BITS:
        return None
    return Table(1 << np.arange(len(factor.literals)), arithmetic.array([factor.hit] * len(factor.literals)))


class _Plan:
    """Raises `TooLarge` if the network is not of this kind, or does not fit."""

    def __init__(self, net: Network, first_freed: list[int], memory_limit: int) -> None:
        self.net, self.arithmetic = net, net.arithmetic
        most_entries = memory_limit // (self.arithmetic.bytes_per_number + 8)
        tables = [(table, f) for f in net.factors.values() if (table := _as_table(f, self.arithmetic))]
        one_row = Table(np.zeros(1, dtype=np.int64), self.arithmetic.signs[:1]), Factor(TABLE, [])
        self.table, source = max(tables, key=lambda pair: len(pair[0].keys), default=one_row)
        self.free = 0  # how many
        self.xors: dict[int, _Xor] = {}  # for each variable
        self.weights: list[tuple[_Xor, Any, Any]] = []  # for false and for true
        self._solve_parities(source.literals, first_freed, (most_entries // _COPIES).bit_length() - 1)
        self.weights += [(self.xors[v], *weights) for v, weights in net.weights.items()]
        others = [f for f in net.factors.values() if f.kind is not PARITY and f is not source]
        self.edges = [factor for factor in others if factor.is_hadamard]
        self.factors = [factor for factor in others if not factor.is_hadamard]
        self._check_apart()
        self._find_keys(len(source.literals))

        size, patterns = 2**self.free, len(set(self.row_keys.tolist()))
        if size * patterns * (1 if self.keys_differ else _COPIES) > most_entries:
            raise TooLarge
        passes = len(self.factors) + len(self.edges) + min(len(self.weights), 4 * self.free)
        products = size * (2 * passes + 8 * patterns + len(self.row_keys) / 4)
        self.seconds = (
            _STEP_SECONDS * (passes + 3 * patterns) + self.arithmetic.seconds_per_product * products
        )
        self.seconds += _SORTING_SECONDS * size * patterns * (not self.keys_differ)

    def _check_apart(self) -> None:
        """Only signs may depend on both the row and the free variables."""
        groups = [[self.xors[v] for v in factor.variables] for factor in self.factors]
        for xors in groups + [[xor] for xor, off, on in self.weights if on != -off]:
            if len(xors) > MOST_INDEX_BITS or (any(x.free for x in xors) and any(x.columns for x in xors)):
                raise TooLarge

    def _find_keys(self, columns: int) -> None:
        """An entry's key is that of its row, xor a mask for each free variable that is 1."""
        shown = [(self.xors[v], mask) for v, mask in self.net.masks.items()]
        self.free_masks = [sum(mask for x, mask in shown if x.free >> k & 1) for k in range(self.free)]
        self.row_keys = np.zeros_like(self.table.keys)
        for xor, mask in shown:
            self.row_keys ^= self._by_row(xor) * mask
        row_masks = [sum(mask for x, mask in shown if x.columns >> k & 1) for k in range(columns)]
        self.keys_differ = len(Span(row_masks + self.free_masks)) == len(Span(row_masks)) + self.free

    def _solve_parities(self, columns: list[int], first_freed: list[int], most_free: int) -> None:
        """Frees a variable only when no parity decides one."""
        net = self.net
        unknown = {name: len(f.literals) for name, f in net.factors.items() if f.kind is PARITY}
        ready: list[int] = []

        def decide(literal: int, xor: _Xor) -> None:
            self.xors[literal >> 1] = xor ^ _Xor(constant=literal & 1)
            for name in net.uses[literal >> 1] & unknown.keys():
                unknown[name] -= 1
                if unknown[name] == 1:
                    ready.append(name)

        def follow() -> None:
            while ready:
                total, last = _Xor(), None
                for literal in net.factors[name := ready.pop()].literals:
                    if literal >> 1 in self.xors:
                        total ^= self._of(literal)
                    else:
                        last = literal
                del unknown[name]
                if last is None:
                    self.weights.append((total, self.arithmetic.one, self.arithmetic.zero))
                else:
                    decide(last, total)

        for k, literal in enumerate(columns):
            decide(literal, _Xor(columns=1 << k))
        follow()
        for variable in (*first_freed, *net.uses):
            if variable not in self.xors:
                if self.free >= most_free:
                    raise TooLarge
                decide(2 * variable, _Xor(free=1 << self.free))
                self.free += 1
                follow()

    def _of(self, literal: int) -> _Xor:
        return self.xors[literal >> 1] ^ _Xor(constant=literal & 1)

    def _by_row(self, xor: _Xor) -> np.ndarray:
        """Its value in each row of the table, while the free variables are 0."""
        if not xor.columns:
            return np.full(len(self.table.keys), xor.constant)
        return parities(self.table.keys, xor.columns).astype(np.int64) ^ xor.constant

    def run(self) -> Table:
        self.exponent = 0
        self.settings = np.arange(2**self.free)  # of the free variables
        self.by_setting = np.repeat(self.arithmetic.signs[:1], len(self.settings))
        self.by_row = self.table.values
        self.waves = np.zeros_like(self.table.keys)  # for each row, the free variables that flip its sign
        self._apply_weights()
        for factor in self.edges:
            self._apply_hadamard(factor)
        for factor in progress(self.factors, "Evaluating", len(self.factors)):
            self._apply(factor)
        keys, values = self._transforms()
        if self.keys_differ:
            return Table(keys, values, self.exponent)
        return self.arithmetic.summed(keys, values, self.exponent)

    def _times(self, array: np.ndarray, factors: Any) -> np.ndarray:
        array, exponent = self.arithmetic.rescaled(array * factors)
        self.exponent += exponent
        return array

    def _apply_weights(self) -> None:
        on_free = []
        for xor, off, on in self.weights:
            pair = self.arithmetic.array([off, on])
            if xor.free and not xor.columns:
                on_free.append((xor.free, pair[::-1] if xor.constant else pair))
            else:  # if it has both parts, it is a sign
                self.by_row = self._times(self.by_row, pair[self._by_row(xor)])
                self.waves ^= xor.free
        if len(on_free) > 4 * self.free:
            self.by_setting = self._product_of_all(on_free)
            return
        for mask, pair in on_free:
            self.by_setting = self._times(self.by_setting, pair.take(parities(self.settings, mask)))

    def _product_of_all(self, weights: list[tuple[int, np.ndarray]]) -> np.ndarray:
        """Of weights on parities: a fast Walsh-Hadamard transform, with products in place of sums."""
        pairs = np.stack([self.by_setting] * 2)  # for an even and an odd parity of the bits still to come
        for mask, pair in weights:
            pairs[:, mask] *= pair
        for k in range(self.free):
            halves = pairs.reshape(2, -1, 2, 1 << k)
            without, having = halves[:, :, 0], halves[:, :, 1]
            pairs = np.stack([without * having, without * having[::-1]], axis=2).reshape(2, -1)
        return pairs[0]

    def _apply_hadamard(self, factor: Factor) -> None:
        """(-1)^(a b), multiplied out, where a and b each have a free part and a part from the row."""
        a, b = map(self._of, factor.literals)
        row_a, row_b = self._by_row(a), self._by_row(b)
        self.by_row = self._times(
            self.by_row, self.arithmetic.array([factor.miss, factor.hit])[row_a & row_b]
        )
        self.waves ^= row_a * b.free ^ row_b * a.free
        if a.free and b.free:
            both = parities(self.settings, a.free) & parities(self.settings, b.free)
            self.by_setting = self.by_setting * self.arithmetic.signs.take(both)

    def _apply(self, factor: Factor) -> None:
        xors = [self.xors[v] for v in factor.variables]
        if any(xor.free for xor in xors):
            constants = sum(xor.constant << k for k, xor in enumerate(xors))
            settings = all_xors(transposed([xor.free for xor in xors], self.free), constants)
            self.by_setting = self._times(self.by_setting, factor.at(settings, self.arithmetic))
        else:
            settings = np.sum([self._by_row(xor) << k for k, xor in enumerate(xors)], axis=0)
            self.by_row = self._times(self.by_row, factor.at(settings, self.arithmetic))

    def _transforms(self) -> tuple[np.ndarray, np.ndarray]:
        """The nonzero entries, pattern by pattern.

        A wave is the outer product of its signs on the high and on the low bits, so the sum of a
        pattern's waves is one small matrix product.
        """
        arithmetic, low_bits = self.arithmetic, self.free // 2
        low, high = self.settings[: 1 << low_bits], self.settings[:: 1 << low_bits, None]
        free_keys, order = all_xors(self.free_masks), np.argsort(self.row_keys, kind="stable")
        patterns = np.split(order, np.flatnonzero(np.diff(self.row_keys[order])) + 1)
        keys = np.empty(len(patterns) * len(free_keys), dtype=np.int64)
        values, filled = np.empty(len(keys), dtype=arithmetic.dtype), 0
        for rows in progress(patterns, "Evaluating", len(patterns)):
            waves, weights = self.waves[rows], self.by_row[rows]
            left = arithmetic.signs.take(parities(high, waves)) * weights
            sums = (left @ arithmetic.signs.take(parities(waves[:, None], low))).ravel()
            if arithmetic.rounding and len(rows) > 1:
                kept = np.flatnonzero(np.abs(sums) > arithmetic.rounding * np.abs(weights).sum())
            else:
                kept = np.flatnonzero(sums)
            start, filled = filled, filled + len(kept)
            np.bitwise_xor(free_keys[kept], self.row_keys[rows[0]], out=keys[start:filled])
            np.multiply(sums[kept], self.by_setting[kept], out=values[start:filled])
        keys, values = keys[:filled], values[:filled]
        if self.by_setting.astype(bool).all():
            return keys, values
        return keys[nonzero := values.astype(bool)], values[nonzero]
