"""The rules for triangles. Each matcher takes either half of the triangle's W node."""

from ..building.generators import and_gate, x_spider, z_spider
from ..core import labels
from ..core.labels import Label
from ..core.tolerances import SMALLEST_SAFE_RATIO
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import (
    BOUNDARY,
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
from .declarations import Place, rule, special_case
from .moves import Move, basis_state, between, can_join, is_rounded, replace_leaves
from .sides import N, Sides, T, ket, power, scaled, wire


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


@rule(add_consecutive, ends=True, tried_at=Place.W_NODE)
def TAdd(a: Label = 2, b: Label = 3) -> Sides:
    """T(a) · T(b) = T(a+b)"""
    return T(a) * T(b), T(labels.add(a, b))


@special_case(TAdd)
def Inv() -> Sides:
    """T · T⁻¹ = I"""
    return T() * T(-1), wire()


@special_case(TAdd)
def TAnd(k: int = 2) -> Sides:
    """T · AND[k→1] = Z[k→1] · T^⊗k"""
    return T() * and_gate(k), z_spider(k, 1) * power(T(), k)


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


@rule(pass_one, ends=True, tried_at=Place.W_NODE)
def TOne(a: Label = 2) -> Sides:
    """T(a) · |1> = N · Z(a)[0→1]"""
    return T(a) * ket(1), N() * z_spider(0, 1, a)


@special_case(TOne)
def Bas1() -> Sides:
    """T · |1> = Z[0→1]"""
    return T() * ket(1), z_spider(0, 1)


def pass_state(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle with a green state on its input, unless that takes a division by symbols."""
    t = triangle_at(g, v)
    if not t or len(g.graph[t.source]) != 1 or not fuses_with_z(g, t.source, g.graph[t.w_input][t.source]):
        return None
    b = g.label(t.source)
    if not labels.product_fits(t.weight, b):
        return None
    total = labels.add(1, labels.multiply(t.weight, b))
    if labels.symbols_of(total) or (total != 0 and not labels.product_fits(b, labels.divide(1, total))):
        return None

    def apply() -> None:
        g.scalar.add_float(b if total == 0 else total)
        _replace_by_state(g, t, 0 if total == 0 else labels.divide(b, total), negated=total == 0)

    return Move(apply)


def _pass_state_keeping_digits(g: AlgebraicGraph, v: int) -> Move | None:
    """As TSt, but not where what follows could subtract a large ab from the rounded 1 + ab."""
    move = pass_state(g, v)
    if move and (t := triangle_at(g, v)) and g.ty[t.target] != BOUNDARY:
        product = labels.multiply(t.weight, g.label(t.source))
        if is_rounded(product) and abs(product) * SMALLEST_SAFE_RATIO > 1:
            return None
    return move


@rule(pass_state, ends=True, tried_at=Place.W_NODE, tried_as=_pass_state_keeping_digits)
def TSt(a: Label = 2, b: Label = 3) -> Sides:
    """T(a) · Z(b)[0→1] = (1+ab) · Z(b/(1+ab))[0→1]; if ab = -1, it is b · |1>"""
    total = labels.add(1, labels.multiply(a, b))
    right = scaled(ket(1), b) if total == 0 else scaled(z_spider(0, 1, labels.divide(b, total)), total)
    return T(a) * z_spider(0, 1, b), right


def remove_loop(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle with both ends on one green spider."""
    t = plain_triangle_at(g, v)
    if not t or t.source != t.target or g.ty[t.source] not in GREEN:
        return None
    return Move(lambda: g.remove_vertices(t.vertices))


@rule(remove_loop, ends=True, after_fusion=True, tried_at=Place.W_NODE)
def TLoop(a: Label = 2) -> Sides:
    """Z[2→1] · (T(a) ⊗ I) · Z[1→2] = I"""
    return z_spider(2, 1) * (T(a) @ wire()) * z_spider(1, 2), wire()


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


@rule(merge_parallel, ends=True, tried_at=Place.W_NODE)
def TPar(a: Label = 2, b: Label = 3, opposed: bool = False) -> Sides:
    """Z[2→1] · (T(a) ⊗ T(b)) · Z[1→2] = T(ab); with T(b)ᵀ in place of T(b), it is I"""
    left = z_spider(2, 1) * (T(a) @ (T(b).transpose() if opposed else T(b))) * z_spider(1, 2)
    return left, wire() if opposed else T(labels.multiply(a, b))


def hopf(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle between a green and a red spider that an edge joins as well. The edge goes.

    A triangle from the red spider must have weight 1. By TFlip, it leaves a NOT there.
    """
    t = plain_triangle_at(g, v)
    if not t or g.graph[t.source].get(t.target) != SIMPLE:
        return None
    from_green = g.ty[t.source] in GREEN and g.ty[t.target] == X
    from_red = g.ty[t.source] == X and g.phase(t.source) in (0, 1) and g.ty[t.target] in GREEN
    if not (from_green or (from_red and t.weight == 1)):
        return None

    def apply() -> None:
        g.remove_edge(g.edge(t.source, t.target))
        g.scalar.add_power(-1)
        if from_red:
            g.add_to_phase(t.source, 1)
        elif t.weight != 1:
            _reweigh(g, t, 1)
            box = g.add_vertex(Z, *between(g, t.w_output, t.target))
            operations.put_on_edge(g, t.w_output, t.target, box)
            g.set_label(box, t.weight)

    return Move(apply, int(t.weight != 1))


def _hopf_without_growth(g: AlgebraicGraph, v: int) -> Move | None:
    move = hopf(g, v)
    return move if move and not move.growth else None


@rule(hopf, ends=True, tried_at=Place.W_NODE, tried_as=_hopf_without_growth)
def THopf() -> Sides:
    """X[2→1] · (T ⊗ I) · Z[1→2] = T"""
    return x_spider(2, 1) * (T() @ wire()) * z_spider(1, 2), T()


@rule(hopf, ends=True)
def TX(a: Label = 2) -> Sides:
    """X[2→1] · (T(a) ⊗ I) · Z[1→2] = Z(a) · T"""
    return x_spider(2, 1) * (T(a) @ wire()) * z_spider(1, 2), z_spider(1, 1, a) * T()


def move_label(g: AlgebraicGraph, v: int) -> Move | None:
    """A triangle fed by a green spider, whose label moves past it and multiplies its weight."""
    t = plain_triangle_at(g, v)
    if not t or g.ty[t.source] not in GREEN:
        return None
    if (label := g.label(t.source)) == 1 or not labels.product_fits(t.weight, label):
        return None

    def apply() -> None:
        g.set_label(t.source, 1)
        _reweigh(g, t, labels.multiply(t.weight, label))
        box = g.add_vertex(Z, *between(g, t.w_output, t.target))
        operations.put_on_edge(g, t.w_output, t.target, box)
        g.set_label(box, label)
        operations.splice(g, [t.source])

    return Move(apply, 1)


@rule(move_label)
def TZ(a: Label = 2, b: Label = 3) -> Sides:
    """T(a) · Z(b) = Z(b) · T(ab)"""
    return T(a) * z_spider(1, 1, b), z_spider(1, 1, b) * T(labels.multiply(a, b))


def reverse(g: AlgebraicGraph, v: int) -> Move | None:
    """Any triangle. It turns round, between two NOT gates."""
    if not (t := triangle_at(g, v)):
        return None

    def apply() -> None:
        gates = []
        for half, end in ((t.w_input, t.source), (t.w_output, t.target)):
            gates.append(g.add_vertex(X, *between(g, half, end), 1))
            operations.put_on_edge(g, half, end, gates[-1])
        g.remove_vertices(t.vertices)
        g.add_triangle(gates[1], gates[0], t.weight)

    return Move(apply, 2)


@rule(reverse)
def TFlip(a: Label = 2) -> Sides:
    """T(a)ᵀ = N · T(a) · N"""
    return T(a).transpose(), N() * T(a) * N()
