"""The short forms that a chain is equal to, and their labels.

A 2 x 2 matrix whose first entry p is not 0 is p · T(l)ᵀ · Z(d) · T(u): this is where TSwap, TZ and TAdd
lead, once EU and TFlip have removed the Hadamards and NOTs. The labels are computed for the whole
chain at once, since one TSwap at a time may divide by a p near 0, and lose the digits.
"""

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core import exact, labels
from ..core.field import Field
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.precision import to_mpc
from ..core.tolerances import EQUAL_TOL, FORMULA_ROUNDING, ROUNDING, SMALLEST_SAFE_FLOAT, SYNTH_TOL
from .chains import NOT, Generator, H, WireFactor, count_labels, count_roots
from .moves import is_known_nonzero

_SPARE_BITS = 128  # so that our own rounding is nothing beside that of the labels
_MOST_TERMS = 200  # in an exact entry; with many symbols or radicals, their number grows exponentially
_NEUTRAL_LABELS = {
    Generator.BOX: 1,
    Generator.TRIANGLE: 0,
    Generator.TRANSPOSED_TRIANGLE: 0,
}  # these make a bare wire


class Form(NamedTuple):
    """The product of the factors, times `scale` and sqrt(2) to the `power`."""

    factors: list[WireFactor]
    scale: Label
    power: int

    @property
    def vertices(self) -> int:
        return sum(factor.vertices for factor in self.factors)


def shortest_form(factors: Sequence[WireFactor], most_vertices: int, exactly: bool) -> Form | None:
    """An equal form with the fewest labels, and then vertices. None if none is safe and small enough."""
    values = _labels_of(factors)
    if any(map(labels.symbols_of, values)) or (exactly and not any(map(labels.has_float, values))):
        forms = _exact_forms(factors, most_vertices)
    else:
        forms = _rounded_forms(factors, most_vertices)
    # These bits hold the largest term that a product of floats can have, and the smallest beside it.
    sizes = (mpmath.mag(to_mpc(value)) for value in values if value != 0 and not labels.symbols_of(value))
    with mpmath.workprec(_SPARE_BITS + sum(2 + abs(size) for size in sizes)):
        form = next(forms, None)
    return form and form._replace(power=form.power - count_roots(factors))


class _Numbers(NamedTuple):
    """How to work with the entries of a matrix."""

    is_zero: Callable[[Any], bool]
    root: Callable[[Any], Any] = lambda label: None  # of a label, or None to do without
    label: Callable[[Any], Any] = lambda entry: entry


def _candidates(matrix: np.ndarray, determinant: Any, numbers: _Numbers) -> Iterator[Form]:
    """Three labelled factors between gates without labels, in each way that divides by no 0."""
    upper, lower, box = Generator.TRIANGLE, Generator.TRANSPOSED_TRIANGLE, Generator.BOX
    is_zero, root, label = numbers
    for before, after in itertools.product(([], [H]), ([], [NOT], [H], [NOT, H])):
        (a, b), (c, d) = _matrix_of(after[::-1]) @ matrix @ _matrix_of(before)
        det, cores = determinant * _determinant_of(before + after), []
        if not is_zero(a):
            cores.append((a, (upper, box, lower), [*map(label, (b / a, det / (a * a), c / a))]))
        if not (is_zero(d) or is_zero(det)):
            cores.append((det / d, (lower, box, upper), [*map(label, (c / d, d * d / det, b / d))]))
        if not any(map(is_zero, (a, b, c, d))):  # in four vertices, for where triangles do not fit
            first, last = label(b / a), label(c / a)
            r = first if is_zero(b * d - a * c) else last if is_zero(c * d - a * b) else None
            if r is not None or (r := root(label(b * c / (a * d)))) is not None:
                cores.append((a, (box, Generator.RED_WITH_LEAF, box), [first / r, r, last / r]))
        for scale, generators, values in cores:
            core = list(map(WireFactor, generators, values))
            power = count_roots(core) - count_roots(before + after)  # a Hadamard undone leaves a factor 2
            yield Form([*before, *core, *after], label(scale), power)


def _best_first(forms: Iterator[Form], most_vertices: int) -> list[Form]:
    """Where all three labels are needed, triangles are preferred, and Hadamards are the last resort."""

    def cost(form: Form) -> tuple[int, ...]:
        generators, count = [factor.generator for factor in form.factors], count_labels(form.factors)
        oddness = (
            2 * (Generator.HADAMARD in generators) + (Generator.RED_WITH_LEAF in generators)
            if count == 3
            else 0
        )
        return count, oddness, form.vertices, generators.count(Generator.HADAMARD)

    return sorted((form for form in forms if form.vertices <= most_vertices), key=cost)


