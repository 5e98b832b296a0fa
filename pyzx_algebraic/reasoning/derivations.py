"""Rewriting two diagrams by rules alone until they meet."""

from collections.abc import Callable, Iterator
from functools import partial

from ..graph.graph import AlgebraicGraph
from ..rewriting.catalogue import rules
from ..rewriting.gadget_shapes import gadget_at
from ..rewriting.recording import History, Recorder, recording
from ..rewriting.simplify import run_rules
from .isomorphism import is_same_diagram
from .verdicts import Criteria

_LARGEST_SEARCHED = 40  # vertices
_MOST_TRIED = 300  # rewrites in one search


def start_at(g: AlgebraicGraph, steps: bool) -> History:
    """The history in which nothing has been done to `g`."""
    with recording(g, steps) as recorder:
        return recorder.history


def continued(history: History, rewrite: Callable[[Recorder], object]) -> History:
    """A longer history, on a copy of the graph."""
    with recording(history.graph.clone(), history.steps is not None) as recorder:
        recorder.history.update(history)
        recorder.history.steps = None if history.steps is None else list(history.steps)
        rewrite(recorder)
    return recorder.history


def put_tests_first(recorder: Recorder) -> None:
    """Takes each gadget's tests back through its flips, as transposing it took them forward.

    This is the bialgebra rule at each flip, which `simplify` never tries, since it first adds vertices.
    """
    g = recorder.graph
    sites = []
    for gadget in filter(None, (gadget_at(g, v) for v in g.graph)):
        tested = gadget.tested_spiders
        sites += [(x, z) for x in gadget.flips for z in g.graph[x] if z in tested and g.row(z) > g.row(x)]
    for site in sites:
        if rules["B2"].apply(g, *site):
            recorder.note("B2")


def simplified_pairs(left: History, right: History) -> Iterator[tuple[History, History]]:
    """Both simplified; then again with their tests put first, if there are any to move."""
    yield continued(left, run_rules), continued(right, run_rules)
    turned = continued(left, put_tests_first), continued(right, put_tests_first)
    if turned[0] or turned[1]:
        yield continued(turned[0], run_rules), continued(turned[1], run_rules)


def search(left: History, right: History, criteria: Criteria) -> tuple[History, History] | None:
    """Tries each rule at each place in two small diagrams, simplifies, and goes on breadth first."""
    reached: tuple[list[History], list[History]] = ([left], [right])
    queue, tried = [(0, left), (1, right)], 0
    for side, history in queue:
        for following in _following(history):
            if (tried := tried + 1) > _MOST_TRIED:
                return None
            for other in reached[1 - side]:
                if is_same_diagram(following.graph, other.graph, criteria):
                    return (other, following) if side else (following, other)
            if not any(is_same_diagram(following.graph, seen.graph, criteria) for seen in reached[side]):
                reached[side].append(following)
                queue.append((side, following))
    return None


def _following(history: History) -> Iterator[History]:
    g = history.graph
    if g.num_vertices() > _LARGEST_SEARCHED:
        return
    yield continued(history, run_rules)
    for name, rule in rules.items():
        for site in rule.find_all_matches(g) if rule.site else ():
            yield (rewritten := continued(history, partial(_apply, name, site)))
            yield continued(rewritten, run_rules)


def _apply(name: str, site: tuple[int, ...], recorder: Recorder) -> None:
    rules[name].apply(recorder.graph, *site)
    recorder.note(name)
