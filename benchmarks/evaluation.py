"""Finding the value of a diagram."""

import cotengra
import numpy as np
import pyzx as zx

import pyzx_algebraic as za
from pyzx_algebraic.evaluation import dense as dense_engine
from pyzx_algebraic.evaluation import evaluate, reduction
from pyzx_algebraic.evaluation.arithmetic import Floats
from tests.support import circuit, dense

from .timing import best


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
        ],
    ),
    "Dense contraction": (
        "cotengra",
        [(f"{q} qubits, {n} gates", contraction, q, n) for q, n in ((8, 300), (10, 300), (8, 1500))],
    ),
}