def _matrix_of(factors: Sequence[WireFactor]) -> np.ndarray:
    matrix = np.identity(2, dtype=object)
    for factor in factors:
        matrix = factor.matrix @ matrix
    return matrix


def _determinant_of(factors: Sequence[WireFactor]) -> Any:
    """As a product, so that it does not cancel where the chain is nearly singular."""
    return math.prod(a * d - b * c for (a, b), (c, d) in (factor.matrix for factor in factors))


def _labels_of(factors: Sequence[WireFactor]) -> list[Label]:
    return [factor.label for factor in factors if factor.label is not None]


def _relabelled(factors: Sequence[WireFactor], function: Callable[[Any], Any]) -> list[WireFactor]:
    return [
        WireFactor(generator, label if label is None else function(label)) for generator, label in factors
    ]


def _without_wires(factors: Sequence[WireFactor], is_zero: Callable[[Any], bool]) -> list[WireFactor]:
    return [
        f
        for f in factors
        if not (f.generator in _NEUTRAL_LABELS and is_zero(f.label - _NEUTRAL_LABELS[f.generator]))
    ]


# Exact labels


def _exact_forms(given: Sequence[WireFactor], most_vertices: int) -> Iterator[Form]:
    """Those that hold at every value of the symbols, best first."""
    factors = _relabelled(given, exact.from_number)
    taken_already = {risk for label in _labels_of(factors) for risk in _risks(label)}
    if not (product := _exact_product(factors)):
        return
    matrix, determinant, numbers = product
    plain = (
        form._replace(factors=_without_wires(form.factors, exact.is_zero))
        for form in _candidates(matrix, determinant, numbers)
    )
    # Roots are slow to take and hard to read, so they come last, and one at a time.
    rooted = _candidates(matrix, determinant, numbers._replace(root=_exact_root))
    fitting = (form for form in rooted if form.vertices <= most_vertices)
    for form in itertools.chain(_best_first(plain, most_vertices), itertools.islice(fitting, 1)):
        shortened = _relabelled(form.factors, sympy.factor_terms)  # which cancels the plainest divisors
        scale = sympy.factor_terms(form.scale)
        if all(taken_already.issuperset(_risks(value)) for value in (scale, *_labels_of(shortened))):
            yield Form(_relabelled(shortened, exact.tidy), exact.tidy(scale), form.power)


def _exact_product(factors: Sequence[WireFactor]) -> tuple[np.ndarray, Any, _Numbers] | None:
    """With its determinant. In a number field if the labels lie in one, since quotients stay short there."""
    field = Field(_labels_of(factors))
    if field.domain.is_Field and field.domain.is_Numerical:
        in_field = np.frompyfunc(lambda entry: field.element(sympy.S(entry)), 1, 1)
        matrix = functools.reduce(np.matmul, (in_field(factor.matrix) for factor in reversed(factors)))
        (a, b), (c, d) = matrix
        return matrix, a * d - b * c, _Numbers(field.is_zero, label=field.expression)
    matrix = _matrix_of([])
    for factor in factors:
        matrix = np.frompyfunc(sympy.expand, 1, 1)(factor.matrix @ matrix)
        if max(len(sympy.Add.make_args(entry)) for entry in matrix.flat) > _MOST_TERMS:
            return None
    return matrix, sympy.S(_determinant_of(factors)), _Numbers(exact.is_zero)


def _exact_root(value: exact.Expr) -> exact.Expr | None:
    """Either root will do, and SymPy is slow to choose one for a quotient."""
    top, bottom = value.as_numer_denom()
    try:
        return sympy.sqrt(sympy.expand(top)) / sympy.sqrt(sympy.expand(bottom))
    except ValueError:  # SymPy 1.14 fails on some large integers
        return None


def _risks(value: exact.Expr) -> Iterator[tuple[str, exact.Expr]]:
    """What it does to expressions in symbols that may be undefined, or would be hard to read."""
    for power in value.atoms(sympy.Pow):
        if power.base.free_symbols:
            if not (power.exp.is_positive or is_known_nonzero(power.base)):
                yield "divides by", power.base
            if not power.exp.is_integer:
                yield "takes a root of", power.base


