"""PyZX's passes on our diagrams: their speed, and a long run of random sequences that use them."""

import multiprocessing
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import pyzx as zx

import pyzx_algebraic as za
from tests import sequences
from tests.support import dense

from .timing import best

SEQUENCES = 101_000  # a few get too wide for the oracle, and are not counted
_BATCH = 500


def full_reduce():
    g = za.synth(dense(16), method="elementary")
    return best(zx.full_reduce, g.copy), best(zx.full_reduce, g.to_graph)


def random_sequences(files):
    yield "Labels", "Sequences judged", "Wrong"
    batches = [range(start, start + _BATCH) for start in range(0, SEQUENCES, _BATCH)]
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("forkserver")) as pool:
        reports = list(pool.map(sequences.run, batches))
    judged = sum((report.judged for report in reports), Counter())
    fired = sum((report.fired for report in reports), Counter())
    wrong = [failure for report in reports for failure in report.wrong]
    for failure in wrong:
        print(*failure)
    for family in sequences.FAMILIES:
        yield family, f"{judged[family]:,}", str(sum(failure[0] == family for failure in wrong))
    steps = f"{sum(fired[step] > 0 for step in sequences.STEPS)} of {len(sequences.STEPS)}"
    yield f"all; {steps} kinds of step fired", f"{judged.total():,}", str(len(wrong))


TIMINGS = {
    "full_reduce": ("on `g.to_graph()`", [("elementary 16 x 16", full_reduce)]),
}
TABLES = {"Random sequences": random_sequences}
