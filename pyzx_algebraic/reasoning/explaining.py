"""Saying in words how two sides differ."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..core import tolerances
from ..core.dims import Sides
from ..core.lazy import mpmath
from ..core.table import Table
from ..evaluation.comparison import Operand, Shape, aligned, relative_error
from .verdicts import Criteria, Verdict


def explanation(verdict: Verdict, criteria: Criteria, shape: Shape, sides: Sides | None) -> str:
    """The worst entry that is known, and the likely mistake. With `sides`, indices skip unused levels."""
    if verdict.expressions:
        key, on_left, on_right = verdict.expressions
        row, column = divmod(key, shape[1])
        if sides:
            [row], _ = sides.outputs.off_wires(np.array([row]))
            [column], _ = sides.inputs.off_wires(np.array([column]))
        ending = ", which no common factor explains." if criteria.up_to_scalar else "."
        return f"Entry [{row}, {column}] is {on_left} on the left and {on_right} on the right{ending}"
    if not verdict.entries:
        return verdict.remark
    left, right = (_off_wires(side, sides) if sides else side for side in verdict.entries)
    keys, x, y = aligned(left, right, criteria.up_to_scalar)
    worst = int(keys[np.argmax(np.abs(x - y))])
    sentences = [
        f"Entry {list(divmod(worst, left.shape[1]))} is {number_text(left.at(worst))} on the left and "
        f"{number_text(right.at(worst))} on the right: "
        f"{'at the best scalar, ' * criteria.up_to_scalar}they differ by "
        f"{relative_error(left, right, criteria.up_to_scalar):.3g} of the largest entry"
        f"{'' if verdict.is_whole else ' seen'}, and tol is {criteria.tol}.",
        _likely_mistake(left, right, criteria) if verdict.is_whole else "",
        verdict.remark,
    ]
    return " ".join(filter(None, sentences))


def _off_wires(entries: Operand, sides: Sides) -> Operand:
    keys, values, exponent = entries.table
    rows, row_in_use = sides.outputs.off_wires(keys // entries.shape[1])
    columns, column_in_use = sides.inputs.off_wires(keys % entries.shape[1])
    in_use = row_in_use & column_in_use
    return Operand(sides.shape, Table((rows * sides.shape[1] + columns)[in_use], values[in_use], exponent))


def _likely_mistake(left: Operand, right: Operand, criteria: Criteria) -> str:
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
