"""Trying each kind of structure on a unitary, and keeping the cheapest gates that are seen to be right.

An *option* is a list of gates that should give the unitary. Each is tried on random states before it
counts, and is given its global phase then, which matters once it is put under a control.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from ..core.tolerances import CIRCUIT_TOL, SYNTH_TOL
from ..synthesis import kronecker
from ..synthesis.target import Target
from . import basic, cliffords, diagonals, from_qiskit, gates, generic, rotations
from .angles import snapped
from .control_wires import control_wires, to_z_axis
from .gates import Gate, GateKind
from .simulation import applied, probes

MOST_COMPARED_QUBITS = 8  # up to here, what structure gives is compared with Qiskit's circuit
_MOST_COMPARED_PART_QUBITS = 5


def gates_for(u: np.ndarray, known: Iterable[list[Gate]] = ()) -> list[Gate]:
    """Gates whose product is u, global phase included. `known` are options to consider as well.

    Of those with no more two-qubit gates than Qiskit's circuit, it is the one with the fewest T gates.
    """
    options = _right_ones((*known, *_by_wires(u, controls=0), *_by_paulis(u)), u)
    ranked = sorted(((basic.cost(option), option) for option in options), key=lambda pair: pair[0])
    if ranked and (gates.qubits_of(u) > MOST_COMPARED_QUBITS or not ranked[0][0].two_qubit):
        return ranked[0][1]
    for theirs in _generic(u, fewer_than=ranked[0][0].two_qubit if ranked else math.inf):
        most = sum(len(gate.wires) == 2 for gate in theirs)
        return next((option for cost, option in ranked if cost.two_qubit <= most), theirs)
    return ranked[0][1]


def gates_for_block(u: np.ndarray, controls: int) -> list[Gate]:
    """Gates for a unitary that will be put under so many controls, which changes what is cheapest."""
    options = _right_ones(_by_wires(u, controls), u)
    return _cheapest(options, gates.qubits_of(u), controls) if options else _part(u, _by_paulis(u))


def _part(u: np.ndarray, found: Iterable[list[Gate]]) -> list[Gate]:
    """The cheapest of these options for a part of a larger unitary, and of Qiskit's if the part is small."""
    options, n = _right_ones(found, u), gates.qubits_of(u)
    if not options or 1 < n <= _MOST_COMPARED_PART_QUBITS:
        options += _generic(u, min((basic.cost(option).two_qubit for option in options), default=math.inf))
    return _cheapest(options, n, controls=0)


def _cheapest(options: list[list[Gate]], qubits: int, controls: int) -> list[Gate]:
    def cost(option: list[Gate]) -> basic.Cost:
        added = gates.controlled(option, gates.ones(range(qubits, qubits + controls)))
        return basic.cost([gate for gate in added if not _is_swap(gate)])  # those merge with later ones

    return min(options, key=cost) if len(options) > 1 else options[0]


def _right_ones(options: Iterable[list[Gate]], u: np.ndarray) -> list[list[Gate]]:
    """Those that are u up to a global phase, each with that phase."""
    states = probes(gates.qubits_of(u))
    expected, found = u @ states, []
    for option in options:
        wired = [gate for gate in option if gate.wires]
        actual = applied(wired, states)
        radians = np.angle(np.vdot(actual, expected))
        if np.abs(actual * np.exp(1j * radians) - expected).max() <= CIRCUIT_TOL / 4:
            found.append([gates.phase(snapped(radians / np.pi, SYNTH_TOL)), *wired])
    return found


def _generic(u: np.ndarray, fewer_than: float) -> list[list[Gate]]:
    """One option that uses no structure of ours, or none if it is clear that it has too many CNOTs."""
    for circuit in generic.qiskit_circuits(u):
        if circuit.num_nonlocal_gates() >= fewer_than:
            return []
        if found := _right_ones([from_qiskit.read(circuit).gates], u):
            return found
    return [generic.accurate_gates(u)]


def _by_paulis(u: np.ndarray) -> Iterator[list[Gate]]:
    """From the structure that Clifford gates hide."""
    with suppress(generic.NoStructure):
        if len(u) > 2 and (parts := cliffords.sandwich(_denoised(u))):
            core = _part(parts.core, (*_by_wires(parts.core, controls=0), *_by_rotations(parts.core)))
            yield parts.before + gates.moved(core, parts.wires) + parts.after
        else:
            yield from _by_rotations(u)


