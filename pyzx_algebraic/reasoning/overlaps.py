"""Equality of circuits, and other diagrams of phases, from their inner products.

The *overlap* <g, h> is the sum of conj(g) h over all entries: a closed diagram. By Cauchy and Schwarz,
h is a multiple of g exactly if |<g, h>|^2 = <g, g> <h, h>. In the overlap of two circuits, all that
they share cancels, on both sides of any gate in which they differ.
"""

import math
from collections.abc import Iterator
from typing import Any

from ..core import labels, tolerances
from ..core.diagrams import Graph
from ..core.lazy import mpmath, sympy
from .explaining import only_a_scalar
from .path_sums import HALF_TURN, OutOfWork, PathSum, Term
from .phase_forms import Forms, PhaseForm
from .scalars import factors_agree, root_two_to, scalar_of
from .verdicts import EQUAL, Criteria, Verdict

PRECISION = HALF_TURN.bit_length() - 20  # bits that are left of a phase after a million additions
_WORK, _WORK_PER_FACTOR = 500_000, 100  # a million take about a second
_MARGIN = 10_000  # a difference may be spread over more entries than the diagrams, and its norm overstate it


def allowance(*forms: PhaseForm) -> int:
    """The work that a sum over these may take."""
    return _WORK + _WORK_PER_FACTOR * sum(len(form.factors) for form in forms)


def value_of(terms: list[Term]) -> Any:
    """The sum of a `PathSum`'s terms, at mpmath's present precision."""
    numbers = [root_two_to(halves) * mpmath.expjpi(mpmath.mpf(phase) / HALF_TURN) for halves, phase in terms]
    total = mpmath.fsum(numbers)
    is_rounding = abs(total) <= 4 * mpmath.eps * sum(map(abs, numbers))
    return mpmath.mpc(0) if is_rounding else total


def by_overlaps(g: Graph, h: Graph, forms: Forms, criteria: Criteria) -> Verdict | None:
    a, b = forms
    if not (a and b):
        return None
    try:
        sums = [*_overlaps(b, [a, b]), *_overlaps(a, [a])]
    except OutOfWork:
        return None
    overlaps = [terms for terms, _ in sums]
    slack = sum(rounded for _, rounded in sums) * math.pi / HALF_TURN
    scalars = scalar_of(g.scalar), scalar_of(h.scalar)
    if all(len(terms) == 1 for terms in overlaps) and slack <= criteria.tol:
        [(halves, phase)], [(of_h, _)], [(of_g, _)] = overlaps  # moduli that are exact powers of sqrt(2)
        if 2 * halves == of_g + of_h:
            return _by_factor(scalars, halves - of_g, phase, criteria._replace(tol=criteria.tol - slack))
    if any(map(labels.is_exact, (*scalars, *(phase for terms in overlaps for _, phase in terms)))):
        return None
    with mpmath.workprec(PRECISION):
        return _by_distance(scalars, list(map(value_of, overlaps)), slack, len(a.boundary), criteria)


def _overlaps(right: PhaseForm, lefts: list[PhaseForm]) -> Iterator[tuple[list[Term], int]]:
    """For each of `lefts`, the terms of <left, right>, and the phase that was dropped as rounding."""
    half = PathSum(allowance(right, lefts[0]))
    ends = right.read_into(half, [None] * len(right.boundary))
    for left in lefts:
        left.mirrored().read_into(total := half.copy(), ends)
        yield list(total.terms()), total.rounded


def _by_distance(
    scalars: tuple[Any, Any], overlaps: list[Any], slack: float, wires: int, criteria: Criteria
) -> Verdict | None:
    between, of_h, of_g = overlaps
    is_zero = [not (of_g and scalars[0]), not (of_h and scalars[1])]
    if any(is_zero):
        return None if slack else Verdict(all(is_zero), remark="Only one of them is zero.")
    # The square of the distance from h to the nearest multiple of g, for a norm of 1, and its error.
    gap, error = abs(1 - abs(between) ** 2 / abs(of_g * of_h)), slack + _MARGIN * mpmath.eps
    if gap > _MARGIN * error + (_MARGIN * criteria.tol) ** 2:
        distance = float(mpmath.sqrt(gap))
        return Verdict(
            False, remark=f"No multiple of one is nearer to the other than {distance:.3g} of its norm."
        )
    halved = criteria._replace(tol=criteria.tol / 2)  # for the distance and for the factor
    is_multiple = (gap + error) * 2**wires <= halved.tol**2  # even if all of it is in one entry
    return EQUAL if is_multiple and factors_agree(scalars[0], scalars[1] * between / of_g, halved) else None


def _by_factor(scalars: tuple[Any, Any], halves: int, phase: Any, criteria: Criteria) -> Verdict | None:
    """Given that, without their scalars, h is sqrt(2)^halves exp(i phase) g, and that neither is zero."""
    left, right = scalars
    if any(map(labels.is_exact, (left, right, phase))):
        turn = sympy.exp(sympy.expand_mul(sympy.I * sympy.pi * phase / HALF_TURN))
        right = sympy.sympify(right) * sympy.sqrt(2) ** halves * turn
        return EQUAL if factors_agree(left, right, criteria) else None
    right *= value_of([(halves, phase % (2 * HALF_TURN))])
    if factors_agree(left, right, criteria):
        return EQUAL
    if abs(left - right) <= (2 * criteria.tol + tolerances.MATRIX_ROUNDING) * abs(left):
        return None
    remark = only_a_scalar(left / right) if left and right else "Only one of them is zero."
    return Verdict(False, remark=remark)
