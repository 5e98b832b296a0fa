"""Comparing entries as functions of their symbols."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from ..core import exact, tolerances
from ..core.exact import Expr
from ..core.lazy import sympy
from ..core.matrices import Matrix
from ..core.precision import to_mpc
from ..evaluation.comparison import Side
from ..evaluation.evaluate import exact_entries
from .symbols import symbols_in
from .verdicts import EQUAL, Criteria, Verdict

Pair = tuple[Expr, Expr]  # the left side's value and the right side's


def by_expressions(a: Side, b: Side, criteria: Criteria, seconds: float) -> Verdict | None:
    """From all the entries. As in `subs`, symbols of one name are one symbol."""
    symbols = sorted(symbols_in(a) | symbols_in(b), key=lambda symbol: len(symbol.assumptions0))
    by_name = {symbol.name: symbol for symbol in symbols}
    merged = {symbol: by_name[symbol.name] for symbol in symbols}
    left, right = (
        {key: x.xreplace(merged) for key, x in _entries(side, criteria.memory_limit, seconds)}
        for side in (a, b)
    )
    zero = sympy.S.Zero
    pairs = {key: (left.get(key, zero), right.get(key, zero)) for key in sorted(left | right)}
    scaled = _cross_multiplied(pairs) if criteria.up_to_scalar else pairs
    if expressions_agree(scaled.values(), criteria.tol):
        return EQUAL
    for key, (x, y) in scaled.items():
        if not (x - y).has(sympy.Float) and exact.is_nonzero_somewhere(x - y):
            return Verdict(False, expressions=(key, *pairs[key]))
    return None


def _entries(side: Side, memory_limit: int, seconds: float) -> Iterable[tuple[int, Expr]]:
    if isinstance(side, Matrix):
        keys = side.rows * side.shape[1] + side.columns
        return zip(keys.tolist(), map(exact.from_number, side.labels()), strict=True)
    keys, values, _ = exact_entries(side, memory_limit, seconds)
    return zip(keys.tolist(), values, strict=True)


def _cross_multiplied(pairs: dict[int, Pair]) -> dict[int, Pair]:
    """Each side times one nonzero entry of the other: a short one, or among floats the largest."""

    def merit(pair: Pair) -> Any:
        return _largest_coefficient(pair[0]) if pair[0].has(sympy.Float) else -int(sympy.count_ops(pair[0]))

    nonzero = (pair for pair in pairs.values() if all(map(exact.is_nonzero_somewhere, pair)))
    p, q = max(nonzero, key=merit, default=(1, 1))
    return {key: (x * q, y * p) for key, (x, y) in pairs.items()}


def expressions_agree(pairs: Collection[Pair], tol: float) -> bool:
    """Whether the two of each pair are known to be one function of their symbols.

    Where there are floats, a monomial's coefficients may differ by `tol` times its largest in any pair.
    """
    if not any(x.has(sympy.Float) for pair in pairs for x in pair):
        return all(a == b or exact.is_zero(a - b) for a, b in pairs)
    largest: dict[Expr, Any] = {}
    worst: dict[Expr, Any] = {}
    for pair in pairs:
        (a, under_a), (b, under_b) = (x.rewrite(sympy.exp).as_numer_denom() for x in pair)
        scale = _largest_coefficient(under_a * under_b)
        left, right = _coefficients(a * under_b), _coefficients(b * under_a)
        for monomial in {*left, *right}:
            x, y = left[monomial] / scale, right[monomial] / scale
            largest[monomial] = max(largest.get(monomial, 0), abs(x), abs(y))
            worst[monomial] = max(worst.get(monomial, 0), abs(x - y))
    rounding = tolerances.FORMULA_ROUNDING * max(largest.values())
    return all(worst[monomial] <= tol * largest[monomial] + rounding for monomial in worst)


def _coefficients(value: Expr) -> defaultdict[Expr, Any]:
    """By monomial, where any product of factors with symbols counts as one."""
    found: defaultdict[Expr, Any] = defaultdict(int)
    for term in sympy.Add.make_args(sympy.expand(value)):
        symbols = term.free_symbols
        number, monomial = term.as_independent(*symbols, as_Add=False) if symbols else (term, 1)
        found[exact.without_floats(sympy.powsimp(monomial))] += to_mpc(number)
    return found


def _largest_coefficient(value: Expr) -> Any:
    return max(map(abs, _coefficients(value).values()))
