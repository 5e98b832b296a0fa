"""A binary counter on green spiders: it keeps the terms in which a weighted sum of their bits is right.

A *parity* is the XOR of the bits of some spiders, perhaps negated. It is held as a set of them, with `ONE`
in it for the negation, so that `^` adds two parities. Bits that the counter adds have numbers below `ONE`.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from ..graph.graph import AlgebraicGraph
from ..graph.shapes import W_INPUT, W_IO, W_OUTPUT, X, Z

Parity: TypeAlias = frozenset[int]
ONE = -1
_TRUE: Parity = frozenset([ONE])


@dataclass
class _Constraints:
    zeros: list[Parity] = field(default_factory=list)  # each must be 0
    w_nodes: list[list[Parity]] = field(default_factory=list)  # each an input, then the outputs


def require_sum(g: AlgebraicGraph, weights: Mapping[int, int], total: int) -> None:
    """Multiplies by 1 where the weights of the green spiders that carry a 1 add up to `total`, else by 0.

    Two spiders are tied by a wire, and four by one W node. In general there is about one W node for each
    binary 1 in the weights.
    """
    unit = math.gcd(total, *weights.values()) or 1
    # A negative weight k on x is the weight -k on NOT x, with the total moved up by -k.
    sizes = {frozenset([v] if k > 0 else [v, ONE]): abs(k) // unit for v, k in weights.items() if k}
    total = (total - sum(k for k in weights.values() if k < 0)) // unit
    if 0 <= total <= sum(sizes.values()):
        _draw(g, _without_copies(_added_up(sizes, total)), list(weights))
    else:
        g.scalar.add_float(0)


def _added_up(sizes: dict[Parity, int], total: int) -> _Constraints:
    """Long addition, from the lowest place. An adder turns three bits into one, and a carry."""
    found = _Constraints()
    places: dict[int, list[Parity]] = defaultdict(list)
    new_bits = (frozenset([k]) for k in itertools.count(ONE - 1, -1))
    for bit, size in sizes.items():
        for place in range(size.bit_length()):
            places[place] += [bit] * (size >> place & 1)
    place = 0
    while places or total >> place:
        bits, digit = places.pop(place, []), total >> place & 1
        place += 1
        while len(bits) > 2:
            three, low, carry = [bits.pop() for _ in range(3)], next(new_bits), next(new_bits)
            # The carry is the majority: at most one of the three differs from it, and then `low` does.
            found.w_nodes.append([carry ^ bit for bit in (low, *three)])
            bits.append(low)
            places[place].append(carry)
        first, second = (*bits, frozenset[int](), frozenset[int]())[:2]
        found.zeros.append(first ^ second ^ _TRUE if digit else first ^ second)
        if len(bits) == 2 and not digit:  # they are equal, and so is their carry
            places[place].append(first)
    return found


def _without_copies(found: _Constraints) -> _Constraints:
    """Leaves out each added bit that must be a constant, another bit or its negation."""
    pending, zeros, w_nodes = found.zeros, [], found.w_nodes
    while pending:
        zero = pending.pop()
        if (bit := min(zero, default=ONE)) >= ONE:
            zeros.append(zero)
            continue
        pending = [p ^ zero if bit in p else p for p in pending]
        w_nodes = [[p ^ zero if bit in p else p for p in legs] for legs in w_nodes]
    return _Constraints([zero for zero in dict.fromkeys(zeros) if zero], w_nodes)


def _draw(g: AlgebraicGraph, found: _Constraints, counted: list[int]) -> None:
    """Above the diagram, each W node near the spiders that it adds up."""
    if not counted:
        return
    line = min(g.qubits().values()) - 1
    spiders = {v: v for v in counted}

    def row_of(parities: list[Parity]) -> float:
        rows = [g.row(spiders[bit]) for parity in parities for bit in parity if bit in spiders]
        return sum(rows) / len(rows) if rows else g.row(counted[0])

    def red(parity: Parity, qubit: float, row: float, *others: int) -> None:
        for bit in parity - _TRUE - spiders.keys():
            spiders[bit] = g.add_vertex(Z, qubit - 0.4, row)
        legs = [*(spiders[bit] for bit in sorted(parity - _TRUE)), *others]
        if len(legs) == 2 and ONE not in parity:
            g.add_edge((legs[0], legs[1]))
            return
        v = g.add_vertex(X, qubit, row, int(ONE in parity))
        g.add_edges((v, leg) for leg in legs)
        g.scalar.add_power(len(legs) - 2)

    for zero in found.zeros:
        red(zero, line, row_of([zero]))
        line -= len(zero) != 2 or ONE in zero
    for source, *outputs in found.w_nodes:
        row = row_of([source, *outputs])
        w_input, w_output = g.add_vertex(W_INPUT, line - 1.3, row), g.add_vertex(W_OUTPUT, line - 1, row)
        g.add_edge((w_input, w_output), W_IO)
        red(source, line - 2, row, w_input)
        for k, parity in enumerate(outputs):
            red(parity, line, row + (k - 1) / 4, w_output)
        line -= 3
