"""The short forms that a chain is equal to, and their labels.

A 2 x 2 matrix whose first entry p is not 0 is p · T(l)ᵀ · Z(d) · T(u): this is where TSwap, TZ and TAdd
lead, once EU and TFlip have removed the Hadamards and NOTs. The labels are computed for the whole
chain at once, since one TSwap at a time may divide by a p near 0, and lose the digits.
"""

import contextlib
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core import exact, labels
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.precision import to_mpc
from ..core.tolerances import EQUAL_TOL, FORMULA_ROUNDING, SMALLEST_SAFE_FLOAT
from .chains import NOT, Factor, H, Piece, count_labels, count_roots
from .moves import is_known_nonzero

_SPARE_BITS = 128  # so that our own rounding is nothing beside that of the labels
_MOST_TERMS = 200  # in an exact entry; with many symbols or radicals, their number grows exponentially


class Form(NamedTuple):
    """The product of the factors, times `scale` and sqrt(2) to the `power`."""

    factors: list[Factor]
    scale: Label
    power: int


def shortest_form(factors: Sequence[Factor], most_vertices: int, exactly: bool) -> Form | None:
    """An equal form with the fewest labels, and then vertices. None if none is safe and small enough."""
    values = [factor.label for factor in factors if factor.label is not None]
    has_symbols = any(map(labels.symbols_of, values))
    product: _ExactProduct | _RoundedProduct
    if has_symbols or (exactly and not any(map(labels.has_float, values))):
        product, precision = _ExactProduct(factors), contextlib.nullcontext()
    else:
        product, precision = _RoundedProduct(factors), mpmath.workprec(_bits_for(values))
    with precision:
        if (matrix := product.multiply()) is None:
            return None
        forms = [tidied for form in _forms(matrix, product) for tidied in product.roundings(form)]
        for form in sorted(forms, key=_cost):
            if sum(factor.vertices for factor in form.factors) <= most_vertices:
                if finished := product.finish(form):
                    return finished._replace(power=finished.power - count_roots(factors))
    return None


def _cost(form: Form) -> tuple[bool, int, bool, int, int]:
    """Triangles are preferred to a red spider with a leaf, and a plain form to one with Hadamards."""
    pieces = [factor.piece for factor in form.factors]
    count, hadamards = count_labels(form.factors), pieces.count(Piece.HADAMARD)
    vertices = sum(factor.vertices for factor in form.factors)
    return (
        count > 2 and hadamards > 0,
        count,
        count > 2 and Piece.RED_WITH_LEAF in pieces,
        vertices,
        hadamards,
    )


def _forms(matrix: np.ndarray, product: "_ExactProduct | _RoundedProduct") -> Iterator[Form]:
    """Each core that fits, between each choice of gates without labels. Labels are not yet rounded."""
    for before, after in itertools.product(([], [H]), ([], [NOT], [H], [NOT, H])):
        inner = _matrix_of(after[::-1]) @ matrix @ _matrix_of(before)
        hadamards = count_roots(before + after)  # each was undone by itself, which leaves a factor 2
        for core, scale in _cores(inner, product):
            yield Form([*before, *core, *after], scale, count_roots(core) - hadamards)


def _cores(m: np.ndarray, product: "_ExactProduct | _RoundedProduct") -> Iterator[tuple[list[Factor], Any]]:
    """Three factors, and the number that takes their product to m."""
    (a, b), (c, d) = m
    upper, lower, determinant = Piece.TRIANGLE, Piece.TRANSPOSED_TRIANGLE, a * d - b * c
    if not product.is_zero(a):
        yield [Factor(upper, b / a), Factor(Piece.BOX, determinant / a**2), Factor(lower, c / a)], a
    if not (product.is_zero(d) or product.is_zero(determinant)):
        yield (
            [Factor(lower, c / d), Factor(Piece.BOX, d**2 / determinant), Factor(upper, b / d)],
            determinant / d,
        )
    if not any(map(product.is_zero, (a, b, c, d))):  # in four vertices, for where triangles do not fit
        ratio = product.root(b * c / (a * d))
        core = [Factor(Piece.BOX, b / (a * ratio)), Factor(Piece.RED_WITH_LEAF, ratio)]
        yield [*core, Factor(Piece.BOX, c / (a * ratio))], a


def _matrix_of(factors: Sequence[Factor]) -> np.ndarray:
    matrix = np.array([[1, 0], [0, 1]], dtype=object)
    for factor in factors:
        matrix = np.array(factor.entries(factor.label), dtype=object) @ matrix
    return matrix


def _without_wires(factors: Sequence[Factor], is_zero: Callable[[Any], bool]) -> list[Factor]:
    """Leaves out boxes labelled 1 and triangles of weight 0."""
    neutral = {Piece.BOX: 1, Piece.TRIANGLE: 0, Piece.TRANSPOSED_TRIANGLE: 0}
    return [f for f in factors if not (f.piece in neutral and is_zero(f.label - neutral[f.piece]))]


def _relabelled(factors: Sequence[Factor], function: Callable[[Any], Any]) -> list[Factor]:
    return [Factor(piece, label if label is None else function(label)) for piece, label in factors]


