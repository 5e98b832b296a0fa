"""The rules that rest on the outputs of a W node excluding each other: at most one of them is 1."""

import functools
import itertools

from ..building.generators import swap, x_spider, z_spider
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import GREEN, SIMPLE, W_INPUT, W_IO, W_OUTPUT, X, Z, hub_at, plain_triangle_at, w_halves
from .declarations import Place, rule
from .moves import Move, between, put_on_edge
from .sides import Sides, W, power, wire


def _plain_outputs(g: AlgebraicGraph, w_output: int) -> list[int]:
    """The outputs of a W node, or none if one of them has a Hadamard."""
    around = g.graph[w_output]
    outputs = [u for u, edge in around.items() if edge == SIMPLE]
    return outputs if len(outputs) == len(around) - 1 else []


def read_at_input(g: AlgebraicGraph, v: int) -> Move | None:
    """A W node whose outputs are green spiders that all meet again, in a red spider or another W node.

    Their parity is their sum, which is the W node's input. So the red spider may be a W node, and by WBi
    from right to left, it reads that input instead.
    """
    if not (halves := w_halves(g, v)):
        return None
    source, w_input, w_output = halves
    if any(len(g.graph[u]) < 2 or g.ty[u] not in GREEN for u in g.graph[w_output] if u != w_input):
        return None
    outputs = _plain_outputs(g, w_output)
    if len(outputs) < 2 or source in outputs:
        return None
    for reader in min((g.graph[u] for u in outputs), key=len):
        reads_all = all(g.graph[u].get(reader) == SIMPLE for u in outputs)
        if reads_all and g.ty[reader] in (X, W_OUTPUT) and reader not in (w_output, source):
            break
    else:
        return None
    has_tap = g.ty[source] in GREEN and g.graph[w_input][source] == SIMPLE

    def apply() -> None:
        g.remove_edges([g.edge(reader, u) for u in outputs])
        if g.ty[reader] == X:
            g.scalar.add_power(1 - len(outputs))
        if not has_tap:
            put_on_edge(g, w_input, source, g.add_vertex(Z, *between(g, w_input, source)))
        [tap] = (u for u in g.graph[w_input] if u != w_output)
        g.add_edge((tap, reader))

    becoming_wires = sum(len(g.graph[u]) == 3 and g.label(u) == 1 for u in outputs)
    return Move(apply, (not has_tap) - becoming_wires)


def _read_at_input_without_growth(g: AlgebraicGraph, v: int) -> Move | None:
    move = read_at_input(g, v)
    return move if move and move.growth <= 0 else None


@rule(read_at_input, tried_at=Place.W_NODE, tried_as=_read_at_input_without_growth)
def TA() -> Sides:
    """(Z[2→1] ⊗ Z[2→1]) · (I ⊗ swap ⊗ I) · (W ⊗ X[1→2]) = the same with W for that X"""
    merges = power(z_spider(2, 1), 2) * (wire() @ swap() @ wire())
    return merges * (W() @ x_spider(1, 2)), merges * (W() @ W())


def uncross(g: AlgebraicGraph, v: int) -> Move | None:
    """One of two W nodes, never both fed 1, that share their two outputs. Four W nodes become two."""
    if not (first := w_halves(g, v)) or len(g.graph[first[2]]) != 3:
        return None
    shared = _plain_outputs(g, first[2])
    if not shared or any(g.ty[u] != W_OUTPUT or len(g.graph[u]) != 3 for u in shared):
        return None
    others = [{u for u in _plain_outputs(g, w) if u != first[2]} for w in shared]
    if others[0] != others[1] or not others[0] or g.ty[other := others[0].pop()] != W_OUTPUT:
        return None
    nodes = [
        halves for u in (first[2], other, *shared) if len(g.graph[u]) == 3 and (halves := w_halves(g, u))
    ]
    own = {half for _, *pair in nodes for half in pair}
    if len(nodes) < 4 or any(source in own for source, _, _ in nodes):
        return None
    sources = [source for source, _, _ in nodes[:2]]
    if any(
        g.ty[source] not in GREEN or g.graph[source][w_input] != SIMPLE for source, w_input, _ in nodes[:2]
    ):
        return None
    if (exclusion := _exclusion_between(g, *sources)) is None:
        return None
    return Move(functools.partial(_uncross, g, nodes, exclusion))


def _uncross(g: AlgebraicGraph, nodes: list[tuple[int, int, int]], exclusion: list[int]) -> None:
    """The second and the fourth node go. The first and the third stay, turned to face each other."""
    legs = [(source, g.graph[w_input][source]) for source, w_input, _ in nodes]
    inputs = []
    for pair, ends in ((nodes[:2], legs[:2]), (nodes[2:], legs[2:])):
        w_output = g.add_vertex(W_OUTPUT, *between(g, pair[0][1], pair[1][1]))
        inputs.append(g.add_vertex(W_INPUT, *between(g, pair[0][2], pair[1][2])))
        g.add_edge((inputs[-1], w_output), W_IO)
        g.remove_vertices([half for _, *halves in pair for half in halves])
        for source, edge in ends:
            g.add_edge((w_output, source), edge)
    g.add_edge((inputs[0], inputs[1]))
    g.remove_vertices(exclusion)  # the new node excludes them as well


def _exclusion_between(g: AlgebraicGraph, a: int, b: int) -> list[int] | None:
    """If something keeps two green spiders from both being 1, those of its vertices that do nothing else."""
    for near, far in itertools.permutations((a, b) if a != b else ()):
        for u, edge in g.graph[near].items():
            if g.ty[u] == W_OUTPUT and edge == SIMPLE == g.graph[u].get(far):
                return []  # a W node, which TA then merges with the new one
            if not (t := plain_triangle_at(g, u)) or t.weight != 1:
                continue
            gate = g.graph[t.source]
            if t.target == near and (g.ty[t.source], g.phase(t.source), len(gate)) == (X, 1, 2):
                if gate.get(far) == SIMPLE:  # near is at most NOT far
                    return [t.source, *t.vertices]
            hub = hub_at(g, t.target)
            if hub and not hub.others and g.label(t.target) == -1 and t.target not in (a, b):
                if sorted(test.source for test in hub.tests) == sorted((a, b)):  # 1 - ab
                    return [t.target, *(w for test in hub.tests for w in test.vertices)]
    return None


@rule(uncross, ends=True, tried_at=Place.W_NODE)
def WWP() -> Sides:
    """(Wᵀ ⊗ Wᵀ) · (I ⊗ swap ⊗ I) · (W ⊗ W) · diag(1,1,1,0) = W · Wᵀ"""
    never_both = z_spider(1, 0) * W().transpose()
    projector = (wire() @ never_both @ wire()) * power(z_spider(1, 2), 2)
    crossed = power(W().transpose(), 2) * (wire() @ swap() @ wire()) * power(W(), 2)
    return crossed * projector, W() * W().transpose()
