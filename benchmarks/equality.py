"""`equal` where no matrix fits, beside PyZX and MQT QCEC, and `compress` on blocks that cancel."""

import importlib.util
import random
import tempfile
import time
from pathlib import Path

import pyzx as zx

import pyzx_algebraic as za
from tests.reasoning.examples import bricks, extracted, toffoli_ladder

from .timing import best

ROWS = 0x9E3779B97F, 0x243F6A8885


def answering(expected, a, b, **options):
    def check():
        assert za.equal(a, b, **options) == expected

    return best(check)


def bare_wires():
    return answering(True, za.identity(1000), za.identity(1000)), None


def additions(total):
    both = za.row_add(40, *ROWS, 2) + za.row_add(40, *ROWS, 3)
    return answering(total == 5, both, za.row_add(40, *ROWS, total)), None


def cancelling(wires, fused):
    """The inverse blocks are synthesised apart, so that no rule can undo the blocks gate by gate."""
    g = bricks(wires, 3) + bricks(wires, 3, inverse=True)
    if fused:
        zx.spider_simp(g)

    def compress(copy):
        za.compress(copy)
        assert copy.is_id()

    return best(compress, g.copy)


def cancelling_growth(wires, fused):
    return cancelling(wires, fused), cancelling(30, fused) * wires / 30 if wires != 30 else None


def with_one_gate_changed(c, seed):
    changed = c.copy()
    place = random.Random(seed).randrange(len(c.gates))
    changed.gates[place] = zx.gates.HAD(0) if c.gates[place].name != "HAD" else zx.gates.T(0)
    return changed


def by_pyzx(a, b):
    start = time.perf_counter()
    a.verify_equality(b)
    return time.perf_counter() - start


def by_qcec(a, b):
    if not (importlib.util.find_spec("mqt") and importlib.util.find_spec("mqt.qcec")):
        return None
    from mqt import core, qcec

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, name) for name in ("a.qasm", "b.qasm")]
        for path, c in zip(paths, (a, b), strict=True):
            path.write_text(c.to_qasm())
        circuits = [core.load(str(path)) for path in paths]
    return best(lambda: qcec.verify(*circuits, timeout=60))


def circuits(files):
    yield "Circuit", "Against", "Ours", "verify_equality", "verify_equality / ours", "MQT QCEC", "QCEC / ours"
    found = {path.name: zx.Circuit.load(str(path)) for path in files if path.suffix in (".qasm", ".qc")}
    for name, c in (found or {"Toffoli ladder": toffoli_ladder(10)}).items():
        others = {"its extraction": extracted(c), "one gate changed": with_one_gate_changed(c, seed=0)}
        for against, other in others.items():
            ours = answering(against == "its extraction", c, other, up_to_scalar=True)
            row = [f"{name}, {c.qubits} qubits", against, f"{ours:.3g} s"]
            for theirs in (by_pyzx(c, other), by_qcec(c, other)):
                row += ["", ""] if theirs is None else [f"{theirs:.3g} s", f"{theirs / ours:.3g}"]
            yield row


TIMINGS = {
    "Equality without matrices": (
        None,
        [
            ("identity(1000) and itself", bare_wires),
            ("two row_add(40, ...) and their merger", additions, 5),
            ("the same, and a wrong merger", additions, 6),
        ],
    ),
    "compress": (
        "linear growth",
        [
            ("three layers of blocks and their inverses, 30 wires", cancelling_growth, 30, False),
            ("the same after spider_simp", cancelling_growth, 30, True),
            ("the same on 120 wires, from 30", cancelling_growth, 120, True),
        ],
    ),
}
TABLES = {"Equality of circuits": circuits}
