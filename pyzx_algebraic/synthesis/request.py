"""What a user asks `synth` for, checked and put as the methods take it."""

import numbers
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..core import exact, labels, objects, pauli_sums
from ..core.dims import Dims, Sides, sides_of_matrix
from ..core.errors import Caution
from ..core.lazy import sympy
from ..core.matrices import Matrix, as_matrix, as_qubit_matrix, noise_caution
from ..core.pauli_sums import PauliSum
from ..core.tolerances import SYNTH_TOL
from . import choice, elementary, pauli
from .choice import Choice
from .noise import denoised
from .ranking import promised_width
from .target import Inexpressible, Limit, Target

MAX_VERTICES = 2_000_000
_MOST_PAULI_ENTRIES = 2**16  # up to here, forming a Pauli sum's sparse matrix lets every method compete


@dataclass
class Request:
    given: Any
    pad: bool = False
    dims: Dims | None = None
    tol: float = SYNTH_TOL
    max_vertices: int = MAX_VERTICES

    def __post_init__(self) -> None:
        if not isinstance(self.tol, numbers.Real) or not 0 <= self.tol < 1:
            raise ValueError(f"tol is a fraction of the largest entry, from 0 to below 1, got {self.tol!r}.")
        if not isinstance(self.max_vertices, numbers.Real) or not self.max_vertices >= 0:
            raise ValueError(f"max_vertices must be a number, zero or more, got {self.max_vertices!r}.")
        if self.pad and self.dims is not None:
            raise ValueError("pad and dims are two ways to put a matrix on wires. Give only one of them.")

    def cautions(self) -> list[Caution]:
        may_be_noisy = self.tol == SYNTH_TOL and self.wide_sum is None
        found = [objects.order_caution(self.given), noise_caution(self.matrix) if may_be_noisy else None]
        return [caution for caution in found if caution]

    def choose(self, method: str = "auto") -> Choice:
        if self.wide_sum is not None and method in ("auto", "smallest", "pauli"):
            return of_pauli_sum(self.wide_sum, self.max_vertices)
        if self.wide_sum is not None and pauli_sums.entry_count(self.wide_sum) > pauli_sums.MOST_ENTRIES:
            raise Inexpressible("it needs the entries, and this Pauli sum has too many")
        if method != "elementary":
            return choice.choose(self._target, method, self.max_vertices)
        target = _on_lowest_lines(self._target)
        if self.sides is None:
            return choice.choose(target, method, self.max_vertices)
        narrower = min(self.sides, key=lambda systems: systems.wires)
        return Choice(next(elementary.sketches(target, Limit(self.max_vertices), narrower)), method)

    @cached_property
    def wide_sum(self) -> PauliSum | None:
        """What was given, if it is a Pauli sum whose matrix is better not formed."""
        terms = pauli_sums.in_matrix_order(self.given) if self.dims is None else None
        return terms if terms and pauli_sums.entry_count(terms) > _MOST_PAULI_ENTRIES else None

    @cached_property
    def matrix(self) -> Matrix:
        return as_qubit_matrix(self.given, self.pad) if self.dims is None else as_matrix(self.given)

    @cached_property
    def sides(self) -> Sides | None:
        return None if self.dims is None else sides_of_matrix(self.dims, self.matrix.shape)

    @cached_property
    def _target(self) -> Target:
        if self.sides is None:
            return Target.of(self.matrix, self.tol)
        target = Target.of(self.sides.on_wires(self.matrix), self.tol)
        if self.tol <= SYNTH_TOL:
            return target
        # A looser tol is spent on the entries at once, so that no method spends it on the unused levels.
        return replace(denoised(target), slack=target.slack * SYNTH_TOL / self.tol, noisy=None)


def _on_lowest_lines(target: Target) -> Target:
    """The paper's standard form has the shorter side on the lowest lines."""
    inputs, outputs = (
        tuple(range(target.below - len(side), target.below)) for side in (target.inputs, target.outputs)
    )
    return replace(target, inputs=inputs, outputs=outputs)


def of_pauli_sum(terms: PauliSum, max_vertices: int = MAX_VERTICES) -> Choice:
    """Term by term, with no matrix formed."""
    is_exact = any(map(labels.is_exact, terms.values()))
    found = []
    for string, coefficient in terms.items():
        if is_exact:
            coefficient = exact.from_number(coefficient) * sympy.I ** string.count("Y")  # Y = iXZ
        else:
            coefficient = labels.as_label(coefficient * (1, 1j, -1, -1j)[string.count("Y") % 4])
        if coefficient != 0:
            found.append(pauli.Term(coefficient, *pauli_sums.masks_of(string)))
    wires = tuple(range(len(next(iter(terms)))))
    frame = Target(wires, wires, len(wires), np.zeros(0), np.zeros(0, dtype=object if is_exact else complex))
    limit = Limit(max_vertices, width=promised_width(frame))
    return Choice(choice.best_of(pauli.draw(found, frame, limit), limit.width), "pauli")
