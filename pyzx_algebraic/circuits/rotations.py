"""Taking rotations about Pauli strings off the end of a unitary, such as its T gates among Cliffords.

If u takes a Pauli string to a sum of just two, a rotation about their product turns that sum into one
string. What is left of u then keeps one string more than u did, so this ends after 2n steps at most.
"""

import functools
import itertools
import math

import numpy as np

from ..core.tolerances import CIRCUIT_TOL, SYNTH_TOL
from . import gates
from .angles import snapped
from .cliffords import to_z
from .gates import Gate
from .simulation import applied

MOST_ROTATED_QUBITS = 5  # the work grows as 64^n
_PAULIS = {(0, 0): np.eye(2), (0, 1): np.diag([1, -1]), (1, 0): np.eye(2)[::-1], (1, 1): [[0, -1j], [1j, 0]]}


def without_rotations(u: np.ndarray) -> tuple[np.ndarray, list[Gate]]:
    """What is left of u, and the gates that follow it."""
    found: list[Gate] = []
    while rotation := _last_rotation(u):
        u, found = applied(gates.inverse(rotation), u), rotation + found
    return u, found


@functools.cache
def _strings(n: int) -> tuple[np.ndarray, np.ndarray]:
    """All Pauli strings, as a table (see `cliffords`) and as matrices."""
    words = list(itertools.product(_PAULIS, repeat=n))
    matrices = [functools.reduce(np.kron, [np.array(_PAULIS[letter]) for letter in word]) for word in words]
    return np.array(words).swapaxes(1, 2), np.array(matrices)


def _last_rotation(u: np.ndarray) -> list[Gate]:
    table, paulis = _strings(gates.qubits_of(u))
    images = (u @ paulis @ u.conj().T).reshape(len(paulis), -1)
    weights = (images @ paulis.reshape(len(paulis), -1).conj().T).real / len(u)
    is_term, is_noise = np.abs(weights) > CIRCUIT_TOL, np.abs(weights) <= SYNTH_TOL
    rows = np.flatnonzero((is_term.sum(axis=1) == 2) & (is_term | is_noise).all(axis=1))
    pairs = [(row, *np.flatnonzero(is_term[row])) for row in rows]
    if not pairs:
        return []
    row, a, b = min(pairs, key=lambda pair: (table[pair[1]] ^ table[pair[2]]).any(axis=0).sum())
    axis = table[a] ^ table[b]
    wire = int(np.flatnonzero(axis.any(axis=0))[-1])
    basis = to_z(axis, wire)
    # exp(t ba / 2) turns a towards b by t, and the gates make ba into i Z or -i Z.
    sign = applied(basis, paulis[b] @ paulis[a] @ applied(gates.inverse(basis), np.eye(len(u), 1)))[0, 0].imag
    angle = -round(sign) * math.atan(weights[row, b] / weights[row, a]) / math.pi
    return gates.conjugated([gates.phase(snapped(angle, SYNTH_TOL), wire)], basis)
