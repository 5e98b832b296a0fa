"""The polynomial method: a Z spider for each free bit, and a piece for each monomial.

In the values, degree 1 is a label, degree 2 a Hadamard edge or a phase gadget, and any higher degree
triangles into a spider. In the positions, degree 1 is an edge to an X spider and any higher degree
an AND gate. So stabiliser matrices come out as pure Clifford ZX, and Toffoli gates as AND gates.
"""

import cmath
from collections.abc import Iterator
from fractions import Fraction

from ..building import gadgets
from ..building.gadgets import Literal
from ..building.sketch import Rail, Sketch
from ..core import labels
from ..core.labels import Label
from ..core.precision import to_mpc
from ..core.table import bits_of
from ..core.tolerances import SMALLEST_SAFE_RATIO
from ..graph.shapes import HADAMARD, X, Z
from .monomials import Monomials, monomials
from .target import Limit, Method, Target

_FEW_MONOMIALS = 8


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    found = monomials(target, limit)
    fused = _Drawing(target, found, spread=False).sketch
    # Drawn like a circuit, a small gate is often no larger, and then reads better.
    is_small = len(found.support.terms) + len(found.weights.terms) <= _FEW_MONOMIALS + target.legs
    is_gate = is_small and all(map(target.is_input, found.free))
    if is_gate:
        yield _Drawing(target, found, spread=True).sketch
    yield fused
    if not is_gate and limit.width is not None and fused.width() > limit.width:
        yield _Drawing(target, found, spread=True).sketch
    if limit.for_reading and any(monomial.bit_count() == 2 for monomial in found.weights.terms):
        if len(target.inputs) == len(target.outputs) == 1:
            yield from _between_triangles(target)
        elif not target.is_exact:
            yield _Drawing(target, found, spread=is_gate, takes_roots=False).sketch


def _between_triangles(target: Target) -> Iterator[Sketch]:
    """A full 2 x 2 matrix as lower triangular, diagonal and upper triangular, if floats allow it.

    These are the triangles of its monomial of degree 2, with the labels of degree 1 as their weights.
    """
    corner, *others = target.labels()
    b, c, d = (labels.divide(entry, corner) for entry in others)
    product = labels.multiply(b, c)
    if not target.is_exact and abs(d) <= SMALLEST_SAFE_RATIO * abs(product):  # d would be lost
        return
    s, [line] = target.sketch(), target.inputs
    s.scalars.append(corner)
    s.row = 1
    gadgets.add(s, {line: 1}, [line], b)
    s.put(s.z(line, s.row, labels.add(d, -product)))
    s.row += 1
    gadgets.add(s, {line: 0}, [line], c)
    yield s.close([line]).without_identities()


class _Weight:
    """A product of labels, in which simple phases stay exact."""

    def __init__(self) -> None:
        self.phase, self.rest = Fraction(0), 1

    def times(self, factor: Label | Fraction, power: int = 1) -> None:
        phase = factor if isinstance(factor, Fraction) else labels.phase_of(factor)
        if phase is not None:
            self.phase += power * phase
        else:
            self.rest = (labels.multiply if power > 0 else labels.divide)(self.rest, factor)

    def label(self, exactly: bool) -> Label:
        unit = labels.label_of(self.phase, exactly)
        return unit if self.rest == 1 else labels.multiply(unit, self.rest)


