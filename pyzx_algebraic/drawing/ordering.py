"""Reorders the stops in each column, so that fewer wires cross."""

import itertools
import random
from collections import defaultdict
from collections.abc import Container

import numpy as np

from .columns import Columns, Stop

_WIDEST_SIFTED = 64  # stops; sifting a column takes the square of its length


class Ordering:
    """Changes `columns` in place. A stop's line becomes its place, counted from the middle of its column."""

    def __init__(self, columns: Columns, seed: int = 0) -> None:
        self.columns, self.chance = columns, random.Random(seed)
        self.lefts: dict[Stop, list[Stop]] = defaultdict(list)
        self.rights: dict[Stop, list[Stop]] = defaultdict(list)
        for _, a, b in columns.links():
            if a.column != b.column:
                self.rights[a].append(b)
                self.lefts[b].append(a)
        for column in columns.columns:
            _number(column)
        # Boundaries keep their order. So do two U-turns in one column, which must not come to overlap.
        ends = {*columns.scene.inputs, *columns.scene.outputs}
        self.free = [
            column
            for column in columns.columns
            if len(column) > 1 and column[0].node not in ends and sum(s.is_corner for s in column) <= 2
        ]

    def untangle(self, sweeps: int) -> None:
        """Sweeps to and fro, and keeps the best order that it meets."""
        tried = []
        for sweep in range(sweeps):
            for column in self.free[::-1] if sweep % 2 else self.free:
                _follow(column, self.rights if sweep % 2 else self.lefts)
            self.sift()
            tried.append((self.columns.crossings(), [column.copy() for column in self.free]))
        _, orders = min(tried, key=lambda trial: trial[0])
        for column, order in zip(self.free, orders, strict=True):
            column[:] = order
            _number(column)

    def sift(self, held: Container[int | None] = ()) -> None:
        """Moves each stop to the best place in its column. The `held` nodes keep their order."""
        for _ in range(3):
            if not sum(self._sift(column, held) for column in self.free if len(column) <= _WIDEST_SIFTED):
                return

    def _sift(self, column: list[Stop], held: Container[int | None]) -> float:
        """Returns the number of crossings saved."""
        gains = np.zeros((len(column), len(column)))  # of having stop i below stop j, over the reverse
        for side in (self.lefts, self.rights):
            wires = [(k, other.line) for k, stop in enumerate(column) for other in side[stop]]
            owners, lines = np.array(wires).reshape(-1, 2).T
            owns = (owners == np.arange(len(column))[:, None]).astype(float)
            gains += owns @ np.sign(lines[:, None] - lines) @ owns.T
        order, saved = list(range(len(column))), 0.0
        for i, row in enumerate(gains.tolist()):
            if column[i].node in held:
                continue
            del order[place := order.index(i)]
            totals = list(itertools.accumulate(map(row.__getitem__, order), initial=0))
            most = max(totals)
            saved += most - totals[place]
            best = [k for k, total in enumerate(totals) if total == most]
            order.insert(self.chance.choice(best), i)
        column[:] = [column[k] for k in order]
        _number(column)
        return saved


def _follow(column: list[Stop], side: dict[Stop, list[Stop]]) -> None:
    """Sorts stops by the mean line of their neighbours on one side. Those with none stay."""
    joined = [stop for stop in column if side[stop]]
    joined.sort(key=lambda stop: sum(other.line for other in side[stop]) / len(side[stop]), reverse=True)
    column[:] = [joined.pop() if side[stop] else stop for stop in column]
    _number(column)


def _number(column: list[Stop]) -> None:
    for k, stop in enumerate(column):
        stop.line = k - (len(column) - 1) / 2
