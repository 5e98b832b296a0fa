"""Circuits for a unitary that shows no structure."""

import functools
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from ..core.lazy import lazy
from ..core.tolerances import CIRCUIT_TOL
from ..synthesis import shannon
from . import gates
from .gates import Gate

qiskit = lazy("qiskit")
transpiler = lazy("qiskit.transpiler.preset_passmanagers")
library = lazy("qiskit.circuit.library")

MOST_GENERIC_QUBITS = 9


class NoStructure(ValueError):
    """The unitary needs a generic circuit, and is too wide for one."""


def qiskit_circuits(u: np.ndarray) -> Iterator[Any]:
    """Qiskit's circuits of `u` and `cx` gates, the shortest first. Near special cases they are inaccurate."""
    n = gates.qubits_of(u)
    if n > MOST_GENERIC_QUBITS:
        raise NoStructure(
            f"A unitary with no structure is decomposed on at most {MOST_GENERIC_QUBITS} qubits, but this "
            f"has such a part on {n}. It would take about {4**n // 2:,} CNOTs."
        )
    # Qiskit finds different structure in each order of the bits. Its top bit is its last qubit.
    mirrored = u.reshape((2,) * 2 * n).T.reshape(u.shape).T
    circuits = [qiskit.QuantumCircuit(n), qiskit.QuantumCircuit(n)]
    circuits[0].append(library.UnitaryGate(u, check_input=False), range(n)[::-1])
    circuits[1].append(library.UnitaryGate(mirrored, check_input=False), range(n))
    for level in (3, 0):
        found = [_transpiler(level).run(circuit) for circuit in circuits]
        yield from sorted(found, key=lambda circuit: (circuit.num_nonlocal_gates(), len(circuit)))


@functools.cache
def _transpiler(level: int) -> Any:
    # With any routing, swaps at the end would be left out.
    return transpiler.generate_preset_pass_manager(level, basis_gates=["u", "cx"], routing_method="none")


def accurate_gates(u: np.ndarray) -> list[Gate]:
    """Slower than `qiskit_circuits`, and maybe a few gates longer, but right for any unitary."""
    return [
        gates.matrix_gate(gate.matrix, [gate.wire])
        if isinstance(gate, shannon.WireGate)
        else gates.phase(Fraction(1), *gate)
        for gate in shannon.decompose(u, CIRCUIT_TOL / 10)
    ]
