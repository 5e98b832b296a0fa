"""Our own rewriting."""

import pyzx_algebraic as za
from tests.support import dense

from .timing import best


def simplify_growth(method, large, small):
    graphs = [za.synth(dense(n), method=method) for n in (large, small)]
    times = [best(za.simplify, g.copy) for g in graphs]
    return times[0], times[1] * graphs[0].num_vertices() / graphs[1].num_vertices()


TIMINGS = {
    "simplify": (
        "linear growth",
        [
            ("elementary 64 x 64, from 16", simplify_growth, "elementary", 64, 16),
            *(
                (f"{m} 128 x 128, from 32", simplify_growth, m, 128, 32)
                for m in ("staircase", "grid", "decision")
            ),
        ],
    ),
}
