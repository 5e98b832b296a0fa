"""Diagrams in which every label is a phase, such as circuits, in the form that a `PathSum` reads."""

import cmath
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from pyzx.graph.graph_s import GraphS
from pyzx.symbolic import Poly

from ..core import labels, tolerances
from ..core.diagrams import label_at
from ..core.labels import Label
from ..core.lazy import sympy
from ..graph.graph import as_written
from ..graph.operations import put_on_edge
from ..graph.shapes import BOUNDARY, H_BOX, HADAMARD, SPIDERS, W_HALVES, W_OUTPUT, X, Z, hub_at, z_leaves
from .path_sums import HALF_TURN, PathSum, Phase

_MOST_CONTROLS = 6  # a phase on k bits together is 2^k - 1 gadgets


class _NoPhase(Exception):
    pass


class ControlledPhase(NamedTuple):
    """exp(i phase) where all these spiders carry 1. A Hadamard edge is one, on two spiders."""

    spiders: tuple[int, ...]
    phase: Phase


class PhaseForm(NamedTuple):
    """A diagram, but for its scalar, as sqrt(2)^`halves` times controlled phases on green spiders."""

    factors: list[ControlledPhase]  # from left to right
    boundary: list[int]  # the spider on each output, then on each input
    halves: int

    def mirrored(self) -> "PhaseForm":
        """The conjugate, from right to left. Read after the original, it cancels as it goes."""
        factors = [ControlledPhase(spiders, -phase) for spiders, phase in reversed(self.factors)]
        return PhaseForm(factors, self.boundary, self.halves)

    def read_into(self, total: PathSum, ends: Sequence[int | None]) -> list[int]:
        """Multiplies `total` by this diagram, with each boundary wire joined to a slot of `ends`.

        Those slots are closed. Where `ends` has None the wire stays open, and its new slot is returned.
        """
        total.halves += self.halves
        uses = Counter(v for factor in self.factors for v in factor.spiders)
        slots: dict[int, int] = {}
        for v, end in zip(self.boundary, ends, strict=True):
            if end is None:
                uses[v] += 1
            elif slots.setdefault(v, end) != end:
                total.require_even(total.parities[slots[v]] ^ total.parities[end])
                total.close(end)
        for spiders, phase in self.factors:
            for v in spiders:
                if v not in slots:
                    slots[v] = total.open(total.new_variable())
            _multiply(total, [total.parities[slots[v]] for v in spiders], phase)
            for v in spiders:
                uses[v] -= 1
                if not uses[v]:
                    total.close(slots.pop(v))
            total.reduce()
        left_open = [v for v, end in zip(self.boundary, ends, strict=True) if end is None]
        opened = [total.open(total.parities[slots[v]]) for v in left_open]
        for slot in slots.values():
            total.close(slot)
        return opened


Forms = tuple[PhaseForm | None, PhaseForm | None]  # of the two sides of a comparison


def _multiply(total: PathSum, parities: list[int], phase: Phase) -> None:
    """The product of k bits is the sum of their 2^k - 1 parities, with alternating signs, over 2^(k - 1)."""
    if len(parities) == 2 and phase in (HALF_TURN, -HALF_TURN):
        total.add_sign(*parities)
        return
    if not parities:
        total.phase += phase
        return
    parts = 2 ** (len(parities) - 1)
    gadgets = [(0, -(round(Fraction(phase, parts)) if isinstance(phase, int) else phase / parts))]
    for parity in parities:
        gadgets += [(other ^ parity, -share) for other, share in gadgets]
    for parity, share in gadgets[1:]:
        total.add_phase(parity, share)


def phase_form(g: GraphS) -> PhaseForm | None:
    """None if a label is no phase, or a W node is no part of an AND gate."""
    try:
        return _Reader(_with_plain_triangles(g)).form()
    except _NoPhase:
        return None


def _with_plain_triangles(g: GraphS) -> GraphS:
    """PyZX's passes leave Hadamard edges at the legs of AND gates, which hide them. Spiders go in between."""
    halves = [v for v, kind in g.ty.items() if kind in W_HALVES]
    legs = [(v, u) for v in halves for u in g.graph[v].keys() - z_leaves(g, v) if g.graph[v][u] == HADAMARD]
    if legs:
        g = as_written(g, copy=True)
        for v, u in legs:
            if g.connected(v, u):
                put_on_edge(g, v, u, g.add_vertex(Z, g.qubit(v), g.row(v)))
    return g


