"""Reading and drawing *chains*: runs of 2 x 2 factors along one wire, with nothing branching off."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from ..core import labels
from ..core.labels import Label
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import (
    HADAMARD,
    SIMPLE,
    W_HALVES,
    Z_BOX,
    X,
    Z,
    fuses_with_z,
    is_spider,
    triangle_at,
    w_halves,
    z_leaves,
)
from .moves import basis_state, can_join, joined


class Generator(Enum):
    """What a factor is drawn as. As in PyZX, the last two are divided by sqrt(2)."""

    BOX = auto()
    TRIANGLE = auto()
    TRANSPOSED_TRIANGLE = auto()
    NOT = auto()
    RED_WITH_LEAF = auto()
    HADAMARD = auto()


_VERTICES = {
    Generator.BOX: 1,
    Generator.NOT: 1,
    Generator.HADAMARD: 0,
    Generator.RED_WITH_LEAF: 2,
}  # a triangle has 3


class WireFactor(NamedTuple):
    generator: Generator
    label: Label = None

    @property
    def vertices(self) -> int:
        return _VERTICES.get(self.generator, 3)

    @property
    def matrix(self) -> np.ndarray:
        """Without the sqrt(2), and with entries of whatever type the label has."""
        a = self.label
        entries = {
            Generator.BOX: [[1, 0], [0, a]],
            Generator.TRIANGLE: [[1, a], [0, 1]],
            Generator.TRANSPOSED_TRIANGLE: [[1, 0], [a, 1]],
            Generator.RED_WITH_LEAF: [[1, a], [a, 1]],
            Generator.NOT: [[0, 1], [1, 0]],
            Generator.HADAMARD: [[1, 1], [1, -1]],
        }
        return np.array(entries[self.generator], dtype=object)


H, NOT = WireFactor(Generator.HADAMARD), WireFactor(Generator.NOT)


def count_labels(factors: Sequence[WireFactor]) -> int:
    return sum(factor.label is not None for factor in factors)


def count_roots(factors: Sequence[WireFactor]) -> int:
    """How often their product is divided by sqrt(2)."""
    return sum(factor.generator in (Generator.HADAMARD, Generator.RED_WITH_LEAF) for factor in factors)


class Chain(NamedTuple):
    """Factors in the order in which they act, on the way from the vertex `start` to the vertex `end`."""

    start: int
    end: int
    factors: list[WireFactor]
    vertices: list[int]
    power: int = 0  # of sqrt(2), by which its vertices are worth more than its factors


class Link(NamedTuple):
    """A W node or a spider, with its leaves. The wire runs from `start` to `first`, and `last` to `end`."""

    start: int
    first: int
    last: int
    end: int
    factors: list[WireFactor]
    vertices: list[int]
    power: int = 0

    def turned(self) -> "Link":
        transposes = {
            Generator.TRIANGLE: Generator.TRANSPOSED_TRIANGLE,
            Generator.TRANSPOSED_TRIANGLE: Generator.TRIANGLE,
        }
        factors = [
            WireFactor(transposes.get(generator, generator), label)
            for generator, label in reversed(self.factors)
        ]
        return Link(self.end, self.last, self.first, self.start, factors, self.vertices, self.power)


def link_at(g: AlgebraicGraph, v: int) -> Link | None:
    if g.ty[v] in W_HALVES:
        if not (t := triangle_at(g, v)):
            return _link_across_outputs(g, v)
        return Link(
            t.source, t.w_input, t.w_output, t.target, [WireFactor(Generator.TRIANGLE, t.weight)], t.vertices
        )
    if not is_spider(g, v):
        return None
    ends = list(itertools.islice((u for u in g.graph[v] if len(g.graph[u]) > 1 or not is_spider(g, u)), 3))
    if len(ends) != 2:
        return None
    is_green, leaves = g.ty[v] != X, [u for u in g.graph[v] if u not in ends]
    factors = _weighing(g.label(v), is_green, is_green)
    for leaf in leaves:
        factors += _weighing(g.label(leaf), fuses_with_z(g, leaf, g.graph[v][leaf]), is_green)
    return Link(ends[0], v, v, ends[1], factors, [v, *leaves])


def _link_across_outputs(g: AlgebraicGraph, v: int) -> Link | None:
    """A W node fed |1>, with the wire through two outputs: [[a, 1], [1, 0]], where its leaves add up to a."""
    if not (halves := w_halves(g, v)) or not (state := basis_state(g, halves[0])) or not state[0]:
        return None
    _, w_input, w_output = halves
    leaves = z_leaves(g, w_output)
    if len(g.graph[w_output]) != len(leaves) + 3:
        return None
    start, end = (u for u in g.graph[w_output] if u != w_input and u not in leaves)
    factors = [NOT, WireFactor(Generator.TRIANGLE, functools.reduce(labels.add, map(g.label, leaves), 0))]
    return Link(start, w_output, w_output, end, factors, [*halves, *leaves], state[1])


def _weighing(label: Label, is_green: bool, on_green: bool) -> list[WireFactor]:
    """What a leaf adds to the spider that it is on. A spider's own label acts as a leaf of its colour."""
    if is_green == on_green and label == 1:
        return []
    if not is_green and not on_green and label == -1:
        return [NOT]
    factor = WireFactor(Generator.BOX if is_green == on_green else Generator.RED_WITH_LEAF, label)
    return [factor] if is_green else [H, factor, H]


