"""PyZX's circuits as lists of gates, each with the value of PyZX's own graph of it."""

from fractions import Fraction
from typing import Any

from pyzx import Circuit
from pyzx.circuit import gates as stock
from pyzx.symbolic import Poly

from ..core import exact
from . import angles, gates
from .angles import HALF, Angle
from .collecting import Collector, not_unitary
from .gates import Gate, GateList, cnot, hadamard, phase, x_phase

_PHASE_FIELDS = ("phase", "theta", "phi", "rho", "gamma")


def read(circuit: Circuit) -> GateList:
    collector = Collector(circuit.qubits, "gate {}".format)
    for number, gate in enumerate(circuit.gates):
        with collector.instruction(number):
            if isinstance(gate, stock.Measurement):
                collector.measure([gate.target])
            else:
                collector.add(_gates_of(gate))
    return collector.result()


def changes_wires(circuit: Circuit) -> bool:
    """Whether it starts or ends a wire on the way, so that it has a diagram but no list of gates."""
    return any(isinstance(gate, stock.InitAncilla | stock.PostSelect) for gate in circuit.gates)


def _angle(value: Any) -> Angle:
    if isinstance(value, Fraction | int):
        return Fraction(value)
    return angles.from_multiple_of_pi(exact.from_poly(value) if isinstance(value, Poly) else value)


def _gates_of(gate: Any) -> list[Gate]:
    if isinstance(gate, stock.ZPhase):
        return [phase(_angle(gate.phase), gate.target)]
    if isinstance(gate, stock.XPhase):
        return [x_phase(_angle(gate.phase), gate.target)]
    match gate.name:  # not the class: PyZX makes a SWAP a kind of CZ
        case "HAD":
            return [hadamard(gate.target)]
        case "CNOT":
            return [cnot(gate.control, gate.target)]
        case "CZ":
            return [phase(Fraction(1), gate.control, gate.target)]
        case "SWAP":
            return [gates.swap(gate.control, gate.target)]
        case "Tof":
            return [cnot(gate.ctrl1, gate.ctrl2, gate.target)]
        case "CCZ":
            return [phase(Fraction(1), gate.ctrl1, gate.ctrl2, gate.target)]
        case "CSWAP":
            return gates.controlled([gates.swap(gate.ctrl2, gate.target)], gates.ones([gate.ctrl1]))
        case "FSim":
            a, b, phi = gate.control, gate.target, _angle(gate.phi)
            on_parity = gates.conjugated([phase(phi / 2 - HALF, b)], [cnot(a, b)])
            return [gates.swap(a, b), phase(-phi / 2, a), phase(-phi / 2, b), *on_parity]
    parts = _with_fractions(gate).to_basic_gates()
    if any(type(part) is type(gate) for part in parts):
        raise not_unitary(gate.name)
    return [each for part in parts for each in _gates_of(part)]


def _with_fractions(gate: Any) -> Any:
    """A copy that PyZX decomposes rightly: it rounds a float phase, and halves an integer by //."""
    gate = gate.copy()
    for name in _PHASE_FIELDS:
        if isinstance(value := getattr(gate, name, None), int | float):
            setattr(gate, name, Fraction(_angle(value)))
    return gate
