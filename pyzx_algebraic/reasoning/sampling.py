"""Looking for a difference among a few entries. Entries that agree prove nothing."""

import random
from contextlib import suppress
from typing import Any

import numpy as np

from ..core import tolerances
from ..core.lazy import mpmath
from ..core.matrices import MOST_INDEX_BITS
from ..evaluation.comparison import Operand, relative_error, table_of
from ..evaluation.evaluate import OutOfReach, numeric_entries
from ..evaluation.values import shape_of
from ..graph.graph import AlgebraicGraph
from .overlaps import new_sum, value_of
from .path_sums import ONE, OutOfWork, PathSum
from .phase_forms import Forms, PhaseForm, phase_form
from .pieces import jittered
from .symbols import scalar_of
from .verdicts import Criteria, Verdict

_MOST_COLUMNS = 16
_VERTICES_READ = 200_000  # in all, which takes a few seconds
_SECONDS, _MEMORY = 0.05, 2**24  # for one evaluation
_UNSEEN = 100  # how much larger than those seen the largest entry is taken to be


def by_samples(g: AlgebraicGraph, h: AlgebraicGraph, forms: Forms, criteria: Criteria) -> Verdict | None:
    """Tries random columns, each at the diagonal and where either side is likely to be large."""
    sides = [_Sampler(x, form, criteria.memory_limit) for x, form in zip((g, h), forms, strict=True)]
    rng, (height, width) = random.Random(0), shape_of(g)
    columns = min(_MOST_COLUMNS, max(2, _VERTICES_READ // (4 * (g.num_vertices() + h.num_vertices()) + 1)))
    try:
        for count in range(columns):
            column = rng.randrange(width)
            rows = {column % height, *(side.likely_row(column, rng) for side in sides)}
            for side in sides:
                side.take(rows, column)
            left, right = (side.seen() for side in sides)
            if (
                count
                and (error := relative_error(left, right, criteria.up_to_scalar)) > _UNSEEN * criteria.tol
            ):
                if error > _UNSEEN * max(side.rounding(left, right) for side in sides):
                    return Verdict(False, (left, right))
    except OutOfReach:
        pass
    return None


class _Sampler:
    """The entries of one side: by paths if it has a phase form and they reduce, else by the evaluator."""

    def __init__(self, g: AlgebraicGraph, form: PhaseForm | None, memory_limit: int) -> None:
        self.g, self.form, self.memory_limit = g, form, min(memory_limit, _MEMORY)
        self.values: dict[int, Any] = {}
        self.has_sparse_columns = g.num_outputs() <= MOST_INDEX_BITS

    def likely_row(self, column: int, rng: random.Random) -> int:
        g = self.g
        if self.form:
            with suppress(OutOfWork):
                total, slots = self._paths(column)
                path = rng.getrandbits(max(total.quarters) + 1) | ONE
                return sum(
                    (total.parities[slot] & path).bit_count() % 2 << k for k, slot in enumerate(slots[::-1])
                )
        if self.has_sparse_columns:
            try:
                rows, values, _ = numeric_entries(g, self.memory_limit, column=column, seconds=_SECONDS)
                return int(rows[np.abs(values).argmax()]) if len(rows) else 0
            except OutOfReach:
                self.has_sparse_columns = False
        return rng.getrandbits(g.num_outputs())

    def take(self, rows: set[int], column: int) -> None:
        for row in rows:
            self.values[row << self.g.num_inputs() | column] = self._entry(row, column)

    def seen(self) -> Operand:
        return Operand(shape_of(self.g), table_of(self.values))

    def rounding(self, *seen: Operand) -> float:
        """How far the entries move, as a fraction of the largest, when the labels move by their rounding."""
        moved = jittered(self.g, tolerances.ROUNDING)
        shaken = _Sampler(moved, self.form and phase_form(moved), self.memory_limit)
        moves = [
            abs(shaken._entry(*divmod(key, 2 ** self.g.num_inputs())) - x) for key, x in self.values.items()
        ]
        return float(max(moves) / max(abs(side.at(key)) for side in seen for key in self.values))

    def _entry(self, row: int, column: int) -> Any:
        if self.form:
            try:
                total, slots = self._paths(column)
                for k, slot in enumerate(reversed(slots)):
                    total.require_even(total.parities[slot] ^ row >> k & ONE)
                    total.close(slot)
                with mpmath.workprec(100):
                    return value_of(list(total.terms())) * scalar_of(self.g.scalar)
            except OutOfWork:
                self.form = None
        _, values, exponent = numeric_entries(self.g, self.memory_limit, row, column, _SECONDS)
        return mpmath.mpc(complex(values.sum())) * mpmath.ldexp(1, exponent)

    def _paths(self, column: int) -> tuple[PathSum, list[int]]:
        """The column as a sum, and the slots of its outputs."""
        assert self.form
        total = new_sum(self.form)
        inputs = [total.open(column >> k & ONE) for k in reversed(range(self.g.num_inputs()))]
        slots = self.form.read_into(total, [*[None] * self.g.num_outputs(), *inputs])
        total.reduce()
        return total, slots
