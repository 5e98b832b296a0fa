import random

import numpy as np
import pytest
import sympy

import pyzx_algebraic as za
from pyzx_algebraic.rewriting.catalogue import DECLARATIONS

from ..support import assert_close, random_graph, stock_matrix

FIGURE_1 = "S1 S2 S3 Ept B1 B2 B3 Brk Bas0 Bas1 Suc Inv Zero EU Sym Aso Pcy".split()
RELEASED = f"""{" ".join(FIGURE_1)} Phase Xdef Wdef HH Pic BiX BiA BiA2 TAnd THopf Brk2 Brk3 Merge Swap2
    MulMul MulInv AddInv SwapInv MulT AddT SwapT WFuse WUnit WCopy WOne WAdd WPar WBi WHopf WX WW TAdd TZ
    TFlip TPar TLoop TX TEff TSt TOne""".split()
STEPS = [name for name, rule in za.rules.items() if rule.site]


def test_lookup():
    assert list(za.rules)[:17] == FIGURE_1 and set(RELEASED) <= set(za.rules)
    assert za.rules.S1 is za.rules["S1"] and "S9" not in za.rules
    with pytest.raises(ValueError, match="Choose one of: S1"):
        za.rules["S9"]


@pytest.mark.parametrize("name", za.rules)
def test_both_sides_are_equal(name):
    for rule in (za.rules[name], za.rules[name].flipped):
        left, right = rule.sides()
        assert_close(stock_matrix(left), stock_matrix(right))
        assert left.to_json() != right.to_json()


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        *((name, {"n": n, "m": m}) for name in ("BiX", "BiA", "Zero") for n in (0, 1, 3) for m in (0, 1)),
        *(("Swap2", {"i": i, "j": j}) for i in range(8) for j in range(i)),
        ("Pic", {"m": 0, "a": 1j}),
        ("BiA2", {"k": 0}),
        ("TSt", {"a": 2, "b": -0.5}),
        ("TSwap", {"a": 2, "b": -0.5}),
        ("TPar", {"opposed": True}),
        ("WPar", {"a": 2, "b": -2}),
    ],
)
def test_other_parameters(name, parameters):
    assert_close(*map(stock_matrix, za.rules[name].sides(**parameters)), floor=1)


def test_symbolic_sides():
    a, b = sympy.symbols("a b")
    assert za.to_sympy(za.rules.TZ.sides(a=a, b=b)[1]) == sympy.Matrix([[1, a * b], [0, b]])


@pytest.mark.parametrize("name", STEPS)
def test_each_step_rewrites_its_own_left_side(name):
    for rule in (za.rules[name], za.rules[name].flipped):
        left, right = rule.sides()
        site, before = rule.find_all_matches(left)[0], left.to_json()
        assert rule.check(left, *site) and left.to_json() == before
        assert rule.apply(left, *site) and left.to_json() != before
        assert_close(left.to_matrix(), stock_matrix(right))


def surrounded(g, rng):
    """`g` with a random gate on each leg, and now and then two of its outputs joined."""
    gates = [za.identity(), za.hadamard(), za.z_spider(1, 1, 0.5j), za.x_spider(1, 1, 1), za.triangle(-2)]

    def layer(wires):
        result = za.identity(0)
        for _ in range(wires):
            result @= rng.choice(gates)
        return result

    g = layer(g.num_inputs()) + g + layer(g.num_outputs())
    if g.num_outputs() > 1 and rng.random() < 0.5:
        merge = rng.choice([za.z_spider(2, 1, 3), za.x_spider(2, 1), za.w_node().transpose()])
        g += merge @ za.identity(g.num_outputs() - 2)
    return g


def apply_somewhere(rule, g, expected, rng):
    """Returns whether it fired."""
    if not (sites := rule.find_all_matches(g)):
        return False
    h = g.clone()
    assert rule.simp(h) if rule.ends and rng.random() < 0.5 else rule.apply(h, *rng.choice(sites))
    assert h.to_dict() != g.to_dict()
    assert_close(h.to_matrix(), expected, 1e-11, floor=0.1)
    return True


