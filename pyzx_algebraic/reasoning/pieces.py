"""Cutting a region out of a graph, and putting a smaller diagram of the same value in its place."""

import random
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from pyzx import VertexType
from pyzx.graph.scalar import Scalar

from ..core import exact, labels, tolerances
from ..core.diagrams import size_of
from ..core.matrices import Matrix
from ..core.table import Table
from ..evaluation.comparison import Operand, aligned, operand
from ..evaluation.evaluate import exact_entries
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, H_BOX, SPIDERS, Z_BOX, X, Z
from ..rewriting.catalogue import rules
from ..synthesis.synth import synth
from .symbols import symbols_in, trial_values

_MEMORY, _SECONDS = 2**25, 0.5  # for the evaluation of one piece
_EXACT_SLOWNESS = 4  # an exact evaluation is sure to gain, so it may take this much longer
MOST_WHOLE_WIRES = 8  # up to which a whole diagram is always synthesised
_MOST_SYMBOLS, _MOST_SYMBOLIC_LABELS = 10, 40  # with more, the entries are too long to write out


class Piece(NamedTuple):
    """A region of a graph, as a diagram of its own."""

    region: frozenset[int]
    diagram: AlgebraicGraph
    ends: list[int]  # the vertex outside that each output, then each input, leads to
    size: int  # of the region, with the edges that leave it
    is_alone: bool  # whether only boundaries surround it, so that nothing can magnify an error


def whole_piece(g: AlgebraicGraph) -> Piece:
    ends = [*g.outputs(), *g.inputs()]
    return Piece(frozenset(g.graph).difference(ends), g, ends, size_of(g) - len(ends), is_alone=True)


def piece_at(g: AlgebraicGraph, region: frozenset[int]) -> Piece:
    """All the edges from the region to one spider leave by one wire, through a plain copy of that spider."""
    diagram = g.subgraph_from_vertices(sorted(region))
    leaving = defaultdict(list)  # the edges in each wire
    for v in sorted(region):
        for u, edge in g.graph[v].items():
            if u not in region and g.ty[u] != VertexType.DUMMY:
                leaving[u, None if g.ty[u] in SPIDERS else v].append((v, edge))
    size = size_of(diagram) + sum(map(len, leaving.values()))
    is_alone = all(g.ty[u] == BOUNDARY for u, _ in leaving)
    middle = sum(map(g.row, region)) / len(region)
    outputs: dict[int, int] = {}  # each new boundary, and the vertex of g that it stands for
    inputs: dict[int, int] = {}
    for (u, _), edges in sorted(leaving.items(), key=lambda wire: g.qubit(wire[0][0])):
        end = near = diagram.add_vertex(BOUNDARY, g.qubit(u), g.row(u))
        if len(edges) > 1:
            near = diagram.add_vertex(X if g.ty[u] == X else Z, g.qubit(u), g.row(u))
            diagram.add_edge((near, end))
        for v, edge in edges:
            diagram.add_edge((v, near), edge)
        is_input = u in g.inputs() if g.ty[u] == BOUNDARY else g.row(u) < middle
        (inputs if is_input else outputs)[end] = u
    diagram.set_outputs(tuple(outputs))
    diagram.set_inputs(tuple(inputs))
    return Piece(region, diagram, [*outputs.values(), *inputs.values()], size, is_alone)


class Replacement(NamedTuple):
    diagram: AlgebraicGraph
    error: float  # as a fraction of the piece's largest entry


def smaller(piece: Piece, memory_limit: int = _MEMORY, seconds: float = _SECONDS) -> Replacement | None:
    """A smaller diagram of the same value, if `synth` has one. It is exact if the piece is."""
    g = piece.diagram
    found = [g.scalar.floatfactor, *(g.label(v) for v, kind in g.ty.items() if kind in (Z_BOX, H_BOX))]
    symbols = symbols_in(g)
    has_exact = any(map(labels.is_exact, found))
    is_exact = bool(symbols) or (
        (has_exact or operations.is_exact(g)) and not any(map(labels.has_float, found))
    )
    if has_exact and not is_exact and not piece.is_alone:  # its floats would spread to its exact labels
        return None
    if len(symbols) > _MOST_SYMBOLS or sum(bool(labels.symbols_of(x)) for x in found) > _MOST_SYMBOLIC_LABELS:
        return None
    if VertexType.DUMMY in g.ty.values():  # a user's note
        return None
    try:
        # Floats come first even for an exact piece: they show quickly that most pieces are best left alone.
        old = operand(g.subs(next(trial_values(symbols))) if symbols else g, memory_limit, seconds)
        if not _may_shrink(piece, old.table.values) or not _is_smaller(new := _drawn(old), piece):
            return None
        if is_exact:
            keys, values, _ = exact_entries(g, memory_limit, _EXACT_SLOWNESS * seconds)
            tidied = np.fromiter((exact.tidy(exact.without_floats(x)) for x in values), object)
            new = _drawn(Operand(old.shape, Table(keys, tidied)))
            return Replacement(new, 0) if _is_smaller(new, piece) and not new.pivots else None
        error = 0 if piece.is_alone else _error(g, old, operand(new, memory_limit))
    except ValueError:  # too costly to evaluate or to draw, or a label has no numerical value
        return None
    return None if error is None else Replacement(new, error)


