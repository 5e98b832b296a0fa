"""Labels as short mathematics, in the part of LaTeX that Matplotlib understands too."""

import math
import re
from fractions import Fraction
from typing import Any, NamedTuple

from pyzx.symbolic import Poly

from ..core import exact, labels
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.precision import to_mpc
from ..core.scalar import SafeScalar
from ..core.tolerances import FORMULA_ROUNDING, ROUNDING

_LONGEST = 70  # characters; the rest of a longer label is left out
_LARGEST_PART = 10**6  # of a fraction that a float is shown as
_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
        upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega""".split(),
        strict=True,
    )
)
_NAME = re.compile(f"([A-Za-z]+|[{''.join(_GREEK)}])(?:_?([0-9]+)|_([A-Za-z0-9]+))?")


class Text(NamedTuple):
    """`math` is None where the label holds a name that is not plainly mathematics; it is then set as text."""

    plain: str
    math: str | None


def label_text(label: Label) -> Text:
    if not labels.is_exact(label):
        return Text(str(label), _number(label))
    if label.is_Rational and max(label.p.bit_length(), label.q.bit_length()) > 64:
        return Text(text := _decimal(to_mpc(label).real), text)
    plain = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(label))
    if len(plain) > _LONGEST:
        return Text(plain[: _LONGEST - 3] + "...", None)
    symbols = {symbol: _name(symbol.name) for symbol in label.atoms(sympy.Symbol)}
    functions = [f.name for f in label.atoms(sympy.core.function.AppliedUndef)]
    if None in symbols.values() or not all(re.fullmatch("[A-Za-z]", name) for name in functions):
        return Text(plain, None)
    return Text(plain, sympy.latex(label.evalf(3) if label.has(sympy.Float) else label, symbol_names=symbols))


def bracketed(text: Text) -> Text:
    """In brackets if it is a sum, so that it can stand as a factor."""
    outermost, count = text.plain if text.math is None else text.math, 1
    while count:
        outermost, count = re.subn(r"\{[^{}]*\}|\([^()]*\)", "#", outermost)
    if not re.search(r".[+-]", outermost):
        return text
    return Text(f"({text.plain})", text.math and f"\\left({text.math}\\right)")


def words_text(words: str) -> Text:
    """Upright, like the name of a rule."""
    is_plain = re.fullmatch("[A-Za-z0-9 ]+", words)
    return Text(words, "\\mathrm{" + words.replace(" ", "\\ ") + "}" if is_plain else None)


def phase_text(phase: Any) -> Text:
    if isinstance(phase, Poly):
        return label_text(exact.from_poly(phase) * sympy.pi)
    phase = Fraction(phase)
    if phase.denominator > 4096:
        return Text(f"{float(phase)}π", _decimal(float(phase)) + r"\pi")
    top = f"{phase.numerator if phase.numerator != 1 else ''}\\pi"
    return Text(f"{phase}π", top if phase.denominator == 1 else f"\\frac{{{top}}}{{{phase.denominator}}}")


def scalar_text(scalar: SafeScalar, is_exact: bool) -> Text | None:
    """None for 1."""
    if scalar.is_unknown:
        return Text("unknown", None)
    if is_exact or labels.is_exact(scalar.floatfactor) or scalar.free_vars():
        return None if (value := scalar.to_expression()) == 1 else label_text(value)
    halves, scalar.power2 = (scalar.power2, 0) if abs(scalar.power2) > 1000 else (0, scalar.power2)
    number = scalar.to_number()
    if halves:
        return Text(f"{number} sqrt(2)^{halves}", f"({_number(number)})\\sqrt{{2}}^{{{halves}}}")
    return None if abs(number - 1) < FORMULA_ROUNDING else label_text(labels.plain(number))


def _name(name: str) -> str | None:
    if not (match := _NAME.fullmatch(name)):
        return None
    stem, index = _GREEK.get(match[1], match[1]), match[2] or match[3]
    stem = f"\\{stem}" if stem in _GREEK.values() else stem if len(stem) == 1 else f"\\mathrm{{{stem}}}"
    return f"{stem}_{{{index}}}" if index else stem


def _number(number: Any) -> str:
    if isinstance(number, int):
        return str(number) if abs(number) < 10**6 else _decimal(number)
    real, imaginary = (x if abs(x) > ROUNDING * abs(number) else 0 for x in (number.real, number.imag))
    if not imaginary:
        return _real(real)
    if real and (phase := labels.phase_of(number, FORMULA_ROUNDING)) is not None:
        return f"e^{{{phase.numerator if phase.numerator != 1 else ''}i\\pi/{phase.denominator}}}"
    size = _real(abs(imaginary))
    sign = "-" if imaginary < 0 else "+" if real else ""
    return f"{_real(real) if real else ''}{sign}{'' if size == '1' else size}i"


def _real(x: float) -> str:
    """As a simple fraction or the root of one if it is that, else to three digits."""
    if 1 / _LARGEST_PART < abs(x) < _LARGEST_PART:
        for power, wrap in ((1, "{}"), (2, "\\sqrt{{{}}}")):
            fraction = Fraction(abs(x) ** power).limit_denominator(_LARGEST_PART)
            if abs(fraction - abs(x) ** power) <= FORMULA_ROUNDING * abs(x) ** power and _is_simple(
                fraction, power
            ):
                top, bottom = (
                    str(math.isqrt(n)) if power == 2 and math.isqrt(n) ** 2 == n else wrap.format(n)
                    for n in fraction.as_integer_ratio()
                )
                return "-" * (x < 0) + (top if bottom == "1" else f"\\frac{{{top}}}{{{bottom}}}")
    return _decimal(x) if x else "0"


def _is_simple(fraction: Fraction, power: int) -> bool:
    """Scalars are full of powers of 2, so a multiple of 32 is a simple denominator too."""
    top, bottom = fraction.as_integer_ratio()
    return bottom == power or (top < 1000 and bottom <= 64) or (top < 100 and bottom % 32 == 0)


def _decimal(x: Any) -> str:
    """Trailing zeros stay, so that 1.00 is seen not to be exactly 1."""
    digits, _, exponent = mpmath.nstr(
        mpmath.mpf(x), 3, strip_zeros=False, min_fixed=-3, max_fixed=3
    ).partition("e")
    return digits.rstrip(".") + (f"{{\\times}}10^{{{int(exponent)}}}" if exponent else "")
