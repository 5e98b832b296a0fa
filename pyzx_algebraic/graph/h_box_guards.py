"""Guards on those of PyZX's rewrites that know H-boxes. docs/passes.md lists the fault behind each."""

import cmath
from typing import Any

from ..core import labels
from .guards import Chosen, Stock, among, has_ground
from .patching import Showing, guards
from .safe import SafeGraph
from .shapes import H_BOX, HADAMARD, SIMPLE, Z, fuses_with_z, is_exact, label_in

_MOST_PIVOTED_BOXES = 8  # a hyper-pivot goes through all subsets of them


def _has_label(g: SafeGraph, v: int) -> bool:
    """An H-box is given by a label or by a phase."""
    return g.vdata(v, "label") is not None


def _boxes_clear_of_grounds(g: SafeGraph) -> list[int]:
    return [v for v, kind in g.ty.items() if kind == H_BOX and not has_ground(g, g.graph[v])]


@guards(
    "utils.is_standard_hbox", "hsimplify.hbox_to_had_edge hsimplify.hspider_simp hsimplify.hbox_cancel_simp"
)
def _is_standard_hbox(stock: Stock, g: SafeGraph, v: int) -> bool:
    return bool(label_in(g, v) == -1 if _has_label(g, v) else g.phase(v) == 1)


@guards("zero_hbox_rule.check_zero_hbox", "hsimplify.zero_hbox_simp")
def _check_zero_hbox(stock: Stock, g: SafeGraph, v: int) -> bool:
    """A box labelled 1 leaves a green state on each leg, which only a green spider absorbs."""
    if g.ty.get(v) != H_BOX or label_in(g, v) != 1:
        return False
    return all(fuses_with_z(g, u, edge) for u, edge in g.graph[v].items())


@guards("hsimplify.from_hypergraph_form", "hsimplify.zh_simp hsimplify.hpivot_simp")
def _from_hypergraph_form(stock: Stock, g: SafeGraph) -> None:
    """A box with one leg is a Z spider. As one, PyZX does not fuse it across a Hadamard edge."""
    for v, kind in g.ty.items():
        if kind == H_BOX and list(g.graph[v].values()) == [HADAMARD] and not _has_label(g, v):
            g.set_type(v, Z)
    stock(g)


@guards("copy_rule.check_copy", "simplify.copy_simp")
def _check_copy(stock: Stock, g: SafeGraph, v: int) -> bool:
    """PyZX's rule for |1> on an H-box changes only the scalar, and so never ends."""
    if not stock(g, v):
        return False
    [(w, edge)] = g.graph[v].items()
    if g.ty[v] == H_BOX or has_ground(g, (v, w)):
        return False
    return g.ty[w] != H_BOX or not g.phase(v) or fuses_with_z(g, v, edge)


@guards("push_pauli_rule.check_pauli", "simplify.push_pauli_rewrite")
def _check_pauli(stock: Stock, g: SafeGraph, v: int, w: int) -> bool:
    """PyZX pushes a pi rightly through spiders only, and not where removing it leaves a parallel edge."""
    if not stock(g, v, w) or g.ty[v] == H_BOX or g.is_ground(w):
        return False
    return len(g.graph[w]) != 2 or g.graph[v].keys().isdisjoint(g.graph[w])


@guards("bialgebra_rule.check_bialgebra", "simplify.bialg_simp")
def _check_bialgebra(stock: Stock, g: SafeGraph, v1: int, v2: int) -> bool:
    """With a labelled H-box, PyZX takes powers of the label in floats, and drops those that are near 1."""
    for box, spider in ((v1, v2), (v2, v1)):
        if g.ty.get(box) == H_BOX and _has_label(g, box) and (label := label_in(g, box)) != -1:
            if is_exact(g) or labels.is_exact(label) or not stock(g, v1, v2):
                return False
            powers = (label ** (-2) ** k for k in range(len(g.graph[spider]) - 1))
            if any(power != 1 and cmath.isclose(power, 1) for power in powers):
                return False
    return stock(g, v1, v2) and not has_ground(g, (v1, v2))


