"""Controlled diagrams."""

from dataclasses import replace

import numpy as np

from ..building.elementary import ElementaryStep
from ..building.generators import identity
from ..core import labels, tolerances
from ..core.collector import collector_paused
from ..core.diagrams import Diagram
from ..evaluation.values import to_matrix, to_sympy
from ..graph import copying, operations
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import BOUNDARY, SIMPLE, X, Z
from ..rewriting.gadget_shapes import gadget_at
from ..rewriting.simplify import simplify
from .gating import as_one_label, gated
from .sums import superposed

_SMALL_GADGET = 12  # vertices; on one or two wires, some gadgets need no AND gate


@collector_paused
def controlled(g: Diagram, *, keep_control: bool = True) -> AlgebraicGraph:
    """diag(I, M) for a square diagram or circuit M, with the control on top.

    Args:
        g: the diagram or circuit M.
        keep_control: if False, the control is an input only, as in the paper, and the matrix is [I M].

    Returns:
        A new diagram, of a size linear in M's.

    >>> za.equal(za.controlled(za.x_spider(1, 1, 1)), za.row_swap(2, 2, 3))
    True
    """
    g = AlgebraicGraph.from_graph(g)
    if g.num_inputs() != g.num_outputs():
        raise ValueError(
            f"Only a square diagram can be controlled, got {g.num_inputs()} inputs and {g.num_outputs()} "
            "outputs. Add states or effects to make it square."
        )
    result = _of_gadgets(g) or _of_small_gadget(g) or _of_any(g)
    result.method = None
    if not keep_control:
        end, *rest = result.outputs()
        [last] = result.graph[end]
        result.set_outputs(tuple(rest))
        if result.ty[last] == Z and result.graph[end][last] == SIMPLE:
            result.remove_vertex(end)
            operations.splice(result, [last])
        else:
            result.set_type(end, Z)
    return result


def _add_control(g: AlgebraicGraph, rows: list[float]) -> list[int]:
    """Puts a wire above the others, with a spider in each of the sorted `rows`."""
    operations.shift(g, qubit=1 - min(g.qubits().values(), default=0))
    left, right = (bound(g.rows().values(), default=0) for bound in (min, max))
    taps = [g.add_vertex(Z, 0, row) for row in rows]
    line = [
        g.add_vertex(BOUNDARY, 0, min(left, rows[0] - 1)),
        *taps,
        g.add_vertex(BOUNDARY, 0, max(right, rows[-1] + 1)),
    ]
    g.add_edges(zip(line, line[1:], strict=False))
    g.set_inputs((line[0], *g.inputs()))
    g.set_outputs((line[-1], *g.outputs()))
    return taps


def _of_gadgets(g: AlgebraicGraph) -> AlgebraicGraph | None:
    """If `g` is bare wires once its AND gates are off, each of them just gets one more input."""
    hubs = sorted((v for v in g.graph if gadget_at(g, v)), key=g.row)
    if not hubs:
        return None
    off = g.clone()
    off.scalar.floatfactor = 1.0
    for v in hubs:
        off.set_label(v, 0)
    simplify(off)
    if (
        not off.is_id()
        or any(off.edge_type(e) != SIMPLE for e in off.edges())
        or as_one_label(off.scalar, False) != 1
    ):
        return None
    factor, g.scalar.floatfactor = g.scalar.floatfactor, 1.0
    taps = _add_control(g, [g.row(v) + 0.2 for v in hubs])
    for tap, hub in zip(taps, hubs, strict=True):
        first = g.vindex()
        g.add_triangle(tap, hub)
        copying.hang_triangle(g, first, g.qubit(hub) - 1.3, g.row(hub) + 0.2)
    g.set_label(taps[0], factor)
    return g


def _of_small_gadget(g: AlgebraicGraph) -> AlgebraicGraph | None:
    """A controlled elementary matrix is an elementary matrix on one more wire."""
    qubits = g.num_inputs()
    if not 0 < qubits <= 2 or g.num_vertices() > _SMALL_GADGET or copying.has_variables(g):
        return None
    matrix = np.array(to_sympy(g)) if operations.is_exact(g) else to_matrix(g)
    size, eye = len(matrix), np.eye(len(matrix), dtype=int)
    if not operations.is_exact(g):
        matrix = np.where(tolerances.cancels(matrix - 1, 1), 1, matrix)
    changed = np.argwhere(matrix != eye).tolist()
    if not changed:
        return identity(qubits + 1)
    (row, column), other = changed[0], changed[-1][0]
    step = ElementaryStep("swap", "row", qubits, row, other)
    if len(changed) == 1:
        value = labels.as_label(matrix[row, column])
        step = ElementaryStep("multiply" if row == column else "add", "row", qubits, column, row, value)
    elif row == other or (matrix != step.matrix()).any():
        return None
    result = replace(
        step, qubits=qubits + 1, i=size + step.i, j=size + (other if step.kind == "swap" else row)
    ).diagram()
    operations.inherit(result, g)
    return result


def _of_any(g: AlgebraicGraph) -> AlgebraicGraph:
    result, (on, off) = superposed([gated(g), gated(identity(g.num_inputs()))])
    [tap] = _add_control(result, [1.5])
    negation = result.add_vertex(X, result.qubit(off), 1.5, 1)
    result.add_edges([(tap, on), (tap, negation), (negation, off)])
    return result
