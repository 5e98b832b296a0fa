"""Reading any PyZX graph or circuit."""

from typing import Any, TypeAlias

from pyzx import Circuit, EdgeType, VertexType
from pyzx.graph.base import BaseGraph

from . import labels
from .labels import Label

Graph: TypeAlias = BaseGraph[Any, Any]
Diagram: TypeAlias = Graph | Circuit


def is_diagram(value: object) -> bool:
    return isinstance(value, BaseGraph | Circuit)


def as_graph(diagram: Diagram) -> Graph:
    if isinstance(diagram, Circuit):
        return diagram.to_graph()
    if isinstance(diagram, BaseGraph):
        return diagram
    raise TypeError(
        f"A diagram is a PyZX graph or Circuit, got {type(diagram).__name__}. For a matrix, use synth(M)."
    )


def label_at(g: Graph, v: int, exactly: bool = False) -> Label:
    """The label of a box, or exp(i pi phase) for a spider or an H-box that has no label."""
    kind = g.type(v)
    if kind == VertexType.Z_BOX:
        if g.phase(v):
            raise ValueError(f"A Z box has a label and no phase, but vertex {v} has phase {g.phase(v)}.")
        label = g.vdata(v, "label", 1)
    elif kind != VertexType.H_BOX or (label := g.vdata(v, "label", None)) is None:
        return labels.label_of(g.phase(v), exactly)
    return labels.as_label(label)


def normalisation(g: Graph) -> int:
    """The power of sqrt(2) by which PyZX's red spiders and Hadamard edges fall short of the paper's."""
    red = sum(g.vertex_degree(v) - 2 for v, kind in g.types().items() if kind == VertexType.X)
    return red + sum(g.edge_type(e) == EdgeType.HADAMARD for e in g.edges())


def size_of(g: Graph) -> int:
    return g.num_vertices() + g.num_edges()