class _Drawing:
    def __init__(self, target: Target, found: Monomials, spread: bool, takes_roots: bool = True) -> None:
        self.target, self.found, self.spread = target, found, spread
        self.takes_roots = takes_roots and not target.is_exact
        self.sketch = s = target.sketch()
        self.weights = {bit: _Weight() for bit in found.free}
        self.scalar, self.constant = _Weight(), 0
        terms = dict(found.support.terms)
        first, last = self._through_wires(terms) if spread else ({}, {})
        apart = {o for i, o in target.wires if spread and o not in (*first.values(), *last.values())}
        self.rails = {
            bit: Rail(s, Z if bit in found.free else X, target.qubit(bit) + 0.5 * (bit in apart), spread)
            for bit in range(target.legs)
        }
        for monomial, bit in first.items():
            self._flip(self._literals(monomial, found.support.negated), 1 << bit, along_wire=True)
        for monomial, factor in found.weights.terms.items():
            self._weigh(self._literals(monomial, found.weights.negated), factor)
        for monomial, flips in terms.items():
            self._flip(self._literals(monomial, found.support.negated), flips)
        for monomial, bit in last.items():
            self._flip(self._literals(monomial, found.support.negated), 1 << bit, along_wire=True)
        for bit, rail in self.rails.items():
            value = self.weights[bit].label(s.exact) if bit in self.weights else self.constant >> bit & 1
            rail.attach(target.boundary(s, bit), target.is_input(bit), value)
        s.scalars.append(self.scalar.label(s.exact))
        self.sketch = s.close().without_identities()

    def _through_wires(self, terms: dict[int, int]) -> tuple[dict[int, int], dict[int, int]]:
        """Takes out of `terms` each input that runs on into its own output, as in a circuit.

        Returns monomial -> output bit for the targets, whose input is used nowhere else, and for the
        controls, whose output depends on nothing else.
        """
        targets, controls = {}, {}
        for i, o in self.target.wires:
            monomial = 1 << self.found.free.index(i) if i in self.found.free else 0
            if monomial and terms.get(monomial, 0) >> o & 1:
                terms[monomial] ^= 1 << o
                used = [m for m, flips in terms.items() if flips] + [
                    m for m in self.found.weights.terms if m != monomial
                ]
                if not any(m and flips >> o & 1 for m, flips in terms.items()):
                    controls[monomial] = o
                elif not any(m & monomial for m in used):
                    targets[monomial] = o
                else:
                    terms[monomial] ^= 1 << o
        return targets, controls

    def _literals(self, monomial: int, negated: int) -> dict[int, bool]:
        return {self.found.free[k]: bool(negated >> k & 1) for k in bits_of(monomial)}

    def _tests(self, literals: dict[int, bool]) -> list[Literal]:
        tests = []
        for bit, negated in literals.items():
            tests.append(Literal(self.rails[bit].at(self.sketch.row), negated, self.sketch.row))
            self.sketch.row += 1
        return tests

    def _weigh_literal(self, bit: int, negated: bool, factor: Label | Fraction) -> None:
        self.weights[bit].times(factor, -1 if negated else 1)
        if negated:
            self.scalar.times(factor)

    def _weigh(self, literals: dict[int, bool], factor: Label) -> None:
        s = self.sketch
        if not literals:
            self.scalar.times(factor)
        elif len(literals) == 1:
            self._weigh_literal(*literals.popitem(), factor)
        elif len(literals) == 2 and (phase := labels.phase_of(factor)) is not None:
            self._weigh_pair(literals, (phase - 2 * (phase > 1)) / 2)
        elif len(literals) == 2 and self.takes_roots:
            self._weigh_pair(literals, labels.plain(cmath.sqrt(factor)))
        elif abs(to_mpc(factor) if s.exact else factor) > SMALLEST_SAFE_RATIO:  # else a - 1 loses a
            gadgets.hub(s, self._tests(literals), labels.add(factor, -1), share_negation=True)
        else:
            s.join(gadgets.conjunction(s, self._tests(literals)), s.z(s.below + 2, s.row + 0.4, factor))
            s.row += 1

    def _weigh_pair(self, literals: dict[int, bool], root: Label | Fraction) -> None:
        """root^(2xy) = root^x * root^y / root^(x xor y), where `root` is a label or a phase."""
        s = self.sketch
        (a, not_a), (b, not_b) = literals.items()
        first, second = self.rails[a].at(s.row), self.rails[b].at(s.row)
        if isinstance(root, Fraction) and root == Fraction(1, 2):
            s.join(first, second, HADAMARD)
            self.weights[a].phase += not_b
            self.weights[b].phase += not_a
            self.scalar.phase += not_a and not_b
            s.row += self.spread
        else:
            leaf = _Weight()
            leaf.times(root, -1)
            parity = s.join(first, s.x(s.below, s.row, int(not_a != not_b)))
            s.join(second, parity)
            s.join(parity, s.z(s.below + 1, s.row, leaf.label(s.exact)))
            for literal in literals.items():
                self._weigh_literal(*literal, root)
            s.row += 1

    def _flip(self, literals: dict[int, bool], flips: int, along_wire: bool = False) -> None:
        s = self.sketch
        if len(literals) > 1:
            gate = gadgets.close_hub(s, gadgets.hub(s, self._tests(literals), share_negation=True))
            s.row += 0.4
            source = s.join(gate, s.z(s.below + 2, s.row))
            for bit in bits_of(flips):
                s.join(source, self.rails[bit].at(s.row))
            s.row += 1
            return
        self.constant ^= flips if all(literals.values()) else 0
        for free in literals:
            for bit in bits_of(flips):
                s.join(self.rails[free].at(s.row), self.rails[bit].at(s.row + 0.5 * along_wire))
                s.row += self.spread


METHOD = Method("polynomial", sketches, suits_symbols=False, finds_clifford=True)
