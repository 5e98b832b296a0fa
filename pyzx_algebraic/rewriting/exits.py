"""Ways out of the algebraic calculus: to spiders alone, and to H-boxes."""

from collections.abc import Callable
from fractions import Fraction

from pyzx import VertexType
from pyzx.graph.graph_s import GraphS

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Diagram, as_graph
from ..core.phases import weigh_by_phases
from ..core.scalar import SafeScalar, unbound_symbols
from ..graph.graph import AlgebraicGraph, as_written
from ..graph.shapes import H_BOX, W_HALVES, W_IO, W_OUTPUT, Z_BOX, X, Z, triangle_at, w_halves

Exclusion = Callable[[AlgebraicGraph, int, int], None]  # forbids two green spiders from both being 1


@collector_paused
def to_zx(g: Diagram) -> GraphS:
    """A plain graph of Z and X spiders with the same value.

    A triangle of weight 1 or -1 is exact Clifford+T, with four T phases. Labels that are not simple
    phases are right to rounding.

    >>> zx.tcount(za.to_zx(za.triangle()))
    4
    """
    h = AlgebraicGraph.from_graph(g)
    boxes = {v: labels.to_number(h.label(v)) for v, kind in h.ty.items() if kind == Z_BOX}
    if symbols := set().union(*map(labels.symbols_of, (*boxes.values(), h.scalar.floatfactor))):
        raise unbound_symbols(symbols)
    if any(map(labels.is_exact, boxes.values())):
        raise ValueError("to_zx needs labels within the range of floats. Scale the matrix first.")
    _expand_w_nodes(h, _exclude_by_phases)
    for v, label in boxes.items():
        if v in h.graph:  # a unit triangle's leaf has gone
            h.set_label(v, 1)
            weigh_by_phases(h, v, complex(label))
    plain = h.to_graph()
    plain.scalar = SafeScalar.of(plain.scalar)  # PyZX's own gets some closed pairs of spiders wrong
    return plain


@collector_paused
def to_zh(g: Diagram) -> AlgebraicGraph:
    """The same value with H-boxes in place of boxes and W nodes, for `zx.hsimplify.zh_simp`.

    It stays an `AlgebraicGraph`, because on a plain graph that pass may lose labels or never end.

    >>> h = za.to_zh(za.triangle(2))
    >>> _ = zx.hsimplify.zh_simp(h)
    >>> za.equal(h, [[1, 2], [0, 1]])
    True
    """
    g = as_graph(g)
    h = as_written(g, copy=True)
    _expand_w_nodes(h, _exclude_by_h_box)
    for v in [v for v, kind in h.ty.items() if kind == Z_BOX]:
        label = h.label(v)
        h.set_label(v, 1)
        box = h.add_vertex(H_BOX, h.qubit(v) - 0.4, h.row(v) + 0.2, labels.phase_of(label) or 0)
        h.add_edge((v, box))
        if labels.phase_of(label) is None:
            h.set_vdata(box, "label", label)
    return h


def _expand_w_nodes(g: AlgebraicGraph, exclude: Exclusion) -> None:
    """A W node says that its input is the parity of its outputs, no two of which are both 1."""
    for v in [v for v, kind in g.ty.items() if kind in W_HALVES]:
        if g.ty.get(v) in W_HALVES and not w_halves(g, v):
            raise ValueError(
                f"A W node needs both halves and one input, but the one at vertex {v} lacks some."
            )
    for v in [v for v, kind in g.ty.items() if kind == W_OUTPUT]:
        t = triangle_at(g, v)
        [w_input] = [u for u, edge in g.graph[v].items() if edge == W_IO]
        g.remove_edge(g.edge(w_input, v))
        if t and t.weight == 1:  # only input 0 with output 1 is forbidden
            g.remove_vertices(t.leaves)
            g.ty[w_input], g.ty[v] = X, Z
            g.set_phase(w_input, 1)
            g.add_edge((w_input, negated := _near(g, v, Z, -0.2, -0.1)))
            exclude(g, negated, v)
            continue
        g.ty[w_input], total = Z, None
        for k, (u, edge) in enumerate(list(g.graph[v].items())):
            g.remove_edge(g.edge(v, u))
            g.add_edge((output := _near(g, v, Z, 0.5 * k, 0.1), u), edge)
            if total is not None:
                exclude(g, total, output)
                parity, both = _near(g, output, X, -0.1, -0.15), _near(g, output, Z, 0.1, -0.25)
                g.add_edges([(total, parity), (output, parity), (parity, both)])
                g.scalar.add_power(1)
                output = both
            total = output
        if total is None:
            total = _near(g, v, X, 0, 0)
            g.scalar.add_power(-1)
        g.add_edge((w_input, total))
        g.remove_vertex(v)


def _near(
    g: AlgebraicGraph, v: int, kind: VertexType, down: float, right: float, phase: Fraction | int = 0
) -> int:
    return g.add_vertex(kind, g.qubit(v) + down, g.row(v) + right, phase)


def _exclude_by_phases(g: AlgebraicGraph, a: int, b: int) -> None:
    """The sum over h of w^(h - (h^a) + (h^a^b) - (h^b)), for w = exp(i pi/4), is 0 if a = b = 1, else 2."""
    last = _near(g, b, Z, 0.25, -0.3, Fraction(1, 4))
    for k, control in enumerate((a, b, a), 1):
        flip, turn = _near(g, last, X, 0, 0.08), _near(g, last, Z, 0, 0.16, Fraction((-1) ** k, 4))
        g.add_edges([(last, flip), (control, flip), (flip, turn)])
        last = turn
    g.scalar.add_power(3 - 2)  # three red spiders, and the 2


def _exclude_by_h_box(g: AlgebraicGraph, a: int, b: int) -> None:
    """The sum over h of (-1)^(abh) is 0 if a = b = 1, else 2."""
    box = _near(g, b, H_BOX, 0.25, -0.05, 1)
    g.add_edges([(a, box), (b, box), (box, _near(g, box, Z, 0.25, 0))])
    g.scalar.add_power(-2)
