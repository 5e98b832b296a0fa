"""The grammar of an entry, such as exp(i*pi/4), Sqrt[2] or \\frac{1}{2}, and of what surrounds a matrix.

A formula is evaluated exactly, from the tables here. Nothing in it is run as code.
"""

import functools
import math
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from ...core import exact
from ...core.exact import Expr
from ...core.lazy import lazy, sympy

lark = lazy("lark")

UNSIGNED = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]{1,4})?"
MATRIX = "\0"  # stands for the matrix in the text around it, and is in no text itself
LONGEST = 4000  # characters; Python refuses integers of 4,300 digits
MOST_BITS = 2**15  # of a power

# Names in lower case, and what SymPy calls them.
CONSTANTS = {
    **dict.fromkeys(["i", "j", "im", "ⅈ", "imath", "imaginaryi"], "ImaginaryUnit"),
    **dict.fromkeys(["e", "ℯ", "ⅇ", "exponentiale"], "Exp1"),
    **dict.fromkeys(["pi", "π"], "Pi"),
    **{"true": "One", "false": "Zero"},
}
_TRIGONOMETRIC = ("sin", "cos", "tan")
FUNCTIONS = {
    **{name: name for name in ("sqrt", "cbrt", "exp", "log", "conjugate")},
    **{"ln": "log", "abs": "Abs", "conj": "conjugate"},
    **{name + h: name + h for name in _TRIGONOMETRIC for h in ("", "h")},
    **{arc + name: "a" + name for name in _TRIGONOMETRIC for arc in ("a", "arc")},
}
_PAIRS = ("complex", "fraction", "rational")
# Calls that change no value: those of NumPy, SymPy, Qiskit, QuTiP, PyTorch and Mathematica.
_WRAPPERS = (
    "(?:as)?array|(?:im)?(?:mutable)?(?:dense|sparse)?matrix|matrixform|tensor|qobj"
    "|operator|statevector|densitymatrix|(?:u?int|float|complex)[0-9]+|c?longdouble"
)


def _names(names: Any) -> str:
    """A pattern for the names in every spelling: pi, Pi, np.pi, \\pi, \\mathrm{pi} and \\[Pi]."""
    name = f"(?:{'|'.join(sorted(names, key=len, reverse=True))})"
    prefix = r"(?:(?:np|numpy|jnp|torch|qutip|c?math|sp|sy|sym|sympy)\.|\\)?"
    return rf"/{prefix}{name}_?(?![a-z_])|\\(?:mathrm|text|operatorname)\{{{name}\}}|\\\[{name}\]/i"


_GRAMMAR = rf"""
?sum: product | sum "+" product -> add | sum "-" product -> subtract
?product: signed | product _TIMES signed -> multiply | product _OVER signed -> divide
        | product implied -> multiply
?signed: power | "+" signed | "-" signed -> negate
?power: number | number _POWER signed -> power | implied
?implied: atom | atom _POWER signed -> power
?atom: constant | group | fraction | matrix | "[" matrix "]"
     | FUNCTION [SQUARED] argument -> call
     | PAIR ("(" | "[") sum "," sum (")" | "]") -> pair
     | _WRAPPER ("(" sum _OPTION* ")" | "[" sum "]")
     | _JULIA_TYPE matrix
     | "√" (number | constant | group) -> root
     | _ROOT ["[" sum "]"] piece -> latex_root
?argument: group | fraction | "[" sum "]"
?group: "(" sum ")" | "{{" sum "}}"
?piece: "{{" sum "}}" | constant | DIGIT -> number
fraction: _FRACTION piece piece -> divide
number: NUMBER
constant: CONSTANT
matrix: MATRIX

NUMBER: /(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:`[0-9.]*)?(?:(?:[eEdD]|\*\^)[+-]?[0-9]{{1,4}})?/
DIGIT: /[0-9]/
MATRIX: /\x00/
CONSTANT: {_names(CONSTANTS)}
FUNCTION: {_names(FUNCTIONS)}
PAIR: {_names(_PAIRS)}
_WRAPPER.2: {_names([_WRAPPERS])}
_JULIA_TYPE.3: /(?:Bool|U?Int[0-9]*|Float[0-9]+|ComplexF[0-9]+|(?:Complex|Rational)\{{\w+\}})(?=\x00)/
_OPTION: /,\s*(?:dtype|shape|dims|input_dims|output_dims|requires_grad)\s*=\s*(?:\([0-9, ]*\)|[\w.'"<>=]+)/
SQUARED: /\^(?:[2-9]|\{{[2-9]\}})/
_ROOT.2: "\\sqrt"
_FRACTION: /\\[dt]?frac/
_TIMES: /\*(?!\*)|[×·⋅]|\\cdot(?!s)|\\times/
_OVER: /\/\/?/
_POWER: "^" | "**"
%ignore /\s+|~|\\[ ,;:!]|\\(?:left|right|[bB]igg?[lr]?|q?quad|displaystyle|phantom\{{-\}})(?![a-z])/
"""

