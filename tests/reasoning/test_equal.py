import random
from fractions import Fraction

import numpy as np
import pytest
import pyzx as zx
import sympy

import pyzx_algebraic as za

from ..support import circuit, dense, unitary
from .examples import bricks, extracted, toffoli_ladder

FROM, TO = 0x9E3779B97F, 0x243F6A8885  # two rows among 2^40
a, b = sympy.symbols("a b")
t = sympy.Symbol("t", real=True)


def scaled(g, factor):
    g = g.copy()
    g.scalar.add_float(factor)
    return g


def test_bare_wires():
    assert za.equal(za.identity(1000), za.identity(1000))
    assert not za.equal(za.identity(100), za.swap() @ za.identity(98))
    assert not za.equal(za.identity(100), scaled(za.identity(100), -1))
    assert za.equal(za.identity(100), scaled(za.identity(100), 3j), up_to_scalar=True)
    assert not za.equal(za.identity(100), scaled(za.identity(100), 0), up_to_scalar=True)
    assert not za.equal(za.identity(100), za.identity(99))


def test_one_entry_among_2_to_the_80():
    both = za.row_add(40, FROM, TO, 2) + za.row_add(40, FROM, TO, 3)
    assert za.equal(both, za.row_add(40, FROM, TO, 5))
    assert not za.equal(both, za.row_add(40, FROM ^ 64, TO, 5))
    assert not za.equal(both, za.row_add(40, FROM, TO, 5 + 1e-8))
    assert za.equal(both, za.row_add(40, FROM, TO, 5 + 1e-8), tol=1e-6)
    with pytest.raises(AssertionError, match=rf"Entry \[{TO}, {FROM}\] is 5.0 on the left and 6.0"):
        za.testing.assert_equal(both, za.row_add(40, FROM, TO, 6))


def test_gadgets_that_commute_and_that_do_not():
    first, second, third = za.row_add(40, FROM, TO, 2), za.row_add(40, FROM, 7, 3), za.row_add(40, TO, 7, 3)
    assert za.equal(first + second, second + first)
    assert not za.equal(first + third, third + first)


def test_a_tangled_block_beside_bare_wires():
    matrix, wires = dense(8), za.identity(30)
    g = wires @ za.synth(matrix, method="elementary") @ wires
    assert za.equal(g, wires @ za.synth(matrix, method="grid") @ wires)
    assert not za.equal(g, wires @ za.synth(matrix.T, method="grid") @ wires)


def test_blocks_that_undo_each_other(monkeypatch):
    monkeypatch.setattr("pyzx_algebraic.reasoning.deciding._by_some_entries", lambda *_: None)
    g, wires = bricks(4, 2) @ za.identity(30), za.identity(34)
    assert za.equal(g + bricks(4, 2, inverse=True) @ za.identity(30), wires)
    with pytest.raises(ValueError, match="cannot be told"):
        za.equal(scaled(g, 2) + bricks(4, 2, inverse=True) @ za.identity(30), wires)


def test_a_projector_is_not_undone():
    """Its adjoint takes both sides to the same diagram, which is no proof."""
    projector = za.z_spider(1, 1, 0) @ za.identity(39)
    assert not za.equal(projector, za.identity(40)) and not za.equal(za.identity(40), projector)


def test_small_differences_add_up_over_the_wires():
    drift = za.identity(0)
    for _ in range(100):
        drift = drift @ za.z_spider(1, 1, 1 + 1e-11)
    assert not za.equal(drift, za.identity(100))


def test_a_circuit_and_its_extraction():
    c = toffoli_ladder(8)
    other = extracted(c)
    assert za.equal(c, other, up_to_scalar=True)
    assert za.equal(za.from_circuit(c), other, up_to_scalar=True)
    for seed, phase in enumerate([Fraction(1, 4), Fraction(1), Fraction(1, 10**7)]):
        changed = other.copy()
        changed.gates.insert(random.Random(seed).randrange(len(other.gates)), zx.gates.XPhase(5, phase))
        assert not za.equal(c, changed, up_to_scalar=True)


def test_the_entry_that_is_named_in_a_circuit_is_right():
    c, changed = toffoli_ladder(10), toffoli_ladder(10)
    changed.gates[3] = zx.gates.CNOT(4, 13)
    with pytest.raises(AssertionError, match="Entry") as error:
        za.testing.assert_equal(c, changed)
    row, column = map(int, str(error.value).partition("[")[2].partition("]")[0].split(","))

    def image(gates):
        bits = [column >> k & 1 for k in reversed(range(19))]
        for x in gates:
            bits[x.target] ^= bits[x.control] if x.name == "CNOT" else bits[x.ctrl1] & bits[x.ctrl2]
        return int("".join(map(str, bits)), 2)

    assert (image(c.gates) == row) != (image(changed.gates) == row)


