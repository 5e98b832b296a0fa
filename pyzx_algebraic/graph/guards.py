"""Candidates that some of PyZX's matchers may safely see.

These matchers assume a graph-like diagram and never look at vertex or edge types, so next to a box
or a W node they match wrongly. All they ask of the graph is `vertex_set()` or `edge_set()`.
`SafeGraph` answers those calls, when they come from one of these functions, with just the
candidates around which the assumption holds.
"""

from collections.abc import Callable
from types import CodeType
from typing import Any

from pyzx.graph.graph_s import GraphS
from pyzx.rewrite_rules import merge_phase_gadget_rule, pivot_rule, supplementarity_rule
from pyzx.utils import phase_is_clifford

from .shapes import BOUNDARY, GREEN, HADAMARD, Z


def _is_graph_like_at(g: GraphS, v: int) -> bool:
    types = g.ty
    return types[v] == Z and all(
        types[u] == BOUNDARY or (edge == HADAMARD and types[u] in GREEN) for u, edge in g.graph[v].items()
    )


def _non_clifford(g: GraphS) -> list[int]:
    return [v for v, phase in g.phases().items() if phase and not phase_is_clifford(phase)]


def _gadget_leaves(g: GraphS) -> set[int]:
    leaves = [v for v, phase in g.phases().items() if phase and len(g.graph[v]) == 1 and _is_graph_like_at(g, v)]
    hubs = {v: hub for v in leaves for hub in g.graph[v] if _is_graph_like_at(g, hub)}
    # PyZX merges all groups at once, and miscounts the scalar if two of them touch.
    pauli = {hub for v, hub in hubs.items() if g.phase(hub) in (0, 1) and not phase_is_clifford(g.phase(v))}
    return {v for v, hub in hubs.items() if not any(u in pauli and u < hub for u in g.graph[hub])}


def _supplementary(g: GraphS) -> set[int]:
    candidates = _non_clifford(g)
    unsafe = {v for v in candidates if not _is_graph_like_at(g, v)}
    return {v for v in candidates if v not in unsafe and unsafe.isdisjoint(g.graph[v])}


def _boundary_pivots(g: GraphS) -> set[int]:
    found, unsafe = set(), set()
    for v in {v for boundary in (*g.inputs(), *g.outputs()) for v in g.graph[boundary]}:
        if g.ty[v] == Z and all(g.ty[u] in (Z, BOUNDARY) for u in g.graph[v]):
            (found if _is_graph_like_at(g, v) else unsafe).update(g.graph[v])
    return {v for v in found - unsafe if _is_graph_like_at(g, v)}


def _gadget_pivots(g: GraphS) -> set[tuple[int, int]]:
    def is_interior(v: int) -> bool:
        return g.ty[v] == Z and all(edge == HADAMARD and g.ty[u] == Z for u, edge in g.graph[v].items())

    ends = [v for v, phase in g.phases().items() if phase and phase != 1 and len(g.graph[v]) > 1 and is_interior(v)]
    interior = set(filter(is_interior, {u for v in ends for u in g.graph[v]}))
    return {g.edge(v, u) for v in ends for u in g.graph[v] if u in interior}


CANDIDATES: dict[CodeType, Callable[[GraphS], set[Any]]] = {
    merge_phase_gadget_rule.match_phase_gadgets.__code__: _gadget_leaves,
    supplementarity_rule.match_supplementarity.__code__: _supplementary,
    pivot_rule.match_pivot_boundary.__code__: _boundary_pivots,
    pivot_rule.match_pivot_gadget.__code__: _gadget_pivots,
}
