"""Pauli sums in text: tables of strings and coefficients, or as OpenFermion, Qiskit and Python print one."""

import re
from itertools import takewhile
from typing import Any, NamedTuple

from ...core import pauli_sums
from ...core.pauli_sums import PauliSum
from . import headers
from .cells import Cell, Row, split

_STRING = re.compile("[IXYZ]+")
_NUMBERED = re.compile(r"\[?((?:[XYZ][0-9]{1,9} *)*)\]?")  # X0 Y2
_LIKE_A_STRING = re.compile("[IXYZ_]+|[ixyz]{2,}|(?:[XYZ][0-9]+ ?){2,}")

_OPENFERMION = re.compile(
    r"\s*(?P<coefficient>[^\s\[][^\[\n]*+)(?P<string>\[(?:[XYZ][^\]\n]*)?\])(?:\s*(\+))?"
)
_QISKIT = re.compile(r"SparsePauliOp\(\[(?P<strings>[^\]]*)\],\s*coeffs=\[(?P<coefficients>[^\]]*)\]\)")
_PYTHON = re.compile(r"""\{(\s*['"].*)\}|\[(\s*\(\s*['"].*)\]""", re.DOTALL)


class WrittenTerm(NamedTuple):
    string: Cell
    coefficient: Cell


def terms_in(rows: list[Row]) -> list[WrittenTerm]:
    """Those of a table in which one column holds Pauli strings. For any other table, none."""
    if len(rows[0]) == 3 and headers.counts([row[0] for row in rows], (0, 1)):
        rows = [row[1:] for row in rows]
    for k in (0, -1) if len(rows[0]) > 1 else ():
        names = [row[k].text for row in rows]
        strings = list(filter(_LIKE_A_STRING.fullmatch, names))
        if 2 * len(strings) < len(rows) or set(strings) == {"I"}:
            continue  # a lone I is the imaginary unit
        if len(rows[0]) == 2:
            return [WrittenTerm(row[k], row[-1 - k]) for row in rows]
        if len(names[0]) > 1 and len(rows[0]) != len(rows) + 1:
            raise rows[0][k].error("a Pauli sum has one coefficient for each string. Write it like 1+2i.")
    return []


def check_none_skipped(terms: list[WrittenTerm], all_rows: list[Row]) -> None:
    """A first term with a damaged coefficient looks like a title."""
    first = terms[0].string
    for row in takewhile(lambda row: row[-1].start < min(cell.start for cell in terms[0]), all_rows):
        for cell in row:
            if len(cell.text) == len(first.text) and _STRING.fullmatch(cell.text):
                raise cell.error(
                    "this Pauli string has no coefficient. Give it one, or start the line with #."
                )


def printed_terms(text: Cell) -> list[WrittenTerm]:
    """Those of a sum as a program prints it. For any other text, none."""
    if match := _QISKIT.fullmatch(text.text):
        strings, coefficients = (split(text.part(*match.span(k)), ",") for k in (1, 2))
        if len(strings) != len(coefficients):
            raise text.error(f"there are {len(strings)} strings, but {len(coefficients)} coefficients.")
        return [WrittenTerm(s.stripped("'"), c) for s, c in zip(strings, coefficients, strict=True)]
    if match := _PYTHON.fullmatch(text.text):
        items = split(text.part(*match.span(match.lastindex or 1)).stripped(", \n"), ",")
        return [_python_term(item) for item in items]
    if (match := _OPENFERMION.match(text.text)) and match["coefficient"].endswith(" "):
        return _openfermion_terms(text)
    return []


def _python_term(item: Cell) -> WrittenTerm:
    is_pair = item.text.startswith("(") and item.text.endswith(")")
    parts = split(item.part(1, -1), ",") if is_pair else split(item, ":")
    if len(parts) != 2:
        raise item.error("a term is a Pauli string and its coefficient, like 'XZ': 0.5 or ('XZ', 0.5).")
    return WrittenTerm(parts[0].stripped("'\""), parts[1])


def _openfermion_terms(text: Cell) -> list[WrittenTerm]:
    terms, position = [], 0
    while match := _OPENFERMION.match(text.text, position):
        terms.append(WrittenTerm(*(text.part(*match.span(name)).stripped() for name in WrittenTerm._fields)))
        position = match.end()
        if not match[3]:
            break
    if not match or position < len(text.text):
        rest = text.part(position).stripped()
        raise rest.error("expected terms like 0.5 [X0 Z1], with a + between each two and nothing after.")
    return terms


def sum_of(terms: list[WrittenTerm], values: list[list[Any]]) -> PauliSum:
    """`values` holds a row for each coefficient."""
    pairs = [(term.string, row[0]) for term, row in zip(terms, values, strict=True)]
    if any(re.search(r"[0-9\[]", string.text) for string, _ in pairs):
        return pauli_sums.numbered([(_letters(string), value) for string, value in pairs]).in_qubit_order()
    for string, _ in pairs:
        if not _STRING.fullmatch(string.text):
            raise string.error("a Pauli string has the letters I, X, Y and Z alone.")
        if len(string.text) != (width := len(terms[0].string.text)):
            raise string.error(
                f"the first Pauli string has {width} letters, and so must this. Fill up with I."
            )
    return pauli_sums.coefficients([(string.text, value) for string, value in pairs])


def _letters(string: Cell) -> dict[int, str]:
    factors = re.findall("([XYZ])([0-9]+)", string.text)
    if string.text == "I" or _NUMBERED.fullmatch(string.text):
        if len(letters := {int(qubit): letter for letter, qubit in factors}) == len(factors):
            return letters
    raise string.error("a Pauli string is like X0 Y2 Z3, with each qubit at most once.")
