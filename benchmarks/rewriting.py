"""Our own rewriting."""

import pyzx_algebraic as za
from tests.support import dense, unitary

from .timing import best


def growth(build, large, small):
    """The time for the large graph, and that for the small one in proportion to their vertices."""
    graphs = [build(n) for n in (large, small)]
    times = [best(za.simplify, g.copy) for g in graphs]
    return times[0], times[1] * graphs[0].num_vertices() / graphs[1].num_vertices()


def synthesised_growth(method, large, small):
    return growth(lambda n: za.synth(dense(n), method=method), large, small)


def chain(gates):
    if gates == 1:
        return za.synth(unitary(2))
    half = chain(gates // 2)
    return half + half


def repeated_terms(terms):
    return za.linear_combination([(k + 1, za.triangle(2 + k % 7) @ za.hadamard()) for k in range(terms)])


def recorded(size):
    g = za.synth(dense(size), method="elementary")
    return best(lambda h: za.simplify(h, steps=True), g.copy), best(za.simplify, g.copy)


TIMINGS = {
    "simplify": (
        "linear growth",
        [
            ("elementary 64 x 64, from 16", synthesised_growth, "elementary", 64, 16),
            *(
                (f"{m} 128 x 128, from 32", synthesised_growth, m, 128, 32)
                for m in ("staircase", "grid", "decision")
            ),
            ("2,048 gates on one wire, from 128", growth, chain, 2048, 128),
            ("a sum of 2,048 terms of 7 kinds, from 128", growth, repeated_terms, 2048, 128),
        ],
    ),
    "simplify, with steps=True": ("without", [("elementary 32 x 32", recorded, 32)]),
}
