"""Every solution of the parities at once, for networks that leave few variables free.

The parities make each variable an xor of *free* variables and of the columns of one table. Most factors
then depend on the free variables alone, or on the table's row alone. Hadamard edges may join the two,
and the rows that flip the same boundaries then add up to one Walsh-Hadamard transform. That is how a
Pauli sum comes out: one transform for each pattern of X gates.
"""

from collections import Counter
from contextlib import suppress

import numpy as np

from ...core.binary import Span
from ...core.matrices import MOST_INDEX_BITS
from ...core.progress import progress
from ...core.table import Table, all_xors
from ..arithmetic import Arithmetic
from ..network import ONE_HOT, PARITY, TABLE, Factor, Network, TooLarge
from .interface import Work, parities, worth
from .xors import Solutions, Xor

_PLANNING_SECONDS = 2e-6  # for each variable and factor. Setting up counts as 30
_STEP_SECONDS = 1.5e-5  # for the NumPy calls of one factor; a pattern takes three times that
_SORTING_SECONDS = 8e-8  # for each entry
_COPIES = 4  # of the array over the free variables


def engine(net: Network, memory_limit: int) -> Work:
    rows = sum(len(factor.table.keys) for factor in net.factors.values() if factor.kind is TABLE)
    price = worth(_PLANNING_SECONDS * (30 + len(net.uses) + len(net.factors)) + _SORTING_SECONDS * rows)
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
        return _Terms(best).summed()
    except FloatingPointError:  # in a product on the way, which other engines may not form
        raise TooLarge from None


