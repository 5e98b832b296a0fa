"""Finding the value of a diagram."""

import contextlib
import itertools
import math
import random

import cotengra
import numpy as np
import pyzx as zx
import sympy
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator, SparsePauliOp

import pyzx_algebraic as za
from pyzx_algebraic.evaluation import evaluate, solve, task
from tests.support import assert_close, circuit, circuit_matrix, dense

from .timing import best

SEEDS = range(3)


def evaluation(method, n, with_stock=False, reduce=False):
    matrix = dense(n)
    g = za.synth(matrix, method=method)
    if reduce:
        zx.full_reduce(g)
    assert np.allclose(g.to_matrix(), matrix)
    return best(g.to_matrix), best(zx.tensorfy, g.to_graph) if with_stock else None


def circuit_evaluation():
    g = circuit(8, 300, 0, 0.2).to_graph()
    return best(lambda: za.to_matrix(g)), best(lambda: zx.tensorfy(g))


def contraction(qubits, gates):
    """A circuit by our dense engine, reading included, and its network by cotengra's greedy preset."""
    g = circuit(qubits, gates, 0, 0.2).to_graph()
    budget = solve.Budget(evaluate.MEMORY_LIMIT, math.inf, ("dense",))
    arrays, inputs, output, _ = za.tensor_network(g)
    return best(task.Task(g, *evaluate.numeric_labels(g), budget).in_floats), best(
        lambda: cotengra.array_contract(arrays, inputs, output, optimize="greedy", cache_expression=False)
    )


def molecule(qubits, count, seed):
    """Jordan-Wigner strings of one- and two-body terms, with the symmetries of a real Hamiltonian."""
    rng, terms = random.Random(seed), {}

    def add(letters, pairs, coefficient):
        word = ["I"] * qubits
        for low, high in pairs:
            word[low + 1 : high] = "Z" * (high - low - 1)
        for wire, letter in letters.items():
            word[wire] = "I" if letter == word[wire] == "Z" else letter
        terms["".join(word)] = coefficient

    for size in range(3):
        for wires in itertools.combinations(range(qubits), size):
            add(dict.fromkeys(wires, "Z"), [], rng.gauss(0, 0.3))
    for _ in range(qubits):  # hopping, alone and next to each other orbital
        p, q = sorted(rng.sample(range(qubits), 2))
        for r in range(qubits):
            coefficient = rng.gauss(0, 0.02)
            for letter in "XY":
                add({r: "Z", p: letter, q: letter}, [(p, q)], coefficient)
    while len(terms) < count:
        wires, coefficient = sorted(rng.sample(range(qubits), 4)), rng.gauss(0, 0.01)
        for letters, sign in (("XXYY", -1), ("XYYX", 1), ("YXXY", 1), ("YYXX", -1)):
            add(dict(zip(wires, letters, strict=True)), [wires[:2], wires[2:]], sign * coefficient)
    return dict(itertools.islice(terms.items(), count))


def heisenberg(qubits, seed):
    rng = random.Random(seed)
    couplings = [rng.uniform(0.5, 1.5) for _ in range(qubits - 1)]
    return {"I" * k + 2 * p + "I" * (qubits - k - 2): j for k, j in enumerate(couplings) for p in "XYZ"}


def pauli_sum(make, *arguments):
    def one(terms):
        g, peer = za.from_paulis(terms), SparsePauliOp.from_list(terms.items())
        assert abs(za.to_sparse(g) - peer.to_matrix(sparse=True)).max() < 1e-12
        return best(lambda: za.to_sparse(g)), best(lambda: peer.to_matrix(sparse=True))

    return [one(make(*arguments, seed)) for seed in SEEDS]


def clifford_t(qubits, gates, reduce=False):
    def one(c):
        g, peer = za.AlgebraicGraph.from_graph(c), QuantumCircuit.from_qasm_str(c.to_qasm())
        if reduce:
            zx.full_reduce(g)
        assert_close(za.to_matrix(g), Operator(peer.reverse_bits()).data)
        return best(lambda: za.to_matrix(g)), best(lambda: Operator(peer))

    return [one(circuit(qubits, gates, seed, 0.2)) for seed in SEEDS]


