"""Cirq's circuits as lists of gates. Wires are the circuit's qubits in sorted order, as in `cirq.unitary`."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.lazy import lazy, sympy
from ..core.tolerances import MATRIX_ROUNDING
from . import angles, gates
from .collecting import Collector, not_unitary
from .gates import Gate, GateKind, GateList, hadamard, phase

cirq = lazy("cirq")  # whoever has a Cirq circuit has imported it

_MOST_CHECKED_QUBITS = 6  # up to here, a decomposition is compared with the gate's matrix


def read(circuit: Any) -> GateList:
    qubits = sorted(circuit.all_qubits())
    if others := [qubit for qubit in qubits if qubit.dimension != 2]:
        raise ValueError(
            f"A circuit must be on qubits, got {others[0]}. Pass its matrix to synth, with dims."
        )
    wire_of = {qubit: wire for wire, qubit in enumerate(qubits)}
    collector = Collector(len(qubits), "moment {}".format)
    for number, moment in enumerate(circuit):
        with collector.instruction(number):
            for operation in moment:
                _read(operation.untagged, wire_of, collector)
    return collector.result()


def _read(operation: Any, wire_of: Mapping[Any, int], collector: Collector) -> None:
    wires = [wire_of[qubit] for qubit in operation.qubits]
    if isinstance(operation.gate, cirq.MeasurementGate):
        collector.measure(wires)
    elif isinstance(operation, cirq.CircuitOperation) and operation.repeat_until is None:
        for part in cirq.decompose_once(operation):
            _read(part.untagged, wire_of, collector)
    else:
        collector.add(gates.moved(_gates_of(operation), wires))


def _gates_of(operation: Any) -> list[Gate]:
    """On wires 0, 1, ..., one for each of the operation's qubits."""
    gate, wires = operation.gate, range(len(operation.qubits))
    if (found := _elementary(gate, wires)) is not None:
        return found
    if cirq.control_keys(operation) or cirq.is_measurement(operation):
        raise not_unitary(f"{operation!s:.60}")
    if isinstance(gate, cirq.ControlledGate) and len(patterns := list(gate.control_values.expand())) == 1:
        count = gate.num_controls()
        inner = _gates_of(gate.sub_gate.on(*operation.qubits[count:]))
        return gates.controlled(gates.moved(inner, wires[count:]), tuple(enumerate(patterns[0])))
    if not isinstance(gate, cirq.MatrixGate) and (parts := _decomposition(operation)) is not None:
        wire_of = dict(zip(operation.qubits, wires, strict=True))
        return [
            each for part in parts for each in gates.moved(_gates_of(part), [wire_of[q] for q in part.qubits])
        ]
    if cirq.is_parameterized(operation):
        raise ValueError(f"Cirq has no exact decomposition of {operation!s:.60}. Resolve its symbols first.")
    if not cirq.has_unitary(operation):
        raise not_unitary(f"{operation!s:.60}")
    if not isinstance(gate, cirq.MatrixGate):
        gates.check_matrix_fits(f"{operation!s:.60}", len(wires))
    return [gates.matrix_gate(cirq.unitary(operation), wires)]


def _elementary(gate: Any, wires: range) -> list[Gate] | None:
    if isinstance(gate, cirq.IdentityGate | cirq.WaitGate):
        return []
    if isinstance(gate, cirq.CSwapGate):
        return gates.controlled([gates.swap(1, 2)], gates.ones([0]))
    if isinstance(gate, cirq.GlobalPhaseGate):
        if not cirq.is_parameterized(gate):
            return [phase(angles.from_radians(np.angle(complex(gate.coefficient))))]
        exponent = sympy.expand_log(sympy.log(gate.coefficient), force=True)
        return [phase(angles.from_radians(sympy.expand_mul(exponent / sympy.I)))]
    if not isinstance(gate, cirq.EigenGate):
        return None
    # Such a gate multiplies one eigenspace by exp(i pi t), and everything by exp(i pi t shift).
    t = angles.from_multiple_of_pi(gate.exponent)
    shift = phase(t * angles.from_multiple_of_pi(gate._global_shift))
    if isinstance(gate, cirq.ZPowGate | cirq.CZPowGate | cirq.CCZPowGate):
        return [shift, phase(t, *wires)]
    if isinstance(gate, cirq.XPowGate | cirq.CXPowGate | cirq.CCXPowGate):
        return [shift, Gate(GateKind.X, (wires[-1],), gates.ones(wires[:-1]), t)]
    if isinstance(gate, cirq.YPowGate):
        return [shift, *gates.y_phase(t, 0)]
    if isinstance(gate, cirq.HPowGate | cirq.SwapPowGate) and t == 1:
        return [shift, hadamard(0) if len(wires) == 1 else gates.swap(0, 1)]
    return None


def _decomposition(operation: Any) -> list[Any] | None:
    """None if it has none, or one that needs more qubits or is off, if only by a global phase."""
    parts = cirq.decompose_once(operation, None)
    if parts is None or any(not set(part.qubits) <= set(operation.qubits) for part in parts):
        return None
    if len(operation.qubits) <= _MOST_CHECKED_QUBITS:
        point = {name: math.sin(k + 1) for k, name in enumerate(sorted(cirq.parameter_names(operation)))}
        whole = cirq.unitary(cirq.resolve_parameters(operation, point), None)
        circuit = cirq.resolve_parameters(cirq.Circuit(parts), point)
        if whole is None or np.abs(whole - circuit.unitary(operation.qubits)).max() > MATRIX_ROUNDING:
            return None
    return [part.untagged for part in parts]
