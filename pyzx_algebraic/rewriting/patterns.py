"""Any rule from right to left: its right side is looked for as drawn, and its left side put there.

A *pattern* is the right side with a symbol for each label. Its boundaries stand for any vertex, and
its other vertices for ones of the same kind with the same legs.
"""

import functools
import inspect
import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core import exact, labels
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.precision import to_mpc
from ..core.tolerances import FORMULA_ROUNDING
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, GREEN, HADAMARD, SIMPLE, X, Z
from .moves import Move, is_known_nonzero, joined
from .sides import Sides

_ARITIES = ("n", "m", "k")
_TRIED_ARITIES = (4, 3, 2, 1)  # others must be named, since each is one more pattern to build and look for

Images = dict[int, int]  # for each vertex of a pattern, the vertex of the graph that it stands for


class _Match(NamedTuple):
    inner: tuple[int, ...]
    ends: tuple[int, ...]  # the vertices outside, at which its legs end
    move: Move


class RightSide:
    """Searches for the right side of a rule."""

    description = "The vertices of the right side, then those at which its legs end; or some of the first."

    def __init__(self, sides: Callable[..., Sides]) -> None:
        self._sides = sides

    def sites(self, g: AlgebraicGraph, parameters: dict[str, Any]) -> list[tuple[int, ...]]:
        """One site for each set of vertices that matches. Other orders of them may match as well."""
        found: dict[frozenset[int], tuple[int, ...]] = {}
        for pattern in self._patterns(parameters):
            for match in pattern.matches(g):
                found.setdefault(frozenset(match.inner + match.ends), match.inner + match.ends)
        return list(found.values())

    def move_at(self, g: AlgebraicGraph, site: Sequence[int], parameters: dict[str, Any]) -> Move | None:
        patterns = list(self._patterns(parameters))
        whole = (match for p in patterns if len(site) == len(p.site) for match in p.matches(g, site))
        partial = (match for p in patterns for match in p.matches(g) if set(site) <= set(match.inner))
        return next((match.move for match in itertools.chain(whole, partial)), None)

    def _patterns(self, parameters: dict[str, Any]) -> Iterator["_Pattern"]:
        """The rule as `sides()` draws it, and then with other arities, where it stays in one piece."""
        signature = inspect.signature(self._sides)
        signature.bind(**parameters)
        yield _Pattern(self._sides, parameters)
        free = [name for name in _ARITIES if name in signature.parameters and name not in parameters]
        for arities in itertools.product(_TRIED_ARITIES, repeat=len(free)) if free else ():
            pattern = _Pattern(self._sides, parameters | dict(zip(free, arities, strict=True)))
            if pattern.is_connected:
                yield pattern


