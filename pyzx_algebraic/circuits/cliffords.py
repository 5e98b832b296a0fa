"""Writing a unitary as Clifford gates, then a smaller unitary (its core), then Clifford gates.

Say that U *keeps* a Pauli string if it takes it to another one. The first gates turn the strings that U
keeps into X and Z on some wires (the *idle* ones), and Z on some more. The last gates do the same for the
images. Between them U does nothing to the idle wires, so the core is on the others alone.

A *table* is an array of bits with a row for each string, without its sign: table[k, 0] is its X part, and
table[k, 1] its Z part.
"""

import itertools
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from pyzx.linalg import Mat2

from ..core.lazy import lazy
from ..synthesis.stabilisers import stabilisers
from ..synthesis.target import Target
from . import from_qiskit, gates
from .angles import HALF
from .gates import Gate, GateKind, cnot, hadamard, phase
from .simulation import applied

qiskit = lazy("qiskit")


class Sandwich(NamedTuple):
    """The gates `before`, the matrix `core` on `wires`, and the gates `after`."""

    before: list[Gate]
    core: np.ndarray
    wires: list[int]
    after: list[Gate]


def sandwich(u: np.ndarray) -> Sandwich | None:
    """None if the unitary keeps no Pauli string. Of several, the one with the fewest CNOTs."""
    n = gates.qubits_of(u)
    strings = [
        [[mask >> bit & 1 for bit in range(2 * n)[::-1]] for mask in p[:2]] for p in stabilisers(Target.of(u))
    ]
    if not strings:
        return None
    images, kept = np.split(np.array(strings, dtype=np.int8), 2, axis=2)
    options = _frames(kept, images)
    options += [(gates.inverse(b), wires, gates.inverse(a)) for a, wires, b in _frames(images, kept)]
    before, wires, after = min(options, key=lambda option: _cnots(option[0] + option[2]))
    middle = applied(gates.inverse(after), applied(before, u.conj().T).conj().T)
    paulis, core = _without_idle_wires(middle, wires)
    return Sandwich(before, core, wires, paulis + after)


def _frames(kept: np.ndarray, images: np.ndarray) -> list[tuple[list[Gate], list[int], list[Gate]]]:
    """Ways to choose the gates before, the wires of the core and the gates after, up to Pauli gates."""
    n = kept.shape[2]
    found: dict[tuple[Gate, ...], list[int]] = {}
    for choice, twist in itertools.product(range(n), (False, True)):
        before, wires = _gathered(_commuting_with(kept), choice, twist)
        found[tuple(before)] = wires
    return [
        (list(before), wires, _shortest(gates.inverse(_matched(_after(before, kept), images)), n))
        for before, wires in found.items()
    ]


def _commuting_with(table: np.ndarray) -> np.ndarray:
    """Generators of the strings that commute with all of the table's."""
    rows = Mat2(table[:, ::-1].reshape(len(table), -1).tolist()).nullspace()
    return np.array(rows, dtype=np.int8).reshape(-1, *table.shape[1:])


def _gathered(table: np.ndarray, choice: int, twist: bool) -> tuple[list[Gate], list[int]]:
    """Gates that bring the strings onto as few wires as can be, and those wires."""
    found, wires = [], []
    while len(table := table[table.any(axis=(1, 2))]):
        first = table[np.argmin(table.any(axis=1).sum(axis=1))]
        touched = np.flatnonzero(first.any(axis=0)).tolist()
        wire = touched[choice % len(touched)]
        steps = to_z(first, wire, twist)
        table = _after(steps, table)
        if len(partners := table[table[:, 0, wire] == 1]):
            more = _to_x(partners[np.argmin(partners.any(axis=1).sum(axis=1))], wire)
            steps, table = steps + more, _after(more, table)
        table[:, :, wire] = 0  # which multiplies each string by those just made
        found += steps
        wires.append(wire)
    return found, sorted(wires)


