"""Matrices in brackets, as Python, NumPy, MATLAB, Julia, Mathematica and LaTeX write them."""

import re
from typing import NamedTuple

from ...core.places import blanked
from . import entries, headers
from .cells import Cell, Row, check_equally_long, end_of_brackets, entries_of, lines_of, split

ENVIRONMENT = re.compile(
    r"""\\begin\{ (?P<name> [pbBvV]?(?:small)?matrix\* (?=\}(?P<align>\[[lcr]\])?)
                          | [pbBvV]?(?:small)?matrix | (?P<array>array) ) \}
        (?(align)\[.\]) (?(array)\s*\{[lcr|: ]*\})""",
    re.VERBOSE,
)
_LATEX_ROW_END = r"\\\\(?:\[[-0-9.]+ ?[a-z]{2}\])?|\\cr\b"
_LATEX_LINES = re.compile(r"\\h(?:dash)?line")
# The first alternative passes over the brackets of a call or an index, as in Sqrt[2] and x[0].
_OPENING = re.compile(
    r"(?!(?:Bool|U?Int\d*|Float\d+|ComplexF\d+)\[)(?<!\w)[A-Za-z]\w*+(?:\[\d+\]\{|[\[{])"
    r"|(?P<bracket>(?<![\\^_])\[|(?<![\\^_}])\{)"
)
_REMARK = re.compile(r"[\[{]\s*([^\[\]{},;\s]*+)[^\[\]{},;]*[\]}]")
_NUMPY_COMPLEX = re.compile(r"[-+]?[0-9]+(\.[-+0-9e]*?)( *)([-+][0-9]+)\.[-+0-9e]*j")
_OLD_NUMPY_END = re.compile(r"e[-+][0-9]{2,3}j\s*$")  # before which NumPy 1.13 always has a space
_NUMPY_LINE = 75  # the width at which NumPy wraps, by default
_SHORTEST_LINE = 26  # nobody has it wrap at less than this


class Body(NamedTuple):
    rows: list[Row]
    end: int  # of the closing bracket
    is_flat: bool = False  # one list of entries, and no list of rows


def opening_in(line: Cell) -> int | None:
    """Where the first bracket that may open a matrix is. That of a unit, as in x [m], does not."""
    if "[" not in line.text and "{" not in line.text:
        return None
    if match := ENVIRONMENT.search(line.text):
        return match.start()
    for match in _OPENING.finditer(line.text):
        remark = _REMARK.match(line.text, match.start())
        if match["bracket"] and not (remark and headers.is_word(Cell(remark[1], 0))):
            return match.start()
    return None


def read(text: Cell, start: int, in_call: bool) -> Body:
    """The cells of the matrix that opens at `start`. With `in_call`, it is known to be Python's."""
    if match := ENVIRONMENT.match(text.text, start):
        return _latex(text, match)
    end = end_of_brackets(text, start)
    inside, bracket = text.part(start + 1, end - 1), text.text[start]
    if inside.text.lstrip().startswith(bracket):
        return Body(_lists(_bracketed_rows(inside, bracket), bracket, in_call), end)
    if re.compile(r"[ \t]*\n\s*\[").match(text.text, end):
        return Body(_stacked(text.part(start)), len(text.text))
    is_statement = text.text.startswith(";", end)
    if bracket == "{" or (";" not in inside.text and not is_statement and _is_one_list(inside, in_call)):
        return Body(_lists([inside], bracket), end, is_flat=True)
    rows = rows_of(inside)
    return Body(rows, end, is_flat=len(rows) == 1)


def rows_of(inside: Cell) -> list[Row]:
    """As in MATLAB, where a semicolon or a new line ends a row."""
    return _lists([row for row in split(inside, "[;\n]") if row.text] or [inside], "[")


def _latex(text: Cell, begin: re.Match[str]) -> Body:
    closing = rf"\end{{{begin['name']}}}"
    if (end := text.text.find(closing, begin.end())) < 0:
        raise text.part(begin.start()).error(f"the matrix has no {closing}.")
    inside = Cell(blanked(_LATEX_LINES, text.text[begin.end() : end]), text.start + begin.end())
    lines = split(inside, _LATEX_ROW_END)
    rows = [split(line, "&") for line in (lines if lines[-1].text else lines[:-1] or lines)]
    check_equally_long(rows)
    return Body(rows, end + len(closing))


