import itertools
import random
from functools import reduce
from operator import matmul

import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx.symbolic import new_var

import pyzx_algebraic as za
from tests.support import assert_close, random_graph, size, stock_matrix

s, t, c = sympy.symbols("s t c")


def turn(angle):
    return sympy.exp(sympy.I * angle)


def boxes(ks, offset=0):
    g = reduce(matmul, (za.z_spider(0, 1, turn(k * t)) for k in ks))
    g.scalar.add_float(turn(offset * t))
    return g


@pytest.mark.parametrize("seed", range(60))
def test_the_counter_keeps_the_terms_that_add_up_to_zero(seed):
    rng = random.Random(seed)
    choices = rng.choice([[1, -1], [1, -1, 2, -2, 3], [6, -6, 12], range(-20, 20), [2**40, -(2**40), 1, -1]])
    ks = [rng.choice(choices) for _ in range(rng.randrange(1, 9))]
    offset = rng.choice([0, 0, -sum(rng.sample(ks, len(ks) // 2)), rng.choice(choices)])
    expected = [int(np.dot(bits, ks) + offset == 0) for bits in itertools.product((0, 1), repeat=len(ks))]
    assert list(za.to_sympy(za.average(boxes(ks, offset), t))) == expected


@pytest.mark.parametrize("seed", range(12))
def test_random_graphs_against_a_grid_of_angles_in_stock_pyzx(seed):
    labels = [turn(t), 2 * turn(-t), c * turn(s - t), turn(s + 1), 0.5j * turn(-s), turn(t + c)]
    g = za.AlgebraicGraph.from_graph(random_graph(100 + seed, labels=labels, most=9))
    g.scalar.add_float(labels[seed % 6])
    symbolic = sympy.lambdify((s, t), za.to_sympy(g.subs({c: 0.3})))
    assert_close(symbolic(0.4, 1.1), stock_matrix(g.subs({c: 0.3, s: 0.4, t: 1.1})), floor=1)
    grid = 2 * np.pi * np.arange(12) / 12
    expected = np.mean([symbolic(x, y) for x in grid for y in grid], axis=0)
    assert_close(za.average(g, s, "t").subs({c: 0.3}).to_matrix(), expected, floor=1)


@pytest.mark.parametrize("ks, added", [([1, -1], 1), ([3, -3], 1), ([1, -1, 1, -1], 18)])
def test_few_boxes_get_a_small_gadget(ks, added):
    g = za.average(boxes(ks), t)
    assert size(g) <= size(boxes(ks)) + added
    expected = [np.dot(bits, ks) == 0 for bits in itertools.product((0, 1), repeat=len(ks))]
    assert_close(stock_matrix(g).ravel(), expected)


def test_many_boxes_get_a_counter_of_linear_size():
    g = boxes([1, -1] * 100)
    mean = za.average(g, t)
    assert size(mean) <= size(g) + 22 * 200
    assert [za.entry(mean, row, 0) for row in (0, 0b0110, 0b0101, 2**200 - 1)] == [1, 1, 0, 1]


@pytest.mark.parametrize(
    "label",
    [sympy.cos(t) + sympy.I * sympy.sin(t), sympy.exp(1j * t), (turn(t) * c + turn(t)) / (c + 1)],
    ids=str,
)
def test_other_spellings(label):
    g = za.z_spider(1, 1, label) + za.z_spider(1, 1, 5 * turn(-t))
    assert_close(za.average(g, t).subs({c: 2}).to_matrix(), np.diag([1, 5]))


@pytest.mark.parametrize(
    "label",
    [
        t,
        sympy.cos(t),
        turn(t / 2),
        turn(t**2),
        turn(s * t),
        turn(c * t),
        sympy.exp(t),
        sympy.sqrt(turn(2 * t)),
    ]
    + [turn(sympy.Piecewise((t, sympy.re(t) > 0), (t + 1, True)))],
    ids=str,
)
def test_a_label_of_another_form_is_named(label):
    with pytest.raises(ValueError, match="the label of vertex 2 is"):
        za.average(za.z_spider(1, 1, label), t, s)
    g = za.identity()
    g.scalar.add_float(label)
    with pytest.raises(ValueError, match="the scalar is"):
        za.average(g, t, s)


def test_a_pyzx_phase_is_of_another_form():
    g = zx.Graph()
    g.add_vertex(zx.VertexType.X, phase=new_var("p", False, g.var_registry))
    with pytest.raises(ValueError, match="unit of a PyZX phase is pi"):
        za.average(g, "p")


def test_an_angle_that_does_not_occur_changes_nothing():
    assert za.to_sympy(za.average(za.triangle(c), t)) == sympy.Matrix([[1, c], [0, 1]])
