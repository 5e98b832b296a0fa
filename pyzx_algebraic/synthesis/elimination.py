"""The row and column operations that take a matrix to the standard form [E_r 0; 0 0]."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..building.elementary import ElementaryStep, Side
from ..core import labels
from ..core.dims import Systems
from ..core.field import Field
from ..core.labels import Label
from ..core.matrices import Matrix, as_qubit_matrix
from ..core.progress import progress
from . import bareiss, pivoting


class Elimination(NamedTuple):
    """Applied in order, the steps leave an identity block of size `rank`, and zeros elsewhere."""

    steps: list[ElementaryStep]
    rank: int


def eliminate(matrix: Any, *, pad: bool = False) -> Elimination:
    """The paper's elimination, step by step. For symbols, the rank is the generic one.

    Args:
        matrix: anything that `synth` takes as a matrix.
        pad: fill each side with zeros up to a power of two.

    Returns:
        `(steps, rank)`. Each step has `kind`, `side`, `i`, `j` and `value`, and gives its `matrix()`,
        `inverse()` and `diagram()`.

    >>> za.eliminate([[1, 2], [3, 4]]).rank
    2
    >>> za.eliminate([[2, 1], [1, 0.5]])
    Elimination(steps=[R_{0×(-0.5)+1}, C_{0×(-0.5)+1}, R_{0×(0.5)}], rank=1)
    """
    eliminator = Eliminator(as_qubit_matrix(matrix, pad))
    for _ in eliminator.run():
        pass
    return Elimination(eliminator.steps, eliminator.rank)


@dataclass
class Eliminator:
    """Finds the steps. With `systems`, the pivots end on the first of their levels, not the first rows."""

    matrix: Matrix
    systems: Systems | None = None
    steps: list[ElementaryStep] = field(default_factory=list)
    assumed: list[Label] = field(default_factory=list)  # symbolic pivots that were divided by
    _places: list[tuple[int, int]] = field(default_factory=list)

    @property
    def rank(self) -> int:
        return len(self._places)

    def run(self) -> Iterator[int]:
        """Records the steps, yielding after each pivot the number of entries that it is about to update."""
        if self.matrix.is_exact:
            numbers = Field(self.matrix.values)
            found: Iterator[Any] = bareiss.pivots(self.matrix, numbers)
            clear: Callable[[Any], None] = lambda pivot: self._clear_exactly(pivot, numbers)  # noqa: E731
        else:
            found, clear = pivoting.pivots(self.matrix), self._clear
        for pivot in progress(found, "Eliminating", min(self.matrix.shape)):
            clear(pivot)
            self._places.append((pivot.row, pivot.column))
            yield len(pivot.others_in_column) * len(pivot.others_in_row)
        self._sort()

    def _qubits(self, side: Side) -> int:
        return self.matrix.outputs if side == "row" else self.matrix.inputs

    def _divide(self, side: Side, i: int, divisor: Label, reciprocal: Label) -> None:
        if divisor != 1:
            self.steps.append(
                ElementaryStep("multiply", side, self._qubits(side), i, None, reciprocal, divisor)
            )

    def _subtract(self, side: Side, i: int, multiples: dict[int, Label]) -> None:
        self.steps += [
            ElementaryStep("add", side, self._qubits(side), i, j, -a) for j, a in multiples.items() if a != 0
        ]

    def _clear(self, pivot: pivoting.FloatPivot) -> None:
        value = pivot.value
        self._subtract(
            "row", pivot.row, {i: labels.plain(x / value) for i, x in pivot.others_in_column.items()}
        )
        self._subtract(
            "column", pivot.column, {j: labels.plain(x / value) for j, x in pivot.others_in_row.items()}
        )
        self._divide("row", pivot.row, labels.plain(value), labels.plain(1 / value))

    def _clear_exactly(self, pivot: bareiss.ExactPivot, numbers: Field) -> None:
        """Scaling the pivot's line first leaves the additions with polynomials."""
        one, value = numbers.domain.one, pivot.value
        top, bottom = value, pivot.previous  # what stands at the pivot
        sides: list[tuple[Side, int, dict[int, Any]]] = [
            ("row", pivot.row, pivot.others_in_column),
            ("column", pivot.column, pivot.others_in_row),
        ]
        for side, i, others in sides:
            if others:
                self._divide(side, i, numbers.expression(value), numbers.quotient(one, value))
                self._subtract(side, i, {j: numbers.expression(x) for j, x in others.items()})
                bottom = bottom * value
        self._divide("row", pivot.row, numbers.quotient(top, bottom), numbers.quotient(bottom, top))
        if pivot.others_in_column and pivot.others_in_row and numbers.expression(value).free_symbols:
            self.assumed.append(numbers.expression(value))

    def _sort(self) -> None:
        """Swaps the pivots onto the start of the diagonal, leaving in place as many as it can."""
        diagonal = set(map(self.systems.on_wires, range(self.rank)) if self.systems else range(self.rank))
        homes = {k: column for k, (_, column) in enumerate(self._places) if column in diagonal}
        vacant = diagonal - set(homes.values())
        for k, (row, _) in enumerate(self._places):
            if k not in homes and row in vacant:
                vacant.remove(row)
                homes[k] = row
        homes |= dict(zip((k for k in range(self.rank) if k not in homes), sorted(vacant), strict=True))
        for axis, side in enumerate(("row", "column")):
            moves = {place[axis]: homes[k] for k, place in enumerate(self._places)}
            self.steps += [ElementaryStep("swap", side, self._qubits(side), i, j) for i, j in swaps(moves)]  # type: ignore[arg-type]


def swaps(moves: dict[int, int]) -> Iterator[tuple[int, int]]:
    """Exchanges that, in order, take what stands at each key to its value."""
    moves = dict(moves)
    for start in sorted(moves):
        while moves.get(start, start) != start:
            home = moves.pop(start)
            if home in moves:
                moves[start] = moves.pop(home)
            yield min(start, home), max(start, home)
