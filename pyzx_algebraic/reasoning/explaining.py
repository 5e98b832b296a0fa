"""Saying in words how two sides differ."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..core import tolerances
from ..core.lazy import mpmath
from ..evaluation.comparison import Operand, aligned, relative_error
from .verdicts import Criteria, Verdict


def explanation(verdict: Verdict, criteria: Criteria) -> str:
    """The worst entry that is known, and the likely mistake."""
    if not verdict.entries:
        return verdict.remark
    left, right = verdict.entries
    keys, x, y = aligned(left, right, criteria.up_to_scalar)
    worst = int(keys[np.argmax(np.abs(x - y))])
    sentences = [
        f"Entry {list(divmod(worst, left.shape[1]))} is {number_text(left.at(worst))} on the left and "
        f"{number_text(right.at(worst))} on the right: "
        f"{'at the best scalar, ' * criteria.up_to_scalar}they differ by "
        f"{relative_error(left, right, criteria.up_to_scalar):.3g} of the largest entry"
        f"{'' if verdict.is_whole else ' seen'}, and tol is {criteria.tol}.",
        likely_mistake(left, right, criteria) if verdict.is_whole else "",
        verdict.remark,
    ]
    return " ".join(filter(None, sentences))


def likely_mistake(left: Operand, right: Operand, criteria: Criteria) -> str:
    variants = list(_variants(right))
    for mistake, variant in variants[1:]:
        if relative_error(left, variant, criteria.up_to_scalar) <= criteria.tol:
            return f"They differ only by {mistake}."
    for mistake, variant in variants:
        if relative_error(left, variant, up_to_scalar=True) <= criteria.tol and left.table.values.any():
            largest = int(left.table.keys[np.argmax(np.abs(left.table.values))])
            if variant.at(largest):
                return only_a_scalar(left.at(largest) / variant.at(largest), mistake)
    return ""


def only_a_scalar(factor: Any, mistake: str = "") -> str:
    return (
        f"They differ only by {mistake and mistake + ' and '}a scalar: left = {number_text(factor)} * right."
    )


def _variants(operand: Operand) -> Iterator[tuple[str, Operand]]:
    height, width = operand.shape
    rows, columns = np.divmod(operand.table.keys, width)
    conjugated = operand._replace(table=operand.table._replace(values=operand.table.values.conj()))
    yield "", operand
    yield "a transpose", operand.rearranged((width, height), columns, rows)
    if height.bit_count() == width.bit_count() == 1:
        reversal = operand.rearranged(operand.shape, _reversed(rows, height), _reversed(columns, width))
        yield "reversed qubit order (wire 0 is the top bit here)", reversal
    yield "complex conjugation", conjugated
    yield "an adjoint (conjugate transpose)", conjugated.rearranged((width, height), columns, rows)


def _reversed(indices: np.ndarray, size: int) -> np.ndarray:
    result = np.zeros_like(indices)
    for bit in range(size.bit_length() - 1):
        result = result << 1 | indices >> bit & 1
    return result


def number_text(number: Any) -> str:
    return mpmath.nstr(number.real if tolerances.cancels(number.imag, abs(number.real)) else number, 12)
