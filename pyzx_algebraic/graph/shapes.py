"""Recognising small pieces of a graph (leaves, W nodes, triangles, AND gates) from structure alone."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS

from ..core import labels
from ..core.diagrams import Graph, label_at
from ..core.labels import Label

BOUNDARY, Z, X, H_BOX = VertexType.BOUNDARY, VertexType.Z, VertexType.X, VertexType.H_BOX
W_INPUT, W_OUTPUT, Z_BOX = VertexType.W_INPUT, VertexType.W_OUTPUT, VertexType.Z_BOX
SIMPLE, HADAMARD, W_IO = EdgeType.SIMPLE, EdgeType.HADAMARD, EdgeType.W_IO
GREEN = (Z, Z_BOX)
SPIDERS = (Z, Z_BOX, X)
W_HALVES = (W_INPUT, W_OUTPUT)


class Triangle(NamedTuple):
    """The matrix [[1, weight], [0, 1]], from vertex `source` (its column) to `target` (its row)."""

    source: int
    target: int
    weight: Label


class StoredTriangle(NamedTuple):
    source: int
    target: int
    weight: Label
    w_input: int
    w_output: int
    leaves: list[int]

    @property
    def vertices(self) -> list[int]:
        return [self.w_input, self.w_output, *self.leaves]


def is_spider(g: GraphS, v: int) -> bool:
    return g.ty[v] in SPIDERS


def connected_parts(g: GraphS, vertices: Iterable[int]) -> Iterator[list[int]]:
    """Splits these vertices into the parts that the edges among them hold together."""
    left = set(vertices)
    while left:
        part = [left.pop()]
        for v in part:
            part += (found := left.intersection(g.graph[v]))
            left -= found
        yield part


def spider_phase(label: Label, neighbours: Iterable[VertexType]) -> Fraction | None:
    """The phase that stores this label, or None if it needs a box. Next to a W node it must be Clifford."""
    phase = labels.phase_of(label)
    if phase is not None and phase.denominator > 2 and any(kind in W_HALVES for kind in neighbours):
        return None
    return phase


def fuses_with_z(g: GraphS, v: int, edge: EdgeType) -> bool:
    """Whether v, seen across an edge of this type, is a Z spider."""
    return g.ty[v] in GREEN if edge == SIMPLE else edge == HADAMARD and g.ty[v] == X


def w_partner(g: GraphS, v: int) -> int | None:
    for u, edge in g.graph[v].items():
        if edge == W_IO:
            return u
    return None


def w_halves(g: GraphS, v: int) -> tuple[int, int, int] | None:
    """What feeds the W node that v is half of, its input half and its output half."""
    if g.ty.get(v) not in W_HALVES or (partner := w_partner(g, v)) is None:
        return None
    w_input, w_output = (v, partner) if g.ty[v] == W_INPUT else (partner, v)
    if g.ty[w_input] != W_INPUT or g.ty[w_output] != W_OUTPUT or len(g.graph[w_input]) != 2:
        return None
    a, b = g.graph[w_input]
    return a + b - w_output, w_input, w_output


def z_leaves(g: GraphS, v: int) -> list[int]:
    return [u for u, edge in g.graph[v].items() if len(g.graph[u]) == 1 and fuses_with_z(g, u, edge)]


def is_exact(g: Graph) -> bool:
    """Whether `g` has been given a SymPy value, so that its phases turn into SymPy labels and not floats."""
    return getattr(g, "_exact", False) or labels.is_exact(g.scalar.floatfactor)


def label_in(g: GraphS, v: int) -> Label:
    """A spider's label. In a graph that has been given exact labels, it is a SymPy value unless rounded."""
    return labels.as_exact(label_at(g, v, True)) if is_exact(g) else label_at(g, v)


def triangle_at(g: GraphS, v: int) -> StoredTriangle | None:
    """The triangle that v is half of: a W node whose outputs, but for one, end in Z leaves."""
    if not (halves := w_halves(g, v)):
        return None
    source, w_input, w_output = halves
    around = g.graph[w_output]
    leaves: list[int] = []
    others: list[int] = []
    for u, edge in around.items():
        if len(g.graph[u]) == 1 and fuses_with_z(g, u, edge):
            leaves.append(u)
        elif u != w_input:
            if others:
                return None
            others.append(u)
    if not others and leaves:  # a triangle's own leaf is made right after its W node
        others = [max(leaves, key=lambda u: (u < w_output, u))]
        leaves.remove(others[0])
    if not leaves:
        return None
    weight = label_in(g, leaves[0])
    for leaf in leaves[1:]:
        weight = labels.add(weight, label_in(g, leaf))
    return StoredTriangle(source, others[0], weight, w_input, w_output, leaves)


def plain_triangle_at(g: GraphS, v: int) -> StoredTriangle | None:
    """As `triangle_at`, with no Hadamard at either end."""
    t = triangle_at(g, v)
    return t if t and g.graph[t.w_input][t.source] == SIMPLE == g.graph[t.w_output][t.target] else None


class Hub(NamedTuple):
    """A Z spider fed by unit triangles. It can be 1 only where all their sources are."""

    tests: list[StoredTriangle]
    others: list[int]  # its other neighbours
    closing: StoredTriangle | None  # the inverse triangle, if that makes it an AND gate


def hub_at(g: GraphS, v: int) -> Hub | None:
    if g.ty.get(v) not in GREEN:
        return None
    tests, others = [], []
    for u in g.graph[v]:
        t = plain_triangle_at(g, u) if g.ty[u] == W_OUTPUT else None
        if t and t.target == v and t.weight == 1 and t.source != v:
            tests.append(t)
        else:
            others.append(u)
    if not tests:
        return None
    closing = None
    if len(others) == 1 and g.ty[others[0]] == W_INPUT and label_in(g, v) == 1:
        closing = _inverse_triangle_at(g, others[0])
    return Hub(tests, others, closing)


def _inverse_triangle_at(g: GraphS, w_input: int) -> StoredTriangle | None:
    t = plain_triangle_at(g, w_input)
    if t and t.weight != -1 and len(t.leaves) == 1 and t.target in z_leaves(g, t.w_output):
        t = t._replace(target=t.leaves[0], leaves=[t.target], weight=label_in(g, t.target))
    return t if t and t.weight == -1 and g.graph[t.w_output][t.target] == SIMPLE else None
