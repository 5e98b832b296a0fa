"""Sums of Pauli strings: a token picks one term, which applies its Z and X gates to the wires."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..building.sketch import Rail, Sketch
from ..core import labels
from ..core.field import Field
from ..core.labels import Label
from ..core.lazy import sympy
from ..core.progress import progress
from ..core.table import bits_of
from ..core.tolerances import FORMULA_ROUNDING
from ..graph.shapes import HADAMARD, SIMPLE, X, Z
from .target import Limit, Method, Target
from .walsh import walsh


class Term(NamedTuple):
    """coefficient * X^x * Z^z, where the masks have wire 0 as their top bit."""

    coefficient: Label
    x: int
    z: int


def sketches(target: Target, limit: Limit) -> Iterator[Sketch]:
    yield from draw(_terms(target, limit), target, limit)


def _terms(target: Target, limit: Limit) -> list[Term]:
    """By one Walsh-Hadamard transform for each pattern of X gates."""
    size = 2 ** target.square_wires()
    rows, columns = np.divmod(target.keys, size)
    order = np.argsort(rows ^ columns, kind="stable")
    patterns, starts, counts = np.unique((rows ^ columns)[order], return_index=True, return_counts=True)
    fewest = np.ceil(size / counts)  # k nonzeros have at least size / k coefficients
    vertices, edges = fewest.sum() - len(target.inputs), (fewest * (1 + np.bitwise_count(patterns))).sum()
    limit.require(vertices, edges - len(target.inputs))

    field = Field(target.values) if target.is_exact else None
    values = field.elements(target.values) if field else target.values
    terms = []
    for x, start, count, least in progress(
        zip(patterns.tolist(), starts, counts, fewest, strict=True), "Synthesising", len(patterns)
    ):
        chosen = order[start : start + count]
        diagonal = np.repeat(field.elements([sympy.S.Zero]), size) if field else np.zeros(size, dtype=complex)
        diagonal[columns[chosen]] = values[chosen]
        if field:
            coefficients = walsh(diagonal * field.elements([sympy.Rational(1, size)]))
            present = np.flatnonzero(coefficients.astype(bool))
        else:
            present = np.flatnonzero(coefficients := _float_coefficients(diagonal, target))
        vertices += len(present) - least
        edges += (len(present) - least) * (1 + x.bit_count()) + int(np.bitwise_count(present).sum())
        limit.require(vertices, edges - len(target.inputs))
        label: Any = field.expression if field else labels.plain
        terms += [
            Term(label(c), x, z)
            for c, z in zip(coefficients[present].tolist(), present.tolist(), strict=True)
        ]
    return terms


def _float_coefficients(diagonal: np.ndarray, target: Target) -> np.ndarray:
    """Without as many of the small ones as the slack allows."""
    coefficients = walsh(diagonal / len(diagonal))
    allowed = target.slack + FORMULA_ROUNDING * target.largest
    for threshold in (allowed, allowed / 16, allowed / len(diagonal)):
        dropped = np.where(np.abs(coefficients) <= threshold, coefficients, 0)
        if not dropped.any() or np.abs(walsh(dropped)).max() <= allowed:
            break
    return coefficients - dropped


def draw(terms: Sequence[Term], target: Target, limit: Limit) -> Iterator[Sketch]:
    """`target` gives only the wires."""
    if len(terms) > 1 and not limit.rules_out_width(len(terms)):
        yield _one_w(terms, target)
    gates = sum(x.bit_count() + z.bit_count() for _, x, z in terms)
    if len(terms) <= 1 or (limit.width is not None and 3 * len(terms) + 4 * gates <= limit.size):
        yield _chain(terms, target)


def _one_w(terms: Sequence[Term], target: Target) -> Sketch:
    """Small: each wire is a Z spider, then an X spider."""
    s = target.sketch()
    wires = len(target.inputs)
    greens = [s.join(v, s.z(qubit, 1)) for v, qubit in zip(s.inputs, target.inputs, strict=True)]
    reds = [s.join(v, s.x(qubit, len(terms) + 2)) for v, qubit in zip(s.outputs, target.outputs, strict=True)]
    for green, red in zip(greens, reds, strict=True):
        s.join(green, red)
    middle = (len(terms) + 3) / 2
    line = s.below + 2.5 + len(terms) // 8
    w = s.w(s.x(line + 1, middle, 1), line, middle, -1j)
    for row, (coefficient, x, z) in enumerate(progress(terms, "Synthesising", len(terms)), 2):
        box = s.join(w, s.z(s.below + 1, row, coefficient))
        for bit in bits_of(z):
            s.join(box, greens[wires - 1 - bit], HADAMARD)
        for bit in bits_of(x):
            s.join(box, reds[wires - 1 - bit])
    return s.close().without_identities()


def _chain(terms: Sequence[Term], target: Target) -> Sketch:
    """Narrow: the terms follow one another along the wires, and a row of W nodes passes the token on."""
    s = target.sketch()
    lines = target.inputs[::-1]
    if len(terms) <= 1:
        coefficient, x, z = terms[0] if terms else (0, 0, 0)
        s.scalars.append(coefficient)
        for bit in bits_of(z):
            s.put(s.z(lines[bit], 1, -1))
        for bit in bits_of(x):
            s.put(s.x(lines[bit], 2, 1))
        return s.close(target.inputs)
    token = s.x(s.below + 1, 1, 1)
    for count, (coefficient, x, z) in enumerate(terms, 1):
        if count < len(terms):
            token = s.w(token, s.below + 1, s.row)
        s.row += 1
        box = Rail(s, Z, s.below, spread=True)
        s.labels[s.join(token, box.at(s.row))] = coefficient
        for kind, mask in ((Z, z), (X, x)):
            for bit in bits_of(mask):
                source = box.at(s.row)
                s.join(source, s.put(s.vertex(kind, lines[bit], s.row)), HADAMARD if kind == Z else SIMPLE)
                s.row += 1
    return s.close(target.inputs).without_identities()


METHOD = Method("pauli", sketches, subtracts=True, suits_symbols=False)
