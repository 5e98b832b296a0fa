"""From a text to its matrix: past the titles, to brackets, a table or a Pauli sum, and then the factor."""

import re
from itertools import dropwhile
from typing import Any

import numpy as np

from ...core.collector import collector_paused
from ...core.lazy import sympy
from ...core.pauli_sums import PauliSum
from . import brackets, entries, formulas, headers, paulis, printouts, tables
from .cells import Cell, CellError, Row, lines_of
from .formulas import MATRIX, FormulaError

_COLUMNS = re.compile(r"^ *Columns? (\d+)(?: (?:through|and) (\d+))?:? *$", re.MULTILINE)
_LIKE_A_FACTOR = re.compile(r"=.*(?:\\frac|sqrt|√)|^\s*[A-Z]\w*\s*=\s*[0-9]+/[0-9]+\s*$")
_OPENS = re.compile(r"""[(\[{](?:$|\s*['"])""")  # a call or a Pauli sum
_LABEL = re.compile(r"[ \t]*+(?![-+.]?[0-9]).*(?:(?<![-+*/^])=|:(?![0-9]))")
_NO_TITLE = "this is no title, and no part of the matrix below. Start it with #, or end a factor with *."


@collector_paused
def parse(text: str, exactly: bool) -> Any:
    """A NumPy array, or a SymPy matrix if `exactly`, or a `PauliSum`."""
    try:
        matrix = _matrix(Cell(printouts.cleaned(text), 0), exactly)
        if not isinstance(matrix, PauliSum):
            printouts.check_stated_shape(text, matrix.shape)
    except CellError as error:
        raise (printouts.shortening(text) or error).placed_in(text) from None
    return matrix


def _matrix(text: Cell, exactly: bool) -> Any:
    if not re.search(r'[^\s,;|"\[\]]', text.text):
        raise ValueError("A matrix needs at least one entry, but there is none.")
    if not exactly and (plain := tables.of_plain_numbers(text.text)) is not None:
        return plain
    lines = lines_of(text)
    lines = list(dropwhile(_is_title, lines)) or lines[-1:]
    first, rest = lines[0], text.part(lines[0].start).stripped()
    before_brackets = re.split(r"[\[{(\n]", rest.text, maxsplit=1)[0]
    if terms := paulis.printed_terms(_unlabelled(rest, before_brackets)):
        return paulis.sum_of(terms, entries.values_of([[term.coefficient] for term in terms], exactly))
    for line in lines:
        if (opening := brackets.opening_in(line)) is not None:
            return _bracketed(rest, line.start + opening - rest.start, exactly)
    if _ends_in_times(first) and len(lines) > 1:
        factor = _factor(_unlabelled(first, first.text), first.part(len(first.text)), exactly)
        return _scaled(_table(text.part(lines[1].start), exactly), factor, first)
    if _LIKE_A_FACTOR.search(first.text):
        raise first.error(_NO_TITLE)
    return _table(text, exactly)


def _is_title(line: Cell) -> bool:
    """Whether the line starts with a word, and holds no part of a matrix in brackets or of its factor."""
    line = line.stripped()
    words = [Cell(word, 0) for word in line.text.split(maxsplit=2)[:2]]
    if not (headers.is_word(words[0]) or headers.are_names(words)):
        return False
    if (opening := brackets.opening_in(line)) is not None:
        return opening > 0 and not re.search(r"[=:(*\\]|\w$", line.text[:opening])
    return not (_ends_in_times(line) or _LIKE_A_FACTOR.search(line.text) or _OPENS.search(line.text))


def _ends_in_times(line: Cell) -> bool:
    return bool(re.fullmatch(r"\s*+[^*].*(?<!\*)\*", line.text.rstrip()))


def _unlabelled(text: Cell, start: str) -> Cell:
    """The text without a label such as `U =` or `Out[3]:`, which is looked for in its `start`."""
    match = _LABEL.match(start)
    return text.part(match.end() if match else 0).stripped()


def _bracketed(text: Cell, opening: int, exactly: bool) -> Any:
    before = text.part(0, opening)
    before = _unlabelled(before, before.text)
    body = brackets.read(text, opening, in_call=before.text.endswith("("))
    is_latex = text.text.startswith("\\", opening)
    if not is_latex and re.search(r"[^\s*(=:]\s*\n", text.text[before.start - text.start : opening]):
        raise before.error(_NO_TITLE)
    values = entries.values_of(body.rows, exactly)
    matrix = _array(values[0] if body.is_flat else values, exactly)
    after = text.part(body.end)
    after = after.part(0, len(after.text.rstrip("; \t\n.," if is_latex else "; \t\n")))
    return _scaled(matrix, _factor(before, after, exactly), before) if before.text or after.text else matrix


def _factor(before: Cell, after: Cell, exactly: bool) -> Any:
    if match := re.match(r"[ \t)]*\n\s*(?=[^\s*/),\\])", after.text):
        raise after.part(match.end()).error("this follows the end of the matrix. Start the line with #.")
    try:
        return formulas.factor_in(before.text + MATRIX + after.text, exactly)
    except FormulaError as error:
        past = error.position - len(before.text) - 1
        place = after.part(past) if past >= 0 else before.part(error.position)
        around = entries.shown(" ".join(f"{before.text}[...]{after.text}".split()))
        advice = error.advice or "Only a label, a factor and a call such as array(...) may surround a matrix"
        raise place.error(f"{around} {error}. {advice}.") from None


def _scaled(matrix: Any, factor: Any, place: Cell) -> Any:
    if isinstance(matrix, PauliSum):
        raise place.error("a Pauli sum has no common factor. Multiply it in.")
    if factor == 1:
        return matrix
    if not isinstance(matrix, np.ndarray):
        return factor * matrix
    with np.errstate(over="ignore", invalid="ignore"):
        matrix = entries.as_float(sympy.S(factor), place) * matrix
    entries.as_float(float(np.abs(matrix).max()), place)  # refuses an overflow
    return _array(matrix, False)


def _table(text: Cell, exactly: bool) -> Any:
    headings = list(_COLUMNS.finditer(text.text))
    if (
        headings
        and headings[0][1] != "0"
        and all(map(_is_title, lines_of(text.part(0, headings[0].start()))))
    ):
        return _array(entries.values_of(_side_by_side(text, headings), exactly), exactly)
    values = tables.read(text, exactly)
    return values if isinstance(values, PauliSum) else _array(values, exactly)


def _side_by_side(text: Cell, headings: list[re.Match[str]]) -> list[Row]:
    """MATLAB and Octave print a wide matrix in blocks, each under a line such as `Columns 1 through 8`."""
    rows: list[Row] = []
    for heading, end in zip(headings, [*(later.start() for later in headings[1:]), None], strict=True):
        block = brackets.rows_of(text.part(heading.end(), end))
        rows = rows or [[] for _ in block]
        columns = (len(rows[0]) + 1, len(rows[0]) + len(block[0]))
        if len(block) != len(rows) or columns != (int(heading[1]), int(heading[2] or heading[1])):
            raise text.part(heading.start()).error("the entries below are not these columns of the matrix.")
        rows = [row + more for row, more in zip(rows, block, strict=True)]
    return rows


def _array(values: Any, exactly: bool) -> Any:
    if exactly:
        return sympy.Matrix(values)
    array = np.array(values)
    return array if array.imag.any() else array.real
