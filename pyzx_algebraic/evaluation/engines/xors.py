"""The solutions of a network's parities, with each variable as an xor of a few others."""

from collections.abc import Iterable
from typing import NamedTuple

from ..network import PARITY, Network, TooLarge


class Xor(NamedTuple):
    """An xor of free variables, of a table's columns and of a constant. The first two are masks."""

    free: int = 0
    columns: int = 0
    constant: int = 0

    def __xor__(self, other: "Xor") -> "Xor":
        return Xor(self.free ^ other.free, self.columns ^ other.columns, self.constant ^ other.constant)


class Solutions:
    """The literals in `columns` are given. A variable becomes *free* only when no parity decides one."""

    def __init__(self, net: Network, columns: list[int], first_freed: Iterable[int], most_free: int) -> None:
        self.free = 0  # how many
        self.zeros: list[Xor] = []  # what the parities that decided nothing still demand
        self._net, self._xors = net, dict[int, Xor]()
        self._unknown = {name: len(f.literals) for name, f in net.factors.items() if f.kind is PARITY}
        self._ready: list[int] = []
        for k, literal in enumerate(columns):
            self._decide(literal, Xor(columns=1 << k))
        self._follow()
        for variable in (*first_freed, *net.uses):
            if variable not in self._xors:
                if self.free >= most_free:
                    raise TooLarge
                self._decide(2 * variable, Xor(free=1 << self.free))
                self.free += 1
                self._follow()

    def of(self, literal: int) -> Xor:
        xor = self._xors[literal >> 1]
        return xor ^ Xor(constant=1) if literal & 1 else xor

    def _decide(self, literal: int, xor: Xor) -> None:
        self._xors[literal >> 1] = xor ^ Xor(constant=literal & 1)
        for name in self._net.uses[literal >> 1]:
            if name in self._unknown:
                self._unknown[name] -= 1
                if self._unknown[name] == 1:
                    self._ready.append(name)

    def _follow(self) -> None:
        while self._ready:
            name, total, last = self._ready.pop(), Xor(), None
            for literal in self._net.factors[name].literals:
                if literal >> 1 in self._xors:
                    total ^= self.of(literal)
                else:
                    last = literal
            if last is None:
                self.zeros.append(total)
            else:
                self._decide(last, total)
