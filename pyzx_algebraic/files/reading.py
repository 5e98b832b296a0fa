"""`read_matrix`, which tells the formats apart by their content."""

import os
import sys
from typing import Any

from ..circuits.gates import GateList
from ..circuits.reading import circuit_in
from ..circuits.simulation import unitary_of
from ..core import disk, pauli_sums
from ..core.disk import PathLike
from ..core.errors import naming
from ..core.pauli_sums import PauliSum
from . import arrays, market
from .text import parsing


def read_matrix(path: PathLike, *, exact: bool = False) -> Any:
    """The matrix in a file. A file that could mean two things is refused, with its line and column.

    Args:
        path: a .npy, .npz or Matrix Market file, a QASM or .qc circuit, or text: a table, a program's
            printout, LaTeX or a Pauli sum. The content tells which. "-" is standard input.
        exact: use no floats, so that 0.1 is 1/10 and sqrt(2) stays a root.

    Returns:
        A NumPy array, or a SciPy sparse array for a sparse file or a Pauli sum. With `exact`, a SymPy
        matrix. A circuit gives its unitary, without the measurements at its end.

    >>> np.savetxt("matrix.txt", [[1, 2.5], [0.25, -1]])
    >>> za.read_matrix("matrix.txt")
    array([[ 1.  ,  2.5 ],
           [ 0.25, -1.  ]])
    """
    content = content_of(path, exact)
    with naming(_name(path)):
        if isinstance(content, GateList):
            return unitary_of(content)
        return pauli_sums.sparse_matrix(content) if isinstance(content, PauliSum) else content


def content_of(path: PathLike, exact: bool) -> Any:
    """A matrix, or a `GateList` or a `PauliSum` whose matrix is not yet formed."""
    with naming(_name(path)):
        data = disk.read_stream(sys.stdin.buffer) if os.fspath(path) == "-" else disk.read_bytes(path)
        data = disk.unzipped(data)
        if arrays.is_array(data):
            return arrays.parse(data, exact)
        decoded = disk.decoded(data)
        if market.is_market(decoded):
            return market.parse(decoded, exact)
        circuit = circuit_in(decoded, exact)
        return parsing.parse(decoded, exact) if circuit is None else circuit


def _name(path: PathLike) -> str:
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)
