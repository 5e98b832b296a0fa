"""The page that a back end paints: diagrams with their scalars, wrapped, and set as an equation."""

import bisect
import math
import numbers
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..core.diagrams import Diagram
from ..rewriting.proofs import Proof, ProofStep
from .geometry import Layout, bounds, lay_out, transposed
from .notation import Text, bracketed, words_text
from .placement import place
from .scene import MOST_DRAWN, Scene, scene_of, too_large
from .strokes import Arc, best_cuts, cut, rounded
from .symbols import Symbol, caption

CENTIMETRES = 2.54  # in an inch
_LINE_LENGTH, _MARGIN, _SPACE, _LEADING = 11, 0.08, 0.14, 0.32  # inches
_SHRINKINGS = (0.8, 0.65, 0.5)  # to fit a width, a picture shrinks by the first that keeps it on one page ...
_PAGE_HEIGHT = 8.5  # ... of this many inches
_HALO, _DOT = 0.06 + 0.06j, 0.01 + 0.01j
_BASES = {"rule": None, "pyzx": "by PyZX", "evaluation": "by evaluation"}


class Wire(NamedTuple):
    arcs: list[Arc]
    is_dashed: bool


@dataclass
class Page:
    """Or a part of one. Lengths are in inches, y runs downwards, and all is to be multiplied by `scale`."""

    symbols: list[Symbol] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    scale: float = 1

    def bounds(self) -> tuple[complex, complex]:
        points = [point for wire in self.wires for arc in wire.arcs for point in arc if point is not None]
        return bounds(points + [corner for symbol in self.symbols for corner in symbol.corners()])

    @property
    def size(self) -> complex:
        top_left, bottom_right = self.bounds()
        return bottom_right - top_left + 2 * _MARGIN * (1 + 1j)

    def include(self, other: "Page") -> None:
        self.symbols += other.symbols
        self.wires += other.wires

    def moved(self, shift: complex) -> "Page":
        return self.mapped(lambda point: point + shift)

    def mapped(self, move: Callable[[complex], complex]) -> "Page":
        """A copy that is shifted or mirrored. Texts stay upright, and pointed shapes face as they did."""
        symbols = [
            s._replace(centre=move(s.centre), half_size=move(s.half_size) - move(0)) for s in self.symbols
        ]
        wires = [
            Wire([Arc(move(a), None if b is None else move(b), move(c)) for a, b, c in arcs], is_dashed)
            for arcs, is_dashed in self.wires
        ]
        return Page(symbols, wires)


class _Term(NamedTuple):
    """One diagram of an equation, with the steps of a proof that lead to it and from it."""

    scene: Scene
    layout: Layout
    arriving: ProofStep | None
    leaving: ProofStep | None


def page_of(
    diagrams: Sequence[Diagram | Proof],
    orientation: str = "right",
    width: float | None = None,
    fold_and: bool = False,
    max_vertices: int = MOST_DRAWN,
) -> Page:
    """The arguments are those of `draw`."""
    if orientation not in ("right", "down"):
        raise ValueError(f'The orientation is "right" or "down", got {orientation!r}.')
    if isinstance(width, bool) or not isinstance(width, numbers.Real | None):
        raise TypeError(f"The width is a number of centimetres, got {width!r}.")
    if width is not None and not 1 <= width < math.inf:
        raise ValueError(f"The width is a number of centimetres, at least 1, got {width!r}.")

    is_down = orientation == "down"
    terms = _terms(diagrams, is_down, fold_and, max_vertices)
    if width is None:
        return _equation(terms, is_down, _LINE_LENGTH)
    for shrinking in _SHRINKINGS:
        page = _equation(terms, is_down, width / CENTIMETRES / shrinking)
        page.scale = min(1, width / CENTIMETRES / page.size.real)
        if page.scale * page.size.imag <= _PAGE_HEIGHT:
            break
    return page


def _terms(
    diagrams: Sequence[Diagram | Proof], is_down: bool, fold_and: bool, max_vertices: int
) -> list[_Term]:
    chain, count = [], 0
    for diagram, arriving, leaving in (link for item in diagrams for link in _chain(item)):
        chain.append((scene := scene_of(diagram, fold_and, max_vertices), arriving, leaving))
        if (count := count + len(scene.nodes)) > max_vertices:
            raise too_large(
                f"{count:,} symbols in its first {len(chain)} diagrams, and max_vertices is {max_vertices:,}"
            )
    has_squares = not any(scene.is_graph_like() for scene, _, _ in chain)
    terms, placement = [], None
    for scene, arriving, leaving in chain:
        if has_squares:
            scene.add_hadamard_squares()
        placement = place(scene, placement if _keeps_numbers(arriving) else None)
        terms.append(_Term(scene, lay_out(placement, is_down), arriving, leaving))
    return terms


