"""Finding a wire that only controls the others, once a gate on it alone has been applied.

Each control of a multi-controlled gate is such a wire, and so is the top one of a Fourier transform.
"""

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.tolerances import SYNTH_TOL
from . import gates
from .gates import Gate
from .simulation import applied, probes


class ControlWire(NamedTuple):
    """After `first`, the bit on input `wire` goes to `output`, and picks the block for the others."""

    first: list[Gate]
    wire: int
    output: int
    blocks: tuple[np.ndarray, np.ndarray]


def control_wires(u: np.ndarray) -> Iterator[ControlWire]:
    """They are where u† Z u, for Z on one output, acts on one input alone. Random states show that."""
    n = gates.qubits_of(u)
    states = probes(n)
    for output in range(n):
        signs = 1 - 2 * (np.arange(2**n)[:, None] >> n - 1 - output & 1)
        images = ((signs * (u @ states)).conj().T @ u).conj().T
        for wire in range(n):
            before, after = (
                v.reshape(2**wire, 2, -1).swapaxes(1, 2).reshape(-1, 2) for v in (states, images)
            )
            axis = np.linalg.lstsq(before, after)[0]
            if np.abs(before @ axis - after).max() <= n * SYNTH_TOL:
                first = to_z_axis(axis.T, wire)
                tensor = applied(first, u.conj().T).conj().T.reshape((2,) * 2 * n)
                blocks = np.moveaxis(tensor, (output, n + wire), (0, 1)).reshape(2, 2, 2 ** (n - 1), -1)
                yield ControlWire(first, wire, output, (blocks[0, 0], blocks[1, 1]))


def to_z_axis(axis: np.ndarray, wire: int) -> list[Gate]:
    """At most one gate r, with r axis r† a positive multiple of Z, for a traceless Hermitian 2 x 2."""
    height, across = axis[0, 0].real, axis[1, 0]
    if abs(across) <= SYNTH_TOL:
        return [] if height >= -SYNTH_TOL else [gates.cnot(wire)]
    half, turn = math.atan2(abs(across), height) / 2, cmath.exp(-1j * cmath.phase(across))
    return [
        gates.matrix_gate(
            [[math.cos(half), turn * math.sin(half)], [math.sin(half), -turn * math.cos(half)]], [wire]
        )
    ]
