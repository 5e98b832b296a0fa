"""Finding out whether floats lose a result to cancellation, and how many bits would keep it.

The diagram is evaluated a second time with the last bits of its numbers shaken. What that does to the
result, scaled down, is what rounding did to it.
"""

import math
import random
from collections.abc import Callable, Collection
from typing import Any, TypeAlias

import numpy as np

from ..core.floats import times_power_of_two
from ..core.labels import Label
from ..core.lazy import mpmath
from ..core.precision import FLOAT_BITS, to_mpc
from ..core.table import Table
from ..core.tolerances import EPSILON, EQUAL_TOL
from .network import PRODUCT, Network, TooLarge

Shake: TypeAlias = Callable[[Network], None]

_PLAIN = (int, float, complex)  # any other label is exact
_SHAKEN_BITS = 12  # enough that what a shake does stands clear of rounding
_SPARE_BITS = 64
_MOST_BITS = 2**16
_TRUSTED_BITS = -math.log2(EQUAL_TOL / 10)
_SMALLEST_FLOAT_BITS = math.log2(math.ulp(0))
_FEW_LABELS, _FEW_ENTRIES = 32, 64
_WIDEST_SPAN_OF_FEW, _WIDEST_SPAN_OF_MANY = 20, 36  # in bits


def shake_for(found: Collection[Label]) -> Shake | None:
    """None if these labels give no cause for doubt: they are floats, and of much the same size."""
    distinct = set(found) - {0}
    sizes = [0, *map(_bits_of_size, distinct)]
    if len(distinct) <= _FEW_LABELS:  # the check is cheap, so allow for their products too
        is_wide = sum(map(abs, sizes)) > _WIDEST_SPAN_OF_FEW
    else:
        is_wide = max(sizes) - min(sizes) > _WIDEST_SPAN_OF_MANY
    if is_wide:
        return shake_all
    return shake_labels if any(not isinstance(label, _PLAIN) for label in distinct) else None


def _bits_of_size(label: Label) -> float:
    if isinstance(label, _PLAIN):
        return math.log2(max(abs(label.real), abs(label.imag)))
    return float(mpmath.log(abs(to_mpc(label)) or 1, 2))


def shake_labels(net: Network) -> None:
    """1 and -1 stay: they were not rounded, and they make up the gadgets that the evaluator knows."""
    signs = (net.arithmetic.one, net.arithmetic.minus_one)
    _shake(net, [v for v, (off, on) in net.weights.items() if off not in signs or on not in signs])


def shake_all(net: Network) -> None:
    """Shakes any two terms apart, even 1 and -1, since a tiny term may be lost between them.

    The plain leaves of triangles can stay: terms that differ at one differ at another variable too.
    """
    _shake(net, [v for v in net.uses if v in net.weights or not net.is_private(2 * v)])


def _shake(net: Network, variables: list[int]) -> None:
    rng, arithmetic = random.Random(0), net.arithmetic

    def nearly_one() -> Any:
        return arithmetic.number(1 + 2**_SHAKEN_BITS * EPSILON * rng.choice((-1, 1)) * rng.uniform(0.5, 1.5))

    for variable in variables:
        if variable not in net.masks:  # all the terms of an entry agree on an open variable
            net.weigh(2 * variable, arithmetic.one, nearly_one())
    for factor in net.factors.values():
        if factor.kind is PRODUCT and not factor.is_hadamard:
            factor.hit *= nearly_one()


def at_needed_precision(result: Table, shaken: Table, evaluate: Callable[[int], Table]) -> Table:
    """`result` if rounding has not spoilt it, and else what `evaluate` gives with enough bits.

    A small matrix is judged entry by entry, and a larger one by its largest entry.
    """
    keys, places = np.unique(np.concatenate([result.keys, shaken.keys]), return_inverse=True)
    top = max((table.exponent for table in (result, shaken) if len(table.keys)), default=0) + 2
    differences = np.zeros(len(keys), dtype=complex)
    with np.errstate(under="ignore"):
        differences[places[: len(result.keys)]] = times_power_of_two(result.values, result.exponent - top)
        differences[places[len(result.keys) :]] -= times_power_of_two(shaken.values, shaken.exponent - top)
    if not differences.any():
        return result
    errors = _log2(differences) + top - _SHAKEN_BITS
    bits = FLOAT_BITS
    while True:
        sizes = _log2(result.values) + result.exponent
        if len(keys) <= _FEW_ENTRIES:
            sizes = np.array([sizes[result.keys == key].max(initial=-math.inf) for key in keys])
        allowed = (sizes if len(keys) <= _FEW_ENTRIES else sizes.max(initial=-math.inf)) - _TRUSTED_BITS
        # A 0 has no size to compare with: it stands once no float could show its error.
        allowed = np.where(np.isneginf(allowed), _SMALLEST_FLOAT_BITS + min(errors.max(), 0), allowed)
        if (missing := (errors - allowed).max() - (bits - FLOAT_BITS)) <= 0:
            return result
        if (bits := bits + max(bits, math.ceil(missing) + _SPARE_BITS)) > _MOST_BITS:
            raise TooLarge(f"its labels cancel to more than {_MOST_BITS:,} bits")
        result = evaluate(bits)


def _log2(values: np.ndarray) -> np.ndarray:
    """Of the moduli, roughly, and minus infinity for 0."""
    with np.errstate(divide="ignore"):
        return np.log2(np.maximum(np.abs(values.real), np.abs(values.imag)))
