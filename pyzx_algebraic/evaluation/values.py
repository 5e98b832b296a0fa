"""A diagram's matrix, in the forms that users ask for."""

import math
import operator
from typing import Any, NamedTuple

import numpy as np

from ..core.diagrams import Diagram, Graph, as_graph
from ..core.dims import Dims, Sides, sides_of_diagram
from ..core.floats import times_power_of_two
from ..core.lazy import scipy, sympy
from ..core.matrices import Matrix
from ..core.table import Table
from ..core.tolerances import EQUAL_TOL
from . import gadgets, reading
from .arithmetic import Floats
from .engines.tensors import SmallFactors, Tensor, parts_of
from .evaluate import (
    MEMORY_LIMIT,
    exact_entries,
    memory_error,
    numeric_entries,
    numeric_labels,
    size_text,
)
from .network import Network
from .reduction import simplify

_MOST_CSR_ROWS = 2**24  # CSR keeps a pointer for every row, empty or not


def shape_of(g: Graph) -> tuple[int, int]:
    return 2 ** g.num_outputs(), 2 ** g.num_inputs()


def to_matrix(g: Diagram, *, dims: Dims | None = None, memory_limit: int = MEMORY_LIMIT) -> np.ndarray:
    """The matrix of a diagram, scalar included. Wire 0 is the top bit.

    Args:
        g: any PyZX graph or circuit, free of symbols.
        dims: the dimensions of its systems, as for `synth`, if they are not qubits.
        memory_limit: in bytes. Work that needs more is refused with a `ValueError`.

    Returns:
        A complex NumPy array, with a row for each state of the outputs and a column for each of the inputs.

    >>> za.to_matrix(za.triangle(2)).real
    array([[1., 2.],
           [0., 1.]])
    """
    g = as_graph(g)
    if dims is None:
        return dense_matrix(g, memory_limit, preserve_scalar=True)
    sides = sides_of_diagram(dims, g.num_outputs(), g.num_inputs())
    _check_fits(sides.shape, 16, memory_limit)
    return _matrix(g, numeric_entries(g, memory_limit), sides).dense()


def dense_matrix(g: Graph, memory_limit: int, preserve_scalar: bool) -> np.ndarray:
    """Without `preserve_scalar`, the multiple of the matrix whose largest entry has modulus 1."""
    _check_fits(shape_of(g), 16, memory_limit)
    table = numeric_entries(g, memory_limit)
    matrix = np.zeros(shape_of(g), dtype=complex)
    values = (
        _unscaled(table) if preserve_scalar else table.values / (np.abs(table.values).max(initial=0) or 1)
    )
    matrix.reshape(-1)[table.keys] = values
    return matrix


def to_sparse(g: Diagram, *, dims: Dims | None = None, memory_limit: int = MEMORY_LIMIT) -> Any:
    """The matrix of a diagram, from its nonzero entries alone.

    Args:
        g: any PyZX graph or circuit, free of symbols, with at most 62 inputs and outputs in all.
        dims: the dimensions of its systems, as for `synth`, if they are not qubits.
        memory_limit: in bytes. Work that needs more is refused with a `ValueError`.

    Returns:
        A SciPy `csr_array`, or a `coo_array` if there are more than 2^24 rows.

    >>> za.to_sparse(za.row_add(12, 3, 5, 0.5)).nnz
    4097
    """
    g = as_graph(g)
    sides = _sides(g, dims)
    m = _matrix(g, numeric_entries(g, memory_limit), sides)
    index = np.int32 if max(m.shape) < 2**31 else np.int64
    matrix = scipy.sparse.coo_array((m.values, (m.rows.astype(index), m.columns.astype(index))), m.shape)
    if m.shape[0] > _MOST_CSR_ROWS:
        return matrix
    if m.shape[1] > len(m.values):
        return matrix.tocsr()
    matrix.has_canonical_format = True  # spares SciPy's sort: the way through CSC leaves each row in order
    return matrix.tocsc().tocsr()


def entry(g: Diagram, row: int, column: int, *, memory_limit: int = MEMORY_LIMIT) -> complex:
    """One entry of a diagram's matrix, found without the others.

    Args:
        g: any PyZX graph or circuit, free of symbols, on any number of wires.
        row: what the outputs spell in binary, with wire 0 as the top bit.
        column: the same for the inputs.
        memory_limit: in bytes. Work that needs more is refused with a `ValueError`.

    Returns:
        The entry, as a complex number.

    >>> za.entry(za.row_add(60, 3, 2**59, 0.5), 2**59, 3)
    (0.5+0j)
    """
    g = as_graph(g)
    row = checked_index(row, g.num_outputs(), "row")
    column = checked_index(column, g.num_inputs(), "column")
    return complex(_unscaled(numeric_entries(g, memory_limit, row, column)).sum())


