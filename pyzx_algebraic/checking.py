"""The command's `--check`: a diagram against what it was made from, computed without a diagram."""

import itertools
import random
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from .circuits.gates import Gate, GateList
from .circuits.simulation import applied
from .core import pauli_sums
from .core.dims import Dims, sides_of_matrix
from .core.errors import Refusal, Remedy
from .core.matrices import as_matrix, as_qubit_matrix
from .core.pauli_sums import PauliSum
from .core.scalar import unbound_symbols
from .core.tolerances import MATRIX_ROUNDING
from .evaluation.comparison import error_between
from .evaluation.values import entry
from .graph.graph import AlgebraicGraph

MOST_COMPARED = 2**20  # of a circuit or a Pauli sum that is compared whole; a larger one is sampled
SAMPLES = 8
_MOST_VECTOR_QUBITS = 20
_MOST_STEPS = 2_000_000  # amplitudes times gates, to follow one column of a wider circuit: a few seconds


class Check(NamedTuple):
    error: float  # as a fraction of the largest entry
    samples: int | None = None  # None if all entries were compared


def check(g: AlgebraicGraph, given: Any, dims: Dims | None) -> Check:
    """`given` is a matrix, a `GateList` or a `PauliSum`."""
    if isinstance(given, GateList):
        if symbols := given.symbols:
            raise unbound_symbols(symbols)
        if dims is None and 4**given.qubits > MOST_COMPARED:
            return _sampled(g, given)
        given = applied(given.gates, np.eye(2**given.qubits))
    elif isinstance(given, PauliSum) and dims is None and pauli_sums.entry_count(given) > MOST_COMPARED:
        return _sampled(g, given)
    matrix = as_qubit_matrix(given, pad=True) if dims is None else as_matrix(given)
    if dims is not None:
        matrix = sides_of_matrix(dims, matrix.shape).on_wires(matrix)
    return Check(error_between(g, matrix))


def _sampled(g: AlgebraicGraph, given: GateList | PauliSum) -> Check:
    """One entry from each of a few random columns, drawn by its squared modulus."""
    rng, found, expected = random.Random(0), [], []
    for _ in range(SAMPLES):
        index = rng.getrandbits(g.num_inputs())
        column = _circuit_column(given, index) if isinstance(given, GateList) else _pauli_column(given, index)
        sizes = np.abs(list(column.values()))
        [row] = rng.choices(list(column), ((sizes / sizes.max()) ** 2).tolist() if sizes.any() else None)
        found.append(entry(g, row, index))
        expected.append(column[row])
    largest = np.abs([found, expected]).max() or 1
    return Check(float(np.abs(np.subtract(found, expected)).max() / largest), SAMPLES)


def _pauli_column(terms: PauliSum, index: int) -> dict[int, complex]:
    column: dict[int, complex] = defaultdict(complex)
    for string, coefficient in terms.items():
        x, z = pauli_sums.masks_of(string)
        column[index ^ x] += complex(coefficient) * 1j ** (
            (string.count("Y") + 2 * (index & z).bit_count()) % 4
        )
    return column


def _circuit_column(circuit: GateList, index: int) -> dict[int, complex]:
    """The nonzero amplitudes that the circuit makes of a basis state."""
    if circuit.qubits <= _MOST_VECTOR_QUBITS:
        vector = applied(circuit.gates, np.eye(1, 2**circuit.qubits, index).T)
        return dict(enumerate(vector.ravel().tolist()))
    state, steps = {index: 1 + 0j}, 0
    for gate in circuit.gates:
        if (steps := steps + (len(state) << len(gate.targets))) > _MOST_STEPS:
            raise Refusal(
                f"This circuit of {circuit.qubits} qubits spreads a basis state too widely to be simulated, "
                "so there is nothing to check its diagram against.",
                Remedy("leave out {}", "check"),
            )
        state = _after(gate, state, circuit.qubits)
    return state


def _after(gate: Gate, state: dict[int, complex], qubits: int) -> dict[int, complex]:
    def spelt(wires: Any, bits: Any) -> int:
        return sum(bit << (qubits - 1 - wire) for wire, bit in zip(wires, bits, strict=True))

    count = len(gate.targets)
    matrix = applied([gate._replace(targets=tuple(range(count)), controls=())], np.eye(2**count))
    patterns = [spelt(gate.targets, bits) for bits in itertools.product((0, 1), repeat=count)]
    images = dict(zip(patterns, matrix.T.tolist(), strict=True))
    control_wires = [wire for wire, _ in gate.controls]
    watched = spelt(control_wires, [1] * len(control_wires))
    wanted = spelt(control_wires, [bit for _, bit in gate.controls])
    result: dict[int, complex] = defaultdict(complex)
    for basis, amplitude in state.items():
        if basis & watched != wanted:
            result[basis] += amplitude
            continue
        before = basis & patterns[-1]
        for after, factor in zip(patterns, images[before], strict=True):
            result[basis ^ before ^ after] += factor * amplitude
    return {basis: amplitude for basis, amplitude in result.items() if abs(amplitude) > MATRIX_ROUNDING}
