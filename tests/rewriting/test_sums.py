import random

import numpy as np
import pytest
import sympy

import pyzx_algebraic as za

from ..support import assert_close, circuit, dense, random_graph, size, stock_matrix

TERMS = {
    "wire": za.identity(),
    "wires": za.identity(3),
    "Hadamard": za.hadamard(),
    "state": za.x_spider(0, 1, 1),
    "W": za.w_node(),
    "AND": za.and_gate(2),
    "circuit": circuit(2, 12, 1, 0.3),
    "matrix": za.synth(dense(4), method="staircase"),
}


def test_half_and_half_is_a_wire():
    g = za.linear_combination([(0.5, za.identity()), (0.5, za.identity())])
    assert za.simplify(g)["Sum"] and g.is_id() and g.scalar.to_number() == 1


@pytest.mark.parametrize("name", TERMS)
def test_equal_terms_merge_and_opposite_ones_cancel(name):
    term = TERMS[name]
    matrix, alone = za.to_matrix(term), za.AlgebraicGraph.from_graph(term)
    g = za.linear_combination([(2, term), (1j, term), (3, term)])
    assert za.simplify(g)["Sum"] == 1 and g.num_vertices() <= alone.num_vertices()
    assert_close(g.to_matrix(), (5 + 1j) * matrix)

    g = za.linear_combination([(2, term), (-2, term)])
    assert za.simplify(g)["Sum"] and g.scalar.is_zero

    other = za.z_spider(alone.num_inputs(), alone.num_outputs(), 7)
    g = za.linear_combination([(0.3, term), (4, other), (-0.3, term)])
    assert za.simplify(g)["Sum"] and g.num_vertices() <= other.num_vertices() + 2
    assert_close(g.to_matrix(), 4 * stock_matrix(other))


def test_terms_that_were_drawn_in_another_order():
    a, b, wire = za.triangle(2), za.z_spider(1, 1, 3), za.identity()
    g = za.linear_combination([(1, a @ b), (2, wire @ b + a @ wire)])
    assert za.simplify(g)["Sum"] and size(g) == size(a @ b)
    assert_close(g.to_matrix(), 3 * np.kron([[1, 2], [0, 1]], np.diag([1, 3])))


@pytest.mark.parametrize(
    "terms",
    [
        (za.triangle(2), za.triangle(3)),
        (za.triangle(2), za.triangle(2).transpose()),
        (za.identity(2), za.swap()),
        (za.identity(), za.hadamard()),
        (za.hadamard() @ za.identity(), za.identity() @ za.hadamard()),
    ],
)
def test_different_terms_stay_apart(terms):
    g = za.linear_combination([(1, terms[0]), (-1, terms[1])])
    assert "Sum" not in za.simplify(g)
    assert_close(g.to_matrix(), stock_matrix(terms[0]) - stock_matrix(terms[1]))


def test_symbolic_coefficients():
    a, b = sympy.symbols("a b")
    g = za.linear_combination([(a, za.triangle(b)), (1 - a, za.triangle(b))])
    assert (
        za.simplify(g)["Sum"] and g.num_vertices() == 5 and za.to_sympy(g) == sympy.Matrix([[1, b], [0, 1]])
    )


def test_a_sum_within_a_sum():
    inner = za.linear_combination([(1, za.triangle(2)), (2, za.triangle(2)), (1, za.hadamard())])
    g = za.linear_combination([(1, inner), (5, za.identity())])
    assert za.simplify(g)["Sum"]
    assert_close(g.to_matrix(), [[9, 7], [1, 7]])


def test_random_sums_keep_their_value():
    rng, shapes, fired = random.Random(0), {}, 0
    for seed in range(60):
        g = random_graph(seed, most=4)
        shapes.setdefault((g.num_inputs(), g.num_outputs()), []).append(g)
    for graphs in 4 * list(shapes.values()):
        pool = rng.sample(graphs, min(2, len(graphs)))
        terms = [(rng.choice([1, -1, 2, 0.5j]), rng.choice(pool)) for _ in range(3)]
        fired += "Sum" in za.simplify(g := za.linear_combination(terms))
        assert_close(g.to_matrix(), sum(c * stock_matrix(term) for c, term in terms), floor=1)
    assert fired > 25
