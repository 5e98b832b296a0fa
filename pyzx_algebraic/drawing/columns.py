"""The order of things in a picture: nodes and wires in columns, each column from top to bottom.

A wire makes a *stop* in every column that it meets: at a node, at a corner, or just passing. From one
stop it goes to the next column, or straight up or down past no node and along no other wire. So once
every stop has room of its own, no wire can run through a node, whatever positions were asked for.
"""

import bisect
import itertools
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from .scene import Positions, Scene


@dataclass(eq=False)
class Stop:
    column: float
    line: float
    node: int | None = None
    is_corner: bool = False
    facing: complex = 0  # the direction of a pointed node's tip


class Columns:
    """The stops of a scene.

    Attributes:
        columns: The stops, from left to right and from top to bottom.
        routes: For each edge, its stops from start to end.
        stops: The stop of each node.
    """

    def __init__(self, scene: Scene, columns: list[list[Stop]], routes: list[list[Stop]]) -> None:
        self.scene, self.columns, self.routes = scene, columns, routes
        self.stops = {stop.node: stop for column in columns for stop in column if stop.node is not None}

    def positions(self) -> Positions:
        return {v: complex(stop.column, stop.line) for v, stop in self.stops.items()}

    def links(self) -> Iterator[tuple[int, Stop, Stop]]:
        """Each piece of wire from a stop to the next, as its edge, and its left or upper stop first."""
        for k, route in enumerate(self.routes):
            for a, b in itertools.pairwise(route):
                yield (k, a, b) if (a.column, a.line) < (b.column, b.line) else (k, b, a)

    def crossings(self, rails: Collection[int] = ()) -> int:
        """How often wires cross, but for where one runs straight up or down across the edges in `rails`."""
        slanting, uprights = defaultdict(list), []
        passing: dict[float, list[float]] = defaultdict(list)
        for k, a, b in self.links():
            if a.column == b.column:
                uprights.append((a, b))
            else:
                slanting[a.column].append((a.line, b.line))
                passing[a.column] += [a.line] * (k not in rails)
        count = sum(a.line < line < b.line for a, b in uprights for line in passing[a.column])
        for pairs in slanting.values():
            above: list[float] = []
            for _, line in sorted(pairs):
                place = bisect.bisect(above, line)
                count += len(above) - place
                above.insert(place, line)
        return count
