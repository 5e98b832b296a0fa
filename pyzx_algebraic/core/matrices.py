"""Users' matrices, checked and reduced to their nonzero entries."""

import math
import numbers
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from . import exact, labels, objects, pauli_sums
from .errors import Caution, Refusal, Remedy
from .lazy import scipy, sympy

MOST_INDEX_BITS = 62  # one for each wire, so that a row and a column index fit one 64-bit integer


@dataclass(frozen=True)
class Matrix:
    """Nonzero entries in row-major order. `values` are complex, or SymPy objects when exact."""

    shape: tuple[int, int]
    rows: np.ndarray
    columns: np.ndarray
    values: np.ndarray
    noise: float = 0.0  # the relative rounding of entries that came in less than double precision

    @property
    def is_exact(self) -> bool:
        return self.values.dtype == object

    @property
    def symbols(self) -> set[Any]:
        return set().union(*map(labels.symbols_of, self.values)) if self.is_exact else set()

    @property
    def outputs(self) -> int:
        return (self.shape[0] - 1).bit_length()

    @property
    def inputs(self) -> int:
        return (self.shape[1] - 1).bit_length()

    def labels(self) -> list[labels.Label]:
        return self.values.tolist() if self.is_exact else list(map(labels.plain, self.values.tolist()))

    def dense(self) -> np.ndarray:
        array = np.full(self.shape, sympy.S.Zero if self.is_exact else 0j)
        array[self.rows, self.columns] = self.values
        return array


def as_qubit_matrix(matrix: Any, pad: bool = False) -> Matrix:
    """As `as_matrix`, with sides that are, or are padded to, powers of two."""
    result = as_matrix(matrix)
    shape = (2**result.outputs, 2**result.inputs)
    sides = zip(("rows", "columns"), result.shape, shape, strict=True)
    wrong = [f"{size} {name}" for name, size, power in sides if size != power]
    if wrong and not pad:
        raise Refusal(
            f"Each side of the matrix must be a power of two, got {' and '.join(wrong)}.",
            Remedy(f"pass {{}} to fill it with zeros up to {shape[0]} x {shape[1]}", "pad", True),
            Remedy("name the dimension of each system with {}", "dims"),
        )
    if result.outputs + result.inputs > MOST_INDEX_BITS:
        raise ValueError(
            f"A matrix may have {MOST_INDEX_BITS} input and output wires in all, got "
            f"{result.outputs + result.inputs}. Compose it from smaller diagrams, or use from_paulis."
        )
    return replace(result, shape=shape)


def noise_caution(matrix: Matrix) -> Caution | None:
    """What to say of a matrix whose rounding is too coarse for the default `tol`."""
    if not matrix.noise:
        return None
    tol = float(f"1e{math.ceil(math.log10(8 * matrix.noise))}")  # room for a few operations
    return Caution(
        f"The entries are in single precision or less, and their rounding ({matrix.noise:.0e}) hides any "
        "structure, so the diagram may be far larger than it need be.",
        Remedy("pass {}", "tol", tol),
        Remedy("compute the matrix in double precision"),
    )


def as_matrix(matrix: Any) -> Matrix:
    """Reads a list, an array or a library's matrix or operator, without changing it. One axis is a column."""
    if isinstance(matrix, Matrix):
        return matrix
    terms = pauli_sums.in_matrix_order(matrix)
    matrix = objects.matrix_of(matrix) if terms is None else pauli_sums.sparse_matrix(terms)
    if "scipy.sparse" in sys.modules and scipy.sparse.issparse(matrix):
        shape = _checked_shape(matrix.shape)
        # CSR sorts in linear time, but keeps a pointer for every row.
        layout = scipy.sparse.csr_array if shape[0] <= 4 * matrix.nnz else scipy.sparse.coo_array
        entries = layout(matrix if matrix.ndim == 2 else matrix.reshape(shape), copy=True)
        entries.sum_duplicates()
        entries = entries.tocoo()
        return _numeric(shape, entries.row, entries.col, entries.data)
    if "sympy" in sys.modules and isinstance(matrix, sympy.MatrixBase):
        return _exact(_checked_shape(matrix.shape), sorted(matrix.todok().items()))
    if np.ma.is_masked(matrix):
        raise ValueError("Every entry needs a value, but some are masked. Use matrix.filled(0).")

    array = _as_array(matrix)
    shape = _checked_shape(array.shape)
    array = array.reshape(shape)
    if array.dtype == object:
        for position, value in np.ndenumerate(array):
            if not (isinstance(value, numbers.Number | np.bool_) or labels.is_exact(value)):
                raise TypeError(
                    f"Entries must be numbers or SymPy values, got {type(value).__name__} {value!r:.40} "
                    f"at {_place(*position)}. To read text, use read_matrix."
                )
        if any(map(_needs_exactness, array.flat)):
            return _exact(shape, list(np.ndenumerate(array)))
        array = array.astype(complex)
    elif array.dtype.kind not in "biufc":
        raise TypeError(f"Entries must be numbers, got {array.dtype} values. To read text, use read_matrix.")
    rows, columns = np.nonzero(array)
    return _numeric(shape, rows, columns, array[rows, columns])


