"""A gate's angle, in units of pi: a `Fraction` if it is a simple one, else a float or a SymPy value."""

import math
from fractions import Fraction
from typing import Any, TypeAlias

from ..core import exact, labels
from ..core.errors import Refusal, Remedy
from ..core.lazy import sympy
from ..core.tolerances import FORMULA_ROUNDING

Angle: TypeAlias = Any

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)
_MOST_TYPED_DIGITS = 12  # a float that needs more has been computed or cut off, and was not meant as it is
_MOST_RADIANS = 100  # past this, dividing by pi would lose digits of the remainder


def snapped(number: float, slack: float) -> Angle:
    """A computed angle, as a simple fraction if it is within `slack` of one."""
    fraction = labels.simple_fraction(float(number), slack)
    return float(number) if fraction is None else fraction


def from_multiple_of_pi(multiple: Any) -> Angle:
    if labels.symbols_of(multiple):
        return _over_real_symbols(multiple)
    number = _finite(multiple)
    return snapped(number, FORMULA_ROUNDING * min(abs(number), 4))


def from_radians(radians: Any, exactly: bool = False) -> Angle:
    """With `exactly` it is never a float: 0.3 is 3/10, and a float that is no short decimal is refused."""
    if labels.symbols_of(radians):
        return sympy.expand_mul(_over_real_symbols(radians) / sympy.pi)
    number = reduced = _finite(radians)
    if abs(number) > _MOST_RADIANS:  # gates halve their angles, so the period is 4 pi
        reduced = 2 * math.atan2(math.sin(number / 2), math.cos(number / 2))
    angle = from_multiple_of_pi(reduced / math.pi)
    if not exactly or isinstance(angle, Fraction):
        return angle
    if float(f"{number:.{_MOST_TYPED_DIGITS}g}") != number:
        raise inexact(f"The angle {number!r} is neither a simple multiple of pi nor a short decimal.")
    return exact.without_floats(number) / sympy.pi


def inexact(problem: str) -> Refusal:
    return Refusal(f"{problem} Its exact value is not known.", Remedy("read it without {}", "exact", True))


def to_label(angle: Angle) -> labels.Label:
    """exp(i pi angle)."""
    if labels.is_exact(angle):
        return sympy.exp(sympy.expand_mul(sympy.I * sympy.pi * angle))
    if isinstance(angle, Fraction | int):
        return labels.label_of(angle)
    radians = math.pi * math.remainder(angle, 2)  # `% 2` would round a small negative angle
    return labels.plain(complex(math.cos(radians), math.sin(radians)))


def is_zero(angle: Angle) -> bool:
    """Up to whole turns, like `is_pi` and `is_clifford`."""
    return _quarter_turns(angle) == 0


def is_pi(angle: Angle) -> bool:
    return _quarter_turns(angle) == 2


def is_clifford(angle: Angle) -> bool:
    return _quarter_turns(angle) is not None


def _quarter_turns(angle: Angle) -> int | None:
    if not isinstance(angle, float | int | Fraction):
        return 0 if angle == 0 else None
    numerator, denominator = angle.as_integer_ratio()
    return 2 * numerator // denominator % 4 if denominator <= 2 else None


def _finite(value: Any) -> float:
    number = complex(value)
    if number.imag or not math.isfinite(number.real):
        raise ValueError(f"An angle must be a finite real number, got {value}.")
    return number.real


def _over_real_symbols(value: exact.Expr) -> exact.Expr:
    """The same expression with real symbols, and with pi/2 in place of 1.5707963267948966."""
    replacements = {symbol: sympy.Symbol(symbol.name, real=True) for symbol in value.free_symbols}
    for number in value.atoms(sympy.Float):
        multiple = from_multiple_of_pi(float(number) / math.pi)
        is_simple = isinstance(multiple, Fraction)
        replacements[number] = multiple * sympy.pi if is_simple else exact.without_floats(number)
    return value.xreplace(replacements)
