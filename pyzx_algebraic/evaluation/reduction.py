"""Steps that shrink a network for free: constants propagate, equal variables merge, leaves are summed."""

import numpy as np

from ..core.table import Table, bits_of
from .network import FALSE, ONE_HOT, PARITY, PRODUCT, TRUE, Factor, Network

_LONGEST_ADDED = 32


def simplify(net: Network, keep_sources: bool = False) -> None:
    """Afterwards every factor has distinct, resolved variables, unless the scalar has become zero.

    `keep_sources` spares W nodes fed by |1>, which is where `tokens` starts.
    """
    while (net.stale_variables or net.stale_factors) and net.scalar:
        variables, net.stale_variables = net.stale_variables, []
        for variable in dict.fromkeys(variables):
            if variable in net.uses:
                _reduce_variable(net, variable)
        names, net.stale_factors = net.stale_factors, []
        for name in dict.fromkeys(names):
            if factor := net.factors.get(name):
                factor.literals = list(map(net.resolve, factor.literals))
                if factor.kind is PARITY:
                    _reduce_parity(net, name, factor)
                elif factor.kind is ONE_HOT:
                    _reduce_one_hot(net, name, factor, keep_sources)
                elif factor.kind is PRODUCT:
                    _reduce_product(net, name, factor)
                else:
                    _reduce_table(net, name, factor)


def shorten_parities(net: Network) -> None:
    """Adds one parity to another wherever that makes it shorter. This undoes PyZX's pivots on wires."""
    simplify(net)
    factors, done = net.factors, 0
    while net.scalar and (names := [n for n, f in factors.items() if n > done and f.kind is PARITY]):
        done = names[-1]
        for name in names:
            while net.scalar and name in factors and len(factors[name].literals) <= _LONGEST_ADDED:
                if (other := _overlapping(net, name)) is None:
                    break
                net.add(Factor(PARITY, net.remove(other).literals + factors[name].literals))
                simplify(net)