def _as_array(matrix: Any) -> np.ndarray:
    _check_understood(matrix)
    if not isinstance(matrix, list | tuple):
        return np.asarray(matrix)
    for row in {type(row): row for row in matrix if hasattr(row, "__len__")}.values():
        _check_understood(row)
    lengths = [len(row) if isinstance(row, list | tuple) or np.ndim(row) else None for row in matrix]
    for index, length in enumerate(lengths):
        if length != lengths[0]:
            first, this = ("a single number" if n is None else f"{n} entries" for n in (lengths[0], length))
            raise ValueError(
                f"The rows must be equally long, but the matrix is ragged: row 0 has {first} and "
                f"row {index} has {this}. Fill the short rows with zeros."
            )
    try:
        array = np.array(matrix)
        if array.dtype.kind in "biufc" and not (np.abs(array) >= labels.LARGEST_FLOAT_INTEGER).any():
            return array
    except ValueError:
        pass
    return np.array(matrix, dtype=object)  # NumPy would round large integers, and hide what is no number


def _check_understood(value: Any) -> None:
    """NumPy reads whatever has a length and items, such as the letter codes of a Pauli string."""
    is_array = hasattr(value, "__array__") or hasattr(value, "__array_interface__")
    if is_array or isinstance(value, Sequence | numbers.Number) or labels.is_exact(value):
        return
    if isinstance(value, Mapping):
        remedy = " For a Pauli sum, use from_paulis."
    else:
        ways = [name for name in ("to_matrix", "to_tableau", "tolist") if hasattr(value, name)]
        remedy = f" Use its {ways[0]}()." if ways else ""
    raise TypeError(
        f"A matrix must be a list, an array, or a gate or operator of a known library, "
        f"got {type(value).__name__}.{remedy}"
    )


def _needs_exactness(value: Any) -> bool:
    if isinstance(value, int):
        return abs(value) > labels.LARGEST_FLOAT_INTEGER
    return isinstance(value, Fraction | Decimal) or labels.is_exact(value)


def _checked_shape(shape: tuple[int, ...]) -> tuple[int, int]:
    if len(shape) > 2:
        raise ValueError(f"A matrix has one or two axes, got shape {shape}. Reshape it to rows by columns.")
    if 0 in shape:
        raise ValueError(f"A matrix needs at least one entry, got an empty one of shape {shape}.")
    rows, columns = (*shape, 1, 1)[:2]
    return int(rows), int(columns)


def _numeric(shape: tuple[int, int], rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> Matrix:
    given = values.dtype
    with np.errstate(over="ignore"):
        values = values.astype(complex)
    if not (finite := np.isfinite(values)).all():
        k = int(np.argmin(finite))
        raise _not_finite("NaN" if np.isnan(values[k]) else "infinity", rows[k], columns[k])
    kept = values != 0
    rows, columns = rows[kept].astype(np.int64), columns[kept].astype(np.int64)
    return Matrix(shape, rows, columns, values[kept], _noise(values, given))


def _noise(values: np.ndarray, given: np.dtype) -> float:
    """Values that use no more than half of their bits, such as 1 and 0.75, count as not rounded."""
    if given.kind not in "fc" or (precision := np.finfo(given)).bits >= 64:
        return 0.0
    mantissas, _ = np.frexp(values.view(float))
    return float(precision.eps) if (np.ldexp(mantissas, precision.nmant // 2 + 1) % 1).any() else 0.0


def _exact(shape: tuple[int, int], entries: list[tuple[Any, Any]]) -> Matrix:
    kept = {}
    for position, value in entries:
        try:
            value = exact.without_floats(labels.as_label(value))
        except (ValueError, OverflowError):
            raise _not_finite(str(value), *position) from None
        if not exact.is_zero(value):
            kept[position] = value
    rows, columns = np.array(list(kept), dtype=np.int64).reshape(-1, 2).T
    return Matrix(shape, rows, columns, np.array(list(kept.values()), dtype=object))


def _not_finite(value: str, row: int, column: int) -> ValueError:
    return ValueError(
        f"Entries must be finite, got {value} at {_place(row, column)}. Replace it with a number."
    )


def _place(row: int, column: int) -> str:
    return f"row {row}, column {column}"