def _from_the_inputs(net: Network) -> list[int]:
    """The inputs, and then each variable behind a Hadamard edge, in the diagram's order."""
    inputs = [v for v, mask in net.masks.items() if mask & net.inputs]
    crossed = {v for factor in net.factors.values() if factor.is_hadamard for v in factor.variables}
    return [*inputs, *sorted(crossed), *net.masks]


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
        self.arithmetic = arithmetic = net.arithmetic
        most_entries = memory_limit // (arithmetic.bytes_per_number + 8)
        tables = [(table, f) for f in net.factors.values() if (table := _as_table(f, arithmetic))]
        one_row = Table(np.zeros(1, dtype=np.int64), arithmetic.signs[:1]), Factor(TABLE, [])
        self.table, source = max(tables, key=lambda pair: len(pair[0].keys), default=one_row)
        solutions = Solutions(net, source.literals, first_freed, (most_entries // _COPIES).bit_length() - 1)
        self.free, self.xor_of = solutions.free, solutions.of

        self.weights = [(xor, arithmetic.one, arithmetic.zero) for xor in solutions.zeros]
        self.weights += [(self.xor_of(2 * v), off, on) for v, (off, on) in net.weights.items()]
        others = [f for f in net.factors.values() if f.kind is not PARITY and f is not source]
        self.hadamards = [factor for factor in others if factor.is_hadamard]
        self.factors = [factor for factor in others if not factor.is_hadamard]
        self._check_apart()
        self._find_keys(net.masks, len(source.literals))
        self.seconds = self._estimate(most_entries)

    def _check_apart(self) -> None:
        """Only signs may depend on both the row and the free variables."""
        groups = [list(map(self.xor_of, factor.literals)) for factor in self.factors]
        for xors in groups + [[xor] for xor, off, on in self.weights if on != -off]:
            if len(xors) > MOST_INDEX_BITS or (any(x.free for x in xors) and any(x.columns for x in xors)):
                raise TooLarge

    def _find_keys(self, masks: dict[int, int], columns: int) -> None:
        """An entry's key is the *pattern* of its row, xor a mask for each free variable that is 1."""
        shown = [(self.xor_of(2 * v), mask) for v, mask in masks.items()]
        self.free_masks = [sum(mask for x, mask in shown if x.free >> k & 1) for k in range(self.free)]
        self.patterns = np.zeros_like(self.table.keys)
        for xor, mask in shown:
            self.patterns ^= self.by_row(xor) * mask
        row_masks = [sum(mask for x, mask in shown if x.columns >> k & 1) for k in range(columns)]
        self.keys_differ = len(Span(row_masks + self.free_masks)) == len(Span(row_masks)) + self.free

    def _estimate(self, most_entries: int) -> float:
        size, rows, counts = 2**self.free, len(self.patterns), Counter(self.patterns.tolist()).values()
        entries, waves = size * len(counts), max(counts) << (self.free + 1) // 2
        if max(entries * (1 if self.keys_differ else _COPIES), waves * _COPIES) > most_entries:
            raise TooLarge
        passes = len(self.factors) + len(self.hadamards) + min(len(self.weights), 4 * self.free)
        products = 2 * passes * (size + rows) + 8 * entries + size * rows / 4
        return (
            _STEP_SECONDS * (passes + 3 * len(counts))
            + self.arithmetic.seconds_per_product * products
            + (0 if self.keys_differ else _SORTING_SECONDS * entries)
        )

    def by_row(self, xor: Xor) -> np.ndarray:
        """Its value in each row of the table, while the free variables are 0."""
        return parities(self.table.keys, xor.columns).astype(np.int64) ^ xor.constant


class _Terms:
    """One for each row and setting of the free variables: by_row * by_setting * a sign, the row's *wave*."""

    def __init__(self, plan: _Plan) -> None:
        self.plan, self.arithmetic, self.exponent = plan, plan.arithmetic, 0
        self.settings = np.arange(2**plan.free)
        self.by_setting = np.repeat(self.arithmetic.signs[:1], len(self.settings))
        self.by_row = plan.table.values
        self.waves = np.zeros_like(plan.table.keys)  # for each row, the free variables that flip its sign
        self._apply_weights()
        for factor in plan.hadamards:
            self._apply_hadamard(factor)
        for factor in progress(plan.factors, "Evaluating", len(plan.factors)):
            self._apply(factor)

    def summed(self) -> Table:
        keys, values = self._transforms()
        if self.plan.keys_differ:
            return Table(keys, values, self.exponent)
        return self.arithmetic.summed(keys, values, self.exponent)

    def _times(self, array: np.ndarray, factors: np.ndarray) -> np.ndarray:
        array, exponent = self.arithmetic.rescaled(array * factors)
        self.exponent += exponent
        return array

    def _apply_weights(self) -> None:
        on_free = []
        for xor, off, on in self.plan.weights:
            pair = self.arithmetic.array([off, on])
            if xor.free and not xor.columns:
                on_free.append((xor.free, pair[::-1] if xor.constant else pair))
            else:  # if it has both parts, it is a sign
                self.by_row = self._times(self.by_row, pair[self.plan.by_row(xor)])
                self.waves ^= xor.free
        if len(on_free) > 4 * self.plan.free:
            self.by_setting = self._product_of_all(on_free)
            return
        for mask, pair in on_free:
            self.by_setting = self._times(self.by_setting, pair.take(parities(self.settings, mask)))

    def _product_of_all(self, weights: list[tuple[int, np.ndarray]]) -> np.ndarray:
        """Of weights on parities: a fast Walsh-Hadamard transform, with products in place of sums."""
        pairs = np.stack([self.by_setting] * 2)  # for an even and an odd parity of the bits still to come
        for mask, pair in weights:
            pairs[:, mask] *= pair
        for k in range(self.plan.free):
            halves = pairs.reshape(2, -1, 2, 1 << k)
            without, having = halves[:, :, 0], halves[:, :, 1]
            pairs = np.stack([without * having, without * having[::-1]], axis=2).reshape(2, -1)
        return pairs[0]

    def _apply_hadamard(self, factor: Factor) -> None:
        """(-1)^(a b), multiplied out, where a and b each have a free part and a part from the row."""
        a, b = map(self.plan.xor_of, factor.literals)
        row_a, row_b = self.plan.by_row(a), self.plan.by_row(b)
        pair = self.arithmetic.array([factor.miss, factor.hit])
        self.by_row = self._times(self.by_row, pair[row_a & row_b])
        self.waves ^= row_a * b.free ^ row_b * a.free
        if a.free and b.free:
            both = parities(self.settings, a.free) & parities(self.settings, b.free)
            self.by_setting = self.by_setting * self.arithmetic.signs.take(both)

    def _apply(self, factor: Factor) -> None:
        xors = [self.plan.xor_of(2 * v) for v in factor.variables]
        if any(xor.free for xor in xors):
            flips = [sum((x.free >> j & 1) << k for k, x in enumerate(xors)) for j in range(self.plan.free)]
            settings = all_xors(flips, sum(xor.constant << k for k, xor in enumerate(xors)))
            self.by_setting = self._times(self.by_setting, factor.at(settings, self.arithmetic))
        else:
            settings = np.sum([self.plan.by_row(xor) << k for k, xor in enumerate(xors)], axis=0)
            self.by_row = self._times(self.by_row, factor.at(settings, self.arithmetic))

    def _transforms(self) -> tuple[np.ndarray, np.ndarray]:
        """The nonzero entries, pattern by pattern.

        A wave is the outer product of its signs on the high and on the low bits, so the sum of a
        pattern's waves is one small matrix product.
        """
        plan, arithmetic, low_bits = self.plan, self.arithmetic, self.plan.free // 2
        low, high = self.settings[: 1 << low_bits], self.settings[:: 1 << low_bits, None]
        free_keys, order = all_xors(plan.free_masks), np.argsort(plan.patterns, kind="stable")
        groups = np.split(order, np.flatnonzero(np.diff(plan.patterns[order])) + 1)
        keys = np.empty(len(groups) * len(free_keys), dtype=np.int64)
        values, filled = np.empty(len(keys), dtype=arithmetic.dtype), 0
        for rows in progress(groups, "Evaluating", len(groups)):
            waves, weights = self.waves[rows], self.by_row[rows]
            left = arithmetic.signs.take(parities(high, waves)) * weights
            sums = (left @ arithmetic.signs.take(parities(waves[:, None], low))).ravel()
            if arithmetic.rounding and len(rows) > 1:
                kept = np.flatnonzero(np.abs(sums) > arithmetic.rounding * np.abs(weights).sum())
            else:
                kept = np.flatnonzero(sums)
            start, filled = filled, filled + len(kept)
            np.bitwise_xor(free_keys[kept], plan.patterns[rows[0]], out=keys[start:filled])
            np.multiply(sums[kept], self.by_setting[kept], out=values[start:filled])
        keys, values = keys[:filled], values[:filled]
        if self.by_setting.astype(bool).all():
            return keys, values
        return keys[nonzero := values.astype(bool)], values[nonzero]
