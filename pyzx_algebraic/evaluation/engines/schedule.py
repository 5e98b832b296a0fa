"""The order in which `sweep` takes variables and tables."""

import heapq

from ..network import ONE_HOT, PARITY, TABLE, Network

# Cheapest first. A W output whose input is known adds rows only where that input is 1. Inputs come
# next because gadgets test all wires at once. The rest is taken so as to leave few factors open.
_GUARDED, _JOINED_TABLE, _INPUT, _ADJACENT, _TABLE, _ANY = range(6)
_MUCH_TESTED = 64  # an output in more factors than this is taken with the inputs


class Schedule:
    """Steps are variables, or tables under the negative of their names."""

    def __init__(self, net: Network, inputs_first: bool) -> None:
        self.net = net
        self.known: set[int] = set()
        self.unknown = {name: len(factor.literals) for name, factor in net.factors.items()}
        self._clock = 0
        self._heap: list[tuple[int, int, int]] = [(_ANY, 0, v) for v in net.uses]
        if inputs_first:
            self._heap += [(_INPUT, 0, v) for v, mask in net.masks.items() if mask & net.inputs]
            self._heap += [(_INPUT, 1, v) for v in net.masks if len(net.uses[v]) > _MUCH_TESTED]
        self._heap += [(_TABLE, 0, -name) for name, f in net.factors.items() if f.kind is TABLE]
        heapq.heapify(self._heap)
        self._stale = {
            f.literals[0] >> 1 for f in net.factors.values() if f.kind is ONE_HOT and not f.has_input
        }
        self._waiting = dict.fromkeys(net.uses, 0)  # W nodes that feed a variable, with input unknown
        self._fed = set(self._stale)
        for factor in net.factors.values():
            if factor.kind is ONE_HOT:
                for literal in factor.outputs:
                    self._waiting[literal >> 1] += factor.has_input
                    self._fed.add(literal >> 1)

    def record(self, variable: int) -> None:
        self.known.add(variable)
        for name in self.net.uses[variable]:
            factor = self.net.factors[name]
            self.unknown[name] = left = self.unknown[name] - 1
            literals = factor.literals
            if factor.kind is ONE_HOT and factor.has_input and literals[0] >> 1 == variable:
                for literal in literals[1:]:
                    self._waiting[literal >> 1] -= 1
            if factor.kind is TABLE:
                heapq.heappush(self._heap, (_JOINED_TABLE, left, -name))
            elif left and (left <= 2 or left == len(literals) - 1):
                self._stale.update([literal >> 1 for literal in literals])

    def next(self) -> int | None:
        self._clock += 1
        for variable in self._stale - self.known:
            heapq.heappush(self._heap, self._priority(variable))
        self._stale.clear()
        while self._heap:
            step = heapq.heappop(self._heap)[-1]
            if step > 0 and step not in self.known:
                return step
            if step < 0 and self.unknown[-step]:
                return step
        return None

    def _follows_from(self, variable: int, decided: set[int]) -> bool:
        """Whether it is a parity of variables that are known or about to be, as a swap's tests are."""
        names = self.net.uses[variable]
        for factor in map(self.net.factors.__getitem__, names) if len(names) <= 3 else ():
            if factor.kind is PARITY and len(factor.literals) == 3:
                if {x >> 1 for x in factor.literals} - self.known - decided == {variable}:
                    return True
        return False

    def _priority(self, variable: int) -> tuple[int, int, int]:
        factors, unknown, names = self.net.factors, self.unknown, self.net.uses[variable]
        waiting = self._waiting[variable]
        if waiting:  # a gadget read backwards: its output, through the flips, decides its inputs
            flips = [factors[n].literals for n in names if factors[n].kind is PARITY and unknown[n] == 2]
            decided = {x >> 1 for literals in flips for x in literals} - self.known - {variable}
            sources = [factors[n].literals[0] >> 1 for n in names if factors[n].has_input] if decided else []
            waiting -= sum(
                v in decided or self._follows_from(v, decided) for v in sources if v not in self.known
            )
            if waiting > 0:
                return (_ADJACENT, len(names) + waiting, variable)
        if variable in self._fed:
            return (_GUARDED, self._clock, variable)
        opened = sum(unknown[n] == len(factors[n].literals) for n in names)
        closed = sum(unknown[n] <= 1 + (factors[n].kind is PARITY) for n in names)
        return (_ADJACENT, opened - closed, variable)
