"""A SymPy domain that holds a given set of exact values, for arithmetic with canonical results."""

import functools
import math
import operator
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from . import algebraic, exact, variables
from .exact import Expr
from .lazy import sympy

# Beyond these, a number field costs more to set up than it saves.
_MOST_SURDS = 3
_LARGEST_DEGREE = 128
_LARGEST_EXPANDED_POWER = 32


class Field:
    """Rationals, extended by roots of unity or a few surds, with everything else as an indeterminate.

    An indeterminate (a symbol, cos(t), pi) hides its relations. That can leave a zero unrecognised,
    but never makes a result wrong. `divide` asks for division by indeterminates too.
    """

    def __init__(self, values: Iterable[Expr], divide: bool = False) -> None:
        values = list(dict.fromkeys(values))
        self._leaves: set[Expr] = set()
        self._denominators: set[Expr] = set()
        for value in values:
            self._collect(value, False)
        self._order = 0  # of the root of unity that generates a cyclotomic field
        self._ground, constants = self._number_field()
        unknowns = self._leaves - constants.keys()
        divide = divide or not unknowns.isdisjoint(self._denominators)
        if divide and unknowns:  # greatest common divisors are quick only over the rationals
            self._order, self._ground, constants, unknowns = 0, sympy.QQ, {}, self._leaves
        self._unknowns = sorted(unknowns, key=sympy.default_sort_key)
        self.domain = self._ground
        if unknowns:
            names = [sympy.Dummy() for _ in unknowns]
            self.domain = self._ground.frac_field(*names) if divide else self._ground.poly_ring(*names)
            constants = {leaf: self.domain.one * value for leaf, value in constants.items()}
            constants.update(zip(self._unknowns, self.domain.gens, strict=True))
        self._elements = constants
        self._spellings = {self.element(value): value for value in reversed(values)}

    def element(self, value: Expr) -> Any:
        if value not in self._elements:
            if value.is_Rational:
                element = self.domain.convert(value)
            elif value.is_Pow:
                # Not `**`, which leaves a polynomial with a stale hash.
                power = functools.reduce(operator.mul, [self.element(value.base)] * abs(int(value.exp)))
                element = power if value.exp > 0 else self.domain.one / power
            else:
                combine = operator.add if value.is_Add else operator.mul
                element = functools.reduce(combine, map(self.element, value.args))
            self._elements[value] = element
        return self._elements[value]

    def expression(self, element: Any) -> Expr:
        """Back to SymPy. A value that was given comes back spelt as it was."""
        if element not in self._spellings:
            if not self._unknowns:
                value = self._constant(element)
            elif self.domain.is_Field:
                value = self._quotient(self._polynomial(element.numer), self._polynomial(element.denom))
            else:
                value = self._polynomial(element)
            self._spellings[element] = value
        return self._spellings[element]

    def quotient(self, numerator: Any, denominator: Any) -> Expr:
        if self.domain.is_Field:
            return self.expression(numerator / denominator)
        top, bottom = numerator.cancel(denominator)
        return self.expression(top) / self.expression(bottom)

    def is_zero(self, element: Any) -> bool:
        """Also where only a hidden relation makes it so."""
        has_relations = any(not x.is_Symbol or variables.is_boolean(x) for x in self._unknowns)
        return not element or (has_relations and exact.is_zero(self.expression(element)))

    def elements(self, values: Iterable[Expr]) -> np.ndarray:
        return np.fromiter(map(self.element, values), object)

    def expressions(self, elements: Iterable[Any]) -> np.ndarray:
        return np.fromiter(map(self.expression, elements), object)

    def _collect(self, value: Expr, in_denominator: bool) -> None:
        if value.is_Add or value.is_Mul:
            for part in value.args:
                self._collect(part, in_denominator)
        elif value.is_Pow and value.exp.is_Integer and abs(value.exp) <= _LARGEST_EXPANDED_POWER:
            self._collect(value.base, in_denominator or bool(value.exp < 0))
        elif not value.is_Rational:
            self._leaves.add(value)
            if in_denominator:
                self._denominators.add(value)

    def _number_field(self) -> tuple[Any, dict[Expr, Any]]:
        """The ground field, and its element for each leaf that lies in it."""
        roots = {x: phase for x in self._leaves if (phase := exact.written_phase(x)) is not None}
        surds = [x for x in self._leaves if x.is_Pow and x.base.is_Integer and x.exp == sympy.S.Half]
        order = math.lcm(2, *((phase / 2).denominator for phase in roots.values()))
        if order > 4:
            order = math.lcm(order, 8) if sympy.sqrt(2) in surds else order
            if sympy.totient(order) > _LARGEST_DEGREE:
                return sympy.QQ, {}
            self._order = order
            field = sympy.QQ.cyclotomic_field(order)
            self._root = field([1, 0])
            constants = {x: self._root ** int(phase * order / 2) for x, phase in roots.items()}
            if sympy.sqrt(2) in surds:
                constants[sympy.sqrt(2)] = self._root ** (order // 8) + self._root ** (7 * order // 8)
            return field, constants
        radicands = _coprime_factors(int(x.base) for x in surds)
        if 0 < len(radicands) <= _MOST_SURDS:
            return _field_of_surds(radicands, surds, list(roots))
        field = sympy.QQ_I if roots else sympy.QQ
        return field, {x: field.from_sympy(x) for x in roots}

    def _constant(self, element: Any) -> Expr:
        if not self._order:
            return self._ground.to_sympy(element)
        turned = element
        for k in range(self._order):  # a positive multiple of one root reads best as that
            if len(coefficients := turned.to_list()) <= 1 and all(c > 0 for c in coefficients):
                return self._sum_of_roots(turned) * self._root_of_unity(-k)
            turned *= self._root
        value = self._sum_of_roots(element)
        return sympy.expand_complex(value) if 24 % self._order == 0 else value

    def _sum_of_roots(self, element: Any) -> Expr:
        coefficients = reversed(element.to_list())
        return sympy.Add(*(sympy.QQ.to_sympy(c) * self._root_of_unity(k) for k, c in enumerate(coefficients)))

    def _root_of_unity(self, power: int) -> Expr:
        return sympy.exp(sympy.I * sympy.pi * sympy.Rational(Fraction(2 * power, self._order)))

    def _polynomial(self, polynomial: Any) -> Expr:
        return sympy.Add(
            *(
                sympy.Mul(
                    self._constant(c), *(x**k for x, k in zip(self._unknowns, powers, strict=True) if k)
                )
                for powers, c in polynomial.terms()
            )
        )

    @functools.cached_property
    def _has_few_radicals(self) -> bool:
        """Whether algebraic numbers are among the indeterminates, and SymPy can afford their field."""
        radicals = [x for x in self._unknowns if x.is_number and x.is_algebraic]
        is_nested = any(x.is_Pow and not x.base.is_Rational for x in radicals)
        return bool(radicals) and not is_nested and algebraic.degree(radicals) <= 2 ** (_MOST_SURDS + 1)

    def _quotient(self, numerator: Expr, denominator: Expr) -> Expr:
        if denominator.is_Add and self._has_few_radicals:  # their relations may cancel more
            return sympy.cancel(numerator / denominator, extension=True)
        return numerator / denominator


def _coprime_factors(numbers: Iterable[int]) -> list[int]:
    """Coprime integers whose powers multiply to each of `numbers`. Unlike primes, they are quick to find."""
    found: set[int] = set()
    waiting = list(numbers)
    while waiting:
        if (n := waiting.pop()) == 1:
            continue
        other = next((x for x in found if math.gcd(x, n) > 1), None)
        if other is None:
            found.add(n)
        else:
            found.remove(other)
            common = math.gcd(other, n)
            waiting += [common, other // common, n // common]
    return sorted(found)


def _field_of_surds(
    radicands: list[int], surds: list[Expr], units: list[Expr]
) -> tuple[Any, dict[Expr, Any]]:
    """The rationals with the square roots of coprime `radicands`, and with i if it is in `units`."""
    generators = [*map(sympy.sqrt, radicands), *units]
    polynomial, weights, spellings = sympy.primitive_element(generators, ex=True, polys=True)
    field = sympy.QQ.algebraic_field((polynomial, sympy.Add(*map(operator.mul, weights, generators))))
    elements = dict(zip(generators, map(field, spellings), strict=True))
    constants = {unit: elements[unit] for unit in units}
    for surd in surds:
        powers = (elements[sympy.sqrt(n)] ** sympy.multiplicity(n, surd.base) for n in radicands)
        constants[surd] = functools.reduce(operator.mul, powers)
    return field, constants
