"""Single entries of a matrix in text: 2, -1.5e3, 1/3, 1+2i, (0-1j), 2,5."""

import cmath
import re
from fractions import Fraction
from typing import Any, NamedTuple

from ..core import exact
from ..core.lazy import sympy

_UNSIGNED = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][+-]?[0-9]{1,4})?"
_PLAIN = re.compile(f"[+-]?{_UNSIGNED}")
_TERM = re.compile(
    f"(\\+-|[+-]?)({_UNSIGNED})?(?:/({_UNSIGNED}))?((?<=[0-9.])\\*?(?:im|[ijIJ])|[ijIJ])?(?:/({_UNSIGNED}))?"
)
_MEANT_AS_NUMBER = re.compile(
    r"[(+\-=$]*(?:[.,]?[0-9]|(?:nan|inf|infinity|pi)j?\b|[ij]$|(?:sqrt|exp|log|sin|cos|tan)\(|#[A-Z])|N/?A$",
    re.IGNORECASE,
)
_SPACE_ROUND_SIGN = re.compile(r"\s*([-+/*()])\s*")
_LONGEST = 4000


class Cell(NamedTuple):
    text: str
    line: int
    column: int

    def error(self, problem: str) -> "CellError":
        return CellError(self, problem)


class CellError(ValueError):
    def __init__(self, cell: Cell, problem: str) -> None:
        super().__init__(f"line {cell.line}, column {cell.column}: {problem}")
        self.cell = cell


def is_word(cell: Cell) -> bool:
    """Whether the cell is a name, and no number or mistyped one."""
    return bool(cell.text) and not _MEANT_AS_NUMBER.match(cell.text)


def value_of(cell: Cell, decimal: str, exactly: bool) -> Any:
    text = cell.text if decimal == "." else cell.text.replace(".", "?").replace(",", ".")
    try:
        if not exactly and _PLAIN.fullmatch(text):
            value: Any = float(text.lower().replace("d", "e"))
        else:
            real, imaginary = _parts(text)
            if exactly:
                return exact.from_number(real) + sympy.I * exact.from_number(imaginary)
            value = complex(real, imaginary)
    except (ValueError, ZeroDivisionError):
        found = f"{cell.text!r:.40} is not a finite number" if cell.text else "the entry is empty"
        raise cell.error(f"{found}. Write entries like 0, -1.5e3, 1/3 or 1+2i.") from None
    except OverflowError:
        value = cmath.inf
    if not cmath.isfinite(value):
        raise cell.error(f"{cell.text:.40} is too large for a float. Read the matrix exactly.")
    return value


def _parts(text: str) -> tuple[Fraction, Fraction]:
    text = _SPACE_ROUND_SIGN.sub(r"\1", text[:_LONGEST] + "?" * (len(text) > _LONGEST))
    in_brackets = text.startswith("(") and text.endswith(")")
    text = text[1:-1] if in_brackets else text
    parts: dict[bool, Fraction] = {}  # by whether it is the imaginary one
    while text or not parts:
        match = _TERM.match(text)
        sign, top, bottom, unit, later = match.groups() if match else [""] * 5
        if (
            not match
            or not (top or (unit and not bottom))
            or bool(unit) in parts
            or (parts and not sign)
            or (later and not unit)
        ):
            raise ValueError
        top, bottom, later = (Fraction((x or "1").lower().replace("d", "e")) for x in (top, bottom, later))
        parts[bool(unit)] = (-1 if "-" in sign else 1) * top / bottom / later
        text = text[match.end() :]
    if in_brackets and True not in parts:  # a spreadsheet means a negative number by (5)
        raise ValueError
    return parts.get(False, Fraction(0)), parts.get(True, Fraction(0))
