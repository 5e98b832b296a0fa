"""The size of the diagram for kinds of matrix, and for any files that are given."""

import numpy as np
import scipy.sparse

import pyzx_algebraic as za
from tests.support import fourier, pauli_sum, size, unitary

from .synthesis import qiskit_route


def matrices(paths):
    fields = {"I" * k + "X" + "I" * (5 - k): -0.7 for k in range(6)}
    couplings = {"I" * k + "ZZ" + "I" * (4 - k): -1.1 for k in range(5)}
    yield "Haar-random 64 x 64", unitary(64)
    yield "Fourier transform, 6 qubits", fourier(6)
    yield "add 1 modulo 64", np.roll(np.eye(64), 1, axis=0)
    yield "NOT with 5 controls", np.eye(64)[[*range(62), 63, 62]]
    yield "Ising chain, 6 qubits", pauli_sum(fields | couplings)
    yield "tridiagonal (-1, 2, -1), 1024 x 1024", scipy.sparse.diags([-1.0, 2, -1], [-1, 0, 1], (1024, 1024))
    for path in paths:
        yield path.name, za.read_matrix(path)


def by_qiskit(matrix):
    if scipy.sparse.issparse(matrix) or not np.allclose(matrix @ matrix.conj().T, np.eye(len(matrix))):
        return "cannot"
    try:
        return f"{size(qiskit_route(matrix)):,}"
    except ImportError:
        return "not installed"


def rows(paths):
    yield "Matrix", "smallest", "by", "auto", "elementary", "Qiskit route", "Error"
    for name, matrix in matrices(paths):
        sizes = za.method_sizes(matrix, pad=True, max_vertices=2_000_000)
        expected = matrix.toarray() if scipy.sparse.issparse(matrix) else matrix
        found = za.synth(matrix, method="smallest", pad=True).to_matrix()
        found[: len(expected), : expected.shape[1]] -= expected
        smallest, auto, elementary = (
            f"{sizes[method].size:,}" if sizes[method].size else "too large"
            for method in ("smallest", "auto", "elementary")
        )
        error = np.abs(found).max() / np.abs(expected).max()
        yield (
            name,
            smallest,
            sizes["smallest"].note,
            auto,
            elementary,
            by_qiskit(matrix),
            f"{error:.0e}" if error else "0",
        )


TABLES = {"Sizes": rows}
