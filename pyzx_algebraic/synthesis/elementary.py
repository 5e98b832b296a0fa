"""The paper's method: the inverses of an elimination's steps, as gadgets, around the standard form."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..building.elementary import ElementaryStep, draw_step
from ..building.levels import zero_rows_from, zero_unused_levels
from ..building.sketch import Sketch
from ..core.dims import Systems
from ..core.labels import Label
from ..core.progress import progress
from .elimination import Eliminator
from .noise import rescaled
from .target import Limit, Method, Target, TooBig

_MOST_CONTESTED = 2**16  # nonzeros; beyond, elimination costs more time than it is likely to save size


def sketches(target: Target, limit: Limit, systems: Systems | None = None) -> Iterator[Sketch]:
    """With `systems`, those of the side with fewer wires, only the levels in use are eliminated."""
    scale, values = (1, target.values) if target.is_exact else rescaled(target.values)
    kept = values != 0
    matrix = replace(target, keys=target.keys[kept], values=values[kept]).matrix()
    eliminator = Eliminator(matrix, systems)

    shortest = min(len(target.inputs), len(target.outputs))
    if limit.is_contest and len(values) > _MOST_CONTESTED:
        raise TooBig(0)
    irregular = len(
        np.unique(matrix.rows[matrix.rows != matrix.columns])
    )  # a step accounts for two such rows at most
    limit.require(*(irregular // 2 * count for count in _least_counts(shortest)))
    vertices = edges = counted = work = 0
    for updates in eliminator.run():
        for step in eliminator.steps[counted:]:
            more = _least_counts(step.qubits)
            vertices, edges = vertices + more[0], edges + more[1]
        counted, work = len(eliminator.steps), work + updates
        limit.require(vertices, edges)
        if limit.is_contest and work > 8 * len(values) + 1000:
            raise TooBig(vertices)

    s = target.sketch()
    s.row, s.pivots = 1, tuple(eliminator.assumed)
    inverses = [step.inverse() for step in eliminator.steps]
    first = [step for step in inverses if step.side == "column"]
    yield draw(
        s,
        first,
        eliminator.rank,
        [step for step in reversed(inverses) if step.side == "row"],
        scale,
        systems,
    )


def _least_counts(qubits: int) -> tuple[int, int]:
    """The vertices and edges of the smallest gadget."""
    return (4 * qubits, 5 * qubits) if qubits > 2 else (qubits, qubits)


def draw(
    s: Sketch,
    first: Sequence[ElementaryStep],
    rank: int | None,
    last: Sequence[ElementaryStep],
    scalar: Label = 1,
    systems: Systems | None = None,
) -> Sketch:
    """The steps `first` on the inputs, the standard form of this rank (None: full), then `last`.

    With `systems`, the standard form is the identity on the first `rank` of their levels.
    """
    inputs, outputs = ([s.qubits[v] for v in side] for side in (s.inputs, s.outputs))
    lines = max(inputs, outputs, key=len)  # the shorter side takes the lowest of them
    before, after, both = (
        lines[len(lines) - n :] for n in (len(inputs), len(outputs), min(len(inputs), len(outputs)))
    )
    s.ends = dict(zip(before, s.inputs, strict=True))
    s.scalars.append(scalar)
    for step in progress(first, "Synthesising", len(first)):
        draw_step(step, s, before)
    for line in lines[: len(lines) - len(both)]:
        s.put(s.x(line, s.row))
    s.row += len(lines) > len(both)
    systems = systems or Systems((2 ** len(both),))
    zero_unused_levels(s, both, systems)
    if rank is not None and rank < systems.size:
        zero_rows_from(s, both, systems.on_wires(rank))
    for step in progress(last, "Synthesising", len(last)):
        draw_step(step, s, after)
    return s.close(after)


# It does not denoise, because its rank must be that of the matrix itself.
METHOD = Method("elementary", sketches, subtracts=True, suits_symbols=False, denoises=False)
