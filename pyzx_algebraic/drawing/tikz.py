"""`to_tikz`: a page as a TikZ picture, in the subset that TikZiT reads."""

import cmath
import math

from ..core.diagrams import Diagram
from ..rewriting.proofs import Proof
from .notation import Text
from .page import CENTIMETRES, Wire, page_of
from .scene import MOST_DRAWN, too_large
from .strokes import Arc
from .symbols import FILLS, FONT_SIZE, HADAMARD_EDGE, HALOS, LINE_WIDTH, OUTLINES, SQUARE, Symbol

_TEX_LIMIT = 500  # centimetres; TeX's dimensions end at 575
_HANDLE = 0.3915  # at looseness 1, TikZ's handles are this share of the chord
_LAYERS = ("halolayer", "edgelayer", "nodelayer")
_TRIANGLE = "regular polygon, regular polygon sides=3, shape border rotate=270, minimum size="
_STYLES = {  # for each shape, its name and its outline
    "z": ("Z dot", "rectangle"),
    "x": ("X dot", "rectangle"),
    "box": ("Z box", "rectangle"),
    "h": ("hadamard", "rectangle"),
    "dot": ("W input", "rectangle"),
    "triangle": ("triangle", f"{_TRIANGLE}{2 * OUTLINES['triangle'][0].real}in"),
    "w": ("W triangle", f"{_TRIANGLE}{2 * OUTLINES['w'][0].real}in"),
    "and": ("and gate", "semicircle, shape border rotate=270, minimum size=0.14in"),
    "ellipsis": ("ellipsis", "rectangle"),
    "ground": ("ground", "rectangle"),
    "empty": ("empty diagram", "rectangle, dashed"),
    "changing": ("changing", "rectangle, draw=none"),
    "made": ("made", "rectangle, draw=none"),
}


def to_tikz(
    g: Diagram | Proof,
    *more: Diagram | Proof,
    orientation: str = "right",
    width: float | None = None,
    fold_and: bool = False,
    max_vertices: int = MOST_DRAWN,
) -> str:
    r"""The picture of `draw`, for LaTeX.

    Args:
        g: A graph, a circuit, or a `Proof`, which is shown as a chain of equations.
        *more: Further diagrams, each set after an equals sign. Nothing checks that they are equal.
        orientation: "right" for inputs on the left, or "down" for inputs at the top, as in the paper.
        width: The greatest width in centimetres. The picture wraps and shrinks to fit.
        fold_and: Whether to draw each AND gate as one symbol.
        max_vertices: A larger picture is refused.

    Returns:
        A `tikzpicture` that defines its own styles. The document needs `\usepackage{tikz}` and
        `\usetikzlibrary{shapes.geometric}`.

    >>> "style=triangle" in za.to_tikz(za.triangle())
    True
    """
    page = page_of([g, *more], orientation, width, fold_and, max_vertices)
    if (length := CENTIMETRES * max(page.size.real, page.size.imag)) > _TEX_LIMIT:
        raise too_large(f"a length of {length:.0f} cm, and TeX stops at {_TEX_LIMIT}")

    halos = [symbol for symbol in page.symbols if symbol.shape in HALOS]
    symbols = [symbol for symbol in page.symbols if symbol.shape not in HALOS]
    # A wire is a path through named nodes. Where it passes no symbol, the node is an empty text.
    taken = {_place(symbol.centre) for symbol in symbols}
    points = {_place(p): p for wire in page.wires for arc in wire.arcs for p in (arc.start, arc.end)}
    symbols += [Symbol("text", point, 0) for place, point in points.items() if place not in taken]
    names = {_place(symbol.centre): k for k, symbol in reversed(list(enumerate(symbols)))}
    layers = {
        "nodelayer": [_node(symbol, k, page.scale) for k, symbol in enumerate(symbols)],
        "edgelayer": [_path(wire, names) for wire in page.wires],
    }
    if halos:
        layers["halolayer"] = [_node(halo, k, page.scale) for k, halo in enumerate(halos, len(symbols))]

    lines = [r"% Needs \usepackage{tikz} and \usetikzlibrary{shapes.geometric}."]
    options = _options({symbol.shape for symbol in page.symbols}, page.scale)
    lines.append("\\begin{tikzpicture}[" + ",\n\t\t".join(options) + "]")
    for layer, commands in layers.items():
        lines.append(f"\t\\begin{{pgfonlayer}}{{{layer}}}")
        lines += [f"\t\t{command}" for command in commands]
        lines.append("\t\\end{pgfonlayer}")
    return "\n".join([*lines, "\\end{tikzpicture}", ""])