def _overlapping(net: Network, name: int) -> int | None:
    """Another parity that shares more than half of this one's variables."""
    uses = sorted((net.uses[x >> 1] for x in net.factors[name].literals), key=len)
    for others in uses[: (len(uses) + 1) // 2]:
        for other in others:
            if other != name and net.factors[other].kind is PARITY:
                if 2 * sum(other in names for names in uses) > len(uses):
                    return other
    return None


def _reduce_variable(net: Network, variable: int) -> None:
    weights = net.weights.get(variable)
    if weights and not (weights[0] and weights[1]):
        net.equate(2 * variable, FALSE if weights[0] else TRUE)
    elif variable not in net.masks and len(names := net.uses[variable]) < 2:
        net.stale_factors.extend(names)
        if not names:
            net.scale(net.arithmetic.add(*net.weights_of(2 * variable)))
            net.discard(variable)


def _is_clean(literals: list[int]) -> bool:
    """Whether no literal is constant, and no variable is repeated."""
    if len(literals) == 2:  # most are, so it pays to make no set
        a, b = literals
        return a > TRUE and b > TRUE and a ^ b > 1
    variables = {literal >> 1 for literal in literals}
    return len(variables) == len(literals) and 0 not in variables


def _reduce_parity(net: Network, name: int, factor: Factor) -> None:
    literals = factor.literals
    if len(literals) < 3 or not _is_clean(literals):
        net.remove(name)
        odd, negated = set[int](), 0
        for literal in literals:
            odd ^= {literal & ~1}
            negated ^= literal & 1
        literals = sorted(odd - {FALSE})
        literals += [FALSE] * (2 - len(literals))
        literals[0] ^= negated
        if len(literals) == 2:
            net.equate(*literals)
        else:
            net.add(Factor(PARITY, literals))
        return
    for literal in filter(net.is_private, literals):
        off, on = net.weights_of(literal)
        if off == on or off == -on:  # it takes whichever value makes the parity even
            net.remove(name)
            net.discard(literal >> 1)
            net.scale(off)
            if off != on:
                for other in literals:
                    if other != literal:
                        net.weigh(other, net.arithmetic.one, net.arithmetic.minus_one)
            return


def _reduce_one_hot(net: Network, name: int, factor: Factor, keep_sources: bool) -> None:
    if not _is_clean(factor.literals):
        _clean_one_hot(net, net.remove(name))
        return
    kept = []
    for position, literal in enumerate(factor.literals):
        if net.is_private(literal):
            off, on = net.weights_of(literal)
            factor.hit, factor.miss = factor.hit * off, net.arithmetic.add(factor.miss * off, factor.hit * on)
            factor.has_input &= position > 0
            net.discard(literal >> 1)
        else:
            kept.append(literal)
    factor.literals = kept
    if not kept:
        net.scale(net.remove(name).miss)
    elif keep_sources and not factor.has_input:
        return
    elif len(kept) == 1:
        net.weigh(kept[0], factor.miss, net.remove(name).hit)
    elif len(kept) == 2 and not factor.miss:
        net.scale(net.remove(name).hit)
        net.equate(kept[0], kept[1] ^ 1)


def _clean_one_hot(net: Network, factor: Factor) -> None:
    """Deals with constant and repeated literals in a factor that has just been removed."""
    literals = [literal for literal in factor.literals if literal != FALSE]
    seen: set[int] = set()
    for literal in literals:
        if literal == TRUE or literal ^ 1 in seen:  # one literal is sure to hold, so no other may
            literals.remove(literal)
            if literal != TRUE:
                literals.remove(literal ^ 1)
            net.scale(factor.hit)
            for other in literals:
                net.equate(other, FALSE)
            return
        if literal in seen:
            net.equate(literal, FALSE)
        seen.add(literal)
    factor.has_input &= factor.literals[0] != FALSE
    factor.literals = literals
    net.add(factor)


def _reduce_product(net: Network, name: int, factor: Factor) -> None:
    if not _is_clean(factor.literals):
        literals = set(net.remove(name).literals) - {TRUE}
        if FALSE in literals or any(literal ^ 1 in literals for literal in literals):
            net.scale(factor.miss)
        else:
            net.add(Factor(PRODUCT, sorted(literals), factor.hit, factor.miss))
        return
    add = net.arithmetic.add
    for literal in list(filter(net.is_private, factor.literals)):
        off, on = net.weights_of(literal)
        factor.hit, factor.miss = add(factor.miss * off, factor.hit * on), factor.miss * add(off, on)
        factor.literals.remove(literal)
        net.discard(literal >> 1)
    if len(factor.literals) < 2:
        net.remove(name)
        net.weigh(factor.literals[0] if factor.literals else TRUE, factor.miss, factor.hit)
    elif not factor.miss:
        net.scale(net.remove(name).hit)
        for literal in factor.literals:
            net.equate(literal, TRUE)


def _reduce_table(net: Network, name: int, factor: Factor) -> None:
    if factor.literals and _is_clean(factor.literals):
        return
    net.remove(name)
    old = factor.table.keys
    keys, agree = np.zeros_like(old), np.ones(len(old), dtype=bool)
    literals, value_of = list[int](), {0: 0}
    for position, literal in enumerate(factor.literals):
        value = (old >> position & 1) ^ (literal & 1)
        if literal >> 1 in value_of:
            agree &= value == value_of[literal >> 1]
        else:
            value_of[literal >> 1] = value
            keys |= value << len(literals)
            literals.append(literal & ~1)
    factor.literals, factor.table = literals, Table(keys[agree], factor.table.values[agree])
    if not agree.any():
        net.scale(net.arithmetic.zero)
    elif literals:
        net.add(factor)
        always, ever = np.bitwise_and.reduce(keys[agree]), np.bitwise_or.reduce(keys[agree])
        for position in bits_of(int(always | ~ever) % 2 ** len(literals)):  # columns that are now constant
            net.equate(literals[position], int(always) >> position & 1)
    else:
        net.scale(factor.table.values[0])
