import numpy as np
import pytest
import pyzx as zx
import sympy
from scipy.linalg import block_diag

import pyzx_algebraic as za

from ..support import assert_close, circuit, circuit_matrix, dense, random_graph, size, stock_matrix


def test_controlled_random_graphs():
    square = [
        g for seed in range(600) if (g := random_graph(seed, h_boxes=True)).num_inputs() == g.num_outputs()
    ]
    assert len(square) > 150
    for g in square:
        matrix = stock_matrix(g)
        eye = np.eye(len(matrix))
        assert_close(za.controlled(g).to_matrix(), block_diag(eye, matrix))
        assert_close(za.controlled(g, keep_control=False).to_matrix(), np.hstack([eye, matrix]))


@pytest.mark.parametrize("method", ["elementary", "staircase", "grid", "decision", "pauli", "polynomial"])
@pytest.mark.parametrize("scale", [1, 1e-5])
def test_controlled_synthesised(method, scale):
    matrix = scale * dense(4)
    g = za.synth(matrix, method=method)
    assert_close(za.controlled(g).to_matrix(), block_diag(np.eye(4), matrix))
    assert size(za.controlled(g)) < 3 * size(g) + 100


def test_controlled_circuit_agrees_in_stock_pyzx():
    c = circuit(1, 4, 3, 0.3)
    assert_close(stock_matrix(za.controlled(c)), block_diag(np.eye(2), circuit_matrix(c)))


@pytest.mark.parametrize("qubits", [1, 2, 3, 30])
def test_controlled_gadgets_are_gadgets_on_one_more_wire(qubits):
    top = 2**qubits
    for i, j in [(0, 1), (top - 1, 0)]:
        for make in (
            lambda n, i, j: za.row_add(n, i, j, 2.5),
            lambda n, i, j: za.row_multiply(n, i, 2.5),
            za.row_swap,
        ):
            g, expected = za.controlled(make(qubits, i, j)), make(qubits + 1, top + i, top + j)
            assert size(g) == size(expected)
            for row, column in [(i, i), (j, i), (top + i, top + i), (top + j, top + i)]:
                assert za.entry(g, row, column) == pytest.approx(za.entry(expected, row, column))


def test_sums_of_random_graphs():
    by_shape = {}
    for seed in range(300):
        g = random_graph(seed, h_boxes=True, multigraph=seed % 2)
        by_shape.setdefault((g.num_inputs(), g.num_outputs()), []).append(g)
    for graphs in by_shape.values():
        for start in range(0, len(graphs) - 3, 2):
            terms = list(zip([2, -0.5j, 0], graphs[start : start + 1 + start % 3], strict=False))
            expected = sum(c * stock_matrix(g) for c, g in terms)
            assert_close(za.linear_combination(terms).to_matrix(), expected, floor=1)


def test_a_diagram_minus_itself_is_zero():
    g = za.synth(dense(4))
    assert za.equal(za.linear_combination([(1, g), (-1, g)]), np.zeros((4, 4)))


def test_sum_of_two_fifty_qubit_circuits():
    blocks = [[circuit(5, 60, 10 * k + b, 0.15) for b in range(10)] for k in range(2)]
    wide = []
    for k, parts in enumerate(blocks):
        wide.append(zx.Circuit(50))
        for b, part in enumerate(parts):
            wide[k].add_circuit(part, mask=[(5 * b + q + 2 * k) % 50 for q in range(5)])
    g = za.linear_combination([(2, wide[0]), (1j, wide[1])])
    assert size(g) < 6 * sum(size(c.to_graph()) for c in wide)

    def amplitude(k, bits):
        columns = [circuit_matrix(part)[:, 0] for part in blocks[k]]
        return np.prod([columns[b][int((bits * 2)[5 * b + 2 * k :][:5], 2)] for b in range(10)])

    likely = "".join(f"{np.argmax(np.abs(circuit_matrix(part)[:, 0])):05b}" for part in blocks[0])
    for bits in (likely, "0" * 50):
        expected = 2 * amplitude(0, bits) + 1j * amplitude(1, bits)
        assert za.entry(g, int(bits, 2), 0) == pytest.approx(expected, rel=1e-9, abs=1e-20)


def test_symbols_stay_exact():
    a, b = sympy.symbols("a b")
    matrix = sympy.Matrix([[a, 1], [b, sympy.Rational(1, 3)]])
    assert za.to_sympy(za.controlled(za.synth(matrix))) == sympy.diag(sympy.eye(2), matrix)
    total = za.linear_combination([(a, za.hadamard()), (sympy.S.Half, za.triangle(b))])
    assert za.to_sympy(total) == a * sympy.Matrix([[1, 1], [1, -1]]) + sympy.Matrix([[1, b], [0, 1]]) / 2


def test_bad_input():
    with pytest.raises(ValueError, match="square"):
        za.controlled(za.cap())
    with pytest.raises(ValueError, match="at least one"):
        za.linear_combination([])
    with pytest.raises(ValueError, match="term 1 has 2 inputs"):
        za.linear_combination([(1, za.identity()), (1, za.swap())])
    with pytest.raises(TypeError, match="pair"):
        za.linear_combination([(za.identity(), 1)])
