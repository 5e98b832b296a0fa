"""From a PyZX graph to a `Network`.

A spider is a variable, and a plain edge makes two variables one. An X spider is read as a Z spider with
a Hadamard on each leg, so that a graph gives the same network whichever colours a pass left it in.
A W node or an H-box is a factor.
"""

from collections import Counter
from collections.abc import Container
from typing import NamedTuple, TypeAlias

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS

from ..core.diagrams import Graph, label_at
from ..core.labels import Label, as_label
from .arithmetic import Arithmetic
from .colours import add_hadamards
from .network import ONE_HOT, PRODUCT, Factor, Network

# Named once: looking them up in their enums is slow.
_BOUNDARY, _X, _H_BOX, _DUMMY = VertexType.BOUNDARY, VertexType.X, VertexType.H_BOX, VertexType.DUMMY
_HADAMARD, _W_IO = EdgeType.HADAMARD, EdgeType.W_IO
_W = (VertexType.W_INPUT, VertexType.W_OUTPUT)
_Z_BOX = VertexType.Z_BOX
_FACTORS = {*_W, _H_BOX}
_LABELLED = {VertexType.Z, _X, _Z_BOX, _H_BOX}

_Ends: TypeAlias = tuple[int, int]
_TypedEdge: TypeAlias = tuple[int, int, int]  # its two ends and its type


class Translation(NamedTuple):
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
        if kind == _Z_BOX and not phases[v]:  # the same as `label_at`, in a third of the time
            found[v] = as_label(g.vdata(v, "label", 1))
        elif phases[v] or kind == _H_BOX:
            if kind in _W:
                raise ValueError(f"A W node has no phase, but vertex {v} has phase {phases[v]}.")
            if kind in _LABELLED:
                found[v] = label_at(g, v, exactly)
    return found


def read(g: Graph, labels: dict[int, Label], scalar: list[Label], arithmetic: Arithmetic) -> Translation:
    """`labels` are those of the vertices, and `scalar` the factors of the graph's scalar."""
    types, edges = g.types(), _edges(g)
    w_inputs = _w_inputs(g, edges)
    halves = set(w_inputs.values())
    legs: dict[int, list[int]] = {v: [] for v, kind in types.items() if kind in _FACTORS and v not in halves}
    plain, hadamards, at_factors = _sorted_out(g, edges, w_inputs, legs)
    literals = _fused([v for v, kind in types.items() if v not in legs and kind != _DUMMY], plain)
    net = Network(arithmetic, (literal >> 1 for literal in literals.values()))

    for v, half in w_inputs.items():  # the input half is a NOT gate
        legs[v].append(literals[half] ^ 1)
    hadamards = [(literals[s], literals[t]) for s, t in hadamards]
    hadamards += _fill_legs(net, at_factors, literals, legs)
    for v, own in legs.items():
        if types[v] == _H_BOX:
            net.add(Factor(PRODUCT, own, arithmetic.number(labels[v]), arithmetic.one))
        else:
            net.add(Factor(ONE_HOT, own, arithmetic.one, arithmetic.zero, v in w_inputs))
    for v, label in labels.items():
        if v in literals:
            net.weigh(literals[v], arithmetic.one, arithmetic.number(label))
    outputs, inputs = ([literals[v] for v in side] for side in (g.outputs(), g.inputs()))
    net.set_boundary(outputs, inputs)
    add_hadamards(net, hadamards)

    for factor in scalar:
        net.scale(arithmetic.number(factor))
    exponent, lacks_root = divmod(g.scalar.power2 - len(hadamards), 2)  # PyZX's Hadamard is normalised
    net.exponent += exponent
    net.stale_variables = list(net.uses)
    return Translation(net, outputs, inputs, bool(lacks_root))


def _edges(g: Graph) -> list[_TypedEdge]:
    """All but those of dummy vertices, which are only notes on a picture."""
    edges: list[_TypedEdge]
    if isinstance(g, GraphS):
        edges = [(s, t, kind) for s, around in g.graph.items() for t, kind in around.items() if s <= t]
    else:
        edges = [(*g.edge_st(e), g.edge_type(e)) for e in g.edges()]
    types = g.types()
    if _DUMMY in types.values():
        return [edge for edge in edges if _DUMMY not in (types[edge[0]], types[edge[1]])]
    return edges


def _w_inputs(g: Graph, edges: list[_TypedEdge]) -> dict[int, int]:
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


def _sorted_out(
    g: Graph, edges: list[_TypedEdge], w_inputs: dict[int, int], factors: Container[int]
) -> tuple[list[_Ends], list[_Ends], list[_TypedEdge]]:
    """The plain wires between spiders, those with a Hadamard, and the wires that end at a factor.

    The last kind are listed with a factor second, and with whether they have a Hadamard.
    """
    red = {v for v, kind in g.types().items() if kind == _X}
    plain, hadamards, at_factors = list[_Ends](), list[_Ends](), list[_TypedEdge]()
    for s, t, kind in edges:
        if kind == _W_IO and (w_inputs.get(t) == s or w_inputs.get(s) == t):
            continue
        has_hadamard = (kind == _HADAMARD) ^ (s in red) ^ (t in red)
        if t in factors:
            at_factors.append((s, t, has_hadamard))
        elif s in factors:
            at_factors.append((t, s, has_hadamard))
        else:
            (hadamards if has_hadamard else plain).append((s, t))
    return plain, hadamards, at_factors


def _fused(spiders: list[int], wires: list[_Ends]) -> dict[int, int]:
    """The literal of each spider. Joined ones share the earliest one's, so variables keep their order."""
    earlier = {v: v for v in sorted(spiders)}
    for s, t in wires:
        while s != earlier[s]:
            earlier[s] = s = earlier[earlier[s]]
        while t != earlier[t]:
            earlier[t] = t = earlier[earlier[t]]
        if s < t:
            earlier[t] = s
        else:
            earlier[s] = t
    literals: dict[int, int] = {}
    for variable, (v, first) in enumerate(earlier.items(), 1):
        literals[v] = 2 * variable if first == v else literals[first]
    return literals


def _fill_legs(
    net: Network, wires: list[_TypedEdge], literals: dict[int, int], legs: dict[int, list[int]]
) -> list[_Ends]:
    """A leg is the literal of the spider that it leads to, or a new one. Returns the Hadamards between."""
    hadamards = []
    for other, factor, has_hadamard in wires:
        if other in legs:
            legs[other].append(literal := net.new_literal())
        else:
            literal = literals[other]
        if has_hadamard:
            hadamards.append((literal, literal := net.new_literal()))
        legs[factor].append(literal)
    return hadamards
