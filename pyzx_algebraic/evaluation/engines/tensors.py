"""A network's factors as small tensors. A large factor is split, with a *part* for each literal.

The parts of a parity, a W node or a product form a chain. Each link tells what the literals before it
come to, so the parts can be chained in whichever order suits the contraction. The parts of a table all
hang on a few new variables, which spell the number of its row. New variables are negative.
"""

import itertools
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from ...core.table import Table
from ..network import FALSE, ONE_HOT, PARITY, PRODUCT, TABLE, Factor, Network

_MOST_COLUMNS = 10  # of a table that stays whole. So does a wider one that is well filled
_AND = np.array([0b000, 0b001, 0b010, 0b111])


class Tensor(NamedTuple):
    variables: tuple[int, ...]  # the first one is the top bit of an index into the flat array
    array: np.ndarray


class Part(NamedTuple):
    """A whole factor, or its literal at one position."""

    name: int
    position: int | None
    scope: tuple[int, ...]  # with stand-ins for the new variables


def _row_bits(factor: Factor) -> int:
    return (len(factor.table.keys) - 1).bit_length() or 1


def parts_of(net: Network, most_literals: int) -> list[Part]:
    """Factors with at most that many literals stay whole."""
    parts = []
    for name, factor in net.factors.items():
        most = max(_MOST_COLUMNS, _row_bits(factor) + 4) if factor.kind is TABLE else most_literals
        if len(factor.literals) <= most:
            parts.append(Part(name, None, tuple(factor.variables)))
        else:
            parts += [Part(name, k, (v, -name)) for k, v in enumerate(factor.variables)]
    return parts


class SmallFactors:
    """The small factors that the parts make, in their order."""

    def __init__(self, net: Network, parts: list[Part]) -> None:
        self.net = net
        self.factors: list[Factor] = []
        self._new = itertools.count(-2, -2)  # literals
        self._so_far: dict[int, Any] = {}  # for a chain its last link, and for a table its row's literals
        self._parts_left = Counter(part.name for part in parts)
        for name, position, _ in parts:
            factor = net.factors[name]
            if position is None:
                self.factors.append(factor)
            elif factor.kind is TABLE:
                self._add_column(name, factor, position)
            else:
                self._add_link(name, factor, factor.literals[position])
        one = net.arithmetic.one
        self.factors += [Factor(PRODUCT, [2 * v], one, one) for v, names in net.uses.items() if not names]
        self._private = {v for v in net.uses if net.is_private(2 * v)}
        self.scopes = [
            tuple(v for v in reversed(f.variables) if v not in self._private) for f in self.factors
        ]

    def _add_link(self, name: int, factor: Factor, literal: int) -> None:
        one, zero, before = self.net.arithmetic.one, self.net.arithmetic.zero, self._so_far.get(name, FALSE)
        self._parts_left[name] -= 1
        if before == FALSE:
            self._so_far[name] = literal
        elif not self._parts_left[name]:
            is_fresh = self.factors[-1].literals[-1] >> 1 == before >> 1  # then the link need not be made
            earlier = self.factors.pop().literals[:2] if is_fresh else [before]
            self.factors.append(Factor(factor.kind, [*earlier, literal], factor.hit, factor.miss))
        else:
            self._so_far[name] = link = next(self._new)
            if factor.kind is PARITY:
                self.factors.append(Factor(PARITY, [before, literal, link]))
            elif factor.kind is ONE_HOT:
                self.factors.append(Factor(ONE_HOT, [before, literal, link ^ 1], one, zero))
            else:
                self._add_table([before, literal, link], _AND)

    def _add_column(self, name: int, factor: Factor, position: int) -> None:
        rows, bits = np.arange(len(factor.table.keys)), _row_bits(factor)
        if name not in self._so_far:
            self._so_far[name] = list(itertools.islice(self._new, bits))
            self.factors.append(Factor(TABLE, self._so_far[name], table=Table(rows, factor.table.values)))
        column = factor.table.keys >> position & 1
        self._add_table([*self._so_far[name], factor.literals[position]], rows | column << bits)

    def _add_table(self, literals: list[int], allowed: np.ndarray) -> None:
        ones = np.repeat(self.net.arithmetic.signs[:1], len(allowed))
        self.factors.append(Factor(TABLE, literals, table=Table(allowed, ones)))

    def tensors(self) -> list[Tensor]:
        """A variable's weights go to the first tensor that has it. If no other has it, it is summed there."""
        net, arithmetic, unweighed, tensors = self.net, self.net.arithmetic, set(self.net.weights), []
        for factor, scope in zip(self.factors, self.scopes, strict=True):
            array = factor.at(np.arange(1 << len(factor.literals)), arithmetic)
            for k, variable in reversed(list(enumerate(factor.variables))):
                if variable in self._private or variable in unweighed:
                    unweighed.discard(variable)
                    weights = arithmetic.array(net.weights_of(2 * variable))
                    array = array.reshape(-1, 2, 1 << k)
                    if variable in self._private:
                        array = arithmetic.matrix_product(weights[None], array)
                    else:
                        array = array * weights[:, None]
            tensors.append(Tensor(scope, array))
        return tensors
