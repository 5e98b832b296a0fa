"""Proofs: chains of equal diagrams, with a reason for each link."""

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

from ..core.diagrams import Diagram, as_graph
from ..graph.graph import AlgebraicGraph, as_written
from .timeline import Timeline

Basis: TypeAlias = Literal["rule", "pyzx", "evaluation"]


class ProofStep:
    """One equation in a proof. Its two diagrams are equal, scalar included.

    Attributes:
        rule: The name of what was applied.
        basis: What the step rests on: one "rule" of the calculus, a pass of "pyzx", or the
            "evaluation" of a piece.

    >>> step = za.simplify(za.triangle(2) + za.triangle(3), steps=True).steps[0]
    >>> step.rule, step.basis, len(step.before.triangles()), len(step.after.triangles())
    ('TAdd', 'rule', 2, 1)
    """

    __slots__ = ("_end", "_start", "_timeline", "basis", "rule")

    def __init__(self, rule: str, basis: Basis, timeline: Timeline, start: int, end: int) -> None:
        self.rule, self.basis = rule, basis
        self._timeline, self._start, self._end = timeline, start, end

    @property
    def before(self) -> AlgebraicGraph:
        """The diagram on the left of the equation, as a new graph each time."""
        return self._timeline.graph_at(self._start)

    @property
    def after(self) -> AlgebraicGraph:
        """The diagram on the right. A vertex that stays keeps its number and its position."""
        return self._timeline.graph_at(self._end)

    @property
    def changed(self) -> frozenset[int]:
        """The vertices that the step adds, removes or alters, and the ends of the edges that it does."""
        return self._timeline.changed_between(self._start, self._end)

    def __repr__(self) -> str:
        return f"<{self.rule}>" if self.basis == "rule" else f"<{self.rule}, by {self.basis}>"


class Proof:
    """A chain of equations from one diagram to another.

    `prove` and `load` give one. To draw or save the steps of `simplify` or `compress`, make one of them.

    Args:
        start: The first diagram.
        steps: The equations in order. The `after` of each is the `before` of the next.

    >>> g = za.triangle(2) + za.triangle(3)
    >>> za.Proof(g.clone(), za.simplify(g, steps=True).steps)
    Proof([<TAdd>])
    """

    def __init__(self, start: Diagram, steps: Iterable[ProofStep]) -> None:
        self._start, self.steps = as_written(as_graph(start), copy=True), list(steps)
        if not all(isinstance(step, ProofStep) for step in self.steps):
            raise TypeError("The steps of a proof come from prove, or from simplify(g, steps=True).steps.")

    @property
    def start(self) -> AlgebraicGraph:
        """The first diagram, which a proof of no steps has too."""
        return self.steps[0].before if self.steps else self._start.clone()

    def __repr__(self) -> str:
        return f"Proof({self.steps})"


def reversed_steps(steps: Sequence[ProofStep]) -> list[ProofStep]:
    """The same equations, each from right to left, and the last first."""
    return [ProofStep(s.rule, s.basis, s._timeline, s._end, s._start) for s in reversed(steps)]


def steps_through(
    start: AlgebraicGraph, links: Iterable[tuple[str, Basis, AlgebraicGraph]]
) -> list[ProofStep]:
    """Steps from whole diagrams: each link is a rule, its basis, and the diagram that it leads to."""
    timeline, steps = Timeline(start), []
    for rule, basis, g in links:
        time = timeline.append(g)
        steps.append(ProofStep(rule, basis, timeline, time - 1, time))
    return steps
