"""Exact entries as functions of a few independent exponentials, and the rotations that those come from.

Each cosine, sine and exponential in the entries is written in z_j = exp(u_j), where the *exponents* u_j are
as few as will do. If M = exp(c u_j P) M' for a Pauli string P, then the derivative of M by u_j, times the
inverse of M, has the same coefficient c of P at every point. So a simple fraction at a random point gives
a rotation away, and once that is undone, the next one shows.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..core import exact
from ..core.exact import Expr
from ..core.lazy import sympy
from .stabilisers import Pauli, pauli_coefficients
from .target import Inexpressible, Target

_STEP = 2**-18  # of the central differences, which are then good to about ten digits
_RESOLUTION = 2**-24  # a coefficient this near to a fraction is taken for it; the proof comes later
_LARGEST_DENOMINATOR = 64
_MOST_LAYERS_PER_EXPONENT = 16


class Turn(NamedTuple):
    """exp(axis * the sum of rates[j] * u_j). The axis acts on the legs, and is 0 for a mere scalar."""

    axis: Pauli
    rates: np.ndarray  # of fractions


class Exponentials:
    def __init__(self, target: Target) -> None:
        self.target = target
        self.distinct = list(dict.fromkeys(target.values))
        functions = (sympy.exp, sympy.cos, sympy.sin, sympy.cosh, sympy.sinh)
        atoms = sorted(sympy.Tuple(*self.distinct).atoms(*functions), key=sympy.default_sort_key)
        powers = [sympy.expand(_exponent(atom)) for atom in atoms]
        self.exponents, rates = _basis(powers)
        self.variables = [sympy.Dummy() for _ in self.exponents]
        self._spellings = {}
        for atom, power, own in zip(atoms, powers, rates, strict=True):
            rest = sympy.expand(power - self.combined(own))  # a rational multiple of i pi
            z = sympy.exp(rest) * sympy.Mul(*map(sympy.Pow, self.variables, own))
            self._spellings[atom] = _in_exponential(atom, z)

    def combined(self, rates: Sequence[int] | np.ndarray) -> Expr:
        return sympy.expand(sympy.Add(*(sympy.S(r) * u for r, u in zip(rates, self.exponents, strict=True))))

    def at(self, point: Sequence[int]) -> Target:
        """The target where the z_j have these values."""
        numbers = dict(zip(self.variables, map(sympy.Integer, point), strict=True))
        spellings = {atom: value.xreplace(numbers) for atom, value in self._spellings.items()}
        distinct = np.array([value.xreplace(spellings) for value in self.distinct], dtype=object)
        if any(value.free_symbols or value.has(sympy.zoo, sympy.nan) for value in distinct):
            raise Inexpressible("its entries are not polynomials in cosines, sines and exponentials")
        kept = np.array([not exact.is_zero(value) for value in distinct])[self.target.value_ids]
        return replace(self.target, keys=self.target.keys[kept], values=distinct[self.target.value_ids][kept])

    def turns(self) -> list[Turn]:
        """Rotations, the outermost first, that seem to leave a constant matrix when they are undone."""
        entries = [value.xreplace(self._spellings).evalf() for value in self.distinct]
        evaluate, count = sympy.lambdify(self.variables, entries, "math"), len(self.variables)
        wires = len(self.target.inputs)
        point = 1j * np.random.default_rng(0).uniform(0.3, 1.3, count)
        # For each exponent, the points just after and just before, and the matrix at each.
        points = point + _STEP * np.stack([np.eye(count), -np.eye(count)], axis=1)
        matrices = np.zeros((count, 2, 4**wires), dtype=complex)
        for index in np.ndindex(count, 2):
            values = np.array(evaluate(*np.exp(points[index]).tolist()), dtype=complex)
            matrices[index][self.target.keys] = values[self.target.value_ids]
        found: list[Turn] = []
        for _ in range(_MOST_LAYERS_PER_EXPONENT * count + 1):
            layer = next(filter(None, (_layer(matrices[j], j, count, wires) for j in range(count))), None)
            if layer is None:
                return found
            for turn in layer:
                matrices = _undone(matrices, turn.axis, points @ turn.rates.astype(float))
                _append(found, turn)
        raise Inexpressible("it is no product of a few rotations")


def _exponent(atom: Expr) -> Expr:
    return atom.args[0] * (sympy.I if isinstance(atom, sympy.cos | sympy.sin) else 1)


def _in_exponential(atom: Expr, z: Expr) -> Expr:
    """`atom`, given the exponential z of its `_exponent`."""
    if isinstance(atom, sympy.exp):
        return z
    if isinstance(atom, sympy.cos | sympy.cosh):
        return z / 2 + 1 / z / 2
    return (z / 2 - 1 / z / 2) * (-sympy.I if isinstance(atom, sympy.sin) else 1)


def _basis(powers: list[Expr]) -> tuple[list[Expr], list[list[int]]]:
    """Exponents, and each power as a whole combination of them, but for a multiple of i pi."""
    coefficients = [power.as_coefficients_dict() for power in powers]
    terms = sorted(set().union(*coefficients) - {sympy.I * sympy.pi}, key=sympy.default_sort_key)
    table = sympy.Matrix(len(terms), len(powers), lambda i, j: coefficients[j].get(terms[i], 0))
    reduced, pivots = table.rref()
    scales = [math.lcm(*(x.q for x in reduced.row(i))) for i in range(len(pivots))]
    exponents = [powers[j] / scale for j, scale in zip(pivots, scales, strict=True)]
    return exponents, [[reduced[i, j] * scale for i, scale in enumerate(scales)] for j in range(len(powers))]


def _layer(pair: np.ndarray, exponent: int, count: int, wires: int) -> list[Turn]:
    """Commuting rotations by one exponent that come last or first, given the matrix at two near points."""
    after, before = pair.reshape(2, 2**wires, 2**wires)
    middle, slope = (after + before) / 2, (after - before) / (2 * _STEP)
    # Transposed, a rotation that comes first is one on the input legs, the low bits of a key.
    for shift, matrix, change in ((wires, middle, slope), (0, middle.T, slope.T)):
        try:
            generator = np.linalg.solve(matrix.T, change.T).T
        except np.linalg.LinAlgError:
            raise Inexpressible("it is not invertible") from None
        layer: list[Turn] = []
        for axis, coefficient in pauli_coefficients(generator, _RESOLUTION).items():
            rate = Fraction(coefficient.real).limit_denominator(_LARGEST_DENOMINATOR)
            axis = Pauli(axis.x << shift, axis.z << shift, axis.turns)
            if abs(rate - coefficient) <= _RESOLUTION and all(axis.commutes(turn.axis) for turn in layer):
                layer.append(Turn(axis, rate * np.eye(count, dtype=object)[exponent]))
        if layer:
            return layer
    return []


def _undone(states: np.ndarray, axis: Pauli, angles: np.ndarray) -> np.ndarray:
    """exp(-angle * axis) applied to each dense state."""
    keys = np.arange(states.shape[-1])
    moved = (states * 1j ** axis.turns_at(keys))[..., keys ^ axis.x]
    return np.cosh(angles)[..., None] * states - np.sinh(angles)[..., None] * moved


def _append(turns: list[Turn], new: Turn) -> None:
    """Merges it into one about the same axis, if it commutes with all in between."""
    for k in reversed(range(len(turns))):
        if turns[k].axis == new.axis:
            turns[k] = Turn(new.axis, turns[k].rates + new.rates)
            return
        if not turns[k].axis.commutes(new.axis):
            break
    turns.append(new)