def _bracketed_rows(inside: Cell, bracket: str) -> Row:
    """What each pair of brackets holds."""
    rows, position = [], 0
    while match := re.compile(r"[^\s,;]").search(inside.text, position):
        if match[0] != bracket:
            raise inside.part(match.start()).error(
                "a matrix is a list of rows, each in one pair of brackets."
            )
        position = end_of_brackets(inside, match.start())
        rows.append(inside.part(match.end(), position - 1))
    return rows


def _stacked(text: Cell) -> list[Row]:
    """Brackets on each line, as from Eigen, or from SymPy's pprint, which leaves every other line blank."""
    lines = _bracketed_rows(text, "[")
    is_spaced = len(lines) % 2 and not any(line.text.strip() for line in lines[1::2])
    rows = _lists(lines[::2], "[") if is_spaced else []
    if not is_spaced:
        for line in lines:
            if not all(entries.is_plain(cell.text) for cell in _lists([line], "[")[0]):
                raise line.error("entries that take several lines are not read. Use print(M), not pprint(M).")
    return rows or _lists(lines, "[")


def _lists(lists: Row, bracket: str, in_call: bool = False) -> list[Row]:
    """The entries of each list. Without commas spaces separate them, but not in Python or Mathematica."""
    is_code = in_call or bracket == "{"
    rows = _numpy_complex(lists) or [
        entries_of(row.stripped(", \t\n"), "," if is_code or _has_commas(row) else " ") for row in lists
    ]
    for row in rows:
        if row[0].text.startswith(bracket):
            raise row[0].error("a matrix has one or two axes, and this has more. Reshape it.")
    check_equally_long(rows)
    return rows


def _has_commas(row: Cell) -> bool:
    return "," in row.text and (not re.search(r'[("\[]', row.text) or len(split(row, ",")) > 1)


def _numpy_complex(lists: Row) -> list[Row] | None:
    """NumPy pads complex entries inside, so that 0.5 -0.5j is one entry to it, and two to MATLAB.

    It shows by the two decimal points of each entry, which are always the same distance apart.
    """
    if not all("j" in row.text and not _NUMPY_COMPLEX.sub("", row.text).strip() for row in lists):
        return None
    found = [list(_NUMPY_COMPLEX.finditer(row.text)) for row in lists]
    layouts = {tuple(map(len, match.groups())) for matches in found for match in matches}
    gaps = [gap for _, gap, _ in layouts]
    is_aligned = len({sum(layout) for layout in layouts}) == 1
    may_be_old = min(gaps) > 0 and all(_OLD_NUMPY_END.search(row.text) for row in lists)
    if min(gaps) and not may_be_old and (len(layouts) == 1 or not is_aligned):
        return None
    if may_be_old or (max(gaps) > 0 and not is_aligned):
        raise lists[0].error(
            "a space before a sign may or may not separate entries. Put commas between them."
        )
    return [[row.part(*match.span()) for match in matches] for row, matches in zip(lists, found, strict=True)]


def _is_one_list(inside: Cell, in_call: bool) -> bool:
    """Whether lines in one pair of brackets are a long list that wraps, or rows, as in MATLAB."""
    lines = lines_of(inside)
    if len(lines) < 2 or in_call:
        return True
    goes_on = all(line.text.rstrip().endswith(",") for line in lines[:-1])
    if not goes_on and ("," in inside.text or not _is_laid_out_by_numpy(inside)):
        return False
    rows = _numpy_complex(lines) or [_lists([line], "[")[0] for line in lines]
    count, width = len(rows[0]), len(lines[0].text.rstrip()) + 1
    with_one_more = width + width // count
    if goes_on and (count == 1 or any(len(row) != count for row in rows)):
        return True
    if not goes_on and with_one_more < _SHORTEST_LINE:
        return False
    if len(rows[-1]) < count or count == 1 or width <= _NUMPY_LINE <= with_one_more + 1:
        return True
    raise inside.error(
        "these lines may be rows, or one list that wraps. "
        "Put each row in brackets of its own, or the list on one line."
    )


def _is_laid_out_by_numpy(inside: Cell) -> bool:
    """Each line but the last is as long as the first, and all entries have the same width."""
    lines = f" {inside.text}".split("\n")  # the space stands for the bracket
    if not all(line.startswith(" ") and line.strip() for line in lines):
        return False
    # Where each entry has its first decimal point, or else its end.
    anchor = r"\.[^.]*\.\S*" if "j" in inside.text else r"\." if "." in inside.text else r"(?<=\S)(?!\S)"
    first, *others, last = ([match.start() for match in re.finditer(anchor, line)] for line in lines)
    steps = {b - a for a, b in zip(first, first[1:], strict=False)}
    return len(steps) <= 1 and all(other == first for other in others) and last == first[: len(last)]
