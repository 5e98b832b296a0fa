"""Steps on triangles. Each takes either half of the triangle's W node."""

from ..core import labels
from ..core.labels import Label
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import (
    GREEN,
    SIMPLE,
    W_HALVES,
    StoredTriangle,
    X,
    Z,
    fuses_with_z,
    plain_triangle_at,
    triangle_at,
)
from .moves import Move, basis_state, between, can_join, insert, replace_leaves


def _reweigh(g: AlgebraicGraph, t: StoredTriangle, weight: Label) -> None:
    replace_leaves(g, t.w_output, t.leaves, weight)


def add_consecutive(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle that is followed by another. The second goes, and the weights add."""
    first = triangle_at(g, v)
    second = first and triangle_at(g, first.target)
    if (
        not first
        or not second
        or first.target != second.w_input
        or g.graph[first.w_output][first.target] != SIMPLE
    ):
        return None
    edge = g.graph[second.w_output][second.target]
    if not can_join(g, first.w_output, second.target, edge):
        return None

    def apply() -> None:
        _reweigh(g, first, labels.add(first.weight, second.weight))
        g.remove_vertices(second.vertices)
        g.add_edge((first.w_output, second.target), edge)

    return Move(apply)


def merge_parallel(g: AlgebraicGraph, v: int) -> Move | None:
    """One of two triangles between the same green spiders. Alike, the weights multiply; opposed, a wire."""
    t = plain_triangle_at(g, v)
    if not t or g.ty[t.source] not in GREEN or g.ty[t.target] not in GREEN or t.source == t.target:
        return None
    near, far = sorted(t[:2], key=lambda u: len(g.graph[u]))
    for u in g.graph[near]:
        if g.ty[u] in W_HALVES and u not in (t.w_input, t.w_output) and _partner_touches(g, u, far):
            other = plain_triangle_at(g, u)
            if (
                other
                and {other.source, other.target} == {near, far}
                and labels.product_fits(t.weight, other.weight)
            ):
                return Move(lambda: _merge(g, t, other))  # noqa: B023
    return None


def _partner_touches(g: AlgebraicGraph, half: int, v: int) -> bool:
    return len(g.graph[half]) <= 4 and any(g.ty[u] in W_HALVES and v in g.graph[u] for u in g.graph[half])


def _merge(g: AlgebraicGraph, t: StoredTriangle, other: StoredTriangle) -> None:
    g.remove_vertices(other.vertices)
    if t.source == other.source:
        _reweigh(g, t, labels.multiply(t.weight, other.weight))
    else:
        g.remove_vertices(t.vertices)
        g.add_edge((t.source, t.target))


def remove_loop(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle with both ends on one green spider."""
    t = plain_triangle_at(g, v)
    if not t or t.source != t.target or g.ty[t.source] not in GREEN:
        return None
    return Move(lambda: g.remove_vertices(t.vertices))


def hopf(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle from a green to a red spider that an edge joins as well. The edge goes."""
    t = plain_triangle_at(g, v)
    if (
        not t
        or g.ty[t.source] not in GREEN
        or g.ty[t.target] != X
        or g.graph[t.source].get(t.target) != SIMPLE
    ):
        return None

    def apply() -> None:
        g.remove_edge(g.edge(t.source, t.target))
        g.scalar.add_power(-1)
        if t.weight != 1:
            _reweigh(g, t, 1)
            insert(g, t.w_output, t.target, box := g.add_vertex(Z, *between(g, t.w_output, t.target)))
            g.set_label(box, t.weight)

    return Move(apply, int(t.weight != 1))


def _replace_by_state(g: AlgebraicGraph, t: StoredTriangle, label: Label, negated: bool) -> None:
    edge = g.graph[t.w_output][t.target]
    end = state = g.add_vertex(Z, g.qubit(t.w_input), g.row(t.w_input))
    if negated:
        end = g.add_vertex(X, *between(g, t.w_output, t.target, 0.3), 1)
        g.add_edge((state, end))
    g.remove_vertices([t.source, *t.vertices])
    g.add_edge((end, t.target), edge)
    g.set_label(state, label)


def pass_one(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle with |1> on its input."""
    t = triangle_at(g, v)
    if not t or not (state := basis_state(g, t.source)) or not state[0]:
        return None

    def apply() -> None:
        g.scalar.add_power(state[1])
        _replace_by_state(g, t, t.weight, negated=t.weight != 1)

    return Move(apply)


def pass_state(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle with a green state on its input, unless that takes a division by symbols."""
    t = triangle_at(g, v)
    if not t or len(g.graph[t.source]) != 1 or not fuses_with_z(g, t.source, g.graph[t.w_input][t.source]):
        return None
    b = g.label(t.source)
    if not labels.product_fits(t.weight, b) or labels.symbols_of(
        total := labels.add(1, labels.multiply(t.weight, b))
    ):
        return None

    def apply() -> None:
        g.scalar.add_float(b if total == 0 else total)
        _replace_by_state(g, t, 0 if total == 0 else labels.divide(b, total), negated=total == 0)

    return Move(apply)


def move_label(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle fed by a green spider, whose label moves past it and multiplies its weight."""
    t = plain_triangle_at(g, v)
    if not t or g.ty[t.source] not in GREEN or (label := g.label(t.source)) == 1:
        return None

    def apply() -> None:
        g.set_label(t.source, 1)
        _reweigh(g, t, labels.multiply(t.weight, label))
        insert(g, t.w_output, t.target, box := g.add_vertex(Z, *between(g, t.w_output, t.target)))
        g.set_label(box, label)
        g._splice([t.source])

    return Move(apply, 1)


def reverse(g: AlgebraicGraph, v: int) -> Move | None:
    """Any triangle. It turns round, between two NOT gates."""
    if not (t := triangle_at(g, v)):
        return None

    def apply() -> None:
        gates = []
        for half, end in ((t.w_input, t.source), (t.w_output, t.target)):
            gates.append(g.add_vertex(X, *between(g, half, end), 1))
            insert(g, half, end, gates[-1])
        g.remove_vertices(t.vertices)
        g.add_triangle(gates[1], gates[0], t.weight)

    return Move(apply, 2)
