"""Keeping PyZX's matchers away from places where their silent assumptions fail.

Some assume a graph-like diagram and never look at vertex or edge types, so next to a box or a W node
they match wrongly. They leave a subclass one opening: the query with which they pick candidates.
`SafeGraph` checks whether such a query comes from a function listed here, and if so answers with
only the candidates around which the rewrite is right. Every other caller gets the plain answer.
"""

from collections.abc import Callable
from typing import Any

from pyzx.graph.graph_s import GraphS
from pyzx.hsimplify import from_hypergraph_form
from pyzx.rewrite_rules import (
    copy_rule,
    fuse_rule,
    hbox_not_remove_rule,
    hpivot_rule,
    merge_phase_gadget_rule,
    pivot_rule,
    supplementarity_rule,
    wrules_bzw,
)
from pyzx.symbolic import Poly
from pyzx.utils import phase_is_clifford

from ..core import labels
from .shapes import BOUNDARY, GREEN, H_BOX, HADAMARD, SIMPLE, Z_BOX, X, Z, fuses_with_z, label_in, w_halves

_MOST_PIVOTED_BOXES = 8  # a hyper-pivot goes through all subsets of them


def _is_graph_like_at(g: GraphS, v: int) -> bool:
    types = g.ty
    return types[v] == Z and all(
        types[u] == BOUNDARY or (edge == HADAMARD and types[u] in GREEN) for u, edge in g.graph[v].items()
    )


def _non_clifford(g: GraphS) -> list[int]:
    return [v for v, phase in g.phases().items() if phase and not phase_is_clifford(phase)]


def _gadget_leaves(g: GraphS) -> set[int]:
    leaves = [
        v for v, phase in g.phases().items() if phase and len(g.graph[v]) == 1 and _is_graph_like_at(g, v)
    ]
    hubs = {v: hub for v in leaves for hub in g.graph[v] if _is_graph_like_at(g, hub)}
    # PyZX merges all groups at once, and miscounts the scalar if two of them touch.
    pauli = {hub for v, hub in hubs.items() if g.phase(hub) in (0, 1) and not phase_is_clifford(g.phase(v))}
    return {v for v, hub in hubs.items() if not any(u in pauli and u < hub for u in g.graph[hub])}


def _supplementary(g: GraphS) -> set[int]:
    candidates = _non_clifford(g)
    unsafe = {v for v in candidates if not _is_graph_like_at(g, v)}
    return {v for v in candidates if g.graph[v] and v not in unsafe and unsafe.isdisjoint(g.graph[v])}


def _boundary_pivots(g: GraphS) -> set[int]:
    found, unsafe = set[int](), set[int]()
    for v in {v for boundary in (*g.inputs(), *g.outputs()) for v in g.graph[boundary]}:
        if g.ty[v] == Z and all(g.ty[u] in (Z, BOUNDARY) for u in g.graph[v]):
            (found if _is_graph_like_at(g, v) else unsafe).update(g.graph[v])
    return {v for v in found - unsafe if _is_graph_like_at(g, v)}


def _gadget_pivots(g: GraphS) -> set[tuple[int, int]]:
    def is_interior(v: int) -> bool:
        return g.ty[v] == Z and all(edge == HADAMARD and g.ty[u] == Z for u, edge in g.graph[v].items())

    ends = [
        v
        for v, phase in g.phases().items()
        if phase and phase != 1 and len(g.graph[v]) > 1 and is_interior(v)
    ]
    interior = set(filter(is_interior, {u for v in ends for u in g.graph[v]}))
    return {g.edge(v, u) for v in ends for u in g.graph[v] if u in interior}


def _copies_rightly(g: GraphS, v: int) -> bool:
    """Of the rules with H-boxes, only that for |0> is right; the one for |1> never ends."""
    boxes = [edge for u, edge in g.graph[v].items() if g.ty[u] == H_BOX]
    return g.ty[v] != H_BOX and not (boxes and (g.phase(v) or fuses_with_z(g, v, boxes[0])))


def _has_plain_edges(g: GraphS, v: int) -> bool:
    return all(edge == SIMPLE for edge in g.graph[v].values())


def _is_parallel_to_a_copy(g: GraphS, v: int) -> bool:
    ends = sorted(g.graph[v], key=lambda u: g.ty[u] != H_BOX)
    if g.ty[v] not in (Z, X) or len(ends) != 2:
        return False
    box, spider = ends
    return g.ty[spider] == Z and g.graph[box].get(spider) == SIMPLE


def _hyper_pivots_rightly(g: GraphS, h: int) -> bool:
    """Both ends are in hypergraph form, among H-boxes that are given by a phase."""
    if g.ty[h] != H_BOX or not all(g.ty[v] == Z and not g.phase(v) for v in g.graph[h]):
        return False
    boxes = [[u for u in g.graph[v] if g.ty[u] == H_BOX] for v in g.graph[h]]
    plain = all(_has_plain_edges(g, u) and g.vdata(u, "label") is None for side in boxes for u in side)
    if any(len(side) > _MOST_PIVOTED_BOXES for side in boxes):
        return False
    # PyZX drops the global phase that two one-legged boxes give.
    return plain and not all(any(len(g.graph[u]) == 1 for u in side) for side in boxes)


def _fuses_rightly(g: GraphS, v: int, w: int) -> bool:
    """PyZX multiplies labels whatever their size, and cannot put a symbolic phase into a box."""
    if Z_BOX not in (g.ty[v], g.ty[w]) or g.ty[v] not in GREEN or g.ty[w] not in GREEN:
        return True
    return not any(isinstance(g.phase(u), Poly) for u in (v, w)) and labels.product_fits(
        label_in(g, v), label_in(g, w)
    )


def _commutes_with_w(g: GraphS, spider: int, w_input: int) -> bool:
    """PyZX's ZW bialgebra forgets Hadamard edges, and is false for a spider with no other leg."""
    if not (halves := w_halves(g, w_input)):
        return True
    edges = [*g.graph[spider].values(), *g.graph[halves[2]].values()]
    return len(g.graph[spider]) > 1 and spider not in g.graph[halves[2]] and HADAMARD not in edges


# The keys are ids of code objects, which are slow to hash.
# These ask for a vertex's degree first, and are told 0 where the test fails.
DEGREES: dict[int, Callable[[GraphS, int], bool]] = {
    id(copy_rule.check_copy.__code__): _copies_rightly,
    id(from_hypergraph_form.__code__): _has_plain_edges,
    id(hbox_not_remove_rule.check_hbox_parallel_not.__code__): _is_parallel_to_a_copy,
    id(hpivot_rule.match_hpivot.__code__): _hyper_pivots_rightly,
}
# These ask whether, or how often, two vertices are joined, and are told that they are not.
PAIRS: dict[int, Callable[[GraphS, int, int], bool]] = {
    id(fuse_rule.check_fuse.__code__): _fuses_rightly,
    id(wrules_bzw.check_bialgebra_zw_forward.__code__): _commutes_with_w,
}
# This one counts a factor sqrt(2) too many for each boundary edge that it turns.
HYPER_PIVOT = hpivot_rule.unsafe_hpivot.__code__

# These ask for `vertex_set()` or `edge_set()`.
CANDIDATES: dict[int, Callable[[GraphS], set[Any]]] = {
    id(merge_phase_gadget_rule.match_phase_gadgets.__code__): _gadget_leaves,
    id(supplementarity_rule.match_supplementarity.__code__): _supplementary,
    id(pivot_rule.match_pivot_boundary.__code__): _boundary_pivots,
    id(pivot_rule.match_pivot_gadget.__code__): _gadget_pivots,
}
