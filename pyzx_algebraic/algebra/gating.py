"""A diagram with a switch: itself when the switch is 1, and |0..0><0..0| when it is 0.

With every wire at 0, each generator but X(pi) has the value 1. So it is enough to force all wires to
0 while the switch is, by triangles from the switch.
"""

from pyzx.rewrite_rules.color_change_rule import unsafe_color_change

from ..core import labels
from ..core.diagrams import Diagram, normalisation
from ..core.labels import Label
from ..core.scalar import SafeScalar
from ..graph import copying, operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, GREEN, SIMPLE, W_INPUT, W_IO, W_OUTPUT, X, Z


def gated(diagram: Diagram, coefficient: Label = 1) -> tuple[AlgebraicGraph, int]:
    """The gated diagram and its switch: a green spider, above the rest, that still needs a leg."""
    g = AlgebraicGraph.from_graph(diagram)
    g.remove_isolated_vertices()
    for v, kind in g.ty.items():
        if kind == X and g.phase(v) not in (0, 1):
            unsafe_color_change(g, v)
    g.scalar.add_float(coefficient)
    g.scalar.add_power(-normalisation(g))
    weight, g.scalar = (
        as_one_label(g.scalar, operations.is_exact(g) or labels.is_exact(coefficient)),
        SafeScalar(),
    )

    flipping = [v for v, kind in g.ty.items() if kind == X and g.phase(v) == 1]
    held = _to_hold(g)
    rows = list(g.rows().values()) or [0]
    switch = g.add_spider(weight, min(g.qubits().values(), default=0) - 2, (min(rows) + max(rows)) / 2)
    for v in flipping:
        g.set_phase(v, 0)
        g.add_edge((switch, v))
    for k, v in enumerate(sorted(held, key=lambda v: (g.row(v), -g.qubit(v)))):
        first = g.vindex()
        g.add_triangle(switch, v)
        copying.hang_triangle(g, first, g.qubit(switch) + 0.85, g.row(switch) + k - (len(held) - 1) / 2)
    g.scalar.add_power(normalisation(g))
    return g, switch


def as_one_label(scalar: SafeScalar, exactly: bool) -> Label:
    if exactly or labels.is_exact(scalar.floatfactor) or scalar.free_vars() or abs(scalar.power2) > 1000:
        return scalar.to_expression()
    return labels.as_label(scalar.to_number())


def _to_hold(g: AlgebraicGraph) -> list[int]:
    """Green spiders, some of them new, such that holding them at 0 forces every wire to 0."""
    zeros, held = _Zeros(g), []

    def turn(v: int) -> tuple[int, int]:
        """Where one triangle forces most: large spiders, then W inputs."""
        legs = len(g.graph[v])
        if g.ty[v] in GREEN:
            return 0 if legs > 1 else 2, -legs
        return 1 if g.ty[v] == W_INPUT else 3, -legs

    for v in sorted(g.graph, key=turn):
        if g.ty[v] in GREEN and (zeros.unknown[v] or not g.graph[v]):
            held.append(v)
            zeros.force([(v, u) for u in g.graph[v]])
        while zeros.unknown[v]:
            u = next(iter(zeros.unknown[v]))
            middle = g.add_vertex(Z, (2 * g.qubit(v) + g.qubit(u)) / 3, (2 * g.row(v) + g.row(u)) / 3)
            held.append(middle)
            zeros.force([(v, u)])
            zeros.split(v, u, middle)
    return held


class _Zeros:
    """Which legs are sure to carry 0. A Hadamard edge has a different bit at each end."""

    def __init__(self, g: AlgebraicGraph) -> None:
        self.g = g
        self.unknown = {v: {u for u, edge in around.items() if edge != W_IO} for v, around in g.graph.items()}
        self.partner = {v: u for v, around in g.graph.items() for u, edge in around.items() if edge == W_IO}
        self.force([leg for v in g.graph if g.ty[v] not in GREEN for leg in self._implied(v)])

    def force(self, legs: list[tuple[int, int]]) -> None:
        while legs:
            v, u = legs.pop()
            if u in self.unknown[v]:
                self.unknown[v].remove(u)
                is_first = len(self.unknown[v]) == len(self.g.graph[v]) - 1
                legs += [(u, v)] if self.g.graph[v][u] == SIMPLE else []
                legs += self._implied(v) if is_first or self.g.ty[v] not in GREEN else []

    def _implied(self, v: int) -> list[tuple[int, int]]:
        kind, unknown = self.g.ty[v], self.unknown[v]
        if kind in (W_INPUT, W_OUTPUT):  # the input is 0 exactly when all outputs are
            return [] if unknown else [(self.partner[v], u) for u in self.unknown[self.partner[v]]]
        return [(v, u) for u in unknown] if kind != BOUNDARY and (kind != X or len(unknown) == 1) else []

    def split(self, v: int, u: int, middle: int) -> None:
        """Puts `middle`, known to be 0, at v's end of the edge to u."""
        operations.put_on_edge(self.g, v, u, middle)
        self.unknown[middle] = set()
        if v in self.unknown[u]:
            self.unknown[u] ^= {v, middle}
