"""Matrices as text: delimited tables, and the bracketed forms of Python, NumPy and MATLAB."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..core.lazy import sympy
from . import margins
from .cells import Cell, CellError, value_of
from .margins import Row

_LOOKALIKES = str.maketrans("−–﹣－\u00a0\u202f\u2009\u3000\u200b\ufeff", "----      ")
# A spreadsheet's #DIV/0! is no comment, and neither is the end of 50 %.
_COMMENT = re.compile(
    r"""^[ \t"]* (?: % | // | ``` | \#(?![A-Z/0]+[!?] | N/A | \#\#+[,;\t]) ) .*
      | (?<=\s) (?: \#(?![A-Z/0]+[!?] | N/A | \#\#) | // | %(?=[ \t]*[A-Za-z]) ) .*
      | ^sep=.$""",
    re.MULTILINE | re.VERBOSE,
)
_COMMON_FACTOR = re.compile(r"^\s*([0-9.]+e[+-][0-9]+) \*[ \t]*$", re.MULTILINE)  # as MATLAB displays it
_SPACED = re.compile(r'"[^"]*"|\([^()]*\)|\S+(?: *(?<=[\d.] )[-+] +\S+[ij]\b| *(?<=[\d.][-+]) +\S+[ij]\b)?')
_BRACKETED = re.compile(r"^[ \t]*(?:\w+\s*=\s*)?(?:[\w.]+\()?\[", re.MULTILINE)
_AFTER_BRACKETS = re.compile(r"(?:,\s*dtype=[\w.]+)?\)?[\s;]*")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def parse(text: str, exactly: bool) -> Any:
    """A NumPy array, or a SymPy matrix if `exactly`."""
    text = _COMMENT.sub("", text.translate(_LOOKALIKES))
    factor = None
    if match := _COMMON_FACTOR.search(text):
        factor = value_of(_cell(text, match.start(1), match[1]), ".", exactly)
        text = text[: match.start(1)] + text[match.end() :]
    if not re.search(r'[^\s,;"\[\]]', text):
        raise ValueError("A matrix needs at least one entry, but there is none.")
    match = _BRACKETED.search(text)
    values = _bracketed(text, match.end() - 1, exactly) if match else _delimited(text, exactly)
    matrix = sympy.Matrix(values) if exactly else np.array(values)
    if not exactly and not matrix.imag.any():
        matrix = matrix.real
    return matrix if factor is None else factor * matrix


def _cell(text: str, position: int, content: str) -> Cell:
    return Cell(content, text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position))


def _delimited(text: str, exactly: bool) -> list[list[Any]]:
    """Reads the table in each dialect that it might be in. All that succeed must agree."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t"')]
    readings: list[tuple[list[list[Any]], Cell]] = []
    errors: dict[str, list[CellError]] = {}
    for delimiter, decimal in _dialects([line for _, line in lines]):
        if readings and delimiter == " ":
            continue
        try:
            rows = margins.body([_split(number, line, delimiter) for number, line in lines])
            values = [[value_of(cell, decimal, exactly) for cell in row] for row in rows]
        except CellError as error:
            errors.setdefault(delimiter, []).append(error)
            continue
        if decimal == "," and delimiter != ";":
            _check_not_thousands(rows)
        readings.append((values, rows[0][0]))
    if not readings:
        likeliest = next(iter(errors.values()))
        raise max(likeliest, key=lambda error: error.cell[1:])  # the reading that got furthest
    if any(values != readings[0][0] for values, _ in readings):
        raise readings[0][1].error(
            "the commas may separate entries or be decimal commas. "
            "Put the matrix in [brackets], or use decimal points."
        )
    return readings[0][0]


def _dialects(lines: list[str]) -> Iterator[tuple[str, str]]:
    """Delimiters and decimal marks. The last line is the likeliest to hold entries only."""
    last = next((line for line in reversed(lines) if re.search(r"[0-9ij]", line)), lines[-1])
    decimals = ".," if any("," in line for line in lines) else "."
    for delimiter in ";\t,| ":
        if delimiter in last or delimiter == " ":
            for decimal in decimals:
                is_plausible = delimiter != " " or decimal == "." or re.search(r"[0-9ij]\s+[-+0-9]", last)
                if is_plausible and (delimiter != decimal or '"' in last):
                    yield delimiter, decimal
    if ";" in last and (len(lines) == 1 or not any(";" in line.rstrip("; ") for line in lines)):
        yield ",;", "."  # MATLAB's rows without their brackets


def _split(number: int, line: str, delimiter: str) -> Row:
    if delimiter == " ":
        return [
            Cell(match[0].strip('"'), number, match.start() + 1)
            for match in _SPACED.finditer(line.rstrip("; "))
        ]
    cells, position = [], 0
    pattern = re.compile(f' *"[^"]*" *(?=[{delimiter}]|$)|[^{delimiter}]*')
    while position <= len(line) and (match := pattern.match(line, position)):
        content = match[0].strip().strip('"').strip()
        cells.append(Cell(content, number, position + 1 + max(match[0].find(content), 0)))
        position = match.end() + 1
    return cells


def _check_not_thousands(rows: list[Row]) -> None:
    cells = [cell for row in rows for cell in row if "," in cell.text]
    if cells and all(_THOUSANDS.fullmatch(cell.text) for cell in cells):
        raise cells[0].error(
            f"the comma in {cells[0].text} may mark decimals or thousands. Use a point, or none."
        )


def _bracketed(text: str, start: int, exactly: bool) -> list[Any]:
    end = text.rfind("]")
    if end < start or not _AFTER_BRACKETS.fullmatch(text, end + 1):
        raise _cell(text, max(end, start), "").error(
            "the matrix must end with the ] that closes its first [."
        )
    is_nested = "[" in text[start + 1 : end]
    pattern = re.compile(r"\[([^\[\]]*)\]" if is_nested else r"([^;\n]+)")
    rows, position = [], start + 1
    for match in [*pattern.finditer(text, start + 1, end), None]:
        if stray := re.compile(r"[^\s,;]").search(text, position, match.start() if match else end):
            raise _cell(text, stray.start(), "").error(
                "a matrix is a list of rows, each in one pair of brackets."
            )
        if match:
            position = match.end()
            if row := _entries(text, *match.span(1)):
                rows.append(row)
            elif is_nested:
                raise _cell(text, match.start(), "").error("the row is empty. Give it entries.")
    for row in rows:
        if len(row) != len(rows[0]):
            raise row[0].error(
                f"the matrix is ragged: this row has {len(row)} entries, and the first has {len(rows[0])}."
            )
    values = [[value_of(cell, ".", exactly) for cell in row] for row in rows]
    return (
        values[0] if len(values) == 1 and not is_nested else values
    )  # as in `synth`, a flat list is a state


def _entries(text: str, start: int, end: int) -> Row:
    _, line, column = _cell(text, start, "")
    content, cells = text[start:end], []
    for number, part in enumerate(content.split("\n"), line):
        found = _split(number, part.rstrip(", \t"), "," if "," in content else " ") if part.strip() else []
        cells += [cell._replace(column=cell.column + (column - 1) * (number == line)) for cell in found]
    return cells
