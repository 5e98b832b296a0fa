"""How small an algebraic number can be without being 0, which lets digits prove that it is 0.

Write the number as U / L, with algebraic integers U and L whose conjugates are at most u and l in
size. If U is not 0, the product of its conjugates is a nonzero integer. So in a field of degree D,
the number is at least 1 / (u^(D - 1) l). Minimal polynomials prove the same, but can take hours.
"""

import math
from collections.abc import Iterable
from typing import Any

from .lazy import sympy


class _NotAlgebraic(Exception):
    pass


def digits_to_tell_from_zero(value: Any) -> float:
    """n, such that `value` is 0 or at least 10^-n in size. Infinite if it is not seen to be algebraic."""
    field = _Generators()
    try:
        top, bottom = field.sizes(value)
        return (field.degree() - 1) * top + bottom
    except (_NotAlgebraic, OverflowError):
        return math.inf


def degree(values: Iterable[Any]) -> float:
    """A bound on the degree of a field with i and these. Infinite if one is not seen to be algebraic."""
    field = _Generators()
    try:
        for value in values:
            field.sizes(value)
    except (_NotAlgebraic, OverflowError):
        return math.inf
    return field.degree()


class _Generators:
    """The roots met so far in one expression."""

    def __init__(self) -> None:
        self.order = 4  # of one root of unity that gives all the others, and i
        self.roots: dict[Any, int] = {}  # each radicand or root of a polynomial, with its degree

    def degree(self) -> int:
        return int(sympy.totient(self.order)) * math.prod(self.roots.values())

    def sizes(self, value: Any) -> tuple[float, float]:
        """The decimal logarithms of u and l."""
        if value.is_Rational:
            return math.log10(abs(value.p) or 1), math.log10(value.q)
        if value is sympy.I:
            return 0, 0
        if value.is_Add or value.is_Mul:
            tops, bottoms = zip(*map(self.sizes, value.args), strict=True)
            if value.is_Mul:
                return sum(tops), sum(bottoms)
            largest = max(top - bottom for top, bottom in zip(tops, bottoms, strict=True))
            return largest + sum(bottoms) + math.log10(len(tops)), sum(bottoms)
        if value.is_Pow and value.exp.is_Rational:
            return self._of_power(value.base, value.exp.p, value.exp.q)
        if isinstance(value, sympy.exp):
            self._add_angle(value.args[0] / sympy.I)
            return 0, 0
        if isinstance(value, sympy.cos | sympy.sin | sympy.tan | sympy.cot | sympy.sec | sympy.csc):
            self._add_angle(value.args[0])  # each is a quotient of two sums of two roots of unity
            return math.log10(2), math.log10(2)
        if isinstance(value, sympy.CRootOf):
            leading, *others = (abs(int(c)) for c in value.poly.all_coeffs())
            self.roots[value] = len(others)
            return math.log10(leading + max(others)), math.log10(leading)  # Cauchy's bound
        if value in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return self.sizes(value.expand(func=True))
        raise _NotAlgebraic

    def _add_angle(self, angle: Any) -> None:
        if not (phase := angle / sympy.pi).is_Rational:
            raise _NotAlgebraic
        self.order = math.lcm(self.order, 2 * phase.q)

    def _of_power(self, base: Any, power: int, root: int) -> tuple[float, float]:
        top, bottom = self.sizes(base)
        if base == -1 or base is sympy.I:
            self._add_angle(sympy.arg(base) / root)
        elif root > 1:  # (U / L)^(1/k) is (U L^(k - 1))^(1/k) / L
            self.roots[base] = math.lcm(self.roots.get(base, 1), root)
            top = (top + (root - 1) * bottom) / root
        return (power * top, power * bottom) if power > 0 else (-power * bottom, -power * top)
