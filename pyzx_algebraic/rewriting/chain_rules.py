"""The rules that shorten or reorder what lies on one wire."""

import functools
import itertools
from collections.abc import Iterator, Sequence

from ..building.generators import hadamard, z_spider
from ..core import labels
from ..core.labels import Label
from ..core.tolerances import FORMULA_ROUNDING, SMALLEST_SAFE_RATIO
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import SIMPLE, W_HALVES, W_IO, Z_BOX, triangle_at
from . import chains
from .chain_forms import Form, shortest_form
from .chains import NOT, Generator, Link, WireFactor
from .declarations import rule
from .gadget_shapes import is_subtracted_from
from .moves import Move, is_known_nonzero, is_rounded
from .sides import N, Sides, T, scaled


def _redrawing(g: AlgebraicGraph, chain: chains.Chain, form: Form) -> Move | None:
    def apply() -> None:
        g.scalar.add_power(form.power + chain.power)
        g.scalar.add_float(form.scale)
        chains.redraw(g, chain, form.factors)

    growth = form.vertices - len(chain.vertices)
    return Move(apply, max(growth, 0)) if chains.can_redraw(g, chain, form.factors) else None


def exchange(g: AlgebraicGraph, v: int) -> Move | None:
    """One of two triangles whose inputs are joined, if 1 + ab is known to be 0, or to be clear of it."""
    second = triangle_at(g, v)
    first = second and triangle_at(g, second.source)
    if not second or not first or g.graph[first.w_input].get(second.w_input) != SIMPLE:
        return None
    a, b = second.weight, first.weight
    if first.target in second.vertices or not labels.product_fits(a, b):
        return None
    p = labels.add(1, labels.multiply(a, b))
    if p == 0:
        factors = [WireFactor(Generator.TRIANGLE, -a), WireFactor(Generator.BOX, labels.divide(a, b)), NOT]
    elif is_rounded(p) and abs(p) < SMALLEST_SAFE_RATIO:  # the last entry would be a difference of two 1 / p
        return None
    elif is_known_nonzero(p) and labels.product_fits(p, p):
        factors = [
            WireFactor(Generator.TRIANGLE, labels.divide(a, p)),
            WireFactor(Generator.BOX, labels.divide(1, labels.multiply(p, p))),
            WireFactor(Generator.TRANSPOSED_TRIANGLE, labels.divide(b, p)),
        ]
    else:
        return None
    before = [chains.H] * (g.graph[first.w_output][first.target] != SIMPLE)
    after = [chains.H] * (g.graph[second.w_output][second.target] != SIMPLE)
    chain = chains.Chain(first.target, second.target, [], first.vertices + second.vertices)
    return _redrawing(g, chain, Form(before + factors + after, b if p == 0 else p, 0))


@rule(exchange)
def TSwap(a: Label = 2, b: Label = 3) -> Sides:
    """T(a) · T(b)ᵀ = p · T(b/p)ᵀ · Z(1/p²) · T(a/p), for p = 1+ab; if p = 0, it is b · N · Z(a/b) · T(-a)"""
    left, p = T(a) * T(b).transpose(), labels.add(1, labels.multiply(a, b))
    if p == 0:
        return left, scaled(N() * z_spider(1, 1, labels.divide(a, b)) * T(-a), b)
    middle = z_spider(1, 1, labels.divide(1, labels.multiply(p, p)))
    return left, scaled(T(labels.divide(b, p)).transpose() * middle * T(labels.divide(a, p)), p)


def shorten(g: AlgebraicGraph, v: int) -> Move | None:
    """Any spider or triangle in a chain on one wire that is equal to one with fewer labels."""
    return next(_shortenings(g, chains.links_through(g, v)), None)


def _shorten_all(g: AlgebraicGraph) -> Iterator[Move]:
    is_link = functools.cache(lambda u: chains.link_at(g, u) is not None)

    def has_company(v: int) -> bool:
        """A lone box or W node is as short as it can be."""
        if g.ty[v] == Z_BOX:
            return any(len(g.graph[u]) == 1 or is_link(u) for u in g.graph[v])
        return any(edge != W_IO and is_link(u) for u, edge in g.graph[v].items())

    seen: set[int] = set()
    for v in [v for v, kind in g.ty.items() if kind == Z_BOX or kind in W_HALVES]:
        if v in g.graph and v not in seen and has_company(v):
            on_wire = next(iter(g.graph[v])) if len(g.graph[v]) == 1 else v  # a leaf stands for its spider
            links = chains.links_through(g, on_wire) if on_wire not in seen else []
            seen.update(u for link in links for u in link.vertices)
            yield from _shortenings(g, links)


def _shortenings(g: AlgebraicGraph, links: Sequence[Link]) -> Iterator[Move]:
    """Of the whole chain, but for AND gates at its ends; or if symbols forbid that, of the runs between."""
    if _is_left_to_local_rules(links):
        return
    links = [link for link in links if not _is_in_and_gate(g, link)]
    if move := _shortening(g, links):
        yield move
    elif any(map(_has_symbols, links)):
        for has_symbols, run in itertools.groupby(links, _has_symbols):
            if not has_symbols and (move := _shortening(g, list(run))):
                yield move


def _is_in_and_gate(g: AlgebraicGraph, link: Link) -> bool:
    """The gate's hub has other legs, so such a link is the first or the last of its chain."""
    ends = (link.start, link.end) if link.first != link.last else ()
    return any(is_subtracted_from(g, v) and not chains.link_at(g, v) for v in ends)


def _has_symbols(link: Link) -> bool:
    return any(labels.symbols_of(factor.label) for factor in link.factors)


def _is_left_to_local_rules(links: Sequence[Link]) -> bool:
    """S1 and TAdd merge pairs. But S1 allows for one rounding, and a computed inverse has had several."""
    factors = [factor for link in links for factor in link.factors if factor != chains.H]
    match factors:
        case [WireFactor(Generator.BOX, a), WireFactor(Generator.BOX, b)] if not (
            labels.is_exact(a) or labels.is_exact(b)
        ):
            return not (labels.product_fits(a, b) and 0 < abs(labels.multiply(a, b) - 1) <= FORMULA_ROUNDING)
        case [WireFactor(Generator.RED_WITH_LEAF), WireFactor(Generator.RED_WITH_LEAF)]:
            return False
    return len(factors) < 3


def _shortening(g: AlgebraicGraph, links: Sequence[Link]) -> Move | None:
    if _is_left_to_local_rules(links):
        return None
    chain = chains.chain_of(g, links)
    count = chains.count_labels(chain.factors)
    if count < 2 or not chains.is_algebraic(g, chain):
        return None
    form = shortest_form(chain.factors, len(chain.vertices), operations.is_exact(g))
    return _redrawing(g, chain, form) if form and chains.count_labels(form.factors) < count else None


@rule(shorten, ends=True, sweep=_shorten_all)
def Chain() -> Sides:
    """triangles, boxes, NOTs and Hadamards on one wire = p · T(l)ᵀ · Z(d) · T(u), or a form as short"""
    left = T(2) * z_spider(1, 1, -2) * hadamard() * T(2) * N() * z_spider(1, 1, -2)
    return left, scaled(T(2).transpose() * z_spider(1, 1, 8) * T(-6), -1)
