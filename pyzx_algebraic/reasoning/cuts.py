"""Finding the regions of a graph that few wires join to the rest.

A *cut* passes through edges, and through spiders, which unfuse into two with one wire between them. It
never passes through a W node. The smallest cut around some vertices is found by a maximum flow from
them to the rim of a ball, so that its cost does not grow with the graph.
"""

from collections.abc import Iterator

from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, SPIDERS, W_IO, connected_parts

_UNCUTTABLE = 1_000_000


def ball_around(g: AlgebraicGraph, seed: int, most_edges: int) -> list[int]:
    """Inner vertices, nearest first, with about so many edges in all."""
    ball, queue, seen = [], [seed], {seed}
    for v in queue:
        if g.ty[v] != BOUNDARY and len(g.graph[v]) <= most_edges:
            most_edges -= len(g.graph[v])
            ball.append(v)
            queue += (new := [u for u in g.graph[v] if u not in seen])
            seen.update(new)
    return ball


def regions_in(g: AlgebraicGraph, ball: list[int], most_wires: int) -> Iterator[frozenset[int]]:
    """Ever larger regions around the ball's middle, behind ever more wires.

    Each is the largest that holds the one before, and the nearest vertex that that left out, behind as
    few wires as can be.
    """
    flow, region = _Flow(g, ball), frozenset[int]()
    for v in ball:
        if v not in region and flow.can_hold(v):
            flow.sources.append(2 * v + 1)
            while flow.augment():
                if flow.amount > most_wires:
                    return
            region = flow.cut_off()
            yield region


class _Flow:
    """Vertex v is two nodes: its edges come in at 2v, and go out from 2v + 1."""

    def __init__(self, g: AlgebraicGraph, ball: list[int]) -> None:
        self.g, self.ball, self.amount = g, set(ball), 0
        self.sources: list[int] = []
        rim = {u for v in ball for u in g.graph[v]} - self.ball
        self.sinks = {2 * u + 1 for u in rim}
        room: dict[int, dict[int, int]] = {}  # how much more each arc can carry
        for v in (*ball, *rim):
            room[2 * v] = {2 * v + 1: 1 if g.ty[v] in SPIDERS else _UNCUTTABLE}
            room[2 * v + 1] = {2 * v: 0}
        for v in ball:
            onward = room[2 * v + 1]
            for u, edge in g.graph[v].items():
                onward[2 * u], room[2 * u][2 * v + 1] = _UNCUTTABLE if edge == W_IO else 1, 0
        self.room = room

    def can_hold(self, v: int) -> bool:
        return all(u in self.ball for u, edge in self.g.graph[v].items() if edge == W_IO)

    def augment(self) -> bool:
        """Sends one more unit to the rim, if there is a way."""
        room, came_from = self.room, dict.fromkeys(self.sources, -1)
        stack = list(self.sources)
        while stack:
            node = stack.pop()
            if node in self.sinks:
                while (before := came_from[node]) >= 0:
                    room[before][node] -= 1
                    room[node][before] += 1
                    node = before
                self.amount += 1
                return True
            for other, left in room[node].items():
                if left and other not in came_from:
                    came_from[other] = node
                    stack.append(other)
        return False

    def cut_off(self) -> frozenset[int]:
        """The vertices from which nothing more can reach the rim."""
        room, reaching = self.room, set(self.sinks)
        stack = list(reaching)
        while stack:
            node = stack.pop()
            for other in room[node]:
                if room[other][node] and other not in reaching:
                    reaching.add(other)
                    stack.append(other)
        return frozenset(v for v in self.ball if 2 * v + 1 not in reaching)


def components(g: AlgebraicGraph) -> Iterator[frozenset[int]]:
    """The connected parts, without their boundaries. Bare wires are left out."""
    return map(frozenset, connected_parts(g, (v for v, kind in g.ty.items() if kind != BOUNDARY)))
