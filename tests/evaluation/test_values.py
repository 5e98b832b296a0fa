import random
import sys
from fractions import Fraction

import cotengra
import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx import EdgeType, VertexType

import pyzx_algebraic as za
from pyzx_algebraic.core import progress
from pyzx_algebraic.evaluation.evaluate import numeric_entries

from ..support import (
    assert_close,
    circuit,
    circuit_matrix,
    dense,
    pauli_sum,
    random_graph,
    scrambled,
    stock_matrix,
)


def test_random_graphs_against_stock():
    for seed in range(1500):
        g = random_graph(seed, h_boxes=True, multigraph=seed % 2, most=9)
        expected = stock_matrix(g)
        assert_close(za.to_matrix(g), expected, 1e-12, floor=1)
        if seed < 300:
            assert_close(za.to_sparse(g).toarray(), expected, 1e-12, floor=1)
            row, column = (seed % side for side in expected.shape)
            assert za.entry(g, row, column) == pytest.approx(expected[row, column], abs=1e-11)
            arrays, inputs, output, exponent = za.tensor_network(g)
            tensor = cotengra.array_contract(arrays, inputs, output, optimize="greedy") * 2.0**exponent
            assert_close(np.reshape(tensor, expected.shape), expected, 1e-12, floor=1)


def test_a_w_whose_leaves_weigh_hit_and_miss_alike():
    g = za.z_spider(0, 1, 1j) + za.hadamard() + za.z_spider(1, 1, 0.5) + za.w_node()
    h = (
        za.x_spider(0, 1)
        + za.z_spider(1, 1, 1j)
        + za.x_spider(1, 1, 0.5)
        + za.z_spider(1, 1, 1j)
        + za.w_node()
    )
    for diagram in (g, h):
        assert_close(diagram.to_matrix(), stock_matrix(diagram))


def test_exact_values_of_random_graphs():
    labels = [0, 1, -1, 2, 3, 1j]
    for seed in range(80):
        g = random_graph(seed, h_boxes=True, multigraph=seed % 2, labels=labels)
        matrix = za.to_sympy(g)
        assert not matrix.atoms(sympy.Float)
        assert_close(matrix.evalf(), stock_matrix(g), 1e-12, floor=1)


@pytest.mark.parametrize("method", ["elementary", "staircase", "grid", "decision", "pauli"])
def test_large_diagrams_in_any_form_need_little_memory(method):
    matrix = dense(16 if method == "elementary" else 32)
    g = za.synth(matrix, method=method)
    reduced, simplified = g.copy(), g.copy()
    zx.full_reduce(reduced)
    za.simplify(simplified)
    for h in (g, reduced, simplified, scrambled(g, 0), zx.Graph.from_json(g.to_json())):
        assert_close(za.to_matrix(h, memory_limit=2**25), matrix)
        assert za.entry(h, 3, 14) == pytest.approx(matrix[3, 14])
    assert_close(za.to_matrix(g + g.adjoint()), matrix.conj().T @ matrix)


def test_a_deep_circuit_before_and_after_reduction():
    c = circuit(8, 300, 1, 0.2)
    assert_close(za.to_matrix(c), circuit_matrix(c))
    zx.full_reduce(g := za.AlgebraicGraph.from_graph(c))
    assert_close(g.to_matrix(), circuit_matrix(c))


def test_pyzx_signatures_and_axis_order():
    g = za.synth(dense(4, 2))
    assert_close(g.to_tensor(), zx.tensorfy(g))
    assert_close(g.to_matrix(True, "naive"), dense(4, 2))
    assert zx.compare_tensors(g, za.synth(3 * dense(4, 2)))
    assert not zx.compare_tensors(za.synth(1e-9 * np.eye(2)), za.synth(1e-9 * np.eye(2)[::-1]))


def test_no_overflow_on_the_way():
    g = za.identity()
    for label in (1e300, 1e300, 1e-300, 1e-300):
        g += za.z_spider(1, 1, label)
    assert_close(g.to_matrix(), np.eye(2))
    g = za.z_spider(1, 1, 1e300) + za.z_spider(1, 1, 1e300)
    g.scalar.add_float(1e-300)
    assert np.diag(g.to_matrix()) == pytest.approx([1e-300, 1e300], rel=1e-12, abs=0)
    g = za.identity()
    for _ in range(5000):
        g.add_vertex(VertexType.Z)  # each is worth 2
    g.scalar.add_power(-10000)
    assert_close(g.to_matrix(), np.eye(2))
    g.scalar.add_power(4000)
    assert za.equal(g, g.copy())
    with pytest.raises(ValueError, match=r"2\^2001"):
        g.to_matrix()


def test_a_tiny_factor_behind_an_and_gate_keeps_its_digits():
    assert_close(
        (za.row_multiply(3, 5, 1e-40) + za.row_multiply(3, 5, 3e40)).to_matrix(), np.diag([1] * 5 + [3, 1, 1])
    )


