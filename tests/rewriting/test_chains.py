import functools
import operator
import random

import mpmath
import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx import VertexType

import pyzx_algebraic as za

from ..support import assert_close, dense, unitary

WIRE = za.identity()


def exactly_one(a):
    return (za.x_spider(0, 1, 1) + za.w_node(3) + za.identity(2) @ za.z_spider(1, 0, a)).transpose()


GATES = {
    "T": lambda a: (za.triangle(a), [[1, a], [0, 1]]),
    "L": lambda a: (za.triangle(a).transpose(), [[1, 0], [a, 1]]),
    "Z": lambda a: (za.z_spider(1, 1, a), [[1, 0], [0, a]]),
    "X": lambda a: (za.x_spider(1, 2) + za.identity() @ za.z_spider(1, 0, a), [[1, a], [a, 1]]),
    "W": lambda a: (za.cap() @ WIRE + WIRE @ exactly_one(a), [[a, 1], [1, 0]]),
    "N": lambda a: (za.x_spider(1, 1, 1), [[0, 1], [1, 0]]),
    "H": lambda a: (za.hadamard(), [[1, 1], [1, -1]]),
}


def chain(gates, matrix=sympy.Matrix):
    """The diagram and its matrix, for pairs of a letter and a label."""
    graphs, matrices = zip(*(GATES[letter](a) for letter, a in gates), strict=True)
    return functools.reduce(operator.add, graphs), functools.reduce(operator.mul, map(matrix, matrices[::-1]))


def random_gates(rng, label):
    return [("T", 2), *((rng.choice("TLZZXWNH"), label()) for _ in range(rng.randrange(3, 12)))]


def count_labels(g):
    return sum(g.type(v) in (VertexType.Z, VertexType.Z_BOX) for v in g.vertices())


def is_wire(g):
    return g.is_id() and abs(g.scalar.to_number() - 1) < 1e-11


@pytest.mark.parametrize("kind", ["whole", "random", "wide"])
def test_any_chain_ends_with_three_labels_and_keeps_each_entry(kind):
    rng, fired = random.Random(kind), 0
    label = {
        "whole": lambda: rng.choice([1, -1, 2, -2, 3, 0, 1j]),
        "random": lambda: complex(rng.gauss(0, 1), rng.gauss(0, 1)),
        "wide": lambda: rng.uniform(1, 2) * 10.0 ** rng.randrange(-20, 20),
    }[kind]
    for _ in range(40):
        with mpmath.workprec(2000):
            g, expected = chain(random_gates(rng, label), mpmath.matrix)
        before = g.num_vertices()
        fired += "Chain" in za.simplify(g)
        assert count_labels(g) <= 3 and g.num_vertices() <= before
        expected = np.array(expected.tolist(), dtype=complex)
        assert np.allclose(g.to_matrix(), expected, rtol=1e-11, atol=1e-12 * (kind == "whole"))
    assert fired > 30


def test_a_chain_of_boxes_has_no_room_for_triangles():
    g, expected = chain([("Z", 2), ("H", 0), ("Z", 3), ("H", 0), ("Z", 5), ("H", 0), ("Z", 7)])
    assert za.simplify(g)["Chain"] and count_labels(g) == 3 and g.num_vertices() <= 6
    assert_close(g.to_matrix(), np.array(expected))


@pytest.mark.parametrize("method", ["auto", "smallest", "elementary"])
def test_a_matrix_and_its_inverse_make_a_wire(method):
    for seed in range(5):
        for a in (dense(2, seed=seed), dense(2, seed=seed).real, unitary(2, seed)):
            g = za.synth(a, method=method) + za.synth(np.linalg.inv(a), method=method)
            assert za.simplify(g)["Chain"] and is_wire(g)


@pytest.mark.parametrize("a", [[[-3, -3], [2, 0]], [[0, 4], [-2, 3]], np.sqrt([[0.3, 0.5], [0.1, 1e-8]])])
def test_so_does_one_with_a_zero_or_a_small_entry(a):
    assert za.simplify(g := za.synth(a) + za.synth(np.linalg.inv(a)))["Chain"] and is_wire(g)


def test_so_do_two_boxes_that_are_inverse_to_a_few_roundings():
    assert za.simplify(g := za.z_spider(1, 1, 0.3) + za.z_spider(1, 1, (1 + 3e-15) / 0.3))[
        "Chain"
    ] and is_wire(g)
    assert za.simplify(za.z_spider(1, 1, 0.3) + za.z_spider(1, 1, (1 + 1e-13) / 0.3)) == {"S1": 1}


