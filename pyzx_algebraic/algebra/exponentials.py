"""exp(-i t H) for a Pauli sum H, as a row of phase gadgets."""

import cmath
import math
import numbers
import re
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any, TypeAlias

from ..building import gadgets
from ..building.sketch import Sketch
from ..core import exact, labels, pauli_sums
from ..core.collector import collector_paused
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.progress import progress
from ..core.tolerances import SMALLEST_SAFE_FLOAT
from ..graph.graph import AlgebraicGraph
from ..synthesis.request import MAX_VERTICES

Letters: TypeAlias = dict[float, str]  # of a Pauli string, by wire, but for I


@collector_paused
def exponential(terms: Any, t: Label = 1, *, steps: int | None = None, order: int = 1) -> AlgebraicGraph:
    """exp(-i t H) for a sum H of Pauli strings, on any number of qubits. No matrix is formed.

    Args:
        terms: H, as `from_paulis` takes it.
        t: a number or a SymPy expression. t = -i beta gives exp(-beta H).
        steps: for terms that do not commute, the number of steps of a product formula. It is only an
            approximation, so without `steps` they are refused.
        order: 1 applies the terms in their order in each step. 2 goes through them and back, at half angles.

    Returns:
        A new diagram, with one phase gadget for each factor. If the terms commute it is exact, scalar
        included, whatever `steps` is.

    >>> t = sympy.Symbol("t")
    >>> za.to_sympy(za.exponential({"Z": 3}, t))
    Matrix([
    [exp(-3*I*t),          0],
    [          0, exp(3*I*t)]])
    """
    _check_formula(steps, order)
    coefficients, t = pauli_sums.coefficients(terms), labels.as_label(t)
    wires = range(len(next(iter(coefficients))))
    s = Sketch(wires, wires)
    s.exact = any(map(labels.is_exact, (t, *coefficients.values())))
    number: Any = exact.without_floats if s.exact else complex
    angles = {string: number(t) * number(c) for string, c in coefficients.items() if c != 0}
    letters = {string: _letters(string) for string in angles}
    strings = [string for string in angles if letters[string]]  # I..I is only a scalar

    if not (clash := _anticommuting(strings, letters)):
        steps = order = 1
    elif steps is None:
        raise ValueError(
            f"The terms {clash[0]} and {clash[1]} do not commute, so exp(-itH) is no product of rotations. "
            "Pass steps for a product formula, which is an approximation, or give synth the matrix."
        )
    if (least := steps * sum(map(len, letters.values())) * order) > MAX_VERTICES:
        raise ValueError(
            f"The diagram would have about {least:,} vertices or more, past the limit of {MAX_VERTICES:,}. "
            "Take fewer steps or fewer terms."
        )
    sweep = strings if order == 1 else strings + strings[::-1]
    for string, repeats in progress(groupby(sweep * steps), "Building"):  # neighbours that are equal merge
        share = number(Fraction(len(list(repeats)), order * steps))
        gadgets.rotation(s, letters[string], _turn(2 * share * angles[string]))
    if s.exact:
        s.scalars.append(sympy.Mul(*(_turn(-angle) for angle in angles.values())))
    else:
        s.scalars += [_turn(-angle) for angle in angles.values()]
    return s.close(wires).without_identities().graph()


def _check_formula(steps: Any, order: Any) -> None:
    if not (steps is None or isinstance(steps, numbers.Integral)):
        raise TypeError(f"steps must be an integer, got {steps!r}.")
    if steps is not None and steps < 1:
        raise ValueError(f"steps must be at least 1, got {steps}.")
    if not isinstance(order, numbers.Integral) or order not in (1, 2):
        raise ValueError(f"order must be 1 or 2, got {order!r}.")


def _letters(string: str) -> Letters:
    return {found.start(): found[0] for found in re.finditer("[XYZ]", string)}


def _anticommuting(strings: Sequence[str], letters: dict[str, Letters]) -> tuple[str, str] | None:
    """The first two strings that have different letters, other than I, on an odd number of wires."""
    # For a wire and a letter, a bit for each earlier string that has another letter there.
    differing: dict[tuple[float, str], int] = defaultdict(int)
    for k, string in enumerate(strings):
        odd = 0
        for wire, letter in letters[string].items():
            odd ^= differing[wire, letter]
            for other in "XYZ".replace(letter, ""):
                differing[wire, other] |= 1 << k
        if odd:
            return strings[(odd & -odd).bit_length() - 1], string
    return None


def _turn(angle: Label) -> Label:
    """exp(i angle). Imaginary time can take it past a float, and then it is one of SymPy's."""
    if labels.is_exact(angle):
        return sympy.exp(sympy.I * angle)
    if abs(labels.as_label(angle).imag) < -math.log(SMALLEST_SAFE_FLOAT):
        return labels.plain(cmath.exp(1j * angle))
    return sympy.exp(-angle.imag) * exact.from_number(cmath.exp(1j * angle.real))
