"""The three kinds of number that the evaluator computes with, behind one interface."""

import cmath
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core import exact, tolerances
from ..core.field import Field
from ..core.floats import times_power_of_two
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.precision import to_mpc
from ..core.table import Table

_LARGEST_KEPT_EXPONENT = 64  # of two. Beyond it, an array is rescaled
_LARGEST_FLOAT_EXPONENT = 1000
_CACHED_ENTRIES, _FEWEST_COLUMNS = 2**14, 64  # in a slice of a large product


class Arithmetic:
    dtype: Any = object
    bytes_per_number = 300
    seconds_per_product = 1e-5
    rounding: Any = 0  # a sum is 0 if it is at most this fraction of its terms

    def __init__(self) -> None:
        self.zero, self.one, self.minus_one = map(self.number, (0, 1, -1))
        self.signs = self.array([self.one, self.minus_one])

    def number(self, label: Label) -> Any:
        raise NotImplementedError

    def array(self, numbers: Iterable[Any]) -> np.ndarray:
        return np.fromiter(numbers, self.dtype)

    def add(self, a: Any, b: Any) -> Any:
        total = a + b
        return self.zero if self.rounding and abs(total) <= self.rounding * abs(a) else total

    def add_runs(self, values: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The sum of each run of `values`, and whether it is nonzero."""
        sums = np.add.reduceat(values, starts)
        nonzero = sums.astype(bool)
        if self.rounding:  # moduli are slow, so only true sums are looked at
            ends = np.append(starts[1:], len(values))
            for k in np.flatnonzero(ends - starts > 1).tolist():
                nonzero[k] = abs(sums[k]) > self.rounding * max(map(abs, values[starts[k] : ends[k]]))
        return sums, nonzero

    def weigh(self, values: np.ndarray, weights: list[tuple[np.ndarray, Any]]) -> None:
        """Multiplies `values` by each weight where its mask holds."""
        for mask, weight in weights:
            np.multiply(values, self.array([weight]), out=values, where=mask)

    def matrix_product(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """x @ y, in which sums that cancel are 0."""
        product = x @ y
        if self.rounding:
            least, width = np.abs(x) * self.rounding, product.shape[-1]
            step = max(_FEWEST_COLUMNS, width * _CACHED_ENTRIES // max(product.size, y.size))
            for start in range(0, width, step):
                part = product[..., start : start + step]
                part[np.abs(part) <= least @ np.abs(y[..., start : start + step])] = self.zero
        return product

    def summed(self, keys: np.ndarray, values: np.ndarray, exponent: int = 0) -> Table:
        """The table in which values with the same key are added up."""
        if not len(keys):
            return Table(keys, values)
        order = np.argsort(keys)
        keys = keys[order]
        starts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
        values, nonzero = self.add_runs(values[order], starts)
        return Table(keys[starts[nonzero]], values[nonzero], exponent)

    def rescaled(self, values: Any) -> tuple[Any, int]:
        """Numbers that are far from the ends of the range, and the exponent of two that was taken out."""
        return values, 0

    def shifted(self, values: np.ndarray, exponent: int) -> np.ndarray:
        """values * 2**exponent."""
        return values * self.array([self.number(sympy.Integer(2) ** exponent)]) if exponent else values


class Floats(Arithmetic):
    """Fast. NumPy reports any overflow or underflow, and the work is then done again in `Wide`."""

    dtype = complex
    bytes_per_number = 16
    seconds_per_product = 2e-9
    rounding = tolerances.ROUNDING

    def number(self, label: Label) -> Any:
        if isinstance(label, int | float | complex):
            return np.complex128(label)
        precise = to_mpc(label)
        number = complex(precise)
        if not cmath.isfinite(number) or (precise and abs(number) < tolerances.SMALLEST_SAFE_FLOAT):
            raise FloatingPointError
        return np.complex128(number)

    def add_runs(self, values: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sums = np.add.reduceat(values, starts)
        return sums, ~tolerances.cancels(sums, np.maximum.reduceat(np.abs(values), starts))

    def weigh(self, values: np.ndarray, weights: list[tuple[np.ndarray, Any]]) -> None:
        """Where a product could overflow on the way, powers of two are added up apart from the rest."""
        powers = [round(math.log2(abs(weight))) for _, weight in weights]
        if sum(map(abs, powers)) < _LARGEST_FLOAT_EXPONENT / 2:
            return super().weigh(values, weights)
        exponents = np.zeros(len(values), dtype=np.int32)
        for (mask, weight), power in zip(weights, powers, strict=True):
            np.multiply(values, self.shifted(weight, -power), out=values, where=mask)
            np.add(exponents, power, out=exponents, where=mask)
        values.real, values.imag = np.ldexp(values.real, exponents), np.ldexp(values.imag, exponents)

    def rescaled(self, values: Any) -> tuple[Any, int]:
        if isinstance(values, np.ndarray):
            parts = values.ravel("K").view(float)
            largest = max(parts.max(initial=0), -parts.min(initial=0))
        else:
            largest = max(abs(values.real), abs(values.imag))
        exponent = math.frexp(largest)[1]
        if abs(exponent) <= _LARGEST_KEPT_EXPONENT:
            return values, 0
        return self.shifted(values, -exponent), exponent

    def shifted(self, values: np.ndarray, exponent: int) -> np.ndarray:
        if abs(exponent) > _LARGEST_FLOAT_EXPONENT:
            return times_power_of_two(values, exponent)[()]
        return values * 2.0**exponent if exponent else values


class Wide(Arithmetic):
    """mpmath numbers, with exponents of any size. Make and use it within one `mpmath.workprec`."""

    def __init__(self) -> None:
        self.rounding = mpmath.ldexp(tolerances.ROUNDING / tolerances.EPSILON, 1 - mpmath.mp.prec)
        super().__init__()

    def number(self, label: Label) -> Any:
        return +to_mpc(label)


class Exact(Arithmetic):
    """Elements of a SymPy domain that holds all the given labels."""

    def __init__(self, every_label: Iterable[Label]) -> None:
        self.field = Field(map(exact.without_floats, every_label))
        super().__init__()

    def number(self, label: Label) -> Any:
        return self.field.element(exact.without_floats(label))