def _chain(item: Diagram | Proof) -> Iterator[tuple[Diagram, ProofStep | None, ProofStep | None]]:
    if not isinstance(item, Proof):
        yield item, None, None
        return
    for arriving, leaving in zip([None, *item.steps], [*item.steps, None], strict=True):
        yield arriving.after if arriving else item.start, arriving, leaving


def _keeps_numbers(step: ProofStep | None) -> bool:
    """Whether a vertex is the same on both sides. It is not where the two halves of a proof meet."""
    return step is not None and step.rule not in ("Deform", "Xdef")


def _equation(terms: list[_Term], is_down: bool, length: float) -> Page:
    """Terms flow like words, in lines of about this length."""
    lines: list[list[Page]] = [[]]
    for k, term in enumerate(terms):
        lead = [_sign(term.arriving)] if k else []
        if term.scene.scalar:
            lead += [Page([caption(bracketed(term.scene.scalar))]), Page([caption(Text("×", r"\times"))])]
        first, *rest = _strips(term, is_down, _LINE_LENGTH if is_down else length - _row(lead).size.real)
        for word in (_row([*lead, first]), *rest):
            is_full = sum(part.size.real for part in [*lines[-1], word]) > length
            if lines[-1] and (is_full or (rest and not is_down)):
                lines.append([])
            lines[-1].append(word)
    return _stack([_row(line) for line in lines])


def _strips(term: _Term, is_down: bool, length: float) -> list[Page]:
    """A diagram, in as many pieces as it needs, each with its middle at the height of an equals sign."""
    layout = term.layout
    if not layout.symbols:
        return [Page([Symbol("empty", 0, 0.12 + 0.12j)])]
    cuts = best_cuts(layout, length)
    strips = [Page() for _ in range(len(cuts) + 1)]
    for symbol in _halos(term) + layout.symbols:
        strips[bisect.bisect_left(cuts, symbol.centre.real)].symbols.append(symbol)
    for edge, wire in zip(term.scene.edges, layout.wires, strict=True):
        for k, piece in cut(wire, cuts):
            strips[k].wires.append(Wire(rounded(piece), edge.is_hadamard))

    for k, strip in enumerate(strips):
        top_left, bottom_right = strip.bounds()
        middle = (top_left + bottom_right) / 2
        # Dots show where the diagram goes on.
        for x in [top_left.real - _SPACE] * (k > 0) + [bottom_right.real + _SPACE] * (k < len(cuts)):
            strip.symbols += [
                Symbol("ellipsis", complex(x + dx, middle.imag), _DOT) for dx in (-0.06, 0, 0.06)
            ]
        ends = [symbol.centre.imag for symbol in strip.symbols if symbol.shape == "boundary"] or [middle.imag]
        strip = strip.moved(-complex(middle.real, (min(ends) + max(ends)) / 2))
        strips[k] = strip.mapped(transposed) if is_down else strip
    return strips


def _halos(term: _Term) -> list[Symbol]:
    """One behind each node that the last step made, and one behind each that the next step changes."""
    halos = []
    for shape, step, size in (("made", term.arriving, 1.6), ("changing", term.leaving, 1)):
        changed = step.changed if step and _keeps_numbers(step) else frozenset()
        halos += [
            Symbol(shape, symbol.centre, (0.1 + 0.1j if symbol.facing else symbol.half_size) + size * _HALO)
            for symbol in term.layout.symbols
            if symbol.shape not in ("text", "boundary") and changed.intersection(symbol.vertices)
        ]
    return halos


def _sign(step: ProofStep | None) -> Page:
    """An equals sign, with the rule of a step over it. Under it stands what the step rests on, if no rule."""
    symbols = [caption(Text("=", "="))]
    if step:
        notes = ((step.rule, -0.15j), (_BASES[step.basis], 0.15j))
        symbols += [caption(words_text(note), centre) for note, centre in notes if note]
    return Page([*symbols, Symbol("text", 0, _SPACE)])  # with some room round it


def _row(parts: list[Page]) -> Page:
    """Side by side. Each keeps its heights."""
    row, x = Page(), 0.0
    for part in parts:
        top_left, bottom_right = part.bounds()
        row.include(part.moved(x - top_left.real))
        x += (bottom_right - top_left).real + _SPACE
    return row


def _stack(parts: list[Page]) -> Page:
    """One below another, starting at the top left corner of a page."""
    stack, y = Page(), _MARGIN
    for part in parts:
        top_left, bottom_right = part.bounds()
        stack.include(part.moved(complex(_MARGIN, y) - top_left))
        y += (bottom_right - top_left).imag + _LEADING
    return stack
