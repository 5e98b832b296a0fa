import io
import itertools
import re
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
import pyzx as zx
import sympy
from matplotlib.patches import Polygon

import pyzx_algebraic as za

from ..support import circuit, dense, fourier, random_graph

NASTY = r"$\input{x}</text><script>&%_^~ é"


def texts(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def polygons(figure):
    return [patch.get_xy()[:-1] for patch in figure.axes[0].patches if isinstance(patch, Polygon)]


@pytest.mark.parametrize(
    ("label", "shown"),
    [
        (0.2, r"\frac{1}{5}"),
        (2j, "2i"),
        (2**0.5, r"\sqrt{2}"),
        (0, "0"),
        (4.5 + 1j / 3, r"\frac{9}{2}+\frac{1}{3}i"),
        (1 + 1e-9, "1.00"),
        (-1.234e-9, r"-1.23{\times}10^{-9}"),
        (sympy.Symbol("theta_1") / 2, r"\frac{\theta_{1}}{2}"),
    ],
)
def test_labels_are_short_mathematics(label, shown):
    g = za.z_spider(1, 1, label)
    assert texts(za.draw(g)) == [f"${shown}$"]
    assert f"{{${shown}$}};" in za.to_tikz(g)


def test_a_triangle_is_one_shape_whose_tip_faces_its_source():
    for g, direction in ((za.triangle(), -1), (za.triangle().transpose(), 1)):
        [corners] = polygons(za.draw(g))
        assert np.sign(corners[:, 0].mean() - np.median(corners[:, 0])) == direction
        assert ("rotate" in za.to_tikz(g).split("nodelayer}\n")[1]) == (direction < 0)


def test_the_scalar_is_the_papers():
    g = za.x_spider(2, 1) + za.hadamard()
    assert not texts(za.draw(g))
    g.scalar.add_float(3)
    assert "$3$" in texts(za.draw(g)) and "$3$" in za.to_tikz(g)


def test_and_gates_fold():
    assert [len(polygons(za.draw(za.row_swap(4, 1, 2), fold_and=fold))) for fold in (False, True)] == [4, 1]
    assert len(polygons(za.draw(za.row_add(4, 1, 2, 3), fold_and=True))) == 2


def reduced():
    zx.full_reduce(g := za.synth(dense(4), method="elementary") + circuit(2, 20, 0, 0.3))
    return g


def without_positions():
    g = za.synth(dense(4, 2), method="elementary")
    for v in g.vertices():
        g.set_position(v, 0, 0)
    return g


@pytest.mark.parametrize(
    "g", [za.synth(dense(4)), za.synth(dense(8)), za.synth(fourier(4)), reduced(), without_positions()]
)
def test_nothing_overlaps_and_the_graph_is_left_alone(g):
    before = g.to_json()
    figure = za.draw(g)
    figure.canvas.draw()
    axes = figure.axes[0]
    words, shapes = (
        [artist.get_window_extent() for artist in artists] for artists in (axes.texts, axes.patches)
    )
    assert not any(a.overlaps(b) for a, b in itertools.combinations(words, 2))
    for word in words:  # a label lies in its own shape, or on none
        assert figure.bbox.contains(*word.min) and figure.bbox.contains(*word.max)
        assert all(shape.contains(*(word.min + word.max) / 2) for shape in shapes if shape.overlaps(word))
    assert figure.get_figwidth() < 20
    assert g.to_json() == before


def test_any_small_graph_can_be_drawn():
    for g in [
        za.identity(0),
        za.cap(),
        *(random_graph(seed, h_boxes=True, multigraph=seed % 2) for seed in range(60)),
    ]:
        assert za.draw(g, fold_and=True).get_figwidth() > 0
        assert za.to_tikz(g).count("{") == za.to_tikz(g).count("}")


@pytest.mark.parametrize("label", [sympy.Symbol(NASTY) + 1, sympy.Function(NASTY)(1)])
def test_names_stay_text(label):
    g = za.z_spider(1, 1, label)
    [text] = za.draw(g).axes[0].texts
    assert NASTY in text.get_text() and not text.get_parse_math()
    svg = ElementTree.parse(io.StringIO(g._repr_svg_()))
    assert not [element for element in svg.iter() if element.tag.endswith("script")]
    [content] = re.findall(r"\\texttt\{(.*)\}\};", za.to_tikz(g))
    assert re.fullmatch(r"([A-Za-z0-9+]|\\ |\\symbol\{\d+\})*", content)


def test_too_large_is_refused():
    g = za.synth(dense(64))
    for function in (za.draw, za.to_tikz):
        with pytest.raises(ValueError, match=f"{g.num_vertices():,} vertices.*simplify"):
            function(g)
    assert g._repr_svg_() is None


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
def test_stock_drawing_still_works():
    g = za.synth([[sympy.Symbol("a"), 2], [3, 4j]], method="elementary")
    assert zx.draw(g).axes[0].patches
    plt.close("all")
    assert '"phase": "a"' in zx.drawing.graph_json(g, dict.fromkeys(g.vertices(), (0, 0, 0)))
