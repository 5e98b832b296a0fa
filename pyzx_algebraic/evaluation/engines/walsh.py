"""Every solution of the parities at once, for networks that leave few variables free.

The parities make each variable an xor of *free* variables and of the columns of one table. Most factors
then depend on the free variables alone, or on the table's row alone. Hadamard edges may join the two,
and the rows that flip the same boundaries then add up to one Walsh-Hadamard transform. That is how a
Pauli sum comes out: one transform for each pattern of X gates.
"""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from ...core.binary import Span
from ...core.matrices import MOST_INDEX_BITS
from ...core.progress import progress
from ...core.table import Table, all_xors
from ..network import PARITY, TABLE, Factor, Network, TooLarge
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
    yield worth(4 * _STEP_SECONDS + _PLANNING_SECONDS * (len(net.uses) + len(net.factors)))
    arithmetic = net.arithmetic
    entry_bytes = arithmetic.bytes_per_number + 8
    plan = _Plan(net, most_free=(memory_limit // (_COPIES * entry_bytes)).bit_length() - 1)
    size, patterns = 2**plan.free, len(np.unique(plan.row_keys))
    passes = len(plan.factors) + len(plan.edges) + min(len(plan.weights), 4 * plan.free)
    entries = patterns * size
    if entries * entry_bytes * (1 if plan.keys_differ else _COPIES) > memory_limit:
        raise TooLarge
    yield (
        _STEP_SECONDS * (passes + 3 * patterns)
        + arithmetic.seconds_per_product * size * (2 * passes + 8 * patterns + len(plan.row_keys) / 4)
        + _SORTING_SECONDS * entries * (not plan.keys_differ)
    )
    try:
        return plan.run()
    except FloatingPointError:  # a product on the way, which other engines may not form
        raise TooLarge from None


class _Plan:
    def __init__(self, net: Network, most_free: int) -> None:
        self.net, self.arithmetic = net, net.arithmetic
        tables = [factor for factor in net.factors.values() if factor.kind is TABLE]
        source = max(tables, key=lambda factor: len(factor.table.keys), default=None)
        self.table = source.table if source else Table(np.zeros(1, dtype=np.int64), self.arithmetic.signs[:1])
        self.free = 0  # how many
        self.xors: dict[int, _Xor] = {}  # for each variable
        self.weights: list[tuple[_Xor, Any, Any]] = []  # for false and for true
        self._solve_parities(source.literals if source else [], most_free)
        self.weights += [(self.xors[v], *weights) for v, weights in net.weights.items()]

        others = [f for f in net.factors.values() if f.kind is not PARITY and f is not source]
        self.edges = [factor for factor in others if factor.is_hadamard]
        self.factors = [factor for factor in others if not factor.is_hadamard]
        for xor, off, on in self.weights:
            if xor.free and xor.columns and on != -off:
                raise TooLarge
        for factor in self.factors:
            xors = [self.xors[v] for v in factor.variables]
            if len(xors) > MOST_INDEX_BITS or (any(x.free for x in xors) and any(x.columns for x in xors)):
                raise TooLarge

        shown = [(self.xors[v], mask) for v, mask in net.masks.items()]
        self.free_masks = [sum(mask for x, mask in shown if x.free >> k & 1) for k in range(self.free)]
        self.row_keys = np.zeros_like(self.table.keys)
        for xor, mask in shown:
            self.row_keys ^= self._by_row(xor) * mask
        columns = range(len(source.literals) if source else 0)
        row_masks = [sum(mask for x, mask in shown if x.columns >> k & 1) for k in columns]
        self.keys_differ = len(Span(row_masks + self.free_masks)) == len(Span(row_masks)) + self.free

    def _solve_parities(self, columns: list[int], most_free: int) -> None:
        """Frees a variable only when no parity decides one. Those that factors test are freed first."""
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
        tests = Counter(x >> 1 for f in net.factors.values() if f.kind is not PARITY for x in f.literals)
        for variable in (*(v for v in net.masks if tests[v]), *net.masks, *tests, *net.uses):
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
