"""`to_circuit`: a circuit of basic gates for a unitary, however it is given."""

import os
from typing import Any

import numpy as np
from pyzx import Circuit

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import is_diagram
from ..core.errors import Refusal, Remedy
from ..core.matrices import as_qubit_matrix
from ..core.objects import MOST_DENSE_QUBITS
from ..core.scalar import unbound_symbols
from ..core.tolerances import CIRCUIT_TOL, FORMULA_ROUNDING
from ..evaluation.values import to_matrix
from ..graph.graph import AlgebraicGraph
from . import basic, gates
from .extraction import extracted
from .gates import Gate, GateKind, GateList
from .reading import gate_list, is_circuit
from .search import MOST_COMPARED_QUBITS, gates_for, gates_for_block
from .simulation import probes, unitary_of

_MOST_EVALUATED_QUBITS = 10  # past this, a diagram's matrix can take minutes
_UNITARY_TOL = CIRCUIT_TOL / 2  # the other half is for the gates


@collector_paused
def to_circuit(x: Any) -> Circuit:
    """A circuit of basic gates for a unitary, right to 1e-9 in every entry up to a global phase.

    It uses the structure that it finds: Clifford parts, tensor factors, controls, diagonals and Fourier
    transforms. It has no more two-qubit gates than Qiskit gives a `UnitaryGate` of the same matrix.

    Args:
        x: a unitary matrix of up to 12 qubits, a diagram of up to 10, or anything that `from_circuit`
            takes. A circuit, or a diagram that has the shape of one, may be of any width.

    Returns:
        A PyZX `Circuit` of H, CNOT, CZ, and Z and X rotations whose phases are `Fraction`s.

    >>> toffoli = za.to_circuit(np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]])
    >>> toffoli.tcount(), toffoli.twoqubitcount()
    (7, 6)
    >>> za.to_circuit(za.synth([[0, 1], [1, 0]])).gates
    [NOT(0)]
    """
    if is_circuit(x) or isinstance(x, GateList | str | os.PathLike):
        return _of_gates(gate_list(x))
    if is_diagram(x):
        return _of_diagram(AlgebraicGraph.from_graph(x))
    matrix = as_qubit_matrix(x)
    _check_numbers(matrix.symbols)
    _check_square(matrix.outputs, matrix.inputs)
    if matrix.inputs > MOST_DENSE_QUBITS:
        raise ValueError(
            f"to_circuit takes a matrix of at most {MOST_DENSE_QUBITS} qubits, got {matrix.inputs}."
        )
    u = np.zeros(matrix.shape, dtype=complex)
    u[matrix.rows, matrix.columns] = matrix.values
    return _of_matrix(u)


def _of_matrix(u: np.ndarray) -> Circuit:
    return basic.pyzx_circuit(gates.qubits_of(u), gates_for(_nearest_unitary(u)))


def _of_gates(circuit: GateList) -> Circuit:
    _check_numbers(circuit.symbols)
    numeric = [
        gate._replace(value=float(gate.value)) if labels.is_exact(gate.value) else gate
        for gate in circuit.gates
    ]
    steps = [each for gate in numeric for each in _without_wide_matrices(gate)]
    if circuit.qubits <= MOST_COMPARED_QUBITS:
        steps = gates_for(unitary_of(GateList(circuit.qubits, numeric)), known=[steps])
    return basic.pyzx_circuit(circuit.qubits, steps)


def _without_wide_matrices(gate: Gate) -> list[Gate]:
    if gate.kind is not GateKind.MATRIX:
        return [gate]
    inner = gates_for_block(_nearest_unitary(gate.value), len(gate.controls))
    return gates.controlled(gates.moved(inner, gate.targets), gate.controls)


def _of_diagram(g: AlgebraicGraph) -> Circuit:
    _check_square(g.num_outputs(), n := g.num_inputs())
    if found := extracted(g):
        _check_distance(abs(found.size - 1))
        return _of_gates(GateList(n, found.gates))
    if n > _MOST_EVALUATED_QUBITS:
        raise Refusal(
            f"This diagram does not have the shape of a circuit, and with {n} qubits it is too wide for a "
            f"matrix, which is formed for at most {_MOST_EVALUATED_QUBITS}.",
            Remedy("pass the circuit that it came from"),
            Remedy("reduce to_zx(g) with zx.full_reduce and try zx.extract_circuit"),
        )
    return _of_matrix(to_matrix(g))


def _check_numbers(symbols: set[Any]) -> None:
    if symbols:
        raise unbound_symbols(symbols)


def _check_square(outputs: int, inputs: int) -> None:
    if outputs != inputs:
        raise ValueError(
            f"A circuit needs a unitary, but this has {inputs} input and {outputs} output wires."
        )


def _check_distance(distance: float) -> None:
    if not distance <= _UNITARY_TOL:
        raise Refusal(
            f"A circuit needs a unitary, but this is {distance:.2g} from the nearest one, in the spectral "
            f"norm, where {_UNITARY_TOL:g} is allowed.",
            Remedy("if that is rounding, pass scipy.linalg.polar(M)[0]"),
        )


def _nearest_unitary(u: np.ndarray) -> np.ndarray:
    """Refuses a matrix that is not nearly unitary. Most are so up to rounding, which is quick to see."""
    states = probes(gates.qubits_of(u))
    with np.errstate(all="ignore"):
        defect = np.abs(((u @ states).conj().T @ u).conj().T - states).max()
    if defect <= FORMULA_ROUNDING * len(u) ** 0.5:
        return u
    _check_distance(np.abs(np.linalg.svd(u, compute_uv=False) - 1).max())
    return (3 * u - u @ u.conj().T @ u) / 2  # a step of Newton's method, which squares the distance
