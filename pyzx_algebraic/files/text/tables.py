"""Tables without brackets. A dialect is a delimiter and a decimal mark; all that fit a table must agree."""

import re
from typing import Any, NamedTuple

import numpy as np

from . import brackets, entries, headers, paulis
from .cells import Cell, CellError, Row, entries_of, lines_of, split

_DELIMITERS = ";\t,| "  # in the order in which they are believed


class Reading(NamedTuple):
    value: Any  # a list of rows, or a Pauli sum
    cells: list[Row]

    def with_a(self, character: str) -> Row:
        return [cell for row in self.cells for cell in row if character in cell.text]


def of_plain_numbers(text: str) -> np.ndarray | None:
    """A short cut through NumPy, for a table of real numbers alone that leaves nothing to decide."""
    text = text.strip()
    if not re.fullmatch(r"[-+.0-9eE \n]*+|[-+.0-9eE\t\n]*+|[-+.0-9eE,\n]*+", text):
        return None
    delimiter = next((mark for mark in ",\t" if mark in text), None)
    try:
        array = np.loadtxt(text.split("\n"), delimiter=delimiter, ndmin=2)
    except ValueError:
        return None
    may_be_numbered = any((line == np.arange(len(line))).all() for line in (array[0], array[:, 0]))
    return array if np.isfinite(array).all() and not may_be_numbered else None


def read(table: Cell, exactly: bool) -> Any:
    """A list of rows of values, or a Pauli sum."""
    lines = lines_of(table)
    last = next((line for line in reversed(lines) if re.search("[0-9ij]", line.text)), lines[-1])
    readings: list[Reading] = []
    errors: list[CellError] = []
    for delimiter in _DELIMITERS:
        if delimiter == " ":  # no rival to another delimiter, unless that leaves some inside its entries
            may_fit = not readings or any(len(split(cell, " ")) > 1 for cell in readings[0].with_a(" "))
        else:
            may_fit = len(split(last, re.escape(delimiter))) > 1
        if may_fit:
            try:
                readings += _readings(lines, delimiter, exactly)
            except CellError as error:
                errors.append(error)
    if lines[0].text.rstrip().endswith(";") or (len(lines) == 1 and ";" in last.text):
        readings += _as_in_matlab(table, exactly)
    if not readings:
        raise errors[0]
    if any(reading.value != readings[0].value for reading in readings):
        corner = readings[0].cells[0][0]
        doubt = (
            "the commas may separate entries, mark thousands or be decimal commas"
            if "," in table.text
            else "the spaces may separate entries or lie inside them"
        )
        raise corner.error(
            f"{doubt}. Put the matrix in [brackets], and give its numbers a decimal point only."
        )
    return readings[0].value


def _readings(lines: Row, delimiter: str, exactly: bool) -> list[Reading]:
    """Those with a decimal point and with a decimal comma that succeed. Raises if neither does."""
    all_rows = [entries_of(line.stripped("; ") if delimiter == " " else line, delimiter) for line in lines]
    header, rows = headers.without_titles(all_rows)
    if terms := paulis.terms_in(rows):
        paulis.check_none_skipped(terms, all_rows)
    cells = [[term.coefficient] for term in terms] if terms else headers.without_labels(header, rows)
    in_pairs = all(entries.PAIR.fullmatch(cell.text) for row in cells for cell in row)
    with_commas = [] if in_pairs else [cell for row in cells for cell in row if "," in cell.text]
    if delimiter == " " and len(rows[0]) == 1 and '"' not in lines[-1].text:
        for cell in with_commas:
            if len(split(cell, ",")) > 1:
                raise cell.error("the comma may separate entries or be a decimal comma. Use a decimal point.")
    readings, errors = [], []
    for decimal in ".," if with_commas else ".":
        try:
            values = entries.values_of(cells, exactly, decimal, in_pairs)
            readings.append(Reading(paulis.sum_of(terms, values) if terms else values, cells))
        except CellError as error:
            errors.append(error)
    if not readings:
        raise max(errors, key=lambda error: error.start)  # the reading that got furthest
    if delimiter == ";" and not readings[0].with_a("."):
        return readings[-1:]  # semicolons come with decimal commas, so 1,234 is no thousand
    return readings


def _as_in_matlab(table: Cell, exactly: bool) -> list[Reading]:
    """Rows that end in semicolons, with their brackets left off."""
    try:
        rows = brackets.rows_of(table)
        return [Reading(entries.values_of(rows, exactly), rows)] if len(rows[0]) > 1 else []
    except CellError:
        return []
