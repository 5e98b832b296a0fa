"""A Clifford diagram as a graph state, and a search for the form of it that has the fewest edges.

Each vertex is a Z spider with a Clifford phase, and each edge a Hadamard edge. A vertex may have one *leg*,
with or without a Hadamard on it. Read each spider as a bit that is summed over: then a set of vertices,
held as a mask, stands for the parity of their bits, and the moves are local complementation and pivoting.
"""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..core.table import bits_of

_MOST_MOVES = 6000  # that the search tries; some tens of milliseconds


@dataclass
class GraphState:
    """Hadamards are unnormalised, as in a `Sketch`. The scalar is exp(i pi eighths / 4) sqrt(2)^power2."""

    neighbours: list[int] = field(default_factory=list)
    turns: list[int] = field(default_factory=list)  # each phase, in quarter turns
    hadamards: int = 0  # the vertices with one on their leg
    # The legs that will end in a label, with the quarter turns that have been taken out of that label.
    labelled: dict[int, int] = field(default_factory=dict)
    eighths: int = 0
    power2: int = 0

    def copy(self) -> "GraphState":
        return replace(self, neighbours=self.neighbours[:], turns=self.turns[:], labelled=dict(self.labelled))

    def vertex(self) -> int:
        self.neighbours.append(0)
        self.turns.append(0)
        return len(self.turns) - 1

    def leg_for(self, parity: int) -> int:
        """A new vertex whose leg carries this parity."""
        v = self.vertex()
        self.add_product(1 << v, parity)
        self.hadamards |= 1 << v
        self.power2 -= 2
        return v

    def add_parity(self, parity: int, turns: int) -> None:
        """Multiplies by i^turns where the parity is odd."""
        for v in bits_of(parity):
            self.turns[v] = (self.turns[v] + turns) % 4
            if turns % 2:
                self.neighbours[v] ^= parity ^ 1 << v

    def add_product(self, first: int, second: int) -> None:
        """Multiplies by -1 where both parities are odd."""
        for v in bits_of(first):
            self.neighbours[v] ^= second
        for v in bits_of(second):
            self.neighbours[v] ^= first
        self.add_parity(first & second, 2)

    def fix(self, v: int, bit: int) -> None:
        """Sets the bit of v, which leaves v with no edge and no part in the diagram."""
        around, turns = self._detach(v)
        self.add_parity(around, 2 * bit)
        self.eighths += 2 * turns * bit

    def sum_out(self, v: int) -> None:
        """Removes a vertex that is to have no leg, and has been given none with a Hadamard by its maker."""
        if not self.hadamards >> v & 1 and self.turns[v] % 2:
            self._complement(v)
        elif not self.hadamards >> v & 1 and self.neighbours[v]:
            self._pivot(v, min(bits_of(self.neighbours[v]), key=lambda u: self.neighbours[u].bit_count()))
        self.fix(v, 0)  # summed over, a Hadamard is twice the effect 0
        self.power2 += 2

    def _detach(self, v: int) -> tuple[int, int]:
        around, turns = self.neighbours[v], self.turns[v]
        self.add_product(1 << v, around)
        self.turns[v] = 0
        return around, turns

    def _toggle_hadamard(self, v: int) -> None:
        self.hadamards ^= 1 << v
        self.power2 -= 2 * (self.hadamards >> v & 1)

    def _complement(self, v: int) -> None:
        """Local complementation at a vertex of phase pi / 2 or -pi / 2."""
        around, turns = self._detach(v)
        self.add_parity(around | 1 << v, -turns)
        self.eighths += 2 - turns
        self.power2 += 1
        self._toggle_hadamard(v)

    def _pivot(self, v: int, u: int) -> None:
        """Pivots on an edge whose end v has the phase 0 or pi. If u has not, it is two complementations."""
        if self.turns[u] % 2:
            self._complement(u)
            self._complement(v)
            return
        (around_v, turns_v), (around_u, turns_u) = self._detach(v), self._detach(u)
        first, second = around_v ^ 1 << u | 1 << v, around_u | 1 << u
        self.add_product(first, second)
        self.add_parity(second, turns_v)
        self.add_parity(first, turns_u)
        self.eighths += turns_v * turns_u
        self.power2 += 2
        self._toggle_hadamard(v)
        self._toggle_hadamard(u)

    def _take_from_label(self, v: int, turns: int) -> None:
        """Behind a Hadamard, a vertex of phase 0 or pi passes on the parity of its neighbours."""
        self.labelled[v] += turns
        if not self.hadamards >> v & 1:
            self.add_parity(1 << v, turns)
        elif not self.turns[v]:
            self.add_parity(self.neighbours[v], turns)
        else:
            self.add_parity(self.neighbours[v], -turns)
            self.eighths += 2 * turns

    def size(self) -> int:
        """Of its diagram, up to a constant."""
        size = sum(map(int.bit_count, self.neighbours)) // 2
        for v, around in enumerate(self.neighbours):
            if v in self.labelled:
                size += 2 * (self.hadamards >> v & 1)  # then the label needs a leaf
            elif not self.turns[v] and around.bit_count() == 1:
                size -= 2  # with its leg, it is a bare wire
        return size

    def _outline(self) -> tuple[tuple[int, int, int], ...]:
        """What forms that differ only in the names of their vertices share. One of them is enough to try."""
        roles = ((v in self.labelled) << (self.hadamards >> v & 1) for v in range(len(self.turns)))
        return tuple(sorted(zip(map(int.bit_count, self.neighbours), self.turns, roles, strict=True)))

    def _moves(self) -> Iterator["GraphState"]:
        for v, around in enumerate(self.neighbours):
            is_odd = self.turns[v] % 2
            if is_odd:
                (moved := self.copy())._complement(v)
                yield moved
            else:
                for u in bits_of(around):
                    if u > v or self.turns[u] % 2:
                        (moved := self.copy())._pivot(v, u)
                        yield moved
            if v in self.labelled and not (is_odd and self.hadamards >> v & 1):
                for turns in (1, 2, 3):
                    (moved := self.copy())._take_from_label(v, turns)
                    yield moved

    def smallest(self) -> "GraphState":
        """An equal state, by a best-first search that ends when it has long found nothing better."""
        best, least, stale, moves = self, self.size(), 0, 0
        waiting, seen = [(least, 0, self)], set()
        patience = sum(map(bool, self.neighbours))
        while waiting and stale < patience and moves < _MOST_MOVES:
            stale += 1
            for state in heapq.heappop(waiting)[2]._moves():
                moves += 1
                if (form := state._outline()) not in seen:
                    seen.add(form)
                    heapq.heappush(waiting, (size := state.size(), -moves, state))
                    if size < least:
                        best, least, stale = state, size, 0
        return best
