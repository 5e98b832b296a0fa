"""Chooses how to evaluate each connected part of a network, and puts the results together."""

import math
from collections import Counter
from contextlib import suppress

import numpy as np

from ..core.table import Table
from . import dense, rank_width
from .arithmetic import Arithmetic, Floats
from .network import FALSE, ONE_HOT, TABLE, TRUE, Network, TooLarge
from .reduction import simplify
from .sweep import sweep

_FEW_ROWS = 2**13
_MANY_W_NODES = 1000
_MOST_DENSE_FACTORS = 20_000
_CHEAP_DENSE_COST = 2**25
_MOST_DENSE_COST = 2**36
_FEWEST_SWITCHED = 8


def solve(net: Network, memory_limit: int) -> Table:
    simplify(net)
    arithmetic = net.arithmetic
    nothing = Table(np.zeros(0, dtype=np.int64), arithmetic.array([]))
    if not net.scalar:
        return nothing
    parts = []
    for component in net.components():
        parts.append(_solve_connected(component, memory_limit))
        if not len(parts[-1].values):
            return nothing
    count = math.prod(len(part.values) for part in parts)
    if count * (arithmetic.bytes_per_number + 8) > memory_limit:
        raise TooLarge(f"it has {count:,} nonzero entries")
    total = Table(np.array([net.offset]), arithmetic.array([net.scalar]), net.exponent)
    for part in sorted(parts, key=lambda part: len(part.values)):
        shift = arithmetic.exponent(total.values)
        total = Table(
            np.bitwise_xor.outer(total.keys, part.keys).ravel(),
            np.multiply.outer(arithmetic.shifted(total.values, -shift), part.values).ravel(),
            total.exponent + shift + part.exponent,
        )
    return total


def _solve_connected(net: Network, memory_limit: int) -> Table:
    terms = []
    while cases := _cases(net):
        terms.append(solve(cases[0], memory_limit))
        net = cases[1]
    if terms:
        return _sum([*terms, solve(net, memory_limit)], net.arithmetic)
    if not isinstance(net.arithmetic, Floats):
        return sweep(net, memory_limit, memory_limit)

    with suppress(TooLarge):
        return sweep(net, _rows_worth_trying(net), memory_limit)
    plan = dense.plan(net) if len(net.factors) <= _MOST_DENSE_FACTORS else None
    if plan and (plan.peak * dense.BYTES_PER_ENTRY > memory_limit or plan.cost > _MOST_DENSE_COST):
        plan = None
    if not plan or plan.cost > _CHEAP_DENSE_COST:
        with suppress(TooLarge):
            return rank_width.contract(net, memory_limit, plan.cost // 2 if plan else _MOST_DENSE_COST)
    if plan:
        return dense.contract(net, plan)
    # Where Hadamards alone have filled this many rows, more memory would only delay the refusal.
    is_plain = not net.count(ONE_HOT) + net.count(TABLE)
    return sweep(
        net, max(memory_limit >> 12, 4 << len(net.masks)) if is_plain else memory_limit, memory_limit
    )


def _rows_worth_trying(net: Network) -> int:
    """Up to this many rows, a sweep is expected to beat dense tensors."""
    wires = len(net.masks)
    tables = [len(factor.values) for factor in net.factors.values() if factor.kind is TABLE]
    natural = 2**wires if net.count(ONE_HOT) > _MANY_W_NODES else 2 ** (wires // 2)
    return max(_FEW_ROWS, 4 * natural, 4 * sum(tables))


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
    positions = np.concatenate([term.keys for term in terms])
    values = np.concatenate([arithmetic.shifted(term.values, term.exponent - exponent) for term in terms])
    order = np.argsort(positions)
    positions, starts = np.unique(positions[order], return_index=True)
    values, nonzero = arithmetic.add_runs(values[order], starts)
    return Table(positions[nonzero], values[nonzero], exponent)
