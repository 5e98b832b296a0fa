"""Guards on PyZX's rewrites of spiders and W nodes. docs/passes.md lists the fault behind each.

Many of its matchers assume a graph-like diagram, and never look at the types of vertices and edges. Most
also overlook that a ground is one more leg. A guard lets them match only where the rewrite is right.
"""

import itertools
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from pyzx.rewrite_rules.color_change_rule import unsafe_color_change
from pyzx.symbolic import Poly
from pyzx.utils import toggle_vertex

from ..core import labels
from .operations import put_on_edge
from .patching import Showing, guards
from .safe import SafeGraph
from .shapes import BOUNDARY, GREEN, HADAMARD, SIMPLE, W_INPUT, Z_BOX, X, Z, label_in, w_halves

Stock: TypeAlias = Callable[..., Any]
Chosen: TypeAlias = list[int] | None  # the vertices given to `.apply`, or None for the whole graph


def has_ground(g: SafeGraph, vertices: Iterable[int]) -> bool:
    return not g.grounds().isdisjoint(vertices)


def among(chosen: Chosen, safe: Iterable[int]) -> list[int]:
    return list(safe if chosen is None else set(chosen).intersection(safe))


# Fusion, and other rewrites that touch a box


@guards("fuse_rule.check_fuse", "simplify.fuse_simp")
def _check_fuse(stock: Stock, g: SafeGraph, v: int, w: int) -> bool:
    """A ground would swallow the label of a box, and a symbolic phase stays a phase."""
    if not stock(g, v, w):
        return False
    if Z_BOX not in (g.ty[v], g.ty[w]):
        return True
    if has_ground(g, (v, w)) or any(isinstance(g.phase(u), Poly) for u in (v, w)):
        return False
    return labels.product_fits(label_in(g, v), label_in(g, w))


@guards("fuse_rule.unsafe_fuse", "simplify.fuse_simp")
def _fuse(stock: Stock, g: SafeGraph, v: int, w: int) -> bool:
    """Multiplies the labels first, so that PyZX has only to multiply by 1."""
    if Z_BOX in (g.ty[v], g.ty[w]):
        _make_box(g, w, labels.multiply(label_in(g, v), label_in(g, w)))
        _make_box(g, v, 1)
    return bool(stock(g, v, w))


@guards("z_to_z_box_rule.unsafe_z_to_z_box", "simplify.z_to_z_box_simp")
def _z_to_z_box(stock: Stock, g: SafeGraph, v: int) -> bool:
    _make_box(g, v, label_in(g, v))
    return True


def _make_box(g: SafeGraph, v: int, label: labels.Label) -> None:
    g.set_type(v, Z_BOX)
    g.set_phase(v, 0)
    g.set_vdata(v, "label", label)


@guards("remove_id_rule.check_remove_zx", "simplify.id_simp")
def _check_remove_zx(stock: Stock, g: SafeGraph, v: int) -> bool:
    return stock(g, v) and not g.is_ground(v)


@guards("color_change_rule.color_change_diagram")
def _color_change_diagram(stock: Stock, g: SafeGraph) -> bool:
    """One spider at a time, since a box or a W node has no other colour."""
    for v in [v for v, kind in g.ty.items() if kind in (Z, X)]:
        unsafe_color_change(g, v)
    return True


@guards("pi_commute_rule.unsafe_pi_commute", "simplify.pi_commute_rewrite")
def _pi_commute(stock: Stock, g: SafeGraph, v: int) -> bool:
    """Negates the phase, with a pi of the other colour on every leg."""
    other_colour = toggle_vertex(g.ty[v])
    g.scalar.add_phase(g.phase(v))
    g.set_phase(v, -g.phase(v))
    for u, edge in list(g.graph[v].items()):
        if g.ty[u] == (other_colour if edge == SIMPLE else g.ty[v]):
            g.add_to_phase(u, 1)
        else:
            gate = g.add_vertex(other_colour, (g.qubit(v) + g.qubit(u)) / 2, (g.row(v) + g.row(u)) / 2, 1)
            put_on_edge(g, v, u, gate)
    return True


