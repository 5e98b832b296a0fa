"""A matrix as polynomials in its free bits: one for where its nonzeros lie, one for their values.

Monomials are bit masks over the free bits. A free bit may be read negated (`negated`), which turns
a control on 0 from many monomials into one.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..core import labels
from ..core.field import Field
from ..core.labels import Label
from ..core.tolerances import EPSILON, FORMULA_ROUNDING
from .target import Inexpressible, Limit, Target, gather
from .walsh import moebius

_MOST_SEARCHED = 2**14  # nonzeros, up to which negations are searched for


class Polynomial(NamedTuple):
    negated: int
    terms: dict[int, Any]


class Monomials(NamedTuple):
    free: list[int]  # the bits of the key
    support: Polynomial  # where a monomial holds, it flips these other bits of the key
    weights: Polynomial  # where a monomial holds, it multiplies by this label


def monomials(target: Target, limit: Limit) -> Monomials:
    if target.is_symbolic:
        raise Inexpressible("it divides entries by one another, which is unsafe for symbols")
    free = _free_bits(target)
    order = np.argsort(gather(target.keys, free))
    degrees = np.bitwise_count(np.arange(len(order))).astype(np.int64)
    search = len(order) <= _MOST_SEARCHED

    keys = target.keys[order] & ~sum(1 << bit for bit in free)
    negated, flips = _sparsest(
        keys, lambda table: (c := moebius(table, np.bitwise_xor), c != 0), degrees, 2, search
    )
    products = degrees[(flips != 0) & (degrees > 1)]
    limit.require((3 * products + 4).sum(), (4 * products + 4).sum())
    support = Polynomial(negated, {int(m): int(flips[m]) for m in np.flatnonzero(flips)})

    weights = _exact_weights if target.is_exact else _float_weights
    return Monomials(
        free, support, weights(target.noisy or target, order, degrees, limit, search and target.is_repetitive)
    )


def _free_bits(target: Target) -> list[int]:
    """Bits that take every combination once, inputs first. They determine the others."""
    count = len(target.keys)
    free: list[int] = []
    if count.bit_count() == 1:
        index = np.zeros(count, dtype=np.int64)
        for bit in sorted(range(target.legs), key=lambda bit: (not target.is_input(bit), -bit)):
            if 2 ** len(free) < count:
                longer = index << 1 | target.keys >> bit & 1
                if (np.bincount(longer, minlength=2 << len(free)) == count >> len(free) + 1).all():
                    index = longer
                    free.append(bit)
    if 2 ** len(free) != count:
        raise Inexpressible(
            f"its {count:,} nonzeros are not one for each setting of some row and column bits, "
            "as those of a dense, diagonal, permutation or stabiliser matrix are"
        )
    return free


def _sparsest(
    table: np.ndarray,
    expand: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]],
    degrees: np.ndarray,
    costly_degree: int,
    search: bool,
) -> tuple[int, np.ndarray]:
    """The negations under which the fewest costly monomials are present, and the coefficients there."""

    def attempt(negated: int) -> tuple[int, int, np.ndarray]:
        coefficients, present = expand(table[np.arange(len(table)) ^ negated] if negated else table)
        return int(degrees[present & (degrees >= costly_degree)].sum()), negated, coefficients

    best = attempt(0)
    for bit in [*range(len(table).bit_length() - 1)] * 2 if search else ():
        if best[0]:
            best = min(best, attempt(best[1] ^ 1 << bit), key=lambda found: found[0])
    return best[1:]


def _require_room(present: np.ndarray, degrees: np.ndarray, limit: Limit) -> None:
    costly = degrees[present & (degrees > 2)]
    limit.require((3 * costly + 1).sum(), (4 * costly).sum())


def _exact_weights(
    target: Target, order: np.ndarray, degrees: np.ndarray, limit: Limit, search: bool
) -> Polynomial:
    if limit.is_contest and len(order) > 16 and not target.is_repetitive and 4 * len(order) > limit.size / 8:
        raise Inexpressible("its entries are too unlike for their quotients to be worth forming exactly")

    def expand(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        factors = moebius(table, np.divide)
        return factors, np.abs(factors - 1) > FORMULA_ROUNDING * 2.0**degrees

    with np.errstate(all="ignore"):  # floats tell quickly which factors are surely not 1
        negated, _ = _sparsest(floats := target.floats[order], expand, degrees, 3, search)
        _require_room(expand(floats[np.arange(len(order)) ^ negated])[1], degrees, limit)
    field = Field(target.values, divide=True)
    factors = moebius(field.elements(target.values[order][np.arange(len(order)) ^ negated]), np.divide)
    terms = {m: field.expression(factor) for m, factor in enumerate(factors) if factor != field.domain.one}
    _require_room(np.isin(np.arange(len(order)), list(terms)), degrees, limit)
    return Polynomial(negated, terms)


def _float_weights(
    target: Target, order: np.ndarray, degrees: np.ndarray, limit: Limit, search: bool
) -> Polynomial:
    values = target.values[order]
    # A factor of degree d is a quotient of 2^d entries, and has the noise of all of them.
    noise = np.minimum((target.slack / np.abs(values).min() + 2 * EPSILON) * 2.0**degrees, 0.1)

    def expand(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        factors = moebius(table, np.divide)
        return factors, ~(np.abs(factors - 1) <= noise)

    with np.errstate(all="ignore"):
        negated, factors = _sparsest(values, expand, degrees, 3, search)
        values = values[np.arange(len(values)) ^ negated]
        if (np.abs(np.log10(np.abs(factors[1:]))) < 100).all():
            for distances in (noise, noise / 30, noise / 1000, 2 * EPSILON * 2.0**degrees, 0 * noise):
                present = (np.abs(factors - 1) > distances) | (degrees == 0)
                _require_room(present, degrees, limit)
                terms = {
                    int(m): _simplest(complex(factors[m]), float(distances[m]))
                    for m in np.flatnonzero(present)
                }
                terms[0] = (
                    labels.plain(complex(factors[0]))
                    if abs(terms[0] - factors[0]) > target.slack / 4
                    else terms[0]
                )
                kept = np.ones(len(values), dtype=complex)
                kept[present] = list(terms.values())
                error = np.abs(moebius(kept, np.multiply) - values)
                if (error <= target.slack + FORMULA_ROUNDING * np.abs(values)).all():
                    return Polynomial(negated, terms)
    raise Inexpressible("the quotients of its entries cannot be held accurately enough in floats")


def _simplest(factor: complex, distance: float) -> Label:
    """A simple phase, or a number with whole parts, if there is one within a relative `distance`."""
    if (phase := labels.phase_of(factor, distance)) is not None:
        return labels.label_of(phase)
    parts = (
        round(x) if abs(round(x) - x) <= distance * abs(factor) else x for x in (factor.real, factor.imag)
    )
    return labels.plain(complex(*parts))
