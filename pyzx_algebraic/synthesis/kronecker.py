"""Splitting a matrix into Kronecker factors, on any subsets of its input and output legs.

Read the entries as the coefficients of a polynomial P with one variable for each leg. Two legs lie
in different factors exactly when P * P_ij = P_i * P_j, so one evaluation at a random point proposes
the factors. Each is then checked against the entries themselves.
"""

import math
from dataclasses import replace

import numpy as np

from ..core.field import Field
from ..core.labels import EPSILON
from ..core.lazy import mpmath
from ..core.scalar import to_mpc
from .target import Target, bits_of

_CHUNK = 2**12
_ROUNDING = 16 * EPSILON


def factors(target: Target) -> list[Target]:
    """Their product is the target, within its slack, even if each uses up its own."""
    if target.legs < 2 or target.is_symbolic:
        return [target]
    groups = _groups(target)
    if len(groups) == 1:
        return [target]
    field = Field(target.values, divide=True) if target.is_exact else None
    keys, values = target.keys, field.elements(target.values) if field else target.values
    bits, parts, slack = set(range(target.legs)), [], target.slack
    for group in sorted(groups, key=len):
        if len(group) < len(bits) and (split := _split(keys, values, sum(1 << b for b in group), slack / 2)):
            part, (keys, values), error = split
            parts.append((group, *part))
            bits -= set(group)
            slack -= error
    parts.append((sorted(bits), keys, values))
    found = [
        target.part(group, keys, field.expressions(values) if field else values)
        for group, keys, values in parts
    ]
    share = math.expm1(math.log1p(slack / target.largest) / len(found)) if slack else 0
    return [replace(part, slack=share * part.largest) if share else part for part in found]


def _groups(target: Target) -> list[list[int]]:
    values = _floats(target.values) if target.is_exact else target.values / target.largest
    legs = target.legs
    total, pairs = _moments(target.keys, values, legs)
    defect = np.abs(total * pairs - np.outer(pairs.diagonal(), pairs.diagonal()))
    norm = float(np.linalg.norm(values))
    noise = 1e-13 * norm + (target.slack and target.slack / target.largest * math.sqrt(len(values)))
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


def _floats(values: np.ndarray) -> np.ndarray:
    numbers = {value: to_mpc(value) for value in set(values)}
    largest = max(map(mpmath.fabs, numbers.values()))
    return np.array([complex(numbers[value] / largest) for value in values])


Entries = tuple[np.ndarray, np.ndarray]


def _split(
    keys: np.ndarray, values: np.ndarray, mask: int, slack: float
) -> tuple[Entries, Entries, float] | None:
    """The factor on the bits of `mask` (scaled to largest entry 1), the rest, and the error made."""
    is_exact = values.dtype == object
    pivot = 0 if is_exact else int(np.argmax(np.abs(values)))
    matters = np.ones(len(keys), dtype=bool) if is_exact else np.abs(values) > slack / 2
    matters[pivot] = True
    mine, others = (matters & ((keys ^ keys[pivot]) & fixed == 0) for fixed in (~mask, mask))
    if int(mine.sum()) * int(others.sum()) > 2 * len(keys):
        return None
    part = keys[mine] & mask, values[mine] / values[pivot : pivot + 1]
    rest = keys[others] & ~mask, values[others]
    product_keys = np.add.outer(part[0], rest[0]).ravel()
    product = np.multiply.outer(part[1], rest[1]).ravel()
    where = np.minimum(np.searchsorted(keys, product_keys), len(keys) - 1)
    present = keys[where] == product_keys
    if is_exact:
        return (
            (part, rest, 0)
            if len(product) == len(keys) and present.all() and (product == values[where]).all()
            else None
        )
    difference = values.copy()
    difference[where[present]] -= product[present]
    error = max(
        (np.abs(difference) - _ROUNDING * np.abs(values)).max(), np.abs(product[~present]).max(initial=0)
    )
    return (part, rest, float(error)) if error <= slack else None
