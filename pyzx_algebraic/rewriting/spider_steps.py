"""Steps on green and red spiders. Where PyZX has the rule, they call it."""

from pyzx.rewrite_rules import bialgebra_rule, copy_rule, fuse_rule, remove_id_rule

from ..core import labels
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import GREEN, HADAMARD, SIMPLE, Z_BOX, X, Z, is_spider, spider_phase
from .moves import Move, basis_state, between, can_join, insert, joined, plug, states_left


def fuse(g: AlgebraicGraph, v: int, w: int) -> Move | None:
    """Two spiders of one colour, joined by a plain edge. The first survives."""
    if (
        g.graph[v].get(w) != SIMPLE
        or not (is_spider(g, v) and is_spider(g, w))
        or (g.ty[v] == X) != (g.ty[w] == X)
    ):
        return None
    has_box = Z_BOX in (g.ty[v], g.ty[w])
    if has_box and not labels.product_fits(g.label(v), g.label(w)):
        return None
    shared = [(u, edge) for u, edge in g.graph[w].items() if u in g.graph[v] and not is_spider(g, u)]
    if not all(can_join(g, v, u, edge) for u, edge in shared):
        return None

    def apply() -> None:
        if has_box:  # PyZX would leave 1 + 2e-16 for x * (1 / x), and products of symbols untidied
            g.set_label(v, labels.multiply(g.label(v), g.label(w)))
            g.set_label(w, 1)
        row = g.row(v)
        g.set_row(v, row or 1)  # in row 0, PyZX would keep w instead
        fuse_rule.unsafe_fuse(g, v, w)
        g.set_row(v, row)
        g._touch(v)

    return Move(apply, len(shared) - 1)


def remove_identity(g: AlgebraicGraph, v: int) -> Move | None:
    """A spider with two legs and label 1."""
    if len(g.graph[v]) != 2 or not remove_id_rule.check_remove_zx(g, v):
        return None
    (a, first), (b, second) = g.graph[v].items()
    return (
        Move(lambda: remove_id_rule.unsafe_remove_zx(g, v))
        if can_join(g, a, b, joined(first, second))
        else None
    )


def absorb_closed(g: AlgebraicGraph, v: int) -> Move | None:
    """A spider with no legs, or one of a closed pair. It becomes part of the scalar."""
    if len(g.graph[v]) > 1 or not all(is_spider(g, u) and len(g.graph[u]) <= 1 for u in (v, *g.graph[v])):
        return None
    return Move(lambda: g._absorb_closed([v]))


def box_to_spider(g: AlgebraicGraph, v: int) -> Move | None:
    """A box whose label is a simple phase. Next to a W node, the phase must be Clifford."""
    if g.ty[v] != Z_BOX or spider_phase(g.label(v), (g.ty[u] for u in g.graph[v])) is None:
        return None
    return Move(lambda: g.set_label(v, g.label(v)))


def cut_at_zero(g: AlgebraicGraph, v: int) -> Move | None:
    """A box labelled 0. Each of its legs ends in |0>."""
    if g.ty[v] != Z_BOX or g.label(v) != 0:
        return None
    ends = dict(g.graph[v])

    def apply() -> None:
        plug(g, v, ends, 0)
        g.remove_vertex(v)

    return Move(apply, states_left(g, ends) - 1)


def copy_state(g: AlgebraicGraph, leaf: int) -> Move | None:
    """A basis state on a spider of the other colour, or on a box. Both go."""
    if len(g.graph[leaf]) != 1:
        return None
    [v] = g.graph[leaf]
    if g.ty[v] == X and copy_rule.check_copy(g, leaf):
        staying = sum(
            u != leaf and not (g.ty[u] in GREEN and edge == SIMPLE) for u, edge in g.graph[v].items()
        )
        return Move(lambda: copy_rule.unsafe_copy(g, leaf), staying - 2)
    if g.ty[v] not in GREEN or not (state := basis_state(g, leaf)):
        return None
    ends = {u: edge for u, edge in g.graph[v].items() if u != leaf}

    def apply() -> None:
        bit, power = state
        g.scalar.add_power(power)
        if bit and g.ty[v] == Z:
            g.scalar.add_phase(g.phase(v))
        elif bit:
            g.scalar.add_float(g.label(v))
        plug(g, v, ends, bit)
        g.remove_vertices([leaf, v])

    return Move(apply, states_left(g, ends) - 2)


def bialgebra(g: AlgebraicGraph, v: int, w: int) -> Move | None:
    """A Z and an X spider with Pauli phases, joined by a plain edge."""
    if {g.ty[v], g.ty[w]} != {Z, X} or not bialgebra_rule.check_bialgebra(g, v, w):
        return None
    return Move(lambda: bialgebra_rule.unsafe_bialgebra(g, v, w), len(g.graph[v]) + len(g.graph[w]) - 4)


def push_not(g: AlgebraicGraph, gate: int, v: int) -> Move | None:
    """A NOT gate, then the green spider that it moves through, whose label must be known to be nonzero."""
    if (g.ty[gate], g.phase(gate), len(g.graph[gate])) != (X, 1, 2) or g.ty[v] not in GREEN:
        return None
    label = g.label(v)
    if (
        g.graph[gate].get(v) != SIMPLE
        or label == 0
        or (labels.symbols_of(label) and label.is_zero is not False)
    ):
        return None

    def apply() -> None:
        for u in list(g.graph[v]):
            if u != gate:
                insert(g, v, u, g.add_vertex(X, *between(g, v, u), 1))
        if g.ty[v] == Z:
            g.scalar.add_phase(g.phase(v))
            g.set_phase(v, -g.phase(v))
        else:
            g.scalar.add_float(label)
            g.set_label(v, labels.divide(1, label))
        g.set_phase(gate, 0)
        g._splice([gate])

    return Move(apply, len(g.graph[v]) - 2)


def expand_hadamard(g: AlgebraicGraph, v: int, w: int) -> Move | None:
    """The two ends of a Hadamard edge, which becomes two triangles into a box labelled -2."""
    if g.graph[v].get(w) != HADAMARD:
        return None

    def apply() -> None:
        g.remove_edge(g.edge(v, w))
        middle = g.add_spider(-2, *between(g, v, w))
        g.add_triangle(v, middle)
        g.add_triangle(w, middle)
        g.scalar.add_power(-1)

    return Move(apply, 7)
