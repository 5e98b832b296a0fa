"""Columns of stops, given room: where each symbol stands and how each wire runs, in inches.

Each column is a *band*, as wide as its widest node, and each stop owns a rectangle of it. A wire stays
in that rectangle up to a *port* on the side of the band. The *gap* between two bands holds only wires.
"""

import itertools
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .columns import Stop
from .gaps import PITCH, crossing_of
from .heights import heights
from .placement import Placement
from .symbols import Symbol, symbols_of

_MARGIN = 0.09 + 0.06j  # round a node
_CORNER = 0.14  # the radius of a corner
_PASSING, _BOUNDARY = 0.06, 0.15j  # above and below a passing wire, and a boundary
_STEEP, _FANNED, _SHALLOW = 2.5, 1.2, 0.5  # the greatest slopes of legs in a band
_MANY_LEGS, _MOST_FROM_A_POINT = 8, 20  # on one side of a node. More start side by side ...
_ROOTS = 0.03  # ... this far apart


class Bend(NamedTuple):
    """A point of a wire. It is rounded off over at most these lengths, before and after it."""

    point: complex
    before: float = 0
    after: float = 0


@dataclass
class Layout:
    """A diagram on one line, from left to right. There is a wire for each edge of the scene."""

    symbols: list[Symbol]
    wires: list[list[Bend]]
    cuts: dict[float, int]  # where it could be cut in two, and through how many wires


class _Leg(NamedTuple):
    edge: int
    other: Stop


def transposed(point: complex) -> complex:
    return complex(point.imag, point.real)


def lay_out(placement: Placement, is_down: bool = False) -> Layout:
    """With `is_down`, the result is right once x and y are exchanged, which texts do not follow."""
    return _Geometry(placement, is_down).layout()


