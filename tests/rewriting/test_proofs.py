import pickle
import tracemalloc

import pytest
import sympy

import pyzx_algebraic as za
from pyzx_algebraic.rewriting.proofs import Proof, reversed_steps, steps_through

from ..support import assert_close, circuit, dense, random_graph, stock_matrix


def contents(g):
    vertices = {v: (g.type(v), g.phase(v), g.qubit(v), g.row(v), g.vdata_dict(v)) for v in g.vertices()}
    edges = {e: g.edge_type(e) for e in g.edges()}
    return vertices, edges, g.inputs(), g.outputs(), vars(g.scalar)


def assert_leads(steps, start, end):
    """Each step starts where the last ended, keeps the value, and lists exactly what it changes."""
    current, value = start, stock_matrix(start)
    for step in steps:
        assert contents(step.before) == contents(current)
        (old, old_edges, *_), (new, new_edges, *_) = contents(current), contents(current := step.after)
        assert_close(za.to_matrix(current), value, 1e-11, floor=0.1)
        assert all(old[v][2:4] == new[v][2:4] for v in old.keys() & new.keys())
        ends = {v for edge, _ in old_edges.items() ^ new_edges.items() for v in edge}
        assert step.changed >= ends | {v for v in old.keys() | new.keys() if old.get(v) != new.get(v)}
        assert step.changed
    assert contents(current) == contents(end)


def test_steps_lead_from_the_graph_to_its_simplification():
    bases = set()
    for seed in range(100):
        g = (
            random_graph(seed, labels=[0, 1, 1, -1, 2, 0.5j])
            if seed % 10
            else circuit(3, 30, seed).to_graph()
        )
        g = za.AlgebraicGraph.from_graph(g)
        start, unrecorded = g.clone(), g.clone()
        history = za.simplify(g, steps=True)
        assert history == za.simplify(unrecorded) and contents(g) == contents(unrecorded)
        assert history.total() == len(history.steps)
        assert_leads(history.steps, start, g)
        bases |= {(step.basis, step.rule == "full_reduce") for step in history.steps}
    assert bases == {("rule", False), ("pyzx", True)}


def test_steps_run_backwards_and_in_any_order():
    g = za.row_add(2, 1, 2, 3) + za.row_add(2, 1, 2, 4) + za.row_multiply(2, 0, 1)
    start, steps = g.clone(), za.simplify(g, steps=True).steps
    assert len(steps) > 3
    assert_leads(reversed_steps(steps), g, start)
    steps[2].before.remove_vertex(0)  # a copy, so this harms nothing
    assert_leads(pickle.loads(pickle.dumps(steps)), start, g)


def test_steps_through_whole_diagrams():
    left, right = za.rules.TAdd.sides()
    proof = Proof(left, steps_through(left, [("TAdd", "evaluation", right)]))
    assert contents(proof.start) == contents(left) and contents(proof.steps[0].after) == contents(right)
    assert repr(proof) == "Proof([<TAdd, by evaluation>])"
    assert contents(Proof(right, []).start) == contents(right)


def test_exact_labels_stay_exact_in_steps():
    a = sympy.Symbol("a")
    [step] = za.simplify(za.triangle(a) + za.triangle(sympy.sqrt(2)), steps=True).steps
    assert za.to_sympy(step.before)[0, 1] == za.to_sympy(step.after)[0, 1] == a + sympy.sqrt(2)


def test_nothing_is_kept_unless_asked_for(monkeypatch):
    monkeypatch.setattr("pyzx_algebraic.rewriting.recording.Timeline", None)
    assert za.simplify(za.triangle() + za.triangle()).steps is None
    with pytest.raises(TypeError):
        za.simplify(za.triangle() + za.triangle(), steps=True)


def test_a_long_run_keeps_no_graph_for_each_step():
    g = za.synth(dense(4), method="elementary")
    g += za.synth(dense(4, seed=1), method="elementary")
    tracemalloc.start()
    copy = g.clone()
    one_graph = tracemalloc.get_traced_memory()[0]
    steps = za.simplify(copy, steps=True).steps
    kept = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert len(steps) > 30 and kept < 10 * one_graph
