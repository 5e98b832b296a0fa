"""What the other packages do to a graph beyond its public methods. They touch no private field."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from pyzx import EdgeType, VertexType
from pyzx.rewrite_rules.remove_id_rule import check_remove_zx

from ..core.labels import Label
from . import copying
from .safe import SafeGraph
from .shapes import HADAMARD, SIMPLE, Z_BOX, Z, spider_phase
from .shapes import is_exact as is_exact

if TYPE_CHECKING:
    from .graph import AlgebraicGraph


def mark_exact(g: SafeGraph) -> None:
    """From now on, the phases of `g` turn into SymPy labels."""
    g._exact = True


def inherit(g: "AlgebraicGraph", other: "AlgebraicGraph") -> None:
    """Hands on to `g`, which was made from `other`, its exactness and the pivots that it assumes nonzero."""
    g._exact |= is_exact(other)
    g.pivots = tuple(dict.fromkeys(g.pivots + other.pivots))


def insert(g: "AlgebraicGraph", other: "AlgebraicGraph", qubit: float = 0, row: float = 0) -> dict[int, int]:
    """Adds a copy of `other`, moved by (qubit, row), and its scalar. Returns its vertices' new numbers."""
    names = {v: new for new, v in enumerate(other.graph, g.vindex())}
    copying.insert(g, other, names, qubit, row)
    g.scalar.mult_with_scalar(other.scalar)
    inherit(g, other)
    g._report(names.values())
    g.method = None
    return names


def splice(g: SafeGraph, vertices: Sequence[int]) -> None:
    """Removes those of these spiders that only carry a wire, and joins their neighbours."""
    for v in vertices:
        if check_remove_zx(g, v):  # not so where closing a loop has already changed it
            (a, first), (b, second) = g.graph[v].items()
            g.remove_vertex(v)
            g.add_edge((a, b), SIMPLE if first == second else HADAMARD)
    absorb_closed(g, vertices)


def put_on_edge(g: SafeGraph, v: int, w: int, new: int) -> None:
    """Puts a new vertex on the edge from v to w. The part towards w keeps the edge's type."""
    edge = g.graph[v][w]
    g.remove_edge(g.edge(v, w))
    g.add_edge((v, new))
    g.add_edge((new, w), edge)


def plug(g: SafeGraph, pairs: Sequence[tuple[int, int]]) -> None:
    """Joins pairs of boundaries into plain wires. The caller takes them out of the inputs and outputs."""
    vertices = [v for pair in pairs for v in pair]
    g.ty.update(dict.fromkeys(vertices, Z))
    g.add_edges(pairs)
    splice(g, vertices)


def absorb_closed(g: SafeGraph, vertices: Iterable[int]) -> None:
    """Moves into the scalar each of these spiders that has no legs, or is one of a closed pair."""
    g._absorb_closed(vertices)


def shift(g: SafeGraph, qubit: float = 0, row: float = 0) -> None:
    """Moves every vertex by (qubit, row)."""
    g._qindex = {v: old + qubit for v, old in g._qindex.items()}
    g._rindex = {v: old + row for v, old in g._rindex.items()}


@contextmanager
def watching(g: SafeGraph) -> Iterator[set[int]]:
    """Gives a set that collects each vertex added, removed, or changed in type, phase, data or edges.

    Several may be open at once. Moving a vertex is no change, and writing to `g.ty` is not seen.
    """
    changed: set[int] = set()
    g._watchers += (changed,)
    try:
        yield changed
    finally:
        g._watchers = tuple(other for other in g._watchers if other is not changed)


def fill(
    g: SafeGraph,
    *,
    kinds: Sequence[VertexType],
    qubits: Iterable[float],
    rows: Iterable[float],
    edges: Iterable[tuple[int, int, EdgeType]],
    phases: Mapping[int, Any],
    labels: Mapping[int, Label],
    triangles: Iterable[int],
) -> None:
    """Fills an empty graph at once, with vertices 0, 1, ... This is many times quicker than `add_edge`.

    `labels` are those of Z spiders, which become boxes where they must. `triangles` lists input halves,
    each followed by its output half. Boundaries, scalar and exactness are left to the caller.
    """
    around: list[dict[int, EdgeType]] = [{} for _ in kinds]
    for a, b, kind in edges:
        around[a][b] = around[b][a] = kind
        g.nedges += 1
    if sum(map(len, around)) != 2 * g.nedges:
        raise AssertionError("A graph must not be filled with parallel edges or self-loops.")
    g.graph, g.ty, g._vindex = dict(enumerate(around)), dict(enumerate(kinds)), len(kinds)
    g._qindex, g._rindex = dict(enumerate(qubits)), dict(enumerate(rows))
    g._phase = dict.fromkeys(g.graph, 0) | {v: Fraction(phase) % 2 for v, phase in phases.items()}
    g._edata = {(v, v + 1): {"triangle": True} for v in triangles}
    for v, label in labels.items():
        phase = spider_phase(label, (kinds[u] for u in around[v]))
        if phase is None:
            g.ty[v], g._vdata[v] = Z_BOX, {"label": label}
        else:
            g._phase[v] = phase
