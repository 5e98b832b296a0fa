from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx import VertexType
from sympy import I, Matrix, Rational, cos, exp, pi, sin, sqrt

import pyzx_algebraic as za
from pyzx_algebraic.synthesis.choice import METHODS

from ..support import assert_close

a, b, c, d, t = sympy.symbols("a b c d t")
OMEGA = exp(2 * pi * I / 3)
FOR_ANY_MATRIX = ("auto", "elementary", "staircase", "grid", "decision")
MATRICES = {
    "rational": Matrix(4, 4, lambda i, j: Rational(1, i + j + 1)),
    "gaussian": Matrix([[1, I], [2 - I, Rational(1, 3)]]),
    "surds": Matrix([[sqrt(2), sqrt(3)], [1 + sqrt(6), I]]),
    "hidden rank": Matrix([[sqrt(2), 2, 0, 1], [1, sqrt(2), 0, 5]]),
    "roots": Matrix(4, 4, lambda i, j: OMEGA ** (i * j)),
    "fourier": Matrix(8, 8, lambda i, j: exp(I * pi * i * j / 4)) / sqrt(8),
    "rotation": Matrix([[cos(t), -sin(t)], [sin(t), cos(t)]]),
    "hidden zero pivot": Matrix([[cos(t) ** 2 + sin(t) ** 2 - 1, a], [1 / b, pi]]),
    "mixed": Matrix([[a, I, 0, 0], [sqrt(2), b, 1, 0], [0, 0, 0, 0], [a, I, 0, exp(I * t)]]),
    "huge": Matrix([[10**400, 1], [3, -(10**30) - 1]]),
    "product": sympy.kronecker_product(Matrix([[1, 2], [3, 4]]), Matrix([[1, I], [0, 5]])),
    "zero": sympy.zeros(2, 4),
}


def labels(g):
    return [g.label(v) for v in g.vertices() if g.type(v) == VertexType.Z_BOX]


@pytest.mark.parametrize("method", ["auto", *METHODS])
@pytest.mark.parametrize("name", MATRICES)
def test_there_and_back(name, method):
    matrix = MATRICES[name]
    try:
        g = za.synth(matrix, method=method)
    except ValueError as refusal:
        assert "cannot express" in str(refusal)
        assert method not in FOR_ANY_MATRIX and (method != "pauli" or not matrix.is_square)
        return
    back = za.to_sympy(g)
    assert all(isinstance(label, sympy.Expr | int) for label in labels(g))
    assert not Matrix([*back, *labels(g), g.scalar.to_expression()]).atoms(sympy.Float)
    assert all((sympy.expand_complex(x) if x.is_number else sympy.simplify(x)) == 0 for x in back - matrix)
    if name != "huge":
        point = {a: 0.3, b: 1.7, t: 0.9}
        assert_close(g.subs(point).to_matrix(), matrix.subs(point).evalf())


def test_lists_that_need_exactness():
    assert za.to_sympy(za.synth([[Fraction(1, 3), 0.1], [2**53 + 1, 1]])) == Matrix(
        [["1/3", "1/10"], [2**53 + 1, 1]]
    )
    assert za.to_sympy(za.synth([2**63 + 1, 1])) == Matrix([2**63 + 1, 1])


def test_the_default_only_places_the_entries():
    matrix = Matrix(4, 4, sympy.symbols("x:16"))
    for m in (matrix, Matrix([[(a + b) ** 2, a], [a, 0]])):
        g = za.synth(m)
        assert set(labels(g)) <= set(m) and not g.pivots
        assert za.to_sympy(g) == m
    assert not za.synth(matrix).subs(dict.fromkeys(matrix, 0)).to_matrix().any()


def test_the_papers_two_by_two():
    matrix = Matrix([[a, b], [c, d]])
    steps = za.eliminate(matrix).steps
    assert list(map(str, steps[:2])) == ["R_{0×(1/a)}", "R_{0×(-c)+1}"]
    for step in steps[:-1]:
        matrix = step.matrix() * matrix if step.side == "row" else matrix * step.matrix()
    assert sympy.simplify(matrix - sympy.diag(1, d - b * c / a)).is_zero_matrix
    g = za.synth([[a, b], [c, d]], method="elementary")
    assert g.pivots == (a,)
    assert_close(g.subs({a: 1, b: 2, c: 3, d: 6}).to_matrix(), [[1, 2], [3, 6]])
    for h in (g, g.adjoint(), g + za.hadamard(), za.controlled(g), g.subs({a: t - 1})):
        with pytest.raises(ValueError, match="pivot"):
            h.subs({a: 0, t: 1})


def test_bareiss_additions_carry_polynomials():
    symbolic = Matrix(4, 4, sympy.symbols("x:16"))
    integer = Matrix(np.random.default_rng(0).integers(-9, 10, (16, 16)))
    for matrix in (symbolic, integer):
        additions = [step.value for step in za.eliminate(matrix).steps if step.kind == "add"]
        assert additions and all(sympy.denom(value) == 1 for value in additions)
        assert za.to_sympy(g := za.synth(matrix, method="elementary")) == matrix
    assert_close(g.to_matrix(), integer)


def test_exact_stabiliser_matrices_are_clifford():
    matrix = Matrix([[1, 0, 0, I], [0, 1, I, 0], [0, I, 1, 0], [I, 0, 0, 1]]) / sqrt(2)
    g = za.synth(matrix)
    assert not labels(g) and zx.tcount(g) == 0 and za.to_sympy(g) == matrix


def test_symbols_in_gadgets():
    assert za.to_sympy(za.row_add(1, 0, 1, a).adjoint()) == Matrix([[1, sympy.conjugate(a)], [0, 1]])
    assert za.to_sympy(za.from_paulis({"Y": a, "I": 1})) == Matrix([[1, -I * a], [I * a, 1]])
    g = za.triangle(1 / a)
    assert g.subs({"a": 2}).triangles()[0].weight == Rational(1, 2) and g.triangles()[0].weight == 1 / a
    with pytest.raises(ValueError, match="finite"):
        g.subs({a: 0})
