"""Stops for nodes that have been given positions, and for the wires between them."""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator

from .columns import Columns, Stop
from .scene import Positions, Scene

# Offsets that settle an order and move nothing, each far smaller than the one before.
_BESIDE, _NESTED, _TIE = 2**-6, 2**-14, 2**-24


def routed(scene: Scene, positions: Positions, squared: Collection[int] = ()) -> Columns:
    """No two positions may be equal. Wires leave `squared` nodes straight up or down, as in a circuit."""
    router = _Router(scene, positions, squared)
    routes, nodes = router.routes(), router.stops.values()
    keys = sorted({stop.column for stop in itertools.chain(nodes, *routes)})
    routes = [list(_with_passes(route, keys)) for route in routes]
    columns: dict[float, list[Stop]] = {key: [] for key in keys}
    for stop in sorted(dict.fromkeys(itertools.chain(nodes, *routes)), key=lambda stop: stop.line):
        columns[stop.column].append(stop)
    return Columns(scene, list(columns.values()), routes)


class _Router:
    """An *upright* is a piece of wire that runs straight up or down a column."""

    def __init__(self, scene: Scene, positions: Positions, squared: Collection[int]) -> None:
        self.scene, self.squared = scene, squared
        self.hanging: set[int] = set()  # nodes on a wire that comes straight from a squared one
        self.ends = {*scene.inputs, *scene.outputs}
        self.stops = {v: Stop(p.real, p.imag, v) for v, p in self._staggered(positions).items()}
        self._taken: dict[float, list[tuple[float, float]]] = defaultdict(list)  # by nodes and uprights
        for stop in self.stops.values():
            self._taken[stop.column].append((stop.line, stop.line))

    def routes(self) -> list[list[Stop]]:
        """For each edge, its nodes and corners."""
        edges = self.scene.edges
        upright = {k for k, edge in enumerate(edges) if self._join_upright(edge.start, edge.end)}
        for v, legs in self.scene.legs().items():
            self._face(v, legs, upright)
            if len(legs) == 2 and any(k in upright and u in self.squared for k, u in legs):
                self.hanging.add(v)
        return [
            [self.stops[start], self.stops[end]] if k in upright else self._route(k)
            for k, (start, end, _) in enumerate(edges)
        ]

    def _staggered(self, positions: Positions) -> Positions:
        """Gates that share a column but would overlap, such as a CNOT across a phase, are set apart."""
        gate = {v: [v] for v in self.scene.nodes}
        for a, b, _ in self.scene.edges:
            if positions[a].real == positions[b].real and gate[a] is not gate[b]:
                gate[a] += gate[b]
                gate |= dict.fromkeys(gate[b], gate[a])
        by_column = defaultdict(list)
        for v, members in gate.items():
            if v == members[0] and v not in self.ends:
                lines = [positions[u].imag for u in members]
                by_column[positions[v].real].append((min(lines), max(lines), members))
        result = dict(positions)
        for gates in by_column.values():
            bottoms: dict[int, float] = {}
            for top, bottom, members in sorted(gates):
                shift = next(k for k in itertools.count() if k not in bottoms or bottoms[k] < top)
                bottoms[shift] = bottom
                result |= {u: positions[u] + shift * _NESTED for u in members}
        return result

    def _claim(self, column: float, *lines: float) -> bool:
        """Takes a stretch of a column for an upright wire, if it is free."""
        top, bottom = sorted(lines)
        if any(start < bottom and top < end for start, end in self._taken[column]):
            return False
        self._taken[column].append((top, bottom))
        return True

    def _join_upright(self, *pair: int) -> bool:
        a, b = (self.stops[v] for v in pair)
        return (
            a.column == b.column
            and not any(v in self.ends or self.scene.nodes[v].shape in ("w", "and") for v in pair)
            and self._claim(a.column, a.line, b.line)
        )

    def _face(self, v: int, legs: list[tuple[int, int]], upright: set[int]) -> None:
        """A pointed node lies along an upright wire if it has one, or else as suits most of its legs."""
        stop, tip = self.stops[v], self.scene.nodes[v].tip
        if tip is None:
            return
        pull = 0.0
        for k, u in legs:
            other, sign = self.stops[u], 1 if k == tip else -1
            if k in upright:
                stop.facing = sign * _sign(other.line - stop.line) * 1j
                return
            pull += sign * _sign(other.column - stop.column)
        stop.facing = 1 if pull > 0 else -1

    def _exit(self, stop: Stop, k: int) -> complex:
        """The direction in which edge k must leave a stop, or 0 if any will do."""
        if stop.node is None:
            return 0
        if stop.node in self.ends:
            return 1 if stop.node in self.scene.inputs else -1
        return stop.facing if self.scene.nodes[stop.node].tip == k else -stop.facing

    def _route(self, k: int) -> list[Stop]:
        """The nodes and corners of an edge. It is built from both ends, until they can see each other."""
        head, tail = ([self.stops[v]] for v in self.scene.edges[k][:2])
        for near, far in sorted([(head, tail), (tail, head)], key=lambda ends: not ends[0][0].facing):
            near += self._corner(near[0], far[-1], k)
        a, b = head[-1], tail[-1]
        exits = [self._exit(a, k).real, self._exit(b, k).real]
        if a.column == b.column and exits[0] * exits[1] >= 0:
            inwards = _NESTED * _sign(b.line - a.line)
            head += self._turn(a.column, exits[0] or exits[1] or 1, a.line + inwards, b.line - inwards, 0)
        else:
            for near, stop, other, side in ((head, a, b, exits[0]), (tail, b, a, exits[1])):
                if side and side != _sign(other.column - stop.column):
                    step = _BESIDE * (_sign(other.line - stop.line) or 1)
                    near += self._turn(stop.column, side, stop.line + step, stop.line + 2 * step, _NESTED)
        return head + tail[::-1]

    def _corner(self, stop: Stop, other: Stop, k: int) -> list[Stop]:
        """Where a wire that leaves its node up or down turns towards the other end, if it does."""
        way, drop = self._exit(stop, k).imag, other.line - stop.line
        is_squared = stop.node in self.squared or stop.node in self.hanging
        is_squared &= other.node not in self.squared and not stop.facing
        if (way * drop > 0 or (is_squared and drop)) and stop.column != other.column:
            line = other.line - _NESTED * drop
            if self._claim(stop.column, stop.line, line):
                return [Stop(stop.column, line, is_corner=True)]
        return [Stop(stop.column, stop.line + way * _NESTED, is_corner=True)] if way else []

    def _turn(self, column: float, side: float, first: float, second: float, widening: float) -> list[Stop]:
        """The two corners of a U-turn, in the nearest free column on that side of the given one."""
        widening *= _sign(second - first)
        while not self._claim(column := column + side * _TIE, first, second):
            first, second = first - widening, second + widening
        return [Stop(column, line, is_corner=True) for line in (first, second)]


def _with_passes(route: list[Stop], keys: list[float]) -> Iterator[Stop]:
    """Adds a stop in each column between two stops, on the straight line from one to the other."""
    yield route[0]
    for a, b in itertools.pairwise(route):
        span = b.column - a.column
        first, last = sorted(bisect.bisect_left(keys, stop.column) for stop in (a, b))
        for column in keys[first + 1 : last][:: 1 if span > 0 else -1]:
            # Of two wires on one line, the longer passes below.
            yield Stop(column, a.line + (b.line - a.line) * (column - a.column) / span + _TIE * abs(span))
        yield b


def _sign(x: float) -> int:
    return (x > 0) - (x < 0)
