"""`Rule`: applying one rule by hand."""

import functools
import inspect
from collections.abc import Sequence
from typing import Any

from pyzx.rewrite import Rewrite

from ..graph.graph import AlgebraicGraph
from .declarations import Declaration
from .moves import Matcher, Move
from .patterns import RightSide
from .sides import Sides
from .spider_rules import fuse_along_wires

Site = tuple[int, ...]


class Rule(Rewrite[int, tuple[int, int]]):
    """An equation between two diagrams. Most can also be applied to a graph, at one or two vertices.

    Attributes:
        name: Its name in `rules`.
        equation: The equation as text.
        ends: Whether repeating it always ends, so that `simp` may be used.

    >>> left, right = za.rules.TAdd.sides(a=2, b=5)
    >>> za.rules.TAdd.simp(left), left.triangles()[0].weight
    (True, 7)
    """

    def __init__(self, declaration: Declaration, is_flipped: bool = False, is_reversed: bool = False) -> None:
        super().__init__()
        self._declaration, self._is_flipped, self._is_reversed = declaration, is_flipped, is_reversed
        self.name, self.ends = declaration.name, declaration.ends and not is_reversed
        equation = str(declaration.sides.__doc__)
        self.equation = (f"({equation})ᵀ" if is_flipped else equation) + ", from right to left" * is_reversed

    def __repr__(self) -> str:
        return f"{self.name}: {self.equation}"

    @property
    def flipped(self) -> "Rule":
        """The rule upside down. It matches at the same places, because a graph has no up or down."""
        return Rule(self._declaration, not self._is_flipped, self._is_reversed)

    @property
    def reversed(self) -> "Rule":
        """The rule from right to left. It looks for the right side as drawn, and reads the labels from it.

        >>> g = za.triangle(6) + za.z_spider(1, 1, 2)
        >>> back = za.rules.TZ.reversed
        >>> back.apply(g, *back.find_all_matches(g)[0]), g.triangles()[0].weight
        (True, 3)
        """
        return Rule(self._declaration, self._is_flipped, not self._is_reversed)

    @property
    def site(self) -> str | None:
        """Which vertices `apply` takes, or None if the rule is only an equation."""
        return self._search.description if self._search else None

    def sides(self, **parameters: Any) -> Sides:
        """Builds both sides.

        Args:
            parameters: The labels and arities in `equation`, by name. Each has a default.

        Returns:
            The left side and the right, as new diagrams.

        >>> [len(side.triangles()) for side in za.rules.TAdd.sides(a=2, b=5)]
        [2, 1]
        """
        left, right = self._declaration.sides(**parameters)
        if self._is_flipped:
            left, right = left.transpose(), right.transpose()
        return (right, left) if self._is_reversed else (left, right)

    def check(self, g: AlgebraicGraph, *vertices: int, **parameters: Any) -> bool:
        """Looks for the rule at one place, and changes nothing.

        Args:
            g, vertices, parameters: As for `apply`.

        Returns:
            Whether it matches there.

        >>> za.rules.TFlip.check(za.triangle(), 2)
        True
        """
        return self._search_in(g).move_at(g, vertices, parameters) is not None

    def apply(self, g: AlgebraicGraph, *vertices: int, **parameters: Any) -> bool:
        """Applies the rule once.

        Args:
            g: The graph, which is changed in place.
            vertices: Where to apply it. `site` says which they are.
            parameters: For a `reversed` rule, the labels that its right side does not show, and arities.

        Returns:
            Whether it matched, and so changed `g`.

        >>> za.rules.TAdd.reversed.apply(g := za.triangle(5), 2, a=2), [t.weight for t in g.triangles()]
        (True, [3, 2])
        """
        if move := self._search_in(g).move_at(g, vertices, parameters):
            move.apply()
        return move is not None

    def find_all_matches(self, g: AlgebraicGraph, **parameters: Any) -> list[Site]:
        """Looks for the rule everywhere.

        Args:
            g, parameters: As for `apply`.

        Returns:
            For each match, the vertices to pass to `apply`.

        >>> za.rules.TFlip.find_all_matches(za.triangle())
        [(2,), (3,)]
        """
        return self._search_in(g).sites(g, parameters)

    def simp(self, graph: Any) -> bool:
        """Applies the rule until it no longer matches, which needs `ends`.

        Args:
            graph: An `AlgebraicGraph`, which is changed in place.

        Returns:
            Whether it ever matched.

        >>> za.rules.S1.simp(za.z_spider(1, 1, 2) + za.z_spider(1, 1, 3))
        True
        """
        search = self._search_in(graph)
        if not (self.ends and isinstance(search, _ByMatcher)):
            raise ValueError(
                f"Repeating {self.name} need not end. Use apply(g, ...) at vertices of your choice."
            )
        return search.exhaust(graph)

    @functools.cached_property
    def _search(self) -> "_ByMatcher | RightSide | None":
        declared = self._declaration
        if not declared.matcher:
            return None
        if not self._is_reversed:
            return _ByMatcher(self.name, declared.matcher, declared.after_fusion)
        return _ByMatcher(self.name, declared.reverse) if declared.reverse else RightSide(declared.sides)

    def _search_in(self, g: Any) -> "_ByMatcher | RightSide":
        if self._search is None:
            raise ValueError(f"{self.name} is an equation and no step. Compare its sides(), or use simplify.")
        if not isinstance(g, AlgebraicGraph):
            raise TypeError(
                f"Rules rewrite an AlgebraicGraph, got {type(g).__name__}. Use AlgebraicGraph.from_graph(g)."
            )
        if g.is_hybrid():
            raise ValueError("Rules do not apply to a graph with ground vertices. Remove its discards first.")
        return self._search


