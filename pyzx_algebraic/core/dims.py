"""Systems of any dimension, on qubit wires.

A system of dimension d has ceil(log2 d) wires of its own, which spell its level in binary. The levels
from d up are unused, and a diagram is zero on them. So composition and tensor products of diagrams are
those of their matrices.
"""

import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .errors import Refusal, Remedy
from .matrices import MOST_INDEX_BITS, Matrix

# What users pass: the dimensions for a state or a square matrix, or (output dimensions, input dimensions).
Dims: TypeAlias = int | Sequence[int] | Sequence[Sequence[int]]


@dataclass(frozen=True)
class Systems:
    """The systems on one side of a matrix, from the top."""

    dimensions: tuple[int, ...] = ()

    @property
    def size(self) -> int:
        return math.prod(self.dimensions)

    @cached_property
    def wires(self) -> int:
        return sum(map(_wires_for, self.dimensions))

    def spans(self) -> Iterator[tuple[int, slice]]:
        """Each system's dimension, and its wires."""
        start = 0
        for d in self.dimensions:
            yield d, slice(start, start := start + _wires_for(d))

    def on_wires(self, indices: Any) -> Any:
        """What the wires spell for these rows or columns of the matrix. It keeps their order."""
        spelt = indices * 0
        for d, span in reversed(list(self.spans())):
            indices, level = divmod(indices, d)
            spelt |= level << (self.wires - span.stop)
        return spelt

    def off_wires(self, spelt: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The inverse of `on_wires`, and where it holds: that is where every level is in use."""
        indices, in_use = np.zeros_like(spelt), np.ones(len(spelt), dtype=bool)
        for d, span in self.spans():
            level = spelt >> (self.wires - span.stop) & (2 ** _wires_for(d) - 1)
            indices, in_use = indices * d + level, in_use & (level < d)
        return indices, in_use


class Sides(NamedTuple):
    """The systems of a matrix's rows, and of its columns."""

    outputs: Systems
    inputs: Systems

    @property
    def shape(self) -> tuple[int, int]:
        return self.outputs.size, self.inputs.size

    @property
    def wires(self) -> tuple[int, int]:
        return self.outputs.wires, self.inputs.wires

    def on_wires(self, matrix: Matrix) -> Matrix:
        """The matrix of the diagram, with zeros on the unused levels."""
        if sum(self.wires) > MOST_INDEX_BITS:
            raise ValueError(
                f"A matrix may have {MOST_INDEX_BITS} input and output wires in all, but these dims take "
                f"{sum(self.wires)}. Compose it from smaller diagrams."
            )
        shape = (2**self.outputs.wires, 2**self.inputs.wires)
        rows, columns = self.outputs.on_wires(matrix.rows), self.inputs.on_wires(matrix.columns)
        return Matrix(shape, rows, columns, matrix.values)

    def off_wires(self, matrix: Matrix, noise: float = 0) -> Matrix:
        """The inverse of `on_wires`. A float on an unused level may be `noise` times the largest entry."""
        rows, row_in_use = self.outputs.off_wires(matrix.rows)
        columns, column_in_use = self.inputs.off_wires(matrix.columns)
        in_use = row_in_use & column_in_use
        sizes = np.ones(len(rows)) if matrix.is_exact else np.abs(matrix.values)
        if (stray := sizes * ~in_use).max(initial=0) > noise * sizes.max(initial=0):
            k = stray.argmax()
            raise not_zero_when_unused(
                f"its entry at row {matrix.rows[k]}, column {matrix.columns[k]} is not"
            )
        return Matrix(self.shape, rows[in_use], columns[in_use], matrix.values[in_use])


def not_zero_when_unused(evidence: str) -> Refusal:
    return Refusal(
        f"With dims, a diagram must be zero on the levels that its systems do not use, but {evidence}.",
        Remedy("check {}", "dims"),
        Remedy("compose it with identity(dims=...), which is zero there"),
    )


def sides_of_matrix(dims: Dims, shape: tuple[int, int]) -> Sides:
    readings = sides_meant(dims)
    for sides in readings:
        if sides.shape == shape:
            return sides
    shapes = " or ".join(dict.fromkeys("{} x {}".format(*sides.shape) for sides in readings))
    raise _misfit(f"The dims {dims} are for a matrix of {shapes}, got {shape[0]} x {shape[1]}.")


def sides_of_diagram(dims: Dims, outputs: int, inputs: int) -> Sides:
    readings = sides_meant(dims)
    for sides in readings:
        if sides.wires == (outputs, inputs):
            return sides
    raise _misfit(
        "The dims {} take {} output and {} input wires, ".format(dims, *readings[0].wires)
        + f"but the diagram has {outputs} and {inputs}."
    )


def sides_meant(dims: Any) -> list[Sides]:
    """What `dims` can stand for. One list is for a square matrix, a state or an effect."""
    if _is_list(dims) and len(dims) == 2 and any(map(_is_list, dims)):
        return [Sides(*map(_systems, dims))]
    systems = _systems(dims)
    return [Sides(systems, systems), Sides(systems, Systems()), Sides(Systems(), systems)]


def _systems(given: Any) -> Systems:
    try:
        dimensions = tuple(map(operator.index, given if _is_list(given) else [given]))
    except TypeError:
        raise TypeError(
            f"dims is a list of integers, such as (3, 2), or a pair of lists for the outputs and the "
            f"inputs, got {given!r:.60}."
        ) from None
    if min(dimensions, default=1) < 1:
        raise ValueError(f"Every dimension in dims must be at least 1, got {min(dimensions)}.")
    return Systems(dimensions)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _wires_for(dimension: int) -> int:
    return (dimension - 1).bit_length()


def _misfit(problem: str) -> Refusal:
    return Refusal(problem, Remedy("give {} for the outputs and for the inputs, if they differ", "dims"))
