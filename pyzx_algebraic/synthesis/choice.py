"""Trying the methods on a matrix and on its Kronecker factors, and keeping the smallest diagram."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..building.sketch import Sketch
from ..core.tolerances import MATRIX_ROUNDING, SMALLEST_SAFE_FLOAT
from ..graph.shapes import BOUNDARY
from . import (
    clifford,
    decision,
    elementary,
    grid,
    kronecker,
    matchgate,
    parity,
    pauli,
    polynomial,
    rotations,
    staircase,
    unitary,
)
from .noise import denoised, rescaled
from .ranking import Rank, Ranking
from .target import Inexpressible, Limit, Method, Target, TooBig

_ALWAYS_SKETCHED = 20_000  # vertices; up to here a refusal gives the exact size
_MOST_TRIED_WHOLE = 2**12  # nonzeros, up to which a matrix is tried unsplit as well


def _draw_core(core: Target, limit: Limit) -> Sketch:
    methods = [method for method in METHODS.values() if method.draws_cores]
    return _smallest(core, limit, Ranking(limit.width), methods).sketch


# In the order tried, and of preference among equals: quick wins first, so that the others give up early.
METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        polynomial.METHOD,
        rotations.method(_draw_core),
        clifford.method(_draw_core),
        matchgate.METHOD,
        decision.METHOD,
        pauli.METHOD,
        unitary.METHOD,
        parity.METHOD,
        grid.METHOD,
        elementary.METHOD,
        staircase.METHOD,
    )
}


class Choice(NamedTuple):
    sketch: Sketch
    method: str


def choose(target: Target, method: str, max_vertices: int) -> Choice:
    """`method` is "auto", "smallest" or a name in `METHODS`."""
    scale, values = (1, target.values) if target.is_exact else rescaled(target.values)
    if scale != 1 and np.abs(values).min() > SMALLEST_SAFE_FLOAT:
        chosen = choose(replace(target, values=values, slack=target.slack / scale), method, max_vertices)
        chosen.sketch.scalars.append(scale)
        return chosen
    limit = Limit(max(max_vertices, _ALWAYS_SKETCHED))
    if method in METHODS:
        return _by_name(target, METHODS[method], limit)
    ranking = Ranking.default(target) if method == "auto" else Ranking()
    return _smallest(target, limit, ranking, list(METHODS.values()))


def best_of(sketches: Iterable[Sketch], width: int | None) -> Sketch:
    """The smallest within the width, or else the narrowest."""
    return min(sketches, key=Ranking(width).rank)


def _by_name(target: Target, method: Method, limit: Limit) -> Choice:
    if method.denoises:
        target = denoised(target)
        if not len(target.keys):
            return Choice(_zero(target), method.name)
    return Choice(best_of(method.sketches(target, limit), None), method.name)


def _smallest(target: Target, limit: Limit, ranking: Ranking, methods: Sequence[Method]) -> Choice:
    """Factor by factor, and whole."""
    factors = kronecker.factors(target) if len(target.keys) else [target]
    if len(factors) == 1:
        return _contest(target, limit, ranking, methods)
    parts = []
    for factor in factors:
        elsewhere = len(target.inputs) - len(factor.inputs) + target.legs - factor.legs
        parts.append(_contest(factor, limit, ranking.beside(elsewhere), methods))
    split = _side_by_side(parts, target.below)
    if len(target.keys) <= _MOST_TRIED_WHOLE and not split.sketch.is_clifford():
        with suppress(TooBig):
            size = min(limit.size, ranking.size_to_beat(ranking.rank(split.sketch)) - 1)
            whole = _contest(target, replace(limit, size=size), ranking, methods)
            return min(split, whole, key=lambda choice: ranking.rank(choice.sketch))
    return split


def _contest(target: Target, limit: Limit, ranking: Ranking, methods: Sequence[Method]) -> Choice:
    target = denoised(target)
    if not len(target.keys):
        return Choice(_zero(target), polynomial.METHOD.name)
    ceiling = grid.ceiling(target) if ranking.width is None else staircase.ceiling(target)
    found: list[tuple[bool, Rank, Choice]] = []
    refusals = []
    for method in methods:
        is_stabiliser = any(not is_other for is_other, _, _ in found)
        if not _is_safe(method, target) or (is_stabiliser and not method.finds_clifford):
            continue
        if any(ranking.is_unbeatable(rank, target.legs) for _, rank, _ in found):
            break
        sizes = (ranking.size_to_beat(rank, method.draws_triangles) for _, rank, _ in found)
        room = Limit(limit.vertices, min(limit.size, ceiling, *sizes), ranking.width, ranking.for_reading)
        try:
            for s in method.sketches(target, room):
                is_other = not (method.finds_clifford and s.is_clifford())  # pure Clifford wins at any size
                found.append((is_other, ranking.rank(s, method.changes_basis), Choice(s, method.name)))
        except Inexpressible:
            continue
        except TooBig as refusal:
            refusals.append(refusal.vertices)
    if not found:
        raise TooBig(min((count for count in refusals if count > limit.vertices), default=0))
    return min(found, key=lambda entry: entry[:2])[2]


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
