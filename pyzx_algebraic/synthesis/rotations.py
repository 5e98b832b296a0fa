"""The rotations method: a product of rotations about Pauli strings, with one label for each.

With symbols, each label is an exponential, so the diagram divides by nothing that can vanish.
"""

import cmath
import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..building import gadgets
from ..building.sketch import Sketch
from ..core import labels
from ..core.field import Field
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.tolerances import FORMULA_ROUNDING
from . import clifford
from .angles import Exponentials
from .frame import Rotation, clifford_frame, undone
from .stabilisers import Pauli, pauli_coefficients, stabilisers
from .target import Inexpressible, Limit, Method, Target

_MOST_WIRES = 10  # the search works on dense matrices
_MOST_LOGARITHM_WIRES = 6
_PROOF_BITS = 64


class _Product(NamedTuple):
    """scalar * the rotations, the last acting first, applied to `rest`."""

    rotations: list[Rotation]
    rest: Target
    scalar: Label = 1


def method(draw_core: clifford.CoreMethod) -> Method:
    """Symbolic rotations may leave any constant matrix, so the caller says how to draw it."""

    def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
        if target.square_wires() > _MOST_WIRES:
            raise Inexpressible(f"it takes at most {_MOST_WIRES} wires")
        product = _product(target, limit)
        if (
            product
            and _is_scalar(product.rest)
            and all(_acts_last(r.axis, target) for r in product.rotations)
        ):
            yield _as_gadgets(product, target)
        rotations, rest, scalar = product or _Product([], target)
        if product is None and limit.is_contest:  # what follows, the clifford method has done
            return
        frame = clifford_frame(rest)
        if frame.bits and not (rotations and target.is_symbolic):
            raise Inexpressible("it found no few rotations that leave a Clifford gate")
        for s in clifford.draw(frame._replace(steps=rotations + frame.steps), target, limit, draw_core):
            s.scalars.append(scalar)
            yield s

    return Method(
        "rotations", sketches, subtracts=True, draws_cores=False, draws_triangles=False, changes_basis=True
    )


def _product(target: Target, limit: Limit) -> _Product | None:
    if not target.is_exact:
        return _by_logarithm(target, limit)
    exponentials = Exponentials(target)
    return (
        _by_exponents(exponentials) if exponentials.exponents else _by_logarithm(exponentials.at([]), limit)
    )


def _by_exponents(exponentials: Exponentials) -> _Product | None:
    """The search is in floats, and its result is proved in exact arithmetic at one random point.

    Two different polynomials of degree d agree there with a chance of at most d / 2^64.
    """
    constant = exponentials.at([1] * len(exponentials.exponents))
    turns = exponentials.turns()
    rng = random.Random(0)
    roots = [sympy.Integer(2 + rng.getrandbits(_PROOF_BITS)) for _ in exponentials.exponents]
    degree = math.lcm(*(rate.denominator for turn in turns for rate in turn.rates))

    def at_point(rates: np.ndarray) -> Label:
        return sympy.Mul(*(root ** int(rate * degree) for root, rate in zip(roots, rates, strict=True)))

    # exp(a P) is exp(a) times the rotation with the label exp(-2a).
    total = sum((turn.rates for turn in turns), np.zeros(len(roots), dtype=object))
    turns = [turn for turn in turns if turn.axis != Pauli(0, 0) and turn.rates.any()]
    sample = exponentials.at([root**degree for root in roots])
    rest = undone(sample, [Rotation(axis, at_point(-2 * rates)) for axis, rates in turns])
    if not np.array_equal(rest.keys, constant.keys) or not len(rest.keys):
        return None
    pairs = set(zip(rest.values, constant.values * at_point(total), strict=True))
    field = Field(value for pair in pairs for value in pair)
    if not all(field.is_zero(field.element(a) - field.element(b)) for a, b in pairs):
        return None
    rotations = [Rotation(axis, sympy.exp(exponentials.combined(-2 * rates))) for axis, rates in turns]
    return _Product(rotations, constant, sympy.exp(exponentials.combined(total)))


def _by_logarithm(target: Target, limit: Limit) -> _Product | None:
    """The terms of the logarithm, in the hope that they commute, or make two such sums that commute."""
    wires = len(target.inputs)
    if wires > _MOST_LOGARITHM_WIRES or target.is_symbolic or not stabilisers(target):
        return None
    noise = FORMULA_ROUNDING + target.relative_slack
    logarithm = _logarithm(replace(target, values=target.floats).matrix().dense(), 2**wires * noise)
    if logarithm is None:
        return None
    terms = pauli_coefficients(logarithm, noise)
    terms.pop(Pauli(0, 0), None)
    if len(terms) > 2 * 2**wires:  # at most 2^wires strings commute
        return None
    limit.require(len(terms), len(terms))
    first = _commuting(terms)
    second = [axis for axis in terms if axis not in first]
    if _commuting(second) != second:
        return None
    rotations = []
    for axis in first + second:
        label = cmath.exp(-2 * terms[axis])
        if (phase := labels.phase_of(label, 2 * noise)) is not None:
            label = labels.label_of(phase, target.is_exact)
        elif target.is_exact:
            return None
        rotations.append(Rotation(Pauli(axis.x << wires, axis.z << wires, axis.turns), label))
    rest = undone(target, rotations)
    return _Product(rotations, rest) if _is_scalar(rest) else None


def _commuting(axes: Iterable[Pauli]) -> list[Pauli]:
    """Each one that commutes with those taken before it."""
    taken: list[Pauli] = []
    for axis in axes:
        if all(map(axis.commutes, taken)):
            taken.append(axis)
    return taken


def _logarithm(matrix: np.ndarray, noise: float) -> np.ndarray | None:
    """Of a normal and invertible matrix, with the cut in the widest gap between the eigenvalues' angles."""
    turned = matrix * cmath.exp(1j)  # at an arbitrary angle, no two eigenvalues have the same real part
    vectors = np.linalg.eigh(turned + turned.conj().T)[1]
    diagonal = vectors.conj().T @ matrix @ vectors
    values = diagonal.diagonal()
    if np.abs(diagonal - np.diag(values)).max() > noise or np.abs(values).min() <= noise:
        return None
    angles = np.sort(np.angle(values))
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    cut = angles[np.argmax(gaps)] + gaps.max() / 2
    return vectors * np.log(-values * cmath.exp(-1j * cut)) @ vectors.conj().T


def _is_scalar(target: Target) -> bool:
    """Whether it is a multiple of the identity, within its slack."""
    wires = len(target.inputs)
    if not np.array_equal(target.keys, np.arange(2**wires) * (2**wires + 1)):
        return False
    if target.is_exact:
        return all(labels.add(value, -target.values[0]) == 0 for value in set(target.values))
    return bool(np.abs(target.values - target.values[0]).max() <= target.slack)


def _acts_last(axis: Pauli, target: Target) -> bool:
    return not any(map(target.is_input, axis.letters()))


def _as_gadgets(product: _Product, target: Target) -> Sketch:
    """One phase gadget after another, which reads best."""
    s, wires = target.sketch(), len(target.inputs)
    s.row = 1
    s.scalars += [product.scalar, product.rest.labels()[0]]
    for axis, label in reversed(product.rotations):
        gadgets.rotation(s, {target.inputs[wires - 1 - bit]: x for bit, x in axis.letters().items()}, label)
    return s.close(target.inputs).without_identities()
