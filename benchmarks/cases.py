"""The measurements. Each returns our time and the peer's, in seconds, and runs in a process of its own."""

import resource
import sys
import time
from fractions import Fraction

import cotengra
import numpy as np
import pyzx as zx
import scipy.sparse
import sympy

import pyzx_algebraic as za
from pyzx_algebraic.evaluation import dense as dense_engine
from pyzx_algebraic.evaluation import evaluate, reduction
from pyzx_algebraic.evaluation.arithmetic import Floats
from tests.support import circuit, dense, unitary


def measure(function, *arguments):
    """Runs a case, and adds the peak memory of this process in bytes."""
    times = function(*arguments)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return *times, peak * (1 if sys.platform == "darwin" else 1024)


def best(function, prepare=lambda: None):
    """The shortest of up to five runs, within about three seconds."""
    times = []
    while len(times) < 5 and sum(times) < 3:
        argument = prepare()
        start = time.perf_counter()
        function() if argument is None else function(argument)
        times.append(time.perf_counter() - start)
    return min(times)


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
    """Ordering and contracting a circuit's dense network: our way, and by cotengra's greedy preset."""
    g = circuit(qubits, gates, 0, 0.2).to_graph()
    net = evaluate.network_of(g, *evaluate.numeric_labels(g), Floats())[0]
    reduction.simplify(net)
    arrays, inputs, output, _ = za.tensor_network(g)
    ours = best(lambda: dense_engine.contract(net, dense_engine.plan(net)))
    return ours, best(
        lambda: cotengra.array_contract(arrays, inputs, output, optimize="greedy", cache_expression=False)
    )


def building(n):
    matrix = dense(n)
    g = za.synth(matrix, method="elementary")
    vertices, edges = [(g.type(v), g.qubit(v), g.row(v)) for v in g.vertices()], list(g.edges())

    def bare():
        stock = zx.Graph()
        for vertex in vertices:
            stock.add_vertex(*vertex)
        for edge in edges:
            stock.add_edge(edge)

    return best(lambda: za.synth(matrix, method="elementary")), best(bare)


def qiskit_route(matrix):
    from qiskit import QuantumCircuit, transpile
    from qiskit.circuit.library import UnitaryGate

    c = QuantumCircuit(len(matrix).bit_length() - 1)
    c.append(UnitaryGate(matrix), c.qubits)
    result, names = zx.Circuit(c.num_qubits), {"rz": "ZPhase", "rx": "XPhase", "cx": "CNOT"}
    c = transpile(c, basis_gates=list(names))
    for gate in c.data:
        phases = [Fraction(angle / np.pi) for angle in gate.params]
        result.add_gate(names[gate.name], *(c.find_bit(q).index for q in gate.qubits), *phases)
    return result.to_graph()


def haar(qubits):
    matrix = unitary(2**qubits)
    try:
        peer = best(lambda: qiskit_route(matrix))
    except ImportError:
        peer = None
    return best(lambda: za.synth(matrix)), peer


def growth(kind, large, small):
    """Our time on a large matrix, and on a small one scaled up to as many nonzeros."""
    make = dense if kind == "dense" else lambda n: scipy.sparse.diags([-1.0, 2, -1], [-1, 0, 1], (n, n))
    times = [best(lambda matrix=matrix: za.synth(matrix)) for matrix in map(make, (large, small))]
    return times[0], times[1] * (large / small) ** (2 if kind == "dense" else 1)


def full_reduce():
    g = za.synth(dense(16), method="elementary")
    return best(zx.full_reduce, g.copy), best(zx.full_reduce, g.to_graph)


def simplify_growth(method, large, small):
    graphs = [za.synth(dense(n), method=method) for n in (large, small)]
    times = [best(za.simplify, g.copy) for g in graphs]
    return times[0], times[1] * graphs[0].num_vertices() / graphs[1].num_vertices()


def exact(kind):
    """There and back, beside SymPy's own inverse."""
    integers = sympy.Matrix(np.random.default_rng(0).integers(-99, 100, (16, 16)))
    matrix = integers if kind == "integer" else sympy.Matrix(4, 4, sympy.symbols("x:16"))
    return best(lambda: za.to_sympy(za.synth(matrix, method="elementary"))), best(matrix.inv)


# Title -> the peer, and rows of (name, function, arguments).
TABLES = {
    "Evaluation": (
        "`zx.tensorfy`",
        [
            ("elementary 16 x 16", evaluation, "elementary", 16, True),
            ("staircase 32 x 32", evaluation, "staircase", 32, True),
            ("Clifford+T, 8 qubits, 300 gates", circuit_evaluation),
            ("default 16 x 16 after full_reduce", evaluation, "auto", 16, False, True),
            *((f"{m} 64 x 64", evaluation, m, 64) for m in ("elementary", "staircase", "grid", "decision")),
            *((f"{m} 256 x 256", evaluation, m, 256) for m in ("staircase", "grid")),
        ],
    ),
    "Dense contraction": (
        "cotengra",
        [(f"{q} qubits, {n} gates", contraction, q, n) for q, n in ((8, 300), (10, 300), (8, 1500))],
    ),
    "Default synthesis": ("Qiskit route", [(f"Haar-random, {n} qubits", haar, n) for n in range(2, 8)]),
    "Large matrices": (
        "linear growth",
        [
            ("tridiagonal 2^20, from 2^16", growth, "banded", 2**20, 2**16),
            ("dense 1024 x 1024, from 256", growth, "dense", 1024, 256),
        ],
    ),
    "Elementary synthesis": (
        "bare vertices and edges",
        [(f"dense {n} x {n}", building, n) for n in (16, 64)],
    ),
    "full_reduce": ("on `g.to_graph()`", [("elementary 16 x 16", full_reduce)]),
    "simplify": (
        "linear growth",
        [
            ("elementary 64 x 64, from 16", simplify_growth, "elementary", 64, 16),
            *(
                (f"{m} 128 x 128, from 32", simplify_growth, m, 128, 32)
                for m in ("staircase", "grid", "decision")
            ),
        ],
    ),
    "Exact, there and back": (
        "`Matrix.inv`",
        [("integer 16 x 16", exact, "integer"), ("symbolic 4 x 4", exact, "symbolic")],
    ),
}
