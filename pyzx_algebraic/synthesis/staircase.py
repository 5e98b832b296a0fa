"""The staircase: a token walks past one triangle for each nonzero entry, and drops off at exactly one.

The labels are the entries themselves, so nothing is rounded, and the diagram is narrow.
"""

from collections.abc import Iterator

import numpy as np

from ..building.sketch import Sketch
from ..core.progress import progress
from ..core.table import bits_of, gray_rank
from .legs import Legs
from .target import Limit, Method, Target, gather

_MOST_FLIPS_PER_TAP = 3  # each one adds to the width


def ceiling(target: Target) -> int:
    """No staircase of this matrix is larger."""
    flips = np.bitwise_count(_route(target)[2]).astype(int)
    return 7 * len(flips) + 5 * int(flips.sum()) + 5 * target.legs + 1


def _route(target: Target) -> tuple[np.ndarray, int, np.ndarray]:
    """The entries in Gray-code order, the first one's key, and the bits that each step flips."""
    order = np.argsort(gray_rank(gather(target.keys, target.own_bits)))
    keys = target.short_keys[order]
    return order, int(keys[0]), keys[1:] ^ keys[:-1]


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    count = len(target.keys) - 1
    limit.require(4 * count, 5 * count)
    order, first, flips = _route(target)
    total = int(np.bitwise_count(flips).sum())
    limit.require(4 * count + total - target.legs, 4 * count + 2 * total - target.legs)

    labels = target.labels()
    room = _MOST_FLIPS_PER_TAP if limit.width is None else limit.width - len(target.inputs) - target.legs - 1
    room = max(1, min(room, _MOST_FLIPS_PER_TAP))
    s = target.sketch()
    legs, line = Legs(s, target, spread=True), s.below + 0.5
    if not count:
        s.scalars.append(labels[0])
        yield legs.close(first)
        return
    token = s.x(line, 1, 1)
    for k, mask in progress(zip(order.tolist(), flips.tolist(), strict=False), "Synthesising", count):
        token = s.triangle(token, line, s.row, labels[k])
        s.row += 1.5
        bits = list(bits_of(mask))
        for start in range(0, len(bits), room):
            token = s.join(token, s.z(line, s.row))
            legs.tie(token, sum(1 << bit for bit in bits[start : start + room]), s.row)
            s.row += 1
    s.labels[token] = labels[order[-1]]
    yield legs.close(first)


METHOD = Method("staircase", sketches)