@guards("hbox_not_remove_rule.check_hbox_parallel_not", "hsimplify.hbox_parallel_not_remove_simp")
def _check_hbox_parallel_not(stock: Stock, g: SafeGraph, h: int, n: int) -> bool:
    """The NOT gate must lie beside a plain edge from the box to a Z spider."""
    if h not in g.graph.get(n, ()) or g.is_ground(n) or not stock(g, h, n):
        return False
    [spider] = g.graph[n].keys() - {h}
    return g.ty[spider] == Z and g.graph[h][spider] == SIMPLE


@guards("par_hbox_rule.match_par_hbox", "hsimplify.par_hbox_simp")
def _match_par_hbox(stock: Stock, g: SafeGraph, vertices: Chosen = None) -> Any:
    return stock(g, among(vertices, _boxes_clear_of_grounds(g)))


@guards("par_hbox_rule.match_par_hbox_intro", "hsimplify.par_hbox_intro_simp")
def _match_par_hbox_intro(stock: Stock, g: SafeGraph, vertices: Chosen = None) -> Any:
    """PyZX cannot tell boxes apart that reach one spider twice, directly or through NOT gates."""

    def reaches_each_once(h: int) -> bool:
        gates = [v for v, edge in g.graph[h].items() if not fuses_with_z(g, v, edge)]
        ends = [u for v in gates for u in g.graph[v] if u != h]
        return len({*ends, *g.graph[h]}) == len(ends) + len(g.graph[h])

    return stock(g, among(vertices, filter(reaches_each_once, _boxes_clear_of_grounds(g))))


@guards("par_hbox_rule.unsafe_par_hbox_avg", "hsimplify.par_hbox_avg_simp")
def _average_boxes(stock: Stock, g: SafeGraph, matches: list[tuple[int, int, int]]) -> bool:
    """As in PyZX, but for any labels, and not across a ground."""
    matches = [match for match in matches if not has_ground(g, match)]
    for kept, other, gate in matches:
        average = labels.divide(labels.add(label_in(g, kept), label_in(g, other)), 2)
        g.set_phase(kept, 0)
        g.set_vdata(kept, "label", average)
        g.remove_vertices([other, gate])
        g.scalar.add_power(2)
    return bool(matches)


@guards("hpivot_rule.match_hpivot", "hsimplify.just_hpivot_simp")
def _match_hpivot(stock: Stock, g: SafeGraph, vertices: Chosen = None) -> Any:
    safe = [h for h in _boxes_clear_of_grounds(g) if _hyper_pivots_rightly(g, h)]
    return stock(Showing(g, vertices=safe), vertices) if vertices != [] else []


def _hyper_pivots_rightly(g: SafeGraph, h: int) -> bool:
    """Both ends are in hypergraph form, among H-boxes that are given by a phase."""
    if len(g.graph[h]) != 2 or not all(g.ty[v] == Z and not g.phase(v) for v in g.graph[h]):
        return False
    sides = [[u for u in g.graph[v] if g.ty[u] == H_BOX] for v in g.graph[h]]
    if any(len(side) > _MOST_PIVOTED_BOXES for side in sides):
        return False
    if any(HADAMARD in g.graph[u].values() or _has_label(g, u) for side in sides for u in side):
        return False
    # PyZX drops the global phase that two one-legged boxes give.
    return not all(any(len(g.graph[u]) == 1 for u in side) for side in sides)


@guards("hpivot_rule.unsafe_hpivot", "hsimplify.just_hpivot_simp")
def _hpivot(stock: Stock, g: SafeGraph, m: Any) -> bool:
    """The rule gives a factor 2, less sqrt(2) for a boundary edge that it turns, which PyZX forgets."""
    _, _, _, first_boundaries, second_boundaries, _, _ = m[0]
    power = g.scalar.power2 + 2 - len(first_boundaries) - len(second_boundaries)
    applied = bool(stock(g, m))
    g.scalar.power2 = power
    return applied
