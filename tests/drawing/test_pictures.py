import functools
import io
import itertools
import operator
import re
import shutil
import subprocess
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
import pyzx as zx
import sympy
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon

import pyzx_algebraic as za
from pyzx_algebraic.drawing.symbols import HALOS
from pyzx_algebraic.rewriting.proofs import Proof, steps_through

from ..support import dense
from .measures import faults, wires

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
        (3 / 512, r"\frac{3}{512}"),
        (2**-4.5, r"\frac{1}{\sqrt{512}}"),
        (0.037, "0.0370"),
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


def test_a_ground_is_shown():
    g = za.z_spider(1, 1)
    g.set_ground(*g.neighbors(g.inputs()[0]))
    assert texts(za.draw(g)) == [r"$\mathrm{ground}$"] and len(wires(za.draw(g))) == 3


def test_and_gates_fold():
    assert [len(polygons(za.draw(za.row_swap(4, 1, 2), fold_and=fold))) for fold in (False, True)] == [4, 1]
    assert len(polygons(za.draw(za.row_add(4, 1, 2, 3), fold_and=True))) == 2


def test_an_and_gate_that_feeds_itself_keeps_its_wire():
    g = za.cap() @ za.identity(1) + za.identity(1) @ za.and_gate(2) + za.cup()
    zx.id_simp(g)
    assert len(wires(za.draw(g, fold_and=True))) == len(wires(za.draw(g))) == 5


def test_an_equation_has_each_diagram_after_its_scalar():
    g, h = za.z_spider(1, 1, 5), za.z_spider(1, 1, 7)
    g.scalar.add_float(2 + 3j)
    h.scalar.add_float(-4)
    figure = za.draw(g, h, za.identity(0))
    assert not faults(figure)
    in_order = sorted(figure.axes[0].texts, key=lambda text: text.get_position())
    shown = [r"$\left(2+3i\right)$", r"$\times$", "$5$", "$=$", "$-4$", r"$\times$", "$7$", "$=$"]
    assert [text.get_text() for text in in_order] == shown
    assert re.findall(r"\{(\$.*\$)\};", za.to_tikz(g, h, za.identity(0))) == shown


def proof_of(g):
    return Proof(g, za.simplify(g.clone(), steps=True).steps)


def halos(figure, kind):
    return [p for p in figure.axes[0].patches if p.get_facecolor() == to_rgba(HALOS[kind])]


def test_a_proof_names_its_rules_and_marks_what_changes():
    proof = proof_of(za.triangle(2) + za.triangle(3) + za.x_spider(1, 3))
    [step] = proof.steps
    figure = za.draw(proof)
    places = {text.get_text(): text.get_position() for text in figure.axes[0].texts}
    (x, rule_y), (sign_x, sign_y) = places[f"$\\mathrm{{{step.rule}}}$"], places["$=$"]
    assert x == pytest.approx(sign_x) and rule_y < sign_y
    for kind, weights in (("changing", ["$2$", "$3$"]), ("made", ["$5$"])):
        marked = [halo.center[0] for halo in halos(figure, kind)]
        assert all(pytest.approx(places[weight][0]) in marked for weight in weights)
        assert all((x < sign_x) == (kind == "changing") for x in marked)
    assert step.rule in za.to_tikz(proof) and "style=changing" in za.to_tikz(proof)
    assert not texts(za.draw(Proof(za.identity(1), [])))


def test_a_step_that_is_no_rule_says_so():
    g = za.hadamard() + za.hadamard()
    proof = Proof(g, steps_through(g, [("a $ region", "evaluation", za.synth(2 * np.eye(2)))]))
    assert {"a $ region", r"$\mathrm{by\ evaluation}$"} <= set(texts(za.draw(proof)))


