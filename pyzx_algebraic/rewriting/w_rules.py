"""The rules for W nodes. Each matcher takes either half of the node."""

from collections import defaultdict

from pyzx import EdgeType
from pyzx.rewrite_rules import fuse_rule

from ..building.generators import swap, x_spider, z_spider
from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import (
    GREEN,
    HADAMARD,
    SIMPLE,
    W_INPUT,
    W_IO,
    W_OUTPUT,
    Z,
    hub_at,
    w_halves,
    z_leaves,
)
from .declarations import Place, rule, special_case
from .moves import (
    Move,
    basis_state,
    between,
    can_join,
    is_lost_beside_one,
    joined,
    plug_states,
    replace_leaves,
    states_left,
)
from .sides import Sides, T, W, bra, ket, power, shuffle, wire


def _outputs(g: AlgebraicGraph, w_output: int) -> dict[int, EdgeType]:
    return {u: edge for u, edge in g.graph[w_output].items() if edge != W_IO}


def _outputs_in_state(g: AlgebraicGraph, w_output: int, bit: int) -> dict[int, int]:
    """Leaf -> its power of sqrt(2)."""
    leaves = (u for u in g.graph[w_output] if len(g.graph[u]) == 1)
    return {u: state[1] for u in leaves if (state := basis_state(g, u)) and state[0] == bit}


