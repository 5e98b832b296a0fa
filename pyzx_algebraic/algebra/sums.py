"""Sums of diagrams, of a size linear in the terms."""

import math
from collections.abc import Iterable
from typing import Any

from ..core import labels
from ..core.collector import collector_paused
from ..core.diagrams import Diagram, as_graph, is_diagram
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, W_INPUT, W_IO, W_OUTPUT, X, Z
from .gating import gated


@collector_paused
def linear_combination(terms: Iterable[tuple[Any, Diagram]]) -> AlgebraicGraph:
    """The sum of coefficient * diagram over pairs (coefficient, diagram). No matrix is formed.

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
    token, w_input, w_output = (
        g.add_vertex(kind, -1, row) for kind, row in ((X, 0.5), (W_INPUT, 1.2), (W_OUTPUT, 1.5))
    )
    g.set_phase(token, 1)
    g.scalar.add_power(-1)
    g.add_edge((w_input, w_output), W_IO)
    g.add_edges([(token, w_input), *((w_output, switch) for switch in switches)])
    return g


def superposed(parts: list[tuple[AlgebraicGraph, int]]) -> tuple[AlgebraicGraph, list[int]]:
    """Gated diagrams one below another, with their wires merged by red spiders, and their switches."""
    g, switches, top, right = AlgebraicGraph(), [], 0.0, 0.0
    inputs, outputs = [], []
    for part, switch in parts:
        qubits, rows = part._qindex.values(), part._rindex.values()
        names = g._insert(part, top - min(qubits), 2 - min(rows))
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
    g._splice(ends)
    return g, switches
