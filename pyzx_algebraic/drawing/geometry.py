"""A scene on the page, in inches: columns and lines spaced to fit their labels, and edges as curves."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .notation import Text
from .placement import place
from .scene import Node, Scene

POINTED = 0.13  # from the centre of a pointed shape to its tip
_RADIUS = {"boundary": 0.02, "z": 0.08, "x": 0.08, "box": 0.08, "h": 0.07, "dot": 0.03, "and": 0.16}
_STEP, _GAP, _PADDING = 0.46, 0.07, 0.045
_BENDS = (0, 0.22, -0.22, 0.4, -0.4, 0.7, -0.7)
_MOST_HADAMARD_BOXES = 12


class Curve(NamedTuple):
    controls: tuple[complex, complex, complex, complex]  # of a cubic Bezier curve
    points: np.ndarray
    box: complex | None  # where a Hadamard's yellow square goes, if it gets one


@dataclass
class Page:
    curves: list[Curve]
    text_centres: dict[int, complex]
    gaps: list[float]  # where a vertical cut would meet no node
    size: complex


def arrange(scene: Scene, measure: Callable[[Text], complex]) -> Page:
    """Sets each node's centre, size and direction. `measure` gives a text's width + i * height."""
    place(scene)
    nodes, reach, offsets = scene.nodes, {}, {}
    _orient(scene, {v: complex(node.row, node.qubit) for v, node in nodes.items()})
    for v, node in nodes.items():
        radius = _RADIUS.get(node.shape, POINTED)
        half = measure(node.text) / 2 if node.text else 0j
        node.half_size = complex(radius, radius)
        if node.shape == "triangle" and node.text:  # its weight stands beside it, clear of its wires
            is_level = abs(node.facing.real) >= abs(node.facing.imag)
            offsets[v] = -1j * (radius + half.imag + 0.02) if is_level else radius + half.real + 0.03
        elif node.text:
            offsets[v] = 0
            height = max(radius, half.imag + _PADDING)
            node.half_size = complex(
                max(half.real + _PADDING, height if node.shape in "zx" else radius), height
            )
        corners = [node.half_size, -node.half_size, *(offsets.get(v, 0) + sign * half for sign in (1, -1))]
        reach[v] = np.array(corners)
    xs, gaps, width = _spaced({v: (node.row, reach[v].real) for v, node in nodes.items()})
    ys, _, height = _spaced({v: (node.qubit, reach[v].imag) for v, node in nodes.items()})
    for node in nodes.values():
        node.centre = complex(xs[node.row], ys[node.qubit])
    _orient(scene, {v: node.centre for v, node in nodes.items()})
    curves = _Router(scene, reach).curves()
    return Page(
        curves, {v: nodes[v].centre + offset for v, offset in offsets.items()}, gaps, complex(width, height)
    )


def _orient(scene: Scene, positions: dict[int, complex]) -> None:
    """Pointed shapes face along an axis, towards the edge at their tip and away from the others."""
    pull: dict[int, complex] = defaultdict(complex)
    others: dict[int, list[complex]] = defaultdict(list)
    for k, (start, end, _) in enumerate(scene.edges):
        for v, u in ((start, end), (end, start)):
            direction = (positions[u] - positions[v]) / abs(positions[u] - positions[v])
            if scene.nodes[v].tip == k:
                pull[v] = direction
            else:
                others[v].append(direction)
    for v, direction in pull.items():
        total = direction - (1.2 if scene.nodes[v].shape == "triangle" else 0.8) * sum(others[v]) / max(
            len(others[v]), 1
        )
        scene.nodes[v].facing = max((1, -1, 1j, -1j), key=lambda axis: (total / axis).real)


def _spaced(items: dict[int, tuple[float, np.ndarray]]) -> tuple[dict[float, float], list[float], float]:
    """A position for each coordinate, the middles of the gaps between them, and the whole extent."""
    before: dict[float, float] = defaultdict(float)
    after: dict[float, float] = defaultdict(float)
    for coordinate, reach in items.values():
        before[coordinate], after[coordinate] = (
            max(before[coordinate], -reach.min()),
            max(after[coordinate], reach.max()),
        )
    positions, gaps, end, previous = {}, [], 0.0, None
    for coordinate in sorted(before):
        position = before[coordinate]
        if previous is not None:
            position = max(end + _GAP + position, positions[previous] + _STEP * min(coordinate - previous, 1))
            gaps.append((end + position - before[coordinate]) / 2)
        positions[coordinate], end, previous = position, position + after[coordinate], coordinate
    return positions, gaps, end


class _Router:
    """Edges run straight, or bend round the nodes that are in the way."""

    def __init__(self, scene: Scene, reach: dict[int, np.ndarray]) -> None:
        self.scene, self.names = scene, np.array(list(scene.nodes))
        corners = np.array([node.centre + reach[v] for v, node in scene.nodes.items()]).reshape(-1, 4)
        self.left, self.right = corners.real.min(axis=1) - 0.02, corners.real.max(axis=1) + 0.02
        self.top, self.bottom = corners.imag.min(axis=1) - 0.02, corners.imag.max(axis=1) + 0.02

    def curves(self) -> list[Curve]:
        seen, curves = set(), []
        for k, (start, end, _) in enumerate(self.scene.edges):
            pair, options = frozenset((start, end)), []
            for bend in _BENDS[pair in seen :]:
                controls = self._controls(k, bend)
                points = _bezier(controls)
                hits = int(self._covered(points, (start, end)).any(axis=0).sum())
                options.append((hits, Curve(controls, points, None)))
                if not hits:
                    break
            seen.add(pair)
            curves.append(min(options, key=lambda option: option[0])[1])
        # Yellow squares, if each has a place where it plainly belongs to its edge; otherwise PyZX's dashes.
        hadamards = [k for k, edge in enumerate(self.scene.edges) if edge.is_hadamard]
        spots = {k: self._clear_spot(curves, k) for k in hadamards[:_MOST_HADAMARD_BOXES]}
        if len(spots) < len(hadamards) or None in spots.values():
            return curves
        return [curve._replace(box=spots.get(k)) for k, curve in enumerate(curves)]

    def _controls(self, k: int, bend: float) -> tuple[complex, complex, complex, complex]:
        a, b = (self.scene.nodes[v] for v in self.scene.edges[k][:2])
        chord = b.centre - a.centre
        aside = 1j * bend * chord / abs(chord)
        return (
            a.centre,
            self._handle(a, k, chord / 3 + aside),
            self._handle(b, k, -chord / 3 + aside),
            b.centre,
        )

    @staticmethod
    def _handle(node: Node, k: int, step: complex) -> complex:
        """A wire leaves a pointed shape by its tip or by its base, so that it is clear which it is."""
        if node.tip is not None:
            port = node.facing if node.tip == k else -node.facing
            alignment = (step / port).real / abs(step)
            if alignment < (0.95 if node.tip == k or node.shape == "triangle" else 0.4):
                step = port * (0.5 if alignment < 0 else min(0.45, 1.5 * abs(step)))
        return node.centre + step

    def _covered(self, points: np.ndarray, ignored: tuple[int, ...] = (), margin: float = 0) -> np.ndarray:
        """For each point and each node nearby, whether the point lies on it."""
        x, y = points.real[:, None], points.imag[:, None]
        left, right, top, bottom = (
            self.left - margin,
            self.right + margin,
            self.top - margin,
            self.bottom + margin,
        )
        near = (left < x.max()) & (right > x.min()) & (top < y.max()) & (bottom > y.min())
        for v in ignored:
            near &= self.names != v
        return (left[near] < x) & (x < right[near]) & (top[near] < y) & (y < bottom[near])

    def _clear_spot(self, curves: list[Curve], k: int) -> complex | None:
        points = curves[k].points
        others = np.concatenate([[np.inf], *(curve.points for curve in curves[:k] + curves[k + 1 :])])
        for point in points[np.argsort(np.abs(np.arange(len(points)) - len(points) // 2))]:
            if (
                not self._covered(np.array([point]), margin=0.05).any()
                and np.abs(others - point).min() > 0.11
            ):
                return complex(point)
        return None


def _bezier(controls: tuple[complex, complex, complex, complex]) -> np.ndarray:
    a, b, c, d = controls
    t = np.linspace(0, 1, 2 * int(min(10 + 5 * abs(d - a), 100)) + 1)
    return (1 - t) ** 3 * a + 3 * (1 - t) ** 2 * t * b + 3 * (1 - t) * t**2 * c + t**3 * d
