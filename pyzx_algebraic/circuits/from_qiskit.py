"""Qiskit's circuits as lists of gates, each with Qiskit's own meaning, global phase included."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from ..core.lazy import lazy, sympy
from . import angles, gates
from .angles import HALF, QUARTER, Angle
from .collecting import Collector, not_unitary
from .gates import Gate, GateList, cnot, hadamard, phase, x_phase, y_phase

qiskit = lazy("qiskit")
quantum_info = lazy("qiskit.quantum_info")


def _u(theta: Angle, phi: Angle, lam: Angle) -> list[Gate]:
    return [phase(-theta / 2), phase(lam - HALF, 0), x_phase(theta, 0), phase(phi + HALF, 0)]


# By the name of the class: a gate's own name may be anything. All other gates are read by their definitions.
_GATES: dict[str, Callable[..., list[Gate]]] = {
    "IGate": lambda: [],
    "GlobalPhaseGate": lambda angle: [phase(angle)],
    "HGate": lambda: [hadamard(0)],
    "XGate": lambda: [cnot(0)],
    "YGate": lambda: y_phase(Fraction(1), 0),
    "ZGate": lambda: [phase(Fraction(1), 0)],
    "SGate": lambda: [phase(HALF, 0)],
    "SdgGate": lambda: [phase(-HALF, 0)],
    "TGate": lambda: [phase(QUARTER, 0)],
    "TdgGate": lambda: [phase(-QUARTER, 0)],
    "SXGate": lambda: [x_phase(HALF, 0)],
    "SXdgGate": lambda: [x_phase(-HALF, 0)],
    "PhaseGate": lambda angle: [phase(angle, 0)],
    "U1Gate": lambda angle: [phase(angle, 0)],
    "RXGate": lambda angle: [phase(-angle / 2), x_phase(angle, 0)],
    "RYGate": lambda angle: [phase(-angle / 2), *y_phase(angle, 0)],
    "RZGate": lambda angle: [phase(-angle / 2), phase(angle, 0)],
    "U2Gate": lambda phi, lam: _u(HALF, phi, lam),
    "U3Gate": _u,
    "UGate": _u,
    "SwapGate": lambda: [gates.swap(0, 1)],
    "CUGate": lambda theta, phi, lam, gamma: gates.controlled(
        [phase(gamma), *gates.moved(_u(theta, phi, lam), [1])], gates.ones([0])
    ),
}


def read(
    circuit: Any, place: Callable[[int], str] = "instruction {}".format, exact: bool = False
) -> GateList:
    """The gates of a `QuantumCircuit`. `place` is as for `Collector`."""
    collector = Collector(circuit.num_qubits, place, exact)
    reader = _Reader(collector)
    try:
        collector.add(reader.global_phase(circuit))
        for number, (operation, wires) in enumerate(_instructions(circuit, range(circuit.num_qubits))):
            with collector.instruction(number):
                reader.read(operation, wires)
    except RecursionError:
        raise ValueError("The gate definitions are nested too deeply.") from None
    return collector.result()


def _instructions(circuit: Any, wires: Sequence[int]) -> Iterator[tuple[Any, list[int]]]:
    wire_of = dict(zip(circuit.qubits, wires, strict=True))
    for instruction in circuit.data:
        yield instruction.operation, [wire_of[qubit] for qubit in instruction.qubits]


def _class_name(operation: Any) -> str:
    """The name of its class, if that is one of Qiskit's."""
    kind = getattr(operation, "base_class", type(operation))
    return kind.__name__ if kind.__module__.startswith("qiskit.") else ""


