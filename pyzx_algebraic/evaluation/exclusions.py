"""W nodes that are spelt in spiders or H-boxes, as `to_zx` and `to_zh` spell them, read as W nodes again.

An *exclusion* forbids two literals from both holding. Alone it is a triangle, and with their parity it is
a W node. Left as a sum of phases, it would hide from every engine that most settings are impossible.
"""

from typing import Any, NamedTuple

import numpy as np

from ..core.table import all_xors
from .network import ONE_HOT, PARITY, PRODUCT, Factor, Network

_LONGEST_CHAIN = 3  # factors, as between the four T phases of `to_zx`


class _Chain(NamedTuple):
    """Factors, the variables that only they use, and their other variables."""

    names: list[int]
    inner: list[int]
    outer: list[int]


def find_w_nodes(net: Network) -> None:
    """For a network as it was read. Follows chains of small factors from each loose end."""
    known: dict[Any, Any] = {}  # chains are much alike
    ends = {name for v, names in net.uses.items() if len(names) == 1 and v not in net.masks for name in names}
    for name in sorted(ends):
        if name not in net.factors or not _is_link(net.factors[name]):
            continue
        chain: _Chain | None = _chain(net, [name])
        while chain and not (len(chain.outer) == 2 and _replace(net, chain, known)):
            chain = _longer(net, chain)


def _is_link(factor: Factor) -> bool:
    return len(factor.literals) == 3 and (factor.kind is PARITY or factor.kind is PRODUCT)


def _literals(net: Network, name: int) -> list[int]:
    return list(map(net.resolve, net.factors[name].literals))


def _chain(net: Network, names: list[int]) -> _Chain:
    chain, own = _Chain(names, [], []), set(names)
    for variable in dict.fromkeys(x >> 1 for name in names for x in _literals(net, name)):
        is_inner = variable not in net.masks and net.uses[variable] <= own
        (chain.inner if is_inner else chain.outer).append(variable)
    return chain


def _longer(net: Network, chain: _Chain) -> _Chain | None:
    """With the next factor that leaves the fewest outer variables."""
    if len(chain.names) == _LONGEST_CHAIN:
        return None
    steps = [net.uses[v] for v in chain.outer if len(net.uses[v]) == 2 and v not in net.masks]
    onward = [n for names in steps for n in names if n not in chain.names and _is_link(net.factors[n])]
    return min((_chain(net, [*chain.names, n]) for n in onward), key=lambda c: len(c.outer), default=None)


def _replace(net: Network, chain: _Chain, known: dict[Any, Any]) -> bool:
    """Replaces the chain if it is an exclusion of its two outer variables, and tells whether it is."""
    number = {variable: k for k, variable in enumerate(chain.outer + chain.inner)}
    factors = tuple(
        (f.kind, tuple(2 * number[x >> 1] + (x & 1) for x in _literals(net, name)), f.hit, f.miss)
        for name in chain.names
        for f in [net.factors[name]]
    )
    shape = factors, tuple(net.weights_of(2 * variable) for variable in chain.inner)
    if shape not in known:
        known[shape] = _as_exclusion(net, *shape)
    if known[shape] is None:
        return False
    forbidden, value = known[shape]
    for name in chain.names:
        net.remove(name)
    for variable in chain.inner:
        net.discard(variable)
    net.scale(value)
    _add_exclusion(net, *(2 * v + 1 - (forbidden >> k & 1) for k, v in enumerate(chain.outer)))
    return True


def _as_exclusion(net: Network, factors: Any, weights: Any) -> tuple[int, Any] | None:
    """The one setting of variables 0 and 1 at which the sum over the others is 0, and its value elsewhere."""
    arithmetic, count = net.arithmetic, 2 + len(weights)
    terms = arithmetic.array([arithmetic.one] * 2**count)
    weighings = [(PRODUCT, [2 * k], on, off) for k, (off, on) in enumerate(weights, 2)]
    for kind, literals, hit, miss in (*factors, *weighings):
        legs = [sum(1 << leg for leg, x in enumerate(literals) if x >> 1 == k) for k in range(count)]
        terms = terms * Factor(kind, list(literals), hit, miss).at(all_xors(legs), arithmetic)
    keys, values, _ = arithmetic.summed(np.arange(2**count) & 3, terms)
    if len(keys) != 3 or any(arithmetic.add(value, -values[0]) for value in values):
        return None
    return int(np.setdiff1d(range(4), keys)[0]), values[0]


def _add_exclusion(net: Network, a: int, b: int) -> None:
    one, zero = net.arithmetic.one, net.arithmetic.zero
    for name in net.uses[a >> 1] & net.uses[b >> 1]:
        if net.factors[name].kind is PARITY and len(literals := _literals(net, name)) == 3:
            net.remove(name)
            total = literals[0] ^ literals[1] ^ literals[2] ^ a ^ b  # the literal that is a xor b
            net.add(Factor(ONE_HOT, [total ^ 1, a, b], one, zero, has_input=True))
            return
    # Which end is the source only guides the sweep. It is the negated one, or else the one without a label.
    ends = sorted([a, b], key=lambda x: (not x & 1, x >> 1 in net.weights, x))
    net.add(Factor(ONE_HOT, ends, one, one, has_input=True))