class _ExactProduct:
    """For SymPy labels. A form must hold at every value of the symbols."""

    def __init__(self, factors: Sequence[Factor]) -> None:
        self.factors = _relabelled(factors, lambda label: sympy.radsimp(exact.from_number(label), False))
        self.is_zero = exact.is_zero

    def multiply(self) -> np.ndarray | None:
        matrix = _matrix_of([])
        for factor in self.factors:
            matrix = np.frompyfunc(sympy.expand, 1, 1)(_matrix_of([factor]) @ matrix)
            if max(len(sympy.Add.make_args(entry)) for entry in matrix.flat) > _MOST_TERMS:
                return None
        return matrix

    def root(self, square: exact.Expr) -> exact.Expr:
        return sympy.sqrt(square)

    def roundings(self, form: Form) -> Iterator[Form]:
        yield form._replace(factors=_without_wires(form.factors, exact.is_zero))

    def finish(self, form: Form) -> Form | None:
        factors = _relabelled(form.factors, sympy.factor_terms)  # which cancels the plainest divisors
        scale = sympy.factor_terms(form.scale)
        if not all(self._is_defined(x) for x in (scale, *(f.label for f in factors)) if x is not None):
            return None
        return Form(_relabelled(factors, _tidied), _tidied(scale), form.power)

    def _is_defined(self, value: exact.Expr) -> bool:
        """Whether it divides by, or takes the root of, no symbols but those that the chain does."""
        given = {power.base for _, label in self.factors if label is not None for power in _risks(label)}
        return all(
            power.base in given or (power.exp.is_integer and is_known_nonzero(power.base))
            for power in _risks(value)
        )


def _tidied(value: exact.Expr) -> exact.Expr:
    return exact.tidy(value if value.free_symbols else sympy.radsimp(value))


def _risks(value: exact.Expr) -> Iterator[exact.Expr]:
    powers = (power for power in value.atoms(sympy.Pow) if power.base.free_symbols)
    return (power for power in powers if not (power.exp.is_integer and power.exp.is_positive))


def _bits_for(values: Sequence[Label]) -> int:
    """Enough to hold the largest term that the product can have, and the smallest beside it."""
    return _SPARE_BITS + sum(2 + abs(mpmath.mag(to_mpc(value))) for value in values if value != 0)


class _RoundedProduct:
    """For floats. A form must give each entry as closely as the chain's own rounded labels fix it."""

    def __init__(self, factors: Sequence[Factor]) -> None:
        self.given = factors

    def multiply(self) -> np.ndarray:
        factors = _relabelled(self.given, to_mpc)
        earlier = [_matrix_of([]) * mpmath.mpc(1)]
        for factor in factors:
            earlier.append(_matrix_of([factor]) @ earlier[-1])
        self.matrix = earlier.pop()
        # To first order, a rounded label moves the product by the part of it that holds that label.
        sensitivity, later = abs(self.matrix), _matrix_of([])
        with mpmath.workprec(_SPARE_BITS):
            for given, factor in zip(reversed(self.given), reversed(factors), strict=True):
                matrix, before = _matrix_of([factor]), +earlier.pop()
                if given.label is not None and not isinstance(given.label, int):
                    sensitivity = sensitivity + abs(later @ (matrix - factor.entries(0)) @ before)
                later = later @ matrix
        self.allowance = sensitivity * FORMULA_ROUNDING
        return self.matrix

    def is_zero(self, value: Any) -> bool:
        return not value

    def root(self, square: Any) -> Any:
        return mpmath.sqrt(square)

    def roundings(self, form: Form) -> Iterator[Form]:
        """With labels near whole numbers made whole, and then without. `finish` tells which is true."""
        if all(label is None or _fits(label) for _, label in form.factors):
            for rounded in (_nearest_whole, _nearest_float):
                yield form._replace(factors=_without_wires(_relabelled(form.factors, rounded), self.is_zero))

    def finish(self, form: Form) -> Form | None:
        exponent = mpmath.mag(form.scale) - 1
        matrix = _matrix_of(_relabelled(form.factors, to_mpc))
        halvings = (count_roots(form.factors) - form.power) // 2  # for the Hadamards around the core
        for rounded in (_nearest_whole, _nearest_float):
            scale = rounded(form.scale * mpmath.ldexp(1, -exponent))
            error = matrix * (mpmath.mpc(scale) * mpmath.ldexp(1, exponent - halvings)) - self.matrix
            if (abs(error) <= self.allowance).all():
                return Form(form.factors, scale, form.power + 2 * exponent)
        return None


def _fits(value: Any) -> bool:
    """Whether it is not too large for a float. Whether it is too small, `finish` finds out."""
    return not value or mpmath.mag(value) < -math.log2(SMALLEST_SAFE_FLOAT)


def _nearest_float(value: Any) -> Label:
    return labels.as_label(complex(value))


def _nearest_whole(value: Any) -> Label:
    """The tolerance only bounds what `finish` is asked, so that no visible change passes for rounding."""
    number = complex(value)
    whole = complex(round(number.real), round(number.imag))
    return labels.as_label(whole if abs(number - whole) <= EQUAL_TOL / 10 else number)