def test_entries_of_matrices_that_cannot_be_stored():
    g = za.row_add(60, 5, 2**59 + 1, 2.5j)
    assert [za.entry(g, *at) for at in ((2**59 + 1, 5), (7, 7), (5, 2**59 + 1))] == [2.5j, 1, 0]
    assert za.to_sparse(za.z_spider(15, 15, 3)).nnz == 2
    assert za.entry(za.from_paulis({"X" * 100: 2, "Z" * 100: 3}), 2**100 - 1, 0) == pytest.approx(2)


def test_cancellation_leaves_no_noise():
    matrix = pauli_sum({"XXII": 0.1, "YYII": 0.1, "IZZI": 0.7, "IIIX": 0.3})
    for method in ("elementary", "pauli"):
        assert za.to_sparse(za.synth(matrix, method=method)).nnz == np.count_nonzero(matrix)


def test_refusals():
    with pytest.raises(ValueError, match=r"2\^40 x 2\^40.*entry"):
        za.to_matrix(za.identity(40))
    with pytest.raises(ValueError, match="1,073,741,824 nonzero"):
        za.to_sparse(za.identity(30))
    with pytest.raises(ValueError, match="memory_limit = 1 KiB"):
        za.to_matrix(za.identity(4), memory_limit=1024)
    with pytest.raises(ValueError, match="none: a, b"):
        (za.triangle(sympy.Symbol("b")) + za.triangle(sympy.Symbol("a"))).to_matrix()
    with pytest.raises(ValueError, match="none: t"):
        g = za.z_spider(1, 1)
        g.set_phase(2, zx.symbolic.new_var("t", False))
        g.to_matrix()
    assert_close(g.subs({"t": Fraction(1, 2)}).to_matrix(), np.diag([1, 1j]))
    with pytest.raises(ValueError, match="auto_detect_io"):
        g = zx.Graph()
        g.add_edge((g.add_vertex(), g.add_vertex()), EdgeType.SIMPLE)
        za.to_matrix(g)
    with pytest.raises(TypeError, match="synth"):
        za.to_matrix(np.eye(2))


@pytest.mark.parametrize("is_terminal", [True, False])
def test_slow_work_shows_progress_on_a_terminal(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(progress, "DELAY", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    za.synth(dense(4), method="elementary").to_matrix()
    shown = capsys.readouterr().err
    assert ("Eliminating" in shown and "Evaluating" in shown) if is_terminal else not shown


def test_damaged_token_diagrams():
    """Stray edges and labels break the one-token pattern, and the shortcut for it must notice."""
    for seed in range(150):
        rng = random.Random(seed)
        matrix = np.round(dense(4, 4, seed).real) if seed % 2 else dense(4, 2, seed)
        g = za.synth(matrix, method=rng.choice(["staircase", "grid", "decision", "elementary"]))
        ports = [v for v in g.vertices() if g.type(v) not in (VertexType.BOUNDARY, VertexType.W_INPUT)]
        for _ in range(rng.randrange(4)):
            s, t = rng.sample(ports, 2) if len(ports) > 1 else (None, None)
            if s is not None and g.type(s) == VertexType.X and rng.random() < 0.3:
                g.add_to_phase(s, 1)
            elif s is not None:
                g.add_edge((s, t), rng.choice([EdgeType.SIMPLE, EdgeType.HADAMARD]))
        arrays, inputs, output, exponent = za.tensor_network(g)
        expected = cotengra.array_contract(arrays, inputs, output, optimize="greedy") * 2.0**exponent
        assert_close(g.to_tensor(), expected, floor=1e-3)


def test_dims():
    m = np.arange(1, 19).reshape(6, 3)
    dims = ((3, 2), (3,))
    g = za.synth(m, dims=dims)
    assert_close(za.to_matrix(g, dims=dims), m)
    assert_close(za.to_sparse(g, dims=dims).toarray(), m)
    assert za.to_sympy(za.synth(sympy.Matrix(m), dims=dims), dims=dims) == sympy.Matrix(m)
    with pytest.raises(ValueError, match="zero on the levels"):
        za.to_matrix(za.identity(2), dims=(3,))


def test_sparse_rows_are_in_order():
    terms = {"XXIZ": 1, "IYYI": 2, "ZIIX": 3, "ZZII": 4}
    matrix = za.to_sparse(za.from_paulis(terms))
    assert_close(matrix.toarray(), pauli_sum(terms))
    assert all(list(row) == sorted(row) for row in np.split(matrix.indices, matrix.indptr))


def test_a_symbolic_rotation_comes_back_in_sines():
    t = sympy.Symbol("t", real=True)
    rotation = sympy.Matrix([[sympy.cos(t), -sympy.sin(t)], [sympy.sin(t), sympy.cos(t)]])
    assert za.to_sympy(za.synth(rotation)) == rotation


def test_one_row_or_column():
    m = dense(8, 4)
    g = za.synth(m, method="staircase")
    for fixed, expected in (({"row": 5}, m[5]), ({"column": 2}, m[:, 2])):
        keys, values, _ = numeric_entries(g, 2**20, **fixed)
        assert_close(values[np.argsort(keys)], expected)
