"""What docs/numbers.md promises."""

import cmath
import re
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
import pyzx as zx
import sympy

import pyzx_algebraic as za
from pyzx_algebraic import AlgebraicGraph
from pyzx_algebraic.core import floats, labels
from pyzx_algebraic.core.scalar import SafeScalar
from pyzx_algebraic.graph.graph import as_written

from .. import notation, oracle
from ..support import assert_close

REDUCERS = [zx.full_reduce, za.simplify]
EXTREME = [1e-14, -3e-200j, 1e17, 2e250 + 1e250j]


def test_no_other_module_has_a_small_constant():
    package = Path(za.__file__).parent
    for path in {*package.rglob("*.py")} - {package / "core/tolerances.py"}:
        code = re.sub(r'""".*?"""|"[^"\n]*"|#[^\n]*', "", path.read_text("utf-8"), flags=re.DOTALL)
        lines = [
            line for line in code.splitlines() if "seconds" not in line.lower()
        ]  # times are no tolerances
        assert not re.search(r"\de-\d", "\n".join(lines)), path


@pytest.mark.parametrize("reduce", [lambda g: None, *REDUCERS])
def test_zero_means_the_same_before_and_after_a_pass(reduce):
    g, h = za.triangle(1) + za.triangle(-1 + 5e-14), za.triangle(0.1) + za.triangle(0.2) + za.triangle(-0.3)
    reduce(g), reduce(h)
    assert g.to_matrix()[0, 1] == 1 + (-1 + 5e-14)
    assert h.to_matrix()[0, 1] == 0


@pytest.mark.parametrize("reduce", REDUCERS)
@pytest.mark.parametrize("label", EXTREME)
def test_a_closed_pair_keeps_the_digits_of_its_label(label, reduce):
    for phase, expected in ((1, label), (0, 1)):
        g = za.z_spider(0, 1, label) + za.x_spider(1, 0, phase)
        reduce(g)
        assert g.num_vertices() == 0
        assert_close(oracle.matrix(g), [[expected]], 1e-15)


@pytest.mark.parametrize("label", EXTREME)
def test_an_h_box_keeps_the_digits_of_its_label_as_triangles(label):
    g = AlgebraicGraph.from_graph(notation.parse(f"i0-k0({str(label).strip('()')})-o0")[0])
    assert g.triangles()
    for matrix in (oracle.matrix(g, precise=True), g.to_matrix()):
        assert np.allclose(matrix, [[1, 1], [1, label]], rtol=1e-15, atol=0)


def test_labels_whose_product_is_no_float_stay_apart():
    small, large = (za.z_spider(1, 1, x) + za.z_spider(1, 1, x) for x in (1e-200, 1e200))
    closed = as_written(notation.parse("b0(1e200)-b1(1e200)")[0])
    closed.scalar.add_float(1e-300)
    zx.full_reduce(g := (small + za.triangle(0) + large) @ closed)
    assert_close(oracle.matrix(g, precise=True), 1e100 * np.eye(2), 1e-14)
    assert not labels.product_fits(1.5e308 + 1.5e308j, 2)


def test_phases_that_nearly_cancel_in_a_scalar():
    scalar = SafeScalar()
    scalar.add_node(1 - Fraction(1, 10**9))
    with mpmath.workdps(40):
        expected = complex(1 + mpmath.expjpi(1 - mpmath.mpf(10) ** -9))
    assert cmath.isclose(scalar.to_number(), expected, rel_tol=1e-15)


def test_powers_of_two_beyond_floats():
    values = np.array([1.5e308 + 1.5e308j, 1e300])
    assert floats.top_exponent(values) == 1024
    assert (floats.times_power_of_two(floats.times_power_of_two(values, -1500), 1500) == values).all()


@pytest.mark.parametrize("reduce", REDUCERS)
def test_whole_labels_in_an_exact_graph_divide_exactly(reduce):
    g = za.z_spider(0, 1) + za.triangle(2) + za.z_spider(1, 1, sympy.sqrt(2))
    reduce(g)
    assert za.to_sympy(g) == sympy.Matrix([3, sympy.sqrt(2)])


def test_exact_labels_that_cancel_in_floats():
    matrix = sympy.Matrix(16, 16, lambda i, j: 1 if i == j else -9 if i > j else 0)
    matrix[:, 15] = [sympy.Rational(1, 3 + i) for i in range(16)]
    assert_close(za.synth(matrix, method="elementary").to_matrix(), np.array(matrix, complex), 1e-13)


@pytest.mark.parametrize("pivot", [1e-12, 1e-5, 0.7, 1e9])
@pytest.mark.parametrize("at_once", [True, False])
def test_subs_stays_accurate_at_any_pivot(pivot, at_once):
    g = za.synth(sympy.Matrix(2, 2, sympy.symbols("a b c d")), method="elementary")
    first, rest = {"a": pivot}, {"b": 1.1, "c": 0.9, "d": 0.3}
    g = g.subs(first | rest) if at_once else g.subs(first).subs(rest)
    assert np.allclose(g.to_matrix(), [[pivot, 1.1], [0.9, 0.3]], rtol=1e-13, atol=0)
    if pivot == 0.7:
        assert not any(labels.is_exact(g.vdata(v, "label")) for v in g.vertices())


def test_a_long_product_of_symbols_cancels():
    angles = sympy.symbols("t:12", real=True)
    product = sympy.exp(-sympy.I * sum(angles) / 2)
    for t in angles:
        product = labels.multiply(product, sympy.exp(sympy.I * t / 2))
    assert product == 1
