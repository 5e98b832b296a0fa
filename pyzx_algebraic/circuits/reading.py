"""`from_circuit`: telling the kinds of circuit apart, and handing each to its reader."""

import os
from typing import Any

from pyzx import Circuit

from ..core import disk
from ..core.collector import collector_paused
from ..core.errors import naming
from ..core.objects import is_a
from ..graph.graph import AlgebraicGraph
from . import from_cirq, from_pyzx, from_qiskit, qasm, qc
from .diagram import diagram_of
from .gates import GateList


def from_circuit(circuit: Any) -> AlgebraicGraph:
    """The diagram of a circuit, built gate by gate on any number of qubits, with no matrix formed.

    Measurements at the end and barriers are left out. A measurement in the middle, a reset or a
    condition is refused.

    Args:
        circuit: a Qiskit, Cirq or PyZX circuit, or the path of an OpenQASM 2, OpenQASM 3 or .qc file.

    Returns:
        A diagram with the circuit's value, global phase included. Qubit 0 is wire 0, the top bit, where
        Qiskit's own matrices have it as the lowest. A Toffoli is an AND gate, an unbound parameter is a
        real SymPy symbol of the same name, and a gate given as a matrix goes through `synth`.

    >>> from qiskit import QuantumCircuit
    >>> circuit = QuantumCircuit(2)
    >>> _ = circuit.cx(0, 1)
    >>> za.from_circuit(circuit).to_matrix().real
    array([[1., 0., 0., 0.],
           [0., 1., 0., 0.],
           [0., 0., 0., 1.],
           [0., 0., 1., 0.]])
    """
    if isinstance(circuit, Circuit) and from_pyzx.changes_wires(circuit):
        return AlgebraicGraph.from_graph(circuit)
    return diagram_of(gate_list(circuit))


def is_circuit(value: object) -> bool:
    """Whether it is a circuit of PyZX, Qiskit or Cirq. Imports neither of the last two."""
    return is_a(value, "pyzx.Circuit", "qiskit.QuantumCircuit", "cirq.AbstractCircuit")


@collector_paused
def gate_list(circuit: Any) -> GateList:
    """The gates of anything that `from_circuit` takes."""
    if isinstance(circuit, GateList):
        return circuit
    if isinstance(circuit, Circuit):
        return from_pyzx.read(circuit)
    if is_a(circuit, "qiskit.QuantumCircuit"):
        return from_qiskit.read(circuit)
    if is_a(circuit, "cirq.AbstractCircuit"):
        return from_cirq.read(circuit)
    if not isinstance(circuit, str | os.PathLike):
        raise TypeError(
            "A circuit is one of Qiskit, Cirq or PyZX, or the path of a QASM or .qc file, "
            f"got {type(circuit).__name__}. For a matrix or a single gate, use synth."
        )
    if isinstance(circuit, str) and ";" in circuit and qasm.is_qasm(circuit):
        raise ValueError("Expected the path of a circuit file, got its text. Write it to a file first.")
    with naming(os.fspath(circuit)):
        if (found := circuit_in(disk.read_text(circuit))) is None:
            raise ValueError("This is neither OpenQASM nor a .qc file. For a matrix, use read_matrix.")
    return found


@collector_paused
def circuit_in(text: str, exact: bool = False) -> GateList | None:
    """The circuit that a file's text holds, or None if it is neither OpenQASM nor .qc."""
    if qasm.is_qasm(text):
        return qasm.read(text, exact)
    return qc.read(text, exact) if qc.is_qc(text) else None
