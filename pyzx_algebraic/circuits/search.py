"""Trying each kind of structure on a unitary, and keeping the cheapest gates that are seen to be right."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from ..core.tolerances import CIRCUIT_TOL, SYNTH_TOL
from ..synthesis import kronecker
from ..synthesis.target import Target
from . import basic, cliffords, diagonals, from_qiskit, gates, generic, rotations
from .angles import snapped
from .control_wires import ControlWire, control_wires, to_z_axis
from .gates import Gate, GateKind
from .simulation import applied, probes

MOST_COMPARED_QUBITS = 8  # up to here, what structure gives is compared with Qiskit's circuit
_MOST_COMPARED_PART_QUBITS = 5


def gates_for(u: np.ndarray, known: Iterable[list[Gate]] = ()) -> list[Gate]:
    """Gates whose product is u, global phase included. `known` are lists of gates to consider as well.

    Of the lists with no more two-qubit gates than Qiskit's, it is the one with the fewest T gates.
    """
    options = _right_ones((*known, *_structured(u, 0, is_core=False)), u)
    ranked = sorted(((basic.cost(option), option) for option in options), key=lambda pair: pair[0])
    if ranked and (gates.qubits_of(u) > MOST_COMPARED_QUBITS or not ranked[0][0].two_qubit):
        return ranked[0][1]
    theirs = _generic(u, ranked[0][0].two_qubit if ranked else math.inf)
    most = math.inf if theirs is None else sum(len(gate.wires) == 2 for gate in theirs)
    return next((option for cost, option in ranked if cost.two_qubit <= most), theirs or [])


def gates_for_part(u: np.ndarray, controls: int, is_core: bool = False) -> list[Gate]:
    """Gates for a part of a larger unitary, with the fewest T gates.

    Args:
        controls: how many controls the gates will get, which changes what is cheapest.
        is_core: whether the Clifford gates have been taken out of u already.
    """
    n = gates.qubits_of(u)

    def cost(option: list[Gate]) -> basic.Cost:
        if controls:
            return basic.cost(gates.controlled(option, gates.ones(range(n, n + controls))))
        return basic.cost([gate for gate in option if not _is_swap(gate)])  # they merge with the others

    options = _right_ones(_structured(u, controls, is_core), u)
    best = min(options, key=cost, default=None)
    if best is not None and (controls or not 1 < n <= _MOST_COMPARED_PART_QUBITS):
        return best
    theirs = _generic(u, math.inf if best is None else cost(best).two_qubit)
    found = [option for option in (best, theirs) if option is not None]
    return min(found, key=cost) if len(found) > 1 else found[0]


def _generic(u: np.ndarray, fewer_than: float) -> list[Gate] | None:
    """Gates that use no structure of ours. None if it is clear that they take too many CNOTs."""
    for circuit in generic.qiskit_circuits(u):
        if circuit.num_nonlocal_gates() >= fewer_than:
            return None
        if (found := _fitted(from_qiskit.read(circuit).gates, u)) is not None:
            return found
    return generic.accurate_gates(u)


def _right_ones(options: Iterable[list[Gate]], u: np.ndarray) -> list[list[Gate]]:
    return [fitted for option in options if (fitted := _fitted(option, u)) is not None]


def _fitted(option: list[Gate], u: np.ndarray) -> list[Gate] | None:
    """The gates with the global phase that makes them u, or None if there is none."""
    states = probes(gates.qubits_of(u))
    actual, expected = applied(option, states), u @ states
    angle = np.angle(np.vdot(actual, expected))
    if not np.abs(actual * np.exp(1j * angle) - expected).max() <= CIRCUIT_TOL / 4:
        return None
    total = math.fsum([angle / np.pi, *(gate.value for gate in option if not gate.wires)])
    return [gates.phase(snapped(total, SYNTH_TOL)), *(gate for gate in option if gate.wires)]


def _structured(u: np.ndarray, controls: int, is_core: bool) -> Iterator[list[Gate]]:
    """Lists of gates that should give u, up to a global phase."""
    u = np.where(np.abs(u) > SYNTH_TOL, u, 0)
    with suppress(generic.NoStructure):
        yield from _by_wires(u, controls)
    with suppress(generic.NoStructure):
        yield from _by_paulis(u, controls, is_core)


def _by_wires(u: np.ndarray, controls: int) -> Iterator[list[Gate]]:
    """From structure that is seen wire by wire."""
    if _is_diagonal(u):
        yield from diagonals.options(u.diagonal())
    elif len(u) == 2:
        yield from _one_qubit(u)
    elif (found := _tensor_product(u, controls) or _controlled(u, controls)) is not None:
        yield found
    elif (found := _controlled(u.conj().T, controls)) is not None:
        yield gates.inverse(found)


def _by_paulis(u: np.ndarray, controls: int, is_core: bool) -> Iterator[list[Gate]]:
    """From structure that Clifford gates hide."""
    n = gates.qubits_of(u)
    if n > 1 and not is_core and (parts := cliffords.sandwich(u)):
        core = gates_for_part(parts.core, controls, is_core=True)
        yield parts.before + gates.moved(core, parts.wires) + parts.after
    elif 1 <= n <= rotations.MOST_ROTATED_QUBITS:
        rest, last = rotations.without_rotations(u)
        if last:
            yield gates_for_part(rest, controls) + last


def _is_diagonal(u: np.ndarray) -> bool:
    return _nonzeros(u) == _nonzeros(u.diagonal())


def _nonzeros(array: np.ndarray) -> int:
    return int(np.count_nonzero(np.abs(array) > SYNTH_TOL))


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
    found, destinations = [], {}
    for factor in factors:
        block = factor.matrix().dense()
        found += gates.moved(gates_for_part(block / np.linalg.norm(block[0]), controls), factor.inputs)
        destinations |= dict(zip(factor.inputs, factor.outputs, strict=True))
    return _with_swaps_last(found, [destinations[wire] for wire in sorted(destinations)])


def _controlled(u: np.ndarray, controls: int) -> list[Gate] | None:
    """Block 0 or 1 of a control wire always, and what makes it the other block under the control."""
    for found in control_wires(u):
        if (result := _by_blocks(found, controls)) is not None:
            return result
    return None


def _by_blocks(found: ControlWire, controls: int) -> list[Gate] | None:
    size = len(found.blocks[0])
    n = size.bit_length()
    bit = int(_distance_from_identity(found.blocks[0]) <= _distance_from_identity(found.blocks[1]))
    always, sometimes = found.blocks[1 - bit], found.blocks[bit]
    earlier, later = always.conj().T @ sometimes, sometimes @ always.conj().T
    is_earlier = _distance_from_identity(earlier) <= _distance_from_identity(later)
    change = earlier if is_earlier else later
    if _nonzeros(change) > size and not _is_diagonal(always):  # two dense blocks are better left to Qiskit
        return None
    others = [wire for wire in range(n) if wire != found.wire]
    plain = gates.moved(gates_for_part(always, controls), others)
    rare = gates.controlled(gates.moved(gates_for_part(change, controls + 1), others), ((found.wire, bit),))
    destinations = [wire for wire in range(n) if wire != found.exit]
    destinations.insert(found.wire, found.exit)
    return _with_swaps_last(found.first + (rare + plain if is_earlier else plain + rare), destinations)


def _distance_from_identity(u: np.ndarray) -> tuple[int, int]:
    """How many entries are nonzero off the diagonal, and how many on it differ from the first."""
    return _nonzeros(u) - _nonzeros(u.diagonal()), _nonzeros(u.diagonal() - u[0, 0])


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
