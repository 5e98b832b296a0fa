"""PyZX's own passes, called directly. The table in docs/passes.md is checked here."""

import cmath
import inspect
import random
import re
from fractions import Fraction
from pathlib import Path

import pytest
import pyzx as zx
import sympy
from pyzx import EdgeType, VertexType, hsimplify, simplify
from pyzx.rewrite import Rewrite

import pyzx_algebraic as za
from pyzx_algebraic import AlgebraicGraph

from ..support import assert_close, circuit, circuit_matrix, dense, random_graph, stock_matrix

PASSES = {
    name: member
    for module in (simplify, hsimplify)
    for name, member in vars(module).items()
    if name[0] != "_"
    and (isinstance(member, Rewrite) or (inspect.isfunction(member) and member.__module__ == module.__name__))
}
TABLE = {
    verdict.strip(): re.findall(r"`(\w+)`", names)
    for verdict, names in re.findall(
        r"^\| \*\*([^*]+)\*\*[^|]*\|([^|]*)\|$",
        (Path(__file__).parents[2] / "docs/passes.md").read_text("utf-8"),
        re.M,
    )
}
SAFE = TABLE["Safe"]
UP_TO_A_SCALAR = {"teleport_reduce", "gadget_phasepoly_simp"}


def graph(seed, **options):
    return AlgebraicGraph.from_graph(random_graph(seed, multigraph=seed % 2, **options))


def assert_keeps_value(g, *passes):
    expected = stock_matrix(g)
    for run in passes:
        result = run(g)
        g = result if isinstance(result, AlgebraicGraph) else g
    assert_close(za.to_matrix(g), expected, 1e-11, floor=0.1)


def test_the_table_lists_every_pass_once():
    assert sorted(name for names in TABLE.values() for name in names) == sorted(PASSES)


@pytest.mark.parametrize("name", SAFE)
def test_safe(name):
    for seed in range(40):
        assert_keeps_value(graph(seed), PASSES[name])


def test_random_sequences():
    common = [name for name in SAFE if hasattr(simplify, name)]
    for seed in range(1000):
        rng = random.Random(seed)
        assert_keeps_value(graph(seed), *(PASSES[rng.choice(common)] for _ in range(6)), zx.full_reduce)


@pytest.mark.parametrize("method", ["elementary", "staircase", "decision", "pauli", "polynomial"])
def test_full_reduce_on_a_block_inside_a_circuit(method):
    for seed in range(5):
        before, after, block = circuit(3, 25, seed, 0.3), circuit(3, 25, seed + 9, 0.3), dense(8, seed=seed)
        g = before.to_graph() + za.synth(block, method=method) + after.to_graph()
        zx.full_reduce(g)
        assert_close(g.to_matrix(), circuit_matrix(after) @ block @ circuit_matrix(before), 1e-11)


@pytest.mark.parametrize("name", sorted({*TABLE["Safe under PyZX's precondition"]} - UP_TO_A_SCALAR))
def test_safe_under_the_precondition(name):
    for seed in range(30):
        if name == "to_clifford_normal_form_graph":
            g = AlgebraicGraph.from_graph(circuit(3, 20, seed))
        elif name == "zero_hbox_simp":
            g = za.to_zh(graph(seed))
            hsimplify.to_hypergraph_form(g)
            if any(
                g.type(u) != VertexType.Z
                for v in g.vertices()
                if g.type(v) == VertexType.H_BOX
                for u in g.neighbors(v)
            ):
                continue
        else:
            zx.to_gh(g := graph(seed))
        assert_keeps_value(g, PASSES[name])


def test_passes_that_keep_a_circuit_up_to_a_scalar():
    c = circuit(4, 200, 43, 0.4)
    g = zx.teleport_reduce(AlgebraicGraph.from_graph(c))
    assert za.equal(g, circuit_matrix(c), up_to_scalar=True)
    zx.full_reduce(g := AlgebraicGraph.from_graph(c))
    assert simplify.gadget_phasepoly_simp(g)
    assert za.equal(g, circuit_matrix(c), up_to_scalar=True)


@pytest.mark.parametrize("name", TABLE["Refuses"])
def test_refuses_with_the_graph_unchanged(name):
    g = graph(3)
    before = g.to_json()
    with pytest.raises(Exception, match="cannot terminate"):
        PASSES[name](g)
    assert g.to_json() == before


def test_what_to_call_instead():
    assert TABLE["Call another"] == ["to_graph_like", "color_change_rewrite"]
    g = za.to_zx(za.triangle(2))
    zx.to_graph_like(g)
    assert_close(za.to_matrix(g), [[1, 2], [0, 1]])
    assert_keeps_value(za.row_add(2, 0, 3, 2), zx.to_gh, zx.to_rg)


def leaves_on_a_w(*phases):
    g = za.w_node(3)
    for v, phase in zip(g.outputs()[1:], phases, strict=True):
        g.set_type(v, VertexType.Z)
        g.set_phase(v, phase)
    g.set_outputs(g.outputs()[:1])
    return g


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
    "supplementary leaves": (leaves_on_a_w(Fraction(1, 4), Fraction(5, 4)), [[1, 0], [0, 1]]),
}


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("first", [zx.spider_simp, zx.id_simp, simplify.z_to_z_box_simp, zx.full_reduce])
def test_cases_that_stock_graphs_get_wrong(name, first):
    g, expected = CASES[name][0].copy(), CASES[name][1]
    first(g)
    zx.full_reduce(g)
    assert_close(stock_matrix(g), expected, 1e-14)


def test_bialgebra_at_chosen_vertices():
    applied = 0
    for seed in range(400):
        g = graph(seed)
        for rule in (zx.zw_bialgebra_simp, zx.bialg_simp):
            for pair in [pair for pair in g.edges() if rule.is_match(g, *pair)][:1]:
                assert_keeps_value(
                    g.clone(), lambda h, rule=rule, pair=pair: rule.apply(h, *pair), zx.zw_bialgebra_op_simp
                )
                applied += rule is zx.zw_bialgebra_simp
    assert applied > 5


def test_labels_whose_product_is_no_float_stay_apart():
    g = (
        za.z_spider(1, 1, 1e-200)
        + za.z_spider(1, 1, 1e-200)
        + za.triangle(0)
        + za.z_spider(1, 1, 1e200)
        + za.z_spider(1, 1, 1e200)
    )
    zx.full_reduce(g)
    assert_close(g.to_matrix(), [[1, 0], [0, 1]])


def test_a_symbolic_phase_stays_out_of_a_box():
    g = za.z_spider(1, 1) + za.z_spider(1, 1, 3)
    g.set_phase(g.neighbors(g.inputs()[0])[0], zx.symbolic.new_var("t", False))
    zx.full_reduce(g)
    assert_close(g.subs({"t": 1}).to_matrix(), [[1, 0], [0, -3]])


def test_exact_labels_stay_exact():
    a, third = sympy.symbols("a"), sympy.Rational(1, 3)
    g = za.triangle(a) + za.z_spider(1, 1, third) + zx.qasm("qreg q[1]; t q[0]; h q[0]; s q[0];")
    expected = za.to_sympy(g)
    for run in (zx.spider_simp, zx.full_reduce, simplify.z_to_z_box_simp):
        run(g)
        assert not za.to_sympy(g).atoms(sympy.Float)
        assert (za.to_sympy(g) - expected).expand(complex=True).is_zero_matrix
