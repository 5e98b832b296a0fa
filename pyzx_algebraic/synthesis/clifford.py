"""The clifford method: a matrix's Clifford frame as pure ZX, with labels and triangles on its core alone."""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from ..building.sketch import Rail, Sketch
from ..core import labels
from ..core.labels import Label
from ..core.table import bits_of
from ..graph.shapes import HADAMARD, SIMPLE, X, Z
from .frame import Frame, Rotation, clifford_frame
from .graph_state import GraphState
from .stabilisers import Pauli
from .target import Inexpressible, Limit, Method, Target

CoreMethod: TypeAlias = Callable[[Target, Limit], Sketch]

_MOST_CONTESTED_LEGS = 20


def method(draw_core: CoreMethod) -> Method:
    """The core is a matrix like any other, so the caller says how to draw it."""

    def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
        if limit.is_contest and target.legs > _MOST_CONTESTED_LEGS:
            return
        frame = clifford_frame(target)
        if target.legs and not frame.steps and not frame.checks:
            raise Inexpressible("no Pauli string fixes it, so it has no Clifford part to take out")
        yield from draw(frame, target, limit, draw_core)

    return Method(
        "clifford", sketches, subtracts=True, finds_clifford=True, draws_cores=False, changes_basis=True
    )


def draw(frame: Frame, target: Target, limit: Limit, draw_core: CoreMethod) -> Iterator[Sketch]:
    """The smallest drawing, then narrower ones while they are too wide."""
    core_lines = tuple(range(target.below, target.below + len(frame.bits)))
    core = replace(frame.core, inputs=(), outputs=core_lines, below=target.below + len(core_lines))
    if core_lines:
        room = limit.width and limit.width - 2 * len(target.inputs)  # the input wires run past the core
        core_sketch = draw_core(core, Limit(limit.vertices, limit.size - target.legs, room))
    else:
        core_sketch = core.sketch()
        core_sketch.scalars += core.labels()
    encoder = _Encoder(frame, target)
    by_degree = sorted(encoder.order, key=lambda v: -encoder.state.neighbours[v].bit_count())
    for count in range(len(by_degree) + 1):
        yield (s := encoder.sketch(core_sketch, spread=set(by_degree[:count])))
        if limit.width is None or s.width() <= limit.width or s.size > limit.size:
            return