def test_a_deep_circuit_with_a_gate_moved_or_lost():
    c = circuit(40, 600, 0, 0.2)
    moved, lost = c.copy(), c.copy()
    moved.gates[300:300] = [zx.gates.T(3), zx.gates.CZ(3, 9), zx.gates.T(3, adjoint=True), zx.gates.CZ(3, 9)]
    del lost.gates[300]
    assert za.equal(c, moved) and not za.equal(c, lost)


def test_phases_that_no_rule_cancels():
    """T on each of the 15 parities of four wires is the identity."""
    nest = zx.Circuit(40)
    for mask in range(1, 16):
        nest.add_gate(zx.gates.ParityPhase(Fraction(1, 4), *(13 * k for k in range(4) if mask >> k & 1)))
    assert za.equal(nest, za.identity(40), up_to_scalar=True)


def test_it_raises_when_it_cannot_tell():
    f = sympy.Function("f")
    for check in (za.equal, za.testing.assert_equal, za.prove):
        with pytest.raises(ValueError, match="cannot be told"):
            check(za.triangle(f(a)), za.triangle(f(b)))


def test_samples_that_agree_prove_nothing(monkeypatch):
    monkeypatch.setattr("pyzx_algebraic.reasoning.wire_by_wire._WIDEST_CUT", 0)
    with pytest.raises(ValueError, match="cannot be told"):
        za.equal(za.row_add(32, 5, 9, 2), za.row_add(32, 5, 9, 3))


def test_symbols():
    assert za.equal(za.triangle(a) + za.triangle(b), [[1, a + b], [0, 1]])
    assert za.equal(za.z_spider(1, 1, sympy.cos(a) ** 2 + sympy.sin(a) ** 2), np.eye(2))
    assert za.equal(za.triangle(0.1 * a) + za.triangle(0.2 * a), za.triangle(0.3 * a))
    assert not za.equal(za.triangle(0.1 * a), za.triangle(0.1001 * a))
    assert za.equal(za.triangle(0.5 * sympy.cos(t) ** 2), za.triangle(0.5 - 0.5 * sympy.sin(t) ** 2))
    assert not za.equal(za.triangle(a), za.triangle(sympy.conjugate(a)))
    assert za.equal(za.triangle(t), za.triangle(sympy.conjugate(t)))
    assert not za.equal(za.triangle(t), za.triangle(abs(t)))
    assert za.equal([[a, a * b]], [[1, b]], up_to_scalar=True)
    assert not za.equal([[a, b]], [[1, b]], up_to_scalar=True)
    assert not za.equal([[a, b]], [[0, 0]], up_to_scalar=True)
    with pytest.raises(AssertionError, match=r"Entry \[0, 1\] is a on the left and b on the right"):
        za.testing.assert_equal(za.triangle(a), za.triangle(b))


def test_symbols_at_width():
    both = za.row_add(40, FROM, TO, a) + za.row_add(40, FROM, TO, b)
    assert za.equal(both, za.row_add(40, FROM, TO, a + b))
    assert za.equal(za.row_add(20, 5, 1234, a).transpose(), za.row_add(20, 1234, 5, a))
    with pytest.raises(AssertionError, match=r"That is for a = .*, b = "):
        za.testing.assert_equal(both, za.row_add(40, FROM, TO, a * b))
    c = za.AlgebraicGraph.from_graph(circuit(30, 200, 1, 0.2))
    turn, half = (za.z_spider(1, 1, sympy.exp(sympy.I * x)) @ za.identity(29) for x in (t, t / 2))
    assert za.equal(c + turn + c.adjoint() + c, c + half + half)
    assert not za.equal(c + turn, c + half)


def test_dims():
    matrix = dense(6)
    g = za.synth(matrix, dims=(3, 2))
    assert za.equal(g, matrix, dims=(3, 2)) and not za.equal(g, matrix.T, dims=(3, 2))
    with pytest.raises(AssertionError, match=r"Entry \[5, 4\]"):
        za.testing.assert_equal(
            za.synth(matrix, dims=(2, 3)), matrix + np.eye(6, k=-1) * (np.arange(6) == 4), dims=(2, 3)
        )
    with pytest.raises(ValueError, match="zero on the levels"):
        za.equal(za.identity(2), np.eye(3), dims=(3,))
    with pytest.raises(AssertionError, match=r"Entry \[3, 0\] is a on the left and b"):
        za.testing.assert_equal([0, 0, 0, a, 0, 0], [0, 0, 0, b, 0, 0], dims=(2, 3))
    with pytest.raises(ValueError, match="are for a matrix of"):
        za.equal(g, np.eye(8), dims=(3, 2))
    turn = za.synth(unitary(3), dims=(3,)) @ za.identity(dims=(3,) * 19)
    assert za.equal(turn + turn.adjoint(), za.identity(dims=(3,) * 20), dims=(3,) * 20)
    with pytest.raises(ValueError, match="zero on the levels"):
        za.equal(za.identity(40), za.identity(40), dims=(3,) * 20)
