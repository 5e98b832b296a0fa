"""Where the nodes go: where the graph has them if that reads well, and otherwise in fresh places."""

import functools
from dataclasses import dataclass, field

from .columns import Columns, Stop
from .layering import in_columns, layered
from .ordering import Ordering
from .routing import routed
from .scene import Positions, Scene
from .sections import joined, sections_of

_UNSET = -1 - 1j  # where PyZX puts a vertex that is given no position
_SLACK = 3  # crossings that a proof puts up with, to keep its nodes in their places
_RAIL = 0.25  # crossings that each edge of a straight wire is worth


@dataclass
class Placement:
    columns: Columns
    stored: set[int] = field(default_factory=set)  # nodes that stand where the graph has them
    rails: set[int] = field(default_factory=set)  # edges that lead a qubit along a circuit, and stay straight
    lines: dict[Stop, float] = field(default_factory=dict)  # stops that stay level with others on their line

    @functools.cached_property
    def faults(self) -> float:
        """Crossings and U-turns. A circuit's gates cross its rails freely, since no reader is misled."""
        u_turns = sum(
            a.is_corner and b.is_corner and a.column == b.column for _, a, b in self.columns.links()
        )
        return max(0, self.columns.crossings(self.rails) + u_turns - _RAIL * len(self.rails))


def place(scene: Scene, previous: Placement | None = None) -> Placement:
    """`previous` is for the step before in a proof. Nodes keep its places, unless that reads far worse."""
    if (positions := _stored_positions(scene)) is None:
        return _best(scene, None, previous, 1)
    sections = sections_of(scene, positions)
    parts = [_as_stored(section.scene) for section in sections]
    untidy = 1 + (sum(len(part.stored) for part in parts if part.faults) or len(scene.nodes))
    parts = [_best(part.columns.scene, part, previous, len(part.stored) / untidy) for part in parts]
    return Placement(
        joined(scene, sections, [part.columns for part in parts]),
        {v for part in parts for v in part.stored if v in scene.nodes},
        {section.edges[k] for section, part in zip(sections, parts, strict=True) for k in part.rails},
        {stop: line for part in parts for stop, line in part.lines.items()},
    )


def _best(scene: Scene, stored: Placement | None, previous: Placement | None, effort: float) -> Placement:
    """The stored places, the previous ones or fresh ones: the first that is good enough."""
    old = previous.columns.positions() if previous else {}
    old = {v: old[v] for v, node in scene.nodes.items() if v in old and node.shape != "boundary"}
    if not previous or not old:
        options, slack, enough = [stored] if stored else [], 0, 0.0
    else:
        options = [stored] if stored and old.keys() <= previous.stored else []
        slack, enough = _SLACK, previous.faults + _SLACK
    if old and not any(option.faults <= enough for option in options):
        options.append(_following(scene, old))
    if not any(option.faults <= enough for option in options):
        options.append(Placement(layered(scene, effort)))
    enough = max(enough, slack + min(option.faults for option in options))
    return next(option for option in options if option.faults <= enough)


def _following(scene: Scene, old: Positions) -> Placement:
    """Nodes keep their order, and a new one starts amid its neighbours."""
    rough, legs = dict.fromkeys(scene.nodes, sum(old.values()) / len(old)) | old, scene.legs()
    columns = [p.real for p in old.values()]
    for side, column in ((scene.inputs, min(columns) - 2), (scene.outputs, max(columns) + 2)):
        rough |= {v: complex(column, k - (len(side) - 1) / 2) for k, v in enumerate(side)}
    new = [v for v in scene.nodes if v not in old and legs[v] and scene.nodes[v].shape != "boundary"]
    for v in 5 * new:
        rough[v] = sum(rough[u] for _, u in legs[v]) / len(legs[v])
    Ordering(result := in_columns(scene, rough)).sift(held=old)
    return Placement(result)


def _stored_positions(scene: Scene) -> Positions | None:
    """Rounded, so that W nodes fall in line, and all different. None if the graph has no real positions."""
    rounded = {v: complex(round(8 * p.real) / 8, round(2 * p.imag) / 2) for v, p in scene.stored.items()}
    if _UNSET in rounded.values() or 2 * len(set(rounded.values())) < len(rounded):
        return None
    nodes: dict[complex, int] = {}
    for v, position in rounded.items():
        while position in nodes:
            position += 1 / 16
        nodes[position] = v
    return _framed(scene, {v: position for position, v in nodes.items()})


def _as_stored(scene: Scene) -> Placement:
    positions = _framed(scene, scene.stored)
    rails = _rails(scene, positions)
    columns = routed(scene, positions, {v for k in rails for v in scene.edges[k][:2]})
    lines = {stop: stop.line for stop in columns.stops.values() if rails}
    taken = {(stop.column, stop.line) for stop in lines}
    for first, *passes, last in (columns.routes[k] for k in sorted(rails)):
        places = {(stop.column, first.line) for stop in passes}
        if first.line == last.line and not places & taken and not any(stop.is_corner for stop in passes):
            lines |= dict.fromkeys(passes, first.line)
            taken |= places
    return Placement(columns, set(scene.nodes), rails, lines)


def _framed(scene: Scene, positions: Positions) -> Positions:
    """With the boundaries in order, and in columns of their own at the two sides."""
    ends, result = {*scene.inputs, *scene.outputs}, dict(positions)
    columns = [p.real for v, p in positions.items() if v not in ends] or [0]
    for side, column in ((scene.inputs, min(columns) - 2), (scene.outputs, max(columns) + 2)):
        line = -float("inf")
        for v, wanted in zip(side, sorted(positions[v].imag for v in side), strict=True):
            line = max(wanted, line + 0.5)
            result[v] = complex(column, line)
    return result


def _rails(scene: Scene, positions: Positions) -> set[int]:
    """The edges that lead each qubit through a circuit or a chain of gadgets; none for other diagrams."""
    steps = [positions[end] - positions[start] for start, end, _ in scene.edges]
    is_plain = all(node.tip is None for node in scene.nodes.values())
    if is_plain and all(not step.real or not step.imag for step in steps):
        return {k for k, step in enumerate(steps) if step.real}

    legs, lines = scene.legs(), {positions[v].imag for v in scene.inputs + scene.outputs}
    paths = []
    for v in scene.inputs:
        path = []
        while v not in scene.outputs:
            onward = [(k, u) for k, u in legs[v] if positions[u].real > positions[v].real]
            level = [(k, u) for k, u in onward if not steps[k].imag]
            onward = level or [(k, u) for k, u in onward if positions[u].imag in lines]
            if len(onward) != 1:
                break
            [(k, v)] = onward
            path.append(k)
        else:
            paths.append(path)
    return {k for path in paths for k in path} if 2 * len(paths) > len(scene.inputs) else set()
