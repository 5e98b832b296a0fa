"""`draw`: a scene as a Matplotlib figure."""

import bisect
import functools
import io
import math
from typing import Any

import numpy as np
from pyzx.utils import original_colors

from ..core.diagrams import Diagram
from ..core.lazy import lazy
from ..graph.graph import AlgebraicGraph
from .geometry import POINTED, Page, arrange
from .notation import Text
from .scene import Node, Scene, scene_of, too_large

agg, collections, figures = map(
    lazy, ("matplotlib.backends.backend_agg", "matplotlib.collections", "matplotlib.figure")
)
fonts, patches, textpath = map(lazy, ("matplotlib.font_manager", "matplotlib.patches", "matplotlib.textpath"))

MAX_VERTICES = 2000
FILLS = {
    "z": original_colors["Z"],
    "box": original_colors["Z"],
    "x": original_colors["X"],
    "h": original_colors["H"],
    "triangle": original_colors["H"],
    "w": "#000000",
    "dot": "#000000",
    "and": "#ffffff",
}
HADAMARD_EDGE = original_colors["Hedge"]

_MOST_SHOWN_UNASKED = 150  # vertices, for a graph to show itself in Jupyter
_FONT_SIZE, _DPI = 10, 130
_LINE_WIDTH, _MARGIN = 12, 0.2  # inches
_INCHES_PER_VERTEX = 0.06  # of `max_vertices`: the tallest picture
_OUTLINES = {
    "triangle": POINTED * np.array([1, -0.8 + 0.95j, -0.8 - 0.95j]),
    "w": POINTED * np.array([0.9, -0.7 + 0.8j, -0.7 - 0.8j]),
    "and": 0.14 * np.array([-1 + 1j, -1 - 1j, *np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 15))]),
}


def draw(g: Diagram, *, fold_and: bool = False, max_vertices: int = MAX_VERTICES) -> Any:
    """A Matplotlib figure of `g` in the paper's notation. Save it with `savefig`; Jupyter shows it.

    The tip of a triangle faces its source. Red spiders and Hadamards are unnormalised, as in
    the paper, and the scalar shown goes with that. `fold_and` draws each AND gate as one symbol.

    >>> figure = za.draw(za.row_add(2, 1, 3, 0.2))
    >>> figure.savefig("gadget.svg")
    """
    scene = scene_of(g, fold_and, max_vertices)
    page = arrange(scene, measure)
    cuts = _cuts(page)
    extent = np.concatenate([[0, page.size.imag], *(curve.points.imag for curve in page.curves)])
    top, pitch = extent.min(), extent.max() - extent.min() + 2 * _MARGIN
    caption = measure(scene.scalar) + 0.3 + 0.15j if scene.scalar else 0j
    width = max(np.diff(cuts).max(), caption.real) + 2 * _MARGIN
    height = caption.imag + pitch * (len(cuts) - 1)
    if height > max(_INCHES_PER_VERTEX * max_vertices, 30):
        raise too_large(f"{len(scene.nodes):,} symbols, in a picture {height:.0f} inches tall")

    figure = figures.Figure(figsize=(width, height), dpi=min(_DPI, 15_000 / height), facecolor="white")
    agg.FigureCanvasAgg(figure)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    shifts = [
        complex(_MARGIN - cut, caption.imag + _MARGIN - top + k * pitch) for k, cut in enumerate(cuts[:-1])
    ]
    for k, shift in enumerate(shifts):
        _draw_edges(
            axes,
            scene,
            page,
            shift,
            cuts[k] - _MARGIN * (k == 0),
            cuts[k + 1] + _MARGIN * (k == len(shifts) - 1),
        )
        if k:
            axes.axhline(caption.imag + k * pitch, color="0.85", linewidth=0.5)
    for v, node in scene.nodes.items():
        shift = shifts[min(bisect.bisect(cuts, node.centre.real), len(shifts)) - 1]
        _draw_node(axes, node, node.centre + shift)
        if node.text:
            _draw_text(axes, node.text, page.text_centres[v] + shift)
    if scene.scalar:
        size = measure(scene.scalar)
        _draw_text(axes, scene.scalar, 0.1 + 0.1j + size / 2)
        _draw_text(axes, Text("×", r"\times"), complex(0.22 + size.real, 0.1 + size.imag / 2))
    figure._repr_png_ = functools.partial(rendered, figure, "png")  # shows without pyplot
    return figure


