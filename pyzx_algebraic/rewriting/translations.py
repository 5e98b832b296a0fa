"""Translations out of the algebraic calculus: to spiders alone, and to H-boxes."""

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
from ..graph.shapes import (
    H_BOX,
    HADAMARD,
    W_HALVES,
    W_IO,
    W_OUTPUT,
    Z_BOX,
    X,
    Z,
    hub_at,
    triangle_at,
    w_halves,
    z_leaves,
)

Exclusion = Callable[[AlgebraicGraph, int, int], None]  # forbids two green spiders from both being 1
Sign = Callable[[AlgebraicGraph, list[int]], None]  # multiplies by -1 where these Z spiders are all 1


@collector_paused
def to_zx(g: Diagram) -> GraphS:
    """Translates to Z and X spiders alone.

    A triangle of weight 1 or -1 is exact Clifford+T, with four T phases. An AND gate of two inputs has
    the seven of the Toffoli gate, and a wider one has four for each input but the first. Labels that are
    not simple phases are right to rounding.

    Args:
        g: Any PyZX graph or circuit, without symbols.

    Returns:
        A new plain PyZX graph of the same value, scalar included.

    >>> zx.tcount(za.to_zx(za.triangle())), zx.tcount(za.to_zx(za.row_swap(3, 6, 7)))
    (4, 7)
    """
    h = AlgebraicGraph.from_graph(g)
    boxes = {v: labels.to_number(h.label(v)) for v, kind in h.ty.items() if kind == Z_BOX}
    if symbols := set().union(*map(labels.symbols_of, (*boxes.values(), h.scalar.floatfactor))):
        raise unbound_symbols(symbols)
    if any(map(labels.is_exact, boxes.values())):
        raise ValueError("to_zx needs labels within the range of floats. Scale the matrix first.")
    _expand_and_gates(h, _sign_by_phases)
    _expand_w_nodes(h, _exclude_by_phases)
    for v, label in boxes.items():
        if v in h.graph:  # some went with a unit triangle or an AND gate
            h.set_label(v, 1)
            weigh_by_phases(h, v, complex(label))
    plain = h.to_graph()
    plain.scalar = SafeScalar.of(plain.scalar)  # PyZX's own gets some closed pairs of spiders wrong
    return plain


@collector_paused
def to_zh(g: Diagram) -> AlgebraicGraph:
    """Translates to H-boxes in place of boxes and W nodes, for `zx.hsimplify.zh_simp`.

    Args:
        g: Any PyZX graph or circuit.

    Returns:
        A new graph of the same value, scalar included. It is an `AlgebraicGraph`, because on a plain
        graph that pass may lose labels or never end.

    >>> h = za.to_zh(za.triangle(2))
    >>> _ = zx.hsimplify.zh_simp(h)
    >>> za.equal(h, [[1, 2], [0, 1]])
    True
    """
    g = as_graph(g)
    h = as_written(g, copy=True)
    _expand_and_gates(h, _sign_by_h_box)
    _expand_w_nodes(h, _exclude_by_h_box)
    for v in [v for v, kind in h.ty.items() if kind == Z_BOX]:
        label = h.label(v)
        h.set_label(v, 1)
        box = h.add_vertex(H_BOX, h.qubit(v) - 0.4, h.row(v) + 0.2, labels.phase_of(label) or 0)
        h.add_edge((v, box))
        if labels.phase_of(label) is None:
            h.set_vdata(box, "label", label)
    return h


