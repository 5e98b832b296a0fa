"""What a picture shows: one node for each symbol of the paper, however many vertices store it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pyzx import VertexType

from ..core.diagrams import Diagram, as_graph, normalisation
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
from .notation import Text, label_text, phase_text, scalar_text

_SHAPES = {BOUNDARY: "boundary", Z: "z", X: "x", Z_BOX: "box", H_BOX: "h", W_INPUT: "dot", W_OUTPUT: "dot"}
_EDGES_PER_VERTEX = 4


@dataclass
class Node:
    shape: str  # boundary, z, x, box, h, dot, or the pointed ones: triangle, w, and
    row: float
    qubit: float
    text: Text | None = None
    tip: int | None = None  # the edge at the point: a triangle's or a W's input, an AND's output
    centre: complex = 0  # on the page, in inches, with y downwards
    facing: complex = 1
    half_size: complex = 0


class Edge(NamedTuple):
    start: int
    end: int
    is_hadamard: bool = False


@dataclass
class Scene:
    nodes: dict[int, Node] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    inputs: tuple[int, ...] = ()
    outputs: tuple[int, ...] = ()
    scalar: Text | None = None


def too_large(size: str) -> ValueError:
    return ValueError(
        f"The diagram is too large to read: it has {size}. Try simplify(g), or a smaller method "
        "(see method_sizes), or raise max_vertices."
    )


def scene_of(diagram: Diagram, fold_and: bool, max_vertices: int) -> Scene:
    g = as_graph(diagram)
    if g.num_vertices() > max_vertices or g.num_edges() > _EDGES_PER_VERTEX * max_vertices:
        raise too_large(
            f"{g.num_vertices():,} vertices and {g.num_edges():,} edges, and max_vertices is {max_vertices:,}"
        )
    g = as_written(g)
    scalar = g.scalar.copy()
    scalar.add_power(-normalisation(g))
    scene = Scene(inputs=g.inputs(), outputs=g.outputs(), scalar=scalar_text(scalar, g._exact))

    folder = _Folder(g, scene)
    for v in g.graph if fold_and else ():
        folder.fold_and_gate(v)
    for v in g.graph:
        folder.fold_w_node(v)
    folder.add_edges()
    return scene


class _Folder:
    """Starts with a node for each vertex, and folds groups of them into one."""

    def __init__(self, g: AlgebraicGraph, scene: Scene) -> None:
        self.g, self.scene = g, scene
        self.owner = {v: v for v, kind in g.ty.items() if kind != VertexType.DUMMY}
        self.tips: dict[int, tuple[int, int]] = {}  # node -> the graph's edge at its point
        self.hidden: set[tuple[int, int]] = set()
        scene.nodes = {v: Node(_SHAPES[g.ty[v]], g.row(v), g.qubit(v), _text(g, v)) for v in self.owner}

    def _fold(self, shape: str, vertices: list[int], amid: list[int], tip: tuple[int, int]) -> Node:
        """The node takes the number of the first vertex, and stands in the middle of `amid`."""
        for u in vertices:
            self.owner[u] = vertices[0]
            self.scene.nodes.pop(u, None)
        row, qubit = (sum(map(place, amid)) / len(amid) for place in (self.g.row, self.g.qubit))
        self.scene.nodes[vertices[0]] = node = Node(shape, row, qubit)
        self.tips[vertices[0]] = self.g.edge(*tip)
        return node

    def fold_and_gate(self, v: int) -> None:
        if not (hub := hub_at(self.g, v)) or len(hub.tests) < 2:
            return
        feeds = [u for t in hub.tests for u in t.vertices]
        if hub.closing:
            self._fold(
                "and", [v, *feeds, *hub.closing.vertices], [v], (hub.closing.w_output, hub.closing.target)
            )
            return
        first, *rest = hub.tests  # by TAnd, the triangles are an AND gate followed by one of them
        self._fold("and", feeds, [t.w_input for t in hub.tests], (first.w_input, first.w_output))
        between = [u for t in hub.tests for u in (t.w_output, v)]
        self._fold("triangle", [first.w_output, *first.leaves], between, (first.w_input, first.w_output))
        self.hidden |= {self.g.edge(t.w_output, v) for t in rest}

    def fold_w_node(self, v: int) -> None:
        if (
            self.g.ty[v] != W_OUTPUT
            or self.owner[v] != v
            or v in self.tips
            or not (halves := w_halves(self.g, v))
        ):
            return
        source, w_input, _ = halves
        if t := triangle_at(self.g, v):
            node = self._fold("triangle", t.vertices, [w_input, v], (w_input, source))
            node.text = None if t.weight == 1 else label_text(t.weight)
        else:
            self._fold("w", [v, w_input], [w_input, v], (w_input, source))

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