def test_the_steps_of_a_proof_keep_their_nodes_in_order():
    labelled = [za.z_spider(1, 1, k) for k in range(2, 9)]
    g = za.w_node(7) + functools.reduce(operator.matmul, labelled) + za.x_spider(3, 1) @ za.x_spider(4, 1)
    for v in g.vertices():
        g.set_position(v, 0, 0)
    h = g.clone()
    h.set_phase(next(iter(h.neighbors(h.outputs()[0]))), 1)
    for v in h.vertices():
        h.set_position(v, v % 3, -v)
    figure = za.draw(Proof(g, steps_through(g, [("Any", "rule", h)])), width=60)
    boxes = [text for text in figure.axes[0].texts if text.get_text().strip("$").isdigit()]
    boxes.sort(key=lambda text: text.get_text())
    before, after = (np.array([t.get_position() for t in boxes[k::2]]) for k in (0, 1))
    for a, b in itertools.combinations(range(7), 2):
        shifts = [np.sign(np.round(places[a] - places[b], 3)) for places in (before, after)]
        assert shifts[0][0] == shifts[1][0] and (shifts[0][0] or shifts[0][1] == shifts[1][1])


def test_down_runs_from_top_to_bottom():
    figure = za.draw(za.triangle() + za.z_spider(1, 1, 5) + za.z_spider(1, 1, 7), orientation="down")
    [corners], [first, second] = polygons(figure), [text.get_position() for text in figure.axes[0].texts]
    assert figure.axes[0].yaxis_inverted()
    assert corners[:, 1].min() < np.median(corners[:, 1]) < first[1] < second[1]
    assert first[0] == pytest.approx(second[0])


@pytest.mark.parametrize("orientation", ["right", "down"])
def test_width_fits_a_column(orientation):
    g = za.synth(dense(4), method="elementary")
    figure = za.draw(g, orientation=orientation, width=8)
    assert 6 < 2.54 * figure.get_figwidth() < 8.001
    assert min(text.get_fontsize() for text in figure.axes[0].texts) > 4
    code = za.to_tikz(g, orientation=orientation, width=8)
    xs = [float(x) for x in re.findall(r"at \(([-\d.]+),", code)]
    assert 6 < float(re.search(r"scale=([\d.]+)", code)[1]) * np.ptp(xs) < 8


@pytest.mark.parametrize(
    ("options", "error"),
    [
        ({"orientation": "up"}, ValueError),
        ({"width": 0}, ValueError),
        ({"width": float("nan")}, ValueError),
        ({"width": "8cm"}, TypeError),
    ],
)
def test_bad_options_are_refused(options, error):
    for function in (za.draw, za.to_tikz):
        with pytest.raises(error, match=next(iter(options))):
            function(za.triangle(), **options)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_tikz_compiles_and_fits(tmp_path):
    g = za.row_add(2, 1, 3, sympy.Symbol(NASTY)) + za.row_swap(2, 1, 3) + za.w_node(2) @ za.hadamard()
    pictures = [
        za.to_tikz(g + g.adjoint(), za.identity(0), fold_and=True, width=6),
        za.to_tikz(proof_of(za.triangle(2) + za.triangle(0.3j)), g, orientation="down", width=6),
    ]
    (tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{shapes.geometric}\begin{document}"
        + "".join(
            f"\\setbox0\\hbox{{{code.strip()}}}\\typeout{{width \\the\\wd0}}\\box0\n" for code in pictures
        )
        + r"\end{document}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "paper.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    widths = [2.54 * float(points) / 72.27 for points in re.findall(r"width ([\d.]+)pt", log)]
    assert len(widths) == 2 and all(3 < width <= 6 for width in widths)


def test_only_show_involves_pyplot(monkeypatch):
    shown = []
    monkeypatch.setattr(plt, "show", lambda: shown.append([plt.figure(k) for k in plt.get_fignums()]))
    figure = za.draw(za.triangle())
    assert not plt.get_fignums()
    figure.show()
    figure.show()
    plt.close(figure)
    assert shown == [[figure], [figure]]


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
    g = za.identity(1001)
    for function in (za.draw, za.to_tikz):
        with pytest.raises(ValueError, match=f"{g.num_vertices():,} vertices.*simplify"):
            function(g)
    assert g._repr_svg_() is None
    with pytest.raises(ValueError, match="12 symbols in its first 4 diagrams"):
        za.draw(*[za.triangle()] * 9, max_vertices=10)


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
def test_stock_drawing_still_works():
    g = za.synth([[sympy.Symbol("a"), 2], [3, 4j]], method="elementary")
    assert zx.draw(g).axes[0].patches
    plt.close("all")
    assert '"phase": "a"' in zx.drawing.graph_json(g, dict.fromkeys(g.vertices(), (0, 0, 0)))
