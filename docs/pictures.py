"""Draws the pictures in docs/pictures, and makes the notebook from the first demo."""

import json
import re
from pathlib import Path

import numpy as np
import sympy
from matplotlib.figure import Figure

import pyzx_algebraic as za

DOCS = Path(__file__).parent
DPI = 90
# Each sheet of rules, by the name of its first rule.
SHEETS = {
    "S1": "figure-1",
    "Phase": "lemmas",
    "MulMul": "propositions",
    "WFuse": "w-nodes",
    "TAdd": "triangles",
}


def image(g, **options):
    figure = za.draw(g, **options)
    figure.set_dpi(DPI)
    figure.canvas.draw()
    return np.asarray(figure.canvas.buffer_rgba())[..., :3]


def sheet(name, panels, width=1000, between=""):
    """Each panel is a title and a row of images. Panels flow like words on a page."""
    placed, x, y, line = [], 0, 0, 0
    for title, images in panels:
        size = max(sum(part.shape[1] + 16 for part in images), 8 * len(title)) + 24
        height = max(part.shape[0] for part in images)
        if x and x + size > width:
            x, y, line = 0, y + line, 0
        placed.append((title, images, x, y, height))
        x, line = x + size, max(line, height + 40)
        width = max(width, size)
    height = y + line
    figure = Figure(figsize=(width / DPI, height / DPI), dpi=DPI)
    for title, images, x, y, tallest in placed:
        figure.text((x + 10) / width, 1 - (y + 20) / height, title, weight="bold")
        for k, part in enumerate(images):
            middle = height - y - 28 - tallest / 2
            figure.figimage(part, x, middle - part.shape[0] / 2)
            if k:
                figure.text((x - 8) / width, middle / height, between, ha="center", va="center", size=13)
            x += part.shape[1] + 16
    figure.savefig(DOCS / "pictures" / f"{name}.png", metadata={"Software": None})


def rule_sheets():
    groups = {}
    for name, rule in za.rules.items():
        if name in SHEETS:
            panels = groups[SHEETS[name]] = []
        panels.append((name, [image(side) for side in rule.sides()]))
    for name, panels in groups.items():
        sheet(f"rules-{name}", panels, between="=")


def notebook():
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


def main():
    (DOCS / "pictures").mkdir(exist_ok=True)
    matrix = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 3, 2], [0, 0, 2, 3]]
    titles = {"elementary": 'method="elementary", the paper\'s', "auto": "the default"}
    sheet("readme", [(title, [image(za.synth(matrix, method=name))]) for name, title in titles.items()], 1100)

    gadgets = {
        "row_multiply(3, 1, 1/5)": za.row_multiply(3, 1, 1 / 5),
        "row_add(3, 1, 3, 2)": za.row_add(3, 1, 3, 2),
        "row_swap(3, 1, 7)": za.row_swap(3, 1, 7),
    }
    sheet("gadgets", [(title, [image(g)]) for title, g in gadgets.items()])

    symbolic = sympy.Matrix(2, 2, sympy.symbols("a b c d"))
    shown = {
        "elementary": ("[[a, b], [c, d]]", symbolic),
        "staircase": ("[[a, b], [c, d]]", symbolic),
        "grid": ("[[a, b], [c, d]]", symbolic),
        "decision": ("tridiagonal (-1, 2, -1), 8 x 8", 2 * np.eye(8) - np.eye(8, k=1) - np.eye(8, k=-1)),
        "polynomial": ("Toffoli", np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]]),
        "pauli": ("2 ZZ + 3 XI + 5 IX", za.from_paulis({"ZZ": 2, "XI": 3, "IX": 5}).to_matrix()),
    }
    sheet(
        "methods",
        [(f"{name}: {title}", [image(za.synth(m, method=name))]) for name, (title, m) in shown.items()],
    )
    rule_sheets()
    (DOCS.parent / "demos/1_paper.ipynb").write_text(json.dumps(notebook(), indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main()
