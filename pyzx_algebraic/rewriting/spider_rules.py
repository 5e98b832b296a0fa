"""The rules for green and red spiders. Where PyZX has the rewrite, they call it."""

from pyzx.rewrite_rules import (
    bialgebra_rule,
    color_change_rule,
    copy_rule,
    fuse_rule,
    remove_id_rule,
    z_to_z_box_rule,
)

from ..building.generators import hadamard, identity, x_spider, z_spider
from ..core import labels
from ..core.labels import Label
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import GREEN, HADAMARD, SIMPLE, SPIDERS, Z_BOX, X, Z, is_spider, spider_phase
from .declarations import Place, rule, special_case
from .moves import Move, basis_state, between, can_join, is_known_nonzero, joined, plug_states, states_left
from .sides import N, Sides, T, bra, ket, power, scaled, shuffle, wire


def absorb_closed(g: AlgebraicGraph, v: int) -> Move | None:
    """A spider with no legs, or one of a closed pair. It becomes part of the scalar."""
    if len(g.graph[v]) > 1 or not all(is_spider(g, u) and len(g.graph[u]) <= 1 for u in (v, *g.graph[v])):
        return None
    return Move(lambda: operations.absorb_closed(g, [v]))


@rule(absorb_closed, ends=True, tried_at=Place.SPIDER)
def Ept(a: Label = 2) -> Sides:
    """Z(a)[1→0] · |0> = 1"""
    return z_spider(1, 0, a) * ket(0), identity(0)


def box_to_spider(g: AlgebraicGraph, v: int) -> Move | None:
    """A box whose label is a simple phase. Next to a W node, the phase must be Clifford."""
    if g.ty[v] != Z_BOX or spider_phase(g.label(v), (g.ty[u] for u in g.graph[v])) is None:
        return None
    return Move(lambda: g.set_label(v, g.label(v)))


def spider_to_box(g: AlgebraicGraph, v: int) -> Move | None:
    """A Z spider, whose phase becomes the label of a box."""
    if g.ty[v] != Z:
        return None
    return Move(lambda: z_to_z_box_rule.unsafe_z_to_z_box(g, v))


@rule(box_to_spider, reverse=spider_to_box, ends=True, tried_at=Place.SPIDER)
def Phase() -> Sides:
    """a box labelled exp(iπp) = a Z spider with phase p"""
    box = z_spider(1, 1, 2)
    box.set_vdata(2, "label", 1j)
    return box, z_spider(1, 1, 1j)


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

    return Move(apply, len(shared) - 1)


def _fuse_with_neighbour(g: AlgebraicGraph, v: int) -> Move | None:
    is_red, types = g.ty[v] == X, g.ty
    for w, edge in g.graph[v].items():
        if edge == SIMPLE and types[w] in SPIDERS and (types[w] == X) == is_red:
            if move := fuse(g, *sorted((v, w), key=lambda u: (-len(g.graph[u]), u))):
                return move
    return None


@rule(fuse, ends=True, tried_at=Place.SPIDER, tried_as=_fuse_with_neighbour)
def S1(a: Label = 2, b: Label = 3) -> Sides:
    """Z(a) and Z(b) joined by a wire = Z(ab)"""
    return (wire() @ z_spider(2, 1, b)) * (z_spider(1, 2, a) @ wire()), z_spider(2, 2, labels.multiply(a, b))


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


@rule(remove_identity, ends=True, tried_at=Place.SPIDER)
def S2() -> Sides:
    """Z[1→1] = I"""
    return z_spider(1, 1), wire()


@special_case(S2)
def S3() -> Sides:
    """Z[0→2] = cap = X[0→2]"""
    return z_spider(0, 2), x_spider(0, 2)


def cancel_hadamards(g: AlgebraicGraph, v: int) -> Move | None:
    """A spider with label 1 between two Hadamard edges."""
    return remove_identity(g, v) if set(g.graph[v].values()) == {HADAMARD} else None


@rule(cancel_hadamards, ends=True)
def HH() -> Sides:
    """H · H = 2 I"""
    return hadamard() * z_spider(1, 1) * hadamard(), scaled(wire(), 2)


def fuse_along_wires(g: AlgebraicGraph) -> AlgebraicGraph:
    """Applies S1 and S2 to `g` until neither matches, and returns it."""
    size = None
    while size != (size := g.num_vertices()):
        for matcher in (_fuse_into, remove_identity):
            for v in list(g.graph):
                while v in g.graph and (move := matcher(g, v)):
                    move.apply()
    return g


def _fuse_into(g: AlgebraicGraph, v: int) -> Move | None:
    return next(filter(None, (fuse(g, v, w) for w in g.graph[v])), None)


