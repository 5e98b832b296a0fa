"""A matrix or a Pauli sum in text.

Every character is part of an entry, is structure, or is skipped by a rule in this file or in headers.py.
Anything else is refused, with its line and column.
"""

import re
from typing import Any

import numpy as np

from ..core.collector import collector_paused
from ..core.lazy import sympy
from ..core.pauli_sums import PauliSum
from . import brackets, entries, formulas, headers, pauli_text, tables
from .cells import Cell, CellError, blanked, lines_of
from .formulas import MATRIX, FormulaError

_LOOKALIKES = str.maketrans("−–﹣－\u00a0\u202f\u2009\u3000\u200b\ufeff’⎡⎢⎣⎤⎥⎦", "----      '[[[]]]")
_THOUSANDS_SPACE = re.compile(r"(?<![\w.,])[0-9]{1,3}(?:[\u00a0\u202f\u2009][0-9]{3})+(?![0-9])")
# A spreadsheet's #DIV/0! is no comment, and neither is the end of 50 % or of 1 // 2.
_COMMENT = re.compile(
    r"""^[ \t"]*+ (?: % | // | ``` | \#(?![A-Z/0]+[!?] | N/A | \#\#+[,;\t]) ) .*
      | (?<=\s) (?: \#(?![A-Z/0]+[!?] | N/A | \#\#) | //(?![ \t]*[0-9]) | %(?=[ \t]*[A-Za-z]) ) .*
      | ^sep=.$ | ^Quantum\ object:.*""",
    re.MULTILINE | re.VERBOSE,
)
_MATH_MODE = re.compile(
    r"\$|(?<!\\)\\[\[\]()]|\\(?:begin|end)\{(?:equation|align|gather|displaymath)\*?\}|&(?==)"
)
# Lines that state the shape: those of Julia and MATLAB, of pandas, and of Octave's save.
_SHAPE = re.compile(
    r"""^[ ]*+ (?: (\d+)(?:[×x](\d+)|-element) [ ][A-Za-z].* | \[(\d+)[ ]rows[ ]x[ ](\d+)[ ]columns\]
                | \#[ ]rows:[ ](\d+)\n\#[ ]columns:[ ](\d+) ) $""",
    re.MULTILINE | re.VERBOSE,
)
_OCTAVE_TYPE = re.compile(r"^# type: (.*)(\n# ndims)?", re.MULTILINE)
_OCTAVE_FULL = re.compile("(?:global )?(?:float )?(?:complex |bool )?(?:matrix|scalar)|bool")
_COLUMNS = re.compile(r"^ *Columns? (\d+)(?: (?:through|and) (\d+))?:? *$", re.MULTILINE)
_ELLIPSIS = re.compile(r"(?<![\w.])\.\.\.(?![\w.])|[…⋯⋮⋱]|\\[cdlv]?dots|<<\d+>>")
_LIKE_A_FACTOR = re.compile(r"=.*(?:\\frac|sqrt|√)|^\s*[A-Z]\w*\s*=\s*[0-9]+/[0-9]+\s*$")
_OPENS = re.compile(r"""[(\[{](?:$|\s*['"])""")  # a call or a Pauli sum
_LABEL = re.compile(r"[ \t]*+(?![-+.]?[0-9]).*(?:(?<![-+*/^])=|:(?![0-9]))|")
_NO_TITLE = "this is no title, and no part of the matrix below. Start it with #, or end a factor with *."


@collector_paused
def parse(text: str, exactly: bool) -> Any:
    """A NumPy array, or a SymPy matrix if `exactly`, or a `PauliSum`."""
    text = (
        _THOUSANDS_SPACE.sub(lambda match: re.sub(r"\D", "'", match[0]), text) if not text.isascii() else text
    )
    text = text.translate(_LOOKALIKES)
    try:
        return _checked_against_printout(text, exactly)
    except CellError as error:
        raise (_shortened(text) or error).placed_in(text) from None


def _without_comments(text: str) -> str:
    return "\n".join(
        blanked(_COMMENT, line) if line.strip("0123456789eE+-.,; \t") else line for line in text.split("\n")
    )


def _shortened(text: str) -> CellError | None:
    if not (match := _ELLIPSIS.search(_without_comments(text))):
        return None
    return Cell(match[0], match.start()).error(
        f"the printout is shortened with {match[0]}, so entries are missing. "
        "Print it in full, or save it with np.save."
    )


