import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx import VertexType

import pyzx_algebraic as za

from ..support import assert_close, dense, random_graph, stock_matrix

SPIDERS = {VertexType.BOUNDARY, VertexType.Z, VertexType.X}


def test_translations_keep_the_value():
    for seed in range(60):
        g = random_graph(seed, h_boxes=True, multigraph=seed % 2, most=5)
        expected, plain, boxes = stock_matrix(g), za.to_zx(g), za.to_zh(g)
        assert not isinstance(plain, za.AlgebraicGraph)
        assert set(plain.types().values()) <= SPIDERS
        assert set(boxes.types().values()) <= SPIDERS | {VertexType.H_BOX}
        zx.full_reduce(plain)
        zx.hsimplify.zh_simp(boxes)
        for h in (plain, boxes):
            assert_close(za.to_matrix(h), expected, 1e-11, floor=1)


def test_to_zx():
    for weight in (1, -1):
        g = za.to_zx(za.triangle(weight))
        assert zx.tcount(g) <= 4 and za.to_sympy(g) == sympy.Matrix([[1, weight], [0, 1]])
        assert_close(zx.tensorfy(g), [[1, weight], [0, 1]])
    assert_close(za.to_matrix(za.to_zx(za.synth(dense(4)))), dense(4))
    assert_close(za.to_matrix(za.to_zx(za.z_spider(1, 1, 1e30) + za.z_spider(1, 1, 2e-30))), [[1, 0], [0, 2]])
    with pytest.raises(ValueError, match="none: a"):
        za.to_zx(za.triangle(sympy.Symbol("a")))


@pytest.mark.parametrize(("inputs", "t_count"), [(1, 0), (2, 7), (3, 8), (4, 12)])
def test_an_and_gate_has_the_textbook_t_count(inputs, t_count):
    last = np.eye(2**inputs)[-1]
    plain, boxes = za.to_zx(za.and_gate(inputs)), za.to_zh(za.and_gate(inputs))
    assert zx.tcount(plain) == t_count and list(boxes.types().values()).count(VertexType.H_BOX) == 1
    for g in (plain, boxes):
        assert_close(za.to_matrix(g), [1 - last, last])


GATES = {
    "Toffoli": (za.row_swap(3, 6, 7), np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]]),
    "Toffoli on 0s": (za.row_swap(3, 0, 4), np.eye(8)[[4, 1, 2, 3, 0, 5, 6, 7]]),
    "Fredkin": (za.row_swap(3, 5, 6), np.eye(8)[[0, 1, 2, 3, 4, 6, 5, 7]]),
    "CCZ": (za.row_multiply(3, 7, -1), np.diag([1] * 7 + [-1])),
    "CCZ as a hub": (za.synth(np.diag([1] * 7 + [-1]), method="polynomial"), np.diag([1] * 7 + [-1])),
}


@pytest.mark.parametrize("name", GATES)
def test_gates_of_three_wires_have_seven_t_phases_and_a_circuit(name):
    g, matrix = GATES[name]
    plain = za.to_zx(g)
    assert zx.tcount(plain) == 7
    assert_close(zx.tensor_to_matrix(zx.tensorfy(plain), 3, 3), matrix)
    zx.full_reduce(plain)
    assert zx.compare_tensors(zx.extract_circuit(plain).to_matrix(), matrix.astype(complex))
