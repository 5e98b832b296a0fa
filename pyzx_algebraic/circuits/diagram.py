"""Drawing a list of gates, one after the other."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..building import gadgets
from ..building.sketch import Sketch
from ..core import labels
from ..core.collector import collector_paused
from ..core.lazy import sympy
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import HADAMARD, SIMPLE, Z
from ..synthesis.request import Request
from .angles import Angle, is_pi, to_label
from .gates import Controls, Gate, GateKind, GateList
from .reduction import reduced


@collector_paused
def diagram_of(circuit: GateList) -> AlgebraicGraph:
    s = _CircuitSketch(circuit.qubits)
    s.exact = circuit.exact
    for gate in circuit.gates:
        for part in reduced(gate):
            s.draw(part)
    return s.finished()


class _CircuitSketch(Sketch):
    """A sketch in which a Hadamard gate is no vertex: it waits to become the next edge of its wire."""

    def __init__(self, qubits: int) -> None:
        super().__init__(range(qubits), range(qubits))
        self.waiting: set[float] = set()  # the wires with such a Hadamard
        self.global_angles: list[Angle] = []
        self.free_rows = np.ones(qubits)  # the first free column on each wire
        self.has_matrix_gates = False

    def put(self, v: int) -> int:
        self._lead(self.qubits[v], v)
        return v

    def _lead(self, wire: float, v: int) -> None:
        self.join(self.ends[wire], v, HADAMARD if wire in self.waiting else SIMPLE)
        self.power2 -= wire in self.waiting  # a sketch's Hadamard edge is sqrt(2) times the gate
        self.waiting.discard(wire)
        self.ends[wire] = v

    def draw(self, gate: Gate) -> None:
        """Draws a gate that `reduced` leaves as it is."""
        wires = gate.wires
        if gate.kind is GateKind.H:
            self.waiting ^= set(wires)
        elif not wires:
            self.global_angles.append(gate.value)
        else:
            hangs_below = len(wires) > 2 or gate.kind is GateKind.MATRIX
            span = slice(min(wires), None if hangs_below else max(wires) + 1)
            self.row = float(self.free_rows[span].max())
            self._draw_here(gate)
            self.free_rows[span] = math.ceil(self.row)

    def _draw_here(self, gate: Gate) -> None:
        """Draws in the current column, and moves on to the next free one."""
        if gate.kind is GateKind.SWAP:
            self._cross(*gate.targets)
        elif gate.kind is GateKind.MATRIX:
            self._splice(Request(gate.value).choose("smallest").sketch, gate.targets)
        elif gate.kind is GateKind.PHASE:
            self._multiply(gate.controls, gate.value)
        elif len(gate.controls) > 1:
            source = gadgets.conjunction(self, gadgets.tests_of(self, dict(gate.controls)))
            gadgets.flips(self, source, gate.targets)
        else:
            target = self.put(self.x(gate.targets[0], self.row, gate.value))
            for wire, bit in gate.controls:  # a CNOT: its red spider is a NOT where the control is 0
                self.phases[target] = 1 - bit
                self.join(self.put(self.z(wire, self.row)), target)
        self.row += 1

    def _cross(self, a: int, b: int) -> None:
        self.ends[a], self.ends[b] = self.ends[b], self.ends[a]
        if (a in self.waiting) != (b in self.waiting):
            self.waiting ^= {a, b}

    def _green(self, qubit: float, row: float, angle: Angle) -> int:
        if not isinstance(angle, Fraction):
            return self.z(qubit, row, to_label(angle))
        v = self.z(qubit, row)
        self.phases[v] = angle
        return v

    def _multiply(self, controls: Controls, angle: Angle) -> None:
        wires = [wire for wire, _ in controls]
        if len(wires) == 1:
            self.put(self._green(wires[0], self.row, angle))
        elif len(wires) > 2:
            label = to_label(sympy.Rational(angle) if self.exact and isinstance(angle, Fraction) else angle)
            gadgets.multiply(self, dict(controls), label)
        elif is_pi(angle):
            self.join(self.put(self.z(wires[0], self.row)), self.put(self.z(wires[1], self.row)), HADAMARD)
        else:  # 2ab = a + b - (a xor b)
            between = min(wires) + 0.5
            parity = self.x(between, self.row + 0.5)
            for wire in wires:
                self.join(self.put(self._green(wire, self.row, angle / 2)), parity)
            self.join(parity, self._green(between, self.row + 1.2, -angle / 2))
            self.row += 1

    def _splice(self, piece: Sketch, wires: Sequence[int]) -> None:
        """Puts the sketch of a square matrix on the wires. Its boundaries become spiders that do nothing."""
        first, inputs, outputs = len(self.kinds), piece.inputs, piece.outputs
        piece.inputs, piece.outputs = [], []
        for v in inputs + outputs:
            piece.kinds[v] = Z
        lines = dict(enumerate(wires))
        piece.qubits = [
            lines[round(q)] + q - round(q) if round(q) in lines else self.below + abs(q - len(wires))
            for q in piece.qubits
        ]
        self.include(piece, self.row)
        for wire, start, end in zip(wires, inputs, outputs, strict=True):
            self._lead(wire, first + start)
            self.ends[wire] = first + end
        self.row += max(piece.rows)
        self.has_matrix_gates = True

    def finished(self) -> AlgebraicGraph:
        for wire, output in enumerate(self.outputs):
            self._lead(wire, output)
        simple = sum(angle for angle in self.global_angles if isinstance(angle, Fraction))
        if floats := [math.remainder(angle, 2) for angle in self.global_angles if isinstance(angle, float)]:
            self.scalars.append(to_label(math.fsum(floats)))
        if expressions := [angle for angle in self.global_angles if labels.is_exact(angle)]:
            self.scalars.append(to_label(sympy.Add(*expressions)))
        g = (self.close().without_identities() if self.has_matrix_gates else self.close()).graph()
        g.scalar.add_phase(simple)
        return g
