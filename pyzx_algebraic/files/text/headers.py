"""Telling titles, headers and row labels from entries, and taking them off a table."""

import re

from .cells import Cell, Row, check_equally_long
from .formulas import CONSTANTS, FUNCTIONS

_INDEX_NAMES = re.compile(r"|unnamed: 0|index|row|rows", re.IGNORECASE)
_MISSING = "nanj?|infj?|(?:complex)?infinity|z?oo|n/?a|null|none|nil|missing|undefined|indeterminate"
_VALUE = f"(?i:{_MISSING}|{'|'.join(CONSTANTS)})"
_CALL = rf"(?i:\w+\.)?(?i:{'|'.join(FUNCTIONS)})[(\[]"
# How an entry starts, be it right or mistyped. Such a cell is never skipped as a name.
_ENTRY = re.compile(
    rf"""[-+][A-Za-z] | [-?]$ | \.\.\.$ | [(+\-=$]*+ (?:
        [.,]?\d | [√…⋯⋮\\\x1b] | \#[A-Z] | np\.\w+$ | {_CALL} | [A-Z][a-z]\w+\[[-.]?[0-9]
        | {_VALUE} (?: [*^] | \s*[-+*/)]\s* (?: [^A-Za-z\s] | {_CALL} | {_VALUE}\b ) )
    )""",
    re.VERBOSE,
)
# What is an entry, perhaps a missing one, unless it stands among names: e, null, SU(2).
_ENTRY_OR_NAME = re.compile(rf"[(=$]*(?:{_VALUE}$|[\w.]{{2,}}\([-.]?[0-9](?!.*\) [A-Za-z]))")
_JOINED_TO_A_NUMBER = re.compile(r"[-+*/^]\s+[-.]?[0-9]")


def is_word(cell: Cell) -> bool:
    return bool(cell.text) and not (_ENTRY.match(cell.text) or _ENTRY_OR_NAME.match(cell.text))


def are_names(cells: Row) -> bool:
    if not all(cell.text and not _ENTRY.match(cell.text) for cell in cells):
        return False
    return 2 * sum(map(is_word, cells)) >= len(cells)


def without_titles(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The last title or header, if there is one, and the rows below it."""
    rows = _without_empty_columns([row for row in rows if any(cell.text for cell in row)])
    count = 0
    while count < len(rows) - 1 and _is_title(rows[count], len(rows[-1])):
        count += 1
    count += count < len(rows) - 1 and _is_numbered_header(rows[count:])
    header, rows = rows[count - 1] if count else None, rows[count:]
    if not header or sum(bool(cell.text) for cell in header) < 2:  # a named column must have entries
        rows = _without_empty_columns(rows)
    check_equally_long(rows)
    return header if header and len(header) in (len(rows[0]), len(rows[0]) - 1) else None, rows


def without_labels(header: Row | None, rows: list[Row]) -> list[Row]:
    """The entries. Raises where the numbers 0, 1, 2, ... may or may not be labels."""
    has_index = len(rows[0]) > 1 and _has_index(rows, header)
    if not has_index and len(header or ()) < len(rows[0]):  # a title is no header
        if _is_numbering(rows[0], rows[1:], "a header", "Start it with #"):
            return rows[1:]
        first_column = [row[0] for row in rows]
        has_index = _is_numbering(first_column, [row[1:] for row in rows], "an index", "Remove it")
    return [row[1:] for row in rows] if has_index else rows


def counts(cells: Row, starts: tuple[int, ...] = (0,)) -> bool:
    """Whether the cells are 0, 1, 2, ..., or count so from another of `starts`."""
    return any(all(cell.text == str(k) for k, cell in enumerate(cells, start)) for start in starts)


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    used = [[k for k, cell in enumerate(row) if cell.text] for row in rows]
    first, last = min(row[0] for row in used), max(row[-1] for row in used)
    return [row[first : last + 1] for row in rows]


def _is_title(row: Row, width: int) -> bool:
    """Names, or a sentence with numbers in it that cannot be a damaged or labelled row."""
    filled = [cell for cell in row if cell.text]
    if len(row) >= width and any(re.fullmatch(_MISSING, cell.text.lower()) for cell in filled[1:]):
        return False
    if are_names(filled):
        return True
    words = [cell.text for cell in filled if is_word(cell)]
    if _ENTRY.match(filled[0].text) or max(map(len, words), default=0) <= 2:
        return False
    if len(filled) == width:
        is_sentence = (words[0].istitle() and not all(map(str.istitle, words))) or "=" in words
        return is_sentence and 2 * len(words) >= width
    return len(filled) < width or width == 1 or any(map(is_word, filled[-width:]))


def _are_labels(cells: Row) -> bool:
    return are_names(cells) and not any(_JOINED_TO_A_NUMBER.search(cell.text) for cell in cells)


def _is_numbered_header(rows: list[Row]) -> bool:
    """A line like `,0,1,2`, over rows that start with their labels."""
    first, labels = rows[0], [row[0] for row in rows[1:]]
    if len(first) == len(rows[-1]) - 1:
        return counts(first) and (counts(labels) or _are_labels(labels))
    if not first[0].text:
        repeats_labels = [cell.text for cell in first[1:]] == [cell.text for cell in labels]
        return counts(first[1:]) or counts(labels) or repeats_labels or _are_labels(labels)
    return is_word(first[0]) and counts(first[1:], (0, 1)) and counts(labels, (0, 1))


def _has_index(rows: list[Row], header: Row | None) -> bool:
    labels, height, width = [row[0] for row in rows], len(rows), len(rows[0])
    if not header:
        return height > 1 and _are_labels(labels) and len({cell.text for cell in labels}) == height
    is_unnamed = 1 < len(header) < width  # as pandas prints it
    if _are_labels(labels) or (is_unnamed and counts(labels, (0, 1))):
        return True
    if len(header) == width and (_INDEX_NAMES.fullmatch(header[0].text) or counts(header[1:], (0, 1))):
        return any(cell.text for cell in header[1:])
    if (
        counts(labels, (0, 1))
        and height > 1
        and _is_usual(height, width - 1)
        and not _is_usual(height, width)
    ):
        raise labels[0].error(
            "this column may be an index or entries. Remove it, or write its first entry as a decimal."
        )
    return False


def _is_usual(height: int, width: int) -> bool:
    """Whether a matrix is likely to have this shape: square, or with sides that are powers of two."""
    return height == width or height.bit_count() == width.bit_count() == 1


def _is_numbering(line: Row, rest: list[Row], name: str, remedy: str) -> bool:
    """Whether a line 0, 1, 2, ... is pandas' header or index, when nothing else marks it as such."""
    if not (rest and rest[0] and counts(line)):
        return False
    height, width = len(rest), len(rest[0])
    whole = (height + 1, width) if name == "a header" else (height, width + 1)
    if _is_usual(*whole):
        return False
    has_integers = any(re.fullmatch(r"-?[0-9]+", cell.text) for row in rest for cell in row)
    if _is_usual(height, width) and not has_integers:
        return True
    if len(line) == 1:
        return False
    raise line[0].error(
        f"the numbers 0, 1, ... may be {name} or entries. {remedy}, or write the first as 0.0."
    )
