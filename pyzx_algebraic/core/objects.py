"""Other libraries' gates, circuits and operators, as the matrices that those libraries give.

An object is recognised by the names of its classes. Its library is then loaded already, so none is imported.
"""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from .errors import Caution, Refusal, Remedy

MOST_DENSE_QUBITS = 12  # 256 MiB of complex entries

_GATE_BY_GATE = Remedy("build a circuit gate by gate with {}", call="from_circuit(circuit)")


def class_names(value: object) -> list[str]:
    """Such as "cirq.Gate", for the class of `value` and then for each of its bases."""
    return [f"{str(kind.__module__).partition('.')[0]}.{kind.__name__}" for kind in type(value).__mro__]


def is_a(value: object, *names: str) -> bool:
    return not set(names).isdisjoint(class_names(value))


def matrix_of(value: Any) -> Any:
    """The array or sparse matrix of a library's object. Anything else is returned as it is."""
    read = next((_READERS[name] for name in class_names(value) if name in _READERS), None)
    return read(value) if read else value


def order_caution(value: Any) -> Caution | None:
    """What to say of a Qiskit object on several qubits, whose qubit 0 ends up on the last wire."""
    if not any(name.startswith("qiskit.") for name in class_names(value)):
        return None
    if getattr(value, "num_qubits", None) in (0, 1):
        return None
    if is_a(value, "qiskit.QuantumCircuit"):
        call = "from_circuit(x)"
    elif is_a(value, "qiskit.Pauli", "qiskit.SparsePauliOp", "qiskit.SparseObservable"):
        call = "from_paulis(x)"
    elif is_a(value, "qiskit.Operator", "qiskit.Statevector", "qiskit.DensityMatrix"):
        call = "synth(x.reverse_qargs().data)"
    else:
        call = "synth(Operator(x).reverse_qargs().data)"
    return Caution(
        f"Qiskit's matrices are little-endian, so qubit 0 of this {type(value).__name__} is the last wire.",
        Remedy("for qubit k on wire k use {}", call=call),
        Remedy("pass the matrix itself to keep this order"),
    )


def _formed(value: Any, side: int, form: Callable[[], Any]) -> Any:
    """The result of `form`, a library's way to make a dense matrix with so many rows."""
    name = type(value).__name__
    if side > 2**MOST_DENSE_QUBITS:
        raise Refusal(
            f"The matrix of a {name} is formed for at most {MOST_DENSE_QUBITS} qubits, "
            f"got {(side - 1).bit_length()}.",
            _GATE_BY_GATE,
        )
    try:
        return form()
    except MemoryError:
        raise
    except Exception as error:  # each library has exceptions of its own
        reason = " ".join(str(error).split()) or type(error).__name__
        raise Refusal(
            f"This {name} has no matrix ({reason:.200}).",
            Remedy("remove its measurements and noise"),
            Remedy("bind its parameters"),
            _GATE_BY_GATE,
        ) from error


def _qiskit(value: Any) -> Any:
    from qiskit.quantum_info import Operator

    return _formed(value, 2**value.num_qubits, lambda: Operator(value).data)


def _cirq(value: Any) -> Any:
    cirq = sys.modules["cirq"]
    return _formed(value, math.prod(cirq.qid_shape(value)), lambda: cirq.unitary(value))


def _pennylane_operator(value: Any) -> Any:
    if is_a(value, "pennylane.SparseHamiltonian"):
        return value.sparse_matrix()
    return _formed(value, 2 ** len(value.wires), lambda: sys.modules["pennylane"].matrix(value))


def _pennylane_tape(value: Any) -> Any:
    """PennyLane leaves the order to the caller. Numbered wires go by their numbers."""
    wires = sorted(value.wires) if all(isinstance(wire, int) for wire in value.wires) else value.wires
    return _formed(value, 2 ** len(wires), lambda: sys.modules["pennylane"].matrix(value, wire_order=wires))


def _qutip(value: Any) -> Any:
    return value.data.as_scipy() if hasattr(value.data, "as_scipy") else value.full()


def _stim_tableau(value: Any) -> Any:
    """Stim computes in single precision, but a Clifford's entries are known: 0, or a power of i / sqrt(n)."""
    rough = _formed(value, 2 ** len(value), lambda: value.to_unitary_matrix(endian="big"))
    units = np.round(rough / np.abs(rough).max()).astype(complex)
    return units / math.sqrt(np.count_nonzero(units[0]))


def _pyzx(value: Any) -> Any:
    return _formed(value, 2**value.qubits, value.to_matrix)


_READERS: dict[str, Callable[[Any], Any]] = {
    "qiskit.QuantumCircuit": _qiskit,
    "qiskit.Operation": _qiskit,
    "cirq.Gate": _cirq,
    "cirq.Operation": _cirq,
    "cirq.AbstractCircuit": _cirq,
    "pennylane.Operator": _pennylane_operator,
    "pennylane.QuantumScript": _pennylane_tape,
    "qutip.Qobj": _qutip,
    "stim.Tableau": _stim_tableau,
    "pyzx.Circuit": _pyzx,
}
