"""The size of the diagram for kinds of matrix, and for any files that are given."""

import contextlib
import statistics

import numpy as np
import scipy.sparse
import sympy

import pyzx_algebraic as za
from pyzx_algebraic.core.errors import Refusal
from tests.support import dense, fourier, pauli_sum, size, unitary
from tests.synthesis.gates import T, among_cliffords, controlled, exact_kron, fsim, rotation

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
        with contextlib.suppress(Refusal):  # a circuit too wide for a matrix
            yield path.name, za.read_matrix(path)


def by_qiskit(matrix):
    if scipy.sparse.issparse(matrix) or not np.allclose(matrix @ matrix.conj().T, np.eye(len(matrix))):
        return "cannot"
    return f"{size(qiskit_route(matrix)):,}"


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


def kinds_of_gate():
    seeds, (t, p) = range(10), sympy.symbols("t p", real=True)
    for qubits, count in ((4, 1), (6, 1), (6, 2), (6, 4)):
        members = [among_cliffords(qubits, [T] * count, seed) for seed in seeds]
        yield f"{count} T among Cliffords, {qubits} qubits", members
    yield "a 2 x 2 among Cliffords, 6 qubits", [among_cliffords(6, [dense(2, seed=k)], k) for k in seeds]
    yield "symbolic Rx", [rotation("X", t / 2)]
    yield "three of them side by side", [exact_kron(*[rotation("X", t / 2)] * 3)]
    for word in ("ZZ", "YY", "ZZZZZZ"):
        yield f"symbolic exp(-i t {word})", [rotation(word, t)]
    yield "symbolic controlled Rx", [controlled(rotation("X", t / 2))]
    yield "symbolic fSim", [fsim(t, p)]
    yield "sqrt-iSWAP", [np.array(fsim(-sympy.pi / 4, 0), dtype=complex)]
    for qubits in (2, 3, 4):
        yield f"Haar-random, {qubits} qubits", [unitary(2**qubits, seed) for seed in seeds]
    for n in (16, 32):
        yield f"dense {n} x {n}", [dense(n, seed=seed) for seed in seeds]


def gate_rows(_):
    yield "Kind", "auto", "Largest", "by"
    for name, members in kinds_of_gate():
        graphs = [za.synth(matrix) for matrix in members]
        sizes, method = list(map(size, graphs)), statistics.mode(g.method for g in graphs)
        yield name, f"{statistics.median_high(sizes):,}", f"{max(sizes):,}" * (len(sizes) > 1), method


TABLES = {"Sizes": rows, "Sizes of gates": gate_rows}
