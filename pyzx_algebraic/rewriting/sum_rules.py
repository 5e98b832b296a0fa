"""The rule that merges equal terms of a sum.

In a sum, each output of a W node leads to a *switch*: a green spider whose label is a coefficient. Its
*term* is all that the switch forces to 0 when it is 0 itself. Such a term then has the value 1, and
leaves no trace on the *junctions* that it shares with the others: red spiders, or outputs of W nodes.
So if two terms are drawn alike between the same junctions, it makes no difference which of them is on.
"""

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Container, Hashable, Iterable, Iterator
from typing import TypeVar

from ..building.generators import w_node, x_spider, z_spider
from ..core import labels
from ..core.labels import Label
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import (
    GREEN,
    HADAMARD,
    SIMPLE,
    W_HALVES,
    W_IO,
    W_OUTPUT,
    Z_BOX,
    X,
    Z,
    plain_triangle_at,
    w_halves,
    w_partner,
)
from .declarations import rule
from .moves import Move
from .sides import Sides, T, power, shuffle

Item = TypeVar("Item")

_COLOURING_ROUNDS = 3  # more would tell further vertices apart, at the cost of one more pass each


class _Term:
    """Grows from a switch, one leg at a time. A *leg* (v, u) is the end at v of the edge to u."""

    def __init__(self, g: AlgebraicGraph, selector: int, switch: int) -> None:
        self.g, self.selector, self.switch = g, selector, switch
        self.zeros: defaultdict[int, set[int]] = defaultdict(set)  # vertex -> its legs known to be 0
        self.pending = [(switch, selector)]
        self.newest = switch

    def grow(self) -> bool:
        """Finds one more leg that is 0, and returns whether there was one."""
        while self.pending:
            v, u = self.pending.pop()
            if u not in self.zeros[v]:
                self.zeros[v].add(u)
                self.newest = v
                if self.g.graph[v][u] != HADAMARD:  # across a Hadamard, the other end is free
                    self.pending.append((u, v))
                self.pending += ((v, w) for w in self._forced_legs(v, u))
                return True
        return False

    def _forced_legs(self, v: int, newest: int) -> list[int]:
        around, kind, known = self.g.graph[v], self.g.ty[v], len(self.zeros[v])
        is_last = known == len(around) - 1
        if kind in GREEN:
            return list(around) if known == 1 else []
        if kind == X:
            return list(around) if is_last and self.g.phase(v) == 0 else []
        if kind == W_OUTPUT and v != self.selector:  # the input is 0 exactly when all the outputs are
            from_input = around[newest] == W_IO
            return (
                list(around) if from_input or (is_last and w_partner(self.g, v) not in self.zeros[v]) else []
            )
        return list(around) if kind in W_HALVES and v != self.selector and len(around) == 2 else []

    @functools.cached_property
    def body(self) -> set[int]:
        g = self.g
        silent = {v for v, legs in self.zeros.items() if len(legs) == len(g.graph[v]) and v != self.selector}
        body = {v for v in silent if g.ty[v] in (*GREEN, *W_HALVES) or (g.ty[v] == X and g.phase(v) == 0)}
        # In a sum within a sum, the outer switch holds the term by unit triangles. Those are 1 as well.
        for v in self.zeros.keys() - silent - {self.selector}:
            t = plain_triangle_at(g, v)
            if t and t.weight == 1 and t.target in silent and g.ty[t.source] in GREEN:
                body.update(t.vertices)
        return body

    @functools.cached_property
    def outer_legs(self) -> list[tuple[int, int]]:
        return [(v, u) for v in self.body for u in self.g.graph[v] if u not in self.body]

    @functools.cached_property
    def junctions(self) -> frozenset[int]:
        return frozenset(u for _, u in self.outer_legs)

    def meets_only_junctions(self) -> bool:
        g = self.g
        return all(
            g.graph[v][u] == SIMPLE and (g.ty[u] in (X, W_OUTPUT) or u not in self.zeros[v])
            for v, u in self.outer_legs
        )

    def normalisation(self) -> int:
        """The power of sqrt(2) by which the graph's value grows when the term, switched off, goes."""
        g = self.g
        red = sum(len(g.graph[v]) - 2 for v in self.body if g.ty[v] == X)
        hadamards = sum(edge == HADAMARD for v in self.body for edge in g.graph[v].values()) // 2
        return red + hadamards + sum(g.ty[u] == X for _, u in self.outer_legs)

    def drawing(self) -> Hashable:
        """Equal for two terms only if they are the same graph on the same junctions, but for the switches."""
        g, body = self.g, self.body
        looks = {v: (g.ty[v], None if g.ty[v] in W_HALVES else g.label(v)) for v in body}
        looks[self.switch] = Z, None
        colours = {v: hash(look) for v, look in looks.items()} | {u: u for u in self.junctions}
        for _ in range(_COLOURING_ROUNDS):
            colours |= {
                v: hash((colours[v], *sorted(colours[u] + e for u, e in g.graph[v].items()))) for v in body
            }
        order, names = [self.switch], {self.switch: -1}  # negative, to differ from the junctions' numbers
        for v in order:
            for u in sorted(body.intersection(g.graph[v]).difference(names), key=lambda u: (colours[u], u)):
                order.append(u)
                names[u] = -len(order)
        return tuple(
            (looks[v], frozenset((names.get(u, u), e) for u, e in g.graph[v].items())) for v in order
        )


