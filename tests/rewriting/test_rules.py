import pytest
import pyzx as zx
import sympy
from pyzx import VertexType

import pyzx_algebraic as za

from ..support import assert_close, dense, random_graph, stock_matrix

FIGURE_1 = "S1 S2 S3 Ept B1 B2 B3 Brk Bas0 Bas1 Suc Inv Zero EU Sym Aso Pcy".split()
STEPS = [name for name, rule in za.rules.items() if rule.site]


def test_lookup():
    assert list(za.rules)[:17] == FIGURE_1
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


def test_steps_keep_the_value_of_random_graphs():
    for seed in range(150):
        g = za.AlgebraicGraph.from_graph(
            random_graph(seed, multigraph=seed % 2, labels=[0, 1, 1, -1, 2, 0.5j])
        )
        expected = stock_matrix(g)
        for rule in map(za.rules.get, STEPS):
            for site in rule.find_all_matches(g)[:1]:
                rule.simp(h := g.clone()) if rule.ends else rule.apply(h := g.clone(), *site)
                assert_close(h.to_matrix(), expected, 1e-11, floor=0.1)


def test_refusals():
    g = za.triangle()
    assert not za.rules.TAdd.apply(g, 99)
    with pytest.raises(ValueError, match="need not end"):
        za.rules.TFlip(g)
    with pytest.raises(ValueError, match="no step"):
        za.rules.Sym.apply(g, 0)
    with pytest.raises(TypeError, match="from_graph"):
        za.rules.S2.apply(g.to_graph(), 0)


def test_ways_out_keep_the_value():
    for seed in range(200):
        g = random_graph(seed, h_boxes=True, multigraph=seed % 2, most=5)
        expected, plain, boxes = stock_matrix(g), za.to_zx(g), za.to_zh(g)
        assert not isinstance(plain, za.AlgebraicGraph)
        assert set(plain.types().values()) <= {VertexType.BOUNDARY, VertexType.Z, VertexType.X}
        assert set(boxes.types().values()) <= {
            VertexType.BOUNDARY,
            VertexType.Z,
            VertexType.X,
            VertexType.H_BOX,
        }
        zx.full_reduce(plain)
        zx.hsimplify.zh_simp(boxes)
        for h in (plain, boxes):
            assert_close(za.to_matrix(h), expected, 1e-11, floor=1)


def test_to_zx():
    for weight in (1, -1):
        g = za.to_zx(za.triangle(weight))
        assert zx.tcount(g) <= 4 and za.to_sympy(g) == sympy.Matrix([[1, weight], [0, 1]])
        assert_close(zx.tensorfy(g), [[1, weight], [0, 1]])
    assert_close(za.to_matrix(za.to_zx(za.synth(dense(4)))), dense(4))
    assert_close(za.to_matrix(za.to_zx(za.z_spider(1, 1, 1e30) + za.z_spider(1, 1, 2e-30))), [[1, 0], [0, 2]])
    with pytest.raises(ValueError, match="none: a"):
        za.to_zx(za.triangle(sympy.Symbol("a")))
