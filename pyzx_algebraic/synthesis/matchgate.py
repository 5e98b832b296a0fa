"""The matchgate method: the paper's form for A on the states 00 and 11, and B on 01 and 10."""

import cmath
from collections.abc import Iterator

import numpy as np

from ..building import gadgets
from ..building.gadgets import Literal
from ..building.sketch import Sketch
from ..core import exact, labels
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.tolerances import EQUAL_TOL, FORMULA_ROUNDING, SMALLEST_SAFE_RATIO
from .target import Inexpressible, Limit, Method, Target

EVEN, ODD = np.ix_([0, 3], [0, 3]), np.ix_([1, 2], [1, 2])  # where A and B stand
_SMALLEST_ENTRY = 5 * SMALLEST_SAFE_RATIO  # of the largest; a label of the paper's form divides by two


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    """The first form that is accurate enough."""
    if target.square_wires() != 2 or (np.bitwise_count(target.keys) % 2).any():
        raise Inexpressible("it needs a two-qubit gate that keeps 00 and 11 apart from 01 and 10")
    limit.require(12, 13)  # with one triangle; without any, other methods do as well
    whole = target.matrix().dense()
    if not have_one_determinant(whole[EVEN], whole[ODD], EQUAL_TOL + 4 * target.relative_slack):
        raise Inexpressible("its two blocks have different determinants")
    for s in _forms(whole[EVEN], whole[ODD]):
        if target.is_exact or _error(s, whole) <= target.slack + FORMULA_ROUNDING * target.largest:
            yield _onto_lines(s, target)
            return
    raise Inexpressible("the labels of the paper's form would divide by entries that are too near to 0")


def have_one_determinant(a: np.ndarray, b: np.ndarray, tol: float = EQUAL_TOL) -> bool:
    if a.dtype == object:
        return exact.is_zero(determinant_of(a) - determinant_of(b))
    scale = _largest(a, b) or 1
    return abs(determinant_of(a / scale) - determinant_of(b / scale)) <= tol


def _error(s: Sketch, whole: np.ndarray) -> float:
    return float(np.abs(s.graph().to_matrix() - whole).max())


def _onto_lines(s: Sketch, target: Target) -> Sketch:
    """Moves a sketch from the lines 0 and 1 to those of the target."""
    s.qubits = [target.inputs[int(line)] if line < 2 else line - 2 + target.below for line in s.qubits]
    for v, line in zip(s.outputs, target.outputs, strict=True):
        s.qubits[v] = line
    return s


def determinant_of(m: np.ndarray) -> Label:
    return m[0, 0] * m[1, 1] - m[0, 1] * m[1, 0]


def _largest(a: np.ndarray, b: np.ndarray) -> float:
    return float(np.abs([a, b]).max())


def _forms(a: np.ndarray, b: np.ndarray) -> Iterator[Sketch]:
    """The forms that apply, with the fewest triangles first."""
    is_exact = a.dtype == object
    scale = 1 if is_exact else _largest(a, b) or 1
    if not is_exact:
        a, b = (np.where(np.abs(m) > FORMULA_ROUNDING * scale, m / scale, 0) for m in (a, b))

    def sketch() -> Sketch:
        s = Sketch([0, 1], [0, 1])
        s.exact = is_exact
        s.scalars.append(scale)
        s.pivots = tuple(x for x in (*a.flat, *b.flat) if labels.symbols_of(x))
        return s

    counts = [np.count_nonzero(m != 0) for m in (a, b)]
    if (
        all(
            np.count_nonzero(m[0] != 0) == np.count_nonzero(m[1] != 0) and determinant_of(m) != 0
            for m in (a, b)
        )
        and 2 in counts
    ):
        yield _with_one_triangle(sketch(), a, b)
    if counts == [4, 4] and (is_exact or np.abs([a, b]).min() > _SMALLEST_ENTRY):
        yield _with_two_triangles(sketch(), a, b).close([0, 1])
    if not is_exact:
        angles = np.pi / 8 * np.arange(1, 4)
        rotations = [np.array([[np.cos(t), -np.sin(t)], [np.sin(t), np.cos(t)]]) for t in angles]
        u = max(rotations, key=lambda u: np.abs([a @ u.T, b @ u.T]).min())
        if np.abs([a @ u.T, b @ u.T]).min() > _SMALLEST_ENTRY:
            yield _with_two_triangles(_with_two_triangles(sketch(), u, u), a @ u.T, b @ u.T).close([0, 1])


def _root(x: Label, wanted: Label) -> Label:
    """A square root of x. It is `wanted` if that is one, which spares a box labelled -1."""
    root = sympy.sqrt(x) if labels.is_exact(x) else cmath.sqrt(x)
    return -root if labels.add(root, wanted) == 0 else root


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
    determinant = sympy.simplify(determinant_of(a)) if sk.exact else determinant_of(a)
    g, h = _root(r * y / (p * w), r / p), _root(x * q / (p * w), q / p)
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
    u, g = _root(w * z / (p * s), w / p), _root(x * y / (w * z), y / w)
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


METHOD = Method("matchgate", sketches, subtracts=True, suits_symbols=False)
