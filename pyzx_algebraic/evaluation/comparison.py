"""Comparing the entries of diagrams, matrices and tensors, in floats."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core import diagrams, floats, matrices
from ..core.lazy import mpmath
from ..core.precision import to_mpc
from ..core.scalar import unbound_symbols
from ..core.table import Table
from ..core.tolerances import EQUAL_TOL
from .evaluate import MEMORY_LIMIT, numeric_entries
from .values import shape_of

Shape = tuple[int, int]


class Operand(NamedTuple):
    """Entries of one side of a comparison. A key is row * columns + column."""

    shape: Shape
    table: Table

    def at(self, key: int) -> Any:
        """One entry as an mpmath number, since it need not fit a float."""
        keys, values, exponent = self.table
        return mpmath.mpc(complex(values[keys == key].sum())) * mpmath.ldexp(1, exponent)

    def rearranged(self, shape: Shape, rows: np.ndarray, columns: np.ndarray) -> "Operand":
        return Operand(shape, self.table._replace(keys=rows * shape[1] + columns))


def as_side(value: Any, other: Any) -> diagrams.Graph | matrices.Matrix:
    """One side of a comparison, as a graph or a matrix. A tensor takes its shape from the other side."""
    if diagrams.is_diagram(value):
        return diagrams.as_graph(value)
    if _has_wire_axes(value):
        shape = (2 ** (value.ndim - value.ndim // 2), 2 ** (value.ndim // 2))
        if diagrams.is_diagram(other) or value.ndim > 2:
            wanted = shape_of_side(as_side(other, None))
            shape = wanted if math.prod(wanted) == value.size else shape
        value = value.reshape(shape)
    return matrices.as_matrix(value)


def _has_wire_axes(value: Any) -> bool:
    return isinstance(value, np.ndarray) and set(value.shape) <= {2}


def shape_of_side(side: diagrams.Graph | matrices.Matrix) -> Shape:
    return side.shape if isinstance(side, matrices.Matrix) else shape_of(side)


def operand(side: diagrams.Graph | matrices.Matrix, memory_limit: int, seconds: float = math.inf) -> Operand:
    """All the entries. `seconds` bounds the estimated work."""
    if not isinstance(side, matrices.Matrix):
        return Operand(shape_of(side), numeric_entries(side, memory_limit, seconds=seconds))
    keys = side.rows * side.shape[1] + side.columns
    if not side.is_exact:
        return Operand(side.shape, Table(keys, side.values))
    if side.symbols:
        raise unbound_symbols(side.symbols)
    return Operand(side.shape, table_of(dict(enumerate(map(to_mpc, side.values))))._replace(keys=keys))


def table_of(numbers: Mapping[int, Any]) -> Table:
    """From mpmath numbers, by keys of any length."""
    exponent = max((mpmath.mag(x) for x in numbers.values() if x), default=0)
    values = [complex(x * mpmath.ldexp(1, -exponent)) for x in numbers.values()]
    return Table(np.array(list(numbers), dtype=object), np.array(values, dtype=complex), exponent)


def aligned(a: Operand, b: Operand, up_to_scalar: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The keys of either, and both values there, on a common scale on which the largest is near 1."""
    keys, where = np.unique(np.concatenate([a.table.keys, b.table.keys]), return_inverse=True)
    sides, exponents = np.zeros((2, len(keys)), dtype=complex), []
    for side, table, places in zip(
        sides, (a.table, b.table), np.split(where, [len(a.table.keys)]), strict=True
    ):
        shift = floats.top_exponent(table.values)
        side[places] = floats.times_power_of_two(table.values, -shift)
        exponents.append(table.exponent + shift)
    x, y = sides
    if not (x.any() and y.any()):
        return keys, x, y
    if up_to_scalar:
        return keys, x, y * (np.vdot(y, x) / np.vdot(y, y))
    x, y = (
        floats.times_power_of_two(side, e - max(exponents)) for side, e in zip(sides, exponents, strict=True)
    )
    return keys, x, y


def relative_error(a: Operand, b: Operand, up_to_scalar: bool = False) -> float:
    """The largest difference, as a fraction of the largest entry."""
    if a.shape != b.shape:
        return math.inf
    _, x, y = aligned(a, b, up_to_scalar)
    return float(np.abs(x - y).max() / max(np.abs(x).max(), np.abs(y).max())) if x.any() or y.any() else 0.0


def difference(a: Any, b: Any) -> float:
    """The relative error between two diagrams, matrices or tensors, from all their entries."""
    return relative_error(operand(as_side(a, b), MEMORY_LIMIT), operand(as_side(b, a), MEMORY_LIMIT))


def operands(a: Any, b: Any, tol: float, memory_limit: int) -> tuple[Operand, Operand]:
    return operand(as_side(a, b), memory_limit), operand(as_side(b, a), memory_limit)


def equal(
    a: Any, b: Any, *, up_to_scalar: bool = False, tol: float = EQUAL_TOL, memory_limit: int = MEMORY_LIMIT
) -> bool:
    return relative_error(*operands(a, b, tol, memory_limit), up_to_scalar) <= tol
