"""Elementary matrices on 2^qubits rows, as steps and as diagrams of size O(qubits)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from ..core import labels
from ..core.labels import Label
from ..core.lazy import sympy
from ..evaluation.evaluate import MEMORY_LIMIT, size_text
from ..evaluation.values import checked_index
from ..graph.graph import AlgebraicGraph
from . import gadgets
from .generators import checked_count, identity
from .sketch import Sketch

Action = Literal["multiply", "add", "swap"]
Side = Literal["row", "column"]


@dataclass(frozen=True)
class ElementaryStep:
    """One elementary operation: line i times `value`; `value` times line i added to line j; or a swap.

    >>> step = za.eliminate([[1, 1], [0.5, 2]]).steps[0]
    >>> print(step, step.inverse())
    R_{0×(-0.5)+1} R_{0×(0.5)+1}
    >>> step.matrix().real
    array([[ 1. ,  0. ],
           [-0.5,  1. ]])
    """

    kind: Action
    side: Side
    qubits: int
    i: int
    j: int | None = None
    value: Label = None
    _reciprocal: Label = field(default=None, compare=False)  # if known, as 1 / (1 / x) need not be x

    def __repr__(self) -> str:
        value = str(self.value).strip("()") if isinstance(self.value, complex) else self.value
        body = {"multiply": f"×({value})", "add": f"×({value})+{self.j}", "swap": f"↔{self.j}"}[self.kind]
        return f"{self.side[0].upper()}_{{{self.i}{body}}}"

    def inverse(self) -> "ElementaryStep":
        """The step that undoes this one."""
        if self.kind != "multiply":
            return self if self.kind == "swap" else replace(self, value=-self.value)
        if self.value == 0:
            raise ValueError(f"{self} has no inverse, because it multiplies by 0.")
        value = labels.divide(1, self.value) if self._reciprocal is None else self._reciprocal
        return replace(self, value=value, _reciprocal=self.value)

    def matrix(self) -> Any:
        """A row step multiplies from the left, a column step from the right. Exact values give SymPy's."""
        if (size := 16 * 4**self.qubits) > MEMORY_LIMIT:
            raise ValueError(f"The matrix would take {size_text(size)}. Use to_sparse(step.diagram()).")
        is_exact = labels.is_exact(self.value)
        matrix = np.eye(2**self.qubits, dtype=object if is_exact else complex)
        source, target = self._ends()
        if self.kind == "swap":
            matrix = matrix.real.astype(int)  # so that it suits exact and float matrices alike
            matrix[[source, target]] = matrix[[target, source]]
        else:
            matrix[target, source] = self.value
        return sympy.Matrix(matrix) if is_exact else matrix

    def diagram(self) -> AlgebraicGraph:
        """The paper's gadget for this step."""
        wires = range(self.qubits)
        s = Sketch(wires, wires)
        draw_step(self, s, wires)
        return s.close(wires).graph()

    def _ends(self) -> tuple[int, int]:
        """The column and the row of the entry that the step sets."""
        j = self.i if self.j is None else self.j
        return (self.i, j) if self.side == "row" else (j, self.i)


def draw_step(step: ElementaryStep, s: Sketch, wires: Sequence[float]) -> None:
    """Puts the step's gadget next on these wires."""
    source, target = step._ends()
    pattern = gadgets.pattern_of(wires, source)
    if step.kind == "multiply":
        gadgets.multiply(s, pattern, step.value)
        return
    flipped = [wire for wire, bit in gadgets.pattern_of(wires, source ^ target).items() if bit]
    if step.kind == "add":
        gadgets.add(s, pattern, flipped, step.value)
    else:
        gadgets.swap(s, pattern, flipped)


def _gadget(kind: Action, side: Side, qubits: int, i: int, j: int | None, a: Label) -> AlgebraicGraph:
    qubits = checked_count(qubits, "qubits")
    i = checked_index(i, qubits, side)
    if kind != "multiply" and (j := checked_index(j, qubits, side)) == i:
        if kind == "swap":
            return identity(qubits)
        raise ValueError(
            f"An addition needs two different {side}s, got i = j = {i}. Use {side}_multiply with 1 + a."
        )
    return ElementaryStep(kind, side, qubits, i, j, None if kind == "swap" else labels.as_label(a)).diagram()


def row_multiply(qubits: int, i: int, a: Label) -> AlgebraicGraph:
    """Multiplies row i by a: the identity with entry [i, i] set to a.

    Args:
        qubits: the number of wires.
        i: the row, from 0 to 2**qubits - 1.
        a: a number or a SymPy expression.

    Returns:
        The paper's gadget, of a size linear in `qubits`.

    >>> za.entry(za.row_multiply(3, 1, 0.2), 1, 1)
    (0.2+0j)
    """
    return _gadget("multiply", "row", qubits, i, None, a)


def row_add(qubits: int, i: int, j: int, a: Label) -> AlgebraicGraph:
    """Adds a times row i to row j: the identity with entry [j, i] set to a.

    Args:
        qubits: the number of wires.
        i, j: two different rows, from 0 to 2**qubits - 1.
        a: a number or a SymPy expression.

    Returns:
        The paper's gadget, of a size linear in `qubits`.

    >>> za.entry(za.row_add(3, 1, 3, 2), 3, 1)
    (2+0j)
    """
    return _gadget("add", "row", qubits, i, j, a)


def row_swap(qubits: int, i: int, j: int) -> AlgebraicGraph:
    """Exchanges rows i and j.

    Args:
        qubits: the number of wires.
        i, j: the rows, from 0 to 2**qubits - 1.

    Returns:
        The paper's gadget, of a size linear in `qubits`.

    >>> za.entry(za.row_swap(3, 1, 7), 7, 1)
    (1+0j)
    """
    return _gadget("swap", "row", qubits, i, j, None)


def column_multiply(qubits: int, i: int, a: Label) -> AlgebraicGraph:
    """Multiplies column i by a. The same matrix as `row_multiply`.

    Args:
        qubits: the number of wires.
        i: the column, from 0 to 2**qubits - 1.
        a: a number or a SymPy expression.

    Returns:
        The paper's gadget, of a size linear in `qubits`.

    >>> za.equal(za.column_multiply(2, 1, 5), np.diag([1, 5, 1, 1]))
    True
    """
    return _gadget("multiply", "column", qubits, i, None, a)


def column_add(qubits: int, i: int, j: int, a: Label) -> AlgebraicGraph:
    """Adds a times column i to column j: the identity with entry [i, j] set to a.

    Args:
        qubits: the number of wires.
        i, j: two different columns, from 0 to 2**qubits - 1.
        a: a number or a SymPy expression.

    Returns:
        The paper's gadget, of a size linear in `qubits`.

    >>> za.entry(za.column_add(3, 1, 3, 2), 1, 3)
    (2+0j)
    """
    return _gadget("add", "column", qubits, i, j, a)


def column_swap(qubits: int, i: int, j: int) -> AlgebraicGraph:
    """Exchanges columns i and j. The same matrix as `row_swap`.

    Args:
        qubits: the number of wires.
        i, j: the columns, from 0 to 2**qubits - 1.

    Returns:
        The paper's gadget, of a size linear in `qubits`.

    >>> za.equal(za.column_swap(2, 0, 3), za.row_swap(2, 3, 0))
    True
    """
    return _gadget("swap", "column", qubits, i, j, None)
