"""The value of a cell. Plain numbers are read here, quickly, and all else by the grammar in formulas.py."""

import cmath
import math
import re
from decimal import Decimal
from typing import Any

from ...core import exact
from ...core.errors import Remedy
from ...core.lazy import sympy
from . import formulas
from .cells import Cell, Row
from .formulas import LONGEST, UNSIGNED, FormulaError

_REAL = re.compile(f"[+-]?{UNSIGNED}")
_RATIO = re.compile("([+-]?[0-9]+)/([1-9][0-9]*)")
_COMPLEX = re.compile(
    rf"(\()?(?:(?P<real>{_REAL.pattern})\s*(?=[+-]))?"
    rf"\+?(?P<sign>-?)\s*(?P<imaginary>{UNSIGNED})[ *]?(?:im|[ijIJ])(?(1)\))"
)
PAIR = re.compile(rf"\((?P<real>{_REAL.pattern}),\+?(?P<sign>-?)(?P<imaginary>{UNSIGNED})\)")  # as in C++
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9][0-9]{0,2}([,' _])[0-9]{3}(?:\1[0-9]{3})*(?:\.[0-9]*)?"),
    ",": re.compile(r"[+-]?[1-9][0-9]{0,2}([.' _])[0-9]{3}(?:\1[0-9]{3})*(?:,[0-9]*)?"),
}


def is_plain(text: str) -> bool:
    """Whether it is a real or complex number in digits."""
    return bool(_REAL.fullmatch(text) or _COMPLEX.fullmatch(text))


def values_of(rows: list[Row], exactly: bool, decimal: str = ".", in_pairs: bool = False) -> list[list[Any]]:
    """As `value_of`, for rows of cells."""
    known: dict[str, Any] = {}

    def value(cell: Cell) -> Any:
        if cell.text not in known:
            known[cell.text] = value_of(cell, exactly, decimal, in_pairs)
        return known[cell.text]

    return [(not exactly and _floats(row, decimal)) or list(map(value, row)) for row in rows]


def _floats(row: Row, decimal: str) -> list[float] | None:
    """A short cut for a row of plain real numbers."""
    text = "\n".join([cell.text for cell in row])
    if text.strip(f"0123456789eE+-\n{decimal}"):
        return None
    try:
        values = list(map(float, text.replace(",", ".").split("\n")))
    except ValueError:
        return None
    return values if len(values) == len(row) and math.isfinite(sum(values)) else None


def value_of(cell: Cell, exactly: bool, decimal: str = ".", in_pairs: bool = False) -> Any:
    """A SymPy number if `exactly`, else a float or a complex. With `in_pairs`, (1,2) is 1 + 2i."""
    if not cell.text:
        raise cell.error("the entry is empty. Write 0 for a zero.")
    try:
        value = _value(cell.text, exactly, decimal, in_pairs)
        return value if exactly else as_float(value, cell)
    except FormulaError as error:
        advice = error.advice or "Write entries like 0, -1.5e3, 1/3, 1+2i or sqrt(2)"
        raise cell.error(f"{shown(cell.text)} {error}. {advice}.") from None


def as_float(value: Any, cell: Cell) -> float | complex:
    if not isinstance(value, float | complex):
        value = complex(value.evalf(20))
    if not cmath.isfinite(value):
        raise cell.error(f"{shown(cell.text)} is too large for a float.", Remedy("pass {}", "exact", True))
    return value


def shown(text: str) -> str:
    """For a message."""
    text = text if len(text) <= 40 else f"{text[:37]}..."
    return f"'{text}'" if text.isprintable() else repr(text)


def _value(text: str, exactly: bool, decimal: str, in_pairs: bool) -> Any:
    if match := _GROUPED[decimal].fullmatch(text):
        text = text.replace(match[1], "")
    if decimal == ",":
        if "." in text:
            raise FormulaError("has a decimal point, where others have a comma", "Use one of them")
        text = text.replace(",", ".")
    if len(text) <= LONGEST:
        if _REAL.fullmatch(text):
            return real_number(text, exactly)
        if match := (PAIR if in_pairs else _COMPLEX).fullmatch(text):
            real = real_number(match["real"] or "0", exactly)
            imaginary = real_number(match["sign"] + match["imaginary"], exactly)
            return real + sympy.I * imaginary if exactly else complex(real, imaginary)
        if not exactly and len(text) < 300 and (match := _RATIO.fullmatch(text)):
            return int(match[1]) / int(match[2])
    return formulas.value_of(text, exactly)


def real_number(text: str, exactly: bool) -> Any:
    """From digits, with an exponent as in C or in Fortran."""
    text = text.replace("d", "e").replace("D", "e")
    return exact.from_number(Decimal(text)) if exactly else float(text)
