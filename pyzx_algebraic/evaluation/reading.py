"""From a PyZX graph to a `Network`.

Every spider is first read as a Z spider, so that a graph gives the same network whichever colours
a pass left it in. Spiders that are X spiders in all but colour then become parity factors.
"""

from collections import Counter, defaultdict, deque

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS

from ..core.diagrams import Graph, label_at
from ..core.labels import Label
from .arithmetic import Arithmetic
from .network import ONE_HOT, PARITY, PRODUCT, Factor, Network

# Named once: looking them up in their enums is slow.
_BOUNDARY, _X, _H_BOX, _DUMMY = VertexType.BOUNDARY, VertexType.X, VertexType.H_BOX, VertexType.DUMMY
_HADAMARD, _W_IO = EdgeType.HADAMARD, EdgeType.W_IO
_SPIDERS = (VertexType.Z, VertexType.X)
_W = (VertexType.W_INPUT, VertexType.W_OUTPUT)
_BOXES = (VertexType.Z_BOX, VertexType.H_BOX)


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


def read(g: Graph, labels: dict[int, Label], arithmetic: Arithmetic) -> tuple[Network, list[int], int]:
    """The network, the literals of the outputs and inputs, and the power of sqrt(2) still to apply."""
    net, types = Network(arithmetic), g.types()
    edges = _edges(g)
    if _DUMMY in types.values():
        edges = [edge for edge in edges if _DUMMY not in (types[edge[0]], types[edge[1]])]
    w_inputs = _w_inputs(g, edges)
    plain_ends = set(w_inputs.values())
    legs: dict[int, list[int]] = {
        v: [] for v, kind in types.items() if (kind in _W or kind == _H_BOX) and v not in plain_ends
    }
    spiders = [v for v, kind in types.items() if v not in legs and kind != _DUMMY]
    literals = dict(zip(spiders, net.new_literals(len(spiders)), strict=True))
    red = {v for v in spiders if types[v] == _X}
    for v, w_input in w_inputs.items():
        legs[v].append(literals[w_input] ^ 1)

    hadamards = []
    for s, t, kind in edges:
        if kind == _W_IO and (w_inputs.get(s) == t or w_inputs.get(t) == s):
            continue
        crossed = (kind == _HADAMARD) ^ (s in red) ^ (t in red)
        if s in legs:
            s, t = t, s
        a = net.new_literal() if s in legs else literals[s]
        if s in legs:
            legs[s].append(a)
        if t in legs:
            b = net.new_literal() if crossed else a
            legs[t].append(b)
        else:
            b = literals[t]
        if crossed:
            hadamards.append((a, b))
        elif a != b:
            net.equate(a, b)

    for v, label in labels.items():
        if v in literals:
            net.weigh(literals[v], arithmetic.one, arithmetic.number(label))
    for v, own in legs.items():
        if types[v] == _H_BOX:
            net.add(Factor(PRODUCT, own, arithmetic.number(labels[v]), arithmetic.one))
        else:
            net.add(Factor(ONE_HOT, own, arithmetic.one, arithmetic.zero, v in w_inputs))
    boundary = [literals[v] for v in (*g.outputs(), *g.inputs())]
    for position, literal in enumerate(reversed(boundary)):
        net.open(literal, 1 << position)
    net.inputs = 2 ** g.num_inputs() - 1
    _add_hadamards(net, hadamards)
    net.stale_variables = list(net.uses)
    return net, boundary, g.scalar.power2 - len(hadamards)


def _edges(g: Graph) -> list[tuple[int, int, int]]:
    if isinstance(g, GraphS):
        return [(s, t, kind) for s, around in g.graph.items() for t, kind in around.items() if s <= t]
    return [(*g.edge_st(e), g.edge_type(e)) for e in g.edges()]


def _w_inputs(g: Graph, edges: list[tuple[int, int, int]]) -> dict[int, int]:
    """For each well-formed W node, its input half. That half is a NOT gate and needs no factor."""
    types, found, taken = g.types(), {}, set()
    degrees = Counter([edge[0] for edge in edges] + [edge[1] for edge in edges])
    for s, t, kind in edges:
        if kind == _W_IO:
            if types[s] == _W[1]:
                s, t = t, s
            is_pair = (types[s], types[t]) == _W and s not in taken and t not in found
            if is_pair and degrees[s] == 2:
                found[t] = s
                taken.add(s)
    return found


def _add_hadamards(net: Network, hadamards: list[tuple[int, int]]) -> None:
    one, minus_one = net.arithmetic.one, net.arithmetic.minus_one
    around = defaultdict(list)
    for a, b in hadamards:
        a, b = net.resolve(a) >> 1, net.resolve(b) >> 1
        if a == b:
            net.weigh(2 * a, one, minus_one)
        else:
            around[a].append(b)
            around[b].append(a)
    parities = _parities(net, around)
    for variable, others in around.items():
        if variable in parities:
            sign = net.weights_of(2 * variable)[1]
            net.discard(variable)
            net.exponent += 1
            literals = [2 * other for other in others]
            literals[0] ^= bool(sign != one)
            if len(literals) == 2:
                net.equate(*literals)
            else:
                net.add(Factor(PARITY, literals))
        else:
            for other in others:
                if variable < other and other not in parities:
                    net.add(Factor(PRODUCT, [2 * variable, 2 * other], minus_one, one))


def _parities(net: Network, around: dict[int, list[int]]) -> set[int]:
    """Variables to sum out as X spiders. No two are adjacent; W nodes decide first which stay."""
    signs = (net.arithmetic.one, net.arithmetic.minus_one)
    free = {v for v in around if not net.uses[v] and v not in net.masks and net.weights_of(2 * v)[1] in signs}
    parities: set[int] = set()
    kept: set[int] = set()
    for seeds in (
        [v for v in around if net.uses[v]],
        [v for v in around if v not in free],
        *([v] for v in free),
    ):
        queue = deque(v for v in seeds if v not in kept and v not in parities)
        kept.update(queue)
        while queue:
            for v in around[queue.popleft()]:
                if v in kept or v in parities:
                    continue
                if v in free:
                    parities.add(v)
                reached = [u for u in (around[v] if v in free else [v]) if u not in kept]
                kept.update(reached)
                queue.extend(reached)
    return parities