# The grammar would give these a value, but their writer may have meant another: pattern, problem, advice.
_DOUBTFUL = [
    (  # 2024-01-02, 1 - 2, 1/2/2024
        rf"^[+-]?{UNSIGNED}(?:(?:\s*[-+]\s*{UNSIGNED})+|(?:/{UNSIGNED}){{2,}})$",
        "may be a date, a range or several entries",
        "Write one number",
    ),
    (  # 1/2i, e^2i, e^iπ
        rf"(?:[/^]|\*\*)\s*-?(?>{UNSIGNED})(?!\\[rct,;! ])[A-Za-zπ√(\\]|\^-?[ij]\s*(?:pi|π|\\pi)",
        "can be grouped in two ways",
        "Add brackets or a *",
    ),
    (  # 1\frac{1}{2}, \cos\frac{1}{2}\pi
        r"(?:[0-9]|\\(?:sin|cos|tan|exp))\s*\\[dt]?frac\{[0-9]+\}\{[0-9]+\}",
        "can be grouped in two ways",
        "Add brackets or a sign",
    ),
    (  # (5), 1.5(3)
        rf"(?:^|(?<![\w.]){UNSIGNED}\s*)\(\s*{UNSIGNED}\s*\)$",
        "has a number in brackets, which may be negative or an uncertainty",
        "Remove them",
    ),
    (r"[0-9.][eE](?![-+]?[0-9]|\^|xp)(?![a-z])", "has an exponent that is cut short", "For e, write 2*e"),
]


class _Multiple(NamedTuple):
    """The matrix times a factor. It allows no other arithmetic."""

    factor: Any = 1


class FormulaError(ValueError):
    """What is wrong with a formula, as words that follow it; what to do; and where in it the fault is."""

    def __init__(self, problem: str, advice: str = "", position: int = 0) -> None:
        super().__init__(problem)
        self.advice, self.position = advice, position


def value_of(text: str, exactly: bool) -> Expr:
    """The exact value of a formula. Unless `exactly`, a power too long to write out is rounded."""
    if len(text) > LONGEST:
        raise FormulaError(f"has more than {LONGEST:,} characters")
    for pattern, problem, advice in _DOUBTFUL:
        if match := re.search(pattern, text):
            raise FormulaError(problem, advice, match.start())
    try:
        return _parser(exactly).parse(text)
    except lark.UnexpectedInput as error:
        problem = "is not a finite number" if re.search("(?i)nan|inf", text) else "is not understood"
        raise FormulaError(problem, position=max(error.pos_in_stream or 0, 0)) from None
    except RecursionError:
        raise FormulaError("is nested too deeply") from None


def factor_in(surroundings: str, exactly: bool) -> Expr:
    """f, for a formula that is f times `MATRIX`."""
    return value_of(surroundings, exactly).factor