ONE_FOR_EACH_MATCHER = list({DECLARATIONS[name].matcher: name for name in STEPS}.values())


@pytest.mark.parametrize("name", ONE_FOR_EACH_MATCHER)
def test_each_step_fires_among_other_gates(name):
    rng, rule = random.Random(name), za.rules[name]
    graphs = [surrounded(rule.sides()[0], rng) for _ in range(6)]
    assert sum(apply_somewhere(rule, g, g.to_matrix(), rng) for g in graphs) >= 2


def test_steps_keep_the_value_of_random_graphs():
    rng, fired = random.Random(0), set()
    for seed in range(70):
        g = random_graph(seed, multigraph=seed % 2, labels=[0, 1, 1, -1, 2, 0.5j])
        g, expected = za.AlgebraicGraph.from_graph(g), stock_matrix(g)
        fired |= {name for name in ONE_FOR_EACH_MATCHER if apply_somewhere(za.rules[name], g, expected, rng)}
    assert len(fired) >= 18


def test_hh_needs_two_hadamards():
    assert not za.rules.HH.find_all_matches(za.z_spider(1, 1))
    assert not za.rules.HH.find_all_matches(za.z_spider(1, 1) + za.hadamard())
    g = za.hadamard() + za.x_spider(1, 1) + za.hadamard()
    assert za.rules.HH.simp(g) and g.is_id() and g.scalar.to_number() == 2


@pytest.mark.parametrize("phase", [0, 1])
def test_hopf_from_the_red_spider(phase):
    g = za.x_spider(1, 2, phase) + za.triangle() @ za.identity() + za.z_spider(2, 1, 3)
    expected, edges = stock_matrix(g), g.num_edges()
    assert za.rules.THopf.simp(g) and g.num_edges() == edges - 1
    assert_close(stock_matrix(g), expected)


def test_tswap_where_there_is_no_pivot():
    g = za.rules.TSwap.sides(a=2, b=-0.5)[0]
    assert za.rules.TSwap.apply(g, *za.rules.TSwap.find_all_matches(g)[0]) and len(g.triangles()) == 1
    assert_close(stock_matrix(g), [[0, 2], [-0.5, 1]])
    assert not za.rules.TSwap.find_all_matches(za.rules.TSwap.sides(a=sympy.Symbol("a"))[0])


def test_tswap_keeps_clear_of_a_pivot_that_would_cost_digits():
    rule, near = za.rules.TSwap, -1 + sympy.Rational(1, 10**9)
    assert not rule.find_all_matches(rule.sides(a=1, b=float(near))[0])
    assert rule.find_all_matches(rule.sides(a=1, b=near)[0])


def test_right_to_left_with_complex_floats():
    rule = za.rules.TSwap.reversed
    g = rule.sides(a=0.3 - 0.8j, b=1j)[0]
    assert rule.apply(g, *rule.find_all_matches(g)[0])
    assert_close(stock_matrix(g), [[1.8 + 0.3j, 0.3 - 0.8j], [1j, 1]])


@pytest.mark.parametrize("name", ONE_FOR_EACH_MATCHER)
def test_exact_stays_exact(name):
    g = za.rules[name].sides()[0] @ za.z_spider(1, 0, sympy.sqrt(2))
    expected = za.to_sympy(g)
    assert za.rules[name].apply(g, *za.rules[name].find_all_matches(g)[0])
    assert not za.to_sympy(g).has(sympy.Float) and (za.to_sympy(g) - expected).expand().is_zero_matrix


NEED_A_LABEL = "S1 Ept TAdd TEff WAdd WPar TPar TLoop TSt Merge AddInv MulMul MulInv BiA2 Sum".split()


