"""Rewriting two diagrams by rules alone until they meet."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

from ..graph.graph import AlgebraicGraph
from ..rewriting.catalogue import rules
from ..rewriting.gadget_shapes import gadget_at
from ..rewriting.recording import History, Recorder, recording
from ..rewriting.simplify import run_rules
from .isomorphism import is_same_diagram
from .verdicts import Criteria

Pair = tuple[History, History]  # of the left side and the right

_LARGEST_SEARCHED = 40  # vertices
_MOST_TRIED = 200  # rewrites in one search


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


def simplified_pairs(left: History, right: History) -> Iterator[Pair]:
    """Both simplified; then again with their tests put first, if there are any to move."""
    yield continued(left, run_rules), continued(right, run_rules)
    turned = continued(left, put_tests_first), continued(right, put_tests_first)
    if turned[0] or turned[1]:
        left, right = (continued(continued(side, run_rules), run_rules) for side in turned)
        yield left, right


def one_rule_apart(left: History, right: History, criteria: Criteria) -> Pair | None:
    """Tries each rule at each place in two small diagrams."""
    pairs = chain(((x, right) for x in _rewrites(left)), ((left, y) for y in _rewrites(right)))
    return next(((x, y) for x, y in pairs if is_same_diagram(x.graph, y.graph, criteria)), None)


def search(pairs: list[Pair], criteria: Criteria) -> Pair | None:
    """The same from each of these pairs, but it simplifies after each rule, and goes on breadth first."""
    reached = [left for left, _ in pairs], [right for _, right in pairs]
    queue, tried = [entry for pair in pairs for entry in enumerate(pair)], 0
    for side, history in queue:
        for rewritten in _rewrites(history):
            if (tried := tried + 1) > _MOST_TRIED:
                return None
            new = continued(rewritten, run_rules)
            for other in reached[1 - side]:
                if is_same_diagram(new.graph, other.graph, criteria):
                    return (other, new) if side else (new, other)
            if not any(is_same_diagram(new.graph, seen.graph, criteria) for seen in reached[side]):
                reached[side].append(new)
                queue.append((side, new))
    return None


def _rewrites(history: History) -> Iterator[History]:
    g = history.graph
    for name, rule in rules.items() if g.num_vertices() <= _LARGEST_SEARCHED else ():
        for site in rule.find_all_matches(g) if rule.site else ():
            yield continued(history, partial(_apply, name, site))


def _apply(name: str, site: tuple[int, ...], recorder: Recorder) -> None:
    rules[name].apply(recorder.graph, *site)
    recorder.note(name)