def links_through(g: AlgebraicGraph, v: int) -> list[Link]:
    """The longest run of links that holds v. A closed loop is cut open at its last link."""
    if not (link := link_at(g, v)):
        return []
    seen = set(link.vertices)
    onwards = list(_links_after(g, link, seen))
    backwards = [earlier.turned() for earlier in _links_after(g, link.turned(), seen)]
    links = [*reversed(backwards), link, *onwards]
    return links[:-1] if links[-1].end in seen else links


def _links_after(g: AlgebraicGraph, link: Link, seen: set[int]) -> Iterator[Link]:
    while link.end not in seen and (following := link_at(g, link.end)):
        if (following.start, following.first) != (link.last, link.end):
            following = following.turned()
        if (following.start, following.first) != (link.last, link.end):
            return  # the wire is not this one's, but leads to it as a leaf
        link = following
        seen.update(link.vertices)
        yield link


def chain_of(g: AlgebraicGraph, links: Sequence[Link]) -> Chain:
    """Consecutive links, with the edges between them and at both ends."""
    factors = [H] if g.graph[links[0].start][links[0].first] == HADAMARD else []
    for link in links:
        factors += link.factors
        if g.graph[link.last][link.end] == HADAMARD:
            factors.append(H)
    vertices = [v for link in links for v in link.vertices]
    return Chain(links[0].start, links[-1].end, factors, vertices, sum(link.power for link in links))


def is_algebraic(g: AlgebraicGraph, chain: Chain) -> bool:
    """Whether it has a box or a triangle. Chains of phases alone are left in PyZX's own calculus."""
    return any(g.ty[v] == Z_BOX or g.ty[v] in W_HALVES for v in chain.vertices)


def can_redraw(g: AlgebraicGraph, chain: Chain, factors: Sequence[WireFactor]) -> bool:
    """Whether these factors fit between the chain's ends, which a bare edge may not."""
    if any(factor.vertices for factor in factors):
        return True
    return can_join(g, chain.start, chain.end, HADAMARD if len(factors) % 2 else SIMPLE)


def redraw(g: AlgebraicGraph, chain: Chain, factors: Sequence[WireFactor]) -> None:
    """Puts other factors in place of the chain's, evenly spaced. The caller sees to the scalar."""
    first, last = (complex(g.row(v), g.qubit(v)) for v in (chain.start, chain.end))
    drawn = sum(factor.vertices > 0 for factor in factors)
    spacing = (last - first) / (drawn + 1) or 1
    places = (first + k * spacing for k in itertools.count(1))

    def add(kind: Any, place: complex) -> int:
        return g.add_vertex(kind, round(place.imag, 3), round(place.real, 3))

    g.remove_vertices(chain.vertices)
    joints = [tail := add(Z, first)]  # spiders that only carry the wire, for triangles to be drawn between
    edge = SIMPLE
    for generator, label in factors:
        if generator is Generator.HADAMARD:
            edge = joined(edge, HADAMARD)
            continue
        place = next(places)
        if generator in (Generator.TRIANGLE, Generator.TRANSPOSED_TRIANGLE):
            head, following = add(Z, place - spacing / 2), add(Z, place + spacing / 2)
            joints += head, following
            g.add_triangle(
                *((head, following) if generator is Generator.TRIANGLE else (following, head)), label
            )
        else:
            head = following = add(Z if generator is Generator.BOX else X, place)
        g.add_edge((tail, head), edge)
        if generator is Generator.NOT:
            g.set_phase(head, 1)
        elif generator is Generator.BOX:
            g.set_label(head, label)
        elif generator is Generator.RED_WITH_LEAF:
            g.add_edge((head, leaf := add(Z, place + 0.5j)))
            g.set_label(leaf, label)
        tail, edge = following, SIMPLE
    joints.append(head := add(Z, last))
    g.add_edge((tail, head), edge)
    g.add_edges([(chain.start, joints[0]), (head, chain.end)])
    operations.splice(g, joints)
