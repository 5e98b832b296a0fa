"""Sums of diagrams, of a size linear in the terms."""

import math
from collections.abc import Iterable
from typing import Any

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Diagram, as_graph, is_diagram
from ..graph import operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, W_INPUT, W_IO, W_OUTPUT, X, Z
from .gating import gated


@collector_paused
def linear_combination(terms: Iterable[tuple[Any, Diagram]]) -> AlgebraicGraph:
    """The sum of coefficient * diagram over pairs (coefficient, diagram). No matrix is formed.

    Args:
        terms: the pairs. A coefficient is a number or a SymPy expression, and all diagrams have one shape.

    Returns:
        A new diagram, of a size linear in that of the terms.

    >>> g = za.linear_combination([(2, za.identity()), (1j, za.hadamard())])
    >>> za.equal(g, [[2 + 1j, 1j], [1j, 2 - 1j]])
    True
    """
    pairs = []
    for term in terms:
        if not (isinstance(term, tuple | list) and len(term) == 2 and is_diagram(term[1])):
            raise TypeError(f"Each term is a pair (coefficient, diagram), got {term!r:.60}.")
        pairs.append((labels.as_label(term[0]), as_graph(term[1])))
    if not pairs:
        raise ValueError("A linear combination needs at least one term, got none. For zero, use synth.")
    shapes = [f"{g.num_inputs()} inputs and {g.num_outputs()} outputs" for _, g in pairs]
    for index, shape in enumerate(shapes):
        if shape != shapes[0]:
            raise ValueError(
                f"All terms must have one shape, but term 0 has {shapes[0]} and term {index} has {shape}. "
                "Add wires with `g @ identity(k)`."
            )
    if len(pairs) == 1:
        g = AlgebraicGraph.from_graph(pairs[0][1])
        g.scalar.add_float(pairs[0][0])
        g.method = None
        return g
    g, switches = superposed([gated(diagram, coefficient) for coefficient, diagram in pairs])
    choose_one(g, switches, -1, 0)
    return g


def choose_one(g: AlgebraicGraph, switches: list[int], qubit: float, row: float) -> None:
    """Makes exactly one of the green spiders `switches` 1, by |1> into a W node, drawn right of `row`."""
    source = g.add_vertex(X, qubit, row + 0.5, 1)
    g.scalar.add_power(-1)
    if len(switches) > 1:
        w_input, w_output = g.add_vertex(W_INPUT, qubit, row + 1.2), g.add_vertex(W_OUTPUT, qubit, row + 1.5)
        g.add_edge((w_input, w_output), W_IO)
        g.add_edge((source, w_input))
        source = w_output
    g.add_edges((source, switch) for switch in switches)


def superposed(parts: list[tuple[AlgebraicGraph, int]]) -> tuple[AlgebraicGraph, list[int]]:
    """Gated diagrams one below another, with their wires merged by red spiders, and their switches."""
    g, switches, top, right = AlgebraicGraph(), [], 0.0, 0.0
    inputs, outputs = [], []
    for part, switch in parts:
        qubits, rows = part.qubits().values(), part.rows().values()
        names = operations.insert(g, part, top - min(qubits), 2 - min(rows))
        top, right = top + math.ceil(max(qubits) - min(qubits)) + 1, max(right, max(rows) - min(rows))
        switches.append(names[switch])
        inputs.append([names[v] for v in part.inputs()])
        outputs.append([names[v] for v in part.outputs()])
    right = math.ceil(right) + 3
    ends = [v for side in (*inputs, *outputs) for v in side]
    g.ty.update(dict.fromkeys(ends, Z))
    for side, assign, row, step in ((inputs, g.set_inputs, 0, 1), (outputs, g.set_outputs, right + 1, -1)):
        boundaries = []
        for qubit, copies in enumerate(zip(*side, strict=True)):
            boundaries.append(g.add_vertex(BOUNDARY, qubit, row))
            merge = g.add_vertex(X, qubit, row + step)
            g.add_edges((merge, v) for v in (boundaries[-1], *copies))
            g.scalar.add_power(len(copies) - 1)
        assign(tuple(boundaries))
    operations.splice(g, ends)
    return g, switches
