"""Finding out whether floats lose a result to cancellation, and how many bits would keep it.

The diagram is evaluated a second time with the last bits of its numbers shaken. What that does to the
result, scaled down, is what rounding did to it. That doubles the work, so it is done only where there is
cause for doubt: for exact labels, and for labels of very different sizes.
"""

import cmath
import math
import random
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from ..core import labels
from ..core.floats import times_power_of_two
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.precision import FLOAT_BITS, to_mpc
from ..core.table import Table
from ..core.tolerances import EPSILON, EQUAL_TOL
from .network import PARITY, PRODUCT, Network, TooLarge

_PLAIN = (int, float, complex)  # any other label is exact
_SHAKEN_BITS = 12  # enough that what a shake does stands clear of rounding
_SPARE_BITS = 64
_MOST_BITS = 2**16
_TRUSTED_BITS = -math.log2(EQUAL_TOL / 10)
_SMALLEST_FLOAT_BITS = math.log2(math.ulp(0))
_FEW_LABELS, _FEW_ENTRIES = 32, 64
_WIDEST_SPAN_OF_FEW, _WIDEST_SPAN_OF_MANY = 20, 36  # in bits


def spans_widely(found: Iterable[Label]) -> bool:
    """Whether a sum may lose one of these labels beside another, or beside 1."""
    sizes = [0, *map(_bits_of_size, set(found) - {0})]
    if len(sizes) <= _FEW_LABELS:  # the check is cheap, so allow for their products too
        return sum(map(abs, sizes)) > _WIDEST_SPAN_OF_FEW
    return max(sizes) - min(sizes) > _WIDEST_SPAN_OF_MANY


def _bits_of_size(label: Label) -> float:
    if isinstance(label, _PLAIN):
        return math.log2(labels.size(label))
    return float(mpmath.log(abs(to_mpc(label)) or 1, 2))


def _nearly_ones() -> Iterator[complex]:
    rng = random.Random(0)
    while True:
        yield 1 + cmath.rect(2**_SHAKEN_BITS * EPSILON, rng.uniform(0, math.tau))


def shaken_exact_labels(found: dict[int, Label]) -> dict[int, Any]:
    """Powers of i are left out: floats hold them, and they make up the gadgets that the evaluator knows."""
    exact = {
        v: x for v, x in found.items() if not isinstance(x, _PLAIN) and x not in (0, 1, -1, sympy.I, -sympy.I)
    }
    return {v: to_mpc(x) * shake for (v, x), shake in zip(exact.items(), _nearly_ones(), strict=False)}


def shake(net: Network) -> None:
    """Shakes any two terms apart, even 1 and -1, since a tiny term may be lost between them.

    An open variable can stay, since all the terms of an entry agree on it. So can a plain variable at
    which terms differ only if they differ elsewhere too: a triangle's leaf, or the last one of a parity.
    """
    following = {variable for variable in net.uses if net.is_private(2 * variable)}
    parities = [[net.resolve(x) >> 1 for x in f.literals] for f in net.factors.values() if f.kind is PARITY]
    following -= {variable for variables in parities for variable in variables}
    following |= {max(variables) for variables in parities if variables.count(max(variables)) == 1}
    shakes = map(net.arithmetic.number, _nearly_ones())
    for variable in net.uses.keys() - net.masks.keys():
        if variable in net.weights or variable not in following:
            net.weigh(2 * variable, net.arithmetic.one, next(shakes))
    for factor in net.factors.values():
        if factor.kind is PRODUCT and not factor.is_hadamard:
            factor.hit *= next(shakes)


def at_needed_precision(result: Table, shaken: Table, evaluate: Callable[[int], Table]) -> Table:
    """`result` if rounding has not spoilt it, and else what `evaluate` gives with enough bits."""
    keys, errors = _errors(result, shaken)
    bits = FLOAT_BITS
    while (missing := _missing_bits(result, keys, errors) - (bits - FLOAT_BITS)) > 0:
        bits += max(bits, math.ceil(missing) + _SPARE_BITS)
        if bits > _MOST_BITS:
            raise TooLarge(f"its labels cancel to more than {_MOST_BITS:,} bits")
        result = evaluate(bits)
    return result


def _errors(result: Table, shaken: Table) -> tuple[np.ndarray, np.ndarray]:
    """The keys of either table, and log2 of the error that floats make at each."""
    keys, places = np.unique(np.concatenate([result.keys, shaken.keys]), return_inverse=True)
    exponents = [table.exponent for table in (result, shaken) if len(table.keys)]
    top = max(exponents, default=0) + 1  # halved, so that no difference overflows
    differences = np.zeros(len(keys), dtype=complex)
    with np.errstate(under="ignore"):
        differences[places[: len(result.keys)]] = times_power_of_two(result.values, result.exponent - top)
        differences[places[len(result.keys) :]] -= times_power_of_two(shaken.values, shaken.exponent - top)
    return keys, _log2(differences) + top - _SHAKEN_BITS


def _missing_bits(result: Table, keys: np.ndarray, errors: np.ndarray) -> float:
    """Beyond a float's, to trust each entry of a small result, or a large one next to its largest entry."""
    sizes = _log2(result.values) + result.exponent
    if len(keys) > _FEW_ENTRIES:
        pairs = [(errors.max(), sizes.max(initial=-math.inf))]
    else:
        size_at = dict(zip(result.keys.tolist(), sizes, strict=True))
        pairs = [
            (error, size_at.get(key, -math.inf)) for key, error in zip(keys.tolist(), errors, strict=True)
        ]
    # A 0 has no size to compare with: it stands once no float could show its error.
    needs = (
        error - size + _TRUSTED_BITS if size > -math.inf else max(error, 0) - _SMALLEST_FLOAT_BITS
        for error, size in pairs
        if error > -math.inf
    )
    return max(needs, default=0)


def _log2(values: np.ndarray) -> np.ndarray:
    """Of the moduli, roughly, and minus infinity for 0."""
    with np.errstate(divide="ignore"):
        return np.log2(np.maximum(np.abs(values.real), np.abs(values.imag)))
