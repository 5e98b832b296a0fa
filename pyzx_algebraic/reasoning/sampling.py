"""Looking for a difference among a few entries. Entries that agree prove nothing."""

import random
from collections.abc import Iterable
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
from .overlaps import PRECISION, allowance, value_of
from .path_sums import ONE, OutOfWork, PathSum
from .phase_forms import Forms, PhaseForm, phase_form
from .pieces import jittered
from .scalars import scalar_of
from .verdicts import Criteria, Verdict

_MOST_COLUMNS = 16
_VERTICES_READ = 100_000  # in all, which takes a few seconds
_SECONDS, _SECONDS_PER_VERTEX, _MEMORY = 0.03, 1e-4, 2**24  # for one evaluation
_UNSEEN = 100  # how much larger than those seen the largest entry is taken to be


def by_samples(g: AlgebraicGraph, h: AlgebraicGraph, forms: Forms, criteria: Criteria) -> Verdict | None:
    """Tries random columns, each at the diagonal and where either side is likely to be large."""
    sides = [_Sampler(x, form, criteria.memory_limit) for x, form in zip((g, h), forms, strict=True)]
    rng, (height, width) = random.Random(0), shape_of(g)
    columns = _VERTICES_READ // (4 * (g.num_vertices() + h.num_vertices()) + 1)
    with suppress(OutOfReach):
        for count in range(min(_MOST_COLUMNS, max(2, columns))):
            column = rng.randrange(width)
            rows = {column % height, *(side.likely_row(column, rng) for side in sides)}
            left, right = (side.take(row * width + column for row in rows) for side in sides)
            error = relative_error(left, right, criteria.up_to_scalar)
            if count and error > _UNSEEN * criteria.tol + tolerances.MATRIX_ROUNDING:
                largest = max(abs(x) for side in sides for x in side.values.values())
                if error * largest > _UNSEEN * max(side.rounding() for side in sides):
                    return Verdict(False, (left, right))
    return None


class _Sampler:
    """The entries of one side: by paths if it has a phase form and they reduce, else by the evaluator."""

    def __init__(self, g: AlgebraicGraph, form: PhaseForm | None, memory_limit: int) -> None:
        self.g, self.form, self.memory_limit = g, form, min(memory_limit, _MEMORY)
        self.values: dict[int, Any] = {}
        self._seconds = _SECONDS + _SECONDS_PER_VERTEX * g.num_vertices()
        self._has_sparse_columns = g.num_outputs() <= MOST_INDEX_BITS
        self._columns: dict[int, tuple[PathSum, list[int]]] = {}
        self._work = allowance(form) if form else 0

    def likely_row(self, column: int, rng: random.Random) -> int:
        """Where a random path ends, or else the column's largest entry, or else any row."""
        with suppress(OutOfWork):
            total, slots = self._paths(column)
            path = rng.getrandbits(max(total.quarters) + 1) | ONE
            bits = ((total.parities[slot] & path).bit_count() % 2 for slot in reversed(slots))
            return sum(bit << k for k, bit in enumerate(bits))
        if self._has_sparse_columns:
            with suppress(OutOfReach):
                rows, values, _ = numeric_entries(
                    self.g, self.memory_limit, column=column, seconds=self._seconds
                )
                return int(rows[np.abs(values).argmax()]) if len(rows) else 0
        self._has_sparse_columns = False
        return rng.getrandbits(self.g.num_outputs())

    def take(self, keys: Iterable[int]) -> Operand:
        """Evaluates these entries, and returns all so far."""
        for key in keys:
            self.values[key] = self._entry(*divmod(key, 2 ** self.g.num_inputs()))
        return Operand(shape_of(self.g), table_of(self.values))

    def rounding(self) -> Any:
        """How far the entries move when the labels move by their rounding."""
        moved = jittered(self.g, tolerances.ROUNDING)
        other = _Sampler(moved, self.form and phase_form(moved), self.memory_limit)
        other.take(self.values)
        return max(abs(other.values[key] - x) for key, x in self.values.items())

    def _entry(self, row: int, column: int) -> Any:
        try:
            whole_column, slots = self._paths(column)
            total = whole_column.copy()
            total.work = self._work
            for k, slot in enumerate(reversed(slots)):
                total.require_even(total.parities[slot] ^ row >> k & ONE)
                total.close(slot)
            terms = list(total.terms())
        except OutOfWork:
            self.form = None
            _, values, exponent = numeric_entries(self.g, self.memory_limit, row, column, self._seconds)
            return mpmath.mpc(complex(values.sum())) * mpmath.ldexp(1, exponent)
        self._work = total.work
        with mpmath.workprec(PRECISION):
            return value_of(terms) * scalar_of(self.g.scalar)

    def _paths(self, column: int) -> tuple[PathSum, list[int]]:
        """The column as a sum, and the slots of its outputs."""
        if not self.form:
            raise OutOfWork
        if column not in self._columns:
            total = PathSum(self._work)
            inputs = [total.open(column >> k & ONE) for k in reversed(range(self.g.num_inputs()))]
            slots = self.form.read_into(total, [*[None] * self.g.num_outputs(), *inputs])
            total.reduce()
            self._columns[column], self._work = (total, slots), total.work
        return self._columns[column]
