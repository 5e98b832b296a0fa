"""Finding *twins*: two gadgets that act on the same rows, one right after the other.

They must flip the same wires, and their tests must match. But each may test a wire before or after its
own flip, so the tests are first restated for the *midpoint*: the place on each wire between the two.
"""

from typing import NamedTuple

from ..graph.graph import AlgebraicGraph
from ..graph.shapes import GREEN, SIMPLE, X
from .gadget_shapes import MOST_FLIP_LEGS, Action, Gadget, gadget_at, hubs_behind


class _Parity(NamedTuple):
    """The sum modulo 2 of some wires at the midpoint, the gadget's own decision to flip, and a constant.

    A flipped wire is named by the first gadget's flip on it, and any other by its green spider.
    """

    wires: frozenset[int]
    with_decision: bool = False
    is_negated: bool = False

    def plus(self, other: "_Parity") -> "_Parity":
        return _Parity(
            self.wires ^ other.wires,
            self.with_decision ^ other.with_decision,
            self.is_negated ^ other.is_negated,
        )


_View = dict[int, _Parity]  # what each spider on a flipped wire holds, for one of the gadgets


def twins_at(g: AlgebraicGraph, v: int, action: Action) -> tuple[Gadget, Gadget] | None:
    """The gadget whose hub is v, and its twin."""
    gadget = gadget_at(g, v)
    if not gadget or gadget.action is not action:
        return None
    for hub in _hubs_beside(g, gadget):
        other = gadget_at(g, hub)
        if other and other.action is action and _are_twins(g, gadget, other):
            return gadget, other
    return None


def _hubs_beside(g: AlgebraicGraph, gadget: Gadget) -> list[int]:
    """Where the hub of the next gadget may be, in either direction along one flipped wire."""
    flip = gadget.flips[0]
    if len(g.graph[flip]) > MOST_FLIP_LEGS:
        return []
    beyond = [u for middle in _middles(g, gadget, flip) for u in g.graph[middle]]
    flips = [u for u in {flip, *beyond} if g.ty[u] == X and len(g.graph[u]) <= MOST_FLIP_LEGS]
    holders = {u for other_flip in flips for u in g.graph[other_flip]} - {gadget.holder}
    return sorted({hub for holder in holders for hub in hubs_behind(g, holder)} - {gadget.hub})


def _middles(g: AlgebraicGraph, gadget: Gadget, flip: int) -> list[int]:
    """Green spiders next to a flip with no more legs than the wire and the tests of two twins need."""
    most = 2 + 2 * len(gadget.tests)
    return [u for u in g.graph[flip] if g.ty[u] in GREEN and u != gadget.holder and len(g.graph[u]) <= most]


def _are_twins(g: AlgebraicGraph, a: Gadget, b: Gadget) -> bool:
    bodies = {*a.body, *b.body}
    overlap = len(bodies) < len(a.body) + len(b.body) or bodies & (a.tested_spiders | b.tested_spiders)
    if overlap or len(a.flips) != len(b.flips) or not (views := _views(g, a, b, bodies)):
        return False
    first, second = _restated(a, views[0]), _restated(b, views[1])
    flipped = set(a.flips)

    def notices_flips(test: _Parity) -> bool:
        return len(test.wires & flipped) % 2 == 1

    if a.action is Action.SWAP:  # it must hold for both rows or for neither
        return first == second and not any(notices_flips(test) or test.with_decision for test in first)
    # An addition's tests matter only where its decision is 1. If one twin leaves the midpoint in the row
    # that it adds to, the other must start from the row that is added, and these must be two rows.
    ends_at = {(test.wires, test.is_negated ^ test.with_decision ^ notices_flips(test)) for test in first}
    starts_at = {(test.wires, test.is_negated ^ test.with_decision) for test in second}
    return ends_at == starts_at and any(map(notices_flips, first))


def _views(g: AlgebraicGraph, a: Gadget, b: Gadget, bodies: set[int]) -> tuple[_View, _View] | None:
    """None unless each flip of one gadget is next to a flip of the other, with nothing else between."""
    view_a: _View = {}
    view_b: _View = {}
    unpaired, tested_by_a = set(b.flips), a.tested_spiders
    for flip in a.flips:
        wire = frozenset([flip])
        if flip in unpaired:  # the two flips have fused, and the midpoint lies inside, before any NOT
            unpaired.remove(flip)
            ends = [u for u in g.graph[flip] if u not in (a.holder, b.holder)]
            if len(ends) == 2 and all(edge == SIMPLE for edge in g.graph[flip].values()):
                end_a, end_b = ends if ends[0] in tested_by_a or ends[1] not in tested_by_a else ends[::-1]
                view_a[end_a] = _Parity(wire, with_decision=True)
                view_b[end_b] = _Parity(wire, with_decision=True, is_negated=g.phase(flip) == 1)
        elif link := _link(g, a, flip, unpaired, bodies):
            middle, twin = link
            unpaired.remove(twin)
            view_a |= _view_around(g, a, flip, middle, wire)
            view_b |= _view_around(g, b, twin, middle, wire)
        else:
            return None
    return view_a, view_b


def _link(
    g: AlgebraicGraph, gadget: Gadget, flip: int, other_flips: set[int], bodies: set[int]
) -> tuple[int, int] | None:
    """A plain green spider that only the twins read, and the one of `other_flips` beyond it."""
    for middle in _middles(g, gadget, flip):
        around = g.graph[middle]
        beyond = [u for u in around if u != flip and u not in bodies]
        is_plain = g.label(middle) == 1 and all(edge == SIMPLE for edge in around.values())
        if is_plain and len(beyond) == 1 and beyond[0] in other_flips:
            return middle, beyond[0]
    return None


def _view_around(g: AlgebraicGraph, gadget: Gadget, flip: int, middle: int, wire: frozenset[int]) -> _View:
    """`middle` is at the midpoint. The spider on the far side of the flip has the decision added."""
    view = {middle: _Parity(wire)}
    far = [u for u in g.graph[flip] if u not in (middle, gadget.holder)]
    if len(far) == 1 and g.graph[flip][far[0]] == SIMPLE:
        view[far[0]] = _Parity(wire, with_decision=True, is_negated=g.phase(flip) == 1)
    return view


def _restated(gadget: Gadget, view: _View) -> set[_Parity]:
    restated = set()
    for test in gadget.tests:
        total = _Parity(frozenset(), is_negated=test.is_negated)
        for spider in test.spiders:
            total = total.plus(view.get(spider) or _Parity(frozenset([spider])))
        restated.add(total)
    return restated
