"""Comparing diagrams, matrices and tensors with each other."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core import diagrams, matrices
from ..core.lazy import mpmath
from ..core.scalar import to_mpc, unbound_symbols
from .arithmetic import Floats
from .evaluate import MEMORY_LIMIT, numeric_entries
from .values import shape_of


@dataclass(frozen=True)
class Operand:
    """values[k] * 2**exponent at the flat position positions[k]; the largest value is near 1."""

    shape: tuple[int, int]
    positions: np.ndarray
    values: np.ndarray
    exponent: int

    def rearranged(self, shape: tuple[int, int], rows: np.ndarray, columns: np.ndarray) -> "Operand":
        return replace(self, shape=shape, positions=rows * shape[1] + columns)


def equal(
    a: Any, b: Any, *, up_to_scalar: bool = False, tol: float = 1e-10, memory_limit: int = MEMORY_LIMIT
) -> bool:
    """Whether no entry differs by more than `tol` times the largest entry.

    Each side is a graph, a circuit, a matrix or a tensor in PyZX's shape. `up_to_scalar` allows a
    nonzero factor between them. Unlike shapes are unequal.

    >>> za.equal(za.hadamard(), [[1, 1], [1, -1]])
    True
    >>> za.equal(1e-9 * np.eye(2), [[0, 1e-9], [1e-9, 0]])
    False
    """
    return agree(*operands(a, b, tol, memory_limit), up_to_scalar, tol)


def operands(a: Any, b: Any, tol: float, memory_limit: int) -> tuple[Operand, Operand]:
    if not tol >= 0:
        raise ValueError(f"tol must be zero or more, got {tol}.")
    x, y = _operand(a, memory_limit), _operand(b, memory_limit)
    if math.prod(x.shape) == math.prod(y.shape):
        if _is_tensor(a, b):
            x = replace(x, shape=y.shape)
        elif _is_tensor(b, a):
            y = replace(y, shape=x.shape)
    return x, y


def _is_tensor(value: Any, other: Any) -> bool:
    """Whether its shape does not tell inputs from outputs. Next to a matrix, a 2 x 2 array is one too."""
    return _has_wire_axes(value) and (value.ndim > 2 or diagrams.is_diagram(other))


def _has_wire_axes(value: Any) -> bool:
    return isinstance(value, np.ndarray) and set(value.shape) <= {2}


def _operand(value: Any, memory_limit: int) -> Operand:
    if diagrams.is_diagram(value):
        g = diagrams.as_graph(value)
        shape, (positions, values, exponent) = shape_of(g), numeric_entries(g, memory_limit)
    else:
        if _has_wire_axes(value):
            value = value.reshape(2 ** (value.ndim - value.ndim // 2), -1)
        matrix = matrices.as_matrix(value)
        shape, values, exponent = matrix.shape, matrix.values, 0
        positions = matrix.rows * shape[1] + matrix.columns
        if matrix.is_exact:
            if matrix.symbols:
                raise unbound_symbols(matrix.symbols)
            numbers = list(map(to_mpc, values))
            exponent = max(map(mpmath.mag, numbers), default=0)
            values = np.array([complex(x / mpmath.ldexp(1, exponent)) for x in numbers], dtype=complex)
    shift = math.frexp(np.abs(values).max(initial=0))[1]
    return Operand(shape, positions, Floats().shifted(values, -shift), exponent + shift)


def aligned(a: Operand, b: Operand, up_to_scalar: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The positions where either is nonzero, and both values there, on a common scale."""
    positions, where = np.unique(np.concatenate([a.positions, b.positions]), return_inverse=True)
    x, y = np.zeros((2, len(positions)), dtype=complex)
    x[where[: len(a.positions)]], y[where[len(a.positions) :]] = a.values, b.values
    if not (x.any() and y.any()):
        return positions, x, y
    if up_to_scalar:
        return positions, x, y * (np.vdot(y, x) / np.vdot(y, y))
    top = max(a.exponent, b.exponent)
    return positions, Floats().shifted(x, a.exponent - top), Floats().shifted(y, b.exponent - top)


def relative_error(a: Operand, b: Operand, up_to_scalar: bool = False) -> float:
    """The largest difference, as a fraction of the largest entry."""
    if a.shape != b.shape:
        return math.inf
    _, x, y = aligned(a, b, up_to_scalar)
    return float(np.abs(x - y).max() / max(np.abs(x).max(), np.abs(y).max())) if x.any() or y.any() else 0.0


def agree(a: Operand, b: Operand, up_to_scalar: bool, tol: float) -> bool:
    return relative_error(a, b, up_to_scalar) <= tol
