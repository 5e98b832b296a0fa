"""Assertions for tests of diagrams."""

from typing import Any

from .core.dims import Dims
from .core.tolerances import EQUAL_TOL
from .evaluation.evaluate import MEMORY_LIMIT
from .reasoning.equality import difference_between
from .reasoning.verdicts import Criteria

__all__ = ["assert_equal"]


def assert_equal(
    a: Any,
    b: Any,
    *,
    up_to_scalar: bool = False,
    tol: float = EQUAL_TOL,
    memory_limit: int = MEMORY_LIMIT,
    dims: Dims | None = None,
) -> None:
    """As `equal`, but a difference raises an `AssertionError` that names an entry and the likely mistake.

    Where `equal` cannot tell, this raises the same `ValueError`.

    Args:
        a: a graph, a circuit, a matrix, or a tensor in PyZX's shape.
        b: another.
        up_to_scalar: whether to allow a nonzero factor between them.
        tol: the difference to allow, as a fraction of the largest entry.
        memory_limit: the most bytes for one table of entries.
        dims: the dimension of each system, such as (3, 2), to compare with a matrix of that size.

    Returns:
        Nothing, if they are equal.

    >>> za.testing.assert_equal(za.triangle(), [[1, 0], [1, 1]])
    Traceback (most recent call last):
    AssertionError: Entry [0, 1] is 1.0 on the left and 0.0 on the right: they differ by 1 of the
    largest entry, and tol is 1e-10. They differ only by a transpose.
    """
    __tracebackhide__ = True
    difference = difference_between(a, b, Criteria(up_to_scalar, tol, memory_limit), dims)
    if difference is not None:
        raise AssertionError(difference)
