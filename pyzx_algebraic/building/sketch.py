"""A diagram as plain lists: quick to make, to measure and to throw away.

Red spiders and Hadamard edges are unnormalised here, as in the paper; `graph` supplies the scalar.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from pyzx import EdgeType, VertexType

from ..core import labels
from ..core.collector import collector_paused
from ..core.labels import Label
from ..core.progress import progress
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, HADAMARD, SIMPLE, W_INPUT, W_IO, W_OUTPUT, X, Z

HALF_W = 0.3  # between the halves of a W node
_LARGE = 50_000  # vertices


class Sketch:
    """`inputs` and `outputs` are the qubit lines of the boundaries. Lines from `below` on are free."""

    def __init__(self, inputs: Sequence[float], outputs: Sequence[float], below: float | None = None) -> None:
        self.kinds: list[VertexType] = []
        self.qubits: list[float] = []
        self.rows: list[float] = []
        self.labels: dict[int, Label] = {}  # of green spiders, unless 1
        self.phases: dict[int, Any] = {}  # of spiders that are given by their phase, unless 0
        self.edges: list[tuple[int, int, EdgeType]] = []
        self.triangles: list[int] = []  # the input halves
        self.scalars: list[Label] = []
        self.power2 = 0  # a further factor of sqrt(2) to this power, as in PyZX's scalar
        self.exact = False
        self.pivots: tuple[Label, ...] = ()
        self.below = max([*inputs, *outputs], default=-1) + 1 if below is None else below
        self.row: float = 1  # the first free column
        self.inputs = [self.vertex(BOUNDARY, q, 0) for q in inputs]
        self.outputs = [self.vertex(BOUNDARY, q, 0) for q in outputs]
        self.ends = dict(zip(inputs, self.inputs, strict=True))  # the last vertex on each wire

    def vertex(self, kind: VertexType, qubit: float, row: float) -> int:
        self.kinds.append(kind)
        self.qubits.append(qubit)
        self.rows.append(row)
        return len(self.kinds) - 1

    def join(self, a: int, b: int, kind: EdgeType = SIMPLE) -> int:
        self.edges.append((a, b, kind))
        return b

    def z(self, qubit: float, row: float, label: Label = 1) -> int:
        v = self.vertex(Z, qubit, row)
        if type(label) is not int or label != 1:
            self.labels[v] = label
        return v

    def x(self, qubit: float, row: float, phase: Any = 0) -> int:
        v = self.vertex(X, qubit, row)
        if phase:
            self.phases[v] = phase
        return v

    def w(self, source: int, qubit: float, row: float, direction: complex = 1) -> int:
        """A W node fed by `source`, facing right (1), down (1j) or up (-1j). Returns its output half."""
        w_input, step = self.join(source, self.vertex(W_INPUT, qubit, row)), HALF_W * direction
        return self.join(w_input, self.vertex(W_OUTPUT, qubit + step.imag, row + step.real), W_IO)

    def triangle(self, source: int, qubit: float, row: float, weight: Label = 1, down: bool = False) -> int:
        """As `w`, with a leaf on one output."""
        w_output = self.w(source, qubit, row, 1j if down else 1)
        self._add_leaf(w_output, qubit + (0 if down else 0.5), row + (0.5 if down else 0.55), weight)
        return w_output

    def mirrored_triangle(
        self, target: int, qubit: float, row: float, weight: Label = 1, up: bool = False
    ) -> int:
        """A triangle that points left or up, into `target`. Returns its input half."""
        w_input = self.vertex(W_INPUT, qubit, row)
        position = (qubit - HALF_W, row) if up else (qubit, row - HALF_W)
        w_output = self.join(w_input, self.vertex(W_OUTPUT, *position), W_IO)
        self._add_leaf(w_output, qubit + (0 if up else 0.5), row + (0.5 if up else -0.55), weight)
        self.join(w_output, target)
        return w_input

    def _add_leaf(self, w_output: int, qubit: float, row: float, weight: Label) -> None:
        self.join(w_output, self.z(qubit, row, weight))
        self.triangles.append(w_output - 1)

    def put(self, v: int) -> int:
        """Makes v the next vertex on the wire at its height."""
        qubit = self.qubits[v]
        if qubit in self.ends:
            self.join(self.ends[qubit], v)
        self.ends[qubit] = v
        return v

    def close(self, wires: Iterable[float] | None = None) -> "Sketch":
        """Places the outputs, after leading the given wires into them."""
        if wires is not None:
            for qubit, output in zip(wires, self.outputs, strict=True):
                self.join(self.ends[qubit], output)
        right = int(max(self.rows, default=0) + 1.6)
        for v in self.outputs:
            self.rows[v] = right
        return self

    @property
    def size(self) -> int:
        return len(self.kinds) + len(self.edges)

    def is_clifford(self) -> bool:
        phases = map(labels.phase_of, self.labels.values())
        return W_INPUT not in self.kinds and all(
            phase is not None and phase.denominator <= 2 for phase in phases
        )

    def _edge_ends(self) -> np.ndarray:
        return np.array([edge[:2] for edge in self.edges], dtype=np.int64).reshape(-1, 2)

    def width(self) -> int:
        """The most axes of any tensor that `zx.tensorfy` forms, as it takes the vertices row by row."""
        count, ends = len(self.kinds), self._edge_ends()
        turn = np.empty(count, dtype=np.int64)
        turn[np.argsort(self.rows, kind="stable")] = np.arange(count)
        turn[self.outputs] = count
        first, last = (np.bincount(side, minlength=count + 1) for side in np.sort(turn[ends]).T)
        return int(
            max(
                len(self.inputs) + np.cumsum(first - last).max(), np.bincount(ends.ravel(), minlength=1).max()
            )
        )

    def without_identities(self) -> "Sketch":
        """Drops two-legged spiders that do nothing, unless that would make a parallel edge."""
        if len(self.kinds) > _LARGE:  # a few vertices fewer would not be worth a copy
            return self
        degrees = np.bincount(self._edge_ends().ravel(), minlength=len(self.kinds))
        idle = [
            v
            for v in np.flatnonzero(degrees == 2).tolist()
            if self.kinds[v] in (Z, X) and v not in self.phases and self.labels.get(v, 1) == 1
        ]
        if not idle:
            return self
        near = set(idle)
        near |= {v for a, b, _ in self.edges if a in near or b in near for v in (a, b)}
        around: dict[int, dict[int, EdgeType]] = {v: {} for v in near}
        edges = []
        for a, b, kind in self.edges:
            if a in near and b in near:
                around[a][b] = around[b][a] = kind
            else:
                edges.append((a, b, kind))
        kept = np.ones(len(self.kinds), dtype=bool)
        for v in idle:
            (a, first), (b, second) = around[v].items()
            if b not in around[a]:
                del around[v], around[a][v], around[b][v]
                around[a][b] = around[b][a] = SIMPLE if first == second else HADAMARD
                self.power2 += 2 * (first == second == HADAMARD)
                kept[v] = False
        self.edges = edges + [(a, b, kind) for a in around for b, kind in around[a].items() if a < b]
        result = Sketch([], [], self.below)
        result.include(self, kept=kept)
        return result.close()

    def include(self, other: "Sketch", row: float = 0, kept: np.ndarray | None = None) -> None:
        """Adds another sketch, moved right by `row`. Boundaries are ordered by their lines."""
        kept = np.ones(len(other.kinds), dtype=bool) if kept is None else kept
        name, chosen = (np.cumsum(kept) + len(self.kinds) - 1).tolist(), np.flatnonzero(kept).tolist()
        self.kinds += [other.kinds[v] for v in chosen]
        self.qubits += [other.qubits[v] for v in chosen]
        self.rows += [0 if other.kinds[v] == BOUNDARY else other.rows[v] + row for v in chosen]
        self.labels |= {name[v]: label for v, label in other.labels.items() if kept[v]}
        self.phases |= {name[v]: phase for v, phase in other.phases.items()}
        self.edges += [(name[a], name[b], kind) for a, b, kind in other.edges]
        self.triangles += [name[v] for v in other.triangles]
        self.scalars += other.scalars
        self.power2 += other.power2
        self.exact |= other.exact
        self.inputs = sorted(self.inputs + [name[v] for v in other.inputs], key=self.qubits.__getitem__)
        self.outputs = sorted(self.outputs + [name[v] for v in other.outputs], key=self.qubits.__getitem__)

    def include_state(self, state: "Sketch") -> list[int]:
        """Adds a sketch without inputs. Its outputs become Z spiders to go on from, which are returned."""
        outputs, ends = self.outputs, [len(self.kinds) + v for v in state.outputs]
        self.include(state)
        self.outputs = outputs
        for end, v in zip(ends, state.outputs, strict=True):
            self.kinds[end], self.rows[end] = Z, state.rows[v]
        return ends

    @collector_paused
    def graph(self) -> AlgebraicGraph:
        g = AlgebraicGraph()
        is_large = len(self.kinds) > _LARGE
        operations.fill(
            g,
            kinds=self.kinds,
            qubits=self.qubits,
            rows=self.rows,
            edges=progress(self.edges, "Building", len(self.edges)) if is_large else self.edges,
            phases=self.phases,
            labels=self.labels,
            triangles=self.triangles,
        )
        g.set_inputs(tuple(self.inputs))
        g.set_outputs(tuple(self.outputs))
        g.pivots = self.pivots
        if self.exact or any(map(labels.is_exact, (*self.labels.values(), *self.scalars))):
            operations.mark_exact(g)
        g.scalar.add_power(sum(len(g.graph[v]) - 2 for v, kind in enumerate(self.kinds) if kind is X))
        g.scalar.add_power(sum(edge[2] is HADAMARD for edge in self.edges) + self.power2)
        for factor in self.scalars:
            g.scalar.add_float(factor)
        return g


class Rail:
    """One spider with many legs. If `spread`, it is a line of spiders with a leg each, which is narrow."""

    def __init__(self, sketch: Sketch, kind: VertexType, qubit: float, spread: bool) -> None:
        self.sketch, self.kind, self.qubit, self.spread = sketch, kind, qubit, spread
        self.vertices: list[int] = []

    def at(self, row: float) -> int:
        """The vertex to give a leg to."""
        if not self.vertices or (self.spread and self.sketch.rows[self.vertices[-1]] != row):
            v = self.sketch.vertex(self.kind, self.qubit, row)
            if self.vertices:
                self.sketch.join(self.vertices[-1], v)
            self.vertices.append(v)
        return self.vertices[-1]

    def attach(self, end: int, is_input: bool, value: Any) -> None:
        """Leads the rail to an input or an output, and gives it its label (green) or phase (red)."""
        sketch = self.sketch
        if not self.vertices:
            self.at(1 if is_input else sketch.row)
        if not self.spread:
            sketch.rows[self.vertices[0]] = 1 if is_input else sketch.row
        sketch.join(end, self.vertices[0 if is_input else -1])
        if self.kind == Z:
            sketch.labels[self.vertices[0]] = value
        elif value:
            sketch.phases[self.vertices[0]] = value
