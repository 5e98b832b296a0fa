"""Pictures: their crossings against those of Graphviz's `dot`, where it is installed, and their speed."""

import shutil
import subprocess

import numpy as np
import pyzx as zx
from matplotlib import pyplot
from matplotlib.path import Path

import pyzx_algebraic as za
from pyzx_algebraic.drawing.scene import scene_of
from tests.drawing import measures
from tests.drawing.gallery import GALLERY, reduced
from tests.support import circuit, dense

from .timing import best


def crossings_by_dot(g, in_order):
    """With one node for each symbol of our picture. `in_order` holds the boundaries at the sides in order."""
    scene = scene_of(g)
    lines = ['rankdir=LR; node [shape=circle, label="", width=0.15]; edge [dir=none]']
    lines += [
        f"{b} -> {a}" if b in scene.inputs or a in scene.outputs else f"{a} -> {b}" for a, b, _ in scene.edges
    ]
    for side, rank in ((scene.inputs, "source"), (scene.outputs, "sink")):
        if side and in_order:
            lines.append(f"{{rank={rank}; edge [style=invis]; {' -> '.join(map(str, side))}}}")
    source = "digraph {" + "\n".join(lines) + "}"
    output = subprocess.run(
        ["dot", "-Tplain"], input=source, capture_output=True, text=True, check=True
    ).stdout
    curves = []
    for kind, *words in map(str.split, output.splitlines()):
        if kind == "edge" and "invis" not in words:
            points = np.array(words[3 : 3 + 2 * int(words[2])], float).reshape(-1, 2)
            curves.append(measures.sampled(Path(points, [Path.MOVETO] + [Path.CURVE4] * (len(points) - 1))))
    return measures.crossings(curves)


def crossings(_):
    yield "Diagram", "Wires that graze or merge", "Crossings", "dot", "dot, boundaries anywhere"
    has_dot = shutil.which("dot") is not None
    for suffix, prepare in (("", lambda g: g), (", after `full_reduce`", reduced)):
        rows = {}
        for name, make in GALLERY.items():
            figure = za.draw(g := prepare(make()))
            rows[name] = [len(measures.faults(figure)), measures.crossings(measures.wires(figure))]
            rows[name] += [crossings_by_dot(g, in_order) for in_order in (True, False) if has_dot]
        total = {f"**All twelve{suffix}**": np.sum(list(rows.values()), axis=0)}
        for name, counts in (total if suffix else rows | total).items():
            yield name, *map(str, counts), *[""] * (4 - len(counts))


def drawing(make):
    def stock():
        pyplot.close(zx.draw_matplotlib(g))

    g = make()
    za.draw(za.synth(dense(4), method="grid"))  # loads the libraries
    return best(lambda: za.draw(g)), best(stock)


def gadgets():
    return za.synth(dense(4), method="elementary")


def tangle():
    return za.synth(dense(8, 16), method="grid")


def gates():
    return circuit(6, 130, 0, 0.2).to_graph()


def graph_like():
    return reduced(circuit(8, 900, 0, 0.3).to_graph())


TABLES = {"Crossings in pictures": crossings}
TIMINGS = {
    "Drawing about 200 vertices": (
        "`zx.draw`, with no layout",
        [
            ("a chain of gadgets", drawing, gadgets),
            ("a circuit", drawing, gates),
            ("an 8 x 16 grid", drawing, tangle),
            ("a circuit after `full_reduce`", drawing, graph_like),
        ],
    )
}
