"""PyZX's own passes, called directly. The table of verdicts in docs/passes.md is checked here."""

import cmath
import random

import numpy as np
import pytest
import pyzx as zx
import sympy
from pyzx import EdgeType, simplify
from pyzx.rewrite import Rewrite

import pyzx_algebraic as za
from pyzx_algebraic import AlgebraicGraph
from pyzx_algebraic.graph.graph import as_written

from .. import notation, oracle
from ..stock import EXAMPLES, PASSES, POINT, VERDICTS, apply_somewhere, run, state_of
from ..support import assert_close, circuit, circuit_matrix, dense, stock_matrix

SAFE, AT_VERTICES = VERDICTS["Safe"], VERDICTS["Safe at chosen vertices"]
REWRITES = [
    name
    for name in SAFE + AT_VERTICES
    if isinstance(PASSES[name], Rewrite) and name != "gadget_phasepoly_simp"  # whose `.apply` does nothing
]
LABELS = ["0", "1", "-1", "2", "0.3-0.8j", "-0.9999999999", "1.0000000001"]
PHASES = ["0", "0", "1", "1", "1/2", "1/4", "5/4", "3/4"]


def fires(text, rewrite):
    """Whether `rewrite` changes the graph. It must keep the value either way."""
    stock = notation.parse(text)[0]
    value = oracle.channel if stock.grounds() else oracle.matrix
    g = as_written(stock)
    before = state_of(g)
    rewrite(g)
    assert_close(value(g, POINT), value(stock, POINT), 1e-12, floor=0.1)
    return state_of(g) != before


def near_misses(name):
    """A third have grounds, and a quarter have symbols."""
    for seed in range(24):
        labels, phases = (["a", "t", "p", "1/3"], ["t", "p", "q"]) if seed % 4 == 0 else ([], [])
        rng = random.Random(f"{name} {seed}")
        yield notation.mutated(EXAMPLES[name], rng, LABELS + labels, PHASES + phases, grounds=seed % 3 == 0)


def test_the_table_lists_every_pass_once():
    assert sorted(name for names in VERDICTS.values() for name in names) == sorted(PASSES)


def test_the_oracle_agrees_with_pyzx():
    for name, text in EXAMPLES.items():
        g = notation.parse(text)[0].copy(backend="simple")
        if name != "gadget_phasepoly_simp":  # too wide for PyZX
            assert_close(oracle.matrix(g), stock_matrix(g), 1e-13)
            assert_close(oracle.matrix(g, precise=True), stock_matrix(g), 1e-13)


@pytest.mark.parametrize("name", SAFE)
def test_whole_pass(name):
    assert fires(EXAMPLES[name], PASSES[name])
    assert sum(fires(text, lambda g: run(name, g)) for text in near_misses(name)) >= 3


@pytest.mark.parametrize("name", REWRITES)
def test_at_chosen_vertices(name):
    def rewrite(g):
        apply_somewhere(PASSES[name], g, random.Random(0))

    assert fires(EXAMPLES[name], rewrite)
    assert sum(fires(text, rewrite) for text in near_misses(name)) >= 3


@pytest.mark.parametrize("name", ["add_identity_rewrite", "push_pauli_rewrite", "pi_commute_rewrite"])
def test_refuses_with_the_graph_unchanged(name):
    def rewrite(g):
        with pytest.raises(Exception, match="cannot terminate"):
            PASSES[name](g)

    assert not fires(EXAMPLES[name], rewrite)


@pytest.mark.parametrize("name", [*VERDICTS["Changes nothing"], "zw_bialgebra_simp"])
def test_changes_nothing(name):
    text = EXAMPLES["zw_bialgebra_simp"] + " z1-x0-z1~z1 x0-o3"
    assert fires(text, PASSES[name]) is False
    if name in ("hopf_simp", "remove_self_loop_simp"):
        assert PASSES[name](notation.parse(text)[0])  # as a plain multigraph, it has work to do


def test_to_graph_like_refuses_boxes_with_the_graph_unchanged():
    g = za.triangle(2) + za.x_spider(1, 1, 1)
    before = state_of(g)
    with pytest.raises(ValueError, match="to_zx"):
        zx.to_graph_like(g)
    assert state_of(g) == before


def test_teleport_reduce():
    c = circuit(4, 200, 43, 0.4)
    g = zx.teleport_reduce(AlgebraicGraph.from_graph(c))
    assert zx.tcount(g) < zx.tcount(c)
    assert za.equal(g, circuit_matrix(c), up_to_scalar=True)


