"""`compress`: the rules, and smaller diagrams for the pieces that few wires lead to."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..core import tolerances
from ..core.collector import collector_paused
from ..core.diagrams import Diagram, size_of
from ..core.progress import progress
from ..evaluation import reading
from ..evaluation.comparison import operand, relative_error
from ..evaluation.evaluate import MEMORY_LIMIT, OutOfReach
from ..graph import copying
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY
from ..rewriting.recording import History, Recorder, rewrite_in_place
from ..rewriting.simplify import run_rules
from . import cuts, pieces
from .derivations import Derivation
from .symbols import symbols_in
from .verdicts import Criteria
from .wire_by_wire import by_wires


class _Search(NamedTuple):
    most_wires: int  # across a cut
    ball_edges: int  # in the ball that a cut is sought in
    spacing: int  # vertices for each ball, which makes the time linear
    least_size: int  # of a piece that is worth evaluating; the rules see to smaller ones


# Narrow cuts go first, since a piece that has been drawn afresh no longer shows the cuts that ran through it.
_SEARCHES = (_Search(4, 1000, 12, 12), _Search(6, 2000, 40, 40), _Search(8, 4000, 160, 120))
_MOST_COMPONENT_WIRES = 40  # a connected part may have so many, if its matrix is sparse
_MOST_CHECKED_WIRES, _CHECKING_SECONDS = 16, 2  # up to which the result is checked entry by entry
_PATIENCE = 400  # about two seconds: a ball costs 1 and a piece 2, and what a replacement saves earns more
_MOST_ERROR = tolerances.EQUAL_TOL / 4  # of all replacements together


def compress(g: Diagram, *, steps: bool = False) -> History:
    """Shrinks `g` in place: by `simplify`, and by evaluating pieces of it and synthesising them anew.

    The value stays, to 1e-10 of the largest entry, and exact labels stay exact. The size, which is
    vertices plus edges, never grows. With at most 8 inputs and outputs in all, it ends no larger than
    that of `synth(to_matrix(g), method="smallest")`.

    Args:
        g: any PyZX graph. A `Circuit` cannot be changed in place; read the result's `graph`.
        steps: whether to record each rewrite, in the result's `steps`.

    Returns:
        How often each rule was applied, as from `simplify`. A replaced piece counts as "Region".

    >>> add_one = np.roll(np.eye(8), 1, axis=0)
    >>> g = za.synth(add_one) + za.synth(add_one.T)
    >>> za.compress(g)["Region"], g.is_id()
    (1, True)
    """

    def adopt_the_best(recorder: Recorder) -> None:
        if best := _best_route(recorder.graph, steps):
            copying.overwrite(recorder.graph, best.graph)
            recorder.history.update(best.history)
            recorder.history.steps = best.history.steps

    return rewrite_in_place(g, adopt_the_best, steps, size_of)


@collector_paused
def _best_route(g: AlgebraicGraph, steps: bool) -> Derivation | None:
    """The smallest result, and of equals the first, if any is smaller than `g`."""
    reading.check(g)
    best, least = None, size_of(g)
    for route in _routes(g, steps):
        if size_of(route.graph) < least and not ("Region" in route.history and _has_drifted(g, route.graph)):
            best, least = route, size_of(route.graph)
            if _is_bare(route.graph):
                break
    return best


def _routes(g: AlgebraicGraph, steps: bool) -> Iterator[Derivation]:
    start = Derivation.starting_at(g, steps)
    yield (by_rules := start.then(run_rules))
    if g.num_inputs() + g.num_outputs() <= pieces.MOST_WHOLE_WIRES:
        yield start.then(_synthesise_whole)
    # `full_reduce` can tangle blocks that would have cancelled, so pieces are sought without it too.
    for derivation in (start, by_rules) if "full_reduce" in by_rules.history else (by_rules,):
        by_pieces = derivation.then(shrink_pieces)
        if "Region" in by_pieces.history:
            yield by_pieces
            yield by_pieces.then(run_rules)


def _is_bare(g: AlgebraicGraph) -> bool:
    return all(kind == BOUNDARY for kind in g.ty.values())


def _has_drifted(g: AlgebraicGraph, h: AlgebraicGraph) -> bool:
    """Whether the value is seen to have changed, as where a sum around a piece cancels its leading digits."""
    if symbols_in(g):
        return False
    if g.num_inputs() + g.num_outputs() <= _MOST_CHECKED_WIRES:
        with suppress(OutOfReach):
            before, after = (operand(x, MEMORY_LIMIT, _CHECKING_SECONDS) for x in (g, h))
            return relative_error(before, after) > tolerances.EQUAL_TOL
    verdict = by_wires(g, h, Criteria(False, tolerances.EQUAL_TOL, MEMORY_LIMIT))
    return verdict is not None and not verdict.is_equal


def _synthesise_whole(recorder: Recorder) -> None:
    piece = pieces.whole_piece(recorder.graph)
    if replacement := pieces.smaller(piece, MEMORY_LIMIT, math.inf):
        pieces.replace(recorder.graph, piece, replacement.diagram)
        recorder.note("Region", "evaluation")


def shrink_pieces(recorder: Recorder, is_hurried: bool = False) -> None:
    """Replaces pieces by smaller ones until none is left. If hurried, it stops after a while without gain."""
    shrinker = _Shrinker(recorder, _PATIENCE if is_hurried else math.inf)
    shrinker.try_components()
    for search in _SEARCHES:
        if shrinker.try_regions(search):
            shrinker.try_components()


class _Shrinker:
    def __init__(self, recorder: Recorder, patience: float) -> None:
        self.recorder, self.g, self.patience = recorder, recorder.graph, patience
        self.tried: set[frozenset[int]] = set()
        self.finished: set[int] = set()  # the vertices of components that `synth` has drawn whole
        self.error = 0.0

    def try_components(self) -> None:
        g = self.g
        for region in list(cuts.components(g)):
            wires = sum(g.ty[u] == BOUNDARY for v in region for u in g.graph[v])
            if wires <= _MOST_COMPONENT_WIRES and not region <= self.finished:
                self.finished.update(self._try(region))

    def try_regions(self, search: _Search) -> bool:
        """Looks around seeds all over the graph, and again wherever something changes. True if it shrank.

        A seed *covers* its region and some vertices near it, which then need not be seeds themselves.
        """
        g, size = self.g, size_of(self.g)
        covered = set(self.finished)
        covers: defaultdict[int, list[list[int]]] = defaultdict(list)  # those that hold each vertex
        for first in progress(list(g.graph), f"compress, cuts of {search.most_wires}", g.num_vertices()):
            seeds = [first]
            while seeds and self.patience > 0:
                seed = seeds.pop()
                if seed in covered or g.ty.get(seed, BOUNDARY) == BOUNDARY:
                    continue
                self.patience -= 1
                ball = cuts.ball_around(g, seed, search.ball_edges)
                regions = list(cuts.regions_in(g, ball, search.most_wires))[::-1]
                tries = (self._try(region, search.least_size) for region in regions[:2])
                if changed := next(filter(None, tries), None):
                    again = [u for v in changed for cover in covers.pop(v, ()) for u in cover] + changed
                    covered.difference_update(again)
                    seeds += again
                else:
                    near = [v for v in ball[: 8 * search.spacing] if v not in covered]
                    cover = [*near[: search.spacing], *(regions[0] if regions else ())]
                    covered.update(cover)
                    for v in cover:
                        covers[v].append(cover)
        return size_of(g) < size

    def _try(self, region: frozenset[int], least_size: int = 0) -> list[int]:
        """Replaces the region if that is a gain. Returns the vertices that are then new or have new edges."""
        g = self.g
        if not region or region in self.tried or self.patience <= 0:
            return []
        piece = pieces.piece_at(g, region)
        if piece.size < least_size:
            return []
        self.tried.add(region)
        self.patience -= 2
        replacement = pieces.smaller(piece)
        if not replacement or self.error + replacement.error > _MOST_ERROR:
            return []
        self.error += replacement.error
        size = size_of(g)
        added = pieces.replace(g, piece, replacement.diagram)
        self.recorder.note("Region", "evaluation")
        self.patience += (size - size_of(g)) / 4
        return [*added, *piece.ends] if size_of(g) < size else []
