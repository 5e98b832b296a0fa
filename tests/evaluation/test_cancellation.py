"""Results that floats alone would lose."""

from fractions import Fraction

import numpy as np
import pytest
import sympy
from pyzx import VertexType

import pyzx_algebraic as za
from pyzx_algebraic.evaluation.task import Task

from ..support import assert_close, dense, random_graph

THIRD, TINY = sympy.Rational(1, 3), sympy.Rational(1, 10**40)


def triangles(*weights):
    """Its entry [0, 1] is their sum."""
    g = za.identity()
    for weight in weights:
        g += za.triangle(weight)
    return g


@pytest.mark.parametrize(
    ("weights", "total"),
    [
        ((1, 1e-160, -1), 1e-160),
        ((1e19, 3, -1e19), 3),
        ((1e300, 1e-300, -1e300), 1e-300),
        ((1e19, 1, -1e19, -1), 0),
        ((THIRD + TINY, -THIRD), 1e-40),
        ((1, TINY - 1), 1e-40),
        ((THIRD, THIRD, -2 * THIRD), 0),
    ],
)
def test_a_small_term_between_large_ones(weights, total):
    g = triangles(*weights)
    assert za.entry(g, 0, 1) == pytest.approx(total, rel=1e-12, abs=0)
    assert za.to_matrix(g)[0, 1] == pytest.approx(total, rel=1e-12, abs=0)


def test_a_tiny_term_between_the_signs_of_a_hadamard():
    g = (
        za.z_spider(0, 1)
        + za.triangle(1e-160)
        + za.hadamard()
        + za.z_spider(1, 1, 4e18)
        + za.x_spider(1, 0, 1)
    )
    assert za.entry(g, 0, 0) == pytest.approx(4e-142, rel=1e-12, abs=0)


def test_exact_labels_whose_product_rounds_to_a_sign():
    g = za.z_spider(0, 1, THIRD) + za.z_spider(1, 1, 3 + 3 * TINY) + za.hadamard() + za.x_spider(1, 0, 1)
    assert za.entry(g, 0, 0) == pytest.approx(-1e-40, rel=1e-12, abs=0)


def test_exact_elimination_with_growth():
    m = sympy.Matrix(
        16, 16, lambda i, j: THIRD / (1 + i) if j == 15 else 1 if i == j else -99 if i > j else 0
    )
    assert_close(za.to_matrix(za.synth(m, method="elementary")), np.array(m, dtype=complex), 1e-13)


def test_random_graphs_with_labels_far_apart():
    labels, compared = [1, -1, 2, 2**60, -(2**60), Fraction(1, 2**500), 2**300], 0
    for seed in range(60):
        g = random_graph(seed, most=9, labels=labels)
        boxes = [v for v in g.vertices() if g.type(v) == VertexType.Z_BOX]
        if not boxes or any(
            phase and phase.denominator == 7 for phase in (*g.phases().values(), g.scalar.phase)
        ):
            continue
        expected = np.array(za.to_sympy(g).evalf(20, maxn=2000), dtype=complex)
        for v in boxes:
            g.set_vdata(v, "label", float(g.vdata(v, "label")))
        assert za.to_matrix(g) == pytest.approx(expected, rel=1e-10, abs=0)
        compared += 1
    assert compared > 15


def test_more_bits_are_taken_only_when_needed(monkeypatch):
    monkeypatch.setattr(Task, "with_more_bits", None)
    m = dense(16) * np.logspace(0, -200, 16)
    assert np.allclose(za.to_matrix(za.synth(m, method="grid", tol=0)), m, rtol=1e-12, atol=0)
    with pytest.raises(TypeError):
        za.to_matrix(triangles(1, 1e-160, -1))


@pytest.mark.parametrize("label", [1e160, 1e-170])
def test_a_result_that_no_float_holds_is_an_error(label):
    with pytest.raises(ValueError, match="must fit a float"):
        za.entry(za.z_spider(1, 1, label) + za.z_spider(1, 1, label), 1, 1)
