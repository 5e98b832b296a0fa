"""Preparing float entries: a moderate scale, and `tol` spent on bringing out zeros and repeats."""

import math
from dataclasses import replace

import numpy as np

from ..core import floats
from . import repeats
from .target import Target

_NATURAL_EXPONENT = 8


def rescaled(values: np.ndarray) -> tuple[float, np.ndarray]:
    """A power of two for the scalar, and the values over it, which are then of a moderate size.

    In `zx.tensorfy`, red spiders and AND gates are accurate relative to 1, whatever the labels are.
    """
    exponent = floats.top_exponent(values)
    if -_NATURAL_EXPONENT < exponent <= 4 * _NATURAL_EXPONENT:
        return 1, values
    return math.ldexp(1, exponent - 1), floats.times_power_of_two(values, 1 - exponent)


def snapped(values: np.ndarray, distance: float) -> np.ndarray:
    """Makes close values equal, and whole where they nearly are. Neither part moves past `distance`."""
    result = _snapped(values.real, distance).astype(complex)
    if values.imag.any():
        result.imag = _snapped(values.imag, distance)
    return result


def _snapped(values: np.ndarray, distance: float) -> np.ndarray:
    distinct, where = repeats.distinct(values)
    is_first = np.concatenate([[True], distinct[1:] / 2 - distinct[:-1] / 2 > distance])
    low, high = distinct[is_first], distinct[np.roll(is_first, -1)]
    middle = (low + (high / 2 - low / 2))[np.cumsum(is_first) - 1]
    result = distinct
    for candidate in (middle, np.round(middle)):
        result = np.where(np.abs(candidate - distinct) <= distance, candidate, result)
    return result[where]


def denoised(target: Target) -> Target:
    """The target with small entries dropped and close ones made equal, and with the slack that is left."""
    if target.is_exact or not target.slack or not len(target.keys):
        return target
    values = snapped(target.values, target.slack / 3)
    values[np.abs(target.values) <= target.slack / 2] = 0
    spent = float(np.abs(values - target.values).max())
    kept = values != 0
    noisy = replace(target, keys=target.keys[kept], values=target.values[kept])
    return replace(noisy, values=values[kept], slack=target.slack - spent, noisy=noisy)
