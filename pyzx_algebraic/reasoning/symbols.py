"""Finding the symbols of a diagram or a matrix, and choosing numbers for them."""

import random
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..core import exact, labels
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.matrices import Matrix
from ..core.scalar import factors_of
from ..core.variables import is_boolean
from ..evaluation import reading
from ..evaluation.comparison import Side
from ..graph.graph import AlgebraicGraph, as_written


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
    entries = (exact.checked(x.xreplace(numbers)) for x in side.values)
    return replace(side, values=np.fromiter(entries, object))
