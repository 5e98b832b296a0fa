"""Which of two diagrams of one matrix is the better."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..core.tolerances import FORMULA_ROUNDING
from ..graph.shapes import W_OUTPUT, Z
from .target import Target

_NARROW_LEGS, _NARROW_WIDTH = 10, 20  # up to 2^10 entries, stock PyZX must be able to evaluate the default
_READ_LEGS = 4  # up to 16 entries, the default is for reading
_SAMPLE = 2**12  # entries, which tell well enough whether a matrix is logic
_FOLDED = 4  # a triangle is stored as three vertices and two edges, and drawn as one symbol
# Numerator times denominator, for a float to count as a fraction. One random float in a hundred does.
_LARGEST_FRACTION = 1e12


class Rank(NamedTuple):
    """Lower is better, field by field."""

    excess_width: int
    is_obscure: bool  # it has labels of a harder kind than the entries
    size: int
    stored_size: int  # vertices plus edges


@dataclass(frozen=True)
class Ranking:
    """By size alone, unless a field says otherwise."""

    width: int | None = None  # that a diagram should keep to
    is_default: bool = False  # a change of basis counts against triangles, and against logic
    is_logic: bool = False  # the entries differ at most in sign, as those of a Toffoli gate do
    for_reading: bool = False  # a triangle counts as one symbol, and the fields below apply
    is_rational: bool = False  # the entries are, in both their parts, so the labels should be
    is_real: bool = False

    @classmethod
    def default(cls, target: Target) -> "Ranking":
        ranking = cls(promised_width(target), is_default=True, is_logic=_is_logic(target))
        if target.legs > _READ_LEGS:
            return ranking
        entries = target.labels()
        is_rational = all(map(_is_rational, entries))
        is_real = is_rational and all(map(_is_real, entries))
        return replace(ranking, for_reading=True, is_rational=is_rational, is_real=is_real)

    def beside(self, wires: int) -> "Ranking":
        """For a part of a diagram, which so many wires run past."""
        return replace(self, width=self.width and self.width - wires)

    def rank(self, s: Sketch, changes_basis: bool = False) -> Rank:
        excess = 0 if self.width is None else max(0, s.width() - self.width)
        size = s.size - _FOLDED * _triangles(s) if self.for_reading else s.size
        if self.is_default and changes_basis and (self.is_logic or W_OUTPUT in s.kinds):
            size += size // 3  # so that a Toffoli gate stays an AND gate
        return Rank(excess, self.is_rational and not self._is_plain(s), size, s.size)

    def size_to_beat(self, rank: Rank, with_triangles: bool = True) -> float:
        """No diagram with more vertices and edges is better."""
        if rank.excess_width or rank.is_obscure:
            return math.inf
        # Triangles at most double a size, but for a row of them, which would be better as one.
        return 2 * rank.size + 1 if self.for_reading and with_triangles else rank.size

    def is_unbeatable(self, rank: Rank, legs: int) -> bool:
        """Whether it is at most one vertex between the boundaries."""
        return self.size_to_beat(rank, with_triangles=False) <= 2 * legs + 1

    def _is_plain(self, s: Sketch) -> bool:
        if self.is_real:
            is_whole = all(phase % 1 == 0 for phase in s.phases.values())
            return is_whole and all(_is_rational(x) and _is_real(x) for x in s.labels.values())
        return all(_is_rational(x) or labels.phase_of(x) is not None for x in s.labels.values())


def promised_width(target: Target) -> int | None:
    return _NARROW_WIDTH if target.legs <= _NARROW_LEGS else None


def _is_logic(target: Target) -> bool:
    if target.is_exact:
        return len({max(x, -x, key=str) for x in set(target.values[:_SAMPLE])}) == 1
    values = target.values[:_SAMPLE]
    squares = (values[np.abs(values) > target.slack] / target.largest) ** 2
    return bool((np.abs(squares - squares[:1]) <= 4 * target.relative_slack).all())


def _triangles(s: Sketch) -> int:
    """The W nodes with two outputs, of which one ends in a green leaf."""
    degrees = Counter(v for edge in s.edges for v in edge[:2])
    pairs = [pair for a, b, _ in s.edges for pair in ((a, b), (b, a))]
    forks = [(w, v) for w, v in pairs if s.kinds[w] == W_OUTPUT and degrees[w] == 3]
    return len({w for w, v in forks if s.kinds[v] == Z and degrees[v] == 1})


def _is_real(x: Label) -> bool:
    return bool(x.is_real) if labels.is_exact(x) else not x.imag


def _is_rational(x: Label) -> bool:
    if labels.is_exact(x):
        return not x.free_symbols and all(part.is_Rational for part in x.as_real_imag())
    return _is_fraction(abs(x.real)) and _is_fraction(abs(x.imag))


def _is_fraction(x: float) -> bool:
    if x % 1 == 0:
        return True
    largest_denominator = max(1, int(min(math.sqrt(_LARGEST_FRACTION / x), _LARGEST_FRACTION)))
    return abs(Fraction(x).limit_denominator(largest_denominator) - x) <= FORMULA_ROUNDING * x