def _cuts(page: Page) -> list[float]:
    """Where the diagram wraps: into lines of about equal length, through few wires and no node."""
    width = page.size.real
    lines = 1 if width < 1.25 * _LINE_WIDTH else math.ceil(width / max(_LINE_WIDTH, 2 * page.size.imag))
    spans = np.array([(curve.points.real.min(), curve.points.real.max()) for curve in page.curves]).reshape(
        -1, 2
    )
    severed = (
        {gap: ((spans[:, 0] < gap) & (gap < spans[:, 1])).sum() for gap in page.gaps} if lines > 1 else {}
    )
    ideals = (width * k / lines for k in range(1, lines))
    inner = {min(severed, key=lambda gap: abs(gap - ideal) + severed[gap], default=0) for ideal in ideals}
    return [0, *sorted(inner - {0}), width]


def _font_size(text: Text) -> float:
    return _FONT_SIZE * (1.25 if "\\frac" in (text.math or "") else 1)  # fractions are set small


@functools.lru_cache(maxsize=4096)
def _typeset(text: Text) -> tuple[str, bool, complex]:
    """The string for Matplotlib, whether it is mathematics, and its size."""
    font = fonts.FontProperties(size=_font_size(text))
    for string, is_math in ((f"${text.math}$", True), (text.plain, False))[text.math is None :]:
        try:
            width, height, _ = textpath.text_to_path.get_text_width_height_descent(string, font, is_math)
            break
        except ValueError:  # LaTeX that Matplotlib does not know
            continue
    return string, is_math, complex(width, max(height, _FONT_SIZE)) / 72


def measure(text: Text) -> complex:
    return _typeset(text)[2]


def _draw_text(axes: Any, text: Text, centre: complex) -> None:
    string, is_math, _ = _typeset(text)
    style = {"ha": "center", "va": "center", "fontsize": _font_size(text), "color": "black", "zorder": 4}
    axes.text(centre.real, centre.imag, string, parse_math=is_math, usetex=False, **style)


def _xy(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag])


def _draw_edges(axes: Any, scene: Scene, page: Page, shift: complex, left: float, right: float) -> None:
    window = patches.Rectangle((left + shift.real, -1e3), right - left, 1e4, transform=axes.transData)
    solid, dashed = list[np.ndarray](), list[np.ndarray]()
    for edge, (_, points, box) in zip(scene.edges, page.curves, strict=True):
        if points.real.max() > left and points.real.min() < right:
            (dashed if edge.is_hadamard and box is None else solid).append(_xy(points + shift))
        if box is not None and left <= box.real < right:
            _draw_node(axes, Node("h", 0, 0, half_size=0.05 + 0.05j), box + shift)
    for lines, colour, dashes in ((solid, "black", "-"), (dashed, HADAMARD_EDGE, "--")):
        drawn = collections.LineCollection(
            lines, colors=colour, linestyles=dashes, linewidths=0.9, zorder=1, snap=False
        )
        axes.add_collection(drawn, autolim=False).set_clip_path(window)


def _draw_node(axes: Any, node: Node, centre: complex) -> None:
    if node.shape == "boundary":
        return
    style = {"facecolor": FILLS[node.shape], "edgecolor": "black", "linewidth": 0.8, "zorder": 2}
    corner, size = centre - node.half_size, 2 * node.half_size
    if node.shape in _OUTLINES:
        patch = patches.Polygon(_xy(centre + node.facing * _OUTLINES[node.shape]), **style)
    elif node.shape in ("box", "h"):
        patch = patches.Rectangle((corner.real, corner.imag), size.real, size.imag, **style)
    elif size.real == size.imag:
        patch = patches.Circle((centre.real, centre.imag), size.real / 2, **style)
    else:
        rounding = patches.BoxStyle.Round(pad=0, rounding_size=size.imag / 2)
        patch = patches.FancyBboxPatch((corner.real, corner.imag), size.real, size.imag, rounding, **style)
    axes.add_artist(patch)
    if node.shape == "and":
        _draw_text(axes, Text("∧", r"\wedge"), centre)


def rendered(figure: Any, file_format: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_format)
    return buffer.getvalue()


def _picture(g: AlgebraicGraph) -> str | None:
    try:
        return rendered(draw(g, max_vertices=_MOST_SHOWN_UNASKED), "svg").decode()
    except ValueError:  # too large: Jupyter then shows the text form
        return None


AlgebraicGraph._picture = _picture
