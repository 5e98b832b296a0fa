"""A diagram of spiders as a sum over paths, kept reduced while the diagram is read.

A *path* gives each variable a bit, and a *parity* is the xor of some variables, held as a bit mask.
Variable 0 is always 1, so it negates a parity. The value of a path is the product of

- a Clifford part: i to the power `quarters[v]` for each variable that is 1, and -1 for each pair
  of them that `pairs` joins;
- for each *gadget*, a phase if its parity is 1.

A variable in no gadget and on no open wire is summed out in closed form, and gadgets on one parity
merge. These are the steps of `full_reduce`, but on bit masks they take a small part of its time.
"""

import copy
import heapq
from collections.abc import Iterator
from typing import Any, TypeAlias

from ..core import tolerances
from ..core.table import bits_of

Phase: TypeAlias = Any  # an integer count of pi / HALF_TURN, or a SymPy expression in those units
Term: TypeAlias = tuple[int, Phase]  # sqrt(2) to this power, times exp(i phase)

HALF_TURN = 2**160  # phases add without rounding, and a third of a turn is off by far less than a float's
_QUARTER_TURN = HALF_TURN // 2
_NEGLIGIBLE = int(tolerances.MATRIX_ROUNDING * HALF_TURN)  # what floats leave of phases that cancel
_WORK_PER_CASE = 40  # for each slot, so that a large sum gives up after a few cases
ONE = 1  # the parity that is always 1


class OutOfWork(Exception):
    """The sum has taken more steps than it was allowed."""