class _ByMatcher:
    """Searches with a matcher, which takes one vertex or the two ends of an edge."""

    def __init__(self, name: str, matcher: Matcher, after_fusion: bool = False) -> None:
        self._name, self._matcher, self._after_fusion = name, matcher, after_fusion
        self.description = inspect.cleandoc(str(matcher.__doc__)).partition("\n")[0]
        self._arity = sum(p.default is p.empty for p in inspect.signature(matcher).parameters.values()) - 1

    def sites(self, g: AlgebraicGraph, parameters: dict[str, Any]) -> list[Site]:
        self._refuse(parameters)
        if self._after_fusion:
            g = fuse_along_wires(g.clone())
        sites = [(v,) for v in g.graph] if self._arity == 1 else [(v, w) for v in g.graph for w in g.graph[v]]
        return [site for site in sites if self._matcher(g, *site)]

    def move_at(self, g: AlgebraicGraph, site: Sequence[int], parameters: dict[str, Any]) -> Move | None:
        self._refuse(parameters)
        if len(site) != self._arity:
            raise TypeError(f"{self._name} takes {self._arity} vertices, got {len(site)}: {self.description}")
        move = self._match(g, site)
        if not move and self._after_fusion and self._match(fuse_along_wires(g.clone()), site):
            return Move(lambda: self._apply_at(fuse_along_wires(g), site))
        return move

    def exhaust(self, g: AlgebraicGraph) -> bool:
        applied = False
        while sites := self.sites(g, {}):
            applied = True
            if self._after_fusion:
                fuse_along_wires(g)
            for site in sites:
                self._apply_at(g, site)
        return applied

    def _match(self, g: AlgebraicGraph, site: Sequence[int]) -> Move | None:
        return self._matcher(g, *site) if all(v in g.graph for v in site) else None

    def _apply_at(self, g: AlgebraicGraph, site: Sequence[int]) -> None:
        if move := self._match(g, site):
            move.apply()

    def _refuse(self, parameters: dict[str, Any]) -> None:
        if parameters:
            raise TypeError(
                f"{self._name} reads all it needs from the graph, but got {', '.join(parameters)}."
            )
