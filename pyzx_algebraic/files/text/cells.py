"""Cells: pieces of a text that know their place in it, and the one way to cut them up."""

import functools
import re
from typing import NamedTuple, TypeAlias

from ...core.errors import Refusal, Remedy
from ...core.places import blanked, place_of

# Spaces that separate nothing: those in 1 + 2i, 1+ 2i and sqrt(2) / 2. As in MATLAB, 1 -2 is two entries.
_JOINING_SPACES = r"\s++(?:[-+*/^]|//|\*\*)\s++|(?<=[0-9.])[-+]\s++(?=[-+0-9.e]++[ij])"
_QUOTED = re.compile(r'"[^"\n]*"')
_BRACKET = re.compile(r"([(\[{])|[)\]}]")
_COMMA_AND_SPACE = re.compile(r",[ \t]")
_TIGHT_COMMA = re.compile(r",(?=\S)(?![0-9]{3}\b)")
_THOUSANDS = re.compile(r"(?<![0-9.])[1-9][0-9]{0,2},[0-9]{3}\b")


class Cell(NamedTuple):
    text: str
    start: int  # in the whole text

    def part(self, start: int, end: int | None = None) -> "Cell":
        return Cell(self.text[start:end], self.start + start)

    def stripped(self, characters: str | None = None) -> "Cell":
        rest = self.text.lstrip(characters)
        return Cell(rest.rstrip(characters), self.start + len(self.text) - len(rest))

    def error(self, problem: str, *remedies: Remedy) -> "CellError":
        error = CellError(problem, *remedies)
        error.start = self.start
        return error


Row: TypeAlias = list[Cell]


class CellError(Refusal):
    start: int

    def placed_in(self, text: str) -> Refusal:
        return Refusal(f"{place_of(text, self.start)}: {self.problem}", *self.remedies)


def lines_of(cell: Cell) -> Row:
    """The lines that are not blank, with their indentation."""
    lines = re.finditer(".+", cell.text)
    return [Cell(line[0], cell.start + line.start()) for line in lines if line[0].replace('"', "").strip()]


def split(cell: Cell, separator: str) -> Row:
    """The stripped parts between the matches of a pattern that lie outside brackets and quotes.

    The pattern " " stands for the white space between entries.
    """
    text, start = cell
    parts, depth, begin = [], 0, 0
    for match in _scanner(separator).finditer(text):
        if match.lastgroup == "cut":
            if depth <= 0:
                parts.append(Cell(text[begin : match.start()], start + begin))
                begin = match.end()
        elif match.lastgroup:
            depth += 1 if match.lastgroup == "open" else -1
    parts.append(cell.part(begin))
    return [part if part.text == part.text.strip() else part.stripped() for part in parts]


@functools.cache
def _scanner(separator: str) -> re.Pattern[str]:
    cut = rf"{_JOINING_SPACES}|(?P<cut>\s+)" if separator == " " else f"(?P<cut>{separator})"
    return re.compile(rf"(?![0-9.e])(?:{cut}|(?P<open>[(\[{{])|(?P<close>[)\]}}])|{_QUOTED.pattern})")


def entries_of(line: Cell, delimiter: str) -> Row:
    """The cells of one row, without their quotes."""
    if delimiter == "," and _COMMA_AND_SPACE.search(line.text) and not _TIGHT_COMMA.search(line.text):
        if match := _THOUSANDS.search(blanked(_QUOTED, line.text)):
            raise line.part(match.start()).error(
                f"the comma in {match[0]} may mark thousands. Remove it, or put a space after it."
            )
    cells = split(line.stripped(), " ") if delimiter == " " else split(line, re.escape(delimiter))
    return [cell.stripped('" ') for cell in cells] if '"' in line.text else cells


def end_of_brackets(cell: Cell, start: int) -> int:
    """The position after the bracket that closes the one at `start`."""
    depth = 0
    for match in _BRACKET.finditer(cell.text, start):
        depth += 1 if match[1] else -1
        if not depth:
            if cell.text[start] + match[0] in ("()", "[]", "{}"):
                return match.end()
            break
    raise cell.part(start).error("the brackets do not match: nothing closes this one.")


def check_equally_long(rows: list[Row]) -> None:
    for row in rows:
        if len(row) != len(rows[0]):
            raise row[min(len(row), len(rows[0]) + 1) - 1].error(
                f"this row has {len(row)} entries and the first has {len(rows[0])}, so the matrix is ragged. "
                "Make the rows equally long, and start other lines with #."
            )
