"""The Pauli strings that fix a matrix, read as a state on all its legs.

A string X^x Z^z that fixes the state moves its largest entry to one of the same size. So each such entry
gives a candidate for x, and a few more entries give its z. A candidate is then tried on every entry, and
the entry at which it fails is tried on all the other candidates.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.field import Field
from ..core.lazy import sympy
from ..core.table import bits_of
from ..core.tolerances import FORMULA_ROUNDING
from .target import Target
from .walsh import walsh

POWERS_OF_I = np.array([1, 1j, -1, -1j])
_FAILURES_PER_LEG = 4  # a failure usually halves the candidates; giving up only leaves a larger core


class Pauli(NamedTuple):
    """i^turns X^x Z^z, where x and z are masks over the bits of a key."""

    x: int
    z: int
    turns: int = 0

    @classmethod
    def hermitian(cls, x: int, z: int) -> "Pauli":
        """The string with Y where both masks are set."""
        return cls(x, z, (x & z).bit_count() % 4)

    def letters(self) -> dict[int, str]:
        """For each bit on which it acts, "X", "Y" or "Z"."""
        return {
            bit: "IXZY"[(self.x >> bit & 1) + 2 * (self.z >> bit & 1)] for bit in bits_of(self.x | self.z)
        }

    def commutes(self, other: "Pauli") -> bool:
        return (self.x & other.z ^ self.z & other.x).bit_count() % 2 == 0

    def anticommutes(self, x: int | np.ndarray, z: int | np.ndarray) -> np.ndarray:
        return np.bitwise_count(self.x & z ^ self.z & x) & 1 == 1

    def turns_at(self, keys: np.ndarray) -> np.ndarray:
        """The power of i that the entry at each key takes along to key ^ x."""
        return (self.turns + 2 * np.bitwise_count(keys & self.z)) % 4


class Support(NamedTuple):
    """The least affine space that holds the keys."""

    points: list[int]  # keys that span it, of the largest entries that do. The first is its origin
    # For each further point, a mask that is odd on it and even on the earlier ones, all from the origin.
    duals: list[int]
    checks: list[Pauli]  # the Z strings that fix it. Each tells its lowest bit, which is in no other


def support(target: Target) -> Support:
    """By Gaussian elimination on all the keys at once."""
    sizes = np.abs(target.floats)
    origin = int(target.keys[np.argmax(sizes)])
    reduced, points, duals = target.keys ^ origin, [origin], []
    masks = {bit: 1 << bit for bit in range(target.legs)}  # each bit of `reduced`, as a parity of the key's
    while reduced.any():
        index = np.argmax(np.where(reduced, sizes, -1))
        row = int(reduced[index])
        *others, pivot = bits_of(row)
        reduced ^= (reduced >> pivot & 1) * row
        points.append(int(target.keys[index]))
        duals.append(masks.pop(pivot))
        for bit in others:
            masks[bit] ^= duals[-1]
    return Support(points, duals, [Pauli(0, z, 2 * ((z & origin).bit_count() % 2)) for z in masks.values()])


def stabilisers(target: Target) -> list[Pauli]:
    """Independent generators of the strings that fix the target: exactly, or within its slack.

    Those with an X part come first. The top bit of its x is in the x of no later one.
    """
    sizes = np.abs(target.floats)
    noise = FORMULA_ROUNDING + target.relative_slack
    candidates = target.keys[sizes >= 1 - noise]
    if len(candidates) == 1 and 2 * len(target.keys) > 2**target.legs:  # as for any random matrix
        return []
    space = support(target)
    search = _Search(replace(target, values=target.floats), noise, space, candidates)
    return _proved(target, search.run()) + space.checks


class _Search:
    """The candidates that are left, as arrays of the fields of `Pauli`."""

    def __init__(self, state: Target, noise: float, space: Support, moved_to: np.ndarray) -> None:
        self.state, self.noise = state, noise
        origin, *points = space.points
        self.x = moved_to[moved_to != origin] ^ origin
        self.z = np.zeros_like(self.x)
        self.turns = np.round(np.angle(self._at(self.x ^ origin) / self._at(origin)) / (np.pi / 2)).astype(
            int
        )
        self._probe(origin)
        for point, dual in zip(points, space.duals, strict=True):
            expected, actual = self._both_sides(point)
            is_negated = (expected * actual.conj()).real < 0
            self.z ^= is_negated * dual
            self.turns += is_negated * 2 * (dual & origin).bit_count()  # so that the origin still holds
            self._keep(np.abs(np.where(is_negated, -expected, expected) - actual) <= noise)

    def run(self) -> list[Pauli]:
        found: list[Pauli] = []
        keys, values, failures = self.state.keys, self.state.values, 0
        while len(self.x) and failures < _FAILURES_PER_LEG * self.state.legs:
            pauli = Pauli(int(self.x[0]), int(self.z[0]), int(self.turns[0]) % 4)
            errors = np.abs(values * POWERS_OF_I[pauli.turns_at(keys)] - self._at(keys ^ pauli.x))
            if errors.max() > self.noise:
                worst = int(keys[np.argmax(errors)])
                self._probe(worst)
                self._probe(worst ^ pauli.x)
                failures += 1
                continue
            found.append(pauli)
            top = pauli.x.bit_length() - 1  # the half of the entries with this bit set follows from the other
            keys, values = keys[keys >> top & 1 == 0], values[keys >> top & 1 == 0]
            self._keep((self.x >> top & 1 == 0) & ~pauli.anticommutes(self.x, self.z))
        return found

    def _at(self, keys: np.ndarray | int) -> np.ndarray:
        where, present = self.state.find(np.asarray(keys))
        return self.state.values[where] * present

    def _both_sides(self, key: int) -> tuple[np.ndarray, np.ndarray]:
        """For each candidate, what it makes of the entry at `key`, and the entry that this must equal."""
        turns = (self.turns + 2 * np.bitwise_count(self.z & key)) % 4
        return self._at(key) * POWERS_OF_I[turns], self._at(self.x ^ key)

    def _probe(self, key: int) -> None:
        expected, actual = self._both_sides(key)
        self._keep(np.abs(expected - actual) <= self.noise)

    def _keep(self, kept: np.ndarray) -> None:
        self.x, self.z, self.turns = self.x[kept], self.z[kept], self.turns[kept]


def _proved(target: Target, paulis: list[Pauli]) -> list[Pauli]:
    """Of strings that fix an exact target as far as floats can tell, those that do so exactly."""
    if not target.is_exact or not paulis:
        return paulis
    field = Field([*target.values, sympy.I])
    _, first, ids = np.unique(target.value_ids, return_index=True, return_inverse=True)
    elements, units = field.elements(target.values[first]), exact_powers_of_i(field)

    def holds(pauli: Pauli) -> bool:
        where, present = target.find(target.keys ^ pauli.x)
        claims = set(
            zip(ids.tolist(), pauli.turns_at(target.keys).tolist(), ids[where].tolist(), strict=True)
        )
        return bool(present.all()) and all(
            field.is_zero(elements[a] * units[k] - elements[b]) for a, k, b in claims
        )

    return list(filter(holds, paulis))


def exact_powers_of_i(field: Field) -> np.ndarray:
    return field.elements(sympy.I**k for k in range(4))


def image(state: Target, pauli: Pauli, units: np.ndarray = POWERS_OF_I) -> tuple[Target, np.ndarray]:
    """The state, with zeros wherever only its image under `pauli` is nonzero, and the values of the image.

    `units` are the powers of i, of the same type as the values.
    """
    keys = np.union1d(state.keys, state.keys ^ pauli.x)
    values = np.repeat(units[:1] - units[:1], len(keys))
    values[np.searchsorted(keys, state.keys)] = state.values
    moved = (values * units[pauli.turns_at(keys)])[np.searchsorted(keys, keys ^ pauli.x)]
    return replace(state, keys=keys, values=values, noisy=None), moved


def pauli_coefficients(matrix: np.ndarray, noise: float) -> dict[Pauli, complex]:
    """A dense square matrix as a sum of Hermitian strings on its wires, without the terms below `noise`."""
    index = np.arange(len(matrix))
    table = walsh(matrix[index[:, None] ^ index, index[:, None]]) / len(matrix)  # at z, x
    found = [Pauli.hermitian(x, z) for z, x in np.argwhere(np.abs(table) > noise).tolist()]
    return {pauli: complex(table[pauli.z, pauli.x] * POWERS_OF_I[-pauli.turns]) for pauli in found}