class _Reader:
    """Reads operations into a collector."""

    def __init__(self, collector: Collector) -> None:
        self.collector = collector

    def angle(self, parameter: Any) -> Angle:
        if getattr(parameter, "parameters", None):
            parameter = sympy.sympify(parameter.sympify())
        return angles.from_radians(parameter, self.collector.exact)

    def global_phase(self, circuit: Any) -> list[Gate]:
        return [phase(self.angle(circuit.global_phase))] if circuit.global_phase != 0 else []

    def read_all(self, circuit: Any, wires: Sequence[int]) -> None:
        self.collector.add(self.global_phase(circuit))
        for operation, its_wires in _instructions(circuit, wires):
            self.read(operation, its_wires)

    def read(self, operation: Any, wires: Sequence[int]) -> None:
        name, collector = _class_name(operation), self.collector
        if name == "Measure":
            collector.measure(wires)
        elif name in ("Barrier", "Delay"):
            collector.skip(name.lower())
        elif name == "ForLoopOp":
            self._read_loop(operation, wires)
        elif name == "BoxOp":
            self.read_all(operation.blocks[0], wires)
        elif hasattr(operation, "blocks") or name in ("Reset", "Store", "BreakLoopOp", "ContinueLoopOp"):
            raise not_unitary(operation.name)
        elif getattr(operation, "_condition", None) is not None:  # before Qiskit 2, any gate could have one
            raise not_unitary("if")
        elif (found := self._without_definition(operation, name)) is not None:
            collector.add(gates.moved(found, wires))
        elif (definition := getattr(operation, "definition", None)) is not None:
            self.read_all(definition, wires)
        else:
            collector.add(gates.moved(self._by_matrix(operation), wires))

    def _read_loop(self, loop: Any, wires: Sequence[int]) -> None:
        values, variable, body = loop.params
        gates.check_count(len(values[: gates.MOST_GATES + 1]))
        for turn, value in enumerate(values):
            before = len(self.collector.gates)
            is_used = variable is not None and variable in body.parameters
            self.read_all(body.assign_parameters({variable: value}) if is_used else body, wires)
            after = len(self.collector.gates)
            gates.check_count(after + (after - before) * (len(values) - 1 - turn))

    def _alone(self, operation: Any) -> list[Gate]:
        """The gates of one operation, on wires 0, 1, ..."""
        collector = Collector(operation.num_qubits, str, self.collector.exact)
        _Reader(collector).read(operation, range(operation.num_qubits))
        return collector.gates

    def _without_definition(self, operation: Any, name: str) -> list[Gate] | None:
        """The gates of an operation whose definition is missing, needlessly long, or not exact."""
        if name in _GATES and getattr(operation, "ctrl_state", 1) == 1:
            return _GATES[name](*map(self.angle, operation.params))
        if name == "UnitaryGate" or (name == "PauliEvolutionGate" and not _is_commuting(operation.operator)):
            return self._by_matrix(operation)
        if name == "Clifford":
            return self._alone(operation.to_instruction())
        if name == "PermutationGate":
            return gates.inverse(gates.permutation(operation.pattern.tolist()))
        if name == "AnnotatedOperation":
            return self._modified(operation.base_op, operation.modifiers)
        if _is_plainly_controlled(operation):
            return _controlled(self._alone(operation.base_gate), operation.base_gate.num_qubits, operation)
        return None

    def _modified(self, base: Any, modifiers: Sequence[Any]) -> list[Gate]:
        if not modifiers:
            return self._alone(base)
        *earlier, last = modifiers
        if hasattr(last, "power") and last.power != int(last.power):
            return self._by_matrix(qiskit.circuit.AnnotatedOperation(base, list(modifiers)))
        inner = self._modified(base, earlier)
        if hasattr(last, "ctrl_state"):
            return _controlled(inner, qiskit.circuit.AnnotatedOperation(base, earlier).num_qubits, last)
        return gates.repeated(inner, int(getattr(last, "power", -1)))

    def _by_matrix(self, operation: Any) -> list[Gate]:
        if self.collector.exact:
            raise angles.inexact(f"The gate `{operation.name}` is given by a matrix of floats.")
        if _class_name(operation) != "UnitaryGate":
            gates.check_matrix_fits(operation.name, operation.num_qubits)
        try:
            matrix = quantum_info.Operator(operation).data
        except (qiskit.QiskitError, TypeError):
            raise ValueError(
                f"The gate `{operation.name}` has neither a definition nor a matrix of numbers."
            ) from None
        return [gates.matrix_gate(matrix, range(operation.num_qubits)[::-1])]  # Qiskit's top bit is its last


def _is_commuting(hamiltonian: Any) -> bool:
    """Whether all terms commute. If not, Qiskit's definition of the evolution is only a Trotter step."""
    parts = hamiltonian if isinstance(hamiltonian, list) else [hamiltonian]
    if not all(isinstance(part, quantum_info.SparsePauliOp) for part in parts):
        return False
    paulis = quantum_info.SparsePauliOp.sum(parts).paulis
    return len(paulis.commutes_with_all(paulis)) == len(paulis)


def _is_plainly_controlled(operation: Any) -> bool:
    """Whether it is its `base_gate` with controls. Some have ancillas, more targets or a further angle."""
    base = getattr(operation, "base_gate", None)
    if base is None or base.num_qubits + operation.num_ctrl_qubits != operation.num_qubits:
        return False
    if _class_name(base) == "UGate":
        return len(operation.params) == 3
    # Binding a parameter does not reach the definition of a base gate.
    return not base.params or _class_name(base) in (*_GATES, "UnitaryGate", "RZZGate", "RXXGate", "RYYGate")


def _controlled(inner: list[Gate], qubits: int, control: Any) -> list[Gate]:
    """`control` has `num_ctrl_qubits` and `ctrl_state`. Its qubits come before those of `inner`."""
    count = control.num_ctrl_qubits
    controls = tuple((wire, control.ctrl_state >> wire & 1) for wire in range(count))
    return gates.controlled(gates.moved(inner, range(count, count + qubits)), controls)