def _expand_and_gates(g: AlgebraicGraph, sign: Sign) -> None:
    """An AND gate is a sign on its inputs and one more bit, which a Hadamard turns into its output.

    One that ends in Z(-1) is just the sign, and so is a hub labelled -2 with no other legs.
    """
    for v in list(g.graph):
        hub = hub_at(g, v)
        if not hub or not (hub.closing or (not hub.others and g.label(v) == -2)):
            continue
        closing = hub.closing
        body = [v, *(u for t in (*hub.tests, closing) if t for u in t.vertices)]
        ends = [t.source for t in hub.tests] + ([closing.target] if closing else [])
        if not set(ends).isdisjoint(body):
            continue
        bits = [_near(g, t.w_input, Z, 0, 0) for t in hub.tests]
        legs = list(zip(bits, ends, strict=False))
        if closing and closing.target in z_leaves(g, closing.w_output) and g.label(closing.target) == -1:
            body.append(closing.target)
        elif closing:
            bits.append(_near(g, closing.w_input, Z, 0, 0))
            g.add_edge((bits[-1], output := _near(g, closing.w_output, Z, 0, 0)), HADAMARD)
            g.scalar.add_power(-1)
            legs.append((output, closing.target))
        g.remove_vertices(body)
        g.add_edges(legs)
        sign(g, bits)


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
            g.set_type(w_input, X)
            g.set_type(v, Z)
            g.set_phase(w_input, 1)
            g.add_edge((w_input, negated := _near(g, v, Z, -0.2, -0.1)))
            exclude(g, negated, v)
            continue
        g.set_type(w_input, Z)
        total = None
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


def _four_t_phases(g: AlgebraicGraph, a: int, b: int) -> int:
    """A new Z spider h, with the weight (-1)^(abh) (-i)^(ab).

    That is w^(h - (h^a) + (h^a^b) - (h^b)), for w = exp(i pi/4).
    """
    first = last = _near(g, b, Z, 0.25, -0.3, Fraction(1, 4))
    for k, control in enumerate((a, b, a), 1):
        flip, turn = _near(g, last, X, 0, 0.08), _near(g, last, Z, 0, 0.16, Fraction((-1) ** k, 4))
        g.add_edges([(last, flip), (control, flip), (flip, turn)])
        last = turn
    g.scalar.add_power(3)  # for the three red spiders
    return first


def _exclude_by_phases(g: AlgebraicGraph, a: int, b: int) -> None:
    """The sum over h of the weight of `_four_t_phases` is 0 if a = b = 1, else 2."""
    _four_t_phases(g, a, b)
    g.scalar.add_power(-2)


def _sign_by_phases(g: AlgebraicGraph, bits: list[int]) -> None:
    """Three bits get the seven T phases of CCZ, which is unitary, so that PyZX can extract a circuit."""
    if len(bits) == 1:
        g.add_to_phase(bits[0], 1)
    elif len(bits) == 3:
        a, b, c = bits
        g.add_edge((_four_t_phases(g, a, b), c))
        parity = _near(g, b, X, -0.25, 0.1)  # i^(ab) is w^(a + b - (a^b))
        g.add_edges([(a, parity), (b, parity), (parity, _near(g, parity, Z, 0, 0.2, Fraction(-1, 4)))])
        g.add_to_phase(a, Fraction(1, 4))
        g.add_to_phase(b, Fraction(1, 4))
        g.scalar.add_power(1)
    else:
        product, *others, last = bits
        for bit in others:  # behind a Hadamard, h holds ab, where a phase i undoes the (-i)^(ab)
            h = _four_t_phases(g, product, bit)
            g.add_edge((h, product := _near(g, h, Z, 0.25, 0, Fraction(1, 2))), HADAMARD)
            g.scalar.add_power(-1)
        g.add_edge((product, last), HADAMARD)
        g.scalar.add_power(1)


def _sign_by_h_box(g: AlgebraicGraph, bits: list[int]) -> None:
    box = _near(g, bits[-1], H_BOX, 0.25, -0.05, 1)
    g.add_edges((bit, box) for bit in bits)


def _exclude_by_h_box(g: AlgebraicGraph, a: int, b: int) -> None:
    """The sum over h of (-1)^(abh) is 0 if a = b = 1, else 2."""
    _sign_by_h_box(g, [a, _near(g, b, Z, 0.5, -0.05), b])
    g.scalar.add_power(-2)
