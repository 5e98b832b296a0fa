"""Any unitary as one-qubit gates and CZs, by Qiskit's quantum Shannon decomposition, checked.

Near a degenerate case, such as a unitary within 1e-5 of the identity, Qiskit rounds to that case. So each
result is multiplied out, and if it is off, a few random gates are split off to leave a generic unitary.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ..core.lazy import lazy
from .target import Inexpressible

qiskit_synthesis = lazy("qiskit.synthesis")

_H, _S = np.array([[1, 1], [1, -1]], dtype=complex) / np.sqrt(2), np.diag([1, 1j])
_DEPTHS = (0, 1, 2, 4, 8, 16, 32, 64)  # layers of random gates; the last ones make any unitary generic


class WireGate(NamedTuple):
    wire: int
    matrix: np.ndarray


class ControlledZ(NamedTuple):
    first: int
    second: int


Gates = list[WireGate | ControlledZ]


def decompose(u: np.ndarray, accuracy: float) -> Gates:
    """Gates, first to last, whose product is within `accuracy` of u in every entry, phase included.

    Wire 0 is the top bit. On each wire, at most one gate stands between two CZs. Two qubits take at most
    three CZs.
    """
    wires = len(u).bit_length() - 1
    for attempt in _attempts(u, wires):
        gates = _merged(attempt)
        found = _applied(gates, np.eye(len(u), dtype=complex))
        phase = np.exp(1j * np.angle(np.vdot(found, u)))
        if np.abs(phase * found - u).max() <= accuracy:
            return _merged([WireGate(0, phase * np.eye(2)), *gates])
    raise Inexpressible("its decomposition into gates is not accurate enough for so small a tol")


def _attempts(u: np.ndarray, wires: int) -> Iterator[Gates]:
    left, _, right = np.linalg.svd(u)
    u = left @ right  # the nearest unitary, since Qiskit takes no other
    if wires == 1:
        yield [WireGate(0, u)]
    elif wires == 2:
        yield _by_qiskit(u)
        yield _three_czs(u)
    else:
        rng = np.random.default_rng(0)
        for depth in _DEPTHS:
            first = [gate for _ in range(depth) for gate in _random_layer(wires, rng)]
            yield first + _by_qiskit(u @ _applied(first, np.eye(len(u), dtype=complex)).conj().T)


def _by_qiskit(u: np.ndarray) -> Gates:
    circuit = qiskit_synthesis.qs_decomposition(u)
    return list(_read(circuit, range(circuit.num_qubits)[::-1]))  # Qiskit's qubit 0 is the lowest bit


def _read(circuit: Any, wires: Iterable[int]) -> Iterator[WireGate | ControlledZ]:
    wire_of = dict(zip(circuit.qubits, wires, strict=True))
    for instruction in circuit.data:
        own = [wire_of[qubit] for qubit in instruction.qubits]
        if instruction.name == "cx":
            yield from _cnot(*own)
        elif len(own) == 1 and (matrix := instruction.matrix) is not None:
            yield WireGate(own[0], matrix)
        else:
            yield from _read(instruction.operation.definition, own)


def _cnot(control: int, target: int) -> Gates:
    return [WireGate(target, _H), ControlledZ(control, target), WireGate(target, _H)]


def _three_czs(u: np.ndarray) -> Gates:
    """From u = K1 exp(i (a XX + b YY + c ZZ)) K2. Between CNOTs, the three strings are XI, -XZ and IZ."""
    weyl = qiskit_synthesis.TwoQubitWeylDecomposition(u, fidelity=None)

    def about_z(angle: float) -> np.ndarray:
        return np.diag(np.exp([1j * angle, -1j * angle]))

    return [
        WireGate(0, _S @ weyl.K2l),
        WireGate(1, _S.conj() @ weyl.K2r),
        *_cnot(0, 1),  # with the S gates around it, a CNOT and then a CZ
        WireGate(1, _S),
        WireGate(0, _H @ about_z(-weyl.b) @ _H),
        ControlledZ(0, 1),
        WireGate(0, _H @ about_z(weyl.a) @ _H),
        WireGate(1, about_z(weyl.c)),
        *_cnot(0, 1),
        WireGate(0, weyl.K1l),
        WireGate(1, weyl.K1r),
    ]


def _random_layer(wires: int, rng: np.random.Generator) -> Gates:
    matrices = np.linalg.qr(rng.normal(size=(wires, 2, 2)) + 1j * rng.normal(size=(wires, 2, 2)))[0]
    order = rng.permutation(wires).tolist()
    return [*map(WireGate, range(wires), matrices), *map(ControlledZ, order[::2], order[1::2])]


def _merged(gates: Gates) -> Gates:
    merged: Gates = []
    waiting: dict[int, np.ndarray] = {}
    for gate in gates:
        if isinstance(gate, ControlledZ):
            merged += [WireGate(wire, waiting.pop(wire)) for wire in gate if wire in waiting]
            merged.append(gate)
        else:
            waiting[gate.wire] = gate.matrix @ waiting[gate.wire] if gate.wire in waiting else gate.matrix
    return merged + [WireGate(*item) for item in waiting.items()]


def _applied(gates: Gates, matrix: np.ndarray) -> np.ndarray:
    """The gates after `matrix`, which is used up."""
    shape = matrix.shape
    for gate in gates:
        if isinstance(gate, WireGate):
            matrix = gate.matrix @ matrix.reshape(2**gate.wire, 2, -1)
        else:
            top, bottom = sorted(gate)
            matrix.reshape(2**top, 2, 2 ** (bottom - top - 1), 2, -1)[:, 1, :, 1] *= -1
    return matrix.reshape(shape)