@functools.cache
def _parser(exactly: bool) -> Any:
    return lark.Lark(_GRAMMAR, start="sum", parser="lalr", transformer=_Actions(exactly))


def _action(function: Callable[..., Expr]) -> Callable[..., Expr]:
    """A rule's action on numbers, which refuses the matrix and any result that is not finite."""

    def action(self: Any, operands: list[Any]) -> Expr:
        if any(isinstance(operand, _Multiple) for operand in operands):
            raise FormulaError("does more to the matrix than scale it")
        value = function(self, *operands)
        if value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.AccumBounds):
            raise FormulaError("is not a finite number")
        return value

    return action


class _Actions:
    """One method for each named rule of the grammar."""

    def __init__(self, exactly: bool) -> None:
        self.exactly = exactly

    add = _action(lambda self, a, b: a + b)
    subtract = _action(lambda self, a, b: a - b)
    power = _action(lambda self, a, b: self._power(a, b))
    root = _action(lambda self, a: sympy.sqrt(a))
    latex_root = _action(lambda self, degree, a: self._power(a, 1 / sympy.S(2 if degree is None else degree)))
    constant = _action(lambda self, name: getattr(sympy.S, CONSTANTS[_bare(name)]))
    _inverse = _action(lambda self, a: 1 / a)

    def matrix(self, _: list[str]) -> _Multiple:
        return _Multiple()

    def number(self, tokens: list[str]) -> Expr:
        return exact.from_number(Decimal(re.sub(r"[dD]|\*\^", "e", re.sub("`[0-9.]*", "", tokens[0]))))

    def multiply(self, operands: list[Any]) -> Any:
        product = operator.mul(*(x.factor if isinstance(x, _Multiple) else x for x in operands))
        return _Multiple(product) if any(isinstance(x, _Multiple) for x in operands) else product

    def divide(self, operands: list[Any]) -> Any:
        return self.multiply([operands[0], self._inverse(operands[1:])])

    def negate(self, operands: list[Any]) -> Any:
        return self.multiply([-1, *operands])

    @_action
    def pair(self, name: str, a: Expr, b: Expr) -> Expr:
        return a + sympy.I * b if _bare(name) == "complex" else a / b

    @_action
    def call(self, name: str, exponent: str | None, argument: Expr) -> Expr:
        name = FUNCTIONS[_bare(name)]
        if name in ("sinh", "cosh"):
            self._power(sympy.E, argument)  # refuses a huge argument
        value = self._power(sympy.E, argument) if name == "exp" else getattr(sympy, name)(argument)
        return self._power(value, sympy.Integer(exponent.strip("^{}"))) if exponent else value

    def _power(self, base: Expr, exponent: Expr) -> Expr:
        if _bits_of_power(base, exponent) <= MOST_BITS:
            return base**exponent
        if not self.exactly:
            try:
                return exact.without_floats(exact.checked(sympy.S(complex(base) ** complex(exponent))))
            except (ArithmeticError, ValueError):
                pass
        raise FormulaError("holds a power that is too large", f"The limit is {MOST_BITS:,} bits")


def _bare(name: str) -> str:
    return re.findall(r"[^\W_]+", name.lower())[-1]


def _bits(value: Expr) -> float:
    """About as many as it takes to write the value out, with its powers expanded."""
    if value.is_Rational:
        return value.p.bit_length() + value.q.bit_length()
    if value.is_Pow or isinstance(value, sympy.exp):
        return _bits_of_power(*value.as_base_exp())
    return 2 + sum(map(_bits, value.args))


def _bits_of_power(base: Expr, exponent: Expr) -> float:
    # SymPy takes a rational power of a rational as the root of a whole power.
    size = exponent.p if exponent.is_Rational and base.is_Rational else exponent
    magnitude = abs(sympy.N(size, 5))
    return _bits(base) * (max(float(magnitude), 1) if magnitude.is_Number else math.inf) + _bits(exponent)
