"""PyZX's passes as docs/passes.md lists them, with a graph on which each one fires."""

import contextlib
import inspect
import itertools
import re
from fractions import Fraction
from pathlib import Path

from pyzx import hsimplify, simplify
from pyzx.rewrite import Rewrite, RewriteDoubleVertex, RewriteSimpGraph

PAGE = (Path(__file__).parents[1] / "docs/passes.md").read_text("utf-8")
PASSES = {
    name: member
    for module in (simplify, hsimplify)
    for name, member in vars(module).items()
    if name[0] != "_"
    and (isinstance(member, Rewrite) or (inspect.isfunction(member) and member.__module__ == module.__name__))
}
VERDICTS = {
    verdict: re.findall(r"`(\w+)`", names)
    for verdict, names in re.findall(r"^\| \*\*([^*]+)\*\*[^|]*\|([^|]*)\|$", PAGE, re.MULTILINE)
}
# Rows of the table of faults: the function at fault, a diagram, and the call that goes wrong on it.
FAULTS = re.findall(r"^\| `([\w.]+)` \| `([^`]+)` \| `([^`]+)` \|", PAGE, re.MULTILINE)

POINT = (("a", 1.5 + 0.25j), ("t", Fraction(3, 8)), ("p", 1), ("q", 0))  # values for the symbols

FUSION = "i0-z0(1/4)-b0(2)-z1-x0(1/2)-x1-v0 w0-o0 w0-v1 w1-b1(3) w1-h0-o1"
PIVOT = "i0-z2~z0(1)~z1~z3(1/4)-o0 z0~z4~z1 z4-o1"
GADGETS = "i0-z0-o0 i1-z1-o1 z0~z2~z1 z2~z3(1/4) z0~z4(1)~z1 z4~z5(1/8)"
HYPER_PIVOT = "i0-z2-h1-z0-h0-z1-h2(1/4)-z3-o0 h1-z4-o1 z0-h3-z3"
TWO_BOXES = "i0-z0-h0(1/4)-z1-o0 z0-h1(1/2)-z1"
NEST = " ".join(
    f"z{k}-o{k} " * (k < 4) + f"z1{k}(1/4)~z2{k}({k % 2}) " + " ".join(f"z2{k}~z{t}" for t in targets)
    for k, targets in enumerate([*itertools.combinations(range(4), 2), *itertools.combinations(range(4), 3)])
)
EXAMPLES = {
    name: text
    for names, text in {
        "spider_simp fuse_simp id_simp basic_simp phase_free_simp to_gh z_to_z_box_simp": FUSION,
        "add_identity_rewrite pi_commute_rewrite color_change_rewrite to_hypergraph_form": FUSION,
        "pivot_simp interior_clifford_simp clifford_simp to_rg": PIVOT,
        "euler_expansion_rewrite had_edge_to_hbox_simp unfuse_non_cliffords gadgetize": PIVOT,
        "pivot_gadget_simp": "i0-z2~z0(1)~z1(1/4)~z3-o0",
        "pivot_boundary_simp": "i0-z2(1/4)~z0~z1(1/4)-o0",
        "lcomp_simp": "i0-z1~z0(1/2)~z2-o0 z0~z3(1/4)",
        "gadget_simp full_reduce reduce_scalar": GADGETS,
        "gadget_phasepoly_simp": NEST,
        "supplementarity_simp": "i0-z0-o0 z0~z1(1/4) z0~z2(5/4) z0~z3(1/8)~z4(15/8)~z0",
        "copy_simp": "x0(1)-z0(1/4)-o0 z0-b0(2)-o1 x1-h0-o2 h0-z0",
        "push_pauli_rewrite": "i0-x0(1)-z0(1/4)-o0 z0-h0-o1 h0-x1(1)-o2",
        "bialg_simp": "i0-x1-z0-x0-z1-o0 i1-x2-z0 x0-z2-o1",
        "bialg_op_simp": "i0-z0-x0-o0 i1-z1-x1-o1 z0-x1 z1-x0",
        "zw_bialgebra_simp": "i0-w1 o1-v1 w1-z0-v0 w0-o0 w0-o2 i1-z0",
        "zw_bialgebra_op_simp": "i0-v0 i1-v1 w0-z0-o0 w0-z1-o1 w1-z0 w1-z1",
        "hadamard_simp hbox_to_had_edge hbox_to_had_edge_simp hbox_cancel_simp": "i0-h0-k1(-1)-z0~h2-o0",
        "from_hypergraph_form": "i0-z0-o0 z0-h0(1/4)",
        "hspider_simp": "i0-k0(3)~h1-o0 h1-o1",
        "zero_hbox_simp": "i0-z0-h0(0)-z1-o0",
        "par_hbox_simp": TWO_BOXES,
        "par_hbox_intro_simp": "i0-z0-h0(1/4)-z1-o0 z0-h1(1/4)-x0(1)-z1",
        "par_hbox_avg_simp": "i0-z0-o0 z0-k0(3)-x0(1)-h1(1/4)-z0",
        "hbox_parallel_not_remove_simp": "i0-z0-h0-o0 z0-x0(1)-h0",
        "just_hpivot_simp hpivot_simp zh_simp": HYPER_PIVOT,
        "to_graph_like": "i0~o0 i1-x0(1/4)-o1",
    }.items()
    for name in names.split()
}


def apply_somewhere(rewrite, g, rng):
    """Calls `.apply` at one place after another, in a random order, until it says that it has fired."""
    vertices = list(g.vertices())
    if isinstance(rewrite, RewriteSimpGraph):
        places = [(rng.sample(vertices, max(len(vertices) - k, 0)),) for k in (0, 0, 1, 2, 4)]
        places += [([v],) for v in vertices]
    elif isinstance(rewrite, RewriteDoubleVertex):
        places = [(v, u) for v in vertices for u in g.neighbors(v)]
        places += [tuple(rng.choices(vertices, k=2)) for _ in vertices]
    else:
        places = [(v,) for v in vertices]
    rng.shuffle(places)
    return any(rewrite.apply(g, *place) for place in places)


def run(name, g):
    """A whole pass, quietly. Those that refuse H-boxes or boxes may do so."""
    try:
        with contextlib.redirect_stdout(None):
            PASSES[name](g)
    except ValueError as error:
        if not re.search("contains an H-box|has only spiders", str(error)):
            raise


def state_of(g):
    """What changes when a rewrite fires."""
    return dict(g.ty), dict(g.phases()), {v: dict(around) for v, around in g.graph.items()}
