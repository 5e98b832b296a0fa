"""Draws the pictures in docs/pictures, and makes the notebook from the first demo.

Run it from the root of the repository: `python -m docs.pictures`, with the names of parts to redo only those.
"""

import contextlib
import io
import json
import re
import runpy
import sys
import tempfile
from pathlib import Path

import numpy as np
import sympy
from matplotlib import font_manager
from PIL import Image, ImageDraw, ImageFont

import pyzx_algebraic as za
from tests.drawing.gallery import GALLERY, reduced
from tests.support import circuit, circuit_matrix, unitary

DOCS = Path(__file__).resolve().parent
DPI, COLOURS = 110, 48
FONT = ImageFont.truetype(font_manager.findfont("DejaVu Sans"), 13)
TITLE, SPACE = 24, 28  # pixels
# Each sheet of rules, by the name of its first rule.
SHEETS = {"S1": "figure-1", "Phase": "spiders", "MulMul": "gadgets", "TAdd": "triangles", "WFuse": "w-nodes"}
TOFFOLI = np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]]


def save(name, image):
    """With a palette, which keeps the file small."""
    image = image.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    image.putpalette([255 if level > 252 else level for level in image.getpalette()])  # white stays white
    image.save(DOCS / f"pictures/{name}.png", optimize=True)


def picture(*diagrams, **options):
    za.draw(*diagrams, **options).savefig(buffer := io.BytesIO(), format="png", dpi=DPI)
    return Image.open(buffer)


def sheet(name, panels, width=1000):
    """`panels` are pictures by their titles. They flow like words on a page."""
    placed, x, y, bottom = [], 0, 0, -SPACE
    for title, image in panels.items():
        size = max(image.width, int(FONT.getlength(title)) + 8)
        if x and x + size > width:
            x, y = 0, bottom + SPACE
        placed.append((title, image, x, y, x + size))
        x, bottom = x + size + SPACE, max(bottom, y + TITLE + image.height)
    page = Image.new("RGB", (max(right for *_, right in placed), bottom), "white")
    for title, image, x, y, _ in placed:
        ImageDraw.Draw(page).text((x + 6, y + 4), title, "#555555", FONT)
        page.paste(image, (x, y + TITLE))
    save(name, page)


def readme():
    matrix = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 3, 2], [0, 0, 2, 3]]
    save("readme", picture(za.synth(matrix, method="elementary"), za.synth(matrix), width=30))


def gadgets():
    calls = {
        "row_multiply(3, 1, 1/5)": za.row_multiply(3, 1, 1 / 5),
        "row_add(3, 1, 3, 2)": za.row_add(3, 1, 3, 2),
        "row_swap(3, 1, 7)": za.row_swap(3, 1, 7),
    }
    sheet("gadgets", {title: picture(g) for title, g in calls.items()}, 1100)


def methods():
    symbolic = ("[[a, b], [c, d]]", sympy.Matrix(2, 2, sympy.symbols("a b c d")))
    shown = {
        "elementary": symbolic,
        "staircase": symbolic,
        "grid": symbolic,
        "parity": ("[[2, 3], [5, 7]]", [[2, 3], [5, 7]]),
        "decision": ("tridiagonal (-1, 2, -1), 4 x 4", 2 * np.eye(4) - np.eye(4, k=1) - np.eye(4, k=-1)),
        "polynomial": ("Toffoli", TOFFOLI),
        "pauli": ("2 ZZ + 3 XI + 5 IX", za.from_paulis({"ZZ": 2, "XI": 3, "IX": 5}).to_matrix()),
        "rotations": ("exp(-0.3i XY)", za.exponential({"XY": 0.3}).to_matrix()),
        "clifford": ("a Clifford+T circuit", circuit_matrix(circuit(3, 20, 1, 0.1))),
        "matchgate": (
            "two rotations",
            za.matchgate([[0.6, -0.8], [0.8, 0.6]], [[0.8, -0.6], [0.6, 0.8]]).to_matrix(),
        ),
        "unitary": ("a random 4 x 4", unitary(4)),
    }
    sheet(
        "methods",
        {
            f"{name}: {title}": picture(za.synth(m, method=name), width=25)
            for name, (title, m) in shown.items()
        },
    )


def rules():
    sheets = {}
    for name, rule in za.rules.items():
        if name in SHEETS:
            panels = sheets[SHEETS[name]] = {}
        panels[name] = picture(*rule.sides())
    for name, panels in sheets.items():
        sheet(f"rules-{name}", panels)


def proof():
    a = sympy.Symbol("a")
    save(
        "proof", picture(za.prove(za.row_add(2, 1, 3, a) + za.row_add(2, 1, 3, -a), za.identity(2)), width=20)
    )


def gallery():
    for number, (title, make) in enumerate(GALLERY.items(), 1):
        g = make()
        panels = {title: picture(g)}
        if (after := picture(reduced(g))).tobytes() != panels[title].tobytes():
            panels["after full_reduce"] = after
        sheet(f"gallery-{number}", panels, 1100)


def demos():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for demo, name in (("5_barren_plateau", "plateau"), ("6_aklt", "aklt")):
            runpy.run_path(str(DOCS.parent / f"demos/{demo}.py"))
            with Image.open(f"{name}.png") as image:
                save(name, image)


def notebook_content():
    cells = []
    for number, block in enumerate((DOCS.parent / "demos/1_paper.py").read_text("utf-8").split("# %%")[1:]):
        marker, _, text = block.partition("\n")
        cell = {"cell_type": "markdown" if marker else "code", "id": f"cell-{number}", "metadata": {}}
        if marker:
            cells.append(cell | {"source": re.sub(r"(?m)^# ?", "", text).strip()})
        else:  # a figure on the last line shows itself
            source = re.sub(r"\.savefig\(.*\)", "", text).strip()
            cells.append(cell | {"source": source, "outputs": [], "execution_count": None})
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}


def notebook():
    (DOCS.parent / "demos/1_paper.ipynb").write_text(json.dumps(notebook_content(), indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    for part in (readme, gadgets, methods, rules, proof, gallery, demos, notebook):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            part()
