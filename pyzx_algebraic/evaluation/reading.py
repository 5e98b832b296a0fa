"""From a PyZX graph to a `Network`.

A spider is a variable, and a plain edge makes two variables one. An X spider is read as a Z spider with
a Hadamard on each leg, so that a graph gives the same network whichever colours a pass left it in.
A W node or an H-box is a factor.
"""

from collections import Counter
from typing import NamedTuple, TypeAlias

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS

from ..core.diagrams import Graph, label_at
from ..core.labels import Label
from .arithmetic import Arithmetic
from .colours import add_hadamards
from .network import ONE_HOT, PRODUCT, Factor, Network

# Named once: looking them up in their enums is slow.
_BOUNDARY, _X, _H_BOX, _DUMMY = VertexType.BOUNDARY, VertexType.X, VertexType.H_BOX, VertexType.DUMMY
_HADAMARD, _W_IO = EdgeType.HADAMARD, EdgeType.W_IO
_SPIDERS = (VertexType.Z, VertexType.X)
_W = (VertexType.W_INPUT, VertexType.W_OUTPUT)
_BOXES = (VertexType.Z_BOX, VertexType.H_BOX)

Edge: TypeAlias = tuple[int, int, int]  # its two ends and its type


class Reading(NamedTuple):
    net: Network
    outputs: list[int]  # the literal at each
    inputs: list[int]
    lacks_root: bool  # whether the graph is sqrt(2) times the network. An exact field may not hold that


def check(g: Graph) -> None:
    if g.is_hybrid():
        raise ValueError("A graph with ground vertices has no matrix. Remove its discards and measurements.")
    boundaries = [*g.outputs(), *g.inputs()]
    found = {v for v, kind in g.types().items() if kind == _BOUNDARY}
    if len(found) != len(boundaries) or found != set(boundaries):
        raise ValueError(
            f"Each boundary vertex must be one input or one output, but the graph has {len(found)} boundary "
            f"vertices, {g.num_inputs()} inputs and {g.num_outputs()} outputs. Call g.auto_detect_io()."
        )
    for v in boundaries:
        if g.vertex_degree(v) != 1:
            raise ValueError(f"A boundary needs exactly one edge, but vertex {v} has {g.vertex_degree(v)}.")


def labels_of(g: Graph, exactly: bool) -> dict[int, Label]:
    """The labels of all boxes, and of spiders that have a phase."""
    phases, found = g.phases(), {}
    for v, kind in g.types().items():
        if phases[v] or kind in _BOXES:
            if kind in _W:
                raise ValueError(f"A W node has no phase, but vertex {v} has phase {phases[v]}.")
            if kind in _SPIDERS or kind in _BOXES:
                found[v] = label_at(g, v, exactly)
    return found


def read(g: Graph, labels: dict[int, Label], scalar: list[Label], arithmetic: Arithmetic) -> Reading:
    """`labels` are those of the vertices, and `scalar` the factors of the graph's scalar."""
    net, edges = Network(arithmetic), _edges(g)
    w_inputs = _w_inputs(g, edges)
    literals, legs = _variables_and_factors(g, net, w_inputs)
    hadamards = _join(g, net, _without_w_links(edges, w_inputs), literals, legs)

    for v, label in labels.items():
        if v in literals:
            net.weigh(literals[v], arithmetic.one, arithmetic.number(label))
    for v, own in legs.items():
        if g.type(v) == _H_BOX:
            net.add(Factor(PRODUCT, own, arithmetic.number(labels[v]), arithmetic.one))
        else:
            net.add(Factor(ONE_HOT, own, arithmetic.one, arithmetic.zero, has_input=v in w_inputs))
    outputs, inputs = ([literals[v] for v in side] for side in (g.outputs(), g.inputs()))
    net.set_boundary(outputs, inputs)
    add_hadamards(net, hadamards)

    for factor in scalar:
        net.scale(arithmetic.number(factor))
    exponent, lacks_root = divmod(g.scalar.power2 - len(hadamards), 2)  # PyZX's Hadamard is normalised
    net.exponent += exponent
    net.stale_variables = list(net.uses)
    return Reading(net, outputs, inputs, bool(lacks_root))


def _edges(g: Graph) -> list[Edge]:
    """All but those of dummy vertices, which are only notes on a picture."""
    if isinstance(g, GraphS):
        edges = [(s, t, kind) for s, around in g.graph.items() for t, kind in around.items() if s <= t]
    else:
        edges = [(*g.edge_st(e), g.edge_type(e)) for e in g.edges()]
    types = g.types()
    if _DUMMY in types.values():
        return [edge for edge in edges if _DUMMY not in (types[edge[0]], types[edge[1]])]
    return edges


def _w_inputs(g: Graph, edges: list[Edge]) -> dict[int, int]:
    """For the output half of each well-formed W node, its input half."""
    links = [(s, t) for s, t, kind in edges if kind == _W_IO]
    if not links:
        return {}
    types, found, taken = g.types(), {}, set()
    degrees = Counter([edge[0] for edge in edges] + [edge[1] for edge in edges])
    for s, t in links:
        if types[s] == _W[1]:
            s, t = t, s
        if (types[s], types[t]) == _W and degrees[s] == 2 and s not in taken and t not in found:
            found[t] = s
            taken.add(s)
    return found


def _without_w_links(edges: list[Edge], w_inputs: dict[int, int]) -> list[Edge]:
    """The edges that are wires, and do not just join the halves of a W node."""
    return [e for e in edges if e[2] != _W_IO or (w_inputs.get(e[0]) != e[1] and w_inputs.get(e[1]) != e[0])]


def _variables_and_factors(
    g: Graph, net: Network, w_inputs: dict[int, int]
) -> tuple[dict[int, int], dict[int, list[int]]]:
    """A literal for each vertex that is a variable, and a list of legs for each that is a factor.

    The input half of a W node is a NOT gate: it is a variable, whose negation is its W's first leg.
    """
    types, halves = g.types(), set(w_inputs.values())
    legs: dict[int, list[int]] = {
        v: [] for v, kind in types.items() if (kind in _W or kind == _H_BOX) and v not in halves
    }
    variables = [v for v, kind in types.items() if v not in legs and kind != _DUMMY]
    literals = dict(zip(variables, net.new_literals(len(variables)), strict=True))
    for v, half in w_inputs.items():
        legs[v].append(literals[half] ^ 1)
    return literals, legs


def _join(
    g: Graph, net: Network, edges: list[Edge], literals: dict[int, int], legs: dict[int, list[int]]
) -> list[tuple[int, int]]:
    """Fills in `legs` and equates the ends of plain wires. Returns the ends of those with a Hadamard."""
    red = {v for v, kind in g.types().items() if kind == _X}
    hadamards = []
    for s, t, kind in edges:
        has_hadamard = (kind == _HADAMARD) ^ (s in red) ^ (t in red)
        if s in legs:  # so that a variable comes first, if either is one
            s, t = t, s
        if s in legs:
            legs[s].append(first := net.new_literal())
        else:
            first = literals[s]
        if t in legs:
            legs[t].append(second := net.new_literal() if has_hadamard else first)
        else:
            second = literals[t]
        if has_hadamard:
            hadamards.append((first, second))
        elif first != second:
            net.equate(first, second)
    return hadamards
