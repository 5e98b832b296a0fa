"""SymPy expressions as JSON trees. Reading one only looks names up in fixed tables, and evaluates nothing."""

from typing import Any

from ..core import variables
from ..core.exact import Expr
from ..core.lazy import lazy, sympy

_assumptions = lazy("sympy.core.assumptions")

MOST_LABEL_NESTING = 64
_MOST_PRECISION = 100_000  # bits

_CONSTANTS = ("pi", "E", "I", "EulerGamma", "GoldenRatio", "Catalan")
_OPERATIONS = frozenset(
    """Add Mul Pow exp log sin cos tan cot sec csc sinc sinh cosh tanh coth sech csch asin acos
    atan acot atan2 asinh acosh atanh Abs sign re im arg conjugate floor ceiling erf erfc gamma
    factorial binomial besselj bessely besseli besselk zeta LambertW""".split()
)


def encode(value: Expr, depth: int = 0) -> list[Any]:
    if depth > MOST_LABEL_NESTING:
        raise ValueError(
            f"A saved label may nest {MOST_LABEL_NESTING} deep, and one nests deeper. Simplify it first."
        )
    if value.is_Rational:  # hexadecimal, because Python limits the length of decimal text
        return ["rational", hex(value.p), hex(value.q)]
    if value.is_Float:
        negative, mantissa, exponent, _ = value._mpf_
        return ["float", hex(-mantissa if negative else mantissa), exponent, value._prec]
    if variables.is_boolean(value):  # the file's `variable_types` tells that it is Boolean
        return ["symbol", value.name, {"real": True}]
    if type(value) is sympy.Symbol:
        return ["symbol", value.name, value._assumptions_orig]
    if type(value) is sympy.Dummy:
        return ["dummy", value.name, value._assumptions_orig, value.dummy_index]
    for name in _CONSTANTS:
        if value is getattr(sympy, name):
            return ["constant", name]
    name = type(value).__name__
    if isinstance(value, sympy.core.function.AppliedUndef):
        return ["function", name, value.func._kwargs, *(encode(x, depth + 1) for x in value.args)]
    if name in _OPERATIONS and type(value) is getattr(sympy, name):
        return [name, *(encode(x, depth + 1) for x in value.args)]
    raise ValueError(
        f"A saved label may hold numbers, symbols and elementary functions, but not {name}, as in {value}. "
        "Replace that part by a symbol or a number."
    )


def decode(tree: Any, depth: int = 0) -> Expr:
    if depth > MOST_LABEL_NESTING:
        raise ValueError(f"a label nests more than {MOST_LABEL_NESTING} deep")
    match tree:
        case ["rational", str(p), str(q)] if int(q, 16) > 0:
            return sympy.Rational(int(p, 16), int(q, 16))
        case ["float", str(mantissa), int(exponent), int(bits)] if (
            max(bits, abs(exponent)) <= _MOST_PRECISION
        ):
            number = sympy.Rational(int(mantissa, 16)) * sympy.Integer(2) ** exponent
            return sympy.Float(number, precision=bits)
        case ["symbol", str(name), dict(assumptions)]:
            return sympy.Symbol(name, **_checked(assumptions))
        case ["dummy", str(name), dict(assumptions), int(index)]:
            return sympy.Dummy(name, dummy_index=index, **_checked(assumptions))
        case ["constant", str(name)] if name in _CONSTANTS:
            return getattr(sympy, name)
        case ["function", str(name), dict(assumptions), *parts]:
            return sympy.Function(name, **_checked(assumptions))(*(decode(x, depth + 1) for x in parts))
        case [str(name), *parts] if name in _OPERATIONS and parts:
            return getattr(sympy, name)(*(decode(x, depth + 1) for x in parts), evaluate=False)
    raise ValueError(f"{tree!r:.60} is not an exact label")


def _checked(assumptions: dict[str, Any]) -> dict[str, Any]:
    known = _assumptions._assume_defined
    if not all(name in known and isinstance(value, bool | None) for name, value in assumptions.items()):
        raise ValueError(f"{assumptions!r:.60} are not assumptions on a symbol")
    return assumptions
