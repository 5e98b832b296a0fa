"""Gaussian elimination in floats: pivots that are large in their row and column, and make little fill.

A computed entry is zero if it is only the rounding of what its row and its column held at the start.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.matrices import Matrix
from ..core.tolerances import MATRIX_ROUNDING

_GOOD = 0.25  # a pivot is at least this fraction of every entry in its row and column
_DENSE = 1024

Line = dict[int, complex]


class FloatPivot(NamedTuple):
    row: int
    column: int
    value: complex
    others_in_column: Line
    others_in_row: Line


def pivots(matrix: Matrix) -> Iterator[FloatPivot]:
    """Each one is yielded before its update is carried out, so that a caller may stop early."""
    count = len(matrix.values)
    is_dense = count > _DENSE and 4 * count > matrix.shape[0] * matrix.shape[1]
    active = _Dense(matrix) if is_dense else _Sparse(matrix)
    while (column := active.next_column()) is not None:
        while True:  # a rook's moves, to ever larger entries
            below = active.column(column)
            least = 2 * _GOOD * max(map(abs, below.values()))
            row = min(
                (i for i in below if abs(below[i]) >= least), key=lambda i: (active.length(i), i != column, i)
            )
            beside = active.row(row)
            largest = max(beside, key=lambda j: abs(beside[j]))
            if abs(beside[column]) >= _GOOD * abs(beside[largest]):
                break
            column = largest
        del below[row]
        yield (pivot := FloatPivot(row, column, beside.pop(column), below, beside))
        active.eliminate(pivot)


class _Sparse:
    def __init__(self, matrix: Matrix) -> None:
        self.rows: dict[int, Line] = defaultdict(dict)
        self.columns: dict[int, set[int]] = defaultdict(set)
        for i, j, value in zip(
            matrix.rows.tolist(), matrix.columns.tolist(), matrix.values.tolist(), strict=True
        ):
            self.rows[i][j] = value
            self.columns[j].add(i)
        self.row_noise = {i: MATRIX_ROUNDING * max(map(abs, row.values())) for i, row in self.rows.items()}
        self.column_noise = {
            j: MATRIX_ROUNDING * max(map(abs, self.column(j).values())) for j in self.columns
        }
        self.shortest = sorted((len(rows), j) for j, rows in self.columns.items())

    def next_column(self) -> int | None:
        while self.shortest:
            length, j = self.shortest[0]
            if length and length == len(self.columns[j]):
                return j
            heapq.heappop(self.shortest)
        return None

    def column(self, j: int) -> Line:
        return {i: self.rows[i][j] for i in sorted(self.columns[j])}

    def row(self, i: int) -> Line:
        return dict(sorted(self.rows[i].items()))

    def length(self, i: int) -> int:
        return len(self.rows[i])

    def eliminate(self, pivot: FloatPivot) -> None:
        for j in self.rows.pop(pivot.row):
            self.columns[j].remove(pivot.row)
        self.columns[pivot.column].clear()
        for i, value in pivot.others_in_column.items():
            row, factor = self.rows[i], value / pivot.value
            del row[pivot.column]
            for j, other in pivot.others_in_row.items():
                row[j] = row.get(j, 0) - factor * other
                self.columns[j].add(i)
                if abs(row[j]) <= min(self.row_noise[i], self.column_noise[j]):
                    del row[j]
                    self.columns[j].remove(i)
        for j in pivot.others_in_row:
            heapq.heappush(self.shortest, (len(self.columns[j]), j))


class _Dense:
    def __init__(self, matrix: Matrix) -> None:
        self.array = matrix.dense()
        sizes = np.abs(self.array)
        self.noise = MATRIX_ROUNDING * np.minimum.outer(sizes.max(axis=1), sizes.max(axis=0))
        self.lengths = np.count_nonzero(self.array, axis=1)

    def next_column(self) -> int | None:
        lengths = np.count_nonzero(self.array, axis=0)
        return int(np.argmin(np.where(lengths, lengths, len(self.array) + 1))) if lengths.any() else None

    def column(self, j: int) -> Line:
        return _nonzeros(self.array[:, j])

    def row(self, i: int) -> Line:
        return _nonzeros(self.array[i])

    def length(self, i: int) -> int:
        return self.lengths[i]

    def eliminate(self, pivot: FloatPivot) -> None:
        update = np.outer(self.array[:, pivot.column] / pivot.value, self.array[pivot.row])
        self.array -= update
        self.array[(np.abs(self.array) <= self.noise) & (update != 0)] = 0
        self.array[pivot.row] = self.array[:, pivot.column] = 0
        self.lengths = np.count_nonzero(self.array, axis=1)


def _nonzeros(line: np.ndarray) -> Line:
    where = np.flatnonzero(line)
    return dict(zip(where.tolist(), line[where].tolist(), strict=True))
