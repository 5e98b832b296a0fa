"""Reading the gates off a diagram that has the shape of a circuit, in linear time and with no matrix.

Each wire has a *front* vertex, at first its input. A *term* joins several spiders, as the edge of a CNOT,
a phase gadget or an AND gate does, and becomes a gate once they are all at the front. A front vertex with
one edge left moves along it. Red spiders are read as green ones between Hadamards.
"""

import cmath
import math
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from ..core import labels
from ..core.diagrams import label_at
from ..core.scalar import unbound_symbols
from ..core.tolerances import SYNTH_TOL
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, GREEN, HADAMARD, SIMPLE, SPIDERS, Z_BOX, X, hub_at
from . import angles, gates
from .angles import Angle
from .gates import Gate, GateKind, cnot, hadamard, phase


class Extracted(NamedTuple):
    """The diagram is `size` times the gates, up to a global phase."""

    gates: list[Gate]
    size: float


class _NoCircuit(Exception):
    pass


def extracted(g: AlgebraicGraph) -> Extracted | None:
    """None if the diagram does not have the shape of a circuit."""
    try:
        return _Extraction(g).run()
    except _NoCircuit:
        return None


class _Extraction:
    def __init__(self, g: AlgebraicGraph) -> None:
        self.g = g
        self.links = {v: dict(around) for v, around in g.graph.items()}  # what is still to be read
        self.terms: defaultdict[int, list[list[Gate]]] = defaultdict(list)  # their wires are vertices
        self.wire_of: dict[int, int] = {}  # of each front vertex
        self.found: list[Gate] = []
        self.power = 0  # of sqrt(2), that the pieces read so far are larger than their gates

    def run(self) -> Extracted:
        g = self.g
        for take in (self._take_and_gate, self._take_gadget):
            for v in g.vertices():
                if v in self.links:
                    take(v)
        waiting = [u for wire, v in enumerate(g.inputs()) for u in self._arrive(v, wire)]
        while waiting:
            v = waiting.pop()
            if v in self.wire_of and len(self.links[v]) == 1 and not self.terms[v]:
                waiting += self._advance(v)
        if not self.links.keys() == self.wire_of.keys() == set(g.outputs()) or any(self.terms.values()):
            raise _NoCircuit
        destinations = {self.wire_of[v]: wire for wire, v in enumerate(g.outputs())}
        scalar = g.scalar.copy()
        scalar.add_power(self.power)
        try:
            size = abs(scalar.to_number())
        except OverflowError:
            size = math.inf
        return Extracted(
            self.found + gates.permutation([destinations[k] for k in sorted(destinations)]), size
        )

    def _angle(self, v: int) -> Angle:
        if self.g.ty[v] not in (*SPIDERS, BOUNDARY) or self.g.is_ground(v):
            raise _NoCircuit
        if self.g.ty[v] != Z_BOX and isinstance(self.g.phase(v), Fraction | int):
            return self.g.phase(v)
        label = label_at(self.g, v)
        if symbols := labels.symbols_of(label):
            raise unbound_symbols(symbols)
        number = complex(label)
        if abs(abs(number) - 1) > SYNTH_TOL:
            raise _NoCircuit
        return angles.from_radians(cmath.phase(number))

    def _is_hadamard(self, v: int, u: int) -> bool:
        """Whether the edge is a Hadamard edge once both ends are green."""
        return (self.links[v][u] == HADAMARD) ^ (self.g.ty[v] == X) ^ (self.g.ty[u] == X)

    def _remove(self, *vertices: int) -> None:
        for v in vertices:
            if v not in self.links or self.terms[v]:
                raise _NoCircuit
            for u in self.links.pop(v):
                del self.links[u][v]

    def _add_term(self, term: list[Gate], vertices: list[int]) -> None:
        if len(set(vertices)) < len(vertices) or not all(v in self.links for v in vertices):
            raise _NoCircuit
        for v in vertices:
            self.terms[v].append(term)

    def _take_and_gate(self, v: int) -> None:
        """An AND gate that ends in a green leaf is a controlled phase, and in a red spider a Toffoli."""
        g, hub = self.g, hub_at(self.g, v)
        if not hub or not hub.closing:
            return
        controls, inner = [], [v, *hub.closing.vertices]
        for test in hub.tests:
            source, bit = test.source, 1
            if g.ty[source] == X and g.phase(source) == 1 and list(g.graph[source].values()) == [SIMPLE] * 2:
                inner.append(source)
                [source], bit = g.graph[source].keys() - {test.w_input}, 0
            controls.append((source, bit))
            inner += test.vertices
        end = hub.closing.target
        if any(g.ty[source] not in GREEN for source, _ in controls):
            raise _NoCircuit
        if g.ty[end] == X:
            gate = Gate(GateKind.PHASE, (), (*controls, (end, 1)), 1)
            self.power -= 1
        elif g.ty[end] in GREEN and len(g.graph[end]) == 1:
            gate = Gate(GateKind.PHASE, (), tuple(controls), self._angle(end))
            inner.append(end)
        else:
            raise _NoCircuit
        self._remove(*inner)
        self._add_term([gate], list(gate.wires))

    def _take_gadget(self, leaf: int) -> None:
        if len(self.links[leaf]) != 1 or self.g.ty[leaf] == BOUNDARY or self.terms[leaf]:
            return
        [hub] = self.links[leaf]
        legs = [v for v in self.links[hub] if v != leaf]
        if (
            not legs
            or self._angle(hub) not in (0, 1)
            or not all(self._is_hadamard(hub, v) for v in self.links[hub])
        ):
            raise _NoCircuit
        turn = phase(-self._angle(leaf) if self._angle(hub) else self._angle(leaf), legs[-1])
        self._remove(leaf, hub)
        self._add_term(gates.conjugated([turn], [cnot(v, legs[-1]) for v in legs[:-1]]), legs)
        self.power += 1 - len(legs)

    def _arrive(self, v: int, wire: int) -> list[int]:
        """Makes v the front of the wire, and reads what then lies at the front. Returns whom that frees."""
        self.wire_of[v], freed = wire, [v]
        if angle := self._angle(v):
            self.found.append(gates.x_phase(angle, wire) if self.g.ty[v] == X else phase(angle, wire))
        for u in [u for u in self.links[v] if u in self.wire_of]:
            if not self._is_hadamard(v, u):
                raise _NoCircuit
            del self.links[v][u], self.links[u][v]
            self._add_term([phase(1, u, v)], [u, v])
            self.power -= 1
        for term in list(self.terms[v]):
            vertices = {u for gate in term for u in gate.wires}
            if vertices <= self.wire_of.keys():
                self._read(term, vertices)
                freed += vertices
        return freed

    def _read(self, term: list[Gate], vertices: set[int]) -> None:
        for u in vertices:
            self.terms[u].remove(term)
        red = [u for u in vertices if self.g.ty[u] == X]
        if len(term) == len(red) == 1 and term[0].value == 1:
            term = [cnot(*red)._replace(controls=tuple(c for c in term[0].controls if c[0] not in red))]
        else:
            term = gates.conjugated(term, [hadamard(u) for u in red])
        self.found += gates.moved(term, self.wire_of)

    def _advance(self, v: int) -> list[int]:
        [(u, edge)] = self.links[v].items()
        wire = self.wire_of.pop(v)
        if edge == HADAMARD:
            self.found.append(hadamard(wire))
        self._remove(v)
        return self._arrive(u, wire)
