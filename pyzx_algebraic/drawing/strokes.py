"""Wires as smooth curves, and the cutting of a long diagram into strips."""

import bisect
import itertools
from typing import NamedTuple

import numpy as np

from .geometry import Bend, Layout

_STUB = 0.22  # inches of level wire on each side of a cut
_FLATNESS = 1.5  # a strip is at least this many times as long as it is high
_STRAIGHT = 0.002  # inches: a point this near the line between its neighbours is no bend


class Arc(NamedTuple):
    """A quadratic Bezier curve, or a straight line if it has no control point."""

    start: complex
    control: complex | None
    end: complex


def rounded(wire: list[Bend]) -> list[Arc]:
    """Lengths are taken along x where they can be, so that neighbours bend together and stay apart."""
    bends = wire[:1]
    for bend, following in itertools.pairwise(wire[1:]):
        chord = following.point - bends[-1].point
        if abs(((bend.point - bends[-1].point) * chord.conjugate()).imag) >= _STRAIGHT * abs(chord):
            bends.append(bend)
    bends = [Bend(wire[0].point), *bends[1:], Bend(wire[-1].point)]

    arcs: list[Arc] = []
    for a, b in itertools.pairwise(bends):
        step = b.point - a.point
        length = max(abs(step.real) or abs(step), a.after + b.before)
        start, end = a.point + step * a.after / length, b.point - step * b.before / length
        if arcs:
            arcs.append(Arc(arcs[-1].end, a.point, start))
        arcs.append(Arc(start, None, end))
    return [arc for arc in arcs if abs(arc.end - arc.start) > _STRAIGHT]


def best_cuts(layout: Layout, length: float) -> list[float]:
    """Cuts through few wires, into strips of about this length. A longer strip may be the lesser evil."""
    heights = [bend.point.imag for wire in layout.wires for bend in wire] or [0]
    length = max(length, _FLATNESS * np.ptp(heights), 1)
    right = max((symbol.corners()[1].real for symbol in layout.symbols), default=0)
    places, wires = np.array([0, *layout.cuts, right]), [0, *layout.cuts.values(), 0]
    qubits = max(wires[1], wires[-2])
    costs, previous = np.zeros(len(places)), [0] * len(places)
    for k in range(1, len(places)):
        excess = (places[k] - places[:k]) / length - 1
        options = costs[:k] + np.where(excess > 0, 20 * excess * (1 + 2 * excess), 2 * excess**2)
        previous[k] = int(options.argmin())
        costs[k] = options.min() + 2 + 2.5 * wires[k] + max(wires[k] - qubits - 2, 0) ** 2 / 4
    cuts, k = [], previous[-1]
    while k:
        cuts.append(float(places[k]))
        k = previous[k]
    return cuts[::-1]


def cut(wire: list[Bend], cuts: list[float]) -> list[tuple[int, list[Bend]]]:
    """The pieces of a wire, each with the number of its strip. It has a bend on each cut that it meets."""
    pieces = [(bisect.bisect(cuts, wire[0].point.real), wire[:1])]
    for bend, following in itertools.pairwise(wire[1:]):
        strip, piece = pieces[-1]
        piece.append(bend)
        if bend.point.real in cuts:
            way = 1 if following.point.real > bend.point.real else -1
            piece.append(Bend(bend.point + way * _STUB))
            pieces.append((strip + way, [Bend(bend.point - way * _STUB), bend]))
    pieces[-1][1].append(wire[-1])
    return pieces
