"""What a picture shows: one node for each symbol of the paper, however many vertices store it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pyzx import VertexType

from ..core.diagrams import Diagram, as_graph, normalisation
from ..core.errors import Refusal, Remedy
from ..graph import operations
from ..graph.graph import AlgebraicGraph, as_written
from ..graph.shapes import (
    BOUNDARY,
    H_BOX,
    HADAMARD,
    W_INPUT,
    W_OUTPUT,
    Z_BOX,
    X,
    Z,
    hub_at,
    triangle_at,
    w_halves,
)
from .notation import Text, label_text, phase_text, scalar_text, words_text

MOST_DRAWN = 2000
_SHAPES = {BOUNDARY: "boundary", Z: "z", X: "x", Z_BOX: "box", H_BOX: "h", W_INPUT: "dot", W_OUTPUT: "dot"}
_EDGES_PER_VERTEX = 4
_FEW_HADAMARDS = 8


@dataclass
class Node:
    shape: str  # boundary, z, x, box, h, dot, ground, or the pointed triangle, w, and
    vertices: list[int]  # of the graph; none for a ground, or the square on a Hadamard edge
    text: Text | None = None
    tip: int | None = None  # the edge at the point: a triangle's or a W's input, an AND's output


class Edge(NamedTuple):
    start: int
    end: int
    is_hadamard: bool = False


Positions = dict[int, complex]  # of nodes, as column + i * line. PyZX calls these the row and the qubit.


@dataclass
class Scene:
    nodes: dict[int, Node] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    inputs: tuple[int, ...] = ()
    outputs: tuple[int, ...] = ()
    scalar: Text | None = None
    stored: Positions = field(default_factory=dict)  # as the graph has them

    def legs(self) -> dict[int, list[tuple[int, int]]]:
        """For each node, the number of each of its edges, and the node at the other end."""
        legs: dict[int, list[tuple[int, int]]] = {v: [] for v in self.nodes}
        for k, (start, end, _) in enumerate(self.edges):
            legs[start].append((k, end))
            legs[end].append((k, start))
        return legs

    def is_graph_like(self) -> bool:
        """Whether so many edges are Hadamard edges that yellow squares on them would hide the rest."""
        return sum(edge.is_hadamard for edge in self.edges) > max(_FEW_HADAMARDS, len(self.edges) / 3)

    def add_hadamard_squares(self) -> None:
        """Makes each Hadamard a node. Its number is negative, and depends only on the ends of its edge."""
        for k, (start, end, is_hadamard) in enumerate(list(self.edges)):
            if not is_hadamard:
                continue
            square = -1 - max(start, end) ** 2 - min(start, end)
            while square in self.nodes:
                square -= 1
            self.nodes[square] = Node("h", [])
            self.edges[k] = Edge(start, square)
            self.edges.append(Edge(square, end))
            if self.nodes[end].tip == k:
                self.nodes[end].tip = len(self.edges) - 1
            upper, lower = sorted((self.stored[start], self.stored[end]), key=lambda place: place.imag)
            is_long = lower.imag - upper.imag > 1  # then its middle might be on the wire of a qubit
            self.stored[square] = complex(upper.real, lower.imag - 0.5) if is_long else (upper + lower) / 2


def too_large(size: str) -> Refusal:
    return Refusal(
        f"The diagram is too large to read: it has {size}.",
        Remedy("try {}", call="simplify(g)"),
        Remedy("see {} for a smaller method", call="method_sizes(M)"),
        Remedy("save it with {}", call="save(g, path)"),
        Remedy("raise max_vertices"),
    )


def scene_of(diagram: Diagram, fold_and: bool = False, max_vertices: int = MOST_DRAWN) -> Scene:
    g = as_graph(diagram)
    if g.num_vertices() > max_vertices or g.num_edges() > _EDGES_PER_VERTEX * max_vertices:
        raise too_large(
            f"{g.num_vertices():,} vertices and {g.num_edges():,} edges, and max_vertices is {max_vertices:,}"
        )
    g = as_written(g)
    scalar = g.scalar.copy()
    scalar.add_power(-normalisation(g))
    scene = Scene(inputs=g.inputs(), outputs=g.outputs(), scalar=scalar_text(scalar, operations.is_exact(g)))

    folder = _Folder(g, scene)
    for v in g.graph if fold_and else ():
        folder.fold_and_gate(v)
    for v in g.graph:
        folder.fold_w_node(v)
    folder.add_edges()
    for v in g.grounds():
        ground = g.vindex() + v
        scene.nodes[ground], scene.stored[ground] = (
            Node("ground", [], words_text("ground")),
            scene.stored[folder.owner[v]] + 0.5j,
        )
        scene.edges.append(Edge(folder.owner[v], ground))
    return scene


class _Folder:
    """Starts with a node for each vertex, and folds groups of them into one."""

    def __init__(self, g: AlgebraicGraph, scene: Scene) -> None:
        self.g, self.scene = g, scene
        self.owner = {v: v for v, kind in g.ty.items() if kind != VertexType.DUMMY}
        self.tips: dict[int, tuple[int, int]] = {}  # node -> the graph's edge at its point
        self.hidden: set[tuple[int, int]] = set()
        scene.nodes = {v: Node(_SHAPES[g.ty[v]], [v], _text(g, v)) for v in self.owner}
        scene.stored = {v: complex(g.row(v), g.qubit(v)) for v in self.owner}

    def _fold(self, shape: str, vertices: list[int], position: complex, tip: tuple[int, int]) -> Node:
        """The node takes the number of the first vertex."""
        for u in vertices:
            self.owner[u] = vertices[0]
            del self.scene.nodes[u], self.scene.stored[u]
        self.scene.nodes[vertices[0]] = node = Node(shape, vertices)
        self.scene.stored[vertices[0]] = position
        self.tips[vertices[0]] = self.g.edge(*tip)
        return node

    def _is_folded(self, v: int) -> bool:
        return self.owner[v] != v or v in self.tips

    def fold_and_gate(self, v: int) -> None:
        if not (hub := hub_at(self.g, v)) or len(hub.tests) < 2:
            return
        feeds = [u for t in hub.tests for u in t.vertices]
        gate = [v, *feeds, *hub.closing.vertices] if hub.closing else feeds
        if any(map(self._is_folded, gate)) or any(t.source in gate for t in hub.tests):
            return  # one symbol would hide a wire
        position = self.scene.stored[v]
        if hub.closing:
            self._fold("and", gate, position, (hub.closing.w_output, hub.closing.target))
            return
        first, *rest = hub.tests  # by TAnd, the triangles are an AND gate followed by one of them
        last, link = [first.w_output, *first.leaves], (first.w_input, first.w_output)
        self._fold("and", [u for u in feeds if u not in last], position - 0.375, link)
        self._fold("triangle", last, position - 0.25, link)
        self.hidden |= {self.g.edge(t.w_output, v) for t in rest}

    def fold_w_node(self, v: int) -> None:
        if self.g.ty[v] != W_OUTPUT or self._is_folded(v) or not (halves := w_halves(self.g, v)):
            return
        source, w_input, _ = halves
        position = (self.scene.stored[w_input] + self.scene.stored[v]) / 2
        if t := triangle_at(self.g, v):
            node = self._fold("triangle", t.vertices, position, (w_input, source))
            node.text = None if t.weight == 1 else label_text(t.weight)
        else:
            self._fold("w", [v, w_input], position, (w_input, source))

    def add_edges(self) -> None:
        g, scene, owner, index = self.g, self.scene, self.owner, {}
        for s, t in g.edges():
            if s in owner and t in owner and owner[s] != owner[t] and (s, t) not in self.hidden:
                index[s, t] = len(scene.edges)
                scene.edges.append(Edge(owner[s], owner[t], g.graph[s][t] == HADAMARD))
        for v, edge in self.tips.items():
            scene.nodes[v].tip = index.get(edge)


def _text(g: AlgebraicGraph, v: int) -> Text | None:
    kind = g.ty[v]
    if kind == Z_BOX or (kind == H_BOX and g.label(v) != -1):
        return label_text(g.label(v))
    return phase_text(g.phase(v)) if kind in (Z, X) and g.phase(v) else None
