"""Steps on the paper's gadgets. Each takes a gadget's hub: the green spider that its triangles feed.

A gadget is recognised by what it tests and what it flips, so it may be transposed, and its spiders
may have been fused with their neighbours.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..core import labels
from ..core.labels import Label
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import GREEN, SIMPLE, W_INPUT, W_OUTPUT, StoredTriangle, X, hub_at, w_halves, w_partner
from .moves import Move

_MOST_FLIP_LEGS = 16  # a red spider with more is a whole wire of some other construction

Test = tuple[frozenset[int], bool]  # holds where these green spiders have odd parity, or if negated even


class Gadget(NamedTuple):
    kind: str  # multiply, add or swap
    hub: int
    tests: frozenset[Test]
    flips: list[int]  # red spiders on the wires
    holder: int  # the vertex with its label
    body: list[int]  # all its vertices off the wires
    parities: list[int]  # the red spiders in its tests


def _test(g: AlgebraicGraph, t: StoredTriangle) -> Test | None:
    if g.ty[t.source] in GREEN:
        return frozenset([t.source]), False
    inputs = (
        {u: edge for u, edge in g.graph[t.source].items() if u != t.w_input}
        if _is_parity(g, t.source)
        else {}
    )
    if inputs and all(g.ty[u] in GREEN and edge == SIMPLE for u, edge in inputs.items()):
        return frozenset(inputs), g.phase(t.source) == 1
    return None


def gadget_at(g: AlgebraicGraph, v: int) -> Gadget | None:
    if not (hub := hub_at(g, v)):
        return None
    tests = [test for t in hub.tests if (test := _test(g, t))]
    if len(tests) < len(hub.tests):
        return None
    parities = [t.source for t in hub.tests if g.ty[t.source] == X]
    body = [v, *parities, *(u for t in hub.tests for u in t.vertices)]
    holder, flips, kind = v, hub.others, "add"
    if hub.closing:
        holder, kind = hub.closing.target, "swap"
        body += hub.closing.vertices
        if g.ty[holder] in GREEN:
            body.append(holder)
            flips = [u for u in g.graph[holder] if u != hub.closing.w_output]
            if flips and g.label(holder) != 1:
                return None
        else:
            holder, flips = hub.closing.w_output, [holder]
    own = set(body)
    if not all(_is_parity(g, u) and u not in own and g.graph[holder][u] == SIMPLE for u in flips):
        return None
    if any(u in own for spiders, _ in tests for u in spiders):
        return None
    return Gadget(kind if flips else "multiply", v, frozenset(tests), flips, holder, body, parities)


def _is_parity(g: AlgebraicGraph, v: int) -> bool:
    return g.ty[v] == X and g.phase(v) in (0, 1)


def hubs_near(g: AlgebraicGraph, v: int) -> Iterator[int]:
    """The hubs of gadgets that may have found a partner through a change at v."""
    around, kind = g.graph[v], g.ty[v]
    if kind == W_INPUT:
        partner = w_partner(g, v)
        yield from g.graph[partner] if partner is not None and len(g.graph[partner]) <= 3 else ()
    elif kind == X and len(around) <= _MOST_FLIP_LEGS:
        for u in around:
            yield from hubs_near(g, u) if g.ty[u] == W_INPUT else _hubs_carried_by(g, u)
    elif kind in GREEN:
        yield v
        for u in around if len(around) <= _MOST_FLIP_LEGS else ():
            if g.ty[u] == X and len(g.graph[u]) > 2:
                yield from hubs_near(g, u)


def _hubs_carried_by(g: AlgebraicGraph, v: int) -> Iterator[int]:
    """The vertices that may be the hub, if v is what joins a gadget to its flips."""
    if g.ty[v] == W_OUTPUT:
        if halves := w_halves(g, v):
            yield halves[0]
    elif g.ty[v] in GREEN:
        yield v
        first = next((u for u in g.graph[v] if g.ty[u] == W_OUTPUT), None) if len(g.graph[v]) < 200 else None
        if first is not None:
            yield from _hubs_carried_by(g, first)


def _remove(g: AlgebraicGraph, *gadgets: Gadget) -> None:
    for gadget in gadgets:
        g.scalar.add_power(-len(gadget.flips) - sum(len(g.graph[v]) - 2 for v in gadget.parities))
        g.remove_vertices(gadget.body)


def contradiction(g: AlgebraicGraph, v: int) -> Move | None:
    """The hub of a gadget that tests a wire for both 0 and 1. Its label becomes 0, which cuts it."""
    hub = hub_at(g, v)
    tests = {test for t in hub.tests if (test := _test(g, t))} if hub else set()
    if not any((spiders, not negated) in tests for spiders, negated in tests) or g.label(v) == 0:
        return None
    return Move(lambda: g.set_label(v, 0))


def merge_multiplications(
    g: AlgebraicGraph, v: int, seen: dict[frozenset[Test], int] | None = None
) -> Move | None:
    """One of two multiplications of the same row. The other survives, with the product of the labels.

    `seen` remembers hubs by their tests from call to call, which spares the search.
    """
    gadget = gadget_at(g, v)
    if not gadget or gadget.kind != "multiply":
        return None
    if seen is None:
        spiders = min((spiders for spiders, _ in gadget.tests), key=len)
        candidates = {hub for spider in spiders for u in g.graph[spider] for hub in hubs_near(g, u)}
    else:
        candidates = {seen.get(gadget.tests, v)}
    for hub in sorted(candidates - {v}):
        other = gadget_at(g, hub)
        if other and other.kind == "multiply" and other.tests == gadget.tests:
            if labels.product_fits(_factor(g, gadget), _factor(g, other)):
                return Move(lambda: _multiply_into(g, other, gadget))  # noqa: B023
    if seen is not None:
        seen[gadget.tests] = v
    return None


def _factor(g: AlgebraicGraph, gadget: Gadget) -> Label:
    """Without the inverse triangle, a hub labelled a multiplies by 1 + a."""
    return labels.add(g.label(gadget.hub), 1) if gadget.holder == gadget.hub else g.label(gadget.holder)


def _multiply_into(g: AlgebraicGraph, kept: Gadget, gone: Gadget) -> None:
    product = labels.multiply(_factor(g, kept), _factor(g, gone))
    if kept.holder == kept.hub:
        kept, gone = gone, kept
    _remove(g, gone)
    if product == 1:
        _remove(g, kept)
    else:
        g.set_label(kept.holder, labels.add(product, -1) if kept.holder == kept.hub else product)


def merge_additions(g: AlgebraicGraph, v: int) -> Move | None:
    """One of two consecutive additions on the same rows. It survives, with the sum of the labels."""
    if not (pair := _consecutive(g, v, "add")):
        return None

    def apply() -> None:
        total = labels.add(*(g.label(gadget.hub) for gadget in pair))
        _remove(g, pair[1])
        if total == 0:
            _remove(g, pair[0])
        else:
            g.set_label(v, total)

    return Move(apply)


def cancel_swaps(g: AlgebraicGraph, v: int) -> Move | None:
    """One of two consecutive swaps of the same rows. Both go."""
    pair = _consecutive(g, v, "swap")
    return Move(lambda: _remove(g, *pair)) if pair else None


def _consecutive(g: AlgebraicGraph, v: int, kind: str) -> tuple[Gadget, Gadget] | None:
    gadget = gadget_at(g, v)
    if not gadget or gadget.kind != kind or len(g.graph[flip := gadget.flips[0]]) > _MOST_FLIP_LEGS:
        return None
    flips = [flip, *(u for middle in _middles(g, gadget, flip) for u in g.graph[middle] if u != flip)]
    holders = {u for x in flips if g.ty[x] == X and len(g.graph[x]) <= _MOST_FLIP_LEGS for u in g.graph[x]}
    for hub in sorted({hub for u in holders - {gadget.holder} for hub in _hubs_carried_by(g, u)} - {v}):
        other = gadget_at(g, hub)
        if (
            other
            and other.kind == kind
            and len(other.flips) == len(gadget.flips)
            and _act_alike(g, gadget, other)
        ):
            return gadget, other
    return None


def _middles(g: AlgebraicGraph, gadget: Gadget, flip: int) -> list[int]:
    """Green spiders next to a flip that are small enough to lie between this gadget and its twin."""
    most = 2 + 2 * len(gadget.tests)
    return [u for u in g.graph[flip] if g.ty[u] in GREEN and u != gadget.holder and len(g.graph[u]) <= most]


def _act_alike(g: AlgebraicGraph, a: Gadget, b: Gadget) -> bool:
    """Whether the two flip the same wires, one right after the other, under tests that match.

    Each gadget's tests are first restated for the point between the two. A spider on the far side of
    a gadget's own flip holds the bit at that point, plus the gadget's own decision to flip.
    """
    private = {*a.body, *b.body}
    if len(private) < len(a.body) + len(b.body) or any(
        u in private for x in (a, b) for s, _ in x.tests for u in s
    ):
        return False
    tested = [{u for spiders, _ in x.tests for u in spiders} for x in (a, b)]
    views: list[dict[int, tuple[int, bool, bool]]] = [{}, {}]  # spider -> wire, is far, is negated
    unpaired = set(b.flips)
    for flip in a.flips:
        if flip in unpaired:  # the two flips have fused, and the point between them lies inside
            twin, ends = flip, [u for u in g.graph[flip] if u not in (a.holder, b.holder)]
            if len(ends) == 2 and all(edge == SIMPLE for edge in g.graph[flip].values()):
                ends.sort(key=lambda u: u not in tested[0])
                views[0][ends[0]], views[1][ends[1]] = (flip, True, False), (flip, True, g.phase(flip) == 1)
        else:
            links = [
                (m, u)
                for m in _middles(g, a, flip)
                for u in unpaired.intersection(g.graph[m])
                if _is_only_between(g, m, flip, u, private)
            ]
            if not links:
                return False
            middle, twin = links[0]
            for view, x, own in zip(views, (a, b), (flip, twin), strict=True):
                view[middle] = (flip, False, False)
                far = [u for u in g.graph[own] if u not in (middle, x.holder)]
                if len(far) == 1 and g.graph[own][far[0]] == SIMPLE:
                    view[far[0]] = (flip, True, g.phase(own) == 1)
        unpaired.remove(twin)
    first, second = (_restated(x, view) for x, view in zip((a, b), views, strict=True))
    flipped = set(a.flips)
    changes = {wires: len(wires & flipped) % 2 == 1 for wires, _, _ in first | second}
    if a.kind == "swap":  # its tests must not notice its flips
        return first == second and not any(changes.values()) and not any(far for _, far, _ in first)
    moved = {(wires, negated ^ far ^ changes[wires]) for wires, far, negated in first}
    return any(changes.values()) and moved == {(wires, negated ^ far) for wires, far, negated in second}


def _is_only_between(g: AlgebraicGraph, middle: int, flip: int, twin: int, private: set[int]) -> bool:
    around = g.graph[middle]
    return g.label(middle) == 1 and all(
        edge == SIMPLE and (u in private or u in (flip, twin)) for u, edge in around.items()
    )


def _restated(
    gadget: Gadget, view: dict[int, tuple[int, bool, bool]]
) -> set[tuple[frozenset[int], bool, bool]]:
    """For each test: its wires, whether the gadget's own flips change it, and whether it is negated."""
    restated = set()
    for spiders, negated in gadget.tests:
        wires, far = frozenset[int](), False
        for spider in spiders:
            wire, is_far, is_negated = view.get(spider, (spider, False, False))
            wires, far, negated = wires ^ {wire}, far ^ is_far, negated ^ is_negated
        restated.add((wires, far, negated))
    return restated
