"""Rewriting two diagrams by rules alone until they meet."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import NamedTuple

from ..graph.graph import AlgebraicGraph
from ..rewriting.catalogue import rules
from ..rewriting.gadget_shapes import gadget_at
from ..rewriting.recording import History, Recorder, recording
from ..rewriting.simplify import run_rules
from .isomorphism import is_same_diagram
from .verdicts import Criteria

_LARGEST_SEARCHED = 40  # vertices
_MOST_TRIED = 200  # rewrites in one search


class Derivation(NamedTuple):
    """A graph, and the rewrites that led to it."""

    graph: AlgebraicGraph
    history: History

    @classmethod
    def starting_at(cls, g: AlgebraicGraph, steps: bool) -> "Derivation":
        with recording(g, steps) as recorder:
            return cls(g, recorder.history)

    def then(self, rewrite: Callable[[Recorder], object]) -> "Derivation":
        """A longer derivation, on a copy of the graph."""
        steps = self.history.steps
        with recording(self.graph.clone(), steps is not None) as recorder:
            recorder.history.update(self.history)
            recorder.history.steps = None if steps is None else list(steps)
            rewrite(recorder)
        return Derivation(recorder.graph, recorder.history)

    def meets(self, other: "Derivation", criteria: Criteria) -> bool:
        return is_same_diagram(self.graph, other.graph, criteria)


Pair = tuple[Derivation, Derivation]  # from the left side and from the right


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


def simplified_pairs(left: Derivation, right: Derivation) -> Iterator[Pair]:
    """Both simplified; then again with their tests put first, if there are any to move."""
    yield left.then(run_rules), right.then(run_rules)
    turned = left.then(put_tests_first), right.then(put_tests_first)
    if turned[0].history != left.history or turned[1].history != right.history:
        yield turned[0].then(run_rules).then(run_rules), turned[1].then(run_rules).then(run_rules)


def one_rule_apart(left: Derivation, right: Derivation, criteria: Criteria) -> Pair | None:
    """Tries each rule at each place in two small diagrams."""
    pairs = chain(((x, right) for x in _rewrites(left)), ((left, y) for y in _rewrites(right)))
    return next(((x, y) for x, y in pairs if x.meets(y, criteria)), None)


def search(pairs: list[Pair], criteria: Criteria) -> Pair | None:
    """The same from each of these pairs, but it simplifies after each rule, and goes on breadth first."""
    reached = [left for left, _ in pairs], [right for _, right in pairs]
    queue, tried = [entry for pair in pairs for entry in enumerate(pair)], 0
    for side, derivation in queue:
        for rewritten in _rewrites(derivation):
            if (tried := tried + 1) > _MOST_TRIED:
                return None
            new = rewritten.then(run_rules)
            for other in reached[1 - side]:
                if new.meets(other, criteria):
                    return (other, new) if side else (new, other)
            if not any(new.meets(seen, criteria) for seen in reached[side]):
                reached[side].append(new)
                queue.append((side, new))
    return None


def _rewrites(derivation: Derivation) -> Iterator[Derivation]:
    if derivation.graph.num_vertices() > _LARGEST_SEARCHED:
        return
    for name, rule in rules.items():
        for site in rule.find_all_matches(derivation.graph) if rule.site else ():
            yield derivation.then(partial(_apply, name, site))


def _apply(name: str, site: tuple[int, ...], recorder: Recorder) -> None:
    rules[name].apply(recorder.graph, *site)
    recorder.note(name)