class _Pattern:
    def __init__(self, sides: Callable[..., Sides], given: dict[str, Any]) -> None:
        self.sides, self.given = sides, given
        names = [p.name for p in inspect.signature(sides).parameters.values() if p.annotation is Label]
        self.unknowns = {name: _unknown(name) for name in names if name not in given}
        self.graph = pattern = sides(**given, **self.unknowns)[1]
        self.inverse_scalar = 1 / pattern.scalar.to_expression()
        self.ends = [*pattern.inputs(), *pattern.outputs()]
        self.order = _breadth_first(pattern)
        self.inner = [p for p in self.order if pattern.ty[p] != BOUNDARY]
        self.site = self.inner + self.ends
        self.is_connected = all(p in self._reached_before(k) for k, p in enumerate(self.order) if k)
        self.labels = {p: pattern.label(p) for p in self.inner if pattern.ty[p] in GREEN}
        self.shown = {p: label for p, label in self.labels.items() if self._has_unknown(label)}
        self.solutions = _solutions(tuple(dict.fromkeys(self.shown.values())), (*self.unknowns.values(),))
        if not self.solutions:
            raise ValueError(
                f"From right to left, {sides.__name__} needs a choice of {' or '.join(self.unknowns)}. "
                f"Give it by name, as in apply(g, v, {next(iter(self.unknowns))}=2)."
            )

    def _reached_before(self, k: int) -> set[int]:
        return {q for p in self.order[:k] for q in self.graph.graph[p]}

    def _has_unknown(self, label: Label) -> bool:
        return not labels.symbols_of(label).isdisjoint(self.unknowns.values())

    def matches(self, g: AlgebraicGraph, site: Sequence[int] | None = None) -> Iterator[_Match]:
        """All of them, or only the one at `site`."""
        fixed = {} if site is None else dict(zip(self.site, site, strict=True))
        for images in self._extensions(g, {}, fixed):
            if move := self._move(g, images):
                yield _Match(tuple(images[p] for p in self.inner), tuple(images[p] for p in self.ends), move)

    def _extensions(self, g: AlgebraicGraph, images: Images, fixed: Images) -> Iterator[Images]:
        if len(images) == len(self.order):
            if self._uses_each_edge_once(images):
                yield images
            return
        p = self.order[len(images)]
        placed = [q for q in self.graph.graph[p] if q in images]
        candidates = [fixed[p]] if fixed else g.graph[images[placed[0]]] if placed else g.graph
        for v in list(candidates):
            if v in g.graph and self._may_stand_for(g, p, v, images):
                if all(self._has_edge(g, p, q, v, images[q]) for q in placed):
                    yield from self._extensions(g, images | {p: v}, fixed)

    def _may_stand_for(self, g: AlgebraicGraph, p: int, v: int, images: Images) -> bool:
        pattern, kind = self.graph, self.graph.ty[p]
        sharers = [q for q, u in images.items() if u == v]
        if kind == BOUNDARY:
            return all(pattern.ty[q] == BOUNDARY for q in sharers)
        if sharers or len(g.graph[v]) != len(pattern.graph[p]):
            return False
        if kind in GREEN:
            return g.ty[v] in GREEN and (p in self.shown or _is_same(g.label(v), self.labels[p]))
        return g.ty[v] == kind and (kind != X or g.phase(v) == pattern.phase(p))

    def _has_edge(self, g: AlgebraicGraph, p: int, q: int, v: int, u: int) -> bool:
        """A plain leg of the pattern also matches the near part of a Hadamard edge."""
        wanted, found = self.graph.graph[p][q], g.graph[v].get(u)
        is_leg = BOUNDARY in (self.graph.ty[p], self.graph.ty[q])
        return found == wanted or (is_leg and (wanted, found) == (SIMPLE, HADAMARD))

    def _uses_each_edge_once(self, images: Images) -> bool:
        return (
            len({frozenset((images[p], images[q])) for p, q in self.graph.edges()}) == self.graph.num_edges()
        )

    def _move(self, g: AlgebraicGraph, images: Images) -> Move | None:
        """None unless some values of the unknowns give the labels that the graph has."""
        found = {p: exact.from_number(g.label(images[p])) for p in self.shown}
        readings = {_reading(self.shown[p]): label for p, label in found.items()}
        for solution in self.solutions:
            values = {unknown: _value(formula, readings) for unknown, formula in solution.items()}
            if None in values.values():
                continue
            factor = _value(self.inverse_scalar, values)
            if factor is not None and all(_is_same(found[p], _value(self.shown[p], values)) for p in found):
                return Move(functools.partial(self._replace, g, images, values, factor))
        return None

    def _replace(self, g: AlgebraicGraph, images: Images, values: dict[Any, Label], factor: Label) -> None:
        def as_in_graph(value: Label) -> Label:
            return value if operations.is_exact(g) and not value.has(sympy.Float) else labels.to_number(value)

        named = {name: as_in_graph(values[unknown]) for name, unknown in self.unknowns.items()}
        new = self.sides(**self.given, **named)[0]
        new.scalar.add_float(as_in_graph(factor))
        self._move_into_place(new, g, images)
        outer_edges = []  # what is left of each leg's edge, once the pattern's part of it has gone
        for end in self.ends:
            [(p, own)] = self.graph.graph[end].items()
            edge = g.graph[images[end]].get(images[p])
            outer_edges.append(SIMPLE if edge is None else joined(own, edge))  # None: a bare wire's far end
            if edge is not None:
                g.remove_edge(g.edge(images[end], images[p]))
        g.remove_vertices([images[p] for p in self.inner])
        names = operations.insert(g, new)
        joints = [names[v] for v in (*new.inputs(), *new.outputs())]
        for joint, end, edge in zip(joints, self.ends, outer_edges, strict=True):
            g.set_type(joint, Z)
            g.add_edge((joint, images[end]), edge)
        operations.splice(g, joints)

    def _move_into_place(self, new: AlgebraicGraph, g: AlgebraicGraph, images: Images) -> None:
        """Turns, scales and shifts `new`, so that its boundaries lie nearest to where the legs end."""

        def point(graph: AlgebraicGraph, v: int) -> complex:
            return complex(graph.row(v), graph.qubit(v))

        sources = [point(new, v) for v in (*new.inputs(), *new.outputs())]
        targets = [point(g, images[end]) for end in self.ends]
        if not sources:
            return
        if len(set(targets)) < 2:
            scale, shift = 1, targets[0] - sources[0]
        else:
            scale, shift = np.polyfit(sources, targets, 1)
        for v in new.graph:
            place = complex(scale * point(new, v) + shift)
            new.set_position(v, round(place.imag, 3), round(place.real, 3))


def _breadth_first(pattern: AlgebraicGraph) -> list[int]:
    """Each piece from an inner vertex outwards, so that a search has a neighbour to start from."""
    order: list[int] = []
    for start in sorted(pattern.graph, key=lambda p: pattern.ty[p] == BOUNDARY):
        piece = [] if start in order else [start]
        for p in piece:
            piece += [q for q in pattern.graph[p] if q not in piece]
        order += piece
    return order


@functools.cache
def _unknown(name: str) -> exact.Expr:
    return sympy.Dummy(name)


def _reading(formula: exact.Expr) -> exact.Expr:
    """The symbol for what the graph has where the pattern has `formula`."""
    return _unknown(f"read as {formula}")


@functools.cache
def _solutions(formulas: tuple[exact.Expr, ...], unknowns: tuple[exact.Expr, ...]) -> list[dict[Any, Any]]:
    """Ways to compute all the unknowns from readings of the formulas."""
    if len(formulas) < len(unknowns) or not unknowns:
        return [] if unknowns else [{}]
    equations = [formula - _reading(formula) for formula in formulas[: len(unknowns)]]
    return [found for found in sympy.solve(equations, unknowns, dict=True) if len(found) == len(unknowns)]


def _value(formula: exact.Expr, values: dict[Any, Any]) -> Label | None:
    """None if it would divide by something that may be 0."""
    denominator = sympy.denom(formula).xreplace(values)
    return exact.tidy(formula.xreplace(values)) if is_known_nonzero(exact.tidy(denominator)) else None


def _is_same(a: Label, b: Label | None) -> bool:
    if b is None:
        return False
    a, b = exact.from_number(a), exact.from_number(b)
    if (a.has(sympy.Float) or b.has(sympy.Float)) and not (a - b).free_symbols and not a.free_symbols:
        return bool(abs(to_mpc(a - b)) <= FORMULA_ROUNDING * abs(to_mpc(a)))
    return exact.is_zero(a - b)
