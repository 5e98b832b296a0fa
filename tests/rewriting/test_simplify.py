import functools
import itertools
import operator
import random
import sys
from pathlib import Path

import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx import EdgeType, VertexType

import pyzx_algebraic as za

from ..support import assert_close, circuit, circuit_matrix, dense, random_graph, stock_matrix


def assert_becomes_wires(g):
    g = za.AlgebraicGraph.from_graph(zx.Graph.from_json(g.to_json()))
    za.simplify(g)
    assert g.is_id() and all(g.edge_type(e) == EdgeType.SIMPLE for e in g.edges())
    assert g.scalar.to_number() == 1


@pytest.mark.parametrize("qubits", [1, 2, 3, 4, 24])
def test_the_papers_propositions(qubits):
    rng, top = random.Random(0), 2**qubits - 1
    pairs = (
        itertools.permutations(range(top + 1), 2)
        if qubits < 3
        else [(0, top), (1, 0), *(rng.sample(range(top), 2) for _ in range(24 // qubits))]
    )
    for i, j in pairs:
        add, multiply = (
            functools.partial(za.row_add, qubits, i, j),
            functools.partial(za.row_multiply, qubits, i),
        )
        swap, a = za.row_swap(qubits, i, j), rng.choice([49, 1, -1, 0.3 + 2j])
        for g in (
            add(a) + add(-a),
            multiply(a) + multiply(1 / a),
            swap + swap,
            multiply(a).transpose() + multiply(1 / a),
            add(a).transpose() + za.row_add(qubits, j, i, -a),
            za.row_add(qubits, j, i, -a) + add(a).transpose(),
            swap.transpose() + swap,
            swap + swap.transpose(),
            add(a) + add(0.1) + add(-a - 0.1),
            multiply(a) + multiply(3) + multiply(1 / (3 * a)),
        ):
            assert_becomes_wires(g)


def test_simplify_never_evaluates():
    g, packages = za.synth(dense(2)) + za.triangle() + za.linear_combination([(1, za.identity())] * 2), set()
    sys.setprofile(lambda frame, *_: packages.add(Path(frame.f_code.co_filename).parent.name))
    try:
        history = za.simplify(g)
    finally:
        sys.setprofile(None)
    assert history["Sum"] and history["Chain"] and "rewriting" in packages and "evaluation" not in packages


@pytest.mark.parametrize("qubits", [1, 2, 5])
def test_symbolic_gadgets_merge(qubits):
    a, b = sympy.symbols("a b")
    for make, label in (
        (functools.partial(za.row_add, qubits, 1, 0), a + b),
        (functools.partial(za.row_multiply, qubits, 0), a * b),
    ):
        za.simplify(g := make(a) + make(b))
        assert [g.label(v) for v in g.vertices() if g.type(v) == VertexType.Z_BOX] == [label]
        assert g.num_vertices() == make(label).num_vertices()


def test_random_products_of_gadgets_keep_their_value():
    for seed in range(120):
        rng, parts = random.Random(seed), []
        qubits = rng.choice([2, 3])
        rows = rng.sample(range(2**qubits), 3)
        for _ in range(rng.randrange(2, 7)):
            (i, j), a = rng.sample(rows[: rng.choice([2, 2, 3])], 2), rng.choice([0, 1, -1, 2, -2, 0.5])
            g = rng.choice(
                [za.row_add(qubits, i, j, a)] * 2 + [za.row_multiply(qubits, i, a), za.row_swap(qubits, i, j)]
            )
            g = za.AlgebraicGraph.from_graph(circuit(qubits, 1, seed)) if rng.random() < 0.15 else g
            parts.append(g.transpose() if rng.random() < 0.4 else g)
        g = functools.reduce(operator.add, parts)
        expected = g.to_matrix()
        if seed % 4 == 0:
            zx.to_gh(g)
        za.simplify(g)
        assert_close(g.to_matrix(), expected, floor=1)


def test_nested_inverses_cancel():
    steps = za.eliminate(dense(8)).steps
    assert_becomes_wires(
        functools.reduce(operator.add, [s.diagram() for s in steps + [s.inverse() for s in steps[::-1]]])
    )


def test_gadgets_inside_a_clifford_circuit():
    for seed in range(6):
        qubits = 2 + seed % 4
        c, (i, j) = circuit(qubits, 40, seed).to_graph(), random.Random(seed).sample(range(2**qubits), 2)
        assert_becomes_wires(c + za.row_add(qubits, i, j, 2.5) + za.row_add(qubits, i, j, -2.5) + c.adjoint())
        assert_becomes_wires(c + za.row_swap(qubits, i, j) + za.row_swap(qubits, i, j) + c.adjoint())


def test_t_count_is_no_higher_than_full_reduce():
    for seed in range(50):
        c = circuit(1 + seed % 5, 4 + seed % 60, seed, 0.3)
        g, reference = c.to_graph(), c.to_graph()
        before = g.num_vertices()
        zx.full_reduce(reference)
        za.simplify(g)
        assert zx.tcount(g) <= zx.tcount(reference) and g.num_vertices() <= before
        assert_close(za.to_matrix(g), circuit_matrix(c))
    assert zx.tcount(za.simplify(c).graph) <= zx.tcount(reference)


def test_random_graphs_keep_their_value_and_do_not_grow():
    for seed in range(250):
        g = random_graph(seed, multigraph=seed % 2, h_boxes=seed % 5 == 0, labels=[0, 1, 1, -1, 2, 0.5j])
        g = za.AlgebraicGraph.from_graph(g) if seed % 3 else g
        expected, before = stock_matrix(g), g.num_vertices()
        za.simplify(g)
        assert g.num_vertices() <= before
        assert_close(za.to_matrix(g), expected, 1e-11, floor=0.1)


@pytest.mark.parametrize(
    ("g", "rule", "vertices"),
    [
        (za.x_spider(0, 1, 1) + za.triangle(), "TOne", 2),
        (za.triangle(2) + za.triangle(3), "TAdd", 5),
        (za.rules.TPar.sides()[0], "TPar", 5),
        (za.row_add(3, 1, 6, 0), "Zero", 6),
        (za.row_multiply(3, 1, 1), "WAdd", 6),
        (za.x_spider(0, 1) @ za.identity() + za.and_gate(2), "WCopy", 4),
    ],
)
def test_the_record_says_what_was_applied(g, rule, vertices):
    expected = stock_matrix(g)
    assert za.simplify(g)[rule] and g.num_vertices() == vertices
    assert_close(stock_matrix(g), expected)
    assert not za.simplify(g)


def test_a_small_difference_is_not_cancelled():
    za.simplify(g := za.row_add(2, 0, 3, 1) + za.row_add(2, 0, 3, -1 + 1e-9))
    assert g.to_matrix()[3, 0] == pytest.approx(1e-9)
    za.simplify(
        g := za.z_spider(1, 1, 1e-200)
        + za.z_spider(1, 1, 1e-200)
        + za.z_spider(1, 1, 1e200)
        + za.z_spider(1, 1, 1e200)
    )
    assert_close(g.to_matrix(), np.eye(2))


def test_both_sides_of_the_trialgebra_end_as_one_w_node():
    for g in za.rules.TA.sides():
        expected = stock_matrix(g)
        assert za.simplify(g)["TA"] and g.num_vertices() == 4 + 3
        assert_close(stock_matrix(g), expected)


@pytest.mark.parametrize(
    "never_both",
    [
        za.w_node().transpose() + za.z_spider(1, 0),
        (za.x_spider(1, 1, 1) + za.triangle()) @ za.identity() + za.cup(),
        za.and_gate(2) + za.x_spider(1, 0),
    ],
)
def test_crossed_w_nodes_part_only_if_the_inputs_exclude_each_other(never_both):
    w, wire = za.w_node(), za.identity()
    crossed = w @ w + wire @ za.swap() @ wire + w.transpose() @ w.transpose()
    taps = za.z_spider(1, 2) @ za.z_spider(1, 2)
    g = taps + wire @ never_both @ wire + crossed
    assert za.simplify(g)["WWP"] and g.num_vertices() == 4 + 4
    assert_close(g.to_matrix(), stock_matrix(w) @ stock_matrix(w).T)
    assert not za.rules.WWP.find_all_matches(za.z_spider(1, 2) + crossed)
    assert not za.rules.WWP.find_all_matches(taps + wire @ za.cup() @ wire + crossed)


def test_a_tiny_factor_survives_without_its_and_gate():
    for bit in (0, 1):
        g = za.x_spider(0, 1, 1) @ za.z_spider(bit, 1) + za.row_multiply(2, 3, 1e-20)
        za.simplify(g)
        assert g.to_matrix()[3, -1] == pytest.approx(1e-20, abs=0)


def test_a_large_label_is_not_rounded_inside_an_and_gate():
    g = za.z_spider(0, 1, 1e17) @ za.z_spider(0, 1, 3) + za.and_gate(2) + za.x_spider(1, 0)
    za.simplify(g)
    assert g.to_matrix()[0, 0] == pytest.approx(1e17 + 4)
    g = za.z_spider(0, 1, 1e17) @ za.x_spider(0, 1, 1) + za.and_gate(2) + za.x_spider(1, 0)
    za.simplify(g)
    assert g.to_matrix()[0, 0] == pytest.approx(1)
    gates = za.triangle(1e17) + za.x_spider(1, 1, 1) + za.z_spider(1, 1, 2) + za.z_spider(1, 1, 3)
    g = gates @ za.identity() + za.and_gate(2)
    assert za.simplify(g)["Chain"] and np.allclose(g.to_matrix()[0], [6, 0, 6e17, 1], rtol=1e-12, atol=0)
