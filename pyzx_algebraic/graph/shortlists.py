"""Short lists of where PyZX's basic rewrites can match at all.

Each round of a pass tries its matcher at every vertex or edge, and in these diagrams nearly all of
them belong to triangles that it cannot touch. `SafeGraph.vertices` hands such a search one of these
lists instead. A list may hold too much, but never too little.
"""

from collections.abc import Callable
from types import FrameType

from pyzx import rewrite
from pyzx.graph.graph_s import GraphS
from pyzx.rewrite_rules import fuse_rule, lcomp_rule, pivot_rule, remove_id_rule, self_loops_rule

from .shapes import BOUNDARY, SIMPLE, W_INPUT, W_OUTPUT, Z_BOX, X, Z

_SINGLE = rewrite.RewriteSimpSingleVertex.find_all_matches.__code__
_DOUBLE = rewrite.RewriteSimpDoubleVertex.find_all_matches.__code__
_FUSES_WITH = {Z: (Z, Z_BOX), Z_BOX: (Z, Z_BOX), X: (X,), W_INPUT: (W_OUTPUT,)}


def _fusions(g: GraphS) -> list[int]:
    types = g.ty
    return [
        v
        for v, kind in types.items()
        if kind in _FUSES_WITH
        for u, edge in g.graph[v].items()
        if edge == SIMPLE and types[u] in _FUSES_WITH[kind]
    ]


def _identities(g: GraphS) -> list[int]:
    types, phases = g.ty, g.phases()
    return [v for v, around in g.graph.items() if len(around) == 2 and types[v] != W_INPUT and not phases[v]]


def _among_z_spiders(g: GraphS) -> list[int]:
    types = g.ty
    near_others = {u for v, kind in types.items() if kind != Z and kind != BOUNDARY for u in g.graph[v]}
    return [v for v, kind in types.items() if kind == Z and v not in near_others]


_SHORTLISTS: dict[object, Callable[[GraphS], list[int]]] = {
    fuse_rule.check_fuse: _fusions,
    remove_id_rule.check_remove_id: _identities,
    pivot_rule.check_pivot: _among_z_spiders,
    lcomp_rule.check_lcomp: _among_z_spiders,
    self_loops_rule.check_self_loop: lambda g: [],
}


def for_caller(g: GraphS, frame: FrameType) -> dict[int, None] | None:
    """The short list, if the caller is a search by one of these matchers."""
    if frame.f_code is _SINGLE or frame.f_code is _DOUBLE:
        if shortlist := _SHORTLISTS.get(frame.f_locals.get("match")):
            return dict.fromkeys(shortlist(g))
    return None
