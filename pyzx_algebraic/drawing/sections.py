"""A diagram as sections in series, so that a block in a circuit is laid out apart from the circuit.

It is cut wherever only its qubits pass: that is, only level wires on the lines of its boundaries.
"""

import bisect
import itertools
from dataclasses import replace
from typing import NamedTuple

from .columns import Columns, Stop
from .scene import Edge, Node, Positions, Scene


class Section(NamedTuple):
    scene: Scene  # with boundaries of its own where it was cut off
    edges: list[int]  # the number in the whole scene of each of its edges


def sections_of(scene: Scene, positions: Positions) -> list[Section]:
    """The boundaries must have columns of their own at the sides."""
    cuts = _cuts(scene, positions)
    sections = [Section(Scene(), []) for _ in range(len(cuts) + 1)]
    home = {v: bisect.bisect_left(cuts, p.real) for v, p in positions.items()}
    for v, node in scene.nodes.items():
        part = sections[home[v]].scene
        part.nodes[v], part.stored[v] = replace(node), positions[v]
    sections[0].scene.inputs, sections[-1].scene.outputs = scene.inputs, scene.outputs

    unused = itertools.count(max(scene.nodes, default=0) + 1)
    for k, edge in sorted(enumerate(scene.edges), key=lambda item: positions[item[1].start].imag):
        first, last = sorted(home[v] for v in edge[:2])
        for number in range(first, last + 1):
            part, edges = sections[number]
            ends = []
            for v in edge[:2]:
                if home[v] != number:
                    end = next(unused)
                    part.nodes[end], part.stored[end] = Node("boundary", []), positions[v]
                    part.inputs += (end,) * (home[v] < number)
                    part.outputs += (end,) * (home[v] > number)
                elif scene.nodes[end := v].tip == k:
                    part.nodes[v].tip = len(edges)
                ends.append(end)
            part.edges.append(Edge(ends[0], ends[1], edge.is_hadamard))
            edges.append(k)
    return sections


def _cuts(scene: Scene, positions: Positions) -> list[float]:
    """The columns after which to cut."""
    ends = scene.inputs + scene.outputs
    lines, columns = {positions[v].imag for v in ends}, sorted({p.real for p in positions.values()})
    allowed = set(columns[bool(scene.inputs) : -1 - bool(scene.outputs)])
    for start, end, _ in scene.edges:
        a, b = positions[start], positions[end]
        if a.imag != b.imag or a.imag not in lines:
            first, last = sorted(bisect.bisect_left(columns, p.real) for p in (a, b))
            allowed.difference_update(columns[first:last])
    return sorted(allowed)


def joined(scene: Scene, sections: list[Section], parts: list[Columns]) -> Columns:
    """The columns of the whole scene, from those of its sections."""
    columns: list[list[Stop]] = []
    routes: list[list[Stop]] = [[] for _ in scene.edges]
    for section, part in zip(sections, parts, strict=True):
        severed = {stop for v, stop in part.stops.items() if v not in scene.nodes}
        columns += [column for column in part.columns if column[0] not in severed]
        for k, route in zip(section.edges, part.routes, strict=True):
            piece = [stop for stop in route if stop not in severed]
            routes[k] = routes[k] + piece if route[0].node in part.scene.inputs else piece + routes[k]
    for number, column in enumerate(columns):
        for stop in column:
            stop.column = number
    return Columns(scene, columns, routes)
