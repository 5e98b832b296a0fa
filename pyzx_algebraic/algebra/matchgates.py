"""Matchgates: A on the states 00 and 11, and B on 01 and 10."""

from contextlib import suppress
from typing import Any

import numpy as np

from ..core import exact
from ..core.matrices import as_matrix
from ..core.tolerances import EQUAL_TOL
from ..graph.graph import AlgebraicGraph
from ..synthesis.matchgate import EVEN, ODD, determinant_of, have_one_determinant, sketches
from ..synthesis.synth import synth
from ..synthesis.target import Inexpressible, Limit, Target


def matchgate(A: Any, B: Any) -> AlgebraicGraph:
    """The two-qubit gate that acts as A on the states 00 and 11, and as B on 01 and 10.

    A and B must have the same determinant. For multiples of unitaries the diagram has the paper's two
    triangles; at most one if either is diagonal or antidiagonal; and four close to those cases.

    Args:
        A: a 2 x 2 matrix, in any form that `synth` takes.
        B: another.

    Returns:
        The diagram, which is exact if either matrix is. It divides by symbolic entries, and lists them
        in its `pivots`.

    >>> len(za.matchgate([[0.6, -0.8], [0.8, 0.6]], [[0.8, 0.6j], [0.6j, 0.8]]).triangles())
    2
    """
    a, b = _blocks(A, B)
    whole = np.zeros((4, 4), dtype=a.dtype)
    whole[EVEN], whole[ODD] = a, b
    with suppress(Inexpressible):
        return next(sketches(Target.of(whole, EQUAL_TOL / 5), Limit(np.inf))).graph()
    return synth(whole)


def _blocks(*matrices: Any) -> tuple[np.ndarray, np.ndarray]:
    blocks = list(map(as_matrix, matrices))
    for name, block in zip("AB", blocks, strict=True):
        if block.shape != (2, 2):
            raise ValueError(
                f"A matchgate is made of two 2 x 2 matrices, "
                f"but {name} is {block.shape[0]} x {block.shape[1]}."
            )
    a, b = (block.dense() for block in blocks)
    if any(block.is_exact for block in blocks):
        a, b = (np.array([[exact.without_floats(x) for x in row] for row in m.tolist()]) for m in (a, b))
    if not have_one_determinant(a, b):
        raise ValueError(
            f"A matchgate needs det A = det B, got {determinant_of(a)} and {determinant_of(b)}. "
            "Rescale one of them, or use synth for any 4 x 4 matrix."
        )
    return a, b
