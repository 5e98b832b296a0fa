"""The public face of synthesis."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..core import exact, labels
from ..core.collector import collector_paused
from ..core.lazy import sympy
from ..core.matrices import as_qubit_matrix
from ..graph.graph import AlgebraicGraph
from . import choice, pauli
from .choice import METHODS, Choice
from .target import Inexpressible, Limit, Target, TooBig

CHOICES = ("auto", "smallest", "elementary", *sorted(METHODS.keys() - {"elementary"}))
MAX_VERTICES = 2_000_000


@collector_paused
def synth(
    matrix: Any,
    *,
    method: str = "auto",
    pad: bool = False,
    tol: float = 1e-12,
    max_vertices: int = MAX_VERTICES,
) -> AlgebraicGraph:
    """A diagram that equals `matrix`, scalar included. A one-dimensional input is a state.

    Args:
        matrix: a list, a NumPy array, a SciPy sparse matrix or a SymPy matrix. With SymPy values,
            `Fraction`s or integers beyond 2^53, the diagram is exact.
        method: "smallest" tries every method on every Kronecker factor. "auto" does too, but keeps
            matrices of up to 1,024 entries narrow enough for `zx.tensorfy`. Or name one: "elementary"
            (the paper's), "staircase", "grid", "decision", "polynomial" or "pauli".
        pad: fill each side with zeros up to a power of two.
        tol: no entry is off by more than this times the largest entry, plus rounding.
        max_vertices: refuse, before building it, a diagram with more.

    >>> g = za.synth([[1, 2], [3, 4j]])
    >>> za.equal(g, [[1, 2], [3, 4j]])
    True
    >>> za.synth([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]])
    Graph(6 vertices, 5 edges)
    """
    if not isinstance(method, str) or method not in CHOICES:
        raise ValueError(f"Unknown method {method!r}. Choose one of: {', '.join(CHOICES)}.")
    target = _target(matrix, pad, tol, max_vertices, aligned_below=method == "elementary")
    try:
        return _built(choice.choose(target, method, max_vertices), max_vertices)
    except Inexpressible as reason:
        raise ValueError(
            f"The {method} method cannot express this matrix: {reason}. Use method='auto'."
        ) from None
    except TooBig as refusal:
        raise _too_big(
            f"at least {max(refusal.vertices, max_vertices + 1):,}", method, max_vertices
        ) from None


def _target(matrix: Any, pad: bool, tol: float, max_vertices: int, aligned_below: bool = False) -> Target:
    if not isinstance(tol, numbers.Real) or not 0 <= tol < 1:
        raise ValueError(f"tol is a fraction of the largest entry, from 0 to below 1, got {tol!r}.")
    if not isinstance(max_vertices, numbers.Real) or not max_vertices >= 0:
        raise ValueError(f"max_vertices must be a number, zero or more, got {max_vertices!r}.")
    m = as_qubit_matrix(matrix, pad)
    height = max(m.inputs, m.outputs)
    inputs, outputs = (
        tuple(range(height - n, height) if aligned_below else range(n)) for n in (m.inputs, m.outputs)
    )
    slack = 0.0 if m.is_exact else float(tol * np.abs(m.values).max(initial=0))
    return Target(inputs, outputs, height, m.rows << m.inputs | m.columns, m.values, slack)


def _built(chosen: Choice, max_vertices: int) -> AlgebraicGraph:
    if (count := len(chosen.sketch.kinds)) > max_vertices:
        raise _too_big(f"{count:,}", chosen.method, max_vertices)
    g = chosen.sketch.graph()
    g.method = chosen.method
    return g


def _too_big(count: str, method: str, max_vertices: int) -> ValueError:
    return ValueError(
        f"The {method} diagram would have {count} vertices, more than max_vertices = {max_vertices:,}. "
        "Raise max_vertices, raise tol, or see method_sizes(M) for a smaller method."
    )


class Size(NamedTuple):
    """`size` is vertices + edges. The counts are None where `note` says why there is no diagram."""

    size: int | None
    vertices: int | None
    edges: int | None
    note: str


class SizeTable(dict[str, Size]):
    def __repr__(self) -> str:
        lines = [f"{'method':<11}{'size':>10}{'vertices':>10}{'edges':>10}"]
        for name, (*counts, note) in self.items():
            columns = "".join(f"{'-' if count is None else f'{count:,}':>10}" for count in counts)
            lines.append(f"{name:<11}{columns}  {note}".rstrip())
        return "\n".join(lines)


@collector_paused
def method_sizes(
    matrix: Any, *, pad: bool = False, tol: float = 1e-12, max_vertices: int = 500_000
) -> dict[str, Size]:
    """What `synth` would give with each method, found without building a graph. It prints as a table.

    >>> sizes = za.method_sizes(np.eye(4)[[0, 1, 3, 2]])
    >>> sizes["polynomial"].size, sizes["auto"].note
    (11, 'polynomial')
    """
    target, table = _target(matrix, pad, tol, max_vertices), SizeTable()
    for method in CHOICES:
        try:
            s, winner = choice.choose(target, method, max_vertices)
            table[method] = Size(s.size, len(s.kinds), len(s.edges), "" if method in METHODS else winner)
        except Inexpressible as reason:
            table[method] = Size(None, None, None, str(reason))
        except TooBig as refusal:
            table[method] = Size(
                None, None, None, f"at least {max(refusal.vertices, max_vertices + 1):,} vertices"
            )
    return table


@collector_paused
def from_paulis(terms: Mapping[str, Any] | Iterable[tuple[str, Any]]) -> AlgebraicGraph:
    """The sum of Pauli strings with coefficients, without forming its matrix. Letter 0 acts on wire 0.

    >>> za.equal(za.from_paulis({"X": 2, "Z": 1}), [[1, 2], [2, -1]])
    True
    """
    coefficients = _coefficients(terms)
    is_exact = any(map(labels.is_exact, coefficients.values()))
    found = []
    for word, coefficient in coefficients.items():
        x, z = (int("0" + "".join("01"[letter in letters] for letter in word), 2) for letters in ("XY", "ZY"))
        if is_exact:
            coefficient = exact.from_number(coefficient) * sympy.I ** word.count("Y")  # Y = iXZ
        else:
            coefficient = labels.as_label(coefficient * (1, 1j, -1, -1j)[word.count("Y") % 4])
        if coefficient != 0:
            found.append(pauli.Term(coefficient, x, z))
    wires = tuple(range(len(next(iter(coefficients)))))
    frame = Target(wires, wires, len(wires), np.zeros(0), np.zeros(0, dtype=object if is_exact else complex))
    limit = Limit(MAX_VERTICES, width=choice.promised_width(frame))
    g = choice.best_of(pauli.draw(found, frame, limit), limit.width).graph()
    g.method = "pauli"
    return g


def _coefficients(terms: Any) -> dict[str, labels.Label]:
    example = "such as {'XZI': 0.5, 'IYY': -1}"
    if isinstance(terms, str) or not isinstance(terms, Iterable):
        raise TypeError(
            f"from_paulis takes a dict from strings to coefficients, {example}, got {terms!r:.40}."
        )
    coefficients: dict[str, labels.Label] = {}
    for term in terms.items() if isinstance(terms, Mapping) else terms:
        if not (isinstance(term, tuple | list) and len(term) == 2 and isinstance(term[0], str)):
            raise TypeError(f"Each term is a string and a coefficient, {example}, got {term!r:.40}.")
        word, first = term[0], next(iter(coefficients), term[0])
        if unknown := [k for k, letter in enumerate(word) if letter not in "IXYZ"]:
            raise ValueError(
                f"The letters are I, X, Y and Z, got {word[unknown[0]]!r} "
                f"at position {unknown[0]} of {word!r}."
            )
        if len(word) != len(first):
            raise ValueError(
                f"All strings must have the same length, but {first!r} has {len(first)} letters and "
                f"{word!r} has {len(word)}. Fill them up with I."
            )
        value = labels.as_label(term[1])
        coefficients[word] = labels.add(coefficients[word], value) if word in coefficients else value
    if not coefficients:
        raise ValueError(f"from_paulis needs at least one term, {example}, got none.")
    return coefficients
