"""Assertions for tests of diagrams."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .core.lazy import mpmath
from .evaluation import comparison
from .evaluation.comparison import Operand
from .evaluation.evaluate import MEMORY_LIMIT

__all__ = ["assert_equal"]


def assert_equal(
    a: Any, b: Any, *, up_to_scalar: bool = False, tol: float = 1e-10, memory_limit: int = MEMORY_LIMIT
) -> None:
    """As `equal`, but raises an `AssertionError` that names the worst entry and the likely mistake.

    >>> za.testing.assert_equal(za.triangle(), [[1, 0], [1, 1]])
    Traceback (most recent call last):
    AssertionError: Entry [0, 1] is 1.0 on the left and 0.0 on the right: they differ by 1 of the
    largest entry, and tol is 1e-10. They differ only by a transpose.
    """
    __tracebackhide__ = True
    left, right = comparison.operands(a, b, tol, memory_limit)
    if comparison.agree(left, right, up_to_scalar, tol):
        return
    if left.shape != right.shape:
        message = "The shapes differ: {} x {} on the left and {} x {} on the right.".format(
            *left.shape, *right.shape
        )
    else:
        positions, x, y = comparison.aligned(left, right, up_to_scalar)
        worst = int(positions[np.argmax(np.abs(x - y))])
        message = (
            f"Entry {list(divmod(worst, left.shape[1]))} is {_text(_at(left, worst))} on the left and "
            f"{_text(_at(right, worst))} on the right: "
            f"{'at the best scalar, ' * up_to_scalar}they differ by "
            f"{comparison.relative_error(left, right, up_to_scalar):.3g} of the largest entry, "
            f"and tol is {tol}."
        )
    raise AssertionError(message + _diagnosis(left, right, up_to_scalar, tol))


def _diagnosis(left: Operand, right: Operand, up_to_scalar: bool, tol: float) -> str:
    variants = list(_variants(right))
    for mistake, variant in variants[1:]:
        if comparison.agree(left, variant, up_to_scalar, tol):
            return f" They differ only by {mistake}."
    for mistake, variant in variants:
        if comparison.agree(left, variant, True, tol):
            largest = int(left.positions[np.argmax(np.abs(left.values))])
            factor = _text(_at(left, largest) / _at(variant, largest))
            return f" They differ only by {mistake and mistake + ' and '}a scalar: left = {factor} * right."
    return ""


def _variants(operand: Operand) -> Iterator[tuple[str, Operand]]:
    height, width = operand.shape
    rows, columns = np.divmod(operand.positions, width)
    transposed = operand.rearranged((width, height), columns, rows)
    yield "", operand
    yield "a transpose", transposed
    if height.bit_count() == width.bit_count() == 1:
        reversal = operand.rearranged(operand.shape, _reversed(rows, height), _reversed(columns, width))
        yield "reversed qubit order (wire 0 is the top bit here)", reversal
    yield "complex conjugation", replace(operand, values=operand.values.conj())
    yield "an adjoint (conjugate transpose)", replace(transposed, values=operand.values.conj())


def _reversed(indices: np.ndarray, size: int) -> np.ndarray:
    result = np.zeros_like(indices)
    for bit in range(size.bit_length() - 1):
        result = result << 1 | indices >> bit & 1
    return result


def _at(operand: Operand, position: int) -> Any:
    return mpmath.mpc(complex(operand.values[operand.positions == position].sum())) * mpmath.ldexp(
        1, operand.exponent
    )


def _text(number: Any) -> str:
    return mpmath.nstr(number if abs(number.imag) > 1e-15 * abs(number.real) else number.real, 12)
