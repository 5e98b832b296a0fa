"""What all matchers share.

A *matcher* looks at given vertices, and returns a `Move` if its rule can be applied there, else None.
Graphs have no direction, so each matcher also covers the flipped version of its rule.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from pyzx import EdgeType

from ..core import labels
from ..core.labels import Label
from ..core.tolerances import SMALLEST_SAFE_RATIO
from ..graph import parallel
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import HADAMARD, SIMPLE, W_HALVES, Z_BOX, X, Z, fuses_with_z, is_spider


class Move(NamedTuple):
    apply: Callable[[], object]
    growth: int = 0  # in vertices, once the states that it makes have been absorbed; 0 if it shrinks


Matcher: TypeAlias = Callable[..., Move | None]


def joined(first: EdgeType, second: EdgeType) -> EdgeType:
    return SIMPLE if first == second else HADAMARD


def can_join(g: AlgebraicGraph, s: int, t: int, kind: EdgeType) -> bool:
    """Whether an edge can be added without the spacers that would undo the point of a move."""
    return not (parallel.is_awkward(g, s, t) and parallel.needs_spacer(g, s, t, kind))


def is_known_nonzero(label: Label) -> bool:
    """Whether one may divide by it, whatever values its symbols take."""
    return label.is_zero is False if labels.symbols_of(label) else label != 0


def is_rounded(label: Label) -> bool:
    """Whether it is a number with which arithmetic is done in floats."""
    return not labels.is_exact(label) or (not label.free_symbols and labels.has_float(label))


def is_lost_beside_one(label: Label) -> bool:
    """Whether label - 1, in floats, keeps too few of the label's digits to give it back."""
    return is_rounded(label) and bool(0 < abs(label) < SMALLEST_SAFE_RATIO)


def basis_state(g: AlgebraicGraph, leaf: int) -> tuple[int, int] | None:
    """If the leaf's neighbour sees a multiple of |0> or |1>: the bit, and the power of sqrt(2)."""
    if len(g.graph.get(leaf, ())) != 1:
        return None
    [edge] = g.graph[leaf].values()
    if g.ty[leaf] == Z_BOX:
        return (0, 0) if edge == SIMPLE and g.label(leaf) == 0 else None
    if (g.ty[leaf], edge) in ((X, SIMPLE), (Z, HADAMARD)) and g.phase(leaf) in (0, 1):
        return int(g.phase(leaf) == 1), 1
    return None


def between(g: AlgebraicGraph, v: int, w: int, share: float = 0.5) -> tuple[float, float]:
    """The qubit and row of a point on the way from v to w."""
    return g.qubit(v) + share * (g.qubit(w) - g.qubit(v)), g.row(v) + share * (g.row(w) - g.row(v))


def replace_leaves(g: AlgebraicGraph, w_output: int, leaves: list[int], label: Label) -> None:
    """Gives a W node one green leaf in place of these."""
    leaf = g.add_vertex(Z, g.qubit(leaves[0]), g.row(leaves[0]))
    g.remove_vertices(leaves)
    g.add_edge((w_output, leaf))
    g.set_label(leaf, label)


def states_left(g: AlgebraicGraph, ends: dict[int, EdgeType]) -> int:
    """How many basis states, plugged into these edges, no further rule would absorb."""

    def is_absorbed(v: int, edge: EdgeType) -> bool:
        if g.ty[v] in W_HALVES:
            return edge == SIMPLE
        return is_spider(g, v) and (not fuses_with_z(g, v, edge) or len(g.graph[v]) <= 2)

    return sum(not is_absorbed(v, edge) for v, edge in ends.items())


def plug_states(g: AlgebraicGraph, origin: int, ends: dict[int, EdgeType], bit: int) -> None:
    """Puts |bit> on the edges that lead from `origin` to `ends`. The caller removes `origin`."""
    for v, edge in ends.items():
        g.add_edge((g.add_vertex(X, *between(g, origin, v, 0.3), bit), v), edge)
        g.scalar.add_power(-1)
