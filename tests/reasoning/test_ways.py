"""Each way of comparing wide diagrams, on narrow ones, where stock PyZX knows the answer."""

import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx

import pyzx_algebraic as za
from pyzx_algebraic.graph.graph import as_written
from pyzx_algebraic.reasoning.isomorphism import is_same_diagram
from pyzx_algebraic.reasoning.overlaps import by_overlaps, value_of
from pyzx_algebraic.reasoning.path_sums import PathSum
from pyzx_algebraic.reasoning.phase_forms import phase_form
from pyzx_algebraic.reasoning.sampling import by_samples
from pyzx_algebraic.reasoning.verdicts import Criteria
from pyzx_algebraic.reasoning.wire_by_wire import by_wires

from ..support import assert_close, circuit, random_graph, scrambled, stock_matrix

SEEDS = 40
PHASES = [1, -1, 1j, np.exp(0.3j), np.exp(0.25j * np.pi)]


def matrix_by_paths(g):
    form, legs, values = phase_form(g), g.num_outputs() + g.num_inputs(), []
    for key in range(2**legs):
        total = PathSum(10**6)
        form.read_into(total, [total.open(key >> k & 1) for k in reversed(range(legs))])
        values.append(complex(value_of(list(total.terms()))))
    return np.reshape(values, (2 ** g.num_outputs(), -1)) * g.scalar.to_number()


def test_path_sums_have_the_value_of_the_diagram():
    graphs = [as_written(random_graph(seed, h_boxes=True, labels=PHASES)) for seed in range(3 * SEEDS)]
    graphs = [g for g in graphs if phase_form(g)]
    assert len(graphs) > SEEDS / 2
    graphs += [circuit(2, 40, seed, 0.3).to_graph() for seed in range(5)]
    graphs += [
        za.and_gate(3),
        za.row_swap(3, 1, 6),
        za.row_multiply(2, 1, 1j),
        za.and_gate(2) + za.hadamard(),
    ]
    for g in graphs:
        assert_close(matrix_by_paths(g), stock_matrix(g), floor=1)


def pairs(seed, **options):
    """A graph beside itself rewritten, scaled, and with one phase changed."""
    g = za.AlgebraicGraph.from_graph(random_graph(seed, **options) if seed % 3 else circuit(3, 25, seed, 0.3))
    rewritten = g.copy()
    zx.full_reduce(rewritten)
    scaled, changed = rewritten.copy(), rewritten.copy()
    scaled.scalar.add_phase(Fraction(1, 3))
    if spiders := [v for v in changed.vertices() if changed.type(v) == zx.VertexType.Z]:
        changed.add_to_phase(random.Random(seed).choice(spiders), Fraction(1, 1 + seed % 4))
    return [(g, h) for h in (rewritten, scaled, changed)]


def truth(g, h, up_to_scalar):
    a, b = (x * (abs(x) > 1e-13) for x in (stock_matrix(g), stock_matrix(h)))
    if up_to_scalar and a.any() and b.any():
        b = b * np.vdot(b, a) / np.vdot(b, b)
    return np.abs(a - b).max() <= 1e-10 * max(np.abs(a).max(), np.abs(b).max())


@pytest.mark.parametrize(
    ("way", "answers"),
    [
        (lambda g, h, criteria: by_overlaps(g, h, (phase_form(g), phase_form(h)), criteria), {True, False}),
        (by_wires, {True, False}),
        (lambda g, h, criteria: by_samples(g, h, (phase_form(g), phase_form(h)), criteria), {False}),
    ],
    ids=["overlaps", "wires", "samples"],
)
def test_a_verdict_is_never_wrong(way, answers):
    given = Counter()
    for seed in range(SEEDS // (1 if True in answers else 4)):
        for g, h in pairs(seed, labels=PHASES if seed % 2 else [0, 2, -1, 0.5, 1j, 0.3 - 0.8j]):
            up_to_scalar = seed % 5 < 2
            if verdict := way(g, h, Criteria(up_to_scalar, 1e-10, 2**30)):
                assert verdict.is_equal == truth(g, h, up_to_scalar), seed
                given[verdict.is_equal] += 1
    assert set(given) == answers and min(given.values()) >= 8


def test_the_same_diagram_is_known_under_any_numbering():
    criteria = Criteria(False, 1e-10, 2**30)
    for seed in range(SEEDS):
        g = random_graph(seed, h_boxes=True, most=12)
        h = scrambled(g, seed)
        assert is_same_diagram(g, h, criteria)
        if edges := [e for e in h.edges() if h.edge_type(e) == zx.EdgeType.SIMPLE]:
            h.set_edge_type(edges[0], zx.EdgeType.HADAMARD)
            assert not is_same_diagram(g, h, criteria) or truth(g, h, False)
    assert not is_same_diagram(za.triangle(), za.triangle().transpose(), criteria)
    assert not is_same_diagram(za.triangle(1e-30), za.triangle(2e-30), criteria)
    assert not is_same_diagram(za.swap(), za.identity(2), criteria)
