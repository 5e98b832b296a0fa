"""The unitary method: a circuit of CZs and one-qubit gates, with each Z rotation fused into a CZ's spider."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..core.tolerances import FORMULA_ROUNDING
from ..graph.shapes import HADAMARD
from .shannon import Gates, WireGate, decompose
from .target import Inexpressible, Limit, Method, Target

_MOST_CONTESTED_WIRES = 5  # from 6 on, even a grid is smaller
_MOST_SHARED = 3  # CZs on one spider; each further one adds to the width


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    wires = target.square_wires()
    if target.is_exact:
        raise Inexpressible("it works in floats, and these entries are exact")
    if not wires:
        raise Inexpressible("it needs at least one wire")
    if limit.is_contest and wires > _MOST_CONTESTED_WIRES:
        return
    # A generic unitary takes so many CZs, of size 9 each. One that Qiskit finds simpler takes about half.
    czs = (22 * 4**wires - 72 * 2**wires + 80) // 48
    limit.require(2 * czs + 5 * wires, 2 * czs + 4 * wires)
    matrix = (target.noisy or target).matrix().dense()
    scale = float(np.linalg.norm(matrix / target.largest)) / math.sqrt(len(matrix)) * target.largest
    u = matrix / scale
    accuracy = (target.slack + wires * FORMULA_ROUNDING * target.largest) / scale
    if np.abs(u @ u.conj().T - np.eye(len(u))).max() > 2 * math.sqrt(len(u)) * accuracy:
        raise Inexpressible("it is no multiple of a unitary")
    gates = decompose(target.matrix().dense() / scale, accuracy)
    yield (shared := _Circuit(target, gates, scale, _MOST_SHARED).sketch)
    if limit.rules_out_width(shared.width()):
        yield _Circuit(target, gates, scale, 1).sketch


class _Circuit:
    """Each wire ends in a Z spider, which takes the next Z rotation and the next CZ."""

    def __init__(self, target: Target, gates: Gates, scale: float, most_shared: int) -> None:
        self.sketch = s = target.sketch()
        self.angles: dict[int, float] = defaultdict(float)
        self.partners: dict[int, set[int]] = defaultdict(set)  # by CZs
        self.scalar = complex(scale)
        for line in target.inputs:
            s.put(s.z(line, 1))
        for gate in gates:
            if isinstance(gate, WireGate):
                self._one_qubit(target.inputs[gate.wire], gate.matrix)
            else:
                self._cz([target.inputs[wire] for wire in gate], most_shared)
        s.labels |= {v: _unit(angle) for v, angle in self.angles.items()}
        s.scalars.append(labels.plain(self.scalar))
        self.sketch = s.close(target.inputs).without_identities()

    def _cz(self, lines: list[int], most_shared: int) -> None:
        s = self.sketch
        s.row += 1
        if s.ends[lines[0]] in self.partners[s.ends[lines[1]]]:
            s.put(s.z(lines[0], s.row))
        for line in lines:
            if len(self.partners[s.ends[line]]) >= most_shared:
                s.put(s.z(line, s.row))
            if not self.partners[s.ends[line]]:
                s.rows[s.ends[line]] = s.row
        first, second = (s.ends[line] for line in lines)
        s.join(first, second, HADAMARD)
        self.partners[first].add(second)
        self.partners[second].add(first)
        s.row += 1

    def _one_qubit(self, line: int, matrix: np.ndarray) -> None:
        """As Rz(after) Rx(2 tilt) Rz(before), times a root of its determinant."""
        (a, b), (c, d) = matrix.tolist()
        root = cmath.sqrt(a * d - b * c)
        tilt, total = math.atan2(abs(b), abs(a)), -2 * cmath.phase(a / root)
        difference = -2 * cmath.phase(1j * b / root) if tilt > FORMULA_ROUNDING else total
        after, before = (total + difference) / 2, (total - difference) / 2
        self.scalar *= root * cmath.exp(-0.5j * total)
        if tilt <= FORMULA_ROUNDING:
            self.angles[self.sketch.ends[line]] += total
        elif abs(tilt - math.pi / 4) <= FORMULA_ROUNDING:  # Rx(pi / 2) is a Hadamard between two S^-1
            self._spiders(line, before - math.pi / 2, after - math.pi / 2)
        else:
            self._spiders(line, before, 2 * tilt, after)
            self.scalar *= cmath.exp(-1j * tilt)

    def _spiders(self, line: int, first: float, *others: float) -> None:
        """Z rotations with Hadamards in between."""
        s = self.sketch
        self.angles[s.ends[line]] += first
        for column, angle in enumerate(others):
            s.ends[line] = s.join(s.ends[line], s.z(line, s.row + column), HADAMARD)
            self.angles[s.ends[line]] = angle
            s.power2 -= 1


def _unit(angle: float) -> Label:
    """exp(i angle), and exactly a Clifford or T phase if it is one but for rounding."""
    eighths = round(4 * angle / math.pi)
    if abs(angle - eighths * math.pi / 4) <= FORMULA_ROUNDING:
        return labels.label_of(Fraction(eighths, 4))
    return cmath.exp(1j * angle)


METHOD = Method("unitary", sketches, subtracts=True, suits_symbols=False, draws_triangles=False)