# Rewrites of graph-like diagrams


def _is_graph_like_at(g: SafeGraph, v: int) -> bool:
    """Whether v is a Z spider with no ground, and with only Hadamard edges to other green spiders."""
    types = g.ty
    return (
        types[v] == Z
        and not g.is_ground(v)
        and all(
            types[u] == BOUNDARY or (edge == HADAMARD and types[u] in GREEN) for u, edge in g.graph[v].items()
        )
    )


def _non_clifford(g: SafeGraph) -> list[int]:
    """As PyZX's matchers count them, which includes every symbolic phase."""
    return [
        v for v, phase in g.phases().items() if phase and (isinstance(phase, Poly) or phase.denominator > 2)
    ]


def _hubs_of(g: SafeGraph, leaves: Iterable[int]) -> dict[int, int]:
    """For those that are the leaf of a phase gadget, the spider with a Pauli phase that they hang from."""
    return {
        v: hub
        for v in leaves
        if len(g.graph[v]) == 1 and _is_graph_like_at(g, v)
        for hub in g.graph[v]
        if _is_graph_like_at(g, hub) and getattr(g.phase(hub), "is_pauli", g.phase(hub) in (0, 1))
    }


@guards("merge_phase_gadget_rule.match_phase_gadgets", "simplify.gadget_simp")
def _match_phase_gadgets(
    stock: Stock, g: SafeGraph, vertices: Chosen = None, apply_to_boolean_axels: bool = False
) -> Any:
    hubs = _hubs_of(g, among(vertices, _non_clifford(g)))
    # PyZX merges all groups at once, and miscounts the scalar if two of them touch.
    every_hub = set(hubs.values())
    apart = [v for v, hub in hubs.items() if not any(u in every_hub and u < hub for u in g.graph[hub])]
    return stock(g, apart, apply_to_boolean_axels)


@guards("supplementarity_rule.match_supplementarity", "simplify.supplementarity_simp")
def _match_supplementarity(stock: Stock, g: SafeGraph, vertices: Chosen = None) -> Any:
    """PyZX also looks for a partner among the neighbours, so they too must be safe."""
    candidates = _non_clifford(g)
    unsafe = {v for v in candidates if not _is_graph_like_at(g, v)}
    safe = (v for v in candidates if g.graph[v] and v not in unsafe and unsafe.isdisjoint(g.graph[v]))
    return stock(g, among(vertices, safe))


@guards("pivot_rule.match_pivot_boundary", "simplify.pivot_boundary_simp")
def _match_pivot_boundary(stock: Stock, g: SafeGraph, vertices: Chosen = None, num: int = -1) -> Any:
    """PyZX picks the end at the boundary by itself, so every one that it could pick must be safe."""
    found, unsafe = set[int](), set[int]()
    for v in {v for boundary, kind in g.ty.items() if kind == BOUNDARY for v in g.graph[boundary]}:
        if g.ty[v] == Z and all(g.ty[u] in (Z, BOUNDARY) for u in g.graph[v]):
            (found if _is_graph_like_at(g, v) else unsafe).update(g.graph[v])
    return stock(g, among(vertices, (v for v in found - unsafe if _is_graph_like_at(g, v))), num)


@guards("pivot_rule.match_pivot_gadget", "simplify.pivot_gadget_simp")
def _match_pivot_gadget(stock: Stock, g: SafeGraph, vertices: Chosen = None, num: int = -1) -> Any:
    def is_interior(v: int) -> bool:
        return _is_graph_like_at(g, v) and all(g.ty[u] == Z for u in g.graph[v])

    ends = [v for v, phase in g.phases().items() if phase and phase != 1 and len(g.graph[v]) > 1]
    ends = list(filter(is_interior, ends))
    interior = set(filter(is_interior, {u for v in ends for u in g.graph[v]}))
    edges = {g.edge(v, u) for v in ends for u in g.graph[v] if u in interior}
    if vertices is not None:
        edges &= {g.edge(vertices[0], vertices[1])}
    return stock(Showing(g, edge_set=edges), None, num)


