import numpy as np
import pytest
import sympy

import pyzx_algebraic as za

from ..support import assert_close, dense, stock_matrix

PROPOSITIONS = ["MulMul", "MulInv", "Merge", "AddInv", "SwapInv", "MulT", "AddT", "SwapT"]


def assert_leads(proof, g, h):
    """Each step keeps the value, and starts from the very graph that the last one left."""
    matrix, last = stock_matrix(g), g
    for step in proof.steps:
        assert step.before.graph == last.graph
        last = step.after
        assert_close(stock_matrix(last), matrix)
    assert (last.num_vertices(), last.num_edges()) == (h.num_vertices(), h.num_edges())


def sides(name, qubits, i, j, **labels):
    return za.rules[name].sides(qubits=qubits, i=i, **({} if name.startswith("Mul") else {"j": j}), **labels)


@pytest.mark.parametrize("name", PROPOSITIONS)
def test_the_propositions_need_no_evaluation(name):
    for qubits, i, j in [(1, 0, 1), (1, 1, 0), (2, 0, 3), (2, 2, 1), (2, 1, 3), (3, 2, 5), (12, 1234, 3000)]:
        g, h = sides(name, qubits, i, j)
        proof = za.prove(g, h)
        assert all(step.basis != "evaluation" for step in proof.steps), (qubits, i, j)
        if qubits <= 2:
            assert_leads(proof, g, h)


def test_rules_that_simplify_never_tries_are_found():
    for name in ("B2", "EU", "TFlip", "Pcy"):
        g, h = za.rules[name].sides()
        for ends in ((g, h), (h, g)):
            proof = za.prove(*ends)
            assert {step.basis for step in proof.steps} == {"rule"}
            assert_leads(proof, *ends)


def test_symbols():
    a, b = sympy.symbols("a b")
    for step in za.prove(*sides("Merge", 2, 1, 3, a=a, b=b)).steps:
        assert za.to_sympy(step.after) == sympy.eye(4) + sympy.SparseMatrix(4, 4, {(3, 1): a + b})


def test_evaluation_says_so():
    block, wires = za.synth(dense(4), method="grid"), za.identity(20)
    g, h = block @ wires + za.swap() @ wires, za.synth(dense(4)[[0, 2, 1, 3]], method="decision") @ wires
    sizes = g.num_vertices(), h.num_vertices()
    proof = za.prove(g, h)
    assert "evaluation" in {step.basis for step in proof.steps}
    assert sizes == (g.num_vertices(), h.num_vertices()) and proof.steps[-1].after.num_vertices() == sizes[1]
    assert_close(
        [za.entry(step.after, 1 << 20, 0) for step in proof.steps], [dense(4)[2, 0]] * len(proof.steps)
    )


def test_a_false_claim_is_refused_with_an_entry():
    with pytest.raises(ValueError, match=r"not equal. Entry \[9, 5\] is 2.0 on the left and 3.0"):
        za.prove(za.row_add(40, 5, 9, 2), za.row_add(40, 5, 9, 3))
    with pytest.raises(ValueError, match=r"Entry.*only by a scalar"):
        za.prove(za.hadamard() + za.hadamard(), za.identity())
    with pytest.raises(ValueError, match="shapes differ"):
        za.prove(za.cap(), za.cup())
    with pytest.raises(TypeError, match="use synth"):
        za.prove(za.identity(), np.eye(2))
