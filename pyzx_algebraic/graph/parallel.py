"""Edges that a simple graph cannot hold, replaced by equal diagrams that it can.

PyZX's rewrites add edges in the middle of their work, so nothing here removes a vertex.
"""

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS

from .shapes import (
    BOUNDARY,
    HADAMARD,
    SIMPLE,
    W_INPUT,
    W_IO,
    W_OUTPUT,
    Z_BOX,
    X,
    Z,
    fuses_with_z,
    is_spider,
    w_partner,
)


def is_awkward(g: GraphS, s: int, t: int) -> bool:
    """Whether an edge from s to t would be a self-loop, a parallel edge or a cycle of two W nodes."""
    if s == t or t in g.graph[s]:
        return True
    kinds = g.ty[s], g.ty[t]
    if kinds == (W_INPUT, W_OUTPUT) or kinds == (W_OUTPUT, W_INPUT):  # PyZX's W fusion drops an edge of these
        a, b = w_partner(g, s), w_partner(g, t)
        return a is not None and b in g.graph[a]
    return False


def needs_spacer(g: GraphS, s: int, t: int, kind: EdgeType) -> bool:
    """Whether no rule resolves this awkward edge."""
    old = g.graph[s].get(t)
    if s == t:
        return not is_spider(g, s) and g.ty[s] != W_OUTPUT
    if old is None:
        return True
    if old == W_IO:
        return False
    others = sorted(g.ty[v] for v in (s, t) if not is_spider(g, v))
    if others == [VertexType.H_BOX]:
        spider = s if is_spider(g, s) else t
        return not (fuses_with_z(g, spider, old) and fuses_with_z(g, spider, kind))
    return others not in ([], [W_OUTPUT]) and not (others == [W_OUTPUT] * 2 and old == kind == SIMPLE)


def resolve(g: GraphS, s: int, t: int, kind: EdgeType) -> None:
    if BOUNDARY in (g.ty[s], g.ty[t]):
        raise ValueError(f"A boundary has exactly one edge, so {s} and {t} cannot be joined again.")
    if is_spider(g, s) and not is_spider(g, t):
        s, t = t, s
    if needs_spacer(g, s, t, kind):
        _add_spacers(g, s, t, kind)
    elif s == t and is_spider(g, s):
        _loop_on_spider(g, s, kind)
    elif s == t:  # two outputs of a W: both carry 0, or across a Hadamard either one carries 1
        g.add_edge((s, _beside(g, s, Z_BOX, label=0 if kind == SIMPLE else 2)))
        g.scalar.add_power(-(kind == HADAMARD))
    elif is_spider(g, s):
        _between_spiders(g, s, t, kind)
    elif g.graph[s][t] == W_IO:  # an output led back to the input leaves |0> or |1> there
        w_input, w_output = (s, t) if g.ty[s] == W_INPUT else (t, s)
        g.add_edge((w_input, _beside(g, w_input, X, phase=kind == HADAMARD)))
        g.add_edge((w_output, _beside(g, w_output, Z_BOX, label=0)))
        g.scalar.add_power(1 if kind == SIMPLE else -2)
    elif g.ty[s] == W_OUTPUT:
        _from_two_outputs(g, s, t, kind)
    # What remains is a Z spider joined twice to an H-box, which is the same as once.


def _loop_on_spider(g: GraphS, v: int, kind: EdgeType) -> None:
    if kind == HADAMARD:
        g.add_to_phase(v, 1)
        g.scalar.add_power(-1)


def _between_spiders(g: GraphS, s: int, t: int, kind: EdgeType) -> None:
    fusing = SIMPLE if (g.ty[s] == X) == (g.ty[t] == X) else HADAMARD
    if g.graph[s][t] != kind:
        g.set_edge_type((s, t), fusing)
        _loop_on_spider(g, s, HADAMARD)
    elif kind != fusing:  # Hopf
        g.remove_edge(g.edge(s, t))
        g.scalar.add_power(-2)


def _from_two_outputs(g: GraphS, w: int, v: int, kind: EdgeType) -> None:
    old = g.graph[w][v]
    g.remove_edge(g.edge(w, v))
    copies = sum(fuses_with_z(g, v, edge) for edge in (old, kind))
    if copies == 2:  # WHopf
        g.add_edge((w, _beside(g, w, Z_BOX, label=0)))
        g.add_edge((v, _beside(g, v, Z if g.ty[v] == X else X)))
    elif copies == 1:  # the Hadamard's sign needs both outputs to be 1, so it never shows
        g.add_edge((w, v), HADAMARD if g.ty[v] == X else SIMPLE)
        g.add_edge((w, _beside(g, w, Z)))
    else:  # WX and WPar
        box = _beside(g, w, Z_BOX, label=2)
        g.add_edge((w, box))
        g.add_edge((box, v), kind)
    g.scalar.add_power(-is_spider(g, v))


def _add_spacers(g: GraphS, s: int, t: int, kind: EdgeType) -> None:
    """Triangles of weight 0, which are wires. Like halves of W nodes face, so no pass fuses them away."""
    while True:
        w_input, w_output = _beside(g, s, W_INPUT), _beside(g, s, W_OUTPUT)
        g.add_edge((w_input, w_output), W_IO)
        g.add_edge((w_output, _beside(g, w_output, Z_BOX, label=0)))
        near, far = (w_input, w_output) if g.ty[s] == W_INPUT else (w_output, w_input)
        g.add_edge((s, near))
        s = far
        if g.ty[t] not in (W_INPUT, W_OUTPUT) or g.ty[t] == g.ty[s]:
            g.add_edge((s, t), kind)
            return


def _beside(g: GraphS, v: int, kind: VertexType, phase: int = 0, label: int | None = None) -> int:
    step = 0.3 + 0.05 * (g.vindex() % 5)
    new = g.add_vertex(kind, g.qubit(v) + step, g.row(v) + step, int(phase))
    if label is not None:
        g.set_vdata(new, "label", label)
    return new