def to_sympy(g: Diagram, *, dims: Dims | None = None, memory_limit: int = MEMORY_LIMIT) -> Any:
    """The matrix of a diagram, without rounding.

    Args:
        g: any PyZX graph or circuit. It may have symbols.
        dims: the dimensions of its systems, as for `synth`, if they are not qubits.
        memory_limit: in bytes. Work that needs more is refused with a `ValueError`.

    Returns:
        A SymPy `Matrix`. Its entries are exact, unless a label or the scalar is a float.

    >>> za.to_sympy(zx.qasm("qreg q[1]; h q[0]; s q[0];"))
    Matrix([
    [  sqrt(2)/2,    sqrt(2)/2],
    [sqrt(2)*I/2, -sqrt(2)*I/2]])
    """
    g = as_graph(g)
    sides = _sides(g, dims)
    _check_fits(sides.shape if sides else shape_of(g), 8, memory_limit)
    m = _matrix(g, exact_entries(g, memory_limit), sides)
    places = zip(m.rows.tolist(), m.columns.tolist(), strict=True)
    return sympy.Matrix(sympy.SparseMatrix(*m.shape, dict(zip(places, m.values, strict=True))))


class TensorNetwork(NamedTuple):
    """Contracts to the diagram's tensor, in PyZX's axis order, divided by 2**exponent."""

    arrays: list[np.ndarray]
    inputs: list[tuple[int, ...]]
    output: tuple[int, ...]
    exponent: int


def tensor_network(g: Diagram) -> TensorNetwork:
    """A diagram as small dense tensors, for cotengra or opt_einsum.

    Args:
        g: any PyZX graph or circuit, free of symbols.

    Returns:
        `arrays`, the integer indices of each (`inputs`), the indices of the outputs and then of the
        inputs (`output`), and the `exponent` of two by which to multiply their contraction.

    >>> import cotengra
    >>> arrays, inputs, output, exponent = za.tensor_network(za.triangle(2))
    >>> (cotengra.array_contract(arrays, inputs, output) * 2.0**exponent).real
    array([[1., 2.],
           [0., 1.]])
    """
    g = as_graph(g)
    try:
        with np.errstate(all="raise"):
            net, outputs, inputs, lacks_root = reading.read(g, *numeric_labels(g), Floats())
            gadgets.find_and_gates(net)
            simplify(net)
            tensors = _small_tensors(net) if net.scalar else []
    except (FloatingPointError, OverflowError):
        raise ValueError("The labels multiply to more than a float holds. Use to_matrix or entry.") from None
    output = tuple(net.new_literal() >> 1 for _ in outputs + inputs)
    for index, literal in zip(output, map(net.resolve, outputs + inputs), strict=True):
        wire = np.eye(2)[:: -1 if literal & 1 else 1]
        tensors.append(Tensor((literal >> 1, index), wire) if literal > 1 else Tensor((index,), wire[0]))
    tensors.append(Tensor((), np.array(net.scalar * math.sqrt(1 + lacks_root))))
    names: dict[int, int] = {}
    indices = [tuple(names.setdefault(v, len(names)) for v in tensor.variables) for tensor in tensors]
    arrays = [array.reshape([2] * len(variables)).astype(complex) for variables, array in tensors]
    return TensorNetwork(arrays, indices, tuple(names[v] for v in output), net.exponent)


def _small_tensors(net: Network) -> list[Tensor]:
    parts = sorted(parts_of(net, most_literals=3), key=lambda part: (part.name, -part.scope[0]))
    return SmallFactors(net, parts).tensors()


def checked_index(index: Any, wires: int, name: str) -> int:
    try:
        index = operator.index(index)
    except TypeError:
        raise TypeError(f"A {name} index must be an integer, got {index!r}.") from None
    if not 0 <= index < 2**wires:
        raise ValueError(
            f"The {name} index {index} is out of range: with {wires} wires, use 0 to {2**wires - 1}."
        )
    return index


def _sides(g: Graph, dims: Dims | None) -> Sides | None:
    return None if dims is None else sides_of_diagram(dims, g.num_outputs(), g.num_inputs())


def _matrix(g: Graph, table: Table, sides: Sides | None) -> Matrix:
    rows, columns = table.keys >> g.num_inputs(), table.keys & (2 ** g.num_inputs() - 1)
    matrix = Matrix(shape_of(g), rows, columns, _unscaled(table))
    return sides.off_wires(matrix, noise=EQUAL_TOL) if sides else matrix


def _check_fits(shape: tuple[int, int], entry_bytes: int, memory_limit: int) -> None:
    if (size := entry_bytes * math.prod(shape)) > memory_limit:
        rows, columns = (f"2^{n.bit_length() - 1}" if n.bit_count() == 1 else f"{n:,}" for n in shape)
        raise memory_error(f"its {rows} x {columns} matrix takes {size_text(size)}", memory_limit)


def _unscaled(table: Table) -> np.ndarray:
    if not table.exponent:
        return table.values
    with np.errstate(under="ignore"):
        if table.exponent < 0 and (values := times_power_of_two(table.values, table.exponent)).any():
            return values
    raise ValueError(
        f"Entries must fit a float, but the largest is about 2^{table.exponent}. "
        "Scale the diagram with g.scalar.add_power, or use to_sympy or equal."
    )
