"""The Clifford frame of a matrix: what is left of it once its Clifford part is taken out.

Read the matrix as a state on all its legs. Each Pauli string that fixes the state halves the entries that
must be told, and what remains is the *core*. A core is only fixed up to a Clifford map, so the search
goes on for a qubit of it that, in some basis, is entangled with no other, as that of a T gate is. Undoing
one rotation makes such a qubit a stabiliser state, and the core halves again.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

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
            rotation = Rotation(axis, _label(rest, axis, partner))
            turned = undone(rest, [rotation])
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
    noise = MATRIX_ROUNDING + 4 * core.relative_slack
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


def _label(state: Target, axis: Pauli, partner: Pauli) -> Label:
    """Of the rotation about `axis` that leads to the state from one that `partner` fixes."""
    padded, moved = image(replace(state, values=state.floats), axis)
    source = np.argmax(np.abs(padded.values + moved))
    end, turns = padded.find(padded.keys[source] ^ partner.x)[0], partner.turns_at(padded.keys[source])

    def quotient(values: np.ndarray, moved: np.ndarray, units: np.ndarray) -> Any:
        """The part where the axis is -1, over the image under `partner` of the part where it is 1."""
        return (values[end] - moved[end]) / ((values[source] + moved[source]) * units[turns])

    label = complex(quotient(padded.values, moved, POWERS_OF_I))
    if (phase := labels.phase_of(label, 2 * (FORMULA_ROUNDING + state.relative_slack))) is not None:
        return labels.label_of(phase, state.is_exact)
    if not state.is_exact:
        return labels.plain(label)
    field = Field([*state.values, sympy.I], divide=True)
    units = exact_powers_of_i(field)
    padded, moved = image(replace(state, values=field.elements(state.values)), axis, units)
    return field.expression(quotient(padded.values, moved, units))


def undone(state: Target, rotations: Sequence[Rotation]) -> Target:
    """The state that the rotations, the last acting first, take to this one."""
    if state.is_exact:
        halves = [(sympy.S.Half, sympy.S.Half / label) for _, label in rotations]
        field = Field([*state.values, sympy.I, *(half for pair in halves for half in pair)])
        units, factors = exact_powers_of_i(field), [field.elements(pair) for pair in halves]
        state = replace(state, values=field.elements(state.values))
    else:
        units, factors = POWERS_OF_I, [np.array([0.5, 0.5 / label]) for _, label in rotations]
        state = replace(
            state, slack=(state.slack + FORMULA_ROUNDING * state.largest) / _gain(state, rotations)
        )
    for (axis, _), factor in zip(rotations, factors, strict=True):
        state, moved = image(state, axis, units)
        values = (state.values + moved) * factor[:1] + (state.values - moved) * factor[1:]
        state = replace(state, keys=state.keys[values.astype(bool)], values=values[values.astype(bool)])
    if not state.is_exact:
        return replace(denoised(state), noisy=None)
    zeros = {value for value in set(state.values) if field.is_zero(value)}
    kept = np.array([value not in zeros for value in state.values], dtype=bool)
    return replace(state, keys=state.keys[kept], values=field.expressions(state.values[kept]))


def _gain(state: Target, rotations: Sequence[Rotation]) -> float:
    """By how much the rotations can magnify the largest error: step by step, or through the 2-norm."""
    stepwise = math.prod((abs(1 + label) + abs(1 - label)) / 2 for _, label in rotations)
    return min(stepwise, 2 ** (state.legs / 2) * math.prod(max(1, abs(label)) for _, label in rotations))