def test_exact_chains_stay_exact():
    rng, values = random.Random(0), [sympy.S(2), sympy.Rational(-1, 3), sympy.sqrt(2), 1 + sympy.I]
    for _ in range(3):
        g, expected = chain([("Z", sympy.S(3)), *random_gates(rng, lambda: rng.choice(values))])
        assert za.simplify(g)["Chain"] and count_labels(g) <= 3 and not za.to_sympy(g).has(sympy.Float)
        assert max(abs(za.to_sympy(g) - expected).evalf(60)) < 1e-50
    a = sympy.Matrix([[1, 2], [3, sympy.sqrt(5)]])
    za.simplify(g := za.synth(a) + za.synth(a.inv()))
    assert g.is_id() and za.to_sympy(g) == sympy.eye(2)


@pytest.mark.parametrize(
    "values",
    [
        [sympy.exp(sympy.I * sympy.pi / 4), sympy.Rational(1, 3) ** 30, sympy.I, sympy.S(3)],
        [sympy.cbrt(2), sympy.pi, 1 + sympy.sqrt(3), sympy.S(2)],
    ],
    ids=["in a number field", "in none"],
)
def test_exact_boxes_and_hadamards_too_few_for_triangles(values):
    g, expected = chain([gate for value in values for gate in (("Z", value), ("H", 0))])
    assert za.simplify(g)["Chain"] and count_labels(g) <= 3
    assert_close(g.to_matrix(), np.array(expected.evalf(30), dtype=complex), 1e-13)


def test_symbols_are_never_divided_by():
    a, b = sympy.symbols("a b")
    g, expected = chain([("T", a), ("Z", b), ("T", b), ("Z", a)])
    assert za.simplify(g)["Chain"] and count_labels(g) == 2 and za.to_sympy(g) == expected.expand()
    g, _ = chain(
        [("T", a), ("L", b), ("H", 0), ("Z", 2), ("Z", sympy.S.Half), ("H", 0), ("L", -b), ("T", -a)]
    )
    assert za.simplify(g)["Chain"] and g.is_id()
    g, expected = chain([("T", a), ("L", b), ("T", 2), ("L", 3), ("T", 5), ("L", 7), ("T", b), ("L", a)])
    assert za.simplify(g)["Chain"] == 1 and count_labels(g) <= 7
    for values in ({a: 0, b: 0}, {a: 1, b: -1}):
        assert_close(g.subs(values).to_matrix(), np.array(expected.subs(values)))


def test_a_small_entry_is_not_taken_for_rounding():
    g, _ = chain([("T", 1), ("Z", 2), ("T", -0.5 + 1e-13), ("Z", 0.5)])
    assert za.simplify(g)["Chain"] and g.to_matrix()[0, 1] == pytest.approx(2e-13, rel=1e-3, abs=0)
    g, _ = chain([("T", 1), ("T", 1e-30), ("T", -1)])
    assert za.simplify(g)["Chain"] and g.triangles()[0].weight == 1e-30


def test_nor_is_one_that_the_hadamards_at_the_ends_hide():
    g, _ = chain([("H", 0), ("Z", 1e17), ("L", 2), ("N", 0), ("Z", 1e17), ("H", 0)])
    assert za.simplify(g)["Chain"]
    inside = za.hadamard() + g + za.hadamard()
    assert np.allclose(inside.to_matrix(), [[8, 4e17], [4e17, 0]], rtol=1e-12, atol=0)


def test_whole_numbers_cancel_past_the_range_of_floats():
    g, _ = chain([("T", 1000), ("L", 1000)] * 60 + [("L", -1000), ("T", -1000)] * 60)
    assert za.simplify(g) == {"Chain": 1} and is_wire(g)


def test_a_chain_in_a_loop():
    g, expected = chain([("T", 2), ("L", 3), ("Z", 5), ("T", 7), ("H", 0), ("L", 2), ("Z", 3)])
    g = za.cap() + g @ za.identity() + za.cup()
    assert za.simplify(g)["Chain"]
    assert_close(g.to_matrix(), [[expected.trace()]])


def test_phases_alone_stay_in_pyzxs_calculus():
    g = za.AlgebraicGraph.from_graph(zx.qasm("qreg q[1];" + "t q[0]; h q[0];" * 6))
    assert "Chain" not in za.simplify(g) and VertexType.Z_BOX not in g.types().values() and zx.tcount(g) > 3
