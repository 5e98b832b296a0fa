"""The five kinds of gate that every circuit is read into, and the usual gates in their terms."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..core import labels
from .angles import HALF, Angle

MOST_GATES = 1_000_000  # that a file, a loop or a power may expand to
MOST_FILE_QUBITS = 100_000
MOST_MATRIX_GATE_QUBITS = 10  # for a gate whose matrix has yet to be computed

Controls: TypeAlias = tuple[tuple[int, int], ...]  # pairs of a wire and the bit that it must carry


class GateKind(Enum):
    PHASE = auto()  # multiplies by exp(i pi value). It has no target: Z is a phase with one control
    X = auto()  # H diag(1, exp(i pi value)) H, which is NOT for the value 1
    H = auto()
    SWAP = auto()
    MATRIX = auto()  # the value is a unitary array, whose top bit is the first target


class Gate(NamedTuple):
    """What is done to the targets, where all the controls hold. Global phases count."""

    kind: GateKind
    targets: tuple[int, ...] = ()
    controls: Controls = ()
    value: Any = None

    @property
    def wires(self) -> tuple[int, ...]:
        return (*(wire for wire, _ in self.controls), *self.targets)

    def inverse(self) -> "Gate":
        if self.kind is GateKind.MATRIX:
            return self._replace(value=self.value.conj().T)
        if self.kind in (GateKind.H, GateKind.SWAP) or self.value == 1:
            return self
        return self._replace(value=-self.value)


@dataclass
class GateList:
    """A unitary circuit. Qubit k is wire k.

    Attributes:
        notes: what was left out in reading it, in words for the user.
        exact: whether it was read with no floats, so that its matrix can be exact.
    """

    qubits: int
    gates: list[Gate]
    notes: list[str] = field(default_factory=list)
    exact: bool = False

    @property
    def symbols(self) -> set[Any]:
        return {symbol for gate in self.gates for symbol in labels.symbols_of(gate.value)}


def qubits_of(array: np.ndarray) -> int:
    return len(array).bit_length() - 1


def ones(wires: Iterable[int]) -> Controls:
    return tuple((wire, 1) for wire in wires)


def phase(angle: Angle, *wires: int) -> Gate:
    """Multiplies by exp(i pi angle) where all the wires carry 1."""
    return Gate(GateKind.PHASE, (), ones(wires), angle)


def x_phase(angle: Angle, wire: int) -> Gate:
    return Gate(GateKind.X, (wire,), (), angle)


def cnot(*wires: int) -> Gate:
    """NOT on the last wire, controlled by all the others, if any."""
    return Gate(GateKind.X, wires[-1:], ones(wires[:-1]), Fraction(1))


def hadamard(wire: int) -> Gate:
    return Gate(GateKind.H, (wire,))


def swap(a: int, b: int) -> Gate:
    return Gate(GateKind.SWAP, (a, b))


def matrix_gate(matrix: Any, wires: Sequence[int]) -> Gate:
    return Gate(GateKind.MATRIX, tuple(wires), (), np.asarray(matrix, dtype=complex))


def y_phase(angle: Angle, wire: int) -> list[Gate]:
    """Leaves Y's eigenvector of value 1, and multiplies the other by exp(i pi angle)."""
    return [phase(-HALF, wire), x_phase(angle, wire), phase(HALF, wire)]


def permutation(destinations: Sequence[int]) -> list[Gate]:
    """The fewest swaps that take each wire k to wire destinations[k]."""
    pending, swaps = list(destinations), []
    for wire in range(len(pending)):
        while (other := pending[wire]) != wire:
            pending[wire], pending[other] = pending[other], other
            swaps.append(swap(wire, other))
    return swaps


def inverse(gates: Sequence[Gate]) -> list[Gate]:
    return [gate.inverse() for gate in reversed(gates)]


def conjugated(inner: Iterable[Gate], outer: Sequence[Gate]) -> list[Gate]:
    """`outer`, then `inner`, then `outer` undone."""
    return [*outer, *inner, *inverse(outer)]


def moved(gates: Iterable[Gate], wires: Sequence[int] | Mapping[int, int]) -> list[Gate]:
    """The same gates with wires[k] in place of each wire k."""
    return [
        Gate(kind, tuple(wires[k] for k in targets), tuple((wires[k], bit) for k, bit in controls), value)
        for kind, targets, controls, value in gates
    ]


def controlled(gates: Sequence[Gate], controls: Controls) -> list[Gate]:
    """The gates, taken only where the controls hold. Those that are undone at the end need no control."""
    if not controls:
        return list(gates)
    phases = [gate for gate in gates if not gate.wires]
    gates = [gate for gate in gates if gate.wires]
    depth = 0
    while 2 * depth + 1 < len(gates) and _undoes(gates[-1 - depth], gates[depth]):
        depth += 1
    inner = phases + gates[depth : len(gates) - depth]
    return conjugated((gate._replace(controls=controls + gate.controls) for gate in inner), gates[:depth])


def _undoes(gate: Gate, earlier: Gate) -> bool:
    return gate.kind is not GateKind.MATRIX and gate == earlier.inverse()


def repeated(gates: list[Gate], times: int) -> list[Gate]:
    check_count(len(gates) * abs(times))
    return (gates if times > 0 else inverse(gates)) * abs(times) if gates else []


def check_count(count: int) -> None:
    if count > MOST_GATES:
        raise ValueError(f"This expands to more than {MOST_GATES:,} gates, which is the limit.")


def check_qubits(count: int) -> None:
    if count > MOST_FILE_QUBITS:
        raise ValueError(f"A circuit file may have {MOST_FILE_QUBITS:,} qubits, and as many classical bits.")


def check_matrix_fits(name: str, qubits: int) -> None:
    if qubits > MOST_MATRIX_GATE_QUBITS:
        raise ValueError(
            f"The gate `{name}` is known by its matrix alone, which is formed for at most "
            f"{MOST_MATRIX_GATE_QUBITS} qubits, not {qubits}. Decompose it first."
        )
