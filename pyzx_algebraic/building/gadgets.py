"""The paper's gadgets, drawn at the current column of a sketch. Tests hang below the wires."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ..core.labels import Label
from ..graph.shapes import HADAMARD
from .sketch import Sketch


class Literal(NamedTuple):
    """The bit at a vertex, or its negation, to be tested in the column `row`."""

    vertex: int
    negated: bool
    row: float


def _tested(s: Sketch, literal: Literal) -> int:
    return s.join(literal.vertex, s.x(s.below, literal.row, 1)) if literal.negated else literal.vertex


def hub(s: Sketch, literals: Sequence[Literal], label: Label = 1, share_negation: bool = False) -> int:
    """Z(label) behind a triangle from each literal. It can be 1 only where they all hold.

    `share_negation` saves NOT gates by (TFlip): negated literals take reversed triangles and one NOT.
    """
    negated = [x for x in literals if x.negated] if share_negation else []
    negated *= len(negated) > 2
    feeds = [s.triangle(_tested(s, x), s.below + 0.7, x.row, down=True) for x in literals if x not in negated]
    if negated:
        sources = [s.mirrored_triangle(x.vertex, s.below + 1, x.row, up=True) for x in negated]
        complement = s.z(s.below + 3, negated[0].row)
        for source in sources:
            s.join(source, complement)
        feeds.append(s.join(complement, s.x(s.below + 3, s.row - 1, 1)))
    v = s.z(s.below + 2, s.row - 0.5, label)
    for feed in feeds:
        s.join(feed, v)
    return v


def conjunction(s: Sketch, literals: Sequence[Literal]) -> int:
    """A vertex whose next leg carries the AND of the literals."""
    return _tested(s, literals[0]) if len(literals) == 1 else close_hub(s, hub(s, literals))


def close_hub(s: Sketch, v: int) -> int:
    """The inverse triangle that makes a hub an AND gate."""
    s.row += 1
    return s.triangle(v, s.qubits[v], s.row - 0.8, -1)


def tap(s: Sketch, wire: float) -> int:
    s.row += 1
    return s.put(s.z(wire, s.row - 1))


def tests_of(s: Sketch, pattern: dict[float, int]) -> list[Literal]:
    return [Literal(tap(s, wire), not bit, s.row - 1) for wire, bit in pattern.items()]


def flips(s: Sketch, source: int, wires: Sequence[float]) -> None:
    for wire in wires:
        s.join(source, s.put(s.x(wire, s.row)))
        s.row += 0.5
    s.row += 0.5


def pattern_of(wires: Sequence[float], index: int) -> dict[float, int]:
    return {wire: index >> (len(wires) - 1 - k) & 1 for k, wire in enumerate(wires)}


def multiply(s: Sketch, pattern: dict[float, int], a: Label) -> None:
    """Multiplies by a where the wires spell `pattern`."""
    if not pattern:
        s.scalars.append(a)
    elif len(pattern) == 1:
        [(wire, bit)] = pattern.items()
        for position in range(1 if bit else 3):
            s.put(s.z(wire, s.row, a) if bit or position == 1 else s.x(wire, s.row, 1))
            s.row += 1
    else:
        s.join(conjunction(s, tests_of(s, pattern)), s.z(s.below + 2, s.row + 0.4, a))
        s.row += 1


def add(s: Sketch, pattern: dict[float, int], flipped: Sequence[float], a: Label) -> None:
    """Adds a times the basis state `pattern` with the `flipped` wires negated."""
    if len(pattern) > 1:
        flips(s, hub(s, tests_of(s, pattern), a), flipped)
        return
    [(wire, bit)] = pattern.items()
    if bit:
        s.ends[wire] = s.triangle(s.ends[wire], wire, s.row, a)
    else:
        s.ends[wire] = s.mirrored_triangle(s.ends[wire], wire, s.row + 0.5, a)
    s.row += 1.5


def swap(s: Sketch, pattern: dict[float, int], flipped: Sequence[float]) -> None:
    """Exchanges the basis state `pattern` with the one that has the `flipped` wires negated."""
    *others, pivot = flipped
    skipped = set(flipped)
    tests = tests_of(s, {wire: bit for wire, bit in pattern.items() if wire not in skipped})
    if others:
        shared = tap(s, pivot)
        s.row -= 0.5
    for wire in others:
        side = tap(s, wire)
        parity = s.join(side, s.x(s.below, s.rows[side], int(pattern[wire] == pattern[pivot])))
        tests.append(Literal(s.join(shared, parity), False, s.rows[side]))
    if not tests:
        s.put(s.x(pivot, s.row, 1))
        s.row += 1
        return
    result = conjunction(s, tests)
    if others:
        result = s.join(result, s.z(s.below + (2 if len(tests) > 1 else 0), s.row + 0.4))
    s.row += 0.4 if len(tests) > 1 or others else -1 + tests[0].negated
    flips(s, result, flipped)


def rotation(s: Sketch, letters: Mapping[float, str], label: Label) -> None:
    """Multiplies by `label` where a Pauli string P is -1. `letters` gives its "X", "Y" or "Z" for each wire.

    So exp(-i t P) is the label exp(2it), with the scalar exp(-it). It is a phase gadget, or a box on the
    wire if P has one letter; `Sketch.without_identities` then drops the spare spiders around the box.
    """
    turned = [wire for wire, letter in letters.items() if letter == "Y"]  # Y is X between S gates
    _spiders(s, turned, -1j)
    if list(letters.values()) == ["Z"]:
        _spiders(s, list(letters), label)
    elif len(letters) == 1:
        [wire] = letters
        before = s.ends[wire] if turned else tap(s, wire)
        box = s.join(before, s.z(wire, s.row, label), HADAMARD)
        s.ends[wire] = s.join(box, s.z(wire, s.row + 1, 1j if turned else 1), HADAMARD)
        s.power2 -= 2
        s.row += 2
        return
    elif letters:
        parity = s.x(s.below, s.row + 1)
        for wire, letter in letters.items():
            if letter == "Z":
                s.join(s.put(s.z(wire, s.row)), parity)
            else:
                s.join(s.put(s.x(wire, s.row)), parity, HADAMARD)
                s.power2 -= 2
        s.join(parity, s.z(s.below + 1, s.row + 1, label))
        s.row += 2
    _spiders(s, turned, 1j)


def _spiders(s: Sketch, wires: Sequence[float], label: Label) -> None:
    for wire in wires:
        s.put(s.z(wire, s.row, label))
    s.row += bool(wires)
