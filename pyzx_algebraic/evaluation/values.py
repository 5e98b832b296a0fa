"""A diagram's matrix, in the forms that users ask for."""

import math
import operator
from typing import Any, NamedTuple

import numpy as np

from ..core.diagrams import Diagram, Graph, as_graph
from ..core.lazy import scipy, sympy
from . import dense
from .arithmetic import Floats
from .evaluate import (
    MEMORY_LIMIT,
    exact_entries,
    memory_error,
    network_of,
    numeric_entries,
    numeric_labels,
    size_text,
)
from .network import Entries
from .reduction import simplify

_MOST_CSR_WIRES = 24  # CSR keeps a pointer for every row, empty or not


def shape_of(g: Graph) -> tuple[int, int]:
    return 2 ** g.num_outputs(), 2 ** g.num_inputs()


def to_matrix(g: Diagram, *, memory_limit: int = MEMORY_LIMIT) -> np.ndarray:
    """The matrix of any PyZX graph or circuit, scalar included. Wire 0 is the top bit.

    Work that needs more than `memory_limit` bytes is refused with a `ValueError`.

    >>> za.to_matrix(za.triangle(2)).real
    array([[1., 2.],
           [0., 1.]])
    """
    return dense_matrix(as_graph(g), memory_limit, preserve_scalar=True)


def dense_matrix(g: Graph, memory_limit: int, preserve_scalar: bool) -> np.ndarray:
    """Without `preserve_scalar`, the multiple of the matrix whose largest entry has modulus 1."""
    _check_fits(g, 16, memory_limit)
    entries = numeric_entries(g, memory_limit)
    matrix = np.zeros(shape_of(g), dtype=complex)
    values = (
        _floats(entries) if preserve_scalar else entries.values / np.abs(entries.values).max(initial=1e-320)
    )
    matrix.reshape(-1)[entries.positions] = values
    return matrix


def to_sparse(g: Diagram, *, memory_limit: int = MEMORY_LIMIT) -> Any:
    """The matrix as a SciPy `csr_array` (a `coo_array` past 24 outputs), never dense on the way.

    >>> za.to_sparse(za.row_add(12, 3, 5, 0.5)).nnz
    4097
    """
    g = as_graph(g)
    entries = numeric_entries(g, memory_limit)
    coordinates = np.divmod(entries.positions, 2 ** g.num_inputs())
    matrix = scipy.sparse.coo_array((_floats(entries), coordinates), shape=shape_of(g))
    return matrix.tocsr() if g.num_outputs() <= _MOST_CSR_WIRES else matrix


def entry(g: Diagram, row: int, column: int, *, memory_limit: int = MEMORY_LIMIT) -> complex:
    """One entry of the matrix, found without the others.

    >>> za.entry(za.row_add(60, 3, 2**59, 0.5), 2**59, 3)
    (0.5+0j)
    """
    g = as_graph(g)
    row = checked_index(row, g.num_outputs(), "row")
    column = checked_index(column, g.num_inputs(), "column")
    return complex(_floats(numeric_entries(g, memory_limit, row << g.num_inputs() | column)).sum())


def to_sympy(g: Diagram, *, memory_limit: int = MEMORY_LIMIT) -> Any:
    """The matrix as a SymPy matrix: exact, unless a label or the scalar is a float.

    >>> za.to_sympy(zx.qasm("qreg q[1]; h q[0]; s q[0];"))
    Matrix([
    [  sqrt(2)/2,    sqrt(2)/2],
    [sqrt(2)*I/2, -sqrt(2)*I/2]])
    """
    g = as_graph(g)
    _check_fits(g, 8, memory_limit)
    rows, columns = shape_of(g)
    entries = {divmod(position, columns): value for position, value in exact_entries(g, memory_limit).items()}
    return sympy.Matrix(sympy.SparseMatrix(rows, columns, entries))


class TensorNetwork(NamedTuple):
    """Contracts to the diagram's tensor, in PyZX's axis order, divided by 2**exponent."""

    arrays: list[np.ndarray]
    inputs: list[tuple[int, ...]]
    output: tuple[int, ...]
    exponent: int


def tensor_network(g: Diagram) -> TensorNetwork:
    """The diagram as small dense tensors with integer indices, for cotengra or opt_einsum.

    >>> import cotengra
    >>> arrays, inputs, output, exponent = za.tensor_network(za.triangle(2))
    >>> (cotengra.array_contract(arrays, inputs, output) * 2.0**exponent).real
    array([[1., 2.],
           [0., 1.]])
    """
    g = as_graph(g)
    try:
        with np.errstate(all="raise"):
            net, boundary, root = network_of(g, *numeric_labels(g), Floats())
            simplify(net)
            tensors = dense.tensors_of(net) if net.scalar else []
    except (FloatingPointError, OverflowError):
        raise ValueError("The labels multiply to more than a float holds. Use to_matrix or entry.") from None
    output = tuple(net.new_literal() >> 1 for _ in boundary)
    for index, literal in zip(output, map(net.resolve, boundary), strict=True):
        wire = np.eye(2)[:: -1 if literal & 1 else 1]
        tensors.append(
            dense.Tensor((literal >> 1, index), wire) if literal > 1 else dense.Tensor((index,), wire[0])
        )
    tensors.append(dense.Tensor((), np.array(net.scalar * math.sqrt(1 + root))))
    names: dict[int, int] = {}
    inputs = [tuple(names.setdefault(v, len(names)) for v in tensor.variables) for tensor in tensors]
    arrays = [tensor.array.astype(complex) for tensor in tensors]
    return TensorNetwork(arrays, inputs, tuple(names[v] for v in output), net.exponent)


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


def _check_fits(g: Graph, entry_bytes: int, memory_limit: int) -> None:
    if (size := entry_bytes * math.prod(shape_of(g))) > memory_limit:
        reason = f"its 2^{g.num_outputs()} x 2^{g.num_inputs()} matrix takes {size_text(size)}"
        raise memory_error(reason, memory_limit)


def _floats(entries: Entries) -> np.ndarray:
    if entries.exponent > 0:
        raise ValueError(
            f"Entries must fit a float, but the largest is about 2^{entries.exponent}. "
            "Scale the diagram with g.scalar.add_power, or use to_sympy or equal."
        )
    with np.errstate(under="ignore"):
        return Floats().shifted(entries.values, entries.exponent)