def _matched(kept: np.ndarray, images: np.ndarray) -> list[Gate]:
    """Gates that take each image back to its string, where those generate X and Z on single wires."""
    count, _, n = kept.shape
    both = Mat2(np.hstack([kept.reshape(count, -1), images.reshape(count, -1)]).tolist())
    both.gauss(full_reduce=True)
    kept, images = np.array(both.data, dtype=np.int8).reshape(count, 2, 2, n).swapaxes(0, 1)
    row_of = {(part, wire): row for row, part, wire in np.argwhere(kept).tolist()}
    found: list[Gate] = []
    origins: dict[int, int] = {}  # from the wire that an image has reached to the one that it came from
    for wire in (wire for wire in range(n) if (1, wire) in row_of):
        free = [k for k in np.flatnonzero(images[row_of[1, wire]].any(axis=0)).tolist() if k not in origins]
        reached = wire if wire in free else free[0]
        steps = to_z(images[row_of[1, wire]], reached)
        if (0, wire) in row_of:
            steps += _to_x(_after(steps, images)[row_of[0, wire]], reached)
        found, images, origins[reached] = found + steps, _after(steps, images), wire
    for wire in sorted(set(range(n)) - origins.keys(), key=lambda wire: wire in origins.values()):
        origins[wire] = min(set(range(n)) - set(origins.values()), key=lambda origin: origin != wire)
    for _, (a, b), *_ in gates.permutation([origins[wire] for wire in range(n)]):
        found += [cnot(a, b), cnot(b, a), cnot(a, b)]
    return found


def to_z(string: np.ndarray, wire: int, twist: bool = False) -> list[Gate]:
    """Gates that make the string Z on one wire, which it touches. `twist` gives a second way."""
    x, z = string
    others = [k for k in np.flatnonzero(x | z).tolist() if k != wire]
    steps = [phase(HALF, k) for k in np.flatnonzero(x & z).tolist()]
    steps += [hadamard(k) for k in np.flatnonzero(x).tolist()]
    return steps + [phase(HALF, wire)] * (twist and bool(others)) + [cnot(k, wire) for k in others]


def _to_x(string: np.ndarray, wire: int) -> list[Gate]:
    """Gates that keep Z on the wire, and make the string, which anticommutes with it, X there."""
    x, z = string
    others = [k for k in np.flatnonzero(x | z).tolist() if k != wire]
    steps = [phase(HALF, k) for k in np.flatnonzero(x & z).tolist()]
    return steps + [hadamard(k) for k in others if not x[k]] + [cnot(wire, k) for k in others]


def _after(steps: Iterable[Gate], table: np.ndarray) -> np.ndarray:
    """The strings conjugated by H, S and CNOT gates."""
    table = table.copy()
    x, z = table.swapaxes(0, 1)
    for gate in steps:
        first, last = gate.wires[0], gate.wires[-1]
        if gate.kind is GateKind.H:
            table[:, :, first] = table[:, ::-1, first].copy()
        elif gate.kind is GateKind.PHASE:
            z[:, first] ^= x[:, first]
        else:
            x[:, last] ^= x[:, first]
            z[:, first] ^= z[:, last]
    return table


def _shortest(steps: list[Gate], n: int) -> list[Gate]:
    """These gates, or Qiskit's for the same Clifford, which have the fewest CNOTs on up to three wires."""
    if _cnots(steps) < 2:
        return steps
    circuit = qiskit.QuantumCircuit(n)
    for gate in steps:
        getattr(circuit, {GateKind.H: "h", GateKind.PHASE: "s", GateKind.X: "cx"}[gate.kind])(*gate.wires)
    return min(
        steps, from_qiskit.read(from_qiskit.quantum_info.Clifford(circuit).to_circuit()).gates, key=_cnots
    )


def _cnots(steps: list[Gate]) -> int:
    return sum(3 if gate.kind is GateKind.SWAP else len(gate.wires) == 2 for gate in steps)


def _without_idle_wires(u: np.ndarray, wires: list[int]) -> tuple[list[Gate], np.ndarray]:
    """Splits a unitary into Pauli gates, last, and a core on `wires` that flips none of them outright."""
    n = gates.qubits_of(u)
    bits = {wire: 1 << n - 1 - wire for wire in range(n)}
    idle = [wire for wire in range(n) if wire not in wires]
    row = int(np.argmax(np.abs(u[:, 0])))
    signs = [phase(Fraction(1), k) for k in idle if (u[row ^ bits[k], bits[k]] / u[row, 0]).real < 0]
    places = np.flatnonzero(np.arange(2**n) & sum(bits[k] for k in idle) == 0)
    return signs + [cnot(k) for k in range(n) if row & bits[k]], u[np.ix_(places ^ row, places)]
