"""The factors in front of two diagrams."""

from typing import Any

from pyzx.graph.scalar import Scalar

from ..core import exact, labels
from ..core.lazy import mpmath, sympy
from ..core.precision import to_mpc
from ..core.scalar import SafeScalar, factors_of
from .expressions import expressions_agree
from .verdicts import Criteria


def scalar_of(scalar: Scalar) -> Any:
    """A SymPy expression if it holds symbols, else an mpmath number, which cannot overflow."""
    factors = list(factors_of(scalar, exactly=False))
    if any(map(labels.symbols_of, factors)):
        return SafeScalar.of(scalar).to_expression()
    return mpmath.fprod(map(to_mpc, factors)) * root_two_to(scalar.power2)


def root_two_to(halves: int) -> Any:
    return mpmath.ldexp(mpmath.sqrt(1 + halves % 2), halves // 2)


def factors_agree(a: Any, b: Any, criteria: Criteria) -> bool:
    """Whether a D and b D are known to be equal, for any diagram D."""
    if not (labels.is_exact(a) or labels.is_exact(b)):
        return bool(a and b and criteria.up_to_scalar) or abs(a - b) <= criteria.tol * max(abs(a), abs(b))
    a, b = sympy.sympify(a), sympy.sympify(b)
    if criteria.up_to_scalar and exact.is_nonzero_somewhere(a) and exact.is_nonzero_somewhere(b):
        return True
    return expressions_agree([(a, b)], criteria.tol)
