"""`simplify`: the algebraic rules, alternating with PyZX's Clifford simplification."""

from collections import deque
from collections.abc import Iterable
from functools import partial

from ..core.collector import collector_paused
from ..core.diagrams import Diagram
from ..graph import operations
from ..graph.shapes import BOUNDARY, SPIDERS, W_INPUT, W_OUTPUT, X, Z, hub_at, w_partner
from . import clifford
from .catalogue import DECLARATIONS
from .declarations import Place
from .gadget_shapes import hubs_near
from .moves import Matcher, Move
from .recording import History, Recorder, rewrite_in_place

_MOST_ROUNDS = 50  # each reads the whole graph, so a bound keeps the time linear
_BUSY = 16  # a vertex with more legs is costly to look at, so it waits until the others are done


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


def _matchers_at(place: Place) -> dict[str, Matcher]:
    matchers = {}
    for name, declared in DECLARATIONS.items():
        if declared.tried_at is place and (matcher := declared.tried_as or declared.matcher):
            matchers[name] = partial(matcher, seen={}) if declared.remembers else matcher
    return matchers


class _Simplifier:
    """Looks at each vertex once, and again whenever something next to it changes."""

    def __init__(self, recorder: Recorder, changed: set[int]) -> None:
        self.g, self.recorder = recorder.graph, recorder
        self.changed = changed
        self.most_vertices = self.g.num_vertices()  # no rule may leave more than there are now
        self.matchers = {place: _matchers_at(place) for place in Place}
        self.quiet: deque[int] = deque()
        self.busy: deque[int] = deque()
        self.hubs: deque[int] = deque()  # they wait longest, until the spiders around them have fused
        self.queued: set[tuple[bool, int]] = set()
        self.steps_at_last_sweep = -1

    def run(self) -> None:
        g = self.g
        if {*g.ty.values()} <= {BOUNDARY, Z, X}:  # PyZX goes first, so that it finds all it would find alone
            clifford.reduce_regions(self.recorder, self.most_vertices)
        self.changed.update(g.graph)
        self._sweep()
        for _ in range(_MOST_ROUNDS):
            clifford.restore_colours(self.recorder)
            self._apply_local_rules()
            if not (self._sweep() or clifford.reduce_regions(self.recorder, self.most_vertices)):
                break

    def _sweep(self) -> bool:
        """Applies the rules that span large pieces, unless nothing has changed since it last did."""
        if self.steps_at_last_sweep == (steps := self.recorder.history.total()):
            return False
        self.steps_at_last_sweep, applied = steps, False
        for name, declared in DECLARATIONS.items():
            for move in declared.sweep(self.g) if declared.sweep else ():
                applied |= self._make(name, move)
        return applied

    def _make(self, name: str, move: Move) -> bool:
        if move.growth > 0 and self.g.num_vertices() + move.growth > self.most_vertices:
            return False
        move.apply()
        self.recorder.note(name)
        return True

    def _apply_local_rules(self) -> None:
        self._enqueue_changes()
        while queue := self.quiet or self.busy or self.hubs:
            v, as_hub = queue.popleft(), queue is self.hubs
            self.queued.remove((as_hub, v))
            if v in self.g.graph:
                if not as_hub:
                    self._enqueue(hubs_near(self.g, v), as_hub=True)
                self._apply_first_match(v, as_hub)

    def _apply_first_match(self, v: int, as_hub: bool) -> None:
        g = self.g
        if as_hub:
            place = Place.HUB if hub_at(g, v) else None
        else:
            place = Place.SPIDER if g.ty[v] in SPIDERS else Place.W_NODE if g.ty[v] == W_OUTPUT else None
        for name, matcher in self.matchers[place].items() if place else ():
            if (move := matcher(g, v)) and self._make(name, move):
                self.changed.add(v)
                self._enqueue_changes()
                return

    def _enqueue_changes(self) -> None:
        g = self.g
        for v in sorted(self.changed):
            if v in g.graph:
                near = [v, *g.graph[v]] if len(g.graph[v]) <= 2 else [v]
                self._enqueue(near, as_hub=False)
                partners = (w_partner(g, u) for u in near if g.ty[u] == W_INPUT)
                self._enqueue((u for u in partners if u is not None), as_hub=False)
        self.changed.clear()

    def _enqueue(self, vertices: Iterable[int], as_hub: bool) -> None:
        for v in vertices:
            if (as_hub, v) not in self.queued:
                self.queued.add((as_hub, v))
                queue = self.hubs if as_hub else self.busy if len(self.g.graph[v]) > _BUSY else self.quiet
                queue.append(v)
