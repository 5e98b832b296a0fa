"""Applying gates to arrays, with no diagram in between."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core.errors import Refusal, Remedy
from ..core.objects import MOST_DENSE_QUBITS
from ..core.tolerances import FORMULA_ROUNDING
from ..evaluation.values import to_sympy
from .angles import to_label
from .diagram import diagram_of
from .gates import Gate, GateKind, GateList

_PROBES = 8
_BLOCK = 2**16  # entries, which stay in the processor's cache while all the gates are applied


def unitary_of(circuit: GateList) -> Any:
    """The circuit's matrix: a NumPy array, or a SymPy matrix if it was read exactly or has symbols."""
    if circuit.qubits > MOST_DENSE_QUBITS:
        raise Refusal(
            f"A circuit's unitary is formed for at most {MOST_DENSE_QUBITS} qubits, got {circuit.qubits}.",
            Remedy("use {}, which forms no matrix", call="from_circuit(circuit)"),
        )
    if circuit.exact or circuit.symbols:
        return to_sympy(diagram_of(circuit))
    matrix = applied(circuit.gates, np.eye(2**circuit.qubits))
    for part in (matrix.real, matrix.imag):  # so that rounding leaves a 0 or a 1 as it is
        whole = np.round(part)
        np.copyto(part, whole, where=np.abs(part - whole) <= FORMULA_ROUNDING)
    return matrix


def probes(qubits: int) -> np.ndarray:
    """A few columns of random phases, the same each time. A matrix with a large entry makes one large."""
    return np.exp(2j * np.pi * np.random.default_rng(0).random((2**qubits, _PROBES)))


def applied(gates: Iterable[Gate], columns: np.ndarray) -> np.ndarray:
    """The gates' matrix times `columns`."""
    rows, count = columns.shape
    qubits, width = rows.bit_length() - 1, max(1, _BLOCK // rows)
    gates, result = list(gates), np.empty((rows, count), dtype=complex)
    for start in range(0, count, width):
        block = np.array(columns[:, start : start + width], dtype=complex, order="C")
        tensor = block.reshape((2,) * qubits + (-1,))
        for gate in gates:
            _apply(gate, tensor)
        result[:, start : start + width] = block
    return result


def _apply(gate: Gate, tensor: np.ndarray) -> None:
    """In place, on an array with an axis for each wire and a last one for the columns."""
    where = [slice(None)] * tensor.ndim
    for wire, bit in gate.controls:
        where[wire] = slice(bit, bit + 1)
    part = tensor[tuple(where)]
    if gate.kind is GateKind.PHASE:
        part *= to_label(gate.value)
    elif gate.kind is GateKind.SWAP:
        part[...] = part.swapaxes(*gate.targets).copy()
    elif gate.kind is GateKind.MATRIX:
        part = np.moveaxis(part, gate.targets, range(len(gate.targets)))
        part[...] = (gate.value @ part.reshape(len(gate.value), -1)).reshape(part.shape)
    else:
        zero, one = part.swapaxes(0, gate.targets[0])
        if gate.kind is GateKind.H:
            zero[...], one[...] = (zero + one) * math.sqrt(0.5), (zero - one) * math.sqrt(0.5)
        elif gate.value == 1:
            zero[...], one[...] = one.copy(), zero.copy()
        else:
            change = (zero - one) * ((to_label(gate.value) - 1) / 2)
            zero += change
            one -= change