class _Reader:
    def __init__(self, g: GraphS) -> None:
        self.g, self.halves = g, 0
        self.factors: list[ControlledPhase] = []
        self.fused: dict[int, int] = {}  # each spider, to one that it is fused with
        self.in_gates: set[int] = set()  # the inner vertices of AND gates
        self.rows = {v: g.row(v) for v in g.graph}

    def form(self) -> PhaseForm:
        g = self.g
        hubs = {u for v, kind in g.ty.items() if kind == W_OUTPUT for u in g.graph[v]}
        gate_ends = {end for v in sorted(hubs) for end in self._read_gate(v)}
        legs: dict[int, list[int]] = {v: [] for v, kind in g.ty.items() if kind == H_BOX}
        for v, kind in g.ty.items():
            if v in self.in_gates:
                continue
            if kind in SPIDERS:
                self._add([v], _phase_at(g, v))
            elif kind == BOUNDARY or v in gate_ends:
                self._add([v], 0)  # so that it is summed over, even if it has no other factor
            elif kind != H_BOX:
                raise _NoPhase
            for u, edge in g.graph[v].items():
                if v < u and u not in self.in_gates:
                    near, far = (self._new_leg(legs, w) if w in legs else w for w in (v, u))
                    self._join(near, far, (edge == HADAMARD) ^ (kind == X) ^ (g.ty[u] == X))
        for v, spiders in legs.items():
            self._add(spiders, _phase_at(g, v))
        self.factors.sort(key=lambda factor: max((self.rows[v] for v in factor.spiders), default=0))
        factors = [ControlledPhase(tuple(map(self._root, spiders)), phase) for spiders, phase in self.factors]
        busy = {v for factor in factors if factor.phase != 0 for v in factor.spiders}
        factors = [factor for factor in factors if factor.phase != 0 or not busy.issuperset(factor.spiders)]
        return PhaseForm(factors, [self._root(v) for v in (*g.outputs(), *g.inputs())], self.halves)

    def _read_gate(self, v: int) -> Iterable[int]:
        """If v is the hub of an AND gate or a controlled phase: the halves of W nodes that are its legs."""
        g = self.g
        if not (hub := hub_at(g, v)) or (hub.others and not hub.closing):
            return []
        ends = [test.w_input for test in hub.tests]
        inner = [u for test in hub.tests for u in (test.w_output, *test.leaves)]
        if not hub.closing:
            self._add(ends, _phase_of(labels.add(label_at(g, v), 1)))
            inner.append(v)
        elif hub.closing.target in z_leaves(g, hub.closing.w_output):
            self._add(ends, _phase_at(g, hub.closing.target))
            inner += [v, hub.closing.target, *hub.closing.vertices]
        else:  # the output c is the AND where the sum over y of (-1)^(y (AND + c)) is 2, and else that is 0
            self._add([*ends, v], HALF_TURN)
            self._add([v, hub.closing.w_output], HALF_TURN)
            self.halves -= 2
            ends = [*ends, hub.closing.w_output]
            inner += [v, hub.closing.w_input, *hub.closing.leaves]
        if not self.in_gates.isdisjoint(inner):
            raise _NoPhase
        self.in_gates.update(inner)
        return ends

    def _add(self, spiders: Sequence[int], phase: Phase) -> None:
        if len(spiders) > _MOST_CONTROLS:
            raise _NoPhase
        self.factors.append(ControlledPhase(tuple(spiders), phase))

    def _new_leg(self, legs: dict[int, list[int]], h_box: int) -> int:
        leg = -1 - len(self.rows)
        self.rows[leg] = self.rows[h_box]
        legs[h_box].append(leg)
        return leg

    def _join(self, v: int, u: int, by_hadamard: bool) -> None:
        if by_hadamard:
            self._add([v, u], HALF_TURN)
            self.halves -= 1
        elif (v := self._root(v)) != (u := self._root(u)):
            self.fused[u] = v

    def _root(self, v: int) -> int:
        fused = self.fused
        while v in fused:
            fused[v] = fused.get(fused[v], fused[v])
            v = fused[v]
        return v


def _phase_at(g: GraphS, v: int) -> Phase:
    phase = g.phase(v)
    if g.ty[v] in (Z, X) and not isinstance(phase, Poly):
        numerator, denominator = phase.as_integer_ratio()
        return numerator * HALF_TURN // denominator
    return _phase_of(label_at(g, v))


def _phase_of(label: Label) -> Phase:
    """A factor with symbols is taken for a phase: a polynomial that is 0 on the unit circle is 0."""
    if labels.symbols_of(label):
        constant, rest = label.as_independent(*label.free_symbols, as_Add=False)
        exponents = [x.exp if isinstance(x, sympy.exp) else sympy.log(x) for x in sympy.Mul.make_args(rest)]
        return _phase_of(constant) + sympy.expand_mul(sum(exponents) * HALF_TURN / (sympy.I * sympy.pi))
    if (phase := labels.phase_of(label)) is None:
        number = labels.to_number(label)
        if labels.is_exact(number) or abs(abs(number) - 1) > tolerances.FORMULA_ROUNDING:
            raise _NoPhase
        phase = Fraction(cmath.phase(number) / math.pi)
    return round(phase * HALF_TURN)
