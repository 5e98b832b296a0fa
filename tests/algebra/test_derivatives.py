import random
from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx.symbolic import new_var

import pyzx_algebraic as za
from tests.support import assert_close, random_graph, size, stock_matrix

a, b = sympy.symbols("a b")
t = sympy.Symbol("t", real=True)
LABELS = [
    a,
    a**2 - 1,
    a * b,
    sympy.sin(a),
    3 * sympy.exp(2 * sympy.I * a),
    b * sympy.exp(a * b),
    1 / (a + 2),
    2,
]


def value(g, **values):
    return stock_matrix(g.subs(values))


def slope(function, x, step=1e-3):
    """Central differences of sixth order."""
    weights = {1: 45, 2: -9, 3: 1}
    return sum(w * (function(x + k * step) - function(x - k * step)) for k, w in weights.items()) / (
        60 * step
    )


@pytest.mark.parametrize("seed", range(25))
def test_random_graphs_against_differences_in_stock_pyzx(seed):
    g = za.AlgebraicGraph.from_graph(random_graph(seed, labels=LABELS, most=5))
    g.scalar.add_float(random.Random(seed).choice(LABELS))
    expected = slope(lambda x: value(g, a=x, b=0.6), 0.3)
    assert_close(value(za.derivative(g, a), a=0.3, b=0.6), expected, 1e-9, floor=1)


@pytest.mark.parametrize("symbols", [(a,), (a, a), (a, b), (b, a, a)], ids=str)
def test_higher_and_mixed_derivatives_also_where_labels_vanish(symbols):
    g = za.triangle(a * b) + za.z_spider(1, 1, a**2) + za.triangle(sympy.sin(a)).transpose()
    g.scalar.add_float(a - b)
    matrix = (a - b) * sympy.Matrix([[1, 0], [sympy.sin(a), 1]]) * sympy.Matrix([[1, a * b], [0, a**2]])
    for symbol in symbols:
        g = za.derivative(g, symbol)
    expected = matrix.diff(*symbols)
    assert (za.to_sympy(g) - expected).expand().is_zero_matrix
    for point in ({a: 0, b: 0}, {a: 0, b: 2}, {a: 1, b: 1}):
        assert_close(g.subs(point).to_matrix(), expected.subs(point), floor=1)


@pytest.mark.parametrize("kind", [zx.VertexType.Z, zx.VertexType.X, zx.VertexType.H_BOX])
@pytest.mark.parametrize("reduced", [False, True])
def test_pyzx_phases_are_in_units_of_pi(kind, reduced):
    g = zx.qasm("qreg q[2]; h q[0]; cx q[0], q[1]; t q[1]; h q[1];").to_graph()
    p, q = (new_var(name, False, g.var_registry) for name in "pq")
    v = next(v for v in g.vertices() if g.phase(v) == Fraction(1, 4))
    g.set_type(v, kind)
    g.set_phase(v, 2 * p + p * q)
    g.scalar.add_phase(p)
    g.scalar.add_node(p)
    g = za.AlgebraicGraph.from_graph(g)
    expected = slope(lambda x: value(g, p=x, q=0.5), 0.2)
    if reduced:
        zx.full_reduce(g)
    for symbol in (p, "p", sympy.Symbol("p")):
        assert_close(value(za.derivative(g, symbol), p=0.2, q=0.5), expected, 1e-9)


def test_a_conjugate_has_the_derivative_one():
    g = za.z_spider(1, 1, sympy.exp(sympy.I * a) * a)
    assert_close(value(za.derivative(g + g.adjoint(), a), a=0.7), np.diag([0, 1.4]))


def test_a_symbol_that_does_not_occur_gives_zero():
    assert_close(za.derivative(za.triangle(b), a).subs({b: 2}).to_matrix(), np.zeros((2, 2)))
    assert_close(za.derivative(zx.Circuit(1), "a").to_matrix(), np.zeros((2, 2)))


def test_it_grows_by_a_constant_for_each_place_and_leaves_its_argument_alone():
    g = za.identity()
    for k in range(1, 31):
        g += za.z_spider(1, 1, sympy.exp(sympy.I * k * t)) + za.triangle(t + k)
    before = g.to_json()
    assert size(za.derivative(g, t)) <= size(g) + 9 * 60 + 5
    assert g.to_json() == before


def test_refusals():
    g = za.z_spider(1, 1)
    v = next(v for v in g.vertices() if g.type(v) == zx.VertexType.Z)
    g.set_phase(v, new_var("m", True, g.var_registry))
    with pytest.raises(ValueError, match="Boolean"):
        za.derivative(g, "m")
    with pytest.raises(TypeError, match="A symbol is"):
        za.derivative(g, a + 1)
    g.set_ground(v)
    with pytest.raises(ValueError, match="grounds"):
        za.derivative(g, a)
