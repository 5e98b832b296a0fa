"""One dense array, grown through the graph a vertex at a time, for spiders that are densely joined.

The vertices taken so far reach the others only through parities. So the array needs an axis for each
*independent* parity, however many edges cross: that number is the rank of the cut. It stays as small after
`full_reduce` as the circuit was wide. Each pinned vertex gets an edge to a *ghost*, which stands for its
boundary or its other factors, and keeps its value in sight while they need it.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from ...core.binary import Span
from ...core.matrices import MOST_INDEX_BITS
from ...core.progress import progress
from ...core.table import Table, all_xors, bits_of
from ..arithmetic import Floats
from ..network import PARITY, Factor, Network, TooLarge
from .clifford import SignGraph
from .interface import Work, checks_each_sum, nonzeros, parities, worth

_BYTES_PER_ENTRY = 64  # the array, its two branches and the next array
_MOST_VERTICES = 20_000  # the masks take quadratic memory
_MOST_CANDIDATES = 48  # tried as the next vertex, beyond those that lead a row
_STEP_SECONDS, _ENTRY_SECONDS = 4e-5, 8e-9
_REDUCING_SECONDS, _ORDERING_SECONDS = 1.5e-5, 5e-5  # for each vertex, when edges are few
_EDGE_SECONDS = 2.5e-8  # for each vertex and each label, as edges to those fill in


def engine(net: Network, memory_limit: int) -> Work:
    most_rank = (memory_limit // _BYTES_PER_ENTRY).bit_length() - 1
    if not isinstance(net.arithmetic, Floats) or len(net.masks) > most_rank or len(net.uses) > _MOST_VERTICES:
        raise TooLarge
    count = len(net.uses) + net.count(PARITY)
    planning = _REDUCING_SECONDS * (count + len(net.factors)) + _EDGE_SECONDS * count * len(net.weights)
    floor = 4 * _STEP_SECONDS + _ENTRY_SECONDS * 2 ** len(net.masks) * len(net.masks) / 2
    yield worth(planning) + floor
    graph = SignGraph(net)
    if any(len(factor.literals) > MOST_INDEX_BITS for factor in graph.factors):
        raise TooLarge
    graph.reduce()
    if not graph.rest.scalar:
        return Table(np.zeros(0, dtype=np.int64), np.zeros(0, dtype=complex))

    cuts = _Cuts(graph, net)
    yield worth(planning + 2 * _ORDERING_SECONDS * cuts.count) + floor
    plans = [plan for start in {(), cuts.inputs} if (plan := cuts.order_from(start, most_rank))]
    if not plans:
        raise TooLarge
    entries, order = min(plans)
    is_checked = checks_each_sum(net)
    yield _STEP_SECONDS * cuts.count + _ENTRY_SECONDS * entries * (1 + is_checked)
    with np.errstate(under=None if is_checked else "ignore"):  # noise may underflow
        return _State(cuts, is_checked).run(order)


class _Cuts:
    """The graph with its vertices numbered from 0 in the diagram's order. The ghost of v is count + v."""

    def __init__(self, graph: SignGraph, net: Network) -> None:
        kept = sorted(graph.around, key=graph.times.__getitem__)
        number = {v: k for k, v in enumerate(kept)}
        self.count, self.rest = len(kept), graph.rest
        self.labels = [graph.labels[v] for v in kept]
        self.around = [sum(1 << number[u] for u in bits_of(graph.around[v])) for v in kept]
        for v in bits_of(graph.pinned):
            self.around[number[v]] |= 1 << (self.count + number[v])
        self.masks = {number[graph.vertex[variable]]: mask for variable, mask in net.masks.items()}
        self.inputs = tuple(v for v, mask in self.masks.items() if mask & net.inputs)
        self.factors = [
            (f, [number[graph.vertex[variable]] for variable in f.variables]) for f in graph.factors
        ]
        self.factors_at: list[list[int]] = [[] for _ in kept]
        for k, (_, vertices) in enumerate(self.factors):
            for v in vertices:
                self.factors_at[v].append(k)

    def order_from(self, start: tuple[int, ...], most_rank: int) -> tuple[int, list[int]] | None:
        """The entries written in all, and the order. It takes the first vertex that keeps the rank down."""
        future, rows, order, entries = _Future(self), dict[int, int](), list[int](), 0
        while len(order) < self.count:
            v = start[len(order)] if len(order) < len(start) else self._next(rows, future.mask)
            order.append(v)
            entries += (1 + len(future.take(v))) << len(rows)
            rows = _echelon(row & future.mask for row in (*rows.values(), self.around[v]))
            if len(rows) > most_rank:
                return None
        return entries, order

    def _next(self, rows: dict[int, int], future: int) -> int:
        """A vertex adds no rank if its own row is an xor of `rows`, or if one of them is it alone."""
        vertices, leads = future & (2**self.count - 1), sum(1 << lead for lead in rows)
        front = list(bits_of(leads & vertices))
        for v in (*front, *islice(bits_of(vertices & ~leads), _MOST_CANDIDATES)):
            row = self.around[v] & future
            for lead in bits_of(row & leads):
                row ^= rows[lead]
            remainder = rows.get(v, 0) & ~(1 << v)
            if row in (0, remainder) or (v in rows and not remainder):
                return v
        return front[0] if front else next(bits_of(vertices))


