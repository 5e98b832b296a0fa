"""Sizes for kinds of matrix, on several members of each kind."""

from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
import scipy.sparse
from pyzx import VertexType

import pyzx_algebraic as za

from ..support import (
    assert_close,
    assert_laid_out,
    circuit,
    circuit_matrix,
    dense,
    fourier,
    kron,
    pauli_sum,
    shuffled,
    size,
    stock_matrix,
    unitary,
    width,
)


def controlled_not(qubits, pattern, target):
    order = np.arange(2**qubits)
    order[[pattern, pattern ^ target]] = order[[pattern ^ target, pattern]]
    return np.eye(2**qubits)[order]


def ising(qubits):
    fields = {"I" * k + "X" + "I" * (qubits - k - 1): -0.7 - 0.1 * k for k in range(qubits)}
    return fields | {"I" * k + "ZZ" + "I" * (qubits - k - 2): -1.1 for k in range(qubits - 1)}


KINDS = {
    "dense": (13_500, [dense(64)]),
    "fourier": (130, [fourier(6), fourier(6).conj()]),
    "adder": (180, [np.roll(np.eye(64), k, 0) for k in (1, 27)]),
    "controlled not": (80, [controlled_not(6, *pair) for pair in ((63, 1), (0, 8), (21, 32))]),
    "ising": (90, [pauli_sum(ising(6))]),
    "tridiagonal": (
        440,
        [
            scipy.sparse.diags(bands, [-1, 0, 1], (1024, 1024)).toarray()
            for bands in ([-1.0, 2, -1], [0.3, 2.2, 1.7j])
        ],
    ),
}


@pytest.mark.parametrize("kind", KINDS)
def test_sizes_in_any_wire_order(kind):
    most, members = KINDS[kind]
    for matrix in [*members, *(shuffled(member, seed) for seed, member in enumerate(members))]:
        g = za.synth(matrix, method="smallest")
        assert size(g) <= most
        assert_close(g.to_matrix(), matrix, 1e-12)


def test_kronecker_factors_on_any_wires():
    parts = [dense(4), dense(2, seed=1), dense(8, seed=2)]
    matrix = shuffled(kron(*parts), 1)
    g = za.synth(matrix, method="smallest")
    assert size(g) <= sum(size(za.synth(part, method="smallest")) for part in parts) + 10
    assert "⊗" in g.method
    assert_close(g.to_matrix(), matrix, 1e-12)
    assert_laid_out(g)


def test_method_sizes_are_those_of_the_graphs():
    for matrix in (dense(8), fourier(3), np.tri(8), dense(2, 8)):
        table = za.method_sizes(matrix)
        for method, (counted, _, _, note) in table.items():
            assert size(za.synth(matrix, method=method)) == counted if counted else note
        assert table["smallest"].size == min(entry.size for entry in table.values() if entry.size)
        assert "staircase" in repr(table)


def test_the_default_is_narrow():
    sparse = dense(32) * (np.random.default_rng(0).random((32, 32)) < 0.05)
    clifford = circuit_matrix(circuit(5, 100, 0))
    shapes = [
        dense(32),
        dense(4, 256),
        dense(1024, 1),
        fourier(5),
        np.roll(np.eye(32), 3, 0),
        sparse,
        clifford,
    ]
    for matrix in [*shapes, pauli_sum(ising(5)), kron(unitary(4), unitary(8))]:
        g = za.synth(matrix)
        assert width(g) <= 20 and max(map(g.vertex_degree, g.vertices())) <= 20
        assert_close(g.to_matrix(), matrix, 1e-12)
    assert width(za.synth(dense(32), method="staircase")) == 3 * 5 + 2


def test_stabiliser_matrices_are_clifford():
    for seed in range(6):
        qubits = 1 + seed % 6
        u = circuit_matrix(circuit(qubits, 15 * qubits, seed))
        encoder = u[:, : 2 ** (qubits // 2)]
        for matrix in (u, u[:, :1], encoder, encoder @ encoder.conj().T):
            g = za.synth(matrix)
            assert set(g.types().values()) <= {VertexType.BOUNDARY, VertexType.Z, VertexType.X}
            assert zx.tcount(g) == 0
            assert_close(g.to_matrix(), matrix)
        zx.full_reduce(g := za.synth(u))
        assert za.equal(zx.extract_circuit(g).to_matrix(), u, up_to_scalar=True)


@pytest.mark.parametrize(
    ("matrix", "vertices"),
    [
        (controlled_not(2, 2, 1), {"Z": 1, "X": 1}),
        (controlled_not(2, 1, 2), {"Z": 1, "X": 1}),
        (np.diag([1, 1, 1, -1]), {"Z": 2}),
        (np.eye(4)[[0, 2, 1, 3]], {}),
        (fourier(1), {}),
        (np.diag([1, 1j**0.5]), {"Z": 1}),
        (controlled_not(3, 6, 1), {"Z": 6, "X": 1, "W_INPUT": 3, "W_OUTPUT": 3}),
        (np.array([[1, 0, 0, 0, 0, 0, 0, 1]]).T / 2**0.5, {"Z": 1}),
        (np.array([[0, 1, 1, 0, 1, 0, 0, 0]]).T / 3**0.5, {"X": 1, "W_INPUT": 1, "W_OUTPUT": 1}),
    ],
)
def test_familiar_gates_look_familiar(matrix, vertices):
    g = za.synth(matrix)
    assert Counter(kind.name for kind in g.types().values() if kind != VertexType.BOUNDARY) == vertices
    assert_close(stock_matrix(g), matrix)


@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 2], [3, 4]],
        [[0.6, -0.8], [0.8, 0.6]],
        [[0.1, 7], [0.25, -3]],
        [[1], [2], [3], [5]],
        np.diag([1, 2, 3, 7]),
        np.arange(16).reshape(4, 4) ** 2 % 11,
    ],
)
def test_rational_entries_get_rational_labels(matrix):
    g = za.synth(matrix)
    found = [complex(g.label(v)) for v in g.vertices() if g.type(v) in (VertexType.Z, VertexType.Z_BOX)]
    assert found == pytest.approx(
        [float(Fraction(x.real).limit_denominator(10**4)) for x in found], abs=1e-13
    )
    assert_close(stock_matrix(g), matrix)


def test_a_triangle_counts_as_one_symbol_in_the_default_alone():
    g, smallest = (za.synth([[1, 2], [3, 4]], method=method) for method in ("auto", "smallest"))
    assert sorted(triangle.weight for triangle in g.triangles()) == [2, 3]
    assert (size(g), size(smallest)) == (17, 11)
    assert len(za.synth([[1, np.e], [0, 1]]).triangles()) == 1


def test_from_paulis():
    rng = np.random.default_rng(0)
    for qubits in (1, 2, 3, 5, 6):
        for count in (1, 2, 7, 60):
            terms = {
                "".join(rng.choice(list("IXYZ"), qubits)): complex(*rng.normal(size=2)) for _ in range(count)
            }
            g = za.from_paulis(terms)
            assert_close(g.to_matrix(), pauli_sum(terms))
            assert_laid_out(g)
            assert qubits > 5 or width(g) <= 20
    assert za.from_paulis(ising(100)).num_vertices() <= 199 + 4 * 100 + 3
    assert not za.from_paulis([("XY", 1), ("XY", -1)]).to_matrix().any()
    for terms, message in (
        ({"XI": 1, "X": 1}, "same length"),
        ({"XA": 1}, "'A' at position 1"),
        ({}, "at least one"),
    ):
        with pytest.raises(ValueError, match=message):
            za.from_paulis(terms)
