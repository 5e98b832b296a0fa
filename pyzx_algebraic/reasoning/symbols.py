"""Comparing values that may hold symbols, and choosing numbers for those."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from pyzx.graph.scalar import Scalar

from ..core import exact, labels
from ..core.exact import Expr
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.matrices import Matrix
from ..core.precision import to_mpc
from ..core.scalar import SafeScalar, factors_of
from ..core.variables import is_boolean
from ..evaluation import reading
from ..evaluation.comparison import Side, shape_of_side
from ..evaluation.evaluate import exact_entries
from ..graph.graph import AlgebraicGraph, as_written
from .verdicts import EQUAL, Criteria, Verdict


def symbols_in(side: Side) -> set[Any]:
    if isinstance(side, Matrix):
        return side.symbols
    found = (*reading.labels_of(side, exactly=False).values(), *factors_of(side.scalar, exactly=False))
    return set().union(*map(labels.symbols_of, found))


def trial_values(symbols: Iterable[Any]) -> Iterator[dict[str, Label]]:
    """Values by name: positive, negative, then complex ones, as far as each symbol's assumptions allow."""
    rng = random.Random(0)
    for direction in (1, -1, sympy.Rational(3, 5) + sympy.Rational(4, 5) * sympy.I):
        values = {}
        for symbol in sorted(symbols, key=lambda s: (len(s.assumptions0), sympy.default_sort_key(s))):
            size = sympy.Rational(rng.randrange(400, 1600), 1009)
            whole = [sympy.Integer(k) for k in rng.sample(range(-7, 8), 15)]
            choices = (direction * size, size, -size, sympy.I * size, *whole)
            allowed = (x for x in choices if sympy.check_assumptions(x, against=symbol))
            values[symbol.name] = (
                sympy.Integer(rng.getrandbits(1)) if is_boolean(symbol) else next(allowed, symbol)
            )
        yield values


def substituted(side: Side, values: dict[str, Label]) -> AlgebraicGraph | Matrix:
    if not isinstance(side, Matrix):
        return as_written(side).subs(values)
    if not (numbers := {symbol: values[symbol.name] for symbol in side.symbols}):
        return side
    return replace(
        side, values=np.fromiter((exact.checked(x.xreplace(numbers)) for x in side.values), object)
    )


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


def expressions_agree(pairs: list[tuple[Expr, Expr]], tol: float) -> bool:
    """Whether the two of each pair are known to be one function of their symbols.

    Where there are floats, no coefficient may differ by more than `tol` times the largest.
    """
    if not any(x.has(sympy.Float) for pair in pairs for x in pair):
        return all(a == b or exact.is_zero(a - b) for a, b in pairs)
    largest = worst = 0
    for pair in pairs:
        (a, under_a), (b, under_b) = (x.rewrite(sympy.exp).as_numer_denom() for x in pair)
        left, right = (_coefficients(x / max(_sizes(under_a * under_b))) for x in (a * under_b, b * under_a))
        largest = max([largest, *map(abs, left.values()), *map(abs, right.values())])
        worst = max([worst, *(abs(left.get(key, 0) - right.get(key, 0)) for key in left | right)])
    return worst <= tol * largest


def _coefficients(value: Expr) -> dict[Expr, Any]:
    found: dict[Expr, Any] = {}
    for term in sympy.Add.make_args(sympy.expand(value)):
        number, rest = (
            term.as_independent(*term.free_symbols, as_Add=False) if term.free_symbols else (term, 1)
        )
        rest = exact.without_floats(sympy.powsimp(rest))
        found[rest] = found.get(rest, 0) + to_mpc(number)
    return found


def _sizes(value: Expr) -> list[Expr]:
    return [sympy.Float(abs(x)) for x in _coefficients(value).values()]


def by_expressions(a: Side, b: Side, criteria: Criteria, seconds: float) -> Verdict | None:
    """Compares all entries as functions of the symbols."""
    left, right = (_expressions(side, criteria.memory_limit, seconds) for side in (a, b))
    by_name = {s.name: s for s in sorted(symbols_in(a) | symbols_in(b), key=lambda s: len(s.assumptions0))}
    same_symbols = {s: by_name[s.name] for s in symbols_in(a) | symbols_in(b)}
    pairs = {
        key: (
            left.get(key, sympy.S.Zero).xreplace(same_symbols),
            right.get(key, sympy.S.Zero).xreplace(same_symbols),
        )
        for key in sorted(left | right)
    }
    scaled = pairs
    if criteria.up_to_scalar:
        nonzero = (pair for pair in pairs.values() if all(map(exact.is_nonzero_somewhere, pair)))
        p, q = max(nonzero, key=_size_somewhere, default=(1, 1))
        scaled = {key: (x * q, y * p) for key, (x, y) in pairs.items()}
    if expressions_agree(list(scaled.values()), criteria.tol):
        return EQUAL
    for key, (x, y) in scaled.items():
        if not (x - y).has(sympy.Float) and exact.is_nonzero_somewhere(x - y):
            remark = "Entry {} is {} on the left and {} on the right".format(
                list(divmod(key, shape_of_side(a)[1])), *pairs[key]
            )
            return Verdict(
                False, remark=remark + ", which no common factor explains" * criteria.up_to_scalar + "."
            )
    return None


def _size_somewhere(pair: tuple[Expr, Expr]) -> Any:
    """So that what rounding has left of a zero does not set the common factor."""
    return max(_sizes(pair[0])) if pair[0].has(sympy.Float) else -sympy.count_ops(pair[0])


def _expressions(side: Side, memory_limit: int, seconds: float) -> dict[int, Expr]:
    if isinstance(side, Matrix):
        keys = side.rows * side.shape[1] + side.columns
        return dict(zip(keys.tolist(), map(exact.from_number, side.labels()), strict=True))
    keys, values, _ = exact_entries(side, memory_limit, seconds)
    return dict(zip(keys.tolist(), values, strict=True))
