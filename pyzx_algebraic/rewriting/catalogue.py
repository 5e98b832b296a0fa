"""`rules`: each equation, with the step that applies it."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from pyzx.rewrite import Rewrite

from ..graph.graph import AlgebraicGraph
from . import gadget_steps, spider_steps, triangle_steps, w_steps
from .equations import EQUATIONS, Sides
from .moves import Move, Step

# Repeating one of these always ends.
_SHRINKING: dict[Step, str] = {
    spider_steps.fuse: "S1",
    spider_steps.remove_identity: "S2 S3 HH",
    spider_steps.absorb_closed: "Ept",
    spider_steps.box_to_spider: "Phase",
    spider_steps.cut_at_zero: "Zero",
    spider_steps.copy_state: "B1",
    w_steps.fuse: "WFuse Aso",
    w_steps.drop_zero: "WUnit",
    w_steps.copy_zero: "WCopy Bas0",
    w_steps.select_one: "WOne",
    w_steps.add_leaves: "WAdd TEff Suc",
    w_steps.add_parallel: "WPar",
    triangle_steps.add_consecutive: "TAdd Inv TAnd",
    triangle_steps.merge_parallel: "TPar",
    triangle_steps.remove_loop: "TLoop",
    triangle_steps.hopf: "TX THopf",
    triangle_steps.pass_one: "TOne Bas1",
    triangle_steps.pass_state: "TSt",
    gadget_steps.contradiction: "Brk",
    gadget_steps.merge_multiplications: "MulMul MulInv BiA2",
    gadget_steps.merge_additions: "Merge AddInv",
    gadget_steps.cancel_swaps: "SwapInv",
}
_OTHERS: dict[Step, str] = {
    spider_steps.bialgebra: "B2 BiX",
    spider_steps.push_not: "B3 Pic",
    spider_steps.expand_hadamard: "EU",
    w_steps.bialgebra: "WBi Pcy",
    triangle_steps.move_label: "TZ",
    triangle_steps.reverse: "TFlip",
}
# These need the spiders along each wire to be one, so they run S1 and S2 where that lets them match.
_AFTER_FUSION = (
    triangle_steps.remove_loop,
    gadget_steps.merge_multiplications,
    gadget_steps.merge_additions,
    gadget_steps.cancel_swaps,
)
_STEPS = {name: step for step, names in (_SHRINKING | _OTHERS).items() for name in names.split()}


class Rule(Rewrite[int, tuple[int, int]]):
    """An equation between two diagrams. Most are also steps, which match at one or two vertices.

    >>> left, right = za.rules.TAdd.sides(a=2, b=5)
    >>> za.rules.TAdd.simp(left), left.triangles()[0].weight
    (True, 7)
    """

    def __init__(
        self, name: str, sides: Callable[..., Sides], step: Step | None, is_flipped: bool = False
    ) -> None:
        super().__init__()
        self.name, self._sides, self._step, self._is_flipped = name, sides, step, is_flipped
        self.equation = f"({sides.__doc__})ᵀ" if is_flipped else str(sides.__doc__)
        self.site = step and inspect.cleandoc(str(step.__doc__)).partition("\n")[0]  # None if it is no step
        self.ends = step in _SHRINKING
        parameters = inspect.signature(step).parameters.values() if step else ()
        self._arity = sum(p.default is p.empty for p in parameters) - 1

    def __repr__(self) -> str:
        return f"{self.name}: {self.equation}"

    @property
    def flipped(self) -> "Rule":
        """The rule upside down. It has the same step, because a graph has no up or down."""
        return Rule(self.name, self._sides, self._step, not self._is_flipped)

    def sides(self, **parameters: Any) -> Sides:
        """New diagrams for both sides. The labels and arities in `equation` may be given by name."""
        left, right = self._sides(**parameters)
        return (left.transpose(), right.transpose()) if self._is_flipped else (left, right)

    def check(self, g: AlgebraicGraph, *vertices: int) -> bool:
        """Whether the step matches at these vertices. `site` says which they are."""
        return self._match(g, vertices) is not None

    def apply(self, g: AlgebraicGraph, *vertices: int) -> bool:
        """Rewrites `g` in place if the step matches, and returns whether it did."""
        if move := self._match(g, vertices):
            move.apply()
        return move is not None

    def find_all_matches(self, g: AlgebraicGraph) -> list[tuple[int, ...]]:
        """Every tuple of vertices at which `check` holds."""
        step = self._usable_on(g)
        g = _fused(g.clone()) if step in _AFTER_FUSION else g
        sites = [(v,) for v in g.graph] if self._arity == 1 else [(v, w) for v in g.graph for w in g.graph[v]]
        return [site for site in sites if step(g, *site)]

    def simp(self, graph: Any) -> bool:
        """Applies the step until it no longer matches, and returns whether it ever did."""
        step = self._usable_on(graph)
        if not self.ends:
            raise ValueError(
                f"Repeating {self.name} need not end. Use apply(g, ...) at vertices of your choice."
            )
        applied = False
        while sites := self.find_all_matches(graph):
            applied = True
            if step in _AFTER_FUSION:
                _fused(graph)
            for site in sites:
                if all(v in graph.graph for v in site) and (move := step(graph, *site)):
                    move.apply()
        return applied

    def _usable_on(self, g: Any) -> Step:
        if self._step is None:
            raise ValueError(f"{self.name} is an equation and no step. Compare its sides(), or use simplify.")
        if not isinstance(g, AlgebraicGraph):
            raise TypeError(
                f"Rules rewrite an AlgebraicGraph, got {type(g).__name__}. Use AlgebraicGraph.from_graph(g)."
            )
        if g.is_hybrid():
            raise ValueError("Rules do not apply to a graph with ground vertices. Remove its discards first.")
        return self._step

    def _match(self, g: AlgebraicGraph, vertices: tuple[int, ...]) -> Move | None:
        step = self._usable_on(g)
        if len(vertices) != self._arity:
            raise TypeError(f"{self.name} takes {self._arity} vertices, got {len(vertices)}: {self.site}")
        if not all(v in g.graph for v in vertices):
            return None
        if (move := step(g, *vertices)) or step not in _AFTER_FUSION:
            return move
        trial = _fused(g.clone())
        if vertices[0] in trial.graph and step(trial, *vertices):
            return Move(lambda: self.apply(_fused(g), *vertices))
        return None


def _fused(g: AlgebraicGraph) -> AlgebraicGraph:
    while rules.S1.simp(g) | rules.S2.simp(g):
        pass
    return g


class Rules(Mapping[str, Rule]):
    """The rules by name, as `rules["S1"]` or `rules.S1`.

    >>> za.rules["Inv"]
    Inv: T · T⁻¹ = I
    """

    def __init__(self) -> None:
        self._rules = {name: Rule(name, sides, _STEPS.get(name)) for name, sides in EQUATIONS.items()}
        vars(self).update(self._rules)

    def __getitem__(self, name: str) -> Rule:
        if name not in self._rules:
            raise _UnknownRule(f"There is no rule {name!r}. Choose one of: {', '.join(self)}.")
        return self._rules[name]

    def __getattr__(self, name: str) -> Rule:
        raise AttributeError(f"There is no rule {name!r}. See list(rules).")

    def __iter__(self) -> Iterator[str]:
        return iter(self._rules)

    def __len__(self) -> int:
        return len(self._rules)

    def __repr__(self) -> str:
        return "\n".join(map(repr, self.values()))


class _UnknownRule(KeyError, ValueError):
    __str__ = ValueError.__str__


rules = Rules()
