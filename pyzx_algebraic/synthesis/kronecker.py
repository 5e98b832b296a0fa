"""Splitting a matrix into Kronecker factors, on any subsets of its input and output legs.

Read the entries as the coefficients of a polynomial P with one variable for each leg. Two legs lie
in different factors exactly when P * P_ij = P_i * P_j, so one evaluation at a random point proposes
the factors. Each is then checked against the entries themselves.
"""

import math
from dataclasses import replace

import numpy as np

from ..core.field import Field
from ..core.table import bits_of
from ..core.tolerances import FORMULA_ROUNDING, MATRIX_ROUNDING
from .target import Target

_CHUNK = 2**12


def factors(target: Target) -> list[Target]:
    """Their product is the target, within its slack, even if each uses up its own."""
    if target.legs < 2 or target.is_symbolic:
        return [target]
    groups = _groups(target)
    if len(groups) == 1:
        return [target]
    field = Field(target.values, divide=True) if target.is_exact else None
    rest = replace(target, values=field.elements(target.values)) if field else target
    bits, parts, slack = set(range(target.legs)), [], target.slack
    for group in sorted(groups, key=len):
        if len(group) < len(bits) and (split := _split(rest, sum(1 << bit for bit in group), slack / 2)):
            part, rest, error = split
            parts.append(part.on(group))
            bits -= set(group)
            slack -= error
    found = [*parts, rest.on(bits)]
    if field:
        return [replace(part, values=field.expressions(part.values)) for part in found]
    share = math.expm1(math.log1p(slack / target.largest) / len(found)) if slack else 0
    return [replace(part, slack=share * part.largest) if share else part for part in found]


def _groups(target: Target) -> list[list[int]]:
    values, legs = target.floats, target.legs
    total, pairs = _moments(target.keys, values, legs)
    defect = np.abs(total * pairs - np.outer(pairs.diagonal(), pairs.diagonal()))
    norm = float(np.linalg.norm(values))
    noise = MATRIX_ROUNDING * norm + target.relative_slack * math.sqrt(len(values))
    linked = (defect > noise * norm) | np.eye(legs, dtype=bool)
    for _ in range(legs.bit_length()):
        linked = linked @ linked
    return [list(group) for group in dict.fromkeys(tuple(np.flatnonzero(row).tolist()) for row in linked)]


def _moments(keys: np.ndarray, values: np.ndarray, legs: int) -> tuple[complex, np.ndarray]:
    """At a random point: the sum of all terms, and of those that have both bit i and bit j."""
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, legs)
    total, pairs = 0j, np.zeros((legs, legs), dtype=complex)
    for start in range(0, len(keys), _CHUNK):
        chunk = keys[start : start + _CHUNK]
        varying = int(np.bitwise_or.reduce(chunk ^ chunk[0]))  # the keys are sorted, so many bits are not
        moving = list(bits_of(varying))
        bits = np.stack([chunk >> bit & 1 for bit in moving] + [np.ones_like(chunk)]).astype(float)
        spread = np.zeros((legs, len(bits)))  # from those rows to all bits
        spread[moving, range(len(moving))] = 1
        spread[list(bits_of(int(chunk[0]) & ~varying)), -1] = 1
        terms = values[start : start + _CHUNK] * np.exp(1j * (angles @ spread @ bits))
        total += terms.sum()
        pairs += spread @ ((bits * terms.real) @ bits.T + 1j * ((bits * terms.imag) @ bits.T)) @ spread.T
    return total, pairs


def _split(target: Target, mask: int, slack: float) -> tuple[Target, Target, float] | None:
    """The factor on the bits of `mask` (scaled to largest entry 1), the rest, and the error made.

    Both keep all the legs, with 0 on those of the other.
    """
    keys, values = target.keys, target.values
    pivot = 0 if target.is_exact else int(np.argmax(np.abs(values)))
    matters = np.ones(len(keys), dtype=bool) if target.is_exact else np.abs(values) > slack / 2
    matters[pivot] = True
    mine, others = (matters & ((keys ^ keys[pivot]) & fixed == 0) for fixed in (~mask, mask))
    if int(mine.sum()) * int(others.sum()) > 2 * len(keys):
        return None
    part = replace(target, keys=keys[mine] & mask, values=values[mine] / values[pivot : pivot + 1])
    rest = replace(target, keys=keys[others] & ~mask, values=values[others])
    product = np.multiply.outer(part.values, rest.values).ravel()
    where, present = target.find(np.add.outer(part.keys, rest.keys).ravel())
    if target.is_exact:
        is_equal = len(product) == len(keys) and present.all() and (product == values[where]).all()
        return (part, rest, 0) if is_equal else None
    difference = values.copy()
    difference[where[present]] -= product[present]
    beyond_rounding = np.abs(difference) - FORMULA_ROUNDING * np.abs(values)
    error = max(beyond_rounding.max(), np.abs(product[~present]).max(initial=0))
    return (part, rest, float(error)) if error <= slack else None
