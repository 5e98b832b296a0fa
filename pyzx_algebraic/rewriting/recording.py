"""Keeping account of the rewrites made to a graph."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from pyzx import Circuit

from ..core.diagrams import Diagram, Graph, as_graph
from ..graph import copying, operations
from ..graph.graph import AlgebraicGraph, as_written
from .proofs import Basis, ProofStep
from .timeline import Timeline


class History(Counter[str]):
    """How often each rule was applied, in the order of first use.

    Attributes:
        graph: The rewritten graph.
        steps: Each rewrite as a `ProofStep`, if they were asked for, and otherwise None.
    """

    graph: Graph
    steps: list[ProofStep] | None = None


class Recorder:
    """Whoever changes `graph` calls `note` after each rewrite. Made by `recording`."""

    def __init__(self, g: AlgebraicGraph, changed: set[int] | None) -> None:
        self.graph, self.history, self._changed = g, History(), changed
        self.history.graph = g
        if changed is not None:
            self._timeline, self.history.steps = Timeline(g), []

    def note(self, rule: str, basis: Basis = "rule") -> None:
        """Makes one step of all that has changed since the last."""
        self.history[rule] += 1
        if self._changed is not None and self.history.steps is not None:
            time = self._timeline.append(self.graph, self._changed)
            self.history.steps.append(ProofStep(rule, basis, self._timeline, time - 1, time))
            self._changed.clear()


@contextmanager
def recording(g: AlgebraicGraph, steps: bool) -> Iterator[Recorder]:
    """A recorder for `g`. Without `steps`, it only counts."""
    if steps:
        with operations.watching(g) as changed:
            yield Recorder(g, changed)
    else:
        yield Recorder(g, None)


def rewrite_in_place(
    g: Diagram,
    rewrite: Callable[[Recorder], object],
    steps: bool,
    measure: Callable[[Graph], int] = lambda g: g.num_vertices(),
) -> History:
    """Runs `rewrite` on a copy, which replaces `g` unless that fails, or it is larger by `measure`."""
    original = as_graph(g)
    if original.is_hybrid():
        raise ValueError("The rules do not take a graph with ground vertices. Use zx.full_reduce.")
    working = as_written(original, copy=True)
    method = working.method
    with recording(working, steps) as recorder:
        rewrite(recorder)
    history, working.method = recorder.history, method
    if measure(working) > measure(original):
        history.clear()
        history.graph, history.steps = original, [] if steps else None
    elif not isinstance(g, Circuit):
        history.graph = original
        if history:
            copying.overwrite(original, working if isinstance(g, AlgebraicGraph) else working.to_graph())
    return history
