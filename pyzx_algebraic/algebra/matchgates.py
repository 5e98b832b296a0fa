"""Matchgates: A on the states 00 and 11, and B on 01 and 10."""

import cmath
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..building import gadgets
from ..building.gadgets import Literal
from ..building.sketch import Sketch
from ..core import exact, labels
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.matrices import as_matrix
from ..evaluation.comparison import equal
from ..graph.graph import AlgebraicGraph
from ..synthesis.synth import synth

_SAME_DETERMINANT = 1e-10
_ZERO = 1e-14  # of the largest entry: what rounding leaves of cos(pi / 2)
_SMALL = 5e-3  # an entry below this makes the labels of the paper's form blow up
_ACCURACY = 2e-11


def matchgate(A: Any, B: Any) -> AlgebraicGraph:
    """The two-qubit gate that acts as A on the states 00 and 11, and as B on 01 and 10.

    A and B must have the same determinant. For multiples of unitaries the diagram has the paper's two
    triangles; at most one if either is diagonal or antidiagonal; and four close to those cases.

    >>> len(za.matchgate([[0.6, -0.8], [0.8, 0.6]], [[0.8, 0.6j], [0.6j, 0.8]]).triangles())
    2
    """
    a, b = _blocks(A, B)
    whole = np.zeros((4, 4), dtype=a.dtype)
    whole[np.ix_([0, 3], [0, 3])], whole[1:3, 1:3] = a, b
    for s in _forms(a, b):
        g = s.graph()
        if s.exact or equal(g, whole, tol=_ACCURACY):
            return g
    return synth(sympy.Matrix(whole) if a.dtype == object else whole)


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
        agree = exact.is_zero(_determinant(a) - _determinant(b))
    else:
        scale = _largest(a, b) or 1
        agree = abs(_determinant(a / scale) - _determinant(b / scale)) <= _SAME_DETERMINANT
    if not agree:
        raise ValueError(
            f"A matchgate needs det A = det B, got {_determinant(a)} and {_determinant(b)}. "
            "Rescale one of them, or use synth for any 4 x 4 matrix."
        )
    return a, b


def _determinant(m: np.ndarray) -> Label:
    return m[0, 0] * m[1, 1] - m[0, 1] * m[1, 0]


def _largest(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.abs([a, b]).max())


def _forms(a: np.ndarray, b: np.ndarray) -> Iterator[Sketch]:
    """The forms that apply, with the fewest triangles first."""
    is_exact = a.dtype == object
    scale = 1 if is_exact else _largest(a, b) or 1
    if not is_exact:
        a, b = (np.where(np.abs(m) > _ZERO * scale, m / scale, 0) for m in (a, b))

    def sketch() -> Sketch:
        s = Sketch([0, 1], [0, 1])
        s.exact = is_exact
        s.scalars.append(scale)
        s.pivots = tuple(x for x in (*a.flat, *b.flat) if labels.symbols_of(x))
        return s

    counts = [np.count_nonzero(m != 0) for m in (a, b)]
    if (
        all(
            np.count_nonzero(m[0] != 0) == np.count_nonzero(m[1] != 0) and _determinant(m) != 0
            for m in (a, b)
        )
        and 2 in counts
    ):
        yield _with_one_triangle(sketch(), a, b)
    if counts == [4, 4] and (is_exact or np.abs([a, b]).min() > _SMALL):
        yield _with_two_triangles(sketch(), a, b).close([0, 1])
    if not is_exact:
        angles = np.pi / 8 * np.arange(1, 4)
        rotations = [np.array([[np.cos(t), -np.sin(t)], [np.sin(t), np.cos(t)]]) for t in angles]
        u = max(rotations, key=lambda u: np.abs([a @ u.T, b @ u.T]).min())
        if np.abs([a @ u.T, b @ u.T]).min() > _SMALL:
            yield _with_two_triangles(_with_two_triangles(sketch(), u, u), a @ u.T, b @ u.T).close([0, 1])


def _root(x: Label) -> Label:
    return sympy.sqrt(x) if labels.is_exact(x) else cmath.sqrt(x)


def _label(x: Label) -> Label:
    return exact.tidy(x) if labels.is_exact(x) else labels.as_label(x)


def _scale(s: Sketch, top: Label, bottom: Label) -> None:
    for wire, label in enumerate(map(_label, (top, bottom))):
        if label != 1:
            s.put(s.z(wire, s.row, label))
    s.row += 1


def _negate(s: Sketch, wires: list[int]) -> None:
    for wire in wires:
        s.put(s.x(wire, s.row, 1))
    s.row += bool(wires)


def _with_two_triangles(sk: Sketch, a: np.ndarray, b: np.ndarray) -> Sketch:
    """The paper's form. Only g and h are roots: the other labels must take their signs from these."""
    (p, q, r, _), (w, x, y, _) = a.flat, b.flat
    determinant = sympy.simplify(_determinant(a)) if sk.exact else _determinant(a)
    g, h = _root(r * y / (p * w)), _root(x * q / (p * w))
    after, before = r / (p * g), q / (p * h)
    _scale(sk, 1, before)
    gadgets.flips(sk, gadgets.hub(sk, gadgets.tests_of(sk, {0: 1}), _label(h)), [0, 1])
    _scale(sk, determinant / (p * w), w / (p * after * before))
    gadgets.flips(sk, gadgets.hub(sk, gadgets.tests_of(sk, {0: 0}), _label(g)), [0, 1])
    _scale(sk, 1, after)
    sk.scalars.append(_label(p))
    return sk


def _with_one_triangle(sk: Sketch, a: np.ndarray, b: np.ndarray) -> Sketch:
    """NOT gates and a swap make A diagonal and put B's larger entries on its diagonal."""
    exchanged = bool((a != 0).all())
    a, b = (b, a) if exchanged else (a, b)
    negated = bool(a[0, 0] == 0)
    a, b = (a[::-1], b[::-1]) if negated else (a, b)
    crossed = b[0, 0] == 0 or (not sk.exact and abs(b[0, 0]) < abs(b[1, 0]))
    (p, _, _, s), (w, x, y, z) = a.flat, (b[::-1] if crossed else b).flat
    u, g = _root(w * z / (p * s)), _root(x * y / (w * z))
    last = y / (w * g) if g != 0 else 1

    _negate(sk, [1] * exchanged)
    _scale(sk, z / (p * u * last), w / (p * u))
    if g != 0 or _label(u) != 1:
        top, bottom = gadgets.tap(sk, 0), gadgets.tap(sk, 1)
        parity = sk.join(top, sk.x(sk.below, sk.rows[top]))
        sk.join(bottom, parity)
        test = Literal(sk.join(parity, sk.z(sk.below, sk.rows[bottom], _label(u))), False, sk.rows[bottom])
        if g != 0:
            gadgets.flips(sk, gadgets.hub(sk, [test], _label(g)), [0, 1])
    _scale(sk, last, 1)
    if crossed:
        sk.ends = {0: sk.ends[1], 1: sk.ends[0]}
    _negate(sk, [0] * negated + [1] * (negated != exchanged))
    sk.scalars.append(_label(p))
    return sk.close([0, 1])
