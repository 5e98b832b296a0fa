"""Fraction-free elimination: every entry stays a minor of the matrix, so a polynomial in its entries."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..core import exact
from ..core.field import Field
from ..core.matrices import Matrix
from ..core.precision import to_mpc


class ExactPivot(NamedTuple):
    """Elements of the field. The entries of the matrix at this stage are these, divided by `previous`."""

    row: int
    column: int
    value: Any
    others_in_column: dict[int, Any]
    others_in_row: dict[int, Any]
    previous: Any


def pivots(matrix: Matrix, field: Field) -> Iterator[ExactPivot]:
    rows: dict[int, dict[int, Any]] = defaultdict(dict)
    for i, j, value in zip(matrix.rows.tolist(), matrix.columns.tolist(), matrix.values, strict=True):
        rows[i][j] = field.element(value)
    domain, previous = field.domain, field.domain.one
    for column in sorted(set(matrix.columns.tolist())):
        below = {
            i: row[column] for i, row in rows.items() if column in row and not field.is_zero(row[column])
        }
        if not below:
            continue
        i = _best_row({i: field.expression(x) for i, x in below.items()}, column)
        top, value = rows.pop(i), below.pop(i)
        beside = {j: top[j] for j in sorted(top) if j > column and not field.is_zero(top[j])}
        yield ExactPivot(i, column, value, below, beside, previous)
        if below and beside:  # otherwise the rest of the matrix is as it was
            for k, row in rows.items():
                factor = row.get(column, domain.zero)
                later = (j for j in row.keys() | (top.keys() if factor else ()) if j > column)
                minors = {
                    j: value * row.get(j, domain.zero) - factor * top.get(j, domain.zero) for j in later
                }
                rows[k] = {j: domain.exquo(minor, previous) for j, minor in minors.items() if minor}
            previous = value


def _best_row(candidates: dict[int, exact.Expr], column: int) -> int:
    """A number if there is one, which needs no assumption, and a large one, so that floats can follow."""
    sizes = {i: abs(to_mpc(x)) for i, x in candidates.items() if x.is_number}
    good = [i for i, size in sizes.items() if 10 * size >= max(sizes.values())]
    good = good or [i for i, x in candidates.items() if exact.is_nonzero_somewhere(x)] or list(candidates)
    return column if column in good else min(good)