def _echelon(vectors: Iterator[int]) -> dict[int, int]:
    """A basis, by the lowest bit of each row. No other row has that bit."""
    rows: dict[int, int] = {}
    for vector in vectors:
        for lead, row in rows.items():
            if vector >> lead & 1:
                vector ^= row
        if vector:
            new = next(bits_of(vector))
            for lead, row in rows.items():
                if row >> new & 1:
                    rows[lead] = row ^ vector
            rows[new] = vector
    return rows


class _Future:
    """The vertices not yet taken and the ghosts still needed, as a mask."""

    def __init__(self, cuts: _Cuts) -> None:
        self.cuts, self.mask = cuts, 4**cuts.count - 1
        self._missing = [len(vertices) for _, vertices in cuts.factors]
        self._needs = Counter([*cuts.masks, *(v for _, vertices in cuts.factors for v in vertices)])

    def take(self, v: int) -> list[tuple[Factor, list[int]]]:
        """Returns the factors that it completes."""
        self.mask ^= 1 << v
        complete = []
        for k in self.cuts.factors_at[v]:
            self._missing[k] -= 1
            if not self._missing[k]:
                complete.append(self.cuts.factors[k])
                for u in complete[-1][1]:
                    self._needs[u] -= 1
                    self.mask ^= (not self._needs[u]) << (self.cuts.count + u)
        return complete


class _State:
    """At the index y, the vertices still to come feel the xor of rows[j] for each bit j of y."""

    def __init__(self, cuts: _Cuts, is_checked: bool) -> None:
        self.cuts, self.arithmetic, self.is_checked = cuts, cuts.rest.arithmetic, is_checked
        self.rows: list[int] = []
        self.values, self.exponent = self.arithmetic.array([cuts.rest.scalar]), cuts.rest.exponent

    def run(self, order: list[int]) -> Table:
        cuts, future = self.cuts, _Future(self.cuts)
        for v in progress(order, "Evaluating", len(order)):
            self._take(v, future.mask ^ (1 << v))
            for factor, vertices in future.take(v):
                settings = all_xors(self._shown({u: 1 << k for k, u in enumerate(vertices)}))
                self.values *= factor.at(settings, self.arithmetic)
            [self.values] = self._narrowed([self.values], future.mask)
            self.values, exponent = self.arithmetic.rescaled(self.values)
            self.exponent += exponent
        return nonzeros(self.values, self._shown(cuts.masks), self.exponent, self.is_checked)

    def _shown(self, masks: dict[int, int]) -> list[int]:
        """For each row, the masks of the pinned vertices that it flips."""
        count = self.cuts.count
        return [sum(mask for v, mask in masks.items() if row >> (count + v) & 1) for row in self.rows]

    def _take(self, v: int, future: int) -> None:
        felt = sum((row >> v & 1) << j for j, row in enumerate(self.rows))
        off, on = self._narrowed([self.values, self._signed(felt, self.cuts.labels[v])], future)
        row = self.cuts.around[v] & future
        if (zero_sum := _first_zero_sum([*self.rows, row])) is None:
            self.rows.append(row)
            self.values = np.concatenate([off, on])
        else:
            self.values = self._folded(off, on, zero_sum ^ len(on))

    def _signed(self, mask: int, label: Any) -> np.ndarray:
        """The values times the label, and times -1 where the index has an odd count of the mask's bits."""
        half, signs = len(self.rows) // 2, self.arithmetic.signs
        low, high = np.arange(1 << half), np.arange(len(self.values) >> half)[:, None]
        values = self.values.reshape(len(high), -1) * (label * signs).take(parities(high, mask >> half))
        values *= signs.take(parities(low, mask))
        return values.ravel()

    def _narrowed(self, arrays: list[np.ndarray], future: int) -> list[np.ndarray]:
        """Forgets all but `future`, and adds up the entries that it cannot tell apart."""
        self.rows = [row & future for row in self.rows]
        while (zero_sum := _first_zero_sum(self.rows)) is not None:
            top = zero_sum.bit_length() - 1
            del self.rows[top]
            halves = [array.reshape(-1, 2, 1 << top) for array in arrays]
            arrays = [self._folded(h[:, 0], h[:, 1], zero_sum ^ (1 << top)) for h in halves]
        return arrays

    def _folded(self, first: np.ndarray, second: np.ndarray, flips: int) -> np.ndarray:
        """first[y] + second[y xor flips], along the last axis."""
        total = second.take(np.arange(second.shape[-1]) ^ flips, axis=-1, mode="wrap")
        total += first
        if self.is_checked:
            np.putmask(total, np.abs(total) <= self.arithmetic.rounding * np.abs(first), 0)
        return total.ravel()


def _first_zero_sum(rows: list[int]) -> int | None:
    """A mask of rows whose xor is 0."""
    span = Span()
    return next(filter(None, (span.add(row, 1 << j) for j, row in enumerate(rows))), None)