# Floats


def _rounded_forms(given: Sequence[WireFactor], most_vertices: int) -> Iterator[Form]:
    """Those that give each entry as closely as the chain's own rounded labels fix it, best first.

    Each is tried with its labels rounded to nearby whole numbers, and as it is.
    """
    factors = _relabelled(given, to_mpc)
    matrix, determinant = _matrix_of(factors) * mpmath.mpc(1), mpmath.mpc(_determinant_of(factors))
    is_allowed = _judge_of_errors(given)
    forms = (
        form._replace(factors=_without_wires(rounded, _is_nought))
        for form in _candidates(matrix, determinant, _Numbers(_is_nought, mpmath.sqrt))
        if all(abs(label) * SMALLEST_SAFE_FLOAT < 1 for label in _labels_of(form.factors))
        for rounded in (_made_whole(form.factors), _relabelled(form.factors, _nearest_float))
    )
    for form in _best_first(forms, most_vertices):
        exponent = mpmath.mag(form.scale) - 1  # split off, since the scale may be beyond floats
        halvings = (count_roots(form.factors) - form.power) // 2  # for the Hadamards around the core
        product = _matrix_of(_relabelled(form.factors, to_mpc)) * mpmath.ldexp(1, exponent - halvings)
        mantissa = form.scale * mpmath.ldexp(1, -exponent)
        for scale in (_nearest_whole(mantissa), _nearest_float(mantissa)):
            if is_allowed(product * mpmath.mpc(scale) - matrix):
                yield Form(form.factors, scale, form.power + 2 * exponent)


def _judge_of_errors(given: Sequence[WireFactor]) -> Callable[[np.ndarray], bool]:
    """A Hadamard at an end mixes small entries with large ones, so an error is also judged without those."""
    first, last = ([H] if factor == H else [] for factor in (given[0], given[-1]))
    inner, outside = given[len(first) : len(given) - len(last)], _allowance(given)
    # A Hadamard undone leaves a factor 2.
    inside = _allowance(inner) * 2 ** len(first + last) if first or last else outside

    def is_allowed(error: np.ndarray) -> bool:
        inner_error = _matrix_of(last) @ error @ _matrix_of(first)
        return bool((abs(error) <= outside).all() and (abs(inner_error) <= inside).all())

    return is_allowed


def _allowance(given: Sequence[WireFactor]) -> np.ndarray:
    """For the error in each entry of the product."""
    factors = _relabelled(given, to_mpc)
    sensitivity = _sensitivity(factors, [isinstance(factor.label, int | None) for factor in given])
    # A computed inverse is accurate only beside its larger entries, so a small entry may be a little worse.
    larger = mpmath.sqrt(abs(_determinant_of(factors)))
    return sensitivity * FORMULA_ROUNDING + np.minimum(sensitivity * SYNTH_TOL, larger * ROUNDING)


def _sensitivity(factors: Sequence[WireFactor], is_whole: list[bool]) -> np.ndarray:
    """How far each entry of the product may move, to first order, for a relative error in the labels."""
    earlier = [_matrix_of([]) * mpmath.mpc(1)]
    for factor in factors:
        earlier.append(factor.matrix @ earlier[-1])
    matrix, later = earlier.pop(), _matrix_of([])
    with mpmath.workprec(_SPARE_BITS):
        sensitivity = abs(matrix)
        for factor in reversed(factors):
            before = +earlier.pop()
            if not is_whole.pop():
                labelled_part = factor.matrix - factor._replace(label=0).matrix
                sensitivity += abs(later @ labelled_part @ before)
            later = later @ factor.matrix
    return sensitivity


def _is_nought(value: Any) -> bool:
    return not value


def _nearest_float(value: Any) -> Label:
    return labels.as_label(complex(value))


def _nearest_whole(value: Any) -> Label:
    """If one is so near that no visible change could pass for rounding. Otherwise the nearest float."""
    number = complex(value)
    whole = complex(round(number.real), round(number.imag))
    return labels.as_label(whole if abs(number - whole) <= EQUAL_TOL / 10 else number)


def _made_whole(factors: Sequence[WireFactor]) -> list[WireFactor]:
    """A small box does not become 0, which would make the chain singular."""
    pairs = zip(_relabelled(factors, _nearest_whole), _relabelled(factors, _nearest_float), strict=True)
    return [near if whole == WireFactor(Generator.BOX, 0) else whole for whole, near in pairs]
