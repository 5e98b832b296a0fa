"""A network as a graph of labelled vertices and Hadamard edges, with its Clifford part summed out.

These are the steps of PyZX's `full_reduce`, on bit masks. They leave alone the *pinned* vertices: those
that are open, or in a factor that is neither a parity nor a Hadamard edge.
"""

from typing import Any

import numpy as np

from ...core import tolerances
from ...core.binary import Span
from ...core.table import Table, bits_of
from ..network import PARITY, TABLE, Factor, Network

_SIGNS, _QUARTER_TURNS = (1, -1), (1j, -1j)


class SignGraph:
    """A sum over settings x of the vertices: label^x at each, (-1)^(x y) on each edge, and `factors`."""

    def __init__(self, net: Network) -> None:
        self.rest = Network(net.arithmetic)  # the scalar and its exponent
        self.vertex = {variable: v for v, variable in enumerate(sorted(net.uses))}
        self.around = dict.fromkeys(self.vertex.values(), 0)  # as masks
        self.labels: dict[int, Any] = dict.fromkeys(self.around, 1)
        self.times: dict[int, float] = {v: v for v in self.around}  # where each stood in the diagram
        self.factors: list[Factor] = []
        for variable, (off, on) in net.weights.items():
            self.rest.scale(off)
            self._weigh(self.vertex[variable], on / off)
        for factor in net.factors.values():
            self._read(factor)
        pinned = {*net.masks, *(variable for factor in self.factors for variable in factor.variables)}
        self.pinned = sum(1 << self.vertex[variable] for variable in pinned)

    def _read(self, factor: Factor) -> None:
        if factor.kind is PARITY:
            self._add_parity(factor.literals)
        elif factor.is_hadamard:
            a, b = factor.literals
            self._add_signs(1 << self.vertex[a >> 1], a & 1, 1 << self.vertex[b >> 1], b & 1)
            self.rest.scale(factor.miss)
        elif factor.kind is TABLE:
            self._read_table(factor.literals, factor.table)
        else:
            self.factors.append(factor)

    def _read_table(self, literals: list[int], table: Table) -> None:
        """A column that is an xor of others becomes a parity, and need not be pinned."""
        span, kept, keys = Span(), list[int](), np.zeros_like(table.keys)
        for k, literal in enumerate(literals):
            column = table.keys >> k & 1
            if (zero_sum := span.add(int.from_bytes(np.packbits(column).tobytes()), 1 << k)) is None:
                keys |= column << len(kept)
                kept.append(literal)
            else:
                self._add_parity([literals[j] for j in bits_of(zero_sum)])
        if kept:
            self.factors.append(Factor(TABLE, kept, table=Table(keys, table.values)))
        else:
            self.rest.scale(table.values[0])

    def _add_parity(self, literals: list[int]) -> None:
        hub, ends = len(self.around), [self.vertex[x >> 1] for x in literals]
        self.around[hub] = sum(1 << v for v in ends)
        self.labels[hub], self.times[hub] = _SIGNS[sum(literals) % 2], max(ends) - 0.5
        for v in ends:
            self.around[v] |= 1 << hub
        self.rest.exponent -= 1

    def _weigh(self, v: int, weight: Any) -> None:
        label = self.labels[v] * weight
        nearest = complex(round(label.real), round(label.imag))
        is_clifford = abs(nearest) == 1 and abs(label - nearest) <= tolerances.FORMULA_ROUNDING
        self.labels[v] = nearest if is_clifford else np.complex128(label)

    def _add_signs(self, first: int, first_is_odd: int, second: int, second_is_odd: int) -> None:
        """Multiplies by (-1)^(a b), where a and b are each the xor of a mask's vertices and a constant."""
        for own, other in ((first, second), (second, first)):
            for v in bits_of(own):
                self.around[v] ^= other
        for v in bits_of((first & second) ^ (first * second_is_odd) ^ (second * first_is_odd)):
            self.labels[v] = -self.labels[v]
        if first_is_odd and second_is_odd:
            self.rest.scalar = -self.rest.scalar

    def _detach(self, v: int) -> int:
        """Removes the edges of a vertex, and returns its neighbours."""
        neighbours, self.around[v] = self.around[v], 0
        for u in bits_of(neighbours):
            self.around[u] ^= 1 << v
        return neighbours

    def _remove(self, v: int) -> tuple[int, Any]:
        neighbours = self._detach(v)
        del self.around[v]
        return neighbours, self.labels.pop(v)

    def _is_leaf(self, v: int) -> bool:
        return self.around[v].bit_count() == 1 and not self.pinned >> v & 1

    def reduce(self) -> None:
        """Each Pauli vertex that is left and not pinned has a leaf, or only pinned neighbours."""
        changed = True
        while changed and self.rest.scalar:
            vertices = [
                v for v in sorted(self.around, key=self.times.__getitem__) if not self.pinned >> v & 1
            ]
            steps = [self._step_at(v) for v in vertices if v in self.around]
            changed = any(steps) or self._fuse_gadgets()
        for v in list(self.around):
            if self._is_leaf(v) and self.labels[v] not in _SIGNS:
                neighbour, label = self._remove(v)
                self.rest.scale(1 + label)
                self._weigh(neighbour.bit_length() - 1, (1 - label) / (1 + label))

    def _step_at(self, v: int) -> bool:
        if not self.around[v]:
            self.rest.scale(self.rest.arithmetic.add(1, self._remove(v)[1]))
            return True
        if self.labels[v] in _QUARTER_TURNS:
            self._complement(v)
            return True
        if self.labels[v] not in _SIGNS or not (loose := self.around[v] & ~self.pinned):
            return False
        partner = next((u for u in bits_of(loose) if self.labels[u] in _SIGNS), None)
        if partner is not None or self.around[v].bit_count() <= 2:
            self._substitute(v, next(bits_of(loose)) if partner is None else partner)
        elif not any(self._is_leaf(u) or self.labels[u] in _QUARTER_TURNS for u in bits_of(loose)):
            self._make_leaf(v, leaf := loose.bit_length() - 1)
            self.times[v] = self.times[leaf]
        else:
            return False
        return True

    def _complement(self, v: int) -> None:
        """Local complementation: for s = i or -i and a parity p, 1 + s (-1)^p is (1 + s) (-s)^p."""
        neighbours, label = self._remove(v)
        self.rest.scale(1 + label)
        for u in bits_of(neighbours):
            self.around[u] ^= neighbours ^ (1 << u)
            self.labels[u] *= -label

    def _make_leaf(self, hub: int, u: int) -> None:
        """A Pauli vertex says that u is the xor of its other neighbours, so they can take over u's edges."""
        edges = self._detach(u) ^ (1 << hub)
        self._add_signs(self.around[hub], self.labels[hub] == -1, edges, False)
        self.around[u] = 1 << hub
        self.around[hub] |= 1 << u

    def _substitute(self, hub: int, u: int) -> None:
        """Sums out both: a pivot if u is Pauli too, and else the hub has at most one other neighbour."""
        self._make_leaf(hub, u)
        label = self._remove(u)[1]
        others, sign = self._remove(hub)
        self.rest.exponent += 1
        if sign == -1:
            self.rest.scale(label)
            label = 1 / label
        if label in _SIGNS:
            self._add_signs(others, False, 0, label == -1)
        elif others:
            self._weigh(others.bit_length() - 1, label)

    def _fuse_gadgets(self) -> bool:
        """Two gadgets on the same vertices have equal or opposite leaves. So one can go."""
        gadgets: dict[int, tuple[int, int]] = {}
        for leaf in filter(self._is_leaf, self.around):
            hub = self.around[leaf].bit_length() - 1
            if self.labels[hub] in _SIGNS and not self.pinned >> hub & 1:
                gadgets[hub] = leaf, self.around[hub] ^ (1 << leaf)
        first: dict[int, int] = {}
        for hub, (leaf, targets) in gadgets.items():
            if (twin := first.setdefault(targets, hub)) != hub:
                self._add_signs(1 << hub, False, targets | 1 << gadgets[twin][0], self.labels[twin] == -1)
                self._substitute(hub, leaf)
        return len(first) < len(gadgets)
