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
from .evaluate import MEMORY_LIMIT, numeric_entries
from .values import shape_of

Shape = tuple[int, int]
Side = diagrams.Graph | matrices.Matrix  # of a comparison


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


def as_sides(a: Any, b: Any) -> tuple[Side, Side]:
    """Each as a graph or a matrix. A tensor takes its shape from the other side."""
    x, y = _as_side(a), _as_side(b)
    if math.prod(shape_of_side(x)) == math.prod(shape_of_side(y)):
        if _is_tensor(a, b):
            x = matrices.as_matrix(a.reshape(shape_of_side(y)))
        elif _is_tensor(b, a):
            y = matrices.as_matrix(b.reshape(shape_of_side(x)))
    return x, y


def _as_side(value: Any) -> Side:
    if diagrams.is_diagram(value):
        return diagrams.as_graph(value)
    if _has_wire_axes(value):
        value = value.reshape(2 ** (value.ndim - value.ndim // 2), -1)
    return matrices.as_matrix(value)


def _is_tensor(value: Any, other: Any) -> bool:
    """Whether its shape does not tell inputs from outputs. Next to a matrix, a 2 x 2 array is one too."""
    return _has_wire_axes(value) and (value.ndim > 2 or diagrams.is_diagram(other))


def _has_wire_axes(value: Any) -> bool:
    return isinstance(value, np.ndarray) and set(value.shape) <= {2}


def shape_of_side(side: Side) -> Shape:
    return side.shape if isinstance(side, matrices.Matrix) else shape_of(side)


def operand(side: Side, memory_limit: int, seconds: float = math.inf) -> Operand:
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


def error_between(a: Any, b: Any) -> float:
    """The relative error between two diagrams, matrices or tensors, from all their entries."""
    left, right = as_sides(a, b)
    return relative_error(operand(left, MEMORY_LIMIT), operand(right, MEMORY_LIMIT))