class _Encoder:
    """The map from the core to the legs of the target, as a small graph state."""

    def __init__(self, frame: Frame, target: Target) -> None:
        self.target, self.state = target, (state := GraphState())
        one = state.vertex()
        self.core_legs = [state.vertex() for _ in frame.bits]
        self.parities = {
            bit: 1 << v for bit, v in zip(frame.bits, self.core_legs, strict=True)
        }  # on each leg
        for check in frame.checks:
            lowest = check.z & -check.z
            self.parities[lowest.bit_length() - 1] = self._parity(check.z ^ lowest) ^ bool(check.turns) << one
        self.labels: dict[int, Label] = {}
        self.inner: list[int] = []
        for step in reversed(frame.steps):
            if isinstance(step, Rotation):
                self._rotate(step)
            else:
                self.inner.append(self._controlled(step))
        self.legs = {bit: state.leg_for(self.parities[bit]) for bit in reversed(range(target.legs))}
        state.fix(one, 1)
        for v in self.inner:
            state.sum_out(v)
        self.state = state.smallest()
        inputs, outputs = (
            [v for bit, v in self.legs.items() if target.is_input(bit) == side] for side in (True, False)
        )
        self.layers = [inputs, [*self.core_legs[::-1], *self.labels], outputs]
        self.order = [v for layer in self.layers for v in layer]
        self.edges = [
            (u, v)
            for k, v in enumerate(self.order)
            for u in self.order[:k]
            if self.state.neighbours[v] >> u & 1
        ]

    def _parity(self, mask: int) -> int:
        parity = 0
        for bit in bits_of(mask):
            parity ^= self.parities[bit]
        return parity

    def _controlled(self, pauli: Pauli) -> int:
        """Applies the string where the bit of a new vertex is 1."""
        v = self.state.vertex()
        self.state.add_product(1 << v, self._parity(pauli.z))
        self.state.add_parity(1 << v, pauli.turns)
        for bit in bits_of(pauli.x):
            self.parities[bit] ^= 1 << v
        return v

    def _rotate(self, rotation: Rotation) -> None:
        """With a Hadamard behind it, the control of a string measures it."""
        control = self._controlled(rotation.axis)
        phase = labels.phase_of(rotation.label)
        if phase is not None and phase.denominator <= 2:
            self.inner += [control, leaf := self.state.vertex()]
            self.state.add_product(1 << control, 1 << leaf)
            self.state.add_parity(1 << leaf, int(2 * phase))
        else:
            self.state.hadamards |= 1 << control
            self.state.labelled[control], self.labels[control] = 0, rotation.label
        self.state.power2 -= 2

    def sketch(self, core: Sketch, spread: set[int]) -> Sketch:
        """The spiders in `spread` are drawn as lines of spiders, which is narrower."""
        state, target = self.state, self.target
        s = target.sketch()
        core_ends = s.include_state(core)
        reds = self._reds()
        quarters, eighth = divmod(state.eighths, 2)  # an eighth of a turn is (1 + i) / sqrt(2)
        s.power2 += state.power2 + 2 * len(reds) - eighth
        s.scalars.append(_turned(1 + _turned(1, 1, s.exact) if eighth else 1, quarters, s.exact))

        def join(a: int, b: int, is_hadamard: int, red_ends: int) -> None:
            """A spider that is made red takes a Hadamard, and a half, on each of its edges."""
            s.join(a, b, HADAMARD if (is_hadamard + red_ends) % 2 else SIMPLE)
            s.power2 += 2 * ((is_hadamard + red_ends) // 2 - red_ends)

        def join_leg(v: int, spider: int, end: int) -> None:
            join(spider, end, state.hadamards >> v & 1, v in reds)

        lines: dict[int, float] = {v: target.qubit(bit) for bit, v in self.legs.items()}
        lines |= {v: lines[v] + 0.5 for v in self.layers[2] if spread}
        lines |= {v: s.below + k for k, v in enumerate(self.layers[1])}
        rails = {v: Rail(s, X if v in reds else Z, lines[v], v in spread) for v in self.order}
        start = max(s.rows, default=0) + 1
        for v, column in (self._middles() if spread else self._columns()).items():
            if v not in spread or not state.neighbours[v]:
                rails[v].at(start + column)
        for column, (u, v) in enumerate(self.edges):
            join(rails[u].at(start + column), rails[v].at(start + column), True, (u in reds) + (v in reds))
        for v, rail in rails.items():
            if v in reds and state.turns[v]:
                s.phases[rail.vertices[0]] = Fraction(state.turns[v], 2)
            elif v not in reds:
                s.labels[rail.vertices[0]] = _turned(1, state.turns[v], s.exact)
        for bit, v in self.legs.items():
            join_leg(v, rails[v].vertices[0 if target.is_input(bit) else -1], target.boundary(s, bit))
        for v, end in zip(self.core_legs[::-1], core_ends, strict=True):
            join_leg(v, rails[v].vertices[0], end)
        for v, label in self.labels.items():
            spider = rails[v].vertices[0]
            if state.hadamards >> v & 1:
                leaf = s.z(lines[v] + 0.5, s.rows[spider] + 0.5, _turned(label, -state.labelled[v], s.exact))
                join_leg(v, spider, leaf)
            else:
                s.labels[spider] = _turned(label, state.turns[v] - state.labelled[v], s.exact)
        return s.close().without_identities()

    def _reds(self) -> set[int]:
        """The spiders to draw red, which leaves few Hadamard edges. One with a label must stay green."""
        state, reds = self.state, 0
        for v in self.order[::-1] * 2:
            has_hadamard = state.hadamards >> v & 1
            if has_hadamard or v not in self.labels:
                greens = (state.neighbours[v] & ~reds).bit_count()
                is_red = 2 * (greens + has_hadamard) > state.neighbours[v].bit_count() + 1
                reds = reds & ~(1 << v) | is_red << v
        return set(bits_of(reds))

    def _columns(self) -> dict[int, int]:
        """Layer after layer. Within one, neighbours are staggered, so that their edge meets no third."""
        columns: dict[int, int] = {}
        for layer in self.layers:
            first = max(columns.values(), default=-1) + 1
            for v in layer:
                taken = {columns.get(u) for u in bits_of(self.state.neighbours[v])}
                columns[v] = next(column for column in itertools.count(first) if column not in taken)
        return columns

    def _middles(self) -> dict[int, int]:
        """With a column for each edge, each spider stands in that of its middle edge."""
        columns = {v: [k for k, edge in enumerate(self.edges) if v in edge] or [0] for v in self.order}
        return {v: own[len(own) // 2] for v, own in columns.items()}


def _turned(label: Label, turns: int, exactly: bool) -> Label:
    """label * i^turns."""
    unit = labels.label_of(Fraction(turns % 4, 2), exactly)
    return unit if label == 1 else labels.as_label(label * unit)
