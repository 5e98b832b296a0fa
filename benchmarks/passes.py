"""PyZX's passes on our diagrams."""

import pyzx as zx

import pyzx_algebraic as za
from tests.support import dense

from .timing import best


def full_reduce():
    g = za.synth(dense(16), method="elementary")
    return best(zx.full_reduce, g.copy), best(zx.full_reduce, g.to_graph)


TIMINGS = {
    "full_reduce": ("on `g.to_graph()`", [("elementary 16 x 16", full_reduce)]),
}
