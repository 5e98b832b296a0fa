"""`draw`: a page as a Matplotlib figure."""

import functools
import io
from typing import Any

import numpy as np

from ..core.diagrams import Diagram
from ..core.lazy import lazy
from ..graph.graph import AlgebraicGraph
from ..rewriting.proofs import Proof
from .page import Page, Wire, page_of
from .scene import MOST_DRAWN
from .symbols import FILLS, HADAMARD_EDGE, HALOS, LINE_WIDTH, OUTLINES, SQUARE, Symbol, typeset

agg, figures, patches, paths, pyplot = (
    lazy(f"matplotlib.{name}") for name in ("backends.backend_agg", "figure", "patches", "path", "pyplot")
)

_MOST_SHOWN_UNASKED = 150  # vertices, for a graph to show itself in Jupyter
_DPI, _MOST_PIXELS = 130, 12_000  # of width and height together


def draw(
    g: Diagram | Proof,
    *more: Diagram | Proof,
    orientation: str = "right",
    width: float | None = None,
    fold_and: bool = False,
    max_vertices: int = MOST_DRAWN,
) -> Any:
    """A picture of a diagram, an equation or a proof, in the paper's notation.

    The tip of a triangle faces its source. Red spiders and Hadamards are unnormalised, as in the paper,
    and the scalar shown goes with that. The graph is left as it is.

    Args:
        g: A graph, a circuit, or a `Proof`, which is shown as a chain of equations.
        *more: Further diagrams, each set after an equals sign. Nothing checks that they are equal.
        orientation: "right" for inputs on the left, or "down" for inputs at the top, as in the paper.
        width: The greatest width in centimetres. The picture wraps and shrinks to fit.
        fold_and: Whether to draw each AND gate as one symbol.
        max_vertices: A larger picture is refused.

    Returns:
        A Matplotlib figure, made without a screen. `savefig` saves it, `show` opens a window, and
        Jupyter shows it by itself.

    >>> figure = za.draw(za.row_add(2, 1, 3, 0.2))
    >>> figure.savefig("gadget.svg")
    >>> za.draw(*za.rules.Inv.sides(), orientation="down", width=8).savefig("rule.pdf")
    """
    page = page_of([g, *more], orientation, width, fold_and, max_vertices)
    size = page.scale * page.size
    dpi = min(_DPI / page.scale, _MOST_PIXELS / (size.real + size.imag))
    figure = figures.Figure(figsize=(size.real, size.imag), dpi=dpi, facecolor="white")
    agg.FigureCanvasAgg(figure)
    _paint(figure.add_axes((0, 0, 1, 1)), page)
    figure.show = functools.partial(_show, figure)
    figure._repr_png_ = functools.partial(rendered, figure, "png")  # shows without pyplot
    return figure


def _paint(axes: Any, page: Page) -> None:
    """Fills axes that have the size of the page."""
    size = page.size
    axes.set(xlim=(0, size.real), ylim=(size.imag, 0), aspect="equal")
    axes.set_axis_off()
    line = {"linewidth": LINE_WIDTH * page.scale, "snap": False}
    for wire in page.wires:
        colour, dashes = (HADAMARD_EDGE, "--") if wire.is_dashed else ("black", "-")
        axes.add_artist(
            patches.PathPatch(_path(wire), fill=False, edgecolor=colour, linestyle=dashes, **line)
        )
    for symbol in page.symbols:
        if symbol.shape in HALOS:
            axes.add_artist(_patch(symbol, facecolor=HALOS[symbol.shape], edgecolor="none", zorder=0))
        elif symbol.shape in FILLS:
            dashes = "--" if symbol.shape == "empty" else "-"
            axes.add_artist(
                _patch(symbol, facecolor=FILLS[symbol.shape], edgecolor="black", linestyle=dashes, **line)
            )
        if symbol.text:
            string, font, _ = typeset(symbol.text)
            axes.text(
                *_xy(symbol.centre),
                string,
                fontproperties=font,
                fontsize=font.get_size() * page.scale,
                parse_math=string != symbol.text.plain,
                usetex=False,
                color="black",
                ha="center",
                va="center",
            )


def _xy(points: Any) -> np.ndarray:
    return np.stack([np.real(points), np.imag(points)], axis=-1)


def _path(wire: Wire) -> Any:
    points, codes = [wire.arcs[0].start], [paths.Path.MOVETO]
    for _, control, end in wire.arcs:
        points += [end] if control is None else [control, end]
        codes += [paths.Path.LINETO] if control is None else [paths.Path.CURVE3] * 2
    return paths.Path(_xy(points), codes)


def _patch(symbol: Symbol, **style: Any) -> Any:
    width, height = _xy(2 * symbol.half_size)
    if symbol.shape in SQUARE:
        return patches.Rectangle(_xy(symbol.corners()[0]), width, height, **style)
    if symbol.shape not in OUTLINES and np.isclose(width, height):
        return patches.Circle(_xy(symbol.centre), width / 2, **style)
    return patches.Polygon(_xy(symbol.outline()), **style)


def _show(figure: Any, warn: bool = True) -> None:
    """Hands the figure to pyplot, which alone opens windows. A script waits until the window is closed."""
    if figure not in map(pyplot.figure, pyplot.get_fignums()):
        pyplot.figure(FigureClass=lambda **_: figure)
    pyplot.show()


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