class PathSum:
    """sqrt(2)^`halves` * exp(i `phase`) * the sum over all paths.

    Each gadget and each open wire has a *slot*, which follows its parity through changes of variable.
    """

    def __init__(self, work: int) -> None:
        self.work = work  # how many more masks may be changed
        self.halves, self.is_zero = 0, False
        self.phase: Phase = 0
        self.rounded = 0  # all the phase that was dropped as negligible
        self.quarters, self.pairs, self.slots_of = {0: 0}, {0: 0}, {0: 0}  # by variable
        self.parities: dict[int, int] = {}  # by slot
        self.phases: dict[int, Phase] = {}  # by slot, for gadgets
        self._gadget_on: dict[int, int] = {}  # a parity's slot
        self._spare_variables: list[int] = []  # numbers are used again, which keeps the masks short
        self._spare_slots: list[int] = []
        self._unsettled: list[int] = []

    def copy(self) -> "PathSum":
        result = copy.copy(self)
        vars(result).update({name: copy.copy(x) for name, x in vars(self).items() if type(x) in (dict, list)})
        return result

    # Building

    def new_variable(self) -> int:
        """Returns its parity."""
        v = heapq.heappop(self._spare_variables) if self._spare_variables else len(self.quarters)
        self.quarters[v] = self.pairs[v] = self.slots_of[v] = 0
        self._unsettled.append(v)
        return 1 << v

    def open(self, parity: int) -> int:
        """Returns a new slot that holds the parity."""
        slot = heapq.heappop(self._spare_slots) if self._spare_slots else len(self.parities)
        self.parities[slot], bit = parity, 1 << slot
        for v in bits_of(parity):
            self.slots_of[v] ^= bit
        return slot

    def close(self, slot: int) -> None:
        variables, bit = list(bits_of(self.parities.pop(slot))), 1 << slot
        for v in variables:
            self.slots_of[v] ^= bit
        if len(variables) <= 2:
            self._unsettled += variables
        heapq.heappush(self._spare_slots, slot)

    def add_sign(self, a: int, b: int) -> None:
        """Multiplies by -1 where both parities are 1."""
        if a and b:
            pairs = self.pairs
            for v in bits_of(a):
                pairs[v] ^= b
            for v in bits_of(b):
                pairs[v] ^= a
            self._add_quarters(a & b, 2)
            self.work -= a.bit_count() + b.bit_count()

    def add_phase(self, parity: int, phase: Phase) -> None:
        """Multiplies by exp(i phase) where the parity is 1."""
        if isinstance(phase, int) and not phase % _QUARTER_TURN:
            self._add_quarters(parity, phase // _QUARTER_TURN % 4)
        else:
            slot = self.open(parity)
            self.phases[slot] = phase
            self._file(slot)

    def require_even(self, parity: int) -> None:
        """Keeps the paths on which the parity is 0."""
        if parity > ONE:
            v = min(bits_of(parity & ~ONE), key=lambda u: self.slots_of[u].bit_count())
            self._substitute(v, parity ^ 1 << v)
            self._forget(v)
        else:
            self.is_zero |= parity == ONE

    # Reducing

    def reduce(self) -> None:
        """Goes on until each variable has a slot to itself, so that none can be summed out."""
        while self._unsettled:
            v = self._unsettled.pop()
            if not v or v not in self.quarters:
                continue
            if not self.slots_of[v]:
                self._sum_out(v)
                continue
            parities = [self.parities[slot] & ~ONE for slot in bits_of(self.slots_of[v])]
            shortest = min(parities, key=int.bit_count)
            if shortest != 1 << v:
                self._substitute(v, shortest)
        if self.work < 0:
            raise OutOfWork

    def terms(self) -> Iterator[Term]:
        """The value, as terms to add up. What does not reduce is split into cases."""
        cases = [self]
        while cases:
            case = cases.pop()
            case.work = self.work - _WORK_PER_CASE * (1 + len(case.parities))
            case.reduce()
            if not case.is_zero and not case.phases:
                yield case.halves, case.phase + case.quarters[0] * _QUARTER_TURN
            elif not case.is_zero:
                v = max(case.slots_of, key=lambda u: case.slots_of[u].bit_count())
                for bit in (0, ONE):
                    cases.append(case.copy())
                    cases[-1].require_even(1 << v | bit)
            self.work, self.rounded = case.work, max(self.rounded, case.rounded)

    def _sum_out(self, v: int) -> None:
        quarters, neighbours = self._detach(v)
        self._forget(v)
        if quarters % 2:  # local complementation
            self.halves += 1
            self.phase += (2 - quarters) * _QUARTER_TURN // 2
            self._add_quarters(neighbours, 4 - quarters)
        else:  # pivoting
            self.halves += 2
            self.require_even(neighbours ^ quarters // 2)

    def _substitute(self, v: int, parity: int) -> None:
        """Writes the parity wherever v stands. It may itself hold v."""
        quarters, neighbours = self._detach(v)
        self._add_quarters(parity, quarters)
        self.add_sign(parity, neighbours)
        held, change = self.slots_of[v], parity ^ 1 << v
        for u in bits_of(change):
            self.slots_of[u] ^= held
        gadgets = []
        for slot in bits_of(held):
            if slot in self.phases:
                del self._gadget_on[self.parities[slot]]
                gadgets.append(slot)
            self.parities[slot] ^= change
        for slot in gadgets:
            self._file(slot)
        self.work -= change.bit_count() + 4 * held.bit_count()

    def _file(self, slot: int) -> None:
        """Enters a gadget under its parity. It absorbs one that is there, and goes if it is then Clifford."""
        parity, phase = self.parities[slot], self.phases[slot]
        if parity & ONE:
            self.phase, phase = self.phase + phase, -phase
            self.parities[slot] = parity = parity ^ ONE
            self.slots_of[0] ^= 1 << slot
        if (twin := self._gadget_on.pop(parity, None)) is not None:
            phase += self.phases.pop(twin)
            self.close(twin)
        if not parity:
            phase = 0
        if isinstance(phase, int) or phase.is_Integer:
            quarters, rest = divmod(int(phase) + _NEGLIGIBLE, _QUARTER_TURN)
            if rest <= 2 * _NEGLIGIBLE:
                self.rounded += abs(rest - _NEGLIGIBLE)
                self._add_quarters(parity, quarters % 4)
                del self.phases[slot]
                self.close(slot)
                return
        self.phases[slot], self._gadget_on[parity] = phase, slot

    def _add_quarters(self, parity: int, count: int) -> None:
        if count:
            for v in bits_of(parity):
                self.quarters[v] = (self.quarters[v] + count) % 4
                if count % 2:
                    self.pairs[v] ^= parity ^ 1 << v
            self.work -= parity.bit_count()

    def _detach(self, v: int) -> tuple[int, int]:
        """Takes v out of the Clifford part, and returns its quarters and the variables paired with it."""
        quarters, neighbours, bit = self.quarters[v], self.pairs[v], 1 << v
        self.quarters[v] = self.pairs[v] = 0
        for u in bits_of(neighbours):
            self.pairs[u] ^= bit
        return quarters, neighbours

    def _forget(self, v: int) -> None:
        del self.quarters[v], self.pairs[v], self.slots_of[v]
        heapq.heappush(self._spare_variables, v)
