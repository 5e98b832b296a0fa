"""The graph operations that PyZX's rewrites are made of, corrected for boxes and W nodes."""

import cmath
import sys
from collections.abc import Collection, Iterable, KeysView
from typing import Any

import numpy as np
from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS
from pyzx.graph.scalar import Scalar
from pyzx.symbolic import Poly

from ..core import exact, labels
from ..core.scalar import SafeScalar
from . import guards, parallel, shortlists
from .shapes import BOUNDARY, H_BOX, HADAMARD, SIMPLE, SPIDERS, W_IO, Z_BOX, X, Z, label_in


class SafeGraph(GraphS):
    _watchers: tuple[set[int], ...] = ()  # see `operations.watching`

    def __init__(self) -> None:
        super().__init__()
        self._exact = False  # once given a SymPy value, phases turn into SymPy labels and not floats
        # `remove_isolated_vertices` need only look at what changed or was added since its last call.
        self._changed: set[int] = set()
        self._checked_below = 0
        self._journal: set[int] | None = None  # the same changes, for `simplify`
        self._boxing: int | None = None  # the spider that PyZX is halfway through turning into a box

    @property
    def scalar(self) -> SafeScalar:
        """The factor in front of the diagram."""
        return self._scalar

    @scalar.setter
    def scalar(self, scalar: Scalar) -> None:
        self._scalar = scalar if isinstance(scalar, SafeScalar) else SafeScalar.of(scalar)

    def _touch(self, *vertices: int) -> None:
        self._changed.update(vertices)
        if self._journal is not None:
            self._journal.update(vertices)
        if self._watchers:
            self._report(vertices)

    def _report(self, vertices: Collection[int]) -> None:
        for changed in self._watchers:
            changed.update(vertices)

    def add_vertices(self, amount: int) -> list[int]:
        self._report(vertices := super().add_vertices(amount))
        return vertices

    def set_phase(self, vertex: int, phase: Any) -> None:
        super().set_phase(vertex, phase)
        self._report((vertex,))

    def add_vertex_indexed(self, v: int) -> None:
        super().add_vertex_indexed(v)
        self._touch(v)

    def add_edge(self, edge_pair: tuple[int, int], edgetype: EdgeType = SIMPLE) -> tuple[int, int]:
        """Adds an edge. A parallel edge or a self-loop is replaced by a diagram of the same value."""
        s, t = edge_pair
        graph = self.graph
        if s not in graph or t not in graph:
            raise ValueError(f"An edge joins two vertices of the graph, got {edge_pair}. Add them first.")
        self._touch(s, t)
        if edgetype != W_IO and parallel.is_awkward(self, s, t):
            parallel.resolve(self, s, t, edgetype)
            return edge_pair
        # Only now do two halves become a W node, so the edges that they already have are added again.
        earlier = (
            {self.edge(v, u): kind for v in edge_pair for u, kind in graph[v].items()}
            if edgetype == W_IO
            else {}
        )
        self.remove_edges(list(earlier))
        graph[s][t] = graph[t][s] = edgetype
        self.nedges += 1
        for edge, kind in earlier.items():
            if kind != W_IO:
                self.add_edge(edge, kind)
        return edge_pair

    def add_edges(self, edge_pairs: Iterable[tuple[int, int]], edgetype: EdgeType = SIMPLE) -> None:
        for pair in edge_pairs:
            self.add_edge(pair, edgetype)

    def remove_edges(self, edges: Iterable[tuple[int, int]]) -> None:
        edges = [self.edge(*edge) for edge in edges]
        super().remove_edges(edges)
        for edge in edges:
            self._touch(*edge)

    def remove_vertices(self, vertices: Iterable[int]) -> None:
        """Removes vertices. Their numbers are not used again, which spares PyZX's search for the highest."""
        for v in list(vertices):
            around = self.graph.pop(v)
            for u in around:
                del self.graph[u][v]
                if self._edata:
                    self._edata.pop(self.edge(u, v), None)
            self.nedges -= len(around)
            self._touch(v, *around)
            if v in self._inputs or v in self._outputs:
                self._inputs = tuple(u for u in self._inputs if u != v)
                self._outputs = tuple(u for u in self._outputs if u != v)
            for table in (self.ty, self._phase, self._qindex, self._rindex, self.phase_index, self._vdata):
                table.pop(v, None)
            self._grounds.discard(v)

    def num_edges(self, s: int | None = None, t: int | None = None, et: EdgeType | None = None) -> int:
        if s is None:
            return self.nedges
        guard = guards.PAIRS.get(id(sys._getframe(1).f_code))
        return 0 if guard and t is not None and not guard(self, s, t) else super().num_edges(s, t, et)

    def connected(self, v1: int, v2: int) -> bool:
        guard = guards.PAIRS.get(id(sys._getframe(1).f_code))
        return v2 in self.graph[v1] and (not guard or guard(self, v1, v2))

    def set_type(self, vertex: int, t: VertexType) -> None:
        if t == Z_BOX and self.ty.get(vertex) == Z:
            self._boxing = vertex
        self.ty[vertex] = t
        self._touch(vertex)

    def set_vdata(self, vertex: int, key: str, val: Any) -> None:
        if key == "label" and self.ty[vertex] == Z_BOX and not isinstance(val, Poly):
            phase = self.phase(vertex)
            if vertex == self._boxing and _is_rounded(val, phase):
                val = labels.label_of(phase, self._exact)
            else:
                self._boxing = None
                val = labels.as_label(val)
                self._exact |= labels.is_exact(val)
                if self._exact and isinstance(val, complex) and not labels.has_float(val):
                    val = exact.from_number(val)
        super().set_vdata(vertex, key, val)
        self._report((vertex,))

    def add_to_phase(self, vertex: int, phase: Any) -> None:
        if self.ty[vertex] == Z_BOX:
            factor = labels.label_of(phase, self._exact)
            self.set_vdata(vertex, "label", label_in(self, vertex) * factor)
        else:
            super().add_to_phase(vertex, phase)
            self._report((vertex,))

    def update_phase_index(self, old: int, new: int) -> None:
        if old in self.phase_index and new in self.phase_index:  # `teleport_reduce` leaves gaps
            super().update_phase_index(old, new)

    def vertices(self) -> KeysView[int]:
        shortlist = shortlists.for_caller(self, sys._getframe(1))
        return (self.graph if shortlist is None else shortlist).keys()

    def vertex_degree(self, vertex: int) -> int:
        guard = guards.DEGREES.get(id(sys._getframe(1).f_code))
        return 0 if guard and not guard(self, vertex) else len(self.graph[vertex])

    def set_edge_type(self, e: tuple[int, int], t: EdgeType) -> None:
        if sys._getframe(1).f_code is guards.HYPER_PIVOT:
            self.scalar.add_power(-1)
        super().set_edge_type(e, t)
        self._report(e)

    def vertex_set(self) -> set[int]:
        guard = guards.CANDIDATES.get(id(sys._getframe(1).f_code))
        return guard(self) if guard else set(self.graph)

    def edge_set(self) -> set[tuple[int, int]]:
        guard = guards.CANDIDATES.get(id(sys._getframe(1).f_code))
        return guard(self) if guard else set(self.edges())

    def remove_isolated_vertices(self) -> None:
        """Moves spiders and boxes with no legs, and closed pairs of them, into the scalar."""
        if self._boxing is not None:  # PyZX calls this in mid-fusion, and goes on to use both spiders
            self._boxing = None
            return
        candidates = (
            [*self._changed, *range(self._checked_below, self._vindex)]
            if self._checked_below
            else [*self.graph]
        )
        self._changed, self._checked_below = set(), self._vindex
        self._absorb_closed(candidates)

    def _absorb_closed(self, candidates: Iterable[int]) -> None:
        graph = self.graph
        for v in candidates:
            if v not in graph or len(graph[v]) > 1:
                continue
            piece = [v, *graph[v]]
            if len(graph[piece[-1]]) <= 1 and all(self._is_absorbable(u) for u in piece):
                self._absorb(*piece)
                self.remove_vertices(piece)
            elif self.ty[v] == BOUNDARY and not graph[v]:
                raise TypeError(f"A boundary needs an edge, but vertex {v} has none. Join or remove it.")

    def _is_absorbable(self, v: int) -> bool:
        return (self.ty[v] in SPIDERS or self.ty[v] == H_BOX) and v not in self._grounds

    def _absorb(self, v: int, w: int | None = None) -> None:
        scalar, types = self.scalar, self.ty
        crossed = w is not None and (self.graph[v][w] == HADAMARD) ^ (types[v] == X) ^ (types[w] == X)
        if types[v] in (Z, X) and (w is None or types[w] in (Z, X)):  # phases stay phases
            p, q = self.phase(v), 0 if w is None else self.phase(w)
            if crossed:
                scalar.add_spider_pair(p, q)
            else:
                scalar.add_node((p + q) % 2)
            return
        a, b = label_in(self, v), 1 if w is None else label_in(self, w)
        if crossed:
            scalar.add_power(-1)
            scalar.add_float(labels.add(labels.add(1, a), labels.multiply(b, labels.add(1, -a))))
        elif w is None and types[v] == H_BOX:
            scalar.add_float(a)
        else:
            scalar.add_float(labels.add(1, labels.multiply(a, b)))


def _is_rounded(label: Any, phase: Any) -> bool:
    """Whether `label` is PyZX's eight-digit value of a phase."""
    return isinstance(label, np.complexfloating) and cmath.isclose(
        label, labels.label_of(phase), abs_tol=1e-8
    )