@guards("gadget_phasepoly_rule.match_gadgets_phasepoly", "simplify.gadget_phasepoly_simp.simp_applier")
def _match_gadgets_phasepoly(stock: Stock, g: SafeGraph) -> Any:
    """Shows PyZX only Z spiders, and only those gadgets that act on spiders of no other gadget."""
    spiders = {v for v, kind in g.ty.items() if kind == Z and not isinstance(g.phase(v), Poly)}
    hubs = _hubs_of(g, spiders)
    targets = {v for v in spiders - set(hubs.values()) if len(g.graph[v]) > 1}
    leaves = {v for v, hub in hubs.items() if hub in spiders and g.graph[hub].keys() - {v} <= targets}
    return stock(Showing(g, vertices=sorted(targets | leaves)))


@guards("gadget_phasepoly_rule.apply_gadget_phasepoly", "simplify.gadget_phasepoly_simp.simp_applier")
def _apply_gadget_phasepoly(stock: Stock, g: SafeGraph, matches: Any) -> bool:
    """Supplies the scalar of each gadget that PyZX adds, and of each pi that it pushes into a leaf."""
    for group, gadgets in matches:
        for size in (2, 3, 4):
            for targets in map(frozenset, itertools.combinations(group, size)):
                if targets not in gadgets:
                    g.scalar.add_power(size - 1)
                elif g.phase(gadgets[targets][0]):
                    g.scalar.add_phase(g.phase(gadgets[targets][1]))
    return bool(stock(g, matches))


@guards("simplify.gadgetize")
def _gadgetize(stock: Stock, g: SafeGraph, graphlike: bool = True) -> None:
    stock(Showing(g, vertices=[v for v, kind in g.ty.items() if kind == Z]), graphlike)


@guards("simplify.to_graph_like")
def _to_graph_like(stock: Stock, g: SafeGraph) -> None:
    if not {*g.ty.values()} <= {BOUNDARY, Z, X}:
        raise ValueError(
            "A graph-like diagram has only spiders, but this has boxes or W nodes. Use to_zx(g)."
        )
    for s, t in [edge for edge in g.edges() if g.ty[edge[0]] == g.ty[edge[1]] == BOUNDARY]:
        if g.graph[s][t] == HADAMARD:  # PyZX takes every bare wire for a plain one
            middle = g.add_vertex(Z, (g.qubit(s) + g.qubit(t)) / 2, (g.row(s) + g.row(t)) / 2)
            put_on_edge(g, s, t, middle)
    stock(g)


# Bialgebra rules


@guards("bialgebra_rule.match_bialgebra_op", "simplify.bialg_op_simp")
def _match_bialgebra_op(
    stock: Stock, g: SafeGraph, vertices: Chosen = None, vertex_type: Any = None, edge_type: Any = None
) -> Any:
    """PyZX miscounts the scalar if two spiders of one colour are joined."""
    if not (match := stock(g, vertices, vertex_type, edge_type)):
        return None
    are_joined = any(g.connected(*pair) for side in match for pair in itertools.combinations(side, 2))
    return None if are_joined or has_ground(g, match[0] + match[1]) else match


@guards("wrules_bzw.check_bialgebra_zw_forward", "simplify.zw_bialgebra_simp")
def _check_bialgebra_zw(stock: Stock, g: SafeGraph, v1: int, v2: int) -> bool:
    """PyZX forgets Hadamard edges, and the rule is false for a spider with no other leg."""
    if not stock(g, v1, v2):
        return False
    if not (halves := w_halves(g, v1 if g.ty[v1] == W_INPUT else v2)):
        return False
    spider, _, w_output = halves
    edges = [*g.graph[spider].values(), *g.graph[w_output].values()]
    has_other_leg = len(g.graph[spider]) > 1 and not g.is_ground(spider)
    return has_other_leg and HADAMARD not in edges


@guards("wrules_bzw.match_bialgebra_zw_reverse", "simplify.zw_bialgebra_op_simp")
def _match_bialgebra_zw_reverse(stock: Stock, g: SafeGraph, vertices: Chosen = None) -> Any:
    match = stock(g, vertices)
    return None if match and has_ground(g, match[1]) else match
