"""Recognising the paper's gadgets in a graph.

A gadget's *tests* each feed a unit triangle, and these meet in its *hub*, a green spider that can be 1
only where all the tests hold. Its *flips* are red spiders on the wires that it negates when it acts.
It is recognised by these alone, so it may be transposed, and its spiders may have fused with others.
"""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from ..graph.graph import AlgebraicGraph
from ..graph.shapes import (
    GREEN,
    SIMPLE,
    W_INPUT,
    W_OUTPUT,
    StoredTriangle,
    X,
    hub_at,
    w_halves,
    w_partner,
    z_leaves,
)

MOST_FLIP_LEGS = 16  # a red spider with more is a whole wire of some other construction
_MOST_HOLDER_LEGS = 200  # so is a green one with more, and searching it from each neighbour is quadratic


class Action(Enum):
    MULTIPLY = "multiplies a row, and has no flips"
    ADD = "adds to a row: the hub holds the label, and drives the flips"
    SWAP = "swaps two rows: an AND gate drives the flips"


class Test(NamedTuple):
    """Holds where these green spiders have odd parity, or if it is negated, even parity."""

    spiders: frozenset[int]
    is_negated: bool


class Gadget(NamedTuple):
    action: Action
    hub: int
    tests: frozenset[Test]
    flips: list[int]
    holder: int  # the vertex that holds the label or drives the flips: the hub, or what its AND gate feeds
    body: list[int]  # all its vertices off the wires
    parities: list[int]  # the red spiders in its tests

    @property
    def has_and_gate(self) -> bool:
        return self.holder != self.hub

    @property
    def tested_spiders(self) -> set[int]:
        return {u for test in self.tests for u in test.spiders}


def test_behind(g: AlgebraicGraph, triangle: StoredTriangle) -> Test | None:
    """What feeds a triangle, if that is one green spider or the parity of some."""
    source = triangle.source
    if g.ty[source] in GREEN:
        return Test(frozenset([source]), is_negated=False)
    if not _is_parity(g, source):
        return None
    inputs = {u: edge for u, edge in g.graph[source].items() if u != triangle.w_input}
    if inputs and all(g.ty[u] in GREEN and edge == SIMPLE for u, edge in inputs.items()):
        return Test(frozenset(inputs), is_negated=g.phase(source) == 1)
    return None


def gadget_at(g: AlgebraicGraph, v: int) -> Gadget | None:
    """The gadget whose hub is v."""
    if not (hub := hub_at(g, v)):
        return None
    tests = [test for triangle in hub.tests if (test := test_behind(g, triangle))]
    if len(tests) < len(hub.tests):
        return None
    parities = [triangle.source for triangle in hub.tests if g.ty[triangle.source] == X]
    body = [v, *parities, *(u for triangle in hub.tests for u in triangle.vertices)]

    if not hub.closing:
        holder, flips = v, hub.others
    elif g.ty[hub.closing.target] in GREEN:
        holder = hub.closing.target
        flips = [u for u in g.graph[holder] if u != hub.closing.w_output]
        body += [*hub.closing.vertices, holder]
        if flips and g.label(holder) != 1:
            return None
    else:  # the AND gate drives a single flip, with no spider to copy its result
        holder, flips = hub.closing.w_output, [hub.closing.target]
        body += hub.closing.vertices

    action = Action.MULTIPLY if not flips else Action.SWAP if hub.closing else Action.ADD
    gadget = Gadget(action, v, frozenset(tests), flips, holder, body, parities)
    drives_its_flips = all(_is_parity(g, u) and g.graph[holder][u] == SIMPLE for u in flips)
    return gadget if drives_its_flips and gadget.tested_spiders.union(flips).isdisjoint(body) else None


def is_subtracted_from(g: AlgebraicGraph, v: int) -> bool:
    """Whether v is a hub that feeds an inverse triangle, as in an AND gate.

    That triangle takes away what the others have added, so a rounding between them can be magnified.
    """
    hub = hub_at(g, v)
    partners = (w_partner(g, u) for u in hub.others if g.ty[u] == W_INPUT) if hub else ()
    return any(g.label(leaf) == -1 for w in partners if w is not None for leaf in z_leaves(g, w))


def _is_parity(g: AlgebraicGraph, v: int) -> bool:
    return g.ty[v] == X and g.phase(v) in (0, 1)


def hubs_near(g: AlgebraicGraph, v: int) -> Iterator[int]:
    """Vertices that may be the hub of a gadget which has found a partner through a change at v."""
    around, kind = g.graph[v], g.ty[v]
    if kind == W_INPUT:  # the start of a test's triangle
        partner = w_partner(g, v)
        if partner is not None and len(g.graph[partner]) <= 3:
            yield from g.graph[partner]
    elif kind == X and len(around) <= MOST_FLIP_LEGS:  # a test's parity, or a flip
        for u in around:
            yield from hubs_near(g, u) if g.ty[u] == W_INPUT else hubs_behind(g, u)
    elif kind in GREEN:  # a hub, or a spider on the wire between two flips
        yield v
        if len(around) <= MOST_FLIP_LEGS:
            for u in around:
                if g.ty[u] == X and len(g.graph[u]) > 2:
                    yield from hubs_near(g, u)


def hubs_behind(g: AlgebraicGraph, holder: int) -> Iterator[int]:
    """Vertices that may be the hub, if `holder` is what drives a gadget's flips."""
    if g.ty[holder] == W_OUTPUT:
        if halves := w_halves(g, holder):
            yield halves[0]
    elif g.ty[holder] in GREEN:
        yield holder
        if len(g.graph[holder]) < _MOST_HOLDER_LEGS:
            closing = next((u for u in g.graph[holder] if g.ty[u] == W_OUTPUT), None)
            if closing is not None:
                yield from hubs_behind(g, closing)
