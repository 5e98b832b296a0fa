"""PyZX's `full_reduce` on the parts of a graph that lie clear of its W nodes.

Near a W node, pivoting would tangle the gadgets that the algebraic rules look for. So each region of
spiders away from them is cut out, reduced alone, and put back if that is a gain.
"""

from collections import deque
from collections.abc import Iterator

from pyzx import full_reduce, reduce_scalar, spider_simp, tcount, to_gh
from pyzx.rewrite_rules.color_change_rule import unsafe_color_change

from ..core.diagrams import size_of
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, HADAMARD, SPIDERS, W_HALVES, X, Z, connected_parts
from .recording import Recorder
from .spider_rules import colour


def reduce_regions(recorder: Recorder, most_vertices: int) -> bool:
    """Returns whether it replaced any."""
    replaced = False
    for region in list(_regions(recorder.graph)):
        if len(region) > 1 and _reduce(recorder.graph, region, most_vertices):
            recorder.note("full_reduce", "pyzx")
            replaced = True
    return replaced


def _regions(g: AlgebraicGraph) -> Iterator[list[int]]:
    shielded = {v for v, kind in g.ty.items() if kind not in SPIDERS and kind != BOUNDARY}
    is_pure = not shielded
    for _ in range(2):
        shielded |= {u for v in shielded for u in g.graph[v]}
    free = [v for v, kind in g.ty.items() if kind in SPIDERS and v not in shielded]
    for region in [free] if is_pure else connected_parts(g, free):
        yield sorted(region)


def _reduce(g: AlgebraicGraph, region: list[int], most_vertices: int) -> bool:
    inside = set(region)
    part = g.subgraph_from_vertices(region)
    outside: dict[int, int] = {}  # each boundary of the part, and the vertex of g that it stands for
    for v in region:
        for u, edge in g.graph[v].items():
            if u not in inside:
                end = part.add_vertex(BOUNDARY, g.qubit(u), g.row(u))
                part.add_edge((v, end), edge)
                outside[end] = u
    part.set_inputs(tuple(end for end, u in outside.items() if u in g.inputs()))
    part.set_outputs(tuple(end for end, u in outside.items() if u not in g.inputs()))
    targets = [outside[end] for end in part.inputs() + part.outputs()]
    for reduced in _reductions(part):
        fits = g.num_vertices() + reduced.num_vertices() - part.num_vertices() <= most_vertices
        if fits and (tcount(reduced), size_of(reduced)) < (tcount(part), size_of(part)):
            g.remove_vertices(region)
            names = operations.insert(g, reduced)
            ends = [names[v] for v in reduced.inputs() + reduced.outputs()]
            for end in ends:
                g.set_type(end, Z)
            g.add_edges(zip(ends, targets, strict=True))
            operations.splice(g, ends)
            return True
    return False


def _reductions(part: AlgebraicGraph) -> Iterator[AlgebraicGraph]:
    """`full_reduce` may add a vertex at each boundary. `reduce_scalar` is the same without that step."""
    for reduce in (full_reduce, reduce_scalar):
        reduced = part.clone()
        spider_simp(reduced)
        to_gh(reduced)
        reduce(reduced)
        yield reduced
        if tcount(reduced) >= tcount(part) and reduced.num_vertices() <= part.num_vertices():
            return


def restore_colours(recorder: Recorder) -> None:
    """Undoes `to_gh`, outwards from the W nodes."""
    g = recorder.graph
    queue = deque(v for v, kind in g.ty.items() if kind in W_HALVES)
    seen = set(queue)
    while queue:
        for v, edge in g.graph[queue.popleft()].items():
            if v not in seen:
                seen.add(v)
                queue.append(v)
                if edge == HADAMARD and (g.ty[v] == X or (g.ty[v] == Z and g.phase(v) in (0, 1))):
                    if 2 * sum(kind == HADAMARD for kind in g.graph[v].values()) > len(g.graph[v]):
                        unsafe_color_change(g, v)
                        recorder.note(colour.name)