def cut_at_zero(g: AlgebraicGraph, v: int) -> Move | None:
    """A box labelled 0. Each of its legs ends in |0>."""
    if g.ty[v] != Z_BOX or g.label(v) != 0:
        return None
    ends = dict(g.graph[v])

    def apply() -> None:
        plug_states(g, v, ends, 0)
        g.remove_vertex(v)

    return Move(apply, states_left(g, ends) - 1)


@rule(cut_at_zero, ends=True, tried_at=Place.SPIDER)
def Zero(n: int = 0, m: int = 1) -> Sides:
    """Z(0)[n→m] = |0..0><0..0|"""
    return z_spider(n, m, 0), power(ket(0), m) * power(bra(0), n)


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
        plug_states(g, v, ends, bit)
        g.remove_vertices([leaf, v])

    return Move(apply, states_left(g, ends) - 2)


@rule(copy_state, ends=True, tried_at=Place.SPIDER)
def B1() -> Sides:
    """Z[1→2] · |0> = |0> ⊗ |0>"""
    return z_spider(1, 2) * ket(0), power(ket(0), 2)


def bialgebra(g: AlgebraicGraph, v: int, w: int) -> Move | None:
    """A Z and an X spider with Pauli phases, joined by a plain edge."""
    if {g.ty[v], g.ty[w]} != {Z, X} or not bialgebra_rule.check_bialgebra(g, v, w):
        return None
    return Move(lambda: bialgebra_rule.unsafe_bialgebra(g, v, w), len(g.graph[v]) + len(g.graph[w]) - 4)


@rule(bialgebra)
def BiX(n: int = 2, m: int = 3) -> Sides:
    """Z[1→m] · X[n→1] = X[n→1]^⊗m · shuffle · Z[1→m]^⊗n"""
    return z_spider(1, m) * x_spider(n, 1), power(x_spider(n, 1), m) * shuffle(n, m) * power(
        z_spider(1, m), n
    )


@special_case(BiX)
def B2() -> Sides:
    """Z[1→2] · X[2→1] = (X[2→1] ⊗ X[2→1]) · (I ⊗ swap ⊗ I) · (Z[1→2] ⊗ Z[1→2])"""
    return BiX.sides(2, 2)


def push_not(g: AlgebraicGraph, gate: int, v: int) -> Move | None:
    """A NOT gate, then the green spider that it moves through, whose label must be known to be nonzero."""
    if (g.ty[gate], g.phase(gate), len(g.graph[gate])) != (X, 1, 2) or g.ty[v] not in GREEN:
        return None
    label = g.label(v)
    if g.graph[gate].get(v) != SIMPLE or not (is_known_nonzero(label) and labels.product_fits(label, 1)):
        return None

    def apply() -> None:
        for u in list(g.graph[v]):
            if u != gate:
                operations.put_on_edge(g, v, u, g.add_vertex(X, *between(g, v, u), 1))
        if g.ty[v] == Z:
            g.scalar.add_phase(g.phase(v))
            g.set_phase(v, -g.phase(v))
        else:
            g.scalar.add_float(label)
            g.set_label(v, labels.divide(1, label))
        g.set_phase(gate, 0)
        operations.splice(g, [gate])

    return Move(apply, len(g.graph[v]) - 2)


@rule(push_not)
def Pic(m: int = 2, a: Label = 2) -> Sides:
    """Z(a)[1→m] · N = a · N^⊗m · Z(1/a)[1→m]"""
    return z_spider(1, m, a) * N(), scaled(power(N(), m) * z_spider(1, m, labels.divide(1, a)), a)


@special_case(Pic)
def B3() -> Sides:
    """Z[1→2] · N = (N ⊗ N) · Z[1→2]"""
    return Pic.sides(2, 1)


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


@rule(expand_hadamard)
def EU() -> Sides:
    """H = Tᵀ · Z(-2) · T"""
    return hadamard(), T().transpose() * z_spider(1, 1, -2) * T()


@rule()
def Xdef(n: int = 1, m: int = 2, phase: int = 1) -> Sides:
    """X(p)[n→m] = ½ · H^⊗m · Z(exp(iπp))[n→m] · H^⊗n"""
    green = z_spider(n, m, labels.label_of(phase))
    return x_spider(n, m, phase), scaled(power(hadamard(), m) * green * power(hadamard(), n), 0.5)


def change_colour(g: AlgebraicGraph, v: int) -> Move | None:
    """A Z or an X spider. It takes the other colour, and each leg gains or loses a Hadamard."""
    return Move(lambda: color_change_rule.unsafe_color_change(g, v)) if g.ty[v] in (Z, X) else None


@rule(change_colour, reverse=change_colour)
def colour(n: int = 1, m: int = 2, phase: int = 1) -> Sides:
    """H^⊗m · Z(exp(iπp))[n→m] · H^⊗n = 2 X(p)[n→m]"""
    green = z_spider(n, m, labels.label_of(phase))
    return power(hadamard(), m) * green * power(hadamard(), n), scaled(x_spider(n, m, phase), 2)
