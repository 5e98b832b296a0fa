"""From any gates down to PyZX's basic ones: H, Z and X rotations, CNOT and CZ. Global phases are dropped."""

import cmath
import functools
import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from pyzx import Circuit
from pyzx.circuit import gates as stock

from ..core.lazy import lazy
from ..core.tolerances import CIRCUIT_TOL, SYNTH_TOL
from . import from_qiskit, gates
from .angles import HALF, Angle, is_clifford, is_pi, is_zero, snapped, to_label
from .diagonals import parity_gates
from .gates import Gate, GateKind, cnot, conjugated, hadamard, phase, x_phase
from .reduction import reduced

qiskit = lazy("qiskit")
library = lazy("qiskit.circuit.library")

_MOST_PARITY_WIRES = 6  # up to here, 2^n - 2 CNOTs are fewer than the 4 n^2 or so of Qiskit's construction
_HADAMARD = np.array([[1, 1], [1, -1]]) / math.sqrt(2)


class Cost(NamedTuple):
    """Counts of basic gates, the most important first. As in PyZX, any other rotation counts as a T gate."""

    t_gates: int
    two_qubit: int
    total: int


def cost(steps: Sequence[Gate]) -> Cost:
    return _cost_of_basic(basic_gates(steps))


def _cost_of_basic(steps: Sequence[Gate]) -> Cost:
    t_gates = sum(gate.value is not None and not is_clifford(gate.value) for gate in steps)
    return Cost(t_gates, sum(len(gate.wires) == 2 for gate in steps), len(steps))


def pyzx_circuit(qubits: int, steps: Sequence[Gate]) -> Circuit:
    circuit = Circuit(qubits)
    circuit.gates = [each for gate in basic_gates(steps) for each in _stock_gates(gate)]
    return circuit


def _stock_gates(gate: Gate) -> list[stock.Gate]:
    if gate.kind is GateKind.H:
        return [stock.HAD(*gate.wires)]
    if len(gate.wires) == 2:
        return [stock.CNOT(*gate.wires) if gate.kind is GateKind.X else stock.CZ(*gate.wires)]
    # A Fraction, since PyZX rounds floats. It lies in (-1, 1], so that a small one keeps its digits in QASM.
    angle = 1 - (1 - Fraction(gate.value)) % 2
    if gate.kind is GateKind.X:
        return [stock.NOT(*gate.wires) if angle == 1 else stock.XPhase(gate.wires[0], angle)]
    rotation = stock.ZPhase(gate.wires[0], angle)
    named = rotation.split_phases()  # Z, S or T
    return [named[0] if len(named) == 1 else rotation]


def basic_gates(steps: Sequence[Gate]) -> list[Gate]:
    """No matrix may be on more than one wire. Each run of one-qubit gates is made as cheap as it can be."""
    small = [part for gate in steps for part in _on_two_wires(gate)]
    slack = min(SYNTH_TOL, CIRCUIT_TOL / 10 / (len(small) or 1))  # by which an angle may be made simple
    found: list[Gate] = []
    runs: dict[int, list[Gate]] = {}
    for gate in small:
        if len(wires := gate.wires) == 1:
            runs.setdefault(wires[0], []).append(gate)
        else:
            found += [each for wire in wires for each in _merged(runs.pop(wire, []), slack)]
            found.append(gate)
    return found + [each for run in runs.values() for each in _merged(run, slack)]


def _on_two_wires(gate: Gate) -> Iterator[Gate]:
    """The gate as CNOTs, CZs and gates on one wire."""
    for part in reduced(gate) if len(gate.wires) > 1 else [gate]:
        kind, targets, controls, value = part
        negations = [cnot(wire) for wire, bit in controls if not bit]
        if kind is GateKind.SWAP:
            yield from (cnot(*targets), cnot(*targets[::-1]), cnot(*targets))
        elif kind is GateKind.PHASE:
            yield from conjugated(_controlled_phase(value, part.wires), negations)
        elif len(controls) > 1:
            yield from conjugated(_controlled_phase(value, part.wires), [*negations, hadamard(*targets)])
        else:
            yield from conjugated([cnot(*part.wires) if controls else part], negations)


def _controlled_phase(angle: Angle, wires: Sequence[int]) -> list[Gate]:
    n = len(wires)
    if n < 2 or (n == 2 and is_pi(angle)):
        return [phase(angle, *wires)] if n else []
    if n > _MOST_PARITY_WIRES:
        return gates.moved(_wide_controlled_phase(angle, n), wires)
    share = angle / 2 ** (n - 1)  # a product of bits is a signed sum of all their parities
    return parity_gates({mask: share if mask.bit_count() % 2 else -share for mask in range(1, 2**n)}, wires)


@functools.lru_cache(maxsize=16)
def _wide_controlled_phase(angle: Angle, n: int) -> list[Gate]:
    gates.check_count(10 * n * n)
    circuit = qiskit.QuantumCircuit(n)
    circuit.append(library.MCPhaseGate(math.pi * angle, n - 1), range(n))
    circuit = qiskit.transpile(circuit, basis_gates=["p", "h", "u", "cx"], optimization_level=0)
    return [gate for gate in from_qiskit.read(circuit).gates if gate.wires]


def _merged(run: list[Gate], slack: float) -> list[Gate]:
    """The run as it is, or its product as three rotations if that is cheaper."""
    plain = [
        each
        for gate in run
        for each in (_rotations(gate.value, gate.wires[0], slack) if gate.kind is GateKind.MATRIX else [gate])
        if each.kind is GateKind.H or not is_zero(each.value)
    ]
    if len(run) < 2 or len(plain) < 2:
        return plain
    product = functools.reduce(np.matmul, map(_matrix, run[::-1]))
    return min(plain, _rotations(product, run[0].wires[0], slack), key=_cost_of_basic)


def _matrix(gate: Gate) -> np.ndarray:
    if gate.kind in (GateKind.H, GateKind.MATRIX):
        return _HADAMARD if gate.kind is GateKind.H else gate.value
    diagonal = np.array([[1, 0], [0, to_label(gate.value)]])
    return diagonal if gate.kind is GateKind.PHASE else _HADAMARD @ diagonal @ _HADAMARD


def _rotations(u: np.ndarray, wire: int, slack: float) -> list[Gate]:
    """Euler's angles about Z, X and Z. The phase of a small entry is noisy, so it only sets small ones."""
    (a, b), (c, d) = u.tolist()

    def angle_of(number: complex) -> Angle:
        return snapped(cmath.phase(number) / math.pi, slack)

    middle = snapped(2 * math.atan2(abs(c), abs(a)) / math.pi, slack)
    steps: Iterable[Gate]
    if middle == 0:
        steps = [phase(angle_of(d / a), wire)]
    elif middle == 1:
        steps = [cnot(wire), phase(angle_of(c / b), wire)]
    else:
        last = c / a * 1j
        first = d / a / last if abs(a) >= abs(c) else b / c * last
        steps = [phase(angle_of(first), wire), x_phase(middle, wire), phase(angle_of(last), wire)]
        if middle == HALF:
            steps = [phase(angle_of(first * -1j), wire), hadamard(wire), phase(angle_of(last * -1j), wire)]
    return [gate for gate in steps if gate.value != 0]
