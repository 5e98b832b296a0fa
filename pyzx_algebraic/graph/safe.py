"""The graph operations that PyZX's rewrites are made of, corrected for boxes and W nodes."""

from collections.abc import Collection, Iterable
from typing import Any

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS
from pyzx.graph.scalar import Scalar, simplify_poly
from pyzx.symbolic import Poly

from ..core import labels, variables
from ..core.scalar import SafeScalar
from . import parallel
from .shapes import BOUNDARY, H_BOX, HADAMARD, SIMPLE, SPIDERS, W_IO, Z_BOX, X, Z, is_exact, label_in


class SafeGraph(GraphS):
    _watchers: tuple[set[int], ...] = ()  # see `operations.watching`

    def __init__(self) -> None:
        super().__init__()
        self._exact = False  # once given a SymPy value, phases turn into SymPy labels and not floats
        # `remove_isolated_vertices` need only look at what changed or was added since its last call.
        self._changed: set[int] = set()
        self._checked_below = 0

    @property
    def scalar(self) -> SafeScalar:
        """The factor in front of the diagram."""
        return self._scalar

    @scalar.setter
    def scalar(self, scalar: Scalar) -> None:
        self._scalar = scalar if isinstance(scalar, SafeScalar) else SafeScalar.of(scalar)

    def _touch(self, *vertices: int) -> None:
        self._changed.update(vertices)
        if self._watchers:
            self._report(vertices)

    def _report(self, vertices: Collection[int]) -> None:
        for changed in self._watchers:
            changed.update(vertices)

    def add_vertices(self, amount: int) -> list[int]:
        self._report(vertices := super().add_vertices(amount))
        return vertices

    def phase(self, vertex: int) -> Any:
        return self._phase.get(vertex, 1)  # PyZX builds this default as a new Fraction at every call

    def set_phase(self, vertex: int, phase: Any) -> None:
        if isinstance(phase, Poly):
            self._register(phase)
            phase = simplify_poly(phase)  # once its variables have cancelled, PyZX must see a number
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
        return self.nedges if s is None else super().num_edges(s, t, et)

    def set_edge_type(self, e: tuple[int, int], t: EdgeType) -> None:
        super().set_edge_type(e, t)
        self._report(e)

    def set_type(self, vertex: int, t: VertexType) -> None:
        self.ty[vertex] = t
        self._touch(vertex)

    def set_vdata(self, vertex: int, key: str, val: Any) -> None:
        if key == "label" and val is not None and self.ty[vertex] in (Z_BOX, H_BOX):
            val = self._stored_label(val)
        super().set_vdata(vertex, key, val)
        self._report((vertex,))

    def _stored_label(self, label: Any) -> Any:
        """A checked label. One in PyZX's variables stays in PyZX's own type, where that can hold it."""
        if isinstance(label, Poly):
            self._register(label)
        label = labels.as_label(label)
        if labels.is_exact(label):
            if self.var_registry.types and (poly := variables.to_poly(label, self.var_registry)):
                return poly
            self._exact = True
        return label

    def _register(self, poly: Poly) -> None:
        """Whether a variable is Boolean is saved and copied from the graph's registry, so it goes there."""
        for variable in poly.free_vars():
            self.var_registry.types.setdefault(variable.name, variable.is_bool)

    def add_to_phase(self, vertex: int, phase: Any) -> None:
        if self.ty[vertex] == Z_BOX:
            factor = labels.label_of(phase, is_exact(self))
            self.set_vdata(vertex, "label", labels.multiply(label_in(self, vertex), factor))
        elif isinstance(phase, Poly):
            self.set_phase(vertex, self.phase(vertex) + phase)
        else:
            super().add_to_phase(vertex, phase)
            self._report((vertex,))

    def update_phase_index(self, old: int, new: int) -> None:
        if old in self.phase_index and new in self.phase_index:  # `teleport_reduce` leaves gaps
            super().update_phase_index(old, new)

    def remove_isolated_vertices(self) -> None:
        """Moves spiders and boxes with no legs, and closed pairs of them, into the scalar."""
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
            if len(graph[piece[-1]]) <= 1 and self._is_absorbable(piece):
                self._absorb(*piece)
                self.remove_vertices(piece)
            elif self.ty[v] == BOUNDARY and not graph[v]:
                raise TypeError(f"A boundary needs an edge, but vertex {v} has none. Join or remove it.")

    def _is_absorbable(self, piece: list[int]) -> bool:
        if not all((self.ty[v] in SPIDERS or self.ty[v] == H_BOX) and v not in self._grounds for v in piece):
            return False
        has_two_boxes = len(piece) == 2 and all(self.ty[v] in (Z_BOX, H_BOX) for v in piece)
        return not has_two_boxes or labels.product_fits(*(label_in(self, v) for v in piece))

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
            scalar.add_float(_across_hadamard(a, b))
        elif w is None and types[v] == H_BOX:
            scalar.add_float(a)
        else:
            scalar.add_float(labels.add(1, labels.multiply(a, b)))


def _across_hadamard(a: labels.Label, b: labels.Label) -> labels.Label:
    """1 + a + b - ab, as (1 + a) + b (1 - a) with a the nearer to 1 or -1, so that b keeps its digits."""
    if _distance_from_unit(b) < _distance_from_unit(a):
        a, b = b, a
    return labels.add(labels.add(1, a), labels.multiply(b, labels.add(1, -a)))


def _distance_from_unit(label: labels.Label) -> float:
    """An exact label comes first, since nothing is lost in adding 1 to it."""
    return -1 if labels.is_exact(label) else min(labels.size(label - 1), labels.size(label + 1))