def test_clifford_normal_form():
    for seed in range(10):
        g = AlgebraicGraph.from_graph(c := circuit(3, 40, seed))
        simplify.to_clifford_normal_form_graph(g)
        assert g.num_vertices() <= 24 < c.to_graph().num_vertices()
        assert_close(oracle.matrix(g), circuit_matrix(c))


def test_drop_orphan_reset_discards():
    plain = zx.qasm("qreg q[2]; reset q[0]; cx q[0], q[1];").to_graph()
    g = AlgebraicGraph.from_graph(plain)
    assert simplify.drop_orphan_reset_discards(g) == simplify.drop_orphan_reset_discards(plain) == 1
    assert_close(oracle.matrix(g), stock_matrix(plain))


@pytest.mark.parametrize("method", ["elementary", "staircase", "decision", "pauli", "polynomial"])
def test_full_reduce_on_a_block_inside_a_circuit(method):
    before, after, block = circuit(3, 25, 0, 0.3), circuit(3, 25, 9, 0.3), dense(8)
    g = before.to_graph() + za.synth(block, method=method) + after.to_graph()
    count = g.num_vertices()
    zx.full_reduce(g)
    assert g.num_vertices() < count
    assert_close(g.to_matrix(), circuit_matrix(after) @ block @ circuit_matrix(before), 1e-11)


def with_hadamard_loop(label):
    g = za.z_spider(1, 1, label)
    g.add_edge((2, 2), EdgeType.HADAMARD)
    return g


SEVENTH = cmath.exp(1j * cmath.pi / 7)
W, WIRE = za.w_node(), za.identity()
CASES = {
    "legless box": (za.z_spider(0, 0, 3), [[4]]),
    "box into X(pi)": (za.z_spider(0, 1, 3) + za.x_spider(1, 0, 1), [[3]]),
    "box into Z": (za.z_spider(0, 1, 3) + za.z_spider(1, 0), [[4]]),
    "phase into a box": (za.z_spider(1, 1, SEVENTH) + za.z_spider(1, 1, 2), [[1, 0], [0, 2 * SEVENTH]]),
    "tiny phase": (za.synth([[1, 0], [0, cmath.exp(1e-9j)]]), [[1, 0], [0, cmath.exp(1e-9j)]]),
    "loop on a spider": (with_hadamard_loop(1), [[0.5**0.5, 0], [0, -(0.5**0.5)]]),
    "loop on a box": (with_hadamard_loop(2), [[0.5**0.5, 0], [0, -(2**0.5)]]),
    "W into Z": (W + za.z_spider(1, 1) @ WIRE + za.z_spider(2, 1), [[1, 0], [0, 0]]),
    "W into X": (W + za.z_spider(1, 1) @ WIRE + za.x_spider(2, 1), [[1, 0], [0, 2]]),
    "W into itself": (za.cap() + za.z_spider(1, 1) @ W + za.cup() @ WIRE, [[2], [0]]),
    "two W joined twice": (W + za.z_spider(1, 1) @ za.z_spider(1, 1) + W.transpose(), [[1, 0], [0, 2]]),
}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("first", [zx.spider_simp, zx.id_simp, simplify.z_to_z_box_simp, zx.full_reduce])
def test_loops_parallel_edges_and_closed_pieces(name, first):
    g, expected = CASES[name][0].copy(), CASES[name][1]
    first(g)
    zx.full_reduce(g)
    assert_close(stock_matrix(g), expected, 1e-14)


def test_a_box_keeps_its_weights_next_to_a_ground():
    g = as_written(notation.parse("i0-b0(2)-z0-z1*")[0])
    zx.full_reduce(g)
    assert g.num_vertices() == 3
    assert_close(oracle.channel(g), np.diag([1, 4]))


def test_exact_labels_stay_exact():
    a, third = sympy.symbols("a"), sympy.Rational(1, 3)
    g = za.triangle(a) + za.z_spider(1, 1, third) + zx.qasm("qreg q[1]; t q[0]; h q[0]; s q[0];")
    expected = za.to_sympy(g)
    for rewrite in (zx.spider_simp, simplify.z_to_z_box_simp, zx.full_reduce):
        rewrite(g)
        assert not za.to_sympy(g).atoms(sympy.Float)
        assert (za.to_sympy(g) - expected).expand(complex=True).is_zero_matrix
