"""Splits a network into parts, lets the engines compete for each, and puts the results together."""

import heapq
import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..core.table import Table
from . import tokens
from .arithmetic import Arithmetic
from .engines import ENGINES
from .network import FALSE, ONE_HOT, TRUE, Network, TooLarge
from .reduction import simplify

_FEWEST_SWITCHED = 8


class Budget(NamedTuple):
    memory: int  # in bytes
    seconds: float  # for each part, as the engines estimate them
    engines: tuple[str, ...] = tuple(ENGINES)


def solve(net: Network, budget: Budget) -> Table:
    """The nonzero entries. Raises `TooLarge` past a limit."""
    simplify(net)
    arithmetic = net.arithmetic
    nothing = Table(np.zeros(0, dtype=np.int64), arithmetic.array([]))
    if not net.scalar:
        return nothing
    parts = []
    for component in net.components():
        parts.append(_solve_connected(component, budget))
        if not len(parts[-1].values):
            return nothing
    count = math.prod(len(part.values) for part in parts)
    if count * (arithmetic.bytes_per_number + 8) > budget.memory:
        raise TooLarge(f"it has {count:,} nonzero entries")
    keys, values, exponent = np.array([net.offset]), arithmetic.array([net.scalar]), net.exponent
    for part in sorted(parts, key=lambda part: len(part.values)):
        values, shift = arithmetic.rescaled(values)
        keys = (keys[:, None] ^ part.keys).ravel()
        values = (values[:, None] * part.values).ravel()
        exponent += shift + part.exponent
    return Table(keys, values, exponent)


def _solve_connected(net: Network, budget: Budget) -> Table:
    if not net.factors:  # a bare wire, which is too common to hold a race for
        [(variable, mask)] = net.masks.items()
        return Table(np.array([0, mask]), net.arithmetic.array(net.weights_of(2 * variable)))
    terms = []
    while cases := _cases(net):
        terms.append(_solve_case(cases[0], budget))
        net = cases[1]
    return _sum([*terms, _solve_case(net, budget)], net.arithmetic) if terms else _race(net, budget)


def _solve_case(net: Network, budget: Budget) -> Table:
    tokens.summarise(net)  # a case may have few enough columns for a table, where the whole had not
    return solve(net, budget)


def _race(net: Network, budget: Budget) -> Table:
    """Always resumes the engine that promises to be quickest, until one is done."""
    waiting = [(0.0, k, ENGINES[name](net, budget.memory)) for k, name in enumerate(budget.engines)]
    while waiting and waiting[0][0] <= budget.seconds:
        _, k, work = waiting[0]
        try:
            heapq.heapreplace(waiting, (next(work), k, work))
        except TooLarge:
            heapq.heappop(waiting)
        except StopIteration as done:
            return done.value
    raise TooLarge


def _cases(net: Network) -> tuple[Network, Network] | None:
    """The network with a switch on and off, if it has one that does away with most of its W nodes.

    Sums and controlled diagrams have such a switch, and each case is far easier than the whole.
    """
    forks = [factor for factor in net.factors.values() if factor.kind is ONE_HOT]
    switches = Counter(factor.literals[0] ^ 1 for factor in forks if factor.has_input)
    if not switches or not net.scalar:
        return None
    [(switch, count)] = switches.most_common(1)
    chosen = any(switch in factor.literals for factor in forks if not factor.has_input)
    if count < _FEWEST_SWITCHED or not (chosen or 8 * count >= len(forks)):
        return None
    on, off = net.copy(), net.copy()
    for case, value in ((on, TRUE), (off, FALSE)):
        case.equate(switch, value)
        simplify(case)
    return (on, off) if not on.scalar or 2 * on.count(ONE_HOT) <= len(forks) else None


def _sum(terms: list[Table], arithmetic: Arithmetic) -> Table:
    terms = [term for term in terms if len(term.values)] or terms[:1]
    if len(terms) == 1:
        return terms[0]
    exponent = max(term.exponent for term in terms)
    keys = np.concatenate([term.keys for term in terms])
    values = np.concatenate([arithmetic.shifted(term.values, term.exponent - exponent) for term in terms])
    return arithmetic.summed(keys, values, exponent)
