"""Rows and qubit lines for the nodes of a scene: its own where they are usable, else new ones."""

from collections import defaultdict, deque
from itertools import count

import numpy as np

from .scene import Edge, Node, Scene

_SMOOTHING_ROUNDS = 300


def place(scene: Scene) -> None:
    nodes = scene.nodes
    for node in nodes.values():
        node.row, node.qubit = round(node.row * 4) / 4, round(node.qubit * 2) / 2
    inner = [node.row for node in nodes.values() if node.shape != "boundary"]
    is_usable = (
        len({(node.row, node.qubit) for node in nodes.values()}) == len(nodes)
        and all(nodes[v].row < min(inner, default=np.inf) for v in scene.inputs)
        and all(nodes[v].row > max(inner, default=-np.inf) for v in scene.outputs)
        and all(_is_in_order(scene, side) for side in (scene.inputs, scene.outputs))
        and not any((node.row, node.qubit) == (-1, -1) for node in nodes.values())
    )
    if not is_usable:
        _lay_out(scene)
    _keep_wires_level(scene)


def _keep_wires_level(scene: Scene) -> None:
    """A long wire to a boundary on the next line turns at the last moment, not all along its way."""
    nodes, boundaries = scene.nodes, {*scene.inputs, *scene.outputs}
    taken = {(node.row, node.qubit) for node in nodes.values()}
    for k, (inner, end, is_hadamard) in enumerate(list(scene.edges)):
        inner, end = (end, inner) if inner in boundaries else (inner, end)
        length = nodes[end].row - nodes[inner].row
        corner = (nodes[end].row - np.sign(length) / 2, nodes[inner].qubit)
        if (
            end in boundaries
            and abs(length) > 3
            and abs(nodes[end].qubit - corner[1]) == 0.5
            and corner not in taken
        ):
            taken.add(corner)
            nodes[-1 - k] = Node("boundary", *corner)
            scene.edges[k] = Edge(inner, -1 - k, is_hadamard)
            scene.edges.append(Edge(-1 - k, end))


def _is_in_order(scene: Scene, side: tuple[int, ...]) -> bool:
    lines = [scene.nodes[v].qubit for v in side]
    return lines == sorted(set(lines))


def _lay_out(scene: Scene) -> None:
    """Each node goes after its earlier neighbours, on the free line nearest to where they pull it."""
    around = defaultdict(list)
    for start, end, _ in scene.edges:
        around[start].append(end)
        around[end].append(start)
    lines = {v: float(k) for side in (scene.inputs, scene.outputs) for k, v in enumerate(side)}
    wanted = _smoothed(scene, dict.fromkeys(scene.nodes, 0.0), lines)
    ahead, behind = (_distances(around, side) for side in (scene.inputs, scene.outputs))
    if not (ahead or behind):
        ahead = _distances(around, tuple(scene.nodes)[:1])
    progress = {v: (ahead.get(v, 0) + 1) / (ahead.get(v, 0) + behind.get(v, 0) + 2) for v in scene.nodes}
    if scene.inputs and scene.outputs:
        progress = _smoothed(
            scene, progress, dict.fromkeys(scene.inputs, 0.0) | dict.fromkeys(scene.outputs, 1.0)
        )

    columns, taken = dict.fromkeys(scene.inputs, 0), set()
    is_leaf = {v: len(around[v]) == 1 and around[v][0] not in lines for v in scene.nodes}
    for v in sorted(scene.nodes.keys() - lines.keys(), key=lambda v: (is_leaf[v], progress[v], v)):
        earlier = max((columns[u] for u in around[v] if u in columns), default=0)
        columns[v] = column = max(1, earlier + (not is_leaf[v]))
        nearest = round(wanted[v])
        lines[v] = next(
            k for step in count() for k in (nearest + step, nearest - step) if (column, k) not in taken
        )
        taken.add((column, lines[v]))
    columns |= dict.fromkeys(scene.outputs, max(columns.values(), default=0) + 1)
    for v, node in scene.nodes.items():
        node.row, node.qubit = columns[v], lines[v]


def _distances(around: dict[int, list[int]], sources: tuple[int, ...]) -> dict[int, int]:
    distances, queue = dict.fromkeys(sources, 0), deque(sources)
    while queue:
        v = queue.popleft()
        for u in around[v]:
            if u not in distances:
                distances[u] = distances[v] + 1
                queue.append(u)
    return distances


def _smoothed(scene: Scene, start: dict[int, float], fixed: dict[int, float]) -> dict[int, float]:
    """Moves each value that is not fixed towards the mean of its neighbours'."""
    index = {v: k for k, v in enumerate(scene.nodes)}
    ends = np.array([(index[a], index[b]) for a, b, _ in scene.edges], dtype=int).reshape(-1, 2)
    here, there = np.concatenate([ends, ends[:, ::-1]]).T
    values = np.array([fixed.get(v, start[v]) for v in index])
    is_free, degrees = np.array([v not in fixed for v in index]), np.bincount(here, minlength=len(index))
    for _ in range(_SMOOTHING_ROUNDS):
        values = np.where(
            is_free, (values + np.bincount(here, values[there], len(index))) / (1 + degrees), values
        )
    return dict(zip(index, values.tolist(), strict=True))