def _checked_against_printout(text: str, exactly: bool) -> Any:
    """The matrix, which must be of the kind and the shape that the text says it is."""
    for count, match in enumerate(_OCTAVE_TYPE.finditer(text)):
        if count or match[2] or not _OCTAVE_FULL.fullmatch(match[1].strip()):
            raise Cell("", match.start()).error(
                f"Octave's files are read if they hold one full matrix of floats, but this has a "
                f"{'second variable' if count else match[1]}. Save full(double(A)) alone."
            )
    stated = _SHAPE.search(text)
    if stated and re.search(r"\{.*:$", stated[0]):  # Julia's dot for a zero, and its exponent of a Float32
        text = re.sub(r"(?<=[0-9])f(?=-?[0-9])", "e", text.replace("⋅", "0"))
    if stated:
        text = text[: stated.start()] + blanked(_SHAPE, stated[0]) + text[stated.end() :]
    text = _without_comments(text)
    if brackets.ENVIRONMENT.search(text):
        text = blanked(_MATH_MODE, text)
    if not re.search(r'[^\s,;|"\[\]]', text):
        raise ValueError("A matrix needs at least one entry, but there is none.")
    matrix = _matrix(Cell(text, 0), exactly)
    if stated and not isinstance(matrix, PauliSum):
        shape = [int(number) for number in stated.groups() if number]
        if (*shape, 1)[:2] != (*matrix.shape, 1)[:2]:
            found = " x ".join(map(str, matrix.shape))
            raise Cell("", stated.start()).error(
                f"the entries are {found}, which is not what this line says."
            )
    return matrix


def _matrix(text: Cell, exactly: bool) -> Any:
    if not exactly and (plain := tables.of_plain_numbers(text.text)) is not None:
        return plain
    lines = lines_of(text)
    first = next((line for line in lines if not _is_title(line)), lines[-1])
    rest = text.part(first.start).stripped()
    if terms := pauli_text.printed_terms(_unlabelled(rest, re.split(r"[\[{(\n]", rest.text, maxsplit=1)[0])):
        return pauli_text.sum_of(terms, entries.values_of([[term.coefficient] for term in terms], exactly))
    for line in lines:  # lines of a formula may come before the bracket, but no rows of a table
        if line.start >= first.start and (opening := brackets.opening_in(line)) is not None:
            return _bracketed(rest, line.start + opening - rest.start, exactly)
    if not _ends_in_times(first):
        if _LIKE_A_FACTOR.search(first.text):
            raise first.error(_NO_TITLE)
        return _table(text, exactly)
    factor = _factor(_unlabelled(first, first.text), Cell("", first.start + len(first.text)), exactly)
    if first is lines[-1]:
        raise first.error("no matrix follows this factor.")
    matrix = _table(text.part(first.start + len(first.text)), exactly)
    if isinstance(matrix, PauliSum):
        raise first.error("a Pauli sum has no common factor. Multiply it in.")
    return _scaled(matrix, factor, first)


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
        advice = " Only a factor, a label and a call such as array(...) may surround a matrix."
        raise place.error(f"{around} {error}.{advice * ('.' not in str(error))}") from None


def _scaled(matrix: Any, factor: Any, place: Cell) -> Any:
    if factor == 1:
        return matrix
    if not isinstance(matrix, np.ndarray):
        return factor * matrix
    with np.errstate(over="ignore", invalid="ignore"):
        matrix = entries.as_float(sympy.S(factor), place) * matrix
    entries.as_float(float(np.abs(matrix).max()), place)
    return _array(matrix, False)


def _table(text: Cell, exactly: bool) -> Any:
    """MATLAB and Octave print a wide matrix in blocks, each under a line such as `Columns 1 through 8`."""
    titles = list(_COLUMNS.finditer(text.text))
    if (
        not titles
        or titles[0][1] == "0"
        or not all(map(_is_title, lines_of(text.part(0, titles[0].start()))))
    ):
        values = tables.read(text, exactly)
        return values if isinstance(values, PauliSum) else _array(values, exactly)
    rows: list[list[Any]] = []
    for title, end in zip(titles, [*(title.start() for title in titles[1:]), None], strict=True):
        block = entries.values_of(brackets.rows_of(text.part(title.end(), end)), exactly)
        rows = rows or [[] for _ in block]
        columns = (len(rows[0]) + 1, len(rows[0]) + len(block[0]))
        if len(block) != len(rows) or columns != (int(title[1]), int(title[2] or title[1])):
            raise text.part(title.start()).error("the entries below are not these columns of the matrix.")
        rows = [row + more for row, more in zip(rows, block, strict=True)]
    return _array(rows, exactly)


def _array(values: Any, exactly: bool) -> Any:
    if exactly:
        return sympy.Matrix(values)
    array = np.array(values)
    return array if array.imag.any() else array.real
