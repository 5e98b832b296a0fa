"""Gates for a diagonal unitary."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..core.table import bits_of, gray_rank
from ..core.tolerances import SYNTH_TOL
from ..synthesis.walsh import moebius, walsh
from . import gates
from .angles import Angle, snapped
from .gates import Gate, GateKind, cnot, phase


def options(entries: np.ndarray) -> Iterator[list[Gate]]:
    """Several lists of gates, each of which gives these entries up to a global phase."""
    n, angles = gates.qubits_of(entries), np.angle(entries / entries[0]) / np.pi
    is_odd = np.abs(entries - entries[0]) > SYNTH_TOL
    odd_one = int(np.argmax(is_odd)) if 2 * is_odd.sum() <= len(entries) else 0
    # Negating the wires on which a lone odd entry has 0 leaves one monomial, where there were many.
    for negated in {0, odd_one ^ len(entries) - 1}:
        terms = _terms(_monomials(angles[np.arange(len(angles)) ^ negated]))
        if len(terms) <= n * n:
            yield [
                Gate(
                    GateKind.PHASE,
                    (),
                    tuple((n - 1 - bit, ~negated >> bit & 1) for bit in bits_of(mask)),
                    angle,
                )
                for mask, angle in terms.items()
            ]
    # Angles are known up to whole turns. The first choice suits few parities, the second low degrees.
    for table in (angles, moebius(_monomials(angles), np.add)):
        yield parity_gates(_terms(walsh(table) * (-2 / len(table))), range(n)[::-1])


def _monomials(angles: np.ndarray) -> np.ndarray:
    """The angle that is added where all the bits of each mask are set."""
    coefficients = moebius(angles, np.subtract)
    return coefficients - 2 * np.ceil((coefficients - 1 - SYNTH_TOL) / 2)


def _terms(coefficients: np.ndarray) -> dict[int, Angle]:
    masks = np.flatnonzero(np.abs(coefficients) > SYNTH_TOL).tolist()
    return {mask: snapped(coefficients[mask], SYNTH_TOL) for mask in masks if mask}


def parity_gates(angles: dict[int, Angle], wires: Sequence[int]) -> list[Gate]:
    """Adds each angle where the wires of its mask have odd parity. Bit k of a mask is wires[k].

    A parity is formed on the wire of its top bit, in Gray code order, so that all take 2^n - 2 CNOTs.
    """
    found = []
    for top, wire in enumerate(wires):
        held = 1 << top
        masks = [mask for mask in angles if mask >> top == 1]
        for mask in [*sorted(masks, key=lambda mask: gray_rank(mask ^ 1 << top)), None]:
            found += [cnot(wires[bit], wire) for bit in bits_of(held ^ (mask or 1 << top))]
            if mask:
                found.append(phase(angles[mask], wire))
                held = mask
    return found