def _repeats(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    """The groups of two or more that have the same key."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return [group for group in groups.values() if len(group) > 1]


def _first_look(g: AlgebraicGraph, selector: int, switch: int) -> Hashable:
    """Equal for twins, and quick. A switch between wide junctions is all of its term, as in a grid."""
    around = g.graph[switch]
    for u in around:
        if u != selector and (g.ty[u] != X or len(g.graph[u]) <= 2):
            return len(around)
    return frozenset(around)


def _terms(g: AlgebraicGraph, selector: int, unique: Container[int]) -> list[_Term]:
    """Those that may have a twin. All grow in step, so that one large term alone is not followed through.

    A term is given up when it reaches one of the `unique` boxes, whose labels no other box has.
    """
    outputs = g.graph[selector].items()
    switches = (u for u, edge in outputs if edge == SIMPLE and g.ty[u] in GREEN and len(g.graph[u]) > 1)
    alike = _repeats(switches, lambda u: _first_look(g, selector, u))
    growing, grown = [_Term(g, selector, u) for u in itertools.chain(*alike)], []
    while len(growing) > 1:
        terms, growing = growing, []
        for term in terms:
            if not term.grow():
                grown.append(term)
            elif term.newest == term.switch or term.newest not in unique:
                growing.append(term)
    return [term for term in grown if term.meets_only_junctions()]


def merge_terms(g: AlgebraicGraph, v: int, unique: Container[int] = ()) -> Move | None:
    """The W node that chooses among the terms of a sum. Terms that are drawn alike become one, or none."""
    if not (halves := w_halves(g, v)):
        return None
    separate, taken = [], set[int]()
    for alike in _repeats(_terms(g, halves[2], unique), lambda term: term.junctions):
        for term in alike:
            if taken.isdisjoint(term.body):
                taken |= term.body
                separate.append(term)
    twins = _repeats((term for term in separate if taken.isdisjoint(term.junctions)), _Term.drawing)

    def apply() -> None:
        for terms in twins:
            total = functools.reduce(labels.add, (g.label(term.switch) for term in terms))
            g.set_label(terms[0].switch, total)
            for term in terms if total == 0 else terms[1:]:
                g.scalar.add_power(-term.normalisation())
                g.remove_vertices(term.body)

    return Move(apply) if twins else None


def _merge_all(g: AlgebraicGraph) -> Iterator[Move]:
    boxes = {v for v, kind in g.ty.items() if kind == Z_BOX}
    unique = boxes.difference(*_repeats(boxes, lambda v: g.vdata(v, "label", 1)))
    for v in [v for v, kind in g.ty.items() if kind == W_OUTPUT]:
        if move := merge_terms(g, v, unique):
            yield move


@rule(merge_terms, ends=True, sweep=_merge_all)
def Sum(a: Label = 2, b: Label = 3) -> Sides:
    """a · D + b · D = (a+b) · D, where a W node chooses the term, and a term that is not chosen is 0"""

    def term(coefficient: Label) -> AlgebraicGraph:
        return z_spider(1, 2) * T() * z_spider(1, 1, coefficient)

    junctions = power(x_spider(2, 1), 2) * shuffle(2, 2)
    return junctions * (term(a) @ term(b)) * w_node(), term(labels.add(a, b))
