"""A graph's scalar, without PyZX's overflow and lost terms, and able to hold a SymPy value."""

import cmath
import math
from collections.abc import Collection, Iterator
from typing import Any

from pyzx.graph.scalar import Scalar

from . import exact, labels
from .labels import Label
from .lazy import mpmath, sympy
from .precision import to_mpc
from .tolerances import PYZX_UNSAVED_FACTOR, ROUNDING, SMALLEST_SAFE_RATIO

_LARGEST_EXPONENT = 400  # of two, in `floatfactor`; the product of two such still fits a float


def factors_of(scalar: Scalar, exactly: bool) -> Iterator[Label]:
    """Labels whose product is any PyZX scalar, but for its power of sqrt(2)."""
    if scalar.is_unknown:
        raise ValueError("The graph's scalar is marked unknown. Set g.scalar to a known value first.")
    if scalar.is_zero:
        yield 0
        return
    yield labels.label_of(scalar.phase, exactly)
    yield labels.as_label(scalar.floatfactor)
    for node in scalar.phasenodes:
        yield _sum_of_phases([(0, 1), (node, 1)], exactly)
    if scalar.sum_of_phases:
        yield _sum_of_phases(scalar.sum_of_phases.items(), exactly)


def exact_product(scalar: Scalar) -> exact.Expr:
    """The product of those factors, in SymPy."""
    return sympy.Mul(*map(exact.from_number, factors_of(scalar, exactly=True)))


def _sum_of_phases(terms: Collection[tuple[Any, int]], exactly: bool) -> Label:
    """The sum of count * exp(i pi phase). Where floats cancel, it is rounded from the exact sum."""
    total = sum(count * labels.label_of(phase, exactly) for phase, count in terms)
    if not labels.is_exact(total) and any(2 * phase % 1 for phase, _ in terms):
        if abs(total) < SMALLEST_SAFE_RATIO * sum(abs(count) for _, count in terms):
            return labels.to_number(_sum_of_phases(terms, exactly=True))
    return total


def _log_modulus(number: complex) -> float:
    size = labels.size(number)
    return math.log2(size) + math.log2(abs(number / size))


class SafeScalar(Scalar):
    """PyZX's `Scalar`, with the same fields. An exact value lives in `floatfactor`."""

    floatfactor: Any

    @classmethod
    def of(cls, scalar: Scalar) -> "SafeScalar":
        result = cls()
        vars(result).update(vars(Scalar.copy(scalar)))
        return result

    def copy(self, conjugate: bool = False) -> "SafeScalar":
        return SafeScalar.of(super().copy(conjugate))

    def add_float(self, f: Label) -> None:
        """Multiplies by any label, keeping powers of sqrt(2) and simple phases exact."""
        if f == 1:
            return
        if labels.is_exact(f) or labels.is_exact(self.floatfactor):
            self.floatfactor = labels.multiply(labels.as_label(self.floatfactor), f)
            self.is_zero |= self.floatfactor == 0
        elif f == 0 or self.floatfactor == 0:
            self.is_zero = True
        else:
            self.floatfactor = self._shed(self._shed(self.floatfactor) * self._shed(f))

    def _shed(self, number: Any) -> Any:
        """Moves what it can of `number` into `power2` and `phase`, and returns the rest."""
        halves = round(2 * _log_modulus(number))
        if abs(halves) > 2 * _LARGEST_EXPONENT:
            self.power2 += halves - halves % 2
            if isinstance(number, int):
                return number / 2 ** (halves // 2)
            number = complex(math.ldexp(number.real, -(halves // 2)), math.ldexp(number.imag, -(halves // 2)))
            return self._shed(number)
        phase = labels.phase_of(number / 2 ** (halves / 2), ROUNDING / 2)
        if phase is None:
            return number if number.imag else number.real
        self.power2 += halves
        self.add_phase(phase)
        return 1.0

    def mult_with_scalar(self, other: Scalar) -> None:
        other = Scalar.copy(other)  # it may be this very scalar
        self.power2 += other.power2
        self.add_phase(other.phase)
        self.phasenodes.extend(other.phasenodes)
        self.add_float(labels.as_label(other.floatfactor))
        if other.sum_of_phases:
            self.multiply_sum_of_phases(other.sum_of_phases)
        self.is_zero |= other.is_zero
        self.is_unknown |= other.is_unknown

    def multiply_sum_of_phases(self, phases: dict[Any, int]) -> None:
        super().multiply_sum_of_phases(phases)
        self.is_zero |= not self.sum_of_phases  # PyZX reads an empty sum as 1

    def substitute_variables(self, var_map: Any) -> "SafeScalar":
        result = SafeScalar.of(super().substitute_variables(var_map))
        result.is_zero |= bool(self.sum_of_phases) and not result.sum_of_phases
        return result

    def add_spider_pair(self, p1: Any, p2: Any) -> None:
        if p1 in (0, 1) or p2 in (0, 1):
            super().add_spider_pair(p1, p2)
            return
        terms: dict[Any, int] = {}
        for phase, sign in ((0, 1), (p1, 1), (p2, 1), ((p1 + p2) % 2, -1)):
            terms[phase] = terms.get(phase, 0) + sign
        self.add_power(-1)
        self.multiply_sum_of_phases(terms)

    def to_expression(self) -> exact.Expr:
        factors = map(exact.from_number, factors_of(self, exactly=True))
        return sympy.Mul(sympy.sqrt(2) ** self.power2, *factors)

    def to_number(self) -> complex:
        value = mpmath.sqrt(2 ** (self.power2 % 2)) * mpmath.ldexp(1, self.power2 // 2)
        for factor in factors_of(self, exactly=False):
            if symbols := labels.symbols_of(factor):
                raise unbound_symbols(symbols)
            value *= to_mpc(factor)
        if not cmath.isfinite(number := complex(value)):
            raise OverflowError(
                f"The scalar is about {mpmath.nstr(abs(value), 3)}, too large for a float. "
                "pyzx_algebraic.to_matrix(g) evaluates the whole diagram without forming it."
            )
        return number

    def __str__(self) -> str:
        return str(self.to_expression()) if labels.is_exact(self.floatfactor) else super().__str__()

    def to_latex(self) -> str:
        return (
            f"${sympy.latex(self.to_expression())}$"
            if labels.is_exact(self.floatfactor)
            else super().to_latex()
        )

    def to_unicode(self) -> str:
        return str(self) if labels.is_exact(self.floatfactor) else super().to_unicode()

    def to_stock(self) -> Scalar:
        """An equal plain `Scalar`, which PyZX's JSON writes without loss."""
        scalar = self.copy()
        scalar.floatfactor = 1.0
        value = labels.as_label(self.floatfactor)
        if labels.is_exact(value) and not value.free_symbols and value != 0:
            number = to_mpc(value)
            exponent = mpmath.mag(number) if abs(mpmath.mag(number)) > _LARGEST_EXPONENT else 0
            scalar.power2 += 2 * exponent
            value = complex(number / mpmath.ldexp(1, exponent))
        scalar.add_float(value)
        if not labels.is_exact(scalar.floatfactor) and 0 < abs(scalar.floatfactor - 1) <= PYZX_UNSAVED_FACTOR:
            scalar.floatfactor *= 2  # PyZX leaves a factor this near to 1 out of its JSON
            scalar.power2 -= 2
        return Scalar.copy(scalar)


def unbound_symbols(symbols: set[Any]) -> ValueError:
    names = ", ".join(sorted(map(str, symbols)))
    return ValueError(
        f"Numbers need a value for every symbol, but these have none: {names}. "
        "Bind them with g.subs({...}), or use to_sympy(g)."
    )
