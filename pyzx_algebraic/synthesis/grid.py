"""The grid: a token picks a column, then an entry in it, and ends at that entry's row.

One box and two edges for each nonzero, which is the least that a matrix without structure can take.
"""

from collections.abc import Iterator

import numpy as np

from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..core.tolerances import SMALLEST_SAFE_FLOAT
from .routes import Routes
from .target import Limit, Method, Target


def ceiling(target: Target) -> int:
    """No grid of this matrix is larger."""
    return 3 * len(target.keys) + _overhead(target.short_keys, _halves(target)[0]) + 5 * target.legs + 5


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    keys, counts = target.short_keys, np.bincount(target.value_ids)
    labelled = len(keys) - int(counts.max())
    limit.require(labelled, len(keys) + labelled)
    mask = min(_halves(target), key=lambda mask: _overhead(keys, mask))
    columns, column_of = np.unique(keys & mask, return_inverse=True)
    rows, row_of = np.unique(keys & ~mask, return_inverse=True)
    limit.require(labelled + (len(rows) + len(columns)) // 2, len(keys) + labelled)
    if len(keys) > 8 and limit.rules_out_width(len(keys) // 4):
        return

    scalar, weights = _without_common_value(target, counts)
    first_row = 1 + len(columns)
    routes = Routes({0: [(1, key, 1 + k) for k, key in enumerate(columns.tolist())]}, scalar)
    routes.nodes |= {1 + k: [] for k in range(len(columns))}
    for weight, column, row in zip(weights, column_of.tolist(), row_of.tolist(), strict=True):
        routes.nodes[1 + column].append((weight, 0, first_row + row))
    routes.nodes |= {first_row + k: [(1, key, None)] for k, key in enumerate(rows.tolist())}
    yield from routes.inline().sketches(target, limit)


def _halves(target: Target) -> list[int]:
    """Masks of the bits that may serve as the column index. A state is folded into a square."""
    bits = target.own_bits
    choices = (bits[: len(bits) // 2], range(len(target.inputs)), bits[::2])
    return list(dict.fromkeys(sum(1 << bit for bit in choice) for choice in choices))


def _overhead(keys: np.ndarray, mask: int) -> int:
    sides = (np.unique(keys & side, return_counts=True)[0] for side in (mask, ~mask))
    return sum(6 * len(side) + int(np.bitwise_count(side).sum()) for side in sides)


def _without_common_value(target: Target, counts: np.ndarray) -> tuple[Label, list[Label]]:
    """Entries of 1 need no box, so the commonest value is taken out as the scalar where that is safe."""
    entries = target.labels()
    common = entries[int(np.argmax(target.value_ids == np.argmax(counts)))]
    if len(counts) == 1:
        return common, [1] * len(entries)
    if target.is_exact or counts.max() <= 1 + entries.count(1):
        return 1, entries
    with np.errstate(all="ignore"):
        ratios = np.where(target.values == common, 1, target.values / common)
    fits = np.isfinite(ratios).all() and np.abs(ratios).min() > SMALLEST_SAFE_FLOAT
    return (common, list(map(labels.plain, ratios.tolist()))) if fits else (1, entries)


METHOD = Method("grid", sketches)
