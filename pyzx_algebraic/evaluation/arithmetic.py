"""The three kinds of number that the evaluator computes with, behind one interface."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core import exact
from ..core.field import Field
from ..core.labels import EPSILON, Label
from ..core.lazy import sympy
from ..core.scalar import to_mpc

NOISE = 4 * EPSILON  # a sum this small, relative to its terms, holds nothing but rounding


class Arithmetic:
    dtype: Any = object
    bytes_per_number = 300
    is_exact = False

    def __init__(self) -> None:
        self.zero, self.one, self.minus_one = map(self.number, (0, 1, -1))

    def number(self, label: Label) -> Any:
        raise NotImplementedError

    def array(self, numbers: Iterable[Any]) -> np.ndarray:
        return np.fromiter(numbers, self.dtype)

    def add(self, a: Any, b: Any) -> Any:
        total = a + b
        return self.zero if abs(total) <= NOISE * abs(a) else total

    def add_runs(self, values: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The sum of each run of `values`, and whether it is nonzero."""
        sums = np.add.reduceat(values, starts)
        return sums, np.abs(sums) > NOISE * np.maximum.reduceat(np.abs(values), starts)

    def exponent(self, values: Any) -> int:
        """A power of two to take out of `values`, to keep them far from the ends of the range."""
        return 0

    def shifted(self, values: Any, exponent: int) -> Any:
        """values * 2**exponent."""
        return values * self.array([self.number(sympy.Integer(2) ** exponent)]) if exponent else values


class Floats(Arithmetic):
    """Fast. NumPy reports any overflow or underflow, and the work is then done again in `Wide`."""

    dtype = complex
    bytes_per_number = 16

    def number(self, label: Label) -> Any:
        number = np.complex128(label if isinstance(label, int | float | complex) else complex(to_mpc(label)))
        if not math.isfinite(abs(number)) or (not number and label != 0 and not exact.is_zero(label)):
            raise FloatingPointError
        return number

    def exponent(self, values: Any) -> int:
        exponent = math.frexp(np.abs(values).max(initial=0))[1]
        return exponent if abs(exponent) > 64 else 0

    def shifted(self, values: Any, exponent: int) -> Any:
        if not exponent:
            return values
        exponent = max(-5000, min(5000, exponent))
        return np.ldexp(values.real, exponent) + 1j * np.ldexp(values.imag, exponent)


class Wide(Arithmetic):
    """mpmath numbers: the precision of floats, with exponents of any size."""

    def number(self, label: Label) -> Any:
        return to_mpc(label)


class Exact(Arithmetic):
    """Elements of a SymPy domain that holds all the given labels."""

    is_exact = True

    def __init__(self, labels: Iterable[Label]) -> None:
        self.field = Field(map(self._expression, labels))
        super().__init__()

    @staticmethod
    def _expression(label: Label) -> exact.Expr:
        return exact.without_floats(label)

    def number(self, label: Label) -> Any:
        return self.field.element(self._expression(label))

    def add(self, a: Any, b: Any) -> Any:
        return a + b

    def add_runs(self, values: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sums = np.add.reduceat(values, starts)
        return sums, sums.astype(bool)
