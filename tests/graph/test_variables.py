"""PyZX's own variables, as phases and as labels."""

from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx.symbolic import Poly, new_var

import pyzx_algebraic as za
from pyzx_algebraic import AlgebraicGraph
from pyzx_algebraic.graph.graph import as_written

from .. import notation, oracle
from ..support import assert_close


def graph(text):
    return as_written(notation.parse(text)[0])


def reduced(g):
    zx.full_reduce(g)
    return g


def saved(g):
    return AlgebraicGraph.from_json(g.to_json())


def summed(g):
    return za.linear_combination([(3, g), (-2, g)])


ROUTES = {
    "as it is": lambda g: g,
    "saved": saved,
    "fused and saved": lambda g: saved(reduced(g)),
    "summed and saved": lambda g: saved(summed(reduced(g))),
    "simplified": lambda g: za.simplify(g).graph,
    "mirrored twice": lambda g: g.adjoint().adjoint(),
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("other", ["1e-07", "1/3", "2", "0.123456789012+2j", "t", "p"])
def test_a_label_survives(other, route):
    g = ROUTES[route](graph(f"i0-b0(t)-b1({other})-b2(p)-o0"))
    factor = {"1/3": 1 / 3, "t": 2j, "p": 1}.get(other) or complex(other)
    assert_close(g.subs({"t": 2j, "p": 1}).to_matrix()[1:, 1:], [[2j * factor]], 1e-14)
    assert_close(g.substitute_variables({"t": 5, "p": 0}).to_matrix(), np.diag([1, 0]))
    with pytest.raises(ValueError, match="p is Boolean"):
        g.subs({"t": 1, "p": 2})


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("value", [Fraction(1, 4), 0.3, sympy.sqrt(2), 0.5j])
def test_a_phase_survives(value, route):
    g = ROUTES[route](graph("i0-z0(t)-x0(t)-z1(p)-b0(2)-o0 z2(t)~z3(p)"))
    u, h = np.exp(1j * np.pi * complex(value)), np.array([[1, 1], [1, -1]])
    expected = np.diag([1, -2]) @ h @ np.diag([1, u]) @ h @ np.diag([1, u]) * u * 2**-0.5
    assert_close(g.subs({"t": value, "p": 1}).to_matrix(), expected, 1e-13)


def test_a_fused_label_is_still_pyzx_data():
    g = reduced(graph("i0-b0(t)-b1(3)-b2(t)-o0"))
    for plain in (g.to_graph(), zx.Graph.from_json(g.to_json())):
        [label] = [x for v in plain.vertices() if isinstance(x := plain.vdata(v, "label"), Poly)]
        assert_close(plain.substitute_variables({"t": 2}).to_matrix(), np.diag([1, 12]))


def test_a_boolean_variable_is_known_to_be_0_or_1():
    assert za.equal(graph("i0-b0(p)-b1(p)-o0"), graph("i0-b0(p)-o0"))
    assert not za.equal(graph("i0-b0(t)-b1(t)-o0"), graph("i0-b0(t)-o0"))
    assert za.equal(saved(summed(graph("i0-z0(p)-z1(p)-o0"))), za.identity())


def test_a_variable_from_no_registry_keeps_its_type_when_saved():
    g = za.z_spider(1, 1)
    g.set_phase(2, new_var("m", True))
    assert saved(g).phase(2).is_pauli


def test_one_name_cannot_have_two_types():
    g, other = graph("i0-z0(p)-o0"), za.z_spider(1, 1)
    other.set_phase(2, new_var("p", False))
    other.scalar.add_power(1)
    before = g.to_json()
    with pytest.raises(ValueError, match="Boolean in one diagram"):
        g.compose(other)
    assert g.to_json() == before


@pytest.mark.parametrize("name", ["j", "e", "θ", "x1", "c[0]"])
def test_names_and_coefficients_that_pyzx_misreads(name):
    g, x = za.z_spider(1, 1) + za.z_spider(1, 1, 2), new_var(name, False)
    first, second = (g.neighbors(v)[0] for v in g.inputs() + g.outputs())
    g.set_phase(first, 1e-7 * x * x)
    g.set_label(second, x)
    assert_close(saved(g).subs({name: 1000}).to_matrix(), np.diag([1, 1000 * np.exp(0.1j * np.pi)]))


def test_a_name_that_cannot_be_read_back_is_not_saved():
    g = za.z_spider(1, 1)
    g.set_phase(2, new_var("pi", False))
    with pytest.raises(ValueError, match="Rename"):
        g.to_json()


def test_a_file_from_pyzx_with_float_coefficients():
    plain = notation.parse("i0-b0-o0")[0]
    plain.set_vdata(1, "label", (1 + 2j) * new_var("t", False) + 1e-07)
    assert_close(oracle.matrix(saved(plain), (("t", 3),)), np.diag([1, 3 + 6j + 1e-7]), 1e-15)


def test_variables_that_cancel_leave_a_number():
    g = graph("i0-z0(t)-z1-o0")
    g.set_phase(2, -g.phase(1))
    assert reduced(g).is_id()


def test_a_symbolic_phase_stays_out_of_a_box():
    g = reduced(graph("i0-z0(t)-b0(3)-o0"))
    assert isinstance(g.phase(1), Poly) and g.label(2) == 3