def _node(symbol: Symbol, name: int, scale: float) -> str:
    return (
        f"\\node [style={_style(symbol, scale)}] ({name}) at {_place(symbol.centre)} {{{_tex(symbol.text)}}};"
    )


def _path(wire: Wire, names: dict[str, int]) -> str:
    style = " [style=hadamard edge]" if wire.is_dashed else ""
    steps = "".join(f" to{_bend(arc)} ({names[_place(arc.end)]}.center)" for arc in wire.arcs)
    return f"\\draw{style} ({names[_place(wire.arcs[0].start)]}.center){steps};"


def _options(shapes: set[str], scale: float) -> list[str]:
    declarations = "".join(f"\\pgfdeclarelayer{{{layer}}}" for layer in _LAYERS)
    options = [
        f"execute at begin picture={{{declarations}\\pgfsetlayers{{{','.join(_LAYERS)},main}}}}",
        f"baseline={{(current bounding box.center)}}, scale={scale:.4f}, transform shape",
        f"line width={LINE_WIDTH * scale:.2f}pt, inner sep=0pt",
        f"font={{\\fontsize{{{FONT_SIZE}}}{{{FONT_SIZE}}}\\selectfont}}",
        "none/.style={}",
        f"hadamard edge/.style={{dashed, draw={_colour(HADAMARD_EDGE)}}}",
    ]
    return options + [
        f"{name}/.style={{draw=black, fill={_colour((FILLS | HALOS)[shape])}, {outline}}}"
        for shape, (name, outline) in _STYLES.items()
        if shape in shapes
    ]


def _style(symbol: Symbol, scale: float) -> str:
    if symbol.shape not in _STYLES:
        return "none"
    name, size = _STYLES[symbol.shape][0], 2 * CENTIMETRES * symbol.half_size
    if symbol.shape in OUTLINES:
        turn = f", rotate={_degrees(symbol.facing)}" if symbol.facing != 1 else ""
        return name + turn + (f", yscale={symbol.stretch:.2f}" if symbol.stretch != 1 else "")
    style = f"{name}, minimum width={size.real:.2f}cm, minimum height={size.imag:.2f}cm"
    radius = 0.49 * min(size.real, size.imag) * scale  # TikZ does not scale it
    return style if symbol.shape in SQUARE else f"{style}, rounded corners={radius:.3f}cm"


def _place(point: complex) -> str:
    return f"({CENTIMETRES * point.real:.3f}, {-CENTIMETRES * point.imag:.3f})"


def _degrees(direction: complex) -> int:
    return round(-math.degrees(cmath.phase(direction)))


def _bend(arc: Arc) -> str:
    if arc.control is None:
        return ""
    keys = []
    for name, end in (("out", arc.start), ("in", arc.end)):
        handle = 2 / 3 * (arc.control - end)  # of the same curve as a cubic
        looseness = abs(handle) / abs(arc.end - arc.start) / _HANDLE
        keys += [f"{name}={_degrees(handle)}", f"{name} looseness={looseness:.2f}"]
    return f" [{', '.join(keys)}]"


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255: red,{red}; green,{green}; blue,{blue}}}"


def _tex(text: Text | None) -> str:
    if text is None:
        return ""
    if text.math is not None:
        return "$" + text.math.replace(r"\operatorname", r"\mathrm") + "$"  # which would need amsmath
    return "\\texttt{" + "".join(map(_character, text.plain)) + "}"


def _character(character: str) -> str:
    """Anything but a letter or a digit goes by its code, so that it cannot act as a command."""
    if not character.isascii():
        return f"U+{ord(character):04X}"
    return (
        character if character.isalnum() else "\\ " if character == " " else f"\\symbol{{{ord(character)}}}"
    )