def fuse(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node fed by an output of another. That other survives."""
    if not (halves := w_halves(g, v)):
        return None
    source, w_input, w_output = halves
    if g.ty[source] != W_OUTPUT or g.graph[w_input][source] != SIMPLE or not w_halves(g, source):
        return None
    outputs = _outputs(g, w_output)
    if not all(can_join(g, source, u, edge) for u, edge in outputs.items()):
        return None
    return Move(
        lambda: fuse_rule.unsafe_fuse_w(g, source, w_input), sum(u in g.graph[source] for u in outputs) - 2
    )


@rule(fuse, ends=True, tried_at=Place.W_NODE)
def WFuse(n: int = 2, k: int = 2) -> Sides:
    """(W[1→k] ⊗ I) · W[1→n] = W[1→n+k-1]"""
    return (W(k) @ wire(n - 1)) * W(n), W(n + k - 1)


@special_case(WFuse)
def Aso() -> Sides:
    """(W ⊗ I) · W = (I ⊗ W) · W"""
    return (W() @ wire()) * W(), (wire() @ W()) * W()


def drop_zero(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node with |0> on an output, which it loses; or with one output (a wire) or none (<0|)."""
    if not (halves := w_halves(g, v)):
        return None
    source, w_input, w_output = halves
    zeros = _outputs_in_state(g, w_output, 0)
    if not zeros and len(g.graph[w_output]) > 2:
        return None
    outputs = [(u, edge) for u, edge in _outputs(g, w_output).items() if u not in zeros]
    wire = (outputs[0][0], joined(outputs[0][1], g.graph[w_input][source])) if len(outputs) == 1 else None
    if wire and not can_join(g, source, *wire):
        return None

    def apply() -> None:
        g.scalar.add_power(sum(zeros.values()))
        g.remove_vertices(zeros)
        if not outputs:
            plug_states(g, w_input, {source: g.graph[w_input][source]}, 0)
        if len(outputs) < 2:
            g.remove_vertices([w_input, w_output])
        if wire:
            g.add_edge((source, wire[0]), wire[1])

    return Move(apply)


@rule(drop_zero, ends=True, tried_at=Place.W_NODE)
def WUnit(n: int = 3) -> Sides:
    """(<0| ⊗ I) · W[1→n] = W[1→n-1]"""
    return (bra(0) @ wire(n - 1)) * W(n), W(n - 1)


def copy_zero(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node or a triangle with |0> on its input. Each output gets |0>."""
    if not (halves := w_halves(g, v)) or not (state := basis_state(g, halves[0])) or state[0]:
        return None
    outputs = _outputs(g, halves[2])

    def apply() -> None:
        g.scalar.add_power(state[1])
        plug_states(g, halves[2], outputs, 0)
        g.remove_vertices(halves)

    return Move(apply, states_left(g, outputs) - 3)


@rule(copy_zero, ends=True, tried_at=Place.W_NODE)
def WCopy(n: int = 2) -> Sides:
    """W[1→n] · |0> = |0>^⊗n"""
    return W(n) * ket(0), power(ket(0), n)


@special_case(WCopy)
def Bas0() -> Sides:
    """T · |0> = |0>"""
    return T() * ket(0), ket(0)


def select_one(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node with <1| on an output. The input gets <1|, and the other outputs |0>."""
    if not (halves := w_halves(g, v)) or not (ones := _outputs_in_state(g, halves[2], 1)):
        return None
    (source, w_input, w_output), (leaf, power) = halves, ones.popitem()
    others = {u: edge for u, edge in _outputs(g, w_output).items() if u != leaf}

    def apply() -> None:
        g.scalar.add_power(power)
        plug_states(g, w_input, {source: g.graph[w_input][source]}, 1)
        plug_states(g, w_output, others, 0)
        g.remove_vertices([leaf, w_input, w_output])

    return Move(apply, states_left(g, others) - 2)


@rule(select_one, ends=True, tried_at=Place.W_NODE)
def WOne(n: int = 3) -> Sides:
    """(<1| ⊗ I) · W[1→n] = |0>^⊗(n-1) · <1|"""
    return (bra(1) @ wire(n - 1)) * W(n), power(ket(0), n - 1) * bra(1)


def add_leaves(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node with two or more green leaves. They become one, with the sum of their labels."""
    if not (halves := w_halves(g, v)) or len(leaves := z_leaves(g, halves[2])) < 2:
        return None

    def apply() -> None:
        total = 0
        for leaf in leaves:
            total = labels.add(total, g.label(leaf))
        replace_leaves(g, halves[2], leaves, total)

    return Move(apply)


def _add_leaves_outside_and_gates(g: AlgebraicGraph, v: int) -> Move | None:
    """As WAdd, but a multiplication keeps its AND gate, and so shows its factor and not that minus 1."""
    move = add_leaves(g, v)
    if move and (halves := w_halves(g, v)) and len(g.graph[v]) == 3:
        found = [g.label(leaf) for leaf in z_leaves(g, v)]
        if -1 in found and labels.add(*found) != 0:
            hub = hub_at(g, halves[0])
            if (hub and hub.closing) or any(map(is_lost_beside_one, found)):
                return None
    return move


@rule(add_leaves, ends=True, tried_at=Place.W_NODE, tried_as=_add_leaves_outside_and_gates)
def WAdd(a: Label = 2, b: Label = 3) -> Sides:
    """(Z(a)[1→0] ⊗ Z(b)[1→0]) · W = Z(a+b)[1→0]"""
    return (z_spider(1, 0, a) @ z_spider(1, 0, b)) * W(), z_spider(1, 0, labels.add(a, b))


@special_case(WAdd)
def TEff(a: Label = 2, b: Label = 3) -> Sides:
    """Z(b)[1→0] · T(a) = Z(a+b)[1→0]"""
    return z_spider(1, 0, b) * T(a), z_spider(1, 0, labels.add(a, b))


@special_case(WAdd)
def Suc(a: Label = 2) -> Sides:
    """Tᵀ · Z(a)[0→1] = Z(a+1)[0→1]"""
    return T().transpose() * z_spider(0, 1, a), z_spider(0, 1, labels.add(a, 1))


def add_parallel(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node with two outputs that lead, through boxes, to outputs of one other W node."""
    if not (halves := w_halves(g, v)):
        return None
    w_output, paths = halves[2], defaultdict(list)
    for u, edge in g.graph[w_output].items():
        around = g.graph[u]
        if g.ty[u] == W_OUTPUT and edge == SIMPLE:
            paths[u].append(u)
        elif len(around) == 2 and g.ty[u] in GREEN and set(around.values()) == {SIMPLE}:
            if g.ty[far := sum(around) - w_output] == W_OUTPUT:
                paths[far].append(u)
    if not (found := next(((far, path) for far, path in paths.items() if len(path) > 1), None)):
        return None
    far, path = found
    gone, kept = sorted(path, key=lambda u: u != far)[:2]

    def apply() -> None:
        g.set_label(kept, labels.add(g.label(kept), 1 if gone == far else g.label(gone)))
        if gone == far:
            g.remove_edge(g.edge(w_output, far))
        else:
            g.remove_vertex(gone)

    return Move(apply)


@rule(add_parallel, ends=True, tried_at=Place.W_NODE)
def WPar(a: Label = 2, b: Label = 3) -> Sides:
    """Wᵀ · (Z(a) ⊗ Z(b)) · W = Z(a+b)"""
    return W().transpose() * (z_spider(1, 1, a) @ z_spider(1, 1, b)) * W(), z_spider(1, 1, labels.add(a, b))


def bialgebra(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node fed by a green spider with other legs. They pass through each other."""
    if not (halves := w_halves(g, v)):
        return None
    spider, w_input, w_output = halves
    if g.ty[spider] not in GREEN or g.graph[w_input][spider] != SIMPLE or spider in g.graph[w_output]:
        return None
    inputs, outputs = {u: edge for u, edge in g.graph[spider].items() if u != w_input}, _outputs(g, w_output)
    if not inputs:  # the rule is false here, though PyZX's own version applies it
        return None

    def apply() -> None:
        label = g.label(spider)
        spiders = [g.add_vertex(Z, *between(g, w_output, u)) for u in outputs]
        nodes = [
            (
                g.add_vertex(W_INPUT, *between(g, spider, u, 0.6)),
                g.add_vertex(W_OUTPUT, *between(g, spider, u, 0.4)),
            )
            for u in inputs
        ]
        g.remove_vertices(halves)
        g.add_edges(nodes, W_IO)
        g.add_edges((node[1], new) for node in nodes for new in spiders)
        for new, (u, edge) in zip(
            [*(node[0] for node in nodes), *spiders], [*inputs.items(), *outputs.items()], strict=True
        ):
            g.add_edge((new, u), edge)
        for new in spiders:
            g.set_label(new, label)

    return Move(apply, 2 * len(inputs) + len(outputs) - 3)


@rule(bialgebra)
def WBi(n: int = 2, m: int = 2, a: Label = 2) -> Sides:
    """W[1→m] · Z(a)[n→1] = Z(a)[n→1]^⊗m · shuffle · W[1→m]^⊗n, for n ≥ 1"""
    if n < 1:
        raise ValueError(f"WBi holds for n of at least 1, got {n}.")
    return W(m) * z_spider(n, 1, a), power(z_spider(n, 1, a), m) * shuffle(n, m) * power(W(m), n)


@special_case(WBi)
def Pcy(a: Label = 2) -> Sides:
    """W · Z(a) = (Z(a) ⊗ Z(a)) · W"""
    return W() * z_spider(1, 1, a), power(z_spider(1, 1, a), 2) * W()


def spelt_out_w() -> AlgebraicGraph:
    return (wire() @ x_spider(2, 1)) * (z_spider(1, 2) @ wire()) * (T() @ wire()) * z_spider(1, 2)


@rule()
def Wdef() -> Sides:
    """W = (I ⊗ X[2→1]) · (Z[1→2] ⊗ I) · (T ⊗ I) · Z[1→2]"""
    return W(), spelt_out_w()


@rule()
def Sym() -> Sides:
    """swap · W = W, with W spelt out by Wdef"""
    return swap() * spelt_out_w(), spelt_out_w()


@rule()
def WHopf(a: Label = 2) -> Sides:
    """Z(a)[2→1] · W = |0><0|"""
    return z_spider(2, 1, a) * (z_spider(1, 1) @ wire()) * W(), ket(0) * bra(0)


@rule()
def WX() -> Sides:
    """X[2→1] · W = Z(2)"""
    return x_spider(2, 1) * (x_spider(1, 1) @ wire()) * W(), z_spider(1, 1, 2)


@rule()
def WW() -> Sides:
    """W · Wᵀ = (Wᵀ ⊗ Wᵀ) · (I ⊗ swap·CZ ⊗ I) · (W ⊗ W)"""
    s = Sketch(range(2), range(2))
    s.join(s.put(s.z(0, 1)), s.put(s.z(1, 1)), HADAMARD)
    crossing = wire() @ s.close([1, 0]).graph() @ wire()
    return W() * W().transpose(), power(W().transpose(), 2) * crossing * power(W(), 2)
