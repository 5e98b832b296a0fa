"""What a method is, what it is given, and the two ways in which it may decline."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..building.sketch import Sketch
from ..core import labels
from ..core.labels import Label
from ..core.lazy import mpmath, sympy
from ..core.matrices import Matrix, as_qubit_matrix
from ..core.precision import to_mpc
from ..core.tolerances import SYNTH_TOL
from .repeats import value_ids


@dataclass(frozen=True)
class Target:
    """A matrix as a function of bit strings: values[k] stands at keys[k] = row << inputs | column.

    The keys are sorted. `inputs` and `outputs` are the qubit lines of its wires, and a method may put
    other vertices on the lines from `below` on. Any entry may be off by `slack`.
    """

    inputs: tuple[int, ...]
    outputs: tuple[int, ...]
    below: int
    keys: np.ndarray
    values: np.ndarray
    slack: float = 0.0
    noisy: "Target | None" = None  # the same nonzeros, before any slack was spent on their values

    @classmethod
    def of(cls, matrix: Any, tol: float = SYNTH_TOL) -> "Target":
        """A matrix whose sides are powers of two, on the lines from 0 down."""
        m = as_qubit_matrix(matrix)
        # Multiplying first keeps the modulus of a huge entry within a float.
        slack = 0.0 if m.is_exact else float(np.abs(tol * m.values).max(initial=0))
        inputs, outputs = tuple(range(m.inputs)), tuple(range(m.outputs))
        return cls(inputs, outputs, max(m.inputs, m.outputs), m.rows << m.inputs | m.columns, m.values, slack)

    def matrix(self) -> Matrix:
        rows, columns = np.divmod(self.keys, 2 ** len(self.inputs))
        return Matrix((2 ** len(self.outputs), 2 ** len(self.inputs)), rows, columns, self.values)

    @property
    def legs(self) -> int:
        return len(self.inputs) + len(self.outputs)

    @property
    def is_exact(self) -> bool:
        return self.values.dtype == object

    @cached_property
    def is_symbolic(self) -> bool:
        return self.is_exact and any(value.free_symbols for value in self.values)

    @cached_property
    def largest(self) -> float:
        return float(np.abs(self.values).max(initial=0))

    @property
    def relative_slack(self) -> float:
        return self.slack and self.slack / self.largest

    @cached_property
    def floats(self) -> np.ndarray:
        """The values as floats, scaled to a largest one of 1. Symbols are given arbitrary values."""
        if not self.is_exact:
            return self.values / self.largest
        values = set(self.values)
        symbols = sorted(set().union(*map(labels.symbols_of, values)), key=str)
        samples = np.random.default_rng(0).uniform(0.3, 1.3, len(symbols))
        point = dict(zip(symbols, map(sympy.Float, samples), strict=True))
        try:
            numbers = {value: to_mpc(value.xreplace(point)) for value in values}
            largest = max(map(mpmath.fabs, numbers.values()))
            scaled = {value: complex(number / largest) for value, number in numbers.items()}
        except (ValueError, TypeError, ArithmeticError):
            raise Inexpressible("it needs to try the entries at some values, and they have none") from None
        return np.array([scaled[value] for value in self.values])

    @cached_property
    def value_ids(self) -> np.ndarray:
        """For each entry, a number that it shares with the equal ones."""
        if not self.is_exact:
            return value_ids(self.values)
        seen: dict[Label, int] = {}
        return np.array([seen.setdefault(value, len(seen)) for value in self.values])

    @property
    def is_repetitive(self) -> bool:
        """Whether a search for structure is likely to find any."""
        return bool(4 * (self.value_ids.max() + 1) <= 3 * len(self.keys))

    @cached_property
    def copies(self) -> dict[int, int]:
        """Input bit -> output bit, for the wires on which the matrix is diagonal."""
        return {i: o for i, o in self.wires if not ((self.keys >> i ^ self.keys >> o) & 1).any()}

    @property
    def wires(self) -> list[tuple[int, int]]:
        """The input and output bit of each line that has both, from the top."""
        return [(self.bit(True, q), self.bit(False, q)) for q in self.inputs if q in self.outputs]

    @property
    def own_bits(self) -> list[int]:
        """All but the output bits that merely copy an input."""
        return [bit for bit in range(self.legs) if bit not in self.copies.values()]

    @cached_property
    def short_keys(self) -> np.ndarray:
        return self.keys & sum(1 << bit for bit in self.own_bits)

    def square_wires(self) -> int:
        """The number of wires, for a method that needs as many outputs as inputs."""
        if len(self.inputs) != len(self.outputs):
            raise Inexpressible(
                f"it needs a square matrix, got {2 ** len(self.outputs)} x {2 ** len(self.inputs)}"
            )
        return len(self.inputs)

    def bit(self, is_input: bool, qubit: int) -> int:
        return (
            len(self.inputs) - 1 - self.inputs.index(qubit)
            if is_input
            else self.legs - 1 - self.outputs.index(qubit)
        )

    def is_input(self, bit: int) -> bool:
        return bit < len(self.inputs)

    def qubit(self, bit: int) -> int:
        return (self.outputs + self.inputs)[self.legs - 1 - bit]

    def labels(self) -> list[Label]:
        return self.values.tolist() if self.is_exact else list(map(labels.plain, self.values.tolist()))

    def sketch(self) -> Sketch:
        """An empty sketch with this matrix's boundaries. Column 1 is kept for what meets the inputs."""
        s = Sketch(self.inputs, self.outputs, self.below)
        s.exact, s.row = self.is_exact, 2
        return s

    def boundary(self, s: Sketch, bit: int) -> int:
        return (s.outputs + s.inputs)[self.legs - 1 - bit]

    def find(self, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each of the given keys, its index in `self.keys`, and whether it is there at all."""
        where = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return where, self.keys[where] == keys

    def on(self, bits: Iterable[int]) -> "Target":
        """The same entries on some of the legs, which must tell them apart and keep them in order."""
        upwards = sorted(bits)
        inputs, outputs = (
            tuple(self.qubit(b) for b in upwards[::-1] if self.is_input(b) == side) for side in (True, False)
        )
        return replace(self, inputs=inputs, outputs=outputs, keys=gather(self.keys, upwards), noisy=None)


def gather(keys: np.ndarray, bits: Sequence[int]) -> np.ndarray:
    """The given bits of each key, packed together with the first one lowest."""
    result = np.zeros_like(keys)
    for position, bit in enumerate(bits):
        result |= (keys >> bit & 1) << position
    return result


class Inexpressible(ValueError):
    """The method cannot draw this matrix; the message says why."""


class TooBig(Exception):
    """The method has given up: its diagram would have at least this many vertices."""

    def __init__(self, vertices: int) -> None:
        self.vertices = int(vertices)


@dataclass
class Limit:
    """What a diagram must stay within to be of use. `size` falls as better diagrams are found."""

    vertices: float
    size: float = math.inf
    width: int | None = None
    for_reading: bool = False  # so a larger form with plainer labels is welcome too

    @property
    def is_contest(self) -> bool:
        return self.size < math.inf

    def require(self, vertices: float, edges: float) -> None:
        """Gives up if a diagram with at least these counts is of no use."""
        if vertices > self.vertices or vertices + edges > self.size:
            raise TooBig(int(vertices))

    def rules_out_width(self, width: int) -> bool:
        return self.width is not None and width > self.width


class Method(NamedTuple):
    """A way to draw a matrix, with the traits that `choice.py` goes by."""

    name: str
    sketches: Callable[[Target, Limit], Iterator[Sketch]]  # the best one within the limit is kept
    # It adds entries to one another, which loses a tiny one next to a large one.
    subtracts: bool = False
    # With symbols, its diagram is right at every value, and its labels stay as simple as the entries.
    suits_symbols: bool = True
    # It draws stabiliser matrices as pure Clifford ZX.
    finds_clifford: bool = False
    # It gains from `tol` being spent on zeros and repeats, even when it is asked for by name.
    denoises: bool = True
    # It is worth trying on the core of a Clifford frame, a state that no Pauli string fixes.
    draws_cores: bool = True
    # Its diagrams may hold triangles, which are smaller to read than to store.
    draws_triangles: bool = True
    # It draws in another basis than the matrix's, where a triangle says less, and logic is hard to see.
    changes_basis: bool = False
