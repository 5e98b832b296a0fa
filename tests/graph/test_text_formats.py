"""PyZX's TikZ, and JSON that is damaged."""

import copy
import json
import random

import pytest
import pyzx as zx
import sympy

import pyzx_algebraic as za
from pyzx_algebraic import AlgebraicGraph
from pyzx_algebraic.graph.graph import as_written

from .. import notation, oracle
from ..stock import POINT
from ..support import assert_close

JUNK = [None, True, -1, 2.5, 10**30, float("nan"), "", "x", "1/0", "(", [], [[]], ["Pow"], {}, {"a": 1}]


def through_tikz(g, **options):
    h = AlgebraicGraph.from_tikz(g.to_tikz(**options))
    assert type(h) is AlgebraicGraph
    h.auto_detect_io()
    return h


@pytest.mark.parametrize("kind", "bk")
@pytest.mark.parametrize("label", ["0", "1", "-1", "1e-20", "0.3-0.8j", "1/3", "-0.9999999999"])
def test_tikz_keeps_numbers(kind, label):
    g = as_written(notation.parse(f"i0-v0 w0-{kind}0({label})~z0(1/4)-o0 w0-b1(t) z0-x0(p)")[0])
    assert_close(oracle.matrix(through_tikz(g), POINT), oracle.matrix(g, POINT), 1e-15)


def test_tikz_keeps_vertices_in_one_place_apart():
    g = za.z_spider(1, 1, 2) + za.x_spider(1, 1, 1)
    for v in set(g.vertices()) - {*g.inputs(), *g.outputs()}:
        g.set_position(v, 0, 1)
    assert_close(through_tikz(g).to_matrix(), [[0, 2], [1, 0]])


def test_tikz_keeps_a_polynomial_and_refuses_to_misread_the_rest():
    a = sympy.Symbol("a")
    assert through_tikz(za.triangle(a**2 / 3 + 1)).subs({"a": 3}).triangles()[0].weight == 4
    for label in (sympy.sqrt(a), sympy.exp(sympy.I * a), sympy.I * a):
        with pytest.raises(ValueError, match="label"):
            through_tikz(za.triangle(label))


def test_tikz_with_the_scalar_drawn():
    lines = za.z_spider(1, 1, 0).to_tikz(draw_scalar=True).splitlines()
    assert [line.endswith("{$0$};") for line in lines if r"\node" in line] == [False, False, False, True]


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


def test_any_damage_gives_a_value_error_or_a_usable_graph():
    g = za.synth([[sympy.Symbol("a"), 2], [3, sympy.sqrt(2)]], method="elementary")
    g @= as_written(notation.parse("z0(t)~z1(1/8) z2(p) b0(t)-h0")[0])
    g.remove_isolated_vertices()
    whole, rng, refused = json.loads(g.to_json()), random.Random(0), 0
    for _ in range(400):
        node, key = rng.choice(list(places(data := copy.deepcopy(whole))))
        node[key] = rng.choice(JUNK)
        if rng.random() < 0.2:
            del node[key]
        try:
            h = AlgebraicGraph.from_json(data)
        except ValueError:
            refused += 1
        else:
            AlgebraicGraph.from_json(h.adjoint().to_json())
    assert refused > 250


@pytest.mark.parametrize(
    "damage",
    [
        {"inputs": [0, 0]},
        {"inputs": "0"},
        {"edges": [[0, 2, 3], [2, 1, 1]]},
        {"edges": [[0, 2, 1], [0, 2, 1], [2, 1, 1]]},
        {"scalar": {"power2": 0.5, "phase": "0"}},
        {"scalar": {"power2": 0, "phase": "0", "is_zero": "false"}},
        {"scalar": {"power2": 0, "phase": "0", "floatfactor": "nan"}},
    ],
    ids=str,
)
def test_damage_that_could_pass_for_another_diagram(damage):
    with pytest.raises(ValueError, match="damaged"):
        AlgebraicGraph.from_json(za.z_spider(1, 1, 2).to_dict() | damage)


def test_json_nested_too_deeply():
    with pytest.raises(ValueError, match="damaged"):
        AlgebraicGraph.from_json("[" * 100_000)


def test_a_file_from_pyzx_opens():
    plain = zx.qasm("qreg q[2]; creg c[1]; h q[0]; cx q[0], q[1]; measure q[0] -> c[0];").to_graph()
    assert AlgebraicGraph.from_json(plain.to_json()).phases() == plain.phases()