def _by_rotations(u: np.ndarray) -> Iterator[list[Gate]]:
    if 1 <= gates.qubits_of(u) <= rotations.MOST_ROTATED_QUBITS:
        rest, last = rotations.without_rotations(u)
        if last:
            yield _any_part(rest) + last


def _any_part(u: np.ndarray) -> list[Gate]:
    return _part(u, (*_by_wires(u, controls=0), *_by_paulis(u)))


def _by_wires(u: np.ndarray, controls: int) -> Iterator[list[Gate]]:
    """From the structure that is seen wire by wire."""
    u = _denoised(u)
    with suppress(generic.NoStructure):
        if _is_diagonal(u):
            yield from diagonals.options(u.diagonal())
        elif len(u) == 2:
            yield from _one_qubit(u)
        elif (found := _tensor_product(u, controls) or _controlled(u, controls)) is not None:
            yield found
        elif (found := _controlled(u.conj().T, controls)) is not None:
            yield gates.inverse(found)


def _one_qubit(u: np.ndarray) -> Iterator[list[Gate]]:
    """As it is, and as a diagonal in another basis, which is cheaper to control."""
    yield [gates.matrix_gate(u, [0])]
    special = u / np.sqrt(np.linalg.det(u))
    basis = to_z_axis((special - special.conj().T) / 2j, 0)
    eigenvalues = applied(basis, u) @ applied(basis, np.eye(2)).conj().T
    for option in diagonals.options(eigenvalues.diagonal()):
        yield gates.conjugated(option, basis)


def _tensor_product(u: np.ndarray, controls: int) -> list[Gate] | None:
    """Unitaries side by side, and then swaps."""
    factors = kronecker.factors(Target.of(u))
    if len(factors) == 1:
        return None
    found: list[Gate] = []
    destinations: dict[int, int] = {}
    for factor in factors:
        block = factor.matrix().dense()
        block /= np.linalg.norm(block[0])
        found += gates.moved(
            gates_for_block(block, controls) if controls else _any_part(block), factor.inputs
        )
        destinations |= dict(zip(factor.inputs, factor.outputs, strict=True))
    return _with_swaps_last(found, [destinations[wire] for wire in sorted(destinations)])


def _controlled(u: np.ndarray, controls: int) -> list[Gate] | None:
    """One block of a control wire always, and under the control what changes it into the other."""
    n = gates.qubits_of(u)
    for first, wire, output, blocks in control_wires(u):
        bit = int(_irregularity(blocks[0]) <= _irregularity(blocks[1]))
        always, sometimes = blocks[1 - bit], blocks[bit]
        earlier, later = always.conj().T @ sometimes, sometimes @ always.conj().T
        change = min(earlier, later, key=_irregularity)
        if _nonzeros(change) > len(change) and not _is_diagonal(always):
            continue  # two dense blocks are better left to Qiskit
        others = [k for k in range(n) if k != wire]
        plain = gates.moved(gates_for_block(always, controls), others)
        rare = gates.controlled(gates.moved(gates_for_block(change, controls + 1), others), ((wire, bit),))
        destinations = [k for k in range(n) if k != output]
        destinations.insert(wire, output)
        return _with_swaps_last(first + (rare + plain if change is earlier else plain + rare), destinations)
    return None


def _with_swaps_last(steps: list[Gate], destinations: list[int]) -> list[Gate]:
    """The steps, then each wire k taken to destinations[k], with all their swaps merged."""
    found, held_by = [], list(range(len(destinations)))
    for gate in steps:
        if _is_swap(gate):
            a, b = gate.targets
            held_by[a], held_by[b] = held_by[b], held_by[a]
        else:
            found += gates.moved([gate], held_by)
    return found + gates.permutation([destinations[held_by.index(wire)] for wire in range(len(held_by))])


def _is_swap(gate: Gate) -> bool:
    return gate.kind is GateKind.SWAP and not gate.controls


def _denoised(u: np.ndarray) -> np.ndarray:
    return np.where(np.abs(u) > SYNTH_TOL, u, 0)


def _nonzeros(array: np.ndarray) -> int:
    return int(np.count_nonzero(np.abs(array) > SYNTH_TOL))


def _is_diagonal(u: np.ndarray) -> bool:
    return _nonzeros(u) == _nonzeros(u.diagonal())


def _irregularity(u: np.ndarray) -> tuple[int, int]:
    """How many entries are nonzero off the diagonal, and how many on it differ from the first."""
    return _nonzeros(u) - _nonzeros(u.diagonal()), _nonzeros(u.diagonal() - u[0, 0])
