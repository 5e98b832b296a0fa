"""LU, QR and singular value decompositions, each factor drawn as what it is."""

import operator
from typing import Any, NamedTuple

import numpy as np

from ..building.elementary import ElementaryStep
from ..building.sketch import Sketch
from ..core import labels
from ..core.collector import collector_paused
from ..core.lazy import scipy
from ..core.matrices import as_qubit_matrix
from ..core.scalar import unbound_symbols
from ..graph.graph import AlgebraicGraph
from ..synthesis import elementary
from ..synthesis.elimination import swaps
from ..synthesis.noise import rescaled
from ..synthesis.request import MAX_VERTICES
from ..synthesis.synth import synth

_MOST_ENTRIES = 2**20


class LU(NamedTuple):
    P: AlgebraicGraph
    L: AlgebraicGraph
    U: AlgebraicGraph


class QR(NamedTuple):
    Q: AlgebraicGraph
    R: AlgebraicGraph


class SVD(NamedTuple):
    U: AlgebraicGraph
    S: AlgebraicGraph
    Vh: AlgebraicGraph


def lu(matrix: Any, *, pad: bool = False) -> LU:
    """M = P * L * U, with P as row swaps, L as row additions, and U as additions and multiplications.

    Args:
        matrix: anything that `synth` takes as a matrix, without symbols. It is factorised in floats.
        pad: fill each side with zeros up to a power of two.

    Returns:
        The named tuple `(P, L, U)` of diagrams.

    >>> P, L, U = za.lu([[1, 2], [3, 4]])
    >>> za.equal(P * L * U, [[1, 2], [3, 4]])
    True
    """
    order, lower, upper = scipy.linalg.lu(_dense(matrix, pad), p_indices=True)
    qubits = len(lower).bit_length() - 1
    moves = {int(source): row for row, source in enumerate(order)}
    steps = [ElementaryStep("swap", "row", qubits, i, j) for i, j in swaps(moves)]
    return LU(
        _diagram((len(lower), len(lower)), steps, []), _triangular(lower, True), _triangular(upper, False)
    )


def qr(matrix: Any, *, pad: bool = False) -> QR:
    """M = Q * R, with Q an isometry and R as row additions and multiplications.

    Args:
        matrix: anything that `synth` takes as a matrix, without symbols. It is factorised in floats.
        pad: fill each side with zeros up to a power of two.

    Returns:
        The named tuple `(Q, R)` of diagrams.

    >>> Q, R = za.qr([[1, 2], [3, 4]])
    >>> za.equal(Q * R, [[1, 2], [3, 4]])
    True
    """
    q, r = scipy.linalg.qr(_dense(matrix, pad), mode="economic")
    upper = _triangular(r, False)
    return QR(synth(q), upper)


def svd(matrix: Any, *, rank: int | None = None, pad: bool = False) -> SVD:
    """M = U * S * Vh, with the singular values in S as row multiplications.

    Args:
        matrix: anything that `synth` takes as a matrix, without symbols. It is factorised in floats.
        rank: keep only this many singular values. S then has the fewest wires that hold them.
        pad: fill each side with zeros up to a power of two.

    Returns:
        The named tuple `(U, S, Vh)` of diagrams.

    >>> U, S, Vh = za.svd(np.diag([1, 5, 3, 0.1]), rank=2)
    >>> S.num_inputs(), za.equal(U * S * Vh, np.diag([0, 5, 3, 0]))
    (1, True)
    """
    array = _dense(matrix, pad)
    rank = min(array.shape) if rank is None else operator.index(rank)
    if not 0 <= rank <= min(array.shape):
        raise ValueError(f"rank must be from 0 to {min(array.shape)}, the shorter side, got {rank}.")
    u, values, vh = scipy.linalg.svd(array, full_matrices=False)
    values[rank:] = 0
    kept = 1 << max(rank - 1, 0).bit_length()
    return SVD(synth(u[:, :kept]), _triangular(np.diag(values[:kept]), False), synth(vh[:kept]))


def _dense(matrix: Any, pad: bool) -> np.ndarray:
    m = as_qubit_matrix(matrix, pad)
    if m.symbols:
        raise unbound_symbols(m.symbols)
    if m.shape[0] * m.shape[1] > _MOST_ENTRIES:
        raise ValueError(
            f"Factors are dense, so a matrix may have {_MOST_ENTRIES:,} entries, "
            f"got {m.shape[0]} x {m.shape[1]}. Factorise it with SciPy and pass the factors to synth."
        )
    array = m.dense().astype(complex)
    return array if array.imag.any() else array.real


def _triangular(matrix: np.ndarray, is_lower: bool) -> AlgebraicGraph:
    """Each row is scaled, and then gains its multiples of rows that have not been changed yet."""
    qubits = max(matrix.shape).bit_length() - 1
    if (vertices := 4 * qubits * np.count_nonzero(matrix)) > MAX_VERTICES + 4 * qubits * len(matrix):
        raise ValueError(
            f"A factor may have {MAX_VERTICES:,} vertices, and this needs about {vertices:,}. Use synth."
        )
    scale, matrix = rescaled(matrix)
    steps = []
    for i in range(len(matrix))[:: -1 if is_lower else 1]:
        row = {j: labels.as_label(matrix[i, j]) for j in np.flatnonzero(matrix[i]).tolist()}
        if i < matrix.shape[1] and (diagonal := row.pop(i, 0)) != 1:
            steps.append(ElementaryStep("multiply", "row", qubits, i, None, diagonal))
        steps += [ElementaryStep("add", "row", qubits, j, i, value) for j, value in row.items()]
    return _diagram(matrix.shape, *(([], steps) if is_lower else (steps, [])), scale)


@collector_paused
def _diagram(
    shape: tuple[int, ...], first: list[ElementaryStep], last: list[ElementaryStep], scale: labels.Label = 1
) -> AlgebraicGraph:
    height = max(shape).bit_length()
    outputs, inputs = (range(height - side.bit_length(), height - 1) for side in shape)
    return elementary.draw(Sketch(inputs, outputs), first, None, last, scale).graph()
