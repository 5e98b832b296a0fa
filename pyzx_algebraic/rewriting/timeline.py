"""The states that one graph goes through, kept as one state and the differences between neighbours."""

from collections import defaultdict
from typing import Any, NamedTuple

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS
from pyzx.graph.scalar import Scalar

from ..core.collector import collector_paused
from ..graph.graph import AlgebraicGraph


class _Vertex(NamedTuple):
    kind: VertexType
    qubit: float
    row: float
    phase: Any
    is_ground: bool
    data: dict[str, Any]


class _Edge(NamedTuple):
    kind: EdgeType
    data: dict[str, Any]


class _Frame(NamedTuple):
    scalar: Scalar
    inputs: tuple[int, ...]
    outputs: tuple[int, ...]
    blank: AlgebraicGraph  # has no vertices, and keeps exactness, pivots and PyZX's variables


class _Difference(NamedTuple):
    """Each entry is a pair (old, new), with None for what is not there."""

    vertices: dict[int, tuple[_Vertex | None, _Vertex | None]]
    edges: dict[tuple[int, int], tuple[_Edge | None, _Edge | None]]
    frame: tuple[_Frame, _Frame]


class Timeline:
    """State 0 is the graph as given. Reading states in order, either way, costs one copy each."""

    def __init__(self, g: AlgebraicGraph) -> None:
        self._differences: list[_Difference] = []
        self._time = 0  # of the one state that is held, in the next three fields
        self._vertices: dict[int, _Vertex] = {}
        self._edges: defaultdict[int, dict[int, _Edge]] = defaultdict(dict)
        self._frame = _frame_of(g)
        self._apply(self._difference_to(g, set(g.graph), self._frame), forwards=True)

    def append(self, g: AlgebraicGraph, suspects: set[int] | None = None) -> int:
        """Adds `g` as the last state, and returns its time.

        With `suspects`, it is the same graph as before, changed only at those vertices and in its scalar.
        """
        self._seek(len(self._differences))
        frame = self._frame
        if suspects is None:
            suspects, frame = {*self._vertices, *g.graph}, _frame_of(g)
        elif vars(g.scalar) != vars(frame.scalar):
            frame = frame._replace(scalar=g.scalar.copy())
        self._differences.append(self._difference_to(g, suspects, frame))
        return len(self._differences)

    def changed_between(self, time: int, neighbouring_time: int) -> frozenset[int]:
        difference = self._differences[min(time, neighbouring_time)]
        return frozenset(difference.vertices).union(*difference.edges)

    @collector_paused
    def graph_at(self, time: int) -> AlgebraicGraph:
        self._seek(time)
        g = self._frame.blank.clone()
        for v in sorted(self._vertices):
            vertex = self._vertices[v]
            g.add_vertex(vertex.kind, vertex.qubit, vertex.row, vertex.phase, vertex.is_ground, index=v)
            g.set_vdata_dict(v, vertex.data)
        for v in g.graph:
            for u, edge in sorted(self._edges[v].items()):
                if v < u:
                    GraphS.add_edges(g, [(v, u)], edge.kind)  # as they were, with nothing to resolve
                    g.set_edata_dict((v, u), edge.data)
        g.scalar = self._frame.scalar
        g.set_inputs(self._frame.inputs)
        g.set_outputs(self._frame.outputs)
        return g.clone()  # which shares no data with this timeline

    def _difference_to(self, g: AlgebraicGraph, suspects: set[int], frame: _Frame) -> _Difference:
        """An edge that has changed has both its ends among the suspects."""
        difference = _Difference({}, {}, (self._frame, frame))
        for v in suspects:
            old, new = self._vertices.get(v), _vertex_of(g, v)
            if old != new:
                difference.vertices[v] = old, new
            for u in (self._edges[v].keys() & suspects) | (g.graph.get(v, {}).keys() & suspects):
                if v < u and (was := self._edges[v].get(u)) != (now := _edge_of(g, v, u)):
                    difference.edges[v, u] = was, now
        return difference

    def _seek(self, time: int) -> None:
        for difference in self._differences[self._time : time]:
            self._apply(difference, forwards=True)
        for difference in reversed(self._differences[time : self._time]):
            self._apply(difference, forwards=False)
        self._time = time

    def _apply(self, difference: _Difference, forwards: bool) -> None:
        side = 1 if forwards else 0
        for v, vertices in difference.vertices.items():
            _put(self._vertices, v, vertices[side])
        for (v, u), edges in difference.edges.items():
            _put(self._edges[v], u, edges[side])
            _put(self._edges[u], v, edges[side])
        self._frame = difference.frame[side]


def _put(table: dict[int, Any], key: int, value: Any) -> None:
    if value is None:
        del table[key]
    else:
        table[key] = value


def _vertex_of(g: AlgebraicGraph, v: int) -> _Vertex | None:
    if v not in g.graph:
        return None
    return _Vertex(g.type(v), g.qubit(v), g.row(v), g.phase(v), g.is_ground(v), g.vdata_dict(v))


def _edge_of(g: AlgebraicGraph, v: int, u: int) -> _Edge | None:
    return _Edge(g.graph[v][u], g.edata_dict((v, u))) if u in g.graph.get(v, ()) else None


def _frame_of(g: AlgebraicGraph) -> _Frame:
    return _Frame(g.scalar.copy(), g.inputs(), g.outputs(), g.subgraph_from_vertices([]))
