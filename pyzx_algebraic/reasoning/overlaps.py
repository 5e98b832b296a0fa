"""Equality of circuits, and other diagrams of phases, from their inner products.

The *overlap* <g, h> is the sum of conj(g) h over all entries: a closed diagram. By Cauchy and Schwarz,
h is a multiple of g exactly if |<g, h>|^2 = <g, g> <h, h>. In the overlap of two circuits, all that
they share cancels, on both sides of any gate in which they differ.
"""

from typing import Any

from ..core import labels
from ..core.diagrams import Graph
from ..core.lazy import mpmath, sympy
from .explaining import only_a_scalar
from .path_sums import HALF_TURN, OutOfWork, PathSum
from .phase_forms import Forms, PhaseForm
from .symbols import factors_agree, root_two_to, scalar_of
from .verdicts import EQUAL, Criteria, Verdict

PRECISION = HALF_TURN.bit_length() - 20  # bits that are left of a phase after a million additions
_WORK, _WORK_PER_FACTOR = 500_000, 100  # a million take about a second
# A difference may be spread over more entries than the diagrams are, so that its norm overstates it.
_SPREAD = 10_000


def allowance(*forms: PhaseForm) -> int:
    """The work that a sum over these may take."""
    return _WORK + _WORK_PER_FACTOR * sum(len(form.factors) for form in forms)


def value_of(terms: list[tuple[int, Any]]) -> Any:
    """The sum of a `PathSum`'s terms, at mpmath's present precision."""
    numbers = [root_two_to(halves) * mpmath.expjpi(mpmath.mpf(phase) / HALF_TURN) for halves, phase in terms]
    total = mpmath.fsum(numbers)
    is_rounding = abs(total) <= len(numbers) * 16 * mpmath.eps * max(map(abs, numbers), default=0)
    return mpmath.mpc(0) if is_rounding else total


def by_overlaps(g: Graph, h: Graph, forms: Forms, criteria: Criteria) -> Verdict | None:
    a, b = forms
    if not (a and b):
        return None
    overlaps, rounded = [], 0
    try:
        for left, right in ((a, b), (a, a), (b, b)):
            total = PathSum(allowance(left, right))
            left.mirrored().read_into(total, right.read_into(total, [None] * len(a.boundary)))
            overlaps.append(list(total.terms()))
            rounded += total.rounded
    except OutOfWork:
        return None
    slack = float(mpmath.pi * rounded / HALF_TURN)
    scalars = scalar_of(g.scalar), scalar_of(h.scalar)
    if all(len(terms) == 1 for terms in overlaps) and slack <= criteria.tol:
        [(halves, phase)], [(of_g, _)], [(of_h, _)] = overlaps
        if 2 * halves == of_g + of_h:
            return _by_factor(scalars, halves - of_g, phase, criteria._replace(tol=criteria.tol - slack))
    if any(labels.is_exact(x) for x in (*scalars, *(phase for terms in overlaps for _, phase in terms))):
        return None
    with mpmath.workprec(PRECISION):
        between, of_g, of_h = map(value_of, overlaps)
        is_zero = [not (norm and scalar) for norm, scalar in zip((of_g, of_h), scalars, strict=True)]
        if any(is_zero):
            return None if slack else Verdict(all(is_zero), remark="Only one of them is zero.")
        # The square of the distance from h to the nearest multiple of g, for a norm of 1.
        gap = abs(1 - abs(between) ** 2 / abs(of_g * of_h))
        blur = slack + 1e3 * mpmath.eps
        if gap > 1e3 * blur + (_SPREAD * criteria.tol) ** 2:
            return Verdict(
                False, remark=f"At the best scalar, they differ by {float(gap**0.5):.3g} of their norm."
            )
        if (gap + blur) * 2 ** len(a.boundary) <= (criteria.tol / 2) ** 2:
            halved = criteria._replace(tol=criteria.tol / 2)
            return EQUAL if factors_agree(scalars[0], scalars[1] * between / of_g, halved) else None
    return None


def _by_factor(scalars: tuple[Any, Any], halves: int, phase: Any, criteria: Criteria) -> Verdict | None:
    """Given that, without their scalars, h is sqrt(2)^halves exp(i phase) g, and that neither is zero."""
    left, right = scalars
    if any(map(labels.is_exact, (left, right, phase))):
        right = (
            sympy.sympify(right)
            * sympy.sqrt(2) ** halves
            * sympy.exp(sympy.expand_mul(sympy.I * sympy.pi * phase / HALF_TURN))
        )
        return EQUAL if factors_agree(left, right, criteria) else None
    right *= value_of([(halves, phase % (2 * HALF_TURN))])
    if factors_agree(left, right, criteria):
        return EQUAL
    if abs(left - right) <= 2 * criteria.tol * abs(left):
        return None
    remark = only_a_scalar(left / right) if left and right else "Only one of them is zero."
    return Verdict(False, remark=remark)
