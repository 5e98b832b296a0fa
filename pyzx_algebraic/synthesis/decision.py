"""The reduced decision diagram: equal sub-blocks, even up to a factor, are drawn once.

It is built from the last bit upwards, from the sorted nonzeros. Exact entries are never divided:
there, only sub-blocks that are equal outright are shared.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from ..building.sketch import Sketch
from ..core import labels
from ..core.progress import progress
from ..core.tolerances import EPSILON
from .noise import snapped
from .repeats import distinct, value_ids
from .routes import Branch, Routes
from .target import Inexpressible, Limit, Method, Target, TooBig

_MOST_SEARCHED = 2**14  # nonzeros, up to which wire orders are searched for
_BEAM = 3
_NONE = -1


class _Blocks(NamedTuple):
    """The nonzero sub-blocks once some bits are decided: where each is, its node and its factor."""

    keys: np.ndarray
    nodes: np.ndarray
    weights: np.ndarray
    distinct: int  # how many nodes there are
    spare: float = 0  # the relative error that the levels above may still add, beyond their shares


class _Level(NamedTuple):
    bit: int
    low: np.ndarray
    high: np.ndarray
    ratio: np.ndarray  # of the high branch to the low one


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    found, refusals = [], []
    for order in _orders(target):
        try:
            if routes := _routes(target, order, limit):
                found.append(routes)
        except TooBig as refusal:
            refusals.append(refusal)
    if found:
        yield from min(found, key=Routes.size).sketches(target, limit)
    elif refusals:
        raise min(refusals, key=lambda refusal: refusal.vertices)


def _terminals(target: Target) -> _Blocks:
    count = len(target.keys)
    if target.is_exact:
        return _Blocks(target.short_keys, target.value_ids, np.ones(count), int(target.value_ids.max()) + 1)
    return _Blocks(target.short_keys, np.zeros(count, dtype=np.int64), target.values, 1, _allowed(target) / 2)


def _decide(blocks: _Blocks, bit: int, share: float) -> tuple[_Blocks, _Level]:
    keys, parent = distinct(blocks.keys & ~(1 << bit))
    side = blocks.keys >> bit & 1
    children, weights = np.full((2, len(keys)), _NONE), np.zeros((2, len(keys)), dtype=complex)
    children[side, parent], weights[side, parent] = blocks.nodes, blocks.weights
    forks = (children != _NONE).all(axis=0)
    ratio = np.ones(len(keys), dtype=complex)
    kind, error = np.zeros(len(keys), dtype=np.int64), 0.0
    if forks.any():
        ratio[forks], error = _ratios(weights[1, forks], weights[0, forks], share + blocks.spare / 2)
        kind[forks] = value_ids(ratio[forks])
    pair = distinct((children[0] + 1) * (blocks.distinct + 1) + children[1] + 1)[1]
    kinds, nodes = distinct(pair * len(keys) + kind)
    first = np.empty(len(kinds), dtype=np.int64)  # one block of each node
    first[nodes] = np.arange(len(nodes))
    pulled_up = np.where(children[0] != _NONE, weights[0], weights[1])
    above = _Blocks(keys, nodes, pulled_up, len(first), blocks.spare - max(error - share, 0))
    return above, _Level(bit, children[0, first], children[1, first], ratio[first])


def _ratios(high: np.ndarray, low: np.ndarray, tolerance: float) -> tuple[np.ndarray, float]:
    """high / low, with those that agree to a relative `tolerance` made equal, and the error of that."""
    with np.errstate(all="ignore"):
        ratios = np.where(high == low, 1, high / low)
        exponents = np.floor(np.log2(np.abs(ratios)) + 0.4)  # the offset keeps 1 and 2 away from a step
    if not (np.abs(exponents) < 1000).all():
        raise Inexpressible("the ratios of its entries do not fit a float")
    scales = 2.0**exponents
    found = snapped(mantissas := ratios / scales, tolerance / 2)
    return found * scales, float(np.abs(found / mantissas - 1).max())


def _allowed(target: Target) -> float:
    """The relative error along a path. The levels share half of it equally, and the rest as they need it."""
    allowed = 0 if target.is_exact else min(target.slack / target.largest, 1)
    return math.log1p(allowed)  # since relative errors multiply


def _share(target: Target) -> float:
    return max(_allowed(target) / (2 * target.legs + 1), 2 * EPSILON)


def _routes(target: Target, order: list[int], limit: Limit) -> Routes | None:
    """For bits decided in this order, the last one first. None if it would be too wide."""
    blocks, levels, forks, weighted = _terminals(target), [], 0, 0
    terminals = blocks.distinct
    for bit in progress(order, "Synthesising", len(order)):
        blocks, level = _decide(blocks, bit, _share(target))
        levels.append(level)
        forks += int(((level.low != _NONE) & (level.high != _NONE)).sum())
        weighted += int((level.ratio != 1).sum())
        limit.require(weighted + forks // 4, 1.75 * forks + 0.5 * weighted)
        if limit.rules_out_width(blocks.distinct // 2):
            return None

    routes = Routes({}, 1 if target.is_exact else labels.plain(complex(blocks.weights[0])))
    first = 0
    for level in reversed(levels):
        below = first + len(level.low)
        for name, (low, high, ratio) in enumerate(zip(*(x.tolist() for x in level[1:]), strict=True), first):
            branches: list[Branch] = [] if low == _NONE else [(1, 0, below + low)]
            routes.nodes[name] = branches + (
                [] if high == _NONE else [(labels.plain(ratio), 1 << level.bit, below + high)]
            )
        first = below
    ends: dict[int, Any] = {0: 1}
    if target.is_exact:
        ends = dict(zip(target.value_ids.tolist(), target.values, strict=True))
    if terminals == 1:  # the token need not go anywhere at the end
        routes.scalar = ends[0] if target.is_exact else routes.scalar
        routes.nodes = {
            name: [(a, m, None if c == first else c) for a, m, c in b] for name, b in routes.nodes.items()
        } or {0: [(1, 0, None)]}
    else:
        routes.nodes |= {first + k: [(ends[k], 0, None)] for k in range(terminals)}
    return routes.inline()


def _orders(target: Target) -> list[list[int]]:
    """Orders of the bits that are worth trying. The two bits of a wire stay together."""
    sides = ([bit for bit in range(target.legs) if target.is_input(bit) == side] for side in (True, False))
    wires = [[bit for bit in pair if bit in target.own_bits] for pair in zip_longest(*sides)]
    wires = [wire for wire in wires if wire]
    changes = [int(((target.keys >> wire[0] ^ target.keys >> wire[-1]) & 1).sum()) for wire in wires]
    by_change = [
        wires[k] for k in sorted(range(len(wires)), key=lambda k: -changes[k])
    ]  # carries run this way
    orders = [wires, by_change]
    if target.is_repetitive and len(target.keys) <= _MOST_SEARCHED:
        with suppress(Inexpressible):
            orders += _searched(target, wires)
        orders += [order[::-1] for order in orders]
        orders += [[wire[::-1] for wire in order] for order in orders]
    return [
        list(order)
        for order in dict.fromkeys(tuple(bit for wire in order for bit in wire) for order in orders)
    ]


def _searched(target: Target, wires: list[list[int]]) -> list[list[list[int]]]:
    """A beam search for the order with the fewest nodes."""
    beam: list[tuple[int, tuple[int, ...], _Blocks]] = [(0, (), _terminals(target))]
    for _ in wires if len(wires) > 2 else ():
        extended: dict[frozenset[int], tuple[int, tuple[int, ...], _Blocks]] = {}
        for total, order, start in beam:
            for k in set(range(len(wires))) - set(order):
                blocks, count = start, total
                for bit in wires[k]:
                    blocks = _decide(blocks, bit, _share(target))[0]
                    count += blocks.distinct
                if (chosen := frozenset((*order, k))) not in extended or count < extended[chosen][0]:
                    extended[chosen] = (count, (*order, k), blocks)
        beam = sorted(extended.values(), key=lambda state: state[:2])[:_BEAM]
    return [[wires[k] for k in order] for _, order, _ in beam if order]


METHOD = Method("decision", sketches)
