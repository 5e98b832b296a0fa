"""Equality of diagrams that few edges cross between one wire and the next, however many wires they have.

Go down the wires. Fixing the bits on those above a cut, a *prefix*, leaves a vector on the cut of each
diagram, and every entry below is linear in it. So it is enough to follow prefixes whose vectors, side
by side, span all the others, and there are no more of those than the vectors are long. At the bottom at
most two are left. They are entries, and all other entries agree if these do. This is the test for
equivalence of weighted automata, and it finds one wrong entry among 2^80.
"""

import heapq
import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ..core import floats, tolerances
from ..core.table import Table
from ..evaluation.comparison import Operand, relative_error
from ..evaluation.evaluate import numeric_entries
from ..evaluation.values import TensorNetwork, shape_of, tensor_network
from ..graph.graph import AlgebraicGraph
from .cuts import components
from .path_sums import OutOfWork
from .pieces import piece_at
from .verdicts import EQUAL, Criteria, Verdict

_WIDEST_CUT = 16  # indices
_MOST_WORK = 2**27  # array entries, which take about two seconds
_WORK_PER_TENSOR = 2**10
_MOST_BLOCK_WIRES, _BLOCK_MEMORY, _BLOCK_SECONDS = 12, 2**28, 5


def by_wires(g: AlgebraicGraph, h: AlgebraicGraph, criteria: Criteria) -> Verdict | None:
    outputs, inputs = g.num_outputs(), g.num_inputs()
    levels: list[list[int]] = [[] for _ in range(max(outputs, inputs, 1))]  # the legs on each, outputs first
    for first, count in ((0, outputs), (outputs, inputs)):
        for k in range(count):
            levels[k * len(levels) // count].append(first + k)
    try:
        with np.errstate(all="raise"):
            (left, right), dropped = _spanning_entries([_descent(g, levels), _descent(h, levels)], levels)
    except (OutOfWork, FloatingPointError, ValueError):  # the last if labels hold symbols, or overflow
        return None
    entries = Operand(shape_of(g), left), Operand(shape_of(h), right)
    error = relative_error(*entries, criteria.up_to_scalar)
    if error > criteria.tol + dropped + len(levels) * tolerances.FORMULA_ROUNDING:
        return Verdict(False, entries)
    # Other entries are sums of these, in which each wire may add as much again.
    return EQUAL if error * len(levels) + dropped <= criteria.tol else None


def _descent(g: AlgebraicGraph, levels: list[list[int]]) -> "_Descent":
    try:
        return _Descent(tensor_network(g), levels)
    except OutOfWork:
        return _Descent(_network_of_blocks(g), levels)


def _network_of_blocks(g: AlgebraicGraph) -> TensorNetwork:
    """With one dense tensor for each connected part of few wires, however tangled it is inside."""
    parts = (piece_at(g, region) for region in components(g))
    blocks = [piece for piece in parts if len(piece.ends) <= _MOST_BLOCK_WIRES]
    if not blocks:
        raise OutOfWork
    rest = g.clone()
    rest.remove_vertices([v for piece in blocks for v in (*piece.region, *piece.ends)])
    arrays, inputs, output, exponent = tensor_network(rest)
    index_at = dict(zip((*rest.outputs(), *rest.inputs()), output, strict=True))
    unused = itertools.count(
        1 + max((index for indices in (*inputs, output) for index in indices), default=0)
    )
    for piece in blocks:
        table = numeric_entries(piece.diagram, _BLOCK_MEMORY, seconds=_BLOCK_SECONDS)
        array = np.zeros(2 ** len(piece.ends), dtype=complex)
        array[table.keys] = table.values
        index_at.update(zip(piece.ends, unused, strict=False))
        arrays.append(array.reshape([2] * len(piece.ends)))
        inputs.append(tuple(index_at[v] for v in piece.ends))
        exponent += table.exponent
    return TensorNetwork(arrays, inputs, tuple(index_at[v] for v in (*g.outputs(), *g.inputs())), exponent)


def _spanning_entries(sides: list["_Descent"], levels: list[list[int]]) -> tuple[list[Table], float]:
    """Both sides' values at entries that span all, and how much was taken for rounding on the way."""
    legs = sum(map(len, levels))
    prefixes, dropped, work = [0], 0.0, 0
    for level, own_legs in enumerate(levels):
        for leg in own_legs:
            prefixes = [prefix | bit << (legs - 1 - leg) for prefix in prefixes for bit in (0, 1)]
        work += sum(side.cost(level) for side in sides)
        if work > _MOST_WORK:
            raise OutOfWork
        vectors = np.hstack([side.descend(level) for side in sides])
        work += vectors.size * min(vectors.shape) // 4
        if work > _MOST_WORK:
            raise OutOfWork
        rows, rest = _spanning_rows(vectors)
        prefixes, dropped = [prefixes[row] for row in rows], dropped + rest
        for side in sides:
            side.vectors = side.vectors[rows]
    keys = np.array(prefixes, dtype=object)
    return [Table(keys, side.vectors.ravel(), side.exponent) for side in sides], dropped


def _spanning_rows(matrix: np.ndarray) -> tuple[list[int], float]:
    """By elimination with full pivoting, and the largest remainder. Each column counts on its own scale."""
    sizes = np.abs(matrix).max(axis=0)
    if not sizes.any():
        return [0], 0.0
    rest, rows = matrix[:, sizes > 0] / sizes[sizes > 0], []
    with np.errstate(under="ignore"):
        while (largest := (remainders := np.abs(rest)).max()) > tolerances.FORMULA_ROUNDING:
            row, column = divmod(int(remainders.argmax()), rest.shape[1])
            rest = rest - np.outer(rest[:, column], rest[row] / rest[row, column])
            rest[row] = 0
            rows.append(row)
    return rows, float(largest)


class _Descent:
    """One network, contracted from the top wire down. `vectors` has an axis of prefixes, then the cut's."""

    def __init__(self, net: TensorNetwork, levels: list[list[int]]) -> None:
        self.arrays = [*net.arrays, *[np.eye(2)] * len(net.output)]
        self.indices = [*net.inputs, *((index, ~leg) for leg, index in enumerate(net.output))]
        self.legs = [[~leg for leg in legs] for legs in levels]
        self.vectors, self.exponent = np.ones(1, dtype=complex), net.exponent
        self.cut: list[int] = []
        self.users = defaultdict(list)
        for tensor, indices in enumerate(self.indices):
            for index in indices:
                self.users[index].append(tensor)
        self.plan = list(self._planned())

    def _by_level(self) -> list[set[int]]:
        """Each tensor goes to the nearest leg's level. An index is as long as it is busy, as a hub is."""
        groups: list[set[int]] = [set() for _ in self.legs]
        heap = [(0, level, index) for level, legs in enumerate(self.legs) for index in legs]
        seen, placed = set[int](), set[int]()
        while heap:
            distance, level, index = heapq.heappop(heap)
            if index not in seen:
                seen.add(index)
                for tensor in set(self.users[index]) - placed:
                    placed.add(tensor)
                    groups[level].add(tensor)
                    for other in self.indices[tensor]:
                        heapq.heappush(heap, (distance + len(self.users[other]), level, other))
        groups[0].update(set(range(len(self.indices))) - placed)
        return groups

    def _planned(self) -> Iterator[list[tuple[int, list[int]]]]:
        """For each level, its tensors in an order that keeps the cut narrow, with the cut after each."""
        uses = Counter({index: len(tensors) + (index < 0) for index, tensors in self.users.items()})
        cut: set[int] = set()

        def growth(tensor: int) -> int:
            return sum((uses[index] > 1) - (index in cut) for index in self.indices[tensor])

        for legs, group in zip(self.legs, self._by_level(), strict=True):
            steps = []
            near = {tensor for tensor in group if not cut.isdisjoint(self.indices[tensor])}
            while group:
                tensor = min(near, key=lambda k: (growth(k), k)) if near else min(group)
                group.remove(tensor)
                near.discard(tensor)
                for index in self.indices[tensor]:
                    uses[index] -= 1
                    if index not in cut:
                        near |= group.intersection(self.users[index])
                cut = {index for index in cut.union(self.indices[tensor]) if uses[index]}
                if len(cut) > _WIDEST_CUT:
                    raise OutOfWork
                steps.append((tensor, sorted(cut)))
            cut -= set(legs)
            yield steps

    def cost(self, level: int) -> int:
        return sum(_WORK_PER_TENSOR + (4 * len(self.vectors) << len(cut)) for _, cut in self.plan[level])

    def descend(self, level: int) -> np.ndarray:
        """Takes in a level. Returns a row for each prefix so far, with each value of the level's legs."""
        for tensor, cut in self.plan[level]:
            axes = {index: k for k, index in enumerate({*self.cut, *self.indices[tensor]}, 1)}
            old, own, new = ([axes[index] for index in x] for x in (self.cut, self.indices[tensor], cut))
            array = self.arrays[tensor]
            values = np.einsum(self.vectors, [0, *old], array, own, [0, *new])
            sizes = np.einsum(np.abs(self.vectors), [0, *old], np.abs(array), own, [0, *new])
            shift = math.frexp(sizes.max())[1]
            self.vectors = floats.times_power_of_two(values * ~tolerances.cancels(values, sizes), -shift)
            self.cut, self.exponent = cut, self.exponent + shift
        legs = self.legs[level]
        moved = np.moveaxis(self.vectors, [1 + self.cut.index(leg) for leg in legs], range(1, 1 + len(legs)))
        self.cut = [index for index in self.cut if index not in legs]
        self.vectors = moved.reshape(-1, *[2] * len(self.cut))
        return self.vectors.reshape(len(self.vectors), -1)
