"""The Clifford frame of a matrix: what is left of it once its Clifford part is taken out.

Read the matrix as a state on all its legs. Each Pauli string that fixes the state halves the entries that
must be told, and what remains is the *core*. A core is only fixed up to a Clifford map, so the search
goes on for a qubit of it that, in some basis, is entangled with no other, as that of a T gate is. Undoing
one rotation makes such a qubit a stabiliser state, and the core halves again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core import labels
from ..core.field import Field
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.table import bits_of
from ..core.tolerances import FORMULA_ROUNDING, MATRIX_ROUNDING
from .noise import denoised
from .stabilisers import POWERS_OF_I, Pauli, exact_powers_of_i, image, stabilisers, support
from .target import Target
from .walsh import walsh

# A core on r legs has 4^r expectation values. Up to here they are worth forming:
_MOST_SPLIT_LEGS = 10  # if the matrix has a stabiliser,
_MOST_UNPROMISING_LEGS = 8  # or if it at least has repeats
_MOST_TRIED = 24  # strings, in the search for one qubit


class Rotation(NamedTuple):
    """Multiplies by `label` where the Hermitian `axis` is -1."""

    axis: Pauli
    label: Label


class Frame(NamedTuple):
    """The state is the product of `steps`, with the last acting first, on a state that holds the core.

    A step that is a Pauli string P stands for 1 + P. The core stands on `bits`, and each Z string of
    `checks` tells one of the other bits, its lowest.
    """

    steps: list[Pauli | Rotation]
    checks: list[Pauli]
    bits: list[int]
    core: Target


def clifford_frame(target: Target) -> Frame:
    """Its steps are exact if the target is. Otherwise the core's slack is what they leave of the target's."""
    if not target.is_exact:
        target = replace(target, slack=target.slack + FORMULA_ROUNDING * target.largest, noisy=None)
    steps: list[Pauli | Rotation] = []
    found = stabilisers(target)
    if not found and (target.legs > _MOST_UNPROMISING_LEGS or not target.is_repetitive):
        return Frame([], [], list(range(target.legs)), target)
    flips, rest = _without_flips(target, found)
    while True:
        steps += flips
        checks = support(rest).checks
        bits = sorted(set(range(target.legs)) - {next(bits_of(check.z)) for check in checks})
        frame = Frame(steps, checks, bits, rest.on(bits))
        for axis, partner in _lone_qubits(frame):
            rotation, turned = _turned_back(rest, axis, partner)
            flips, smaller = _without_flips(turned, stabilisers(turned))
            if len(support(smaller).duals) < len(bits):
                steps, rest = [*steps, rotation], smaller
                break
        else:
            return frame


def _without_flips(state: Target, found: Sequence[Pauli]) -> tuple[list[Pauli], Target]:
    """The stabilisers with an X part, and the entries from which their 1 + P give back the state."""
    flips = [pauli for pauli in found if pauli.x]
    kept = state.keys & sum(1 << pauli.x.bit_length() - 1 for pauli in flips) == 0
    rest = replace(state, keys=state.keys[kept], values=state.values[kept])
    if state.is_exact or not flips:
        return flips, rest
    if len(rest.keys) << len(flips) != len(state.keys):
        return [], state
    keys, values = state.keys, state.values
    for pauli in flips:  # takes each entry to the kept one that will stand for it
        is_moved = keys >> pauli.x.bit_length() - 1 & 1
        keys, values = keys ^ is_moved * pauli.x, values * POWERS_OF_I[is_moved * pauli.turns_at(keys)]
    where, present = rest.find(keys)
    error = float(np.abs(values - rest.values[where]).max())
    if not present.all() or error > state.slack:
        return [], state
    return flips, replace(rest, slack=state.slack - error)


def _lone_qubits(frame: Frame) -> Iterator[tuple[Pauli, Pauli]]:
    """Pairs of anticommuting strings whose qubit seems to be in a pure state of its own.

    Then the expectation values of the two and of their product make a unit vector, so one of them is at
    least 1 / sqrt(3). The first of a pair is the one of the three whose value is nearest to 0.
    """
    core = frame.core
    if not 0 < core.legs <= _MOST_SPLIT_LEGS or core.is_symbolic:
        return
    state, index = np.zeros(2**core.legs, dtype=complex), np.arange(2**core.legs)
    state[core.keys] = core.floats / np.linalg.norm(core.floats)
    expectations = walsh(state[index[:, None] ^ index].conj() * state[:, None]).ravel()  # at z << legs | x
    weights = expectations.real**2 + expectations.imag**2
    weights[0] = 0
    noise = MATRIX_ROUNDING + (core.slack and 4 * core.slack / core.largest)
    heavy = np.flatnonzero(weights > 0.33)
    for first in heavy[np.argsort(-weights[heavy], kind="stable")][:_MOST_TRIED].tolist():
        missing = 1 - weights[first]
        others = np.flatnonzero(weights >= max(missing / 2 - noise, FORMULA_ROUNDING**2))
        z, x = divmod(first, len(state))
        others = others[Pauli(x, z).anticommutes(others % len(state), others // len(state))]
        if len(others):
            second = int(others[np.argmax(weights[others] + weights[others ^ first])])
            if weights[second] + weights[second ^ first] >= missing - noise:
                lightest, _, heaviest = sorted((first, second, first ^ second), key=weights.__getitem__)
                yield _lifted(frame, lightest), _lifted(frame, heaviest)


def _lifted(frame: Frame, string: int) -> Pauli:
    """A string on the core, given as z << legs | x, as one on all the legs."""
    z, x = (sum(1 << frame.bits[k] for k in bits_of(half)) for half in divmod(string, 2 ** len(frame.bits)))
    followers = sum(check.z & -check.z for check in frame.checks if (check.z & x).bit_count() % 2)
    return Pauli.hermitian(x | followers, z)


def _turned_back(state: Target, axis: Pauli, partner: Pauli) -> tuple[Rotation, Target]:
    """A rotation about `axis`, and the state before it, which `partner` fixes if their qubit is alone."""
    noise = FORMULA_ROUNDING + (state.slack and state.slack / state.largest)
    padded, moved = image(replace(state, values=state.floats), axis)
    plus, minus = padded.values + moved, padded.values - moved  # twice the parts where the axis is 1 and -1
    source = np.argmax(np.abs(plus))
    end = padded.find(padded.keys[source] ^ partner.x)[0]
    turns = partner.turns_at(padded.keys[source])
    label = complex(minus[end] / (plus[source] * POWERS_OF_I[turns]))
    phase = labels.phase_of(label, 2 * noise)
    label = labels.plain(label) if phase is None else labels.label_of(phase, state.is_exact)
    if not state.is_exact:
        gain = (abs(1 + label) + abs(1 - label)) / 2  # by which the rotation can magnify an error
        values = (plus + minus / label) * (state.largest / 2)
        return Rotation(axis, label), denoised(replace(padded, values=values, slack=state.slack / gain))

    field = Field([*state.values, sympy.I, *([] if phase is None else [sympy.S(label)])], divide=True)
    units = exact_powers_of_i(field)
    padded, moved = image(replace(state, values=field.elements(state.values)), axis, units)
    plus, minus = padded.values + moved, padded.values - moved
    element = minus[end] / (plus[source] * units[turns]) if phase is None else field.element(sympy.S(label))
    values = (plus + minus * (units[:1] / element)) * field.elements([sympy.S.Half])
    kept = np.array([not field.is_zero(value) for value in values])
    turned = replace(padded, keys=padded.keys[kept], values=field.expressions(values[kept]))
    return Rotation(axis, field.expression(element)), turned
