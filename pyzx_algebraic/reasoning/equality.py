"""`equal`, and the reading of its arguments."""

from typing import Any

from pyzx import Circuit

from ..building.generators import identity
from ..circuits.reading import from_circuit, is_circuit
from ..core import dims as systems
from ..core.dims import Dims, Sides
from ..core.matrices import Matrix
from ..core.tolerances import EQUAL_TOL
from ..evaluation import reading
from ..evaluation.comparison import Side, as_sides, shape_of_side
from ..evaluation.evaluate import MEMORY_LIMIT
from .deciding import decide
from .explaining import explanation
from .verdicts import Criteria


def equal(
    a: Any,
    b: Any,
    *,
    up_to_scalar: bool = False,
    tol: float = EQUAL_TOL,
    memory_limit: int = MEMORY_LIMIT,
    dims: Dims | None = None,
) -> bool:
    """Whether no entry differs by more than `tol` times the largest entry, on any number of wires.

    Where the matrices are too large it reasons without them. It answers only when it knows, and
    otherwise raises a `ValueError`. Symbols are compared as symbols, and unlike shapes are unequal.

    Args:
        a: a graph, a circuit, a matrix, or a tensor in PyZX's shape.
        b: another.
        up_to_scalar: whether to allow a nonzero factor between them, such as a global phase.
        tol: the difference to allow, as a fraction of the largest entry.
        memory_limit: the most bytes for one table of entries.
        dims: the dimension of each system, such as (3, 2), to compare with a matrix of that size.

    Returns:
        True if they are known to be equal, and False if they are known to differ.

    >>> za.equal(za.hadamard(), [[1, 1], [1, -1]])
    True
    >>> za.equal(1e-9 * np.eye(2), [[0, 1e-9], [1e-9, 0]])
    False
    >>> za.equal(za.row_add(40, 5, 9, 2) + za.row_add(40, 5, 9, 3), za.row_add(40, 5, 9, 5))
    True
    """
    criteria = _checked(Criteria(up_to_scalar, tol, memory_limit))
    left, right, _ = _sides(a, b, dims, criteria)
    return decide(left, right, criteria).is_equal


def difference_between(a: Any, b: Any, criteria: Criteria, dims: Dims | None = None) -> str | None:
    """As `equal`, but None if they are equal, and else how they differ, with an entry if one is found."""
    left, right, sides = _sides(a, b, dims, _checked(criteria))
    verdict = decide(left, right, criteria, wants_entry=True)
    return None if verdict.is_equal else explanation(verdict, criteria, shape_of_side(left), sides)


def _checked(criteria: Criteria) -> Criteria:
    if not criteria.tol >= 0:
        raise ValueError(f"tol must be zero or more, got {criteria.tol}.")
    return criteria


def _sides(a: Any, b: Any, dims: Dims | None, criteria: Criteria) -> tuple[Side, Side, Sides | None]:
    """Both as graphs or as matrices on wires, and what `dims` says of the first."""
    a, b = (from_circuit(x) if is_circuit(x) and not isinstance(x, Circuit) else x for x in (a, b))
    left, right = as_sides(a, b)
    for side in (left, right):
        if not isinstance(side, Matrix):
            reading.check(side)
    if dims is None:
        return left, right, None
    (left, sides), (right, _) = (_on_wires(side, dims, criteria) for side in (left, right))
    return left, right, sides


def _on_wires(side: Side, dims: Dims, criteria: Criteria) -> tuple[Side, Sides]:
    if isinstance(side, Matrix):
        sides = systems.sides_of_matrix(dims, side.shape)
        return sides.on_wires(side), sides
    sides = systems.sides_of_diagram(dims, side.num_outputs(), side.num_inputs())
    if sides.shape != shape_of_side(side):
        confined = identity(dims=sides.inputs.dimensions) + side + identity(dims=sides.outputs.dimensions)
        strict = criteria._replace(up_to_scalar=False, tol=max(criteria.tol, EQUAL_TOL))
        if not decide(side, confined, strict).is_equal:
            raise systems.not_zero_when_unused("this one is not")
    return side, sides
