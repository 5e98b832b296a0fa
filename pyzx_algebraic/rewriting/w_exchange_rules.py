"""The rules that rest on the outputs of a W node excluding each other: at most one of them is 1."""

from typing import NamedTuple

from pyzx import EdgeType

from ..building.generators import swap, x_spider, z_spider
from ..graph.graph import AlgebraicGraph
from ..graph.operations import put_on_edge
from ..graph.shapes import GREEN, SIMPLE, W_INPUT, W_IO, W_OUTPUT, X, Z, hub_at, plain_triangle_at, w_halves
from .declarations import Place, rule
from .moves import Move, between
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
    """One of two W nodes, never both fed 1, whose outputs meet in two others. The four become two."""
    if not (first := _fork_at(g, v)) or not (lower := _forks_facing(g, first)):
        return None
    upper = _forks_facing(g, lower[0])
    if not upper or set(upper) != set(_forks_facing(g, lower[1])):
        return None
    halves = {half for fork in (*upper, *lower) for half in (fork.w_input, fork.w_output)}
    a, b = (fork.source for fork in upper)
    if a == b or any(fork.source in halves for fork in (*upper, *lower)):
        return None
    if not all(g.ty[fork.source] in GREEN and fork.edge == SIMPLE for fork in upper):
        return None
    if (exclusion := _exclusion_between(g, a, b)) is None:
        return None

    def apply() -> None:
        g.add_edge((_merge(g, *upper), _merge(g, *lower)))
        g.remove_vertices(exclusion)  # the new node keeps a and b apart as well

    return Move(apply)


class _Fork(NamedTuple):
    """A W node with two outputs, fed by `source` across `edge`."""

    source: int
    w_input: int
    w_output: int
    edge: EdgeType


def _fork_at(g: AlgebraicGraph, v: int) -> _Fork | None:
    halves = w_halves(g, v)
    return _Fork(*halves, g.graph[halves[1]][halves[0]]) if halves and len(g.graph[halves[2]]) == 3 else None


def _forks_facing(g: AlgebraicGraph, fork: _Fork) -> list[_Fork]:
    """The two whose outputs are joined to this one's, or none."""
    outputs = (u for u in _plain_outputs(g, fork.w_output) if g.ty[u] == W_OUTPUT)
    facing = [other for u in outputs if (other := _fork_at(g, u))]
    return facing if len(facing) == 2 else []


def _merge(g: AlgebraicGraph, one: _Fork, other: _Fork) -> int:
    """Replaces both by a W node whose outputs lead to their sources, and returns its input half."""
    w_input = g.add_vertex(W_INPUT, *between(g, one.w_output, other.w_output))
    w_output = g.add_vertex(W_OUTPUT, *between(g, one.w_input, other.w_input))
    g.add_edge((w_input, w_output), W_IO)
    for fork in (one, other):
        g.remove_vertices([fork.w_input, fork.w_output])
        g.add_edge((w_output, fork.source), fork.edge)
    return w_input


def _exclusion_between(g: AlgebraicGraph, a: int, b: int) -> list[int] | None:
    """If something keeps two green spiders from both being 1, those of its vertices that do nothing else."""
    for near, far in ((a, b), (b, a)):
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
