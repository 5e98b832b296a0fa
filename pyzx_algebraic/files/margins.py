"""Taking titles, headers and row labels off a table."""

import re

from .cells import Cell, is_word

Row = list[Cell]

_INDEX_NAMES = re.compile(r"|unnamed: 0|index|row|rows", re.IGNORECASE)


def body(rows: list[Row]) -> list[Row]:
    """The rows of entries, equally long. Raises where a line of numbers may or may not be a margin."""
    rows = _without_empty_columns([row for row in rows if any(cell.text for cell in row)])
    width, header = len(rows[-1]), None
    while len(rows) > 1 and _is_title(rows[0], width):
        header, *rows = rows
    if len(rows) > 1 and _is_numbered_header(rows):
        header, *rows = rows
    if not header or sum(bool(cell.text) for cell in header) < 2:  # a named column must have entries
        rows = _without_empty_columns(rows)
    for row in rows:
        if len(row) != len(rows[0]):
            raise row[min(len(row), len(rows[0]) + 1) - 1].error(
                f"this row has {len(row)} entries, but line {rows[0][0].line} has {len(rows[0])}. "
                "Make the rows equally long, and start other lines with #."
            )
    if header and len(header) not in (len(rows[0]), len(rows[0]) - 1):
        header = None
    has_index = len(rows[0]) > 1 and _has_index(rows, header)
    if not has_index and len(header or ()) < len(rows[0]):  # a title is no header
        if _is_margin(rows[0], rows[1:], "a header", "Start it with #"):
            return rows[1:]
        has_index = _is_margin([row[0] for row in rows], [row[1:] for row in rows], "an index", "Remove it")
    return [row[1:] for row in rows] if has_index else rows


def _without_empty_columns(rows: list[Row]) -> list[Row]:
    used = [k for row in rows for k, cell in enumerate(row) if cell.text]
    first, last = min(used), max(used)
    return [row[first : last + 1] for row in rows]


def _counts(cells: list[Cell], starts: tuple[int, ...] = (0,)) -> bool:
    texts = [cell.text for cell in cells]
    return any(texts == [str(k) for k in range(start, start + len(cells))] for start in starts)


def _is_title(row: Row, width: int) -> bool:
    filled = [cell for cell in row if cell.text]
    if all(map(is_word, filled)):
        return True
    words = [cell.text for cell in filled if is_word(cell)]
    is_sentence = is_word(filled[0]) and max(map(len, words)) > 2
    return is_sentence and (len(filled) != width or len(words) > 1)


def _is_numbered_header(rows: list[Row]) -> bool:
    """A line like `,0,1,2`, over rows that start with their labels."""
    first, labels = rows[0], [row[0] for row in rows[1:]]
    if len(first) == len(rows[-1]) - 1:
        return _counts(first) and (_counts(labels) or all(map(is_word, labels)))
    if not first[0].text:
        names = [cell.text for cell in first[1:]]
        return (
            _counts(first[1:])
            or _counts(labels)
            or names == [cell.text for cell in labels]
            or all(map(is_word, labels))
        )
    return is_word(first[0]) and _counts(first[1:], (0, 1)) and _counts(labels, (0, 1))


def _has_index(rows: list[Row], header: Row | None) -> bool:
    labels = [row[0] for row in rows]
    if not header:
        return (
            len(rows) > 1 and all(map(is_word, labels)) and len({cell.text for cell in labels}) == len(rows)
        )
    is_unnamed = 1 < len(header) < len(rows[0])  # as pandas prints it
    if all(map(is_word, labels)) or (is_unnamed and _counts(labels, (0, 1))):
        return True
    if len(header) == len(rows[0]) and (
        _INDEX_NAMES.fullmatch(header[0].text) or _counts(header[1:], (0, 1))
    ):
        return any(cell.text for cell in header[1:])
    if (
        _counts(labels, (0, 1))
        and len(rows) > 1
        and not _is_natural(len(rows), len(rows[0]))
        and _is_natural(len(rows), len(rows[0]) - 1)
    ):
        raise labels[0].error(
            "this column may be an index or entries. Remove it, or write its first entry as a decimal."
        )
    return False


def _is_natural(height: int, width: int) -> bool:
    return height == width or height.bit_count() == width.bit_count() == 1


def _is_margin(line: Row, rest: list[Row], name: str, remedy: str) -> bool:
    """Whether a line 0, 1, 2, ... is pandas' header or index, when nothing else marks it as such."""
    if not (rest and rest[0] and _counts(line)):
        return False
    height, width = len(rest), len(rest[0])
    whole = (height + 1, width) if name == "a header" else (height, width + 1)
    if _is_natural(*whole) or (len(line) == 1 and not _is_natural(height, width)):
        return False
    if _is_natural(height, width) and not any(
        re.fullmatch(r"-?[0-9]+", cell.text) for row in rest for cell in row
    ):
        return True
    if len(line) == 1:
        return False
    raise line[0].error(
        f"the numbers 0, 1, ... may be {name} or entries. {remedy}, or write the first as 0.0."
    )
