"""Trying the methods on a matrix and on its Kronecker factors, and keeping the smallest diagram."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..building.sketch import Sketch
from ..core.tolerances import MATRIX_ROUNDING, SMALLEST_SAFE_FLOAT
from ..graph.shapes import BOUNDARY
from . import decision, elementary, grid, kronecker, pauli, polynomial, staircase
from .noise import denoised, rescaled
from .target import Inexpressible, Limit, Method, Target, TooBig

# In the order tried, and of preference among equals: quick wins first, so that the others give up early.
METHODS = {
    method.name: method
    for method in (
        polynomial.METHOD,
        decision.METHOD,
        pauli.METHOD,
        grid.METHOD,
        Method("elementary", elementary.sketches, subtracts=True, suits_symbols=False, denoises=False),
        staircase.METHOD,
    )
}
_NARROW_LEGS, _NARROW_WIDTH = 10, 20  # up to 2^10 entries, stock PyZX must be able to evaluate the default
_ALWAYS_SKETCHED = 20_000  # vertices; up to here a refusal gives the exact size
_MOST_TRIED_WHOLE = 2**12  # nonzeros, up to which a matrix is tried unsplit as well


class Choice(NamedTuple):
    sketch: Sketch
    method: str


def choose(target: Target, method: str, max_vertices: int) -> Choice:
    room = max(max_vertices, _ALWAYS_SKETCHED)
    scale, values = (1, target.values) if target.is_exact else rescaled(target.values)
    if scale != 1 and np.abs(values).min() > SMALLEST_SAFE_FLOAT:
        chosen = choose(replace(target, values=values, slack=target.slack / scale), method, max_vertices)
        chosen.sketch.scalars.append(scale)
        return chosen
    if method in METHODS:
        return by_name(target, METHODS[method], room)
    return smallest(target, room, promised_width(target) if method == "auto" else None)


def promised_width(target: Target) -> int | None:
    return _NARROW_WIDTH if target.legs <= _NARROW_LEGS else None


def best_of(sketches: Iterable[Sketch], width: int | None) -> Sketch:
    """The smallest within the width, or else the narrowest."""
    return min(sketches, key=lambda s: _rank(s, width))


def _rank(s: Sketch, width: int | None) -> tuple[int, int]:
    return 0 if width is None else max(0, s.width() - width), s.size


def by_name(target: Target, method: Method, max_vertices: float) -> Choice:
    if method.denoises:
        target = denoised(target)
        if not len(target.keys):
            return Choice(_zero(target), method.name)
    return Choice(best_of(method.sketches(target, Limit(max_vertices)), None), method.name)


def smallest(target: Target, max_vertices: float, width: int | None) -> Choice:
    if not len(target.keys):
        return Choice(_zero(target), polynomial.METHOD.name)
    factors = kronecker.factors(target)
    if len(factors) == 1:
        return _contest(target, Limit(max_vertices, width=width))
    parts = []
    for factor in factors:
        elsewhere = len(target.inputs) - len(factor.inputs) + target.legs - factor.legs
        parts.append(_contest(factor, Limit(max_vertices, width=width and width - elsewhere)))
    split = _side_by_side(parts, target.below)
    if len(target.keys) <= _MOST_TRIED_WHOLE and not split.sketch.is_clifford():
        with suppress(TooBig):
            too_wide = _rank(split.sketch, width)[0]
            whole = _contest(
                target, Limit(max_vertices, math.inf if too_wide else split.sketch.size - 1, width)
            )
            return min(split, whole, key=lambda choice: _rank(choice.sketch, width))
    return split


def _contest(target: Target, limit: Limit) -> Choice:
    target = denoised(target)
    if not len(target.keys):
        return Choice(_zero(target), polynomial.METHOD.name)
    limit.size = min(limit.size, grid.ceiling(target) if limit.width is None else staircase.ceiling(target))
    found, refusals = [], []
    for method in METHODS.values():
        if not _is_safe(method, target):
            continue
        try:
            sketches = list(method.sketches(target, limit))
        except Inexpressible:
            continue
        except TooBig as refusal:
            refusals.append(refusal.vertices)
            continue
        if sketches:
            best = best_of(sketches, limit.width)
            if method.finds_clifford and best.is_clifford():  # stabiliser matrices stay Clifford at any size
                return Choice(best, method.name)
            excess, size = _rank(best, limit.width)
            found.append(((excess, size), Choice(best, method.name)))
            limit.size = limit.size if excess else min(limit.size, size)
    if not found:
        raise TooBig(min((count for count in refusals if count > limit.vertices), default=0))
    return min(found, key=lambda entry: entry[0])[1]


def _is_safe(method: Method, target: Target) -> bool:
    if target.is_exact:
        return method.suits_symbols or not target.is_symbolic
    return not method.subtracts or np.abs(target.values).min() > MATRIX_ROUNDING * target.largest


def _zero(target: Target) -> Sketch:
    s = target.sketch()
    for v in s.inputs + s.outputs:
        s.join(v, s.x(s.qubits[v], 1 + (v in s.outputs)))
    s.scalars.append(0)
    return s.close()


def _side_by_side(parts: list[Choice], below: int) -> Choice:
    """One after another from left to right, so that their widths do not add up."""
    whole, row = Sketch([], [], below), 0.0
    for s, _ in sorted(parts, key=lambda part: min(part.sketch.qubits)):
        rows = [row for row, kind in zip(s.rows, s.kinds, strict=True) if kind != BOUNDARY]
        needs_room = rows and not (len(set(s.qubits)) == 1 and len(s.inputs) == len(s.outputs))
        whole.include(s, (row if needs_room else 0) + 1 - min(rows, default=1))
        row += math.ceil(max(rows) - min(rows)) + 1 if needs_room else 0
    largest_first = sorted(parts, key=lambda part: -part.sketch.size)
    working = [part for part in largest_first if set(part.sketch.kinds) != {BOUNDARY}] or largest_first
    return Choice(whole.close(), " ⊗ ".join(dict.fromkeys(part.method for part in working)))