def _may_shrink(piece: Piece, values: np.ndarray) -> bool:
    """Unless they factorise, which a narrower cut would find, distinct entries take a label each."""
    if piece.is_alone and len(piece.ends) <= MOST_WHOLE_WIRES:
        return True
    sizes = np.sort(np.abs(values))
    distinct = np.count_nonzero(np.diff(sizes) > tolerances.EQUAL_TOL * sizes.max(initial=0))
    return bool(2 * distinct <= piece.size)


def _drawn(entries: Operand) -> AlgebraicGraph:
    keys, values, exponent = entries.table
    order = [k for k in np.argsort(keys) if values[k] != 0]
    rows, columns = np.divmod(keys[order], entries.shape[1])
    g = synth(Matrix(entries.shape, rows, columns, values[order]), method="smallest")
    g.scalar.add_power(2 * exponent)
    return g


def _is_smaller(new: AlgebraicGraph, piece: Piece) -> bool:
    return size_of(new) - len(piece.ends) < piece.size


def _error(g: AlgebraicGraph, old: Operand, new: Operand) -> float | None:
    """None unless each entry, however small, is as right as the rounding of the labels allows.

    The rest of the diagram may magnify any one entry, so it is not enough to be near the largest.
    """
    keys, x, y = aligned(old, new, up_to_scalar=False)
    errors = np.abs(x - y)
    if (off := errors > tolerances.SYNTH_TOL * np.abs(x)).any():
        shaken = operand(jittered(g, tolerances.SYNTH_TOL), _MEMORY)
        if any(abs(old.at(key) - new.at(key)) > abs(old.at(key) - shaken.at(key)) for key in keys[off]):
            return None
    return float(errors.max(initial=0) / (np.abs(x).max(initial=0) or 1))


def jittered(g: AlgebraicGraph, size: float) -> AlgebraicGraph:
    """A copy in which each label that floats round has moved at random, by about this fraction of itself."""
    rng, result = random.Random(0), g.clone()
    for v, kind in g.ty.items():
        if kind == Z_BOX and isinstance(label := labels.to_number(g.label(v)), float | complex):
            result.set_vdata(v, "label", label * (1 + size * complex(rng.gauss(), rng.gauss())))
        elif isinstance(phase := g.phase(v), Fraction | float) and 2 * phase % 1:
            result.set_phase(v, Fraction(phase + size * rng.gauss()))
    return result


def replace(g: AlgebraicGraph, piece: Piece, new: AlgebraicGraph) -> list[int]:
    """Puts `new` where the piece was, and returns the vertices that it adds."""
    spanned = [*piece.region, *(v for v in piece.ends if g.ty[v] == BOUNDARY)]
    rows, qubits = [g.row(v) for v in spanned], [g.qubit(v) for v in piece.region]
    _fit(new, min(rows), max(rows), min(qubits, default=0), max(qubits, default=0))
    g.remove_vertices(piece.region)
    if piece.diagram is g:
        g.remove_edges(list(g.edges()))
        g.scalar = Scalar()
    names = operations.insert(g, new)
    joints = [names[v] for v in (*new.outputs(), *new.inputs())]
    for joint, end in zip(joints, piece.ends, strict=True):
        g.set_type(joint, Z)
        g.add_edge((joint, end))
    for joint in joints:
        rules["S2"].apply(g, joint)
    return [v for v in names.values() if v in g.graph]


def _fit(g: AlgebraicGraph, left: float, right: float, top: float, bottom: float) -> None:
    """Squeezes or stretches a graph between two rows, and squeezes it between two qubits."""
    first, last = _span(g.rows().values())
    highest, lowest = _span(g.qubits().values())
    across = max(right - left, 0.5) / max(last - first, 1)
    down = min(1, max(bottom - top, 0.5) / max(lowest - highest, 1))
    for v in g.graph:
        g.set_position(v, top + down * (g.qubit(v) - highest), left + across * (g.row(v) - first))


def _span(values: Iterable[float]) -> tuple[float, float]:
    values = list(values)
    return min(values, default=0), max(values, default=0)
