"""`to_tikz`: a scene as a TikZ picture, in the subset that TikZiT reads."""

import cmath
import math

from ..core.diagrams import Diagram
from .figure import FILLS, HADAMARD_EDGE, MAX_VERTICES, measure
from .geometry import Curve, arrange
from .notation import Text
from .scene import Node, scene_of, too_large

_CENTIMETRES = 2.54
_TEX_LIMIT = 500  # centimetres; TeX's dimensions end at 575
_NAMES = {"boundary": "none", "z": "Z dot", "x": "X dot", "box": "Z box", "h": "hadamard", "dot": "W input"}
_NAMES |= {"triangle": "triangle", "w": "W triangle", "and": "and gate"}
_POINTED = "isosceles triangle, isosceles triangle apex angle=60, inner sep=0pt"
_STYLES = {
    "z": "rectangle, rounded corners=1.9mm, minimum size=3.8mm, inner sep=2pt",
    "x": "rectangle, rounded corners=1.9mm, minimum size=3.8mm, inner sep=2pt",
    "box": "rectangle, minimum size=3.8mm, inner sep=2pt",
    "h": "rectangle, minimum size=2.6mm, inner sep=1pt",
    "dot": "circle, minimum size=1.5mm, inner sep=0pt",
    "triangle": f"{_POINTED}, minimum size=5mm",
    "w": f"{_POINTED}, minimum size=4mm",
    "and": "semicircle, shape border rotate=270, minimum size=4mm, inner sep=0pt",
}
_LAYERS = r"\pgfdeclarelayer{edgelayer}\pgfdeclarelayer{nodelayer}\pgfsetlayers{edgelayer,nodelayer,main}"


def to_tikz(g: Diagram, *, fold_and: bool = False, max_vertices: int = MAX_VERTICES) -> str:
    r"""The picture of `draw`, on one line, as a `tikzpicture` that defines its own styles.

    The document needs `\usepackage{tikz}` and `\usetikzlibrary{shapes.geometric}`.

    >>> "style=triangle" in za.to_tikz(za.triangle())
    True
    """
    scene = scene_of(g, fold_and, max_vertices)
    page = arrange(scene, measure)
    if (length := _CENTIMETRES * max(page.size.real, page.size.imag)) > _TEX_LIMIT:
        raise too_large(f"a length of {length:.0f} cm, and TeX stops at {_TEX_LIMIT}")
    names = {v: k for k, v in enumerate(scene.nodes)}
    nodes = [
        (_style(node), node.centre, "" if node.shape == "triangle" else _tex(node.text))
        for node in scene.nodes.values()
    ]
    nodes += [
        ("none", page.text_centres[v], _tex(n.text))
        for v, n in scene.nodes.items()
        if n.text and n.shape == "triangle"
    ]
    nodes += [("hadamard", curve.box, "") for curve in page.curves if curve.box is not None]
    if scene.scalar:
        nodes.append(("none", measure(scene.scalar).real / 2 - 0.3j, _tex(scene.scalar) + r"$\,\times$"))

    options = [f"execute at begin picture={{{_LAYERS}}}", r"font={\small}", "none/.style={inner sep=0pt}"]
    options += [
        f"{_NAMES[shape]}/.style={{draw=black, fill={_colour(FILLS[shape])}, {style}}}"
        for shape, style in _STYLES.items()
    ]
    options.append(f"hadamard edge/.style={{dashed, draw={_colour(HADAMARD_EDGE)}}}")
    lines = [r"% Needs \usepackage{tikz} and \usetikzlibrary{shapes.geometric}."]
    lines += ["\\begin{tikzpicture}[" + ",\n\t\t".join(options) + "]", "\t\\begin{pgfonlayer}{nodelayer}"]
    for k, (style, centre, text) in enumerate(nodes):
        x, y = _CENTIMETRES * centre.real, -_CENTIMETRES * centre.imag
        lines.append(f"\t\t\\node [style={style}] ({k}) at ({x:.2f}, {y:.2f}) {{{text}}};")
    lines += ["\t\\end{pgfonlayer}", "\t\\begin{pgfonlayer}{edgelayer}"]
    for edge, curve in zip(scene.edges, page.curves, strict=True):
        styles = ["style=hadamard edge"] * (edge.is_hadamard and curve.box is None) + _bend(curve)
        brackets = f" [{', '.join(styles)}]" if styles else ""
        lines.append(f"\t\t\\draw{brackets} ({names[edge.start]}.center) to ({names[edge.end]}.center);")
    return "\n".join([*lines, "\t\\end{pgfonlayer}", "\\end{tikzpicture}", ""])


def _style(node: Node) -> str:
    turn = _degrees(node.facing)
    return _NAMES[node.shape] + (f", rotate={turn}" if turn else "")


def _degrees(direction: complex) -> int:
    return round(-math.degrees(cmath.phase(direction)))


def _bend(curve: Curve) -> list[str]:
    a, b, c, d = curve.controls
    if _degrees((b - a) / (d - a)) == _degrees((d - c) / (d - a)) == 0:
        return []
    looseness = (abs(b - a) + abs(c - d)) / (
        2 * 0.3915 * abs(d - a)
    )  # TikZ's handles are that share of the chord
    return [f"out={_degrees(b - a)}", f"in={_degrees(c - d)}", f"looseness={looseness:.2f}"]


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