def block_between_circuits(seed, method):
    m, first, last = dense(16, seed=seed), circuit(4, 30, 2 * seed, 0.2), circuit(4, 30, 2 * seed + 1, 0.2)
    zx.full_reduce(g := first.to_graph() + za.synth(m, method=method) + last.to_graph())
    return g, circuit_matrix(last) @ m @ circuit_matrix(first)


def converted(seed, convert):
    return convert(za.synth(m := dense(32, seed=seed))), m


def qr_product(seed):
    q, r = za.qr(m := dense(64, seed=seed))
    return q * r, m


def by_method(seed, method):
    return za.synth(m := dense(64, seed=seed), method=method), m


def exact_elementary(seed):
    """Elimination makes the last column grow tenfold with each row."""
    m = sympy.Matrix(32, 32, lambda i, j: 1 if i == j else -9 if i > j else 0)
    m[:, 31] = [sympy.Rational(1, 3 + seed + i) for i in range(32)]
    return za.synth(m, method="elementary"), np.array(m, dtype=complex)


def alone(make, *arguments, seeds=SEEDS):
    def one(g, expected):
        assert_close(za.to_matrix(g), expected)
        return best(lambda: za.to_matrix(g)), None

    return [one(*make(seed, *arguments)) for seed in seeds]


def blocks(method):
    return alone(block_between_circuits, method, seeds=range(8))


def refusal():
    def refuse(g):
        with contextlib.suppress(evaluate.OutOfReach):
            za.entry(g, 0, 0)
            raise AssertionError("It was not refused.")

    graphs = [circuit(40, 3000, seed, 0.2).to_graph() for seed in SEEDS]
    return [(best(refuse, lambda g=g: g), None) for g in graphs]


TIMINGS = {
    "Evaluation": (
        "`zx.tensorfy`",
        [
            ("elementary 16 x 16", evaluation, "elementary", 16, True),
            ("staircase 32 x 32", evaluation, "staircase", 32, True),
            ("Clifford+T, 8 qubits, 300 gates", circuit_evaluation),
            ("default 16 x 16 after full_reduce", evaluation, "auto", 16, False, True),
            *((f"{m} 64 x 64", evaluation, m, 64) for m in ("elementary", "staircase", "grid", "decision")),
            *((f"{m} 256 x 256", evaluation, m, 256) for m in ("staircase", "grid")),
            ("polynomial 64 x 64", alone, by_method, "polynomial"),
            *((f"{m} 16 x 16 between circuits, after full_reduce", blocks, m) for m in ("auto", "staircase")),
            ("to_zx of 32 x 32", alone, converted, za.to_zx),
            ("to_zh of 32 x 32", alone, converted, za.to_zh),
            ("Q * R of 64 x 64", alone, qr_product),
            ("exact elementary 32 x 32 whose floats cancel", alone, exact_elementary),
            ("refusing an entry of 40 qubits, 3,000 gates", refusal),
        ],
    ),
    "Evaluation beside Qiskit": (
        "Qiskit",
        [
            ("to_sparse, molecule, 12 qubits, 631 terms", pauli_sum, molecule, 12, 631),
            ("to_sparse, molecule, 14 qubits, 1,086 terms", pauli_sum, molecule, 14, 1086),
            ("to_sparse, Heisenberg chain, 14 qubits", pauli_sum, heisenberg, 14),
            ("to_matrix, Clifford+T, 10 qubits, 200 gates", clifford_t, 10, 200),
            ("the same after full_reduce", clifford_t, 10, 200, True),
        ],
    ),
    "Dense contraction": (
        "cotengra",
        [(f"{q} qubits, {n} gates", contraction, q, n) for q, n in ((8, 300), (10, 300), (8, 1500))],
    ),
}
