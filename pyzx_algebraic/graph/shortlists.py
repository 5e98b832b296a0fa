"""Short lists of where PyZX's basic rewrites can match at all.

Each round of a pass tries its matcher at every vertex or edge, and in our diagrams nearly all of them
belong to triangles that it cannot touch. On our graphs, it tries only those on one of these lists.
A list may hold too much, but never too little.
"""

from collections.abc import Callable
from typing import Any

from .patching import find, require
from .safe import SafeGraph
from .shapes import BOUNDARY, SIMPLE, W_INPUT, W_OUTPUT, Z_BOX, X, Z

_FUSES_WITH = {Z: (Z, Z_BOX), Z_BOX: (Z, Z_BOX), X: (X,), W_INPUT: (W_OUTPUT,)}


def _fusions(g: SafeGraph) -> set[tuple[int, int]]:
    types = g.ty
    return {
        g.edge(v, u)
        for v, kind in types.items()
        if kind in _FUSES_WITH
        for u, edge in g.graph[v].items()
        if edge == SIMPLE and types[u] in _FUSES_WITH[kind]
    }


def _identities(g: SafeGraph) -> list[int]:
    types, phases = g.ty, g.phases()
    return [v for v, around in g.graph.items() if len(around) == 2 and types[v] != W_INPUT and not phases[v]]


def _among_z_spiders(g: SafeGraph) -> set[int]:
    types = g.ty
    near_others = {u for v, kind in types.items() if kind != Z and kind != BOUNDARY for u in g.graph[v]}
    return {v for v, kind in types.items() if kind == Z and v not in near_others}


def _pivots(g: SafeGraph) -> list[tuple[int, int]]:
    phases = g.phases()
    pauli = {v for v in _among_z_spiders(g) if phases[v] in (0, 1)}
    return [(v, u) for v in pauli for u in g.graph[v] if v < u and u in pauli]


def _install(name: str, matcher: str, shortlist: Callable[[SafeGraph], Any]) -> None:
    rewrite = find(f"simplify.{name}")
    stock, is_match = find(f"simplify.{name}.find_all_matches"), find(matcher)
    require(rewrite.is_match is is_match and rewrite.simp_match is None, f"{name} matches by {matcher}")

    def find_all_matches(graph: Any) -> Any:
        if not isinstance(graph, SafeGraph):
            return stock(graph)
        places = shortlist(graph)
        return {
            at for at in places if (is_match(graph, *at) if isinstance(at, tuple) else is_match(graph, at))
        }

    rewrite.find_all_matches = find_all_matches


_install("fuse_simp", "fuse_rule.check_fuse", _fusions)
_install("id_simp", "remove_id_rule.check_remove_id", _identities)
_install("pivot_simp", "pivot_rule.check_pivot", _pivots)
_install("lcomp_simp", "lcomp_rule.check_lcomp", _among_z_spiders)
_install("remove_self_loop_simp", "self_loops_rule.check_self_loop", lambda g: ())
