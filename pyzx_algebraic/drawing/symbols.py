"""What nodes and texts look like, and how large they are. Lengths are in inches, and points are x + iy."""

import functools
import re
from typing import Any, NamedTuple

import numpy as np
from pyzx.utils import original_colors

from ..core.lazy import lazy
from .notation import Text
from .scene import Node

fonts, textpath = map(lazy, ("matplotlib.font_manager", "matplotlib.textpath"))

FONT_SIZE, LINE_WIDTH = 10, 0.8  # points
FILLS = {
    "z": original_colors["Z"],
    "box": original_colors["Z"],
    "x": original_colors["X"],
    "h": original_colors["H"],
    "triangle": original_colors["H"],
    "w": "#000000",
    "dot": "#000000",
    "and": "#ffffff",
    "ellipsis": "#000000",
    "ground": "#ffffff",
    "empty": "#ffffff",
}
HALOS = {"changing": "#ffd8a8", "made": "#d0e7ff"}  # behind nodes, in a proof
HADAMARD_EDGE = original_colors["Hedge"]
OUTLINES = {  # of the pointed shapes, with the tip on the right
    "triangle": 0.125 * np.exp(2j * np.pi * np.arange(3) / 3),
    "w": 0.11 * np.exp(2j * np.pi * np.arange(3) / 3),
    "and": 0.12 * np.array([-1 + 1j, -1 - 1j, *np.exp(1j * np.linspace(-np.pi / 2, np.pi / 2, 15))]),
}
SQUARE = ("box", "h", "ground", "empty")  # the other shapes are round
_RADII = {"boundary": 0, "z": 0.075, "x": 0.075, "box": 0.08, "h": 0.055, "dot": 0.03, "ground": 0.08}
_PADDING = 0.035  # round a label
_TYPEWRITER = 0.084  # the width of a character


class Symbol(NamedTuple):
    """A shape, a text, or a shape with a text in it."""

    shape: str  # as in `Node`, or "text", "empty" or a halo
    centre: complex
    half_size: complex
    text: Text | None = None
    facing: complex = 0
    stretch: float = 1  # of a pointed shape, along its base
    vertices: tuple[int, ...] = ()  # of the graph, that it stands for

    def corners(self) -> list[complex]:
        return [self.centre - self.half_size, self.centre + self.half_size]

    def outline(self) -> np.ndarray:
        """Of a pointed shape, or of a round one: two half circles with straight sides between."""
        if self.shape in OUTLINES:
            points = OUTLINES[self.shape]
            return self.centre + self.facing * (points.real + 1j * self.stretch * points.imag)
        radius, circle = (
            min(self.half_size.real, self.half_size.imag),
            np.exp(1j * np.linspace(0, 2 * np.pi, 97)[1::2]),
        )
        straight = self.half_size - radius * (1 + 1j)
        return (
            self.centre
            + radius * circle
            + straight.real * np.sign(circle.real)
            + 1j * straight.imag * np.sign(circle.imag)
        )


def caption(text: Text, centre: complex = 0) -> Symbol:
    return Symbol("text", centre, typeset(text)[2] / 2, text)


def symbols_of(node: Node, facing: complex, fan: complex) -> list[Symbol]:
    """A node at the origin. The weight of a triangle stands beside it, clear of its wires.

    The node is stretched to hold legs that start anywhere from `-fan` to `fan`.
    """
    if node.shape in OUTLINES:
        stretch = max(1, 1.6 * abs(fan) / OUTLINES[node.shape].imag.max())
        symbol = Symbol(node.shape, 0, 0, facing=facing, stretch=stretch)
        half = complex(abs(symbol.outline().real).max(), abs(symbol.outline().imag).max())
        symbols = [symbol._replace(half_size=half)]
        if node.shape == "and":
            symbols.append(caption(Text("∧", r"\wedge")))
        if node.text:
            reach = half + caption(node.text).half_size + _PADDING * (1 + 1j) / 2
            symbols.append(caption(node.text, reach.real if facing.imag else -1j * reach.imag))
        return symbols
    width = height = _RADII[node.shape]
    if node.text:
        half = caption(node.text).half_size
        height = max(height, half.imag + _PADDING)
        width = max(height, half.real + _PADDING * (1 if node.shape in SQUARE else 1.5))
        if node.shape not in SQUARE and width < 1.3 * height:  # better a circle than nearly one
            width = height = (width + height) / 2
    return [Symbol(node.shape, 0, complex(width, height) + fan, node.text)]


def typeset(text: Text) -> tuple[str, Any, complex]:
    """The string for Matplotlib, its font, and a size that holds it there and in LaTeX."""
    if text.math is not None:
        points = FONT_SIZE * (1.2 if "\\frac" in text.math else 1)  # Matplotlib sets fractions small
        font = fonts.FontProperties(size=points, math_fontfamily="cm")
        if size := _measured(
            re.sub(r"\d", "0", text.math), font
        ):  # digits have one width, and measuring is slow
            return f"${text.math}$", font, size
    length = sum(1 if character.isascii() else len("U+0000") for character in text.plain)
    font = fonts.FontProperties(size=FONT_SIZE, family="monospace")
    return text.plain, font, complex(_TYPEWRITER * length, FONT_SIZE / 72)


@functools.lru_cache(maxsize=4096)
def _measured(math: str, font: Any) -> complex | None:
    """None for LaTeX that Matplotlib does not know."""
    try:
        width, height, _ = textpath.text_to_path.get_text_width_height_descent(f"${math}$", font, True)
    except ValueError:
        return None
    return complex(width, max(height, 0.8 * FONT_SIZE)) / 72
