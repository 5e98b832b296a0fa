import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
from pyzx import VertexType
from pyzx.graph.graph_s import GraphS

import pyzx_algebraic as za
from pyzx_algebraic import AlgebraicGraph

from ..support import assert_close, circuit, circuit_matrix, dense, random_graph, stock_matrix

MATRIX = dense(4, 2)
COPIES = {
    "copy": lambda g: g.copy(),
    "clone": lambda g: g.clone(),
    "shallow": copy.copy,
    "deep": copy.deepcopy,
    "pickle": lambda g: pickle.loads(pickle.dumps(g)),
    "json": lambda g: AlgebraicGraph.from_json(g.to_json()),
    "stock json": lambda g: AlgebraicGraph.from_graph(zx.Graph.from_json(g.to_json())),
    "plain": lambda g: AlgebraicGraph.from_graph(g.to_graph()),
}


@pytest.mark.parametrize("name", COPIES)
def test_copies_are_equal_and_share_nothing(name):
    g = za.synth(MATRIX, method="elementary")
    g.scalar.add_float(1 + 1e-7)  # PyZX's JSON would drop this
    h = COPIES[name](g)
    assert type(h) is AlgebraicGraph
    assert h.triangles() == g.triangles() != []
    assert_close(stock_matrix(h), (1 + 1e-7) * MATRIX, 1e-13)
    before = g.to_json()
    for v in list(h.vertices()):
        if h.type(v) == VertexType.Z_BOX:
            h.set_label(v, 7)
    for edge in h.edges():
        h.set_edata(edge, "triangle", "changed")
    h.scalar.add_node(Fraction(1, 3))
    assert g.to_json() == before


def test_transpose_conjugate_adjoint():
    for seed in range(100):
        g = AlgebraicGraph.from_graph(random_graph(seed))
        matrix, count = stock_matrix(g), len(g.triangles())
        for h, expected in (
            (g.transpose(), matrix.T),
            (g.conjugate(), matrix.conj()),
            (g.adjoint(), matrix.conj().T),
        ):
            assert type(h) is AlgebraicGraph and len(h.triangles()) == count
            assert_close(stock_matrix(h), expected, floor=0.1)


def test_operators_with_a_plain_graph_on_either_side():
    c = circuit(2, 8, 0, 0.3)
    plain, p, g, m = c.to_graph(), circuit_matrix(c), za.row_add(2, 0, 3, 2j), np.eye(4, dtype=complex)
    m[3, 0] = 2j
    results = [plain + g, g + plain, plain * g, g * plain, plain @ g, g @ plain, g + c]
    for h, expected in zip(
        results, [m @ p, p @ m, p @ m, m @ p, np.kron(p, m), np.kron(m, p), p @ m], strict=True
    ):
        assert type(h) is AlgebraicGraph and len(h.triangles()) == 2
        assert_close(h.to_matrix(), expected)
    g += g
    assert_close(g.to_matrix(), m @ m)


def test_any_two_matching_diagrams_compose():
    graphs = [random_graph(seed, h_boxes=True, multigraph=seed % 2, most=4) for seed in range(80)]
    w = za.w_node()
    graphs += [
        w,
        w.adjoint(),
        za.cap(),
        za.cup(),
        za.z_spider(2, 1, 3),
        za.x_spider(2, 1),
        za.hadamard() @ za.identity(),
    ]
    known = [(g, stock_matrix(g)) for g in graphs]
    for first, a in known:
        for second, b in known:
            if first.num_outputs() == second.num_inputs():
                assert_close((AlgebraicGraph.from_graph(first) + second).to_matrix(), b @ a, floor=0.1)


@pytest.mark.parametrize(("middle", "trace"), [(za.identity(), 2), (za.hadamard(), 0), (za.triangle(5), 2)])
def test_closed_loops(middle, trace):
    assert_close(stock_matrix(za.cap() + middle @ za.identity() + za.cup()), [[trace]], floor=1)


def test_a_failed_composition_changes_nothing():
    g = za.triangle()
    before = g.to_json()
    with pytest.raises(TypeError, match="1 and 2"):
        g.compose(za.swap())
    assert g.to_json() == before


def test_labels_are_plain_and_simple_phases_are_spiders():
    g = AlgebraicGraph()
    assert type(g.label(g.add_spider(np.complex128(2)))) is int
    phase = g.add_spider(np.exp(0.25j * np.pi))
    assert (g.type(phase), g.phase(phase)) == (VertexType.Z, Fraction(1, 4))
    assert g.type(g.add_spider(np.exp(1e-9j))) == VertexType.Z_BOX
    g.add_triangle(phase, g.add_spider())
    assert g.type(phase) == VertexType.Z_BOX
    for bad, error in ((float("nan"), ValueError), ("2", TypeError)):
        with pytest.raises(error, match="label must be"):
            g.add_spider(bad)


def test_triangles_are_found_without_tags_and_after_passes():
    plain = za.triangle(3).to_graph()
    assert type(plain) is GraphS
    plain._edata.clear()
    assert AlgebraicGraph.from_graph(plain).triangles() == [(0, 1, 3)]
    g = za.triangle(2) + za.triangle(5)
    zx.full_reduce(g)
    assert g.triangles() == [(g.inputs()[0], g.outputs()[0], 7)]
    assert za.triangle(3).transpose().triangles() == [(0, 1, 3)]
    assert [t.weight for t in (za.triangle(3) + za.z_spider(1, 0, 5)).triangles()] == [3]


def test_toffoli_circuit_with_h_boxes_reduces():
    c = zx.Circuit(3)
    c.add_gate("TOF", 0, 1, 2)
    g = AlgebraicGraph.from_graph(c.to_graph(zh=True))
    zx.full_reduce(g)
    assert_close(stock_matrix(g), np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]])