class _Geometry:
    def __init__(self, placement: Placement, is_down: bool) -> None:
        self.columns, self.nodes = placement.columns, placement.columns.scene.nodes
        self.legs: dict[tuple[Stop, int], list[_Leg]] = defaultdict(list)  # by stop and side, -1 or 1
        for k, a, b in self.columns.links():
            if a.column != b.column:
                self.legs[a, 1].append(_Leg(k, b))
                self.legs[b, -1].append(_Leg(k, a))
        self.symbols = {stop: self._symbols(v, stop, is_down) for v, stop in self.columns.stops.items()}
        self.room = {stop: self._room(stop) for column in self.columns.columns for stop in column}
        self.y = heights(placement, {stop: (-a.imag, b.imag) for stop, (a, b) in self.room.items()})
        for legs in self.legs.values():
            legs.sort(key=lambda leg: (self.y[leg.other], leg.edge))
        self.x: dict[float, float] = {}
        self.paths: dict[tuple[Stop, _Leg], list[Bend]] = {}  # across each gap, from left to right

    def _symbols(self, v: int, stop: Stop, is_down: bool) -> list[Symbol]:
        turn = transposed if is_down else complex
        fan = max(self._fan(stop, side) for side in (-1, 1))
        return [
            symbol._replace(
                centre=turn(symbol.centre),
                half_size=turn(symbol.half_size),
                vertices=(*self.nodes[v].vertices,),
            )
            for symbol in symbols_of(self.nodes[v], turn(stop.facing), turn(1j * fan))
        ]

    def _fan(self, stop: Stop, side: int) -> float:
        """How far above and below the centre of a node its legs start."""
        count = len(self.legs[stop, side])
        return _ROOTS * (count - 1) / 2 if count > _MOST_FROM_A_POINT else 0

    def _steepest(self, stop: Stop, side: int) -> float:
        """The greatest slope at which a leg may leave a stop. At a tip it is 0, so that the tip is plain."""
        shape = "pass" if stop.node is None else self.nodes[stop.node].shape
        if stop.facing == side or shape in ("triangle", "boundary"):
            return 0
        if stop.is_corner or shape == "and":
            return _SHALLOW
        return _FANNED if shape == "w" or len(self.legs[stop, side]) > _MANY_LEGS else _STEEP

    def _room(self, stop: Stop) -> tuple[complex, complex]:
        """The top left and bottom right of what a stop needs, round its centre."""
        if stop.node is None:
            half = complex(_CORNER * stop.is_corner, _PASSING)
            return -half, half
        if self.nodes[stop.node].shape == "boundary":
            points = [-_BOUNDARY, _BOUNDARY] + [
                side * _MARGIN.real for side in (-1, 1) if self.legs[stop, side]
            ]
        else:
            top_left, bottom_right = bounds([corner for s in self.symbols[stop] for corner in s.corners()])
            points = [top_left - _MARGIN, bottom_right + _MARGIN]
        for side in (-1, 1):
            if (count := len(self.legs[stop, side])) > 1:
                reach = PITCH * (count - 1) / 2 / (self._steepest(stop, side) or 1)
                points += [complex(side * reach, sign * PITCH * count / 2) for sign in (-1, 1)]
        return bounds(points)

    def layout(self) -> Layout:
        columns, cuts = self.columns.columns, {}
        self.x = {column[0].column: 0.0 for column in columns[:1]}
        for left, right in itertools.pairwise(columns):
            edge = self._fill_gap(left, right)
            cuts[edge] = sum(len(self.legs[stop, 1]) for stop in left)
        symbols = [
            symbol._replace(centre=symbol.centre + self._centre(stop))
            for stop, parts in self.symbols.items()
            for symbol in parts
        ]
        return Layout(symbols, [self._wire(k, route) for k, route in enumerate(self.columns.routes)], cuts)

    def _centre(self, stop: Stop) -> complex:
        return complex(self.x[stop.column], self.y[stop])

    def _fill_gap(self, left: list[Stop], right: list[Stop]) -> float:
        """Leads the wires from one band to the next, and so places that. Returns where the gap starts."""
        before = max(self.room[stop][1].real for stop in left)
        after = max(-self.room[stop][0].real for stop in right)
        links = [(stop, leg) for stop in left for leg in self.legs[stop, 1]]
        rise = max((abs(self.y[leg.other] - self.y[stop]) for stop, leg in links), default=0)
        span = max(
            before + after + 0.08 + 0.4 * min(rise, 0.3), 0.34, min(0.3 + 0.5 * rise, 0.6 + 0.3 * rise)
        )
        starts, ends = self._ports(left, 1, before, span), self._ports(right, -1, after, span)
        pairs = [(starts[stop, leg], ends[leg.other, _Leg(leg.edge, stop)]) for stop, leg in links]
        width, paths = crossing_of(pairs, span - before - after)

        edge = self.x[left[0].column] + before
        self.x[right[0].column] = edge + width + after
        for link, path in zip(links, paths, strict=True):
            reach = width / 2 if len(path) == 2 else PITCH / 2
            bends = [Bend(edge + point, reach, reach) for point in path]
            bends[0] = bends[0]._replace(before=_MARGIN.real)
            bends[-1] = bends[-1]._replace(after=_MARGIN.real)
            self.paths[link] = bends
        return edge

    def _ports(
        self, column: list[Stop], side: int, reach: float, span: float
    ) -> dict[tuple[Stop, _Leg], float]:
        """The heights at which wires leave a band: on the straight line to the next stop, given room."""
        borders = [
            (self.y[a] + self.room[a][1].imag + self.y[b] + self.room[b][0].imag) / 2
            for a, b in itertools.pairwise(column)
        ]
        ports: dict[tuple[Stop, _Leg], float] = {}
        for stop, top, bottom in zip(column, [-np.inf, *borders], [*borders, np.inf], strict=True):
            y, legs = self.y[stop], self.legs[stop, side]
            most = max(self._steepest(stop, side) * reach, PITCH * (len(legs) - 1) / 2)
            wanted = [y + (self.y[leg.other] - y) * reach / span for leg in legs]
            spaced = _spaced(wanted, max(top + PITCH / 2, y - most), min(bottom - PITCH / 2, y + most))
            ports |= {(stop, leg): height for leg, height in zip(legs, spaced, strict=True)}
        return ports

    def _root(self, k: int, stop: Stop, other: Stop) -> Bend:
        """Where edge k starts at a node, on its way to the other stop."""
        side = 1 if other.column > stop.column else -1
        if other.column == stop.column or not (fan := self._fan(stop, side)):
            return Bend(self._centre(stop))
        return Bend(self._centre(stop) + 1j * (_ROOTS * self.legs[stop, side].index(_Leg(k, other)) - fan))

    def _wire(self, k: int, route: list[Stop]) -> list[Bend]:
        bends = [self._root(k, route[0], route[1])]
        for a, b in itertools.pairwise(route):
            if a.column < b.column:
                bends += self.paths[a, _Leg(k, b)]
            elif a.column > b.column:
                bends += [
                    Bend(point, after, before) for point, before, after in self.paths[b, _Leg(k, a)][::-1]
                ]
            if b.is_corner:
                bends.append(Bend(self._centre(b), _CORNER, _CORNER))
        return [*bends, self._root(k, route[-1], route[-2])]


def _spaced(wanted: list[float], top: float, bottom: float) -> list[float]:
    """Heights near the wanted ones, between the top and the bottom, and a pitch apart."""
    shifted = [height - PITCH * k for k, height in enumerate(wanted)]
    pushed_down = itertools.accumulate(shifted, max)
    pushed_up = list(itertools.accumulate(shifted[::-1], min))[::-1]
    return [
        min(max((down + up) / 2, top), bottom - PITCH * (len(wanted) - 1)) + PITCH * k
        for k, (down, up) in enumerate(zip(pushed_down, pushed_up, strict=True))
    ]


def bounds(points: list[complex]) -> tuple[complex, complex]:
    """The top left and bottom right corners of the box round the points."""
    xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))
