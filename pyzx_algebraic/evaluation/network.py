"""A diagram as a sum, over Boolean variables, of a product of small factors.

A *literal* is 2 * variable, plus 1 if negated. Variable 0 is always false, so the literals
`FALSE` and `TRUE` need no special cases. A variable is *open* if a boundary shows it. The others are
*closed*, and are summed over. A *key* is what the boundaries spell: row << inputs | column.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np

from .arithmetic import Arithmetic

FALSE, TRUE = 0, 1


class FactorKind(Enum):
    PARITY = "1 if an even number of the literals hold, else 0: an X spider"
    ONE_HOT = "`hit` if one literal holds, `miss` if none does, else 0: a W node with its leaves"
    PRODUCT = "`hit` if all literals hold, else `miss`: an H-box or a Hadamard edge"
    TABLE = "the value of `table` at the key that the literals spell, literal 0 being the lowest bit"


PARITY, ONE_HOT, PRODUCT, TABLE = FactorKind


@dataclass(slots=True)
class Factor:
    kind: FactorKind
    literals: list[int]
    hit: Any = None
    miss: Any = None
    has_input: bool = False  # for a W node: the first literal is the negation of its input
    table: Any = None  # a `Table`, with the exponent 0

    @property
    def outputs(self) -> list[int]:
        return self.literals[1:] if self.has_input else self.literals

    @property
    def variables(self) -> list[int]:
        return [literal >> 1 for literal in self.literals]

    @property
    def is_hadamard(self) -> bool:
        """Whether it is `miss` times a sign, which is -1 where both of its two literals hold."""
        return self.kind is PRODUCT and len(self.literals) == 2 and self.hit == -self.miss

    def at(self, settings: np.ndarray, arithmetic: Arithmetic) -> np.ndarray:
        """The values where bit k of a setting is the variable of literal k."""
        keys = settings ^ sum((literal & 1) << k for k, literal in enumerate(self.literals))
        if self.kind is TABLE:
            order = np.argsort(self.table.keys)
            rows = order.take(np.searchsorted(self.table.keys, keys, sorter=order), mode="clip")
            values = np.append(self.table.values, arithmetic.array([arithmetic.zero]))
            return values[np.where(self.table.keys[rows] == keys, rows, -1)]
        count = len(self.literals)
        if self.kind is PARITY:
            by_count = [arithmetic.one, arithmetic.zero] * count
        elif self.kind is ONE_HOT:
            by_count = [self.miss, self.hit] + [arithmetic.zero] * count
        else:
            by_count = [self.miss] * count + [self.hit]
        return arithmetic.array(by_count).take(np.bitwise_count(keys))


class TooLarge(Exception):
    """One way of evaluating would pass its limit; another may not."""


class Network:
    def __init__(self, arithmetic: Arithmetic, variables: Iterable[int] = ()) -> None:
        self.arithmetic = arithmetic
        self.factors: dict[int, Factor] = {}
        self.uses: dict[int, set[int]] = {v: set() for v in dict.fromkeys(variables)}  # the factors of each
        self.weights: dict[int, tuple[Any, Any]] = {}  # for false and for true; by default 1 and 1
        self.masks: dict[int, int] = {}  # for each open variable, the bits it flips in the key
        self.offset = 0  # the key when all variables are false
        self.inputs = 0  # the bits of the key that belong to inputs
        self.scalar = arithmetic.one
        self.exponent = 0  # of two
        self.stale_factors: list[int] = []  # what `simplify` has yet to look at
        self.stale_variables: list[int] = []
        self._aliases: dict[int, int] = {}
        self._count = max(self.uses, default=0)  # the last name given, to a variable or a factor

    def new_literal(self) -> int:
        self._count += 1
        self.uses[self._count] = set()
        return 2 * self._count

    def resolve(self, literal: int) -> int:
        """The literal that stands for this one after all calls of `equate`."""
        aliases, root = self._aliases, literal
        if literal >> 1 not in aliases:
            return literal
        while root >> 1 in aliases:
            root = aliases[root >> 1] ^ (root & 1)
        aliases[literal >> 1] = root ^ (literal & 1)
        return root

    def add(self, factor: Factor) -> None:
        self._count = name = self._count + 1
        self.factors[name] = factor
        self.stale_factors.append(name)
        if self._aliases:
            factor.literals = list(map(self.resolve, factor.literals))
        for literal in factor.literals:
            if literal > TRUE:
                self.uses[literal >> 1].add(name)

    def remove(self, name: int) -> Factor:
        factor = self.factors.pop(name)
        for literal in factor.literals:
            if variable := self.resolve(literal) >> 1:
                self.uses[variable].discard(name)
                self.stale_variables.append(variable)
        return factor

    def scale(self, number: Any) -> None:
        if number != self.arithmetic.one:
            self.scalar, exponent = self.arithmetic.rescaled(self.scalar * number)
            self.exponent += exponent

    def weights_of(self, literal: int) -> tuple[Any, Any]:
        off, on = self.weights.get(literal >> 1) or (self.arithmetic.one, self.arithmetic.one)
        return (on, off) if literal & 1 else (off, on)

    def weigh(self, literal: int, off: Any, on: Any) -> None:
        """Multiplies by `on` where the literal holds and by `off` where it does not."""
        variable, negated = divmod(self.resolve(literal), 2)
        if negated:
            off, on = on, off
        if not variable:
            self.scale(off)
            return
        if old := self.weights.get(variable):
            off, on = old[0] * off, old[1] * on
        self.weights[variable] = (off, on)
        self.stale_variables.append(variable)

    def open(self, literal: int, mask: int) -> None:
        variable, negated = divmod(self.resolve(literal), 2)
        self.offset ^= mask * negated
        if variable:
            self.masks[variable] = self.masks.get(variable, 0) ^ mask

    def set_boundary(self, outputs: list[int], inputs: list[int]) -> None:
        """Opens these literals, and no others."""
        self.masks, self.offset, self.inputs = {}, 0, 2 ** len(inputs) - 1
        for bit, literal in enumerate(reversed(outputs + inputs)):
            self.open(literal, 1 << bit)

    def equate(self, kept: int, gone: int) -> None:
        kept, gone = self.resolve(kept), self.resolve(gone)
        if kept >> 1 == gone >> 1:
            if kept != gone:
                self.scale(self.arithmetic.zero)
            return
        uses = self.uses
        if gone <= TRUE or (kept > TRUE and len(uses[gone >> 1]) > len(uses[kept >> 1])):
            kept, gone = gone, kept
        variable, successor = gone >> 1, kept ^ (gone & 1)
        self._aliases[variable] = successor
        if factors := uses.pop(variable):
            self.stale_factors.extend(factors)
            if kept > TRUE:
                uses[kept >> 1] |= factors
        if variable in self.weights:
            self.weigh(successor, *self.weights.pop(variable))
        if variable in self.masks:
            self.open(successor, self.masks.pop(variable))

    def is_private(self, literal: int) -> bool:
        """Whether the variable is closed and in one factor only, so that it can be summed there."""
        return len(self.uses[literal >> 1]) == 1 and literal >> 1 not in self.masks

    def discard(self, variable: int) -> None:
        """Forgets a variable that has been summed over."""
        del self.uses[variable]
        self.weights.pop(variable, None)

    def count(self, kind: FactorKind) -> int:
        return sum(factor.kind is kind for factor in self.factors.values())

    def components(self) -> Iterator["Network"]:
        """The connected parts of a simplified network. They share its factors and have scalar 1."""
        unseen = set(self.uses)
        for start in self.uses:
            if start not in unseen:
                continue
            part = Network(self.arithmetic)
            part.inputs, part._count = self.inputs, self._count
            unseen.remove(start)
            variables = [start]
            for variable in variables:
                part.uses[variable] = self.uses[variable]
                for name in self.uses[variable]:
                    if name not in part.factors:
                        part.factors[name] = factor = self.factors[name]
                        for literal in factor.literals:
                            if literal >> 1 in unseen:
                                unseen.remove(literal >> 1)
                                variables.append(literal >> 1)
            part.weights = {v: self.weights[v] for v in variables if v in self.weights}
            part.masks = {v: self.masks[v] for v in variables if v in self.masks}
            yield part

    def copy(self) -> "Network":
        """Of a simplified network."""
        other = Network(self.arithmetic)
        other.factors = {name: replace(factor) for name, factor in self.factors.items()}
        other.uses = {variable: set(names) for variable, names in self.uses.items()}
        other.weights, other.masks = dict(self.weights), dict(self.masks)
        other.offset, other.inputs, other._count = self.offset, self.inputs, self._count
        other.scalar, other.exponent = self.scalar, self.exponent
        return other