@pytest.mark.parametrize("name", STEPS)
def test_each_step_runs_from_right_to_left(name):
    rule, label = za.rules[name].reversed, {"a": 2} if name in NEED_A_LABEL else {}
    right, left = rule.sides()
    if label:
        with pytest.raises(ValueError, match="needs a choice of a"):
            rule.find_all_matches(right)
    site, before = rule.find_all_matches(right, **label)[0], right.to_json()
    assert rule.check(right, *site, **label) and right.to_json() == before
    assert rule.apply(right, *site, **label) and right.to_json() != before
    assert_close(right.to_matrix(), left.to_matrix())
    assert not any(isinstance(right.vdata(v, "label"), sympy.Basic) for v in right.vertices())


@pytest.mark.parametrize("name", "S2 HH Inv B1 B2 Pic EU Suc Pcy TZ TX TFlip WFuse WOne TSwap".split())
def test_right_to_left_among_other_gates(name):
    rng, rule = random.Random(name), za.rules[name].reversed
    graphs = [surrounded(rule.sides()[0], rng) for _ in range(3)]
    assert sum(apply_somewhere(rule, g, g.to_matrix(), rng) for g in graphs) >= 2


def test_right_to_left_reads_labels_and_arities():
    b = sympy.Symbol("b", positive=True)
    g, left = za.rules.Pic.reversed.sides(m=3, a=b)
    [spider] = [v for v in g.vertices() if g.vertex_degree(v) == 4]
    assert za.rules.Pic.reversed.apply(g, spider) and g.label(max(g.graph, key=g.vertex_degree)) == b
    assert g.num_vertices() == left.num_vertices() and za.to_sympy(g) == za.to_sympy(left)
    g, left = za.rules.BiX.reversed.sides(n=5, m=2)
    assert not za.rules.BiX.reversed.find_all_matches(g)
    assert za.rules.BiX.reversed.apply(g, n=5, m=2) and g.num_vertices() == left.num_vertices()


@pytest.mark.parametrize(
    ("name", "g"),
    [
        ("TZ", za.triangle(6) + za.z_spider(1, 1, 0)),
        ("TZ", za.triangle(6) + za.z_spider(1, 1, sympy.Symbol("b"))),  # which may be 0
        ("Suc", za.z_spider(0, 1, 1e-20)),  # which 1e-20 - 1 + 1 would not give back
        ("Pcy", za.w_node() + za.z_spider(1, 1, 2) @ za.z_spider(1, 1, 2 + 1e-12)),
        ("EU", za.triangle() + za.z_spider(1, 1, 2) + za.triangle().transpose()),
    ],
)
def test_right_to_left_where_no_labels_fit(name, g):
    assert not za.rules[name].reversed.find_all_matches(g)


def test_small_labels_survive_a_merger_without_and_gates():
    g = za.row_multiply(2, 3, 3) + za.row_multiply(2, 3, 3)
    assert za.rules.WAdd.simp(g) and za.rules.WUnit.simp(g) and za.rules.S1.simp(g)
    hubs = [v for v in g.vertices() if g.vdata(v, "label") == 2]
    for a, b, label in ((1e-20, 2e-20, 3e-20), (1e-9 - 1, 1e-9 - 1, None)):
        h = g.clone()
        h.set_label(hubs[0], a), h.set_label(hubs[1], b)
        assert za.rules.MulMul.apply(h, hubs[0]) == (label is not None)
        assert label is None or np.isclose(h.label(next(v for v in hubs if v in h.graph)), label, atol=0)


def test_refusals():
    g = za.triangle()
    assert not za.rules.TAdd.apply(g, 99) and not za.rules.Inv.reversed.apply(g, 99, 0)
    for rule in (za.rules.TFlip, za.rules.TAdd.reversed):
        with pytest.raises(ValueError, match="need not end"):
            rule(g)
    for rule in (za.rules.Sym, za.rules.Sym.reversed):
        with pytest.raises(ValueError, match="no step"):
            rule.apply(g, 0)
    with pytest.raises(TypeError, match="from_graph"):
        za.rules.S2.apply(g.to_graph(), 0)
    for rule in (za.rules.TAdd, za.rules.TAdd.reversed):
        with pytest.raises(TypeError, match="z"):
            rule.apply(g, 2, z=1)
