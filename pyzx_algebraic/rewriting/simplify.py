"""`simplify`: the algebraic rules, alternating with PyZX's Clifford simplification."""

from collections import deque
from collections.abc import Callable, Iterable
from functools import partial

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Diagram
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import (
    BOUNDARY,
    SIMPLE,
    SPIDERS,
    W_INPUT,
    W_OUTPUT,
    X,
    Z,
    hub_at,
    w_halves,
    w_partner,
    z_leaves,
)
from . import clifford, gadget_steps, spider_steps, triangle_steps, w_steps
from .moves import Move
from .recording import History, Recorder, rewrite_in_place

_MOST_ROUNDS = 50
_BUSY = 16  # a vertex with more legs is costly to look at, so it waits until the others are done

Steps = dict[str, Callable[[AlgebraicGraph, int], Move | None]]


def _fuse_with_neighbour(g: AlgebraicGraph, v: int) -> Move | None:
    is_red, types = g.ty[v] == X, g.ty
    for w, edge in g.graph[v].items():
        if edge == SIMPLE and types[w] in SPIDERS and (types[w] == X) == is_red:
            if move := spider_steps.fuse(g, *sorted((v, w), key=lambda u: (-len(g.graph[u]), u))):
                return move
    return None


def _add_leaves(g: AlgebraicGraph, v: int) -> Move | None:
    """As WAdd, but a multiplication keeps its AND gate, and so shows its factor and not that minus 1."""
    move = w_steps.add_leaves(g, v)
    if move and (halves := w_halves(g, v)) and len(g.graph[v]) == 3:
        found = [g.label(leaf) for leaf in z_leaves(g, v)]
        if -1 in found and labels.add(*found) != 0 and (hub := hub_at(g, halves[0])) and hub.closing:
            return None
    return move


def _hopf(g: AlgebraicGraph, v: int) -> Move | None:
    move = triangle_steps.hopf(g, v)
    return move if move and not move.growth else None


_AT_SPIDERS: Steps = {
    "Ept": spider_steps.absorb_closed,
    "Phase": spider_steps.box_to_spider,
    "S1": _fuse_with_neighbour,
    "S2": spider_steps.remove_identity,
    "Zero": spider_steps.cut_at_zero,
    "B1": spider_steps.copy_state,
}
_AT_W_NODES: Steps = {
    "WUnit": w_steps.drop_zero,
    "WCopy": w_steps.copy_zero,
    "WOne": w_steps.select_one,
    "TAdd": triangle_steps.add_consecutive,
    "WFuse": w_steps.fuse,
    "WAdd": _add_leaves,
    "WPar": w_steps.add_parallel,
    "TOne": triangle_steps.pass_one,
    "TSt": triangle_steps.pass_state,
    "TLoop": triangle_steps.remove_loop,
    "TPar": triangle_steps.merge_parallel,
    "THopf": _hopf,
}


def simplify(g: Diagram, *, steps: bool = False) -> History:
    """Rewrites `g` in place by rules, keeping its value, and never leaves more vertices than it found.

    Args:
        g: Any PyZX graph. A `Circuit` cannot be changed in place; read the result's `graph`.
        steps: Whether to keep each rewrite, with the diagrams before and after it.

    Returns:
        A `Counter` of how often each rule was applied. Its `graph` is the simplified graph, and its
        `steps` are the rewrites in order, if they were asked for.

    >>> g = za.row_add(24, 5, 9, 2) + za.row_add(24, 5, 9, -2)
    >>> za.simplify(g)["Merge"], g.is_id()
    (1, True)
    """
    return rewrite_in_place(g, run_rules, steps)


@collector_paused
def run_rules(recorder: Recorder) -> None:
    """Simplifies the recorder's graph, and notes each rewrite there."""
    with operations.watching(recorder.graph) as changed:
        _Simplifier(recorder, changed).run()


class _Simplifier:
    """Looks at each vertex once, and again whenever something next to it changes."""

    def __init__(self, recorder: Recorder, changed: set[int]) -> None:
        self.g, self.recorder, self.most_vertices = recorder.graph, recorder, recorder.graph.num_vertices()
        self.at_hubs: Steps = {
            "Merge": gadget_steps.merge_additions,
            "MulMul": partial(gadget_steps.merge_multiplications, seen={}),
            "SwapInv": gadget_steps.cancel_swaps,
            "Brk": gadget_steps.contradiction,
        }
        self.queues: tuple[deque[int], ...] = (deque(), deque(), deque())  # quiet vertices, busy ones, hubs
        self.queued: set[tuple[bool, int]] = set()
        self.journal = changed

    def run(self) -> None:
        g = self.g
        if {*g.ty.values()} <= {BOUNDARY, Z, X}:  # PyZX goes first, so that it finds all it would find alone
            clifford.reduce_regions(self.recorder, self.most_vertices)
        self.journal.update(g.graph)
        for _ in range(_MOST_ROUNDS):
            clifford.restore_colours(self.recorder)
            self._exhaust()
            if not clifford.reduce_regions(self.recorder, self.most_vertices):
                break

    def _exhaust(self) -> None:
        g = self.g
        while True:
            self._enqueue_changes()
            queue = next(filter(None, self.queues), None)
            if queue is None:
                return
            v, is_hub = queue.popleft(), queue is self.queues[2]
            self.queued.remove((is_hub, v))
            if v not in g.graph:
                continue
            if is_hub:
                steps = self.at_hubs if hub_at(g, v) else {}
            else:
                steps = _AT_SPIDERS if g.ty[v] in SPIDERS else _AT_W_NODES if g.ty[v] == W_OUTPUT else {}
                self._enqueue(gadget_steps.hubs_near(g, v), is_hub=True)
            for name, step in steps.items():
                move = step(g, v)
                if move and (move.growth <= 0 or g.num_vertices() + move.growth <= self.most_vertices):
                    move.apply()
                    self.journal.add(v)
                    self.recorder.note(name)
                    break

    def _enqueue_changes(self) -> None:
        g = self.g
        for v in sorted(self.journal):
            if v in g.graph:
                near = [v, *g.graph[v]] if len(g.graph[v]) <= 2 else [v]
                self._enqueue(near, is_hub=False)
                partners = (w_partner(g, u) for u in near if g.ty[u] == W_INPUT)
                self._enqueue((u for u in partners if u is not None), is_hub=False)
        self.journal.clear()

    def _enqueue(self, vertices: Iterable[int], is_hub: bool) -> None:
        for v in vertices:
            if (is_hub, v) not in self.queued:
                self.queued.add((is_hub, v))
                self.queues[2 if is_hub else len(self.g.graph[v]) > _BUSY].append(v)
