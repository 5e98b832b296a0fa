"""Moving vertices and edges from one graph to another."""

import copy
from collections.abc import Callable
from typing import Any

from pyzx.graph.graph_s import GraphS
from pyzx.symbolic import Poly

from ..core import labels
from ..core.diagrams import Graph
from ..core.tolerances import SMALLEST_SAFE_RATIO
from .safe import SafeGraph
from .shapes import H_BOX, HADAMARD, SIMPLE, W_INPUT, W_IO, W_OUTPUT, Z_BOX, Z, is_exact, label_in

_IMMUTABLE = (int, float, complex, str)


def insert(g: GraphS, other: SafeGraph, names: dict[int, int], qubit: float = 0, row: float = 0) -> None:
    """Copies the vertices in `names` under their new numbers, moved by (qubit, row), with their edges."""
    _check_variables(g, other)
    for v, new in names.items():
        g.graph[new] = {names[u]: kind for u, kind in other.graph[v].items() if u in names}
    g.nedges += sum(len(g.graph[new]) for new in names.values()) // 2
    g.ty.update({new: other.ty[v] for v, new in names.items()})
    g._phase.update({new: other._phase[v] for v, new in names.items()})
    g._qindex.update({new: other._qindex.get(v, -1) + qubit for v, new in names.items()})
    g._rindex.update({new: other._rindex.get(v, -1) + row for v, new in names.items()})
    g._vdata.update({names[v]: _detached(data) for v, data in other._vdata.items() if v in names})
    for (s, t), data in other._edata.items():
        if s in names and t in names:
            g._edata[g.edge(names[s], names[t])] = _detached(data)
    g._grounds.update(names[v] for v in other._grounds if v in names)
    g._vindex = max(g._vindex, max(names.values(), default=-1) + 1)
    if g.track_phases:
        for new in names.values():
            g.max_phase_index += 1
            g.phase_index[new], g.phase_mult[g.max_phase_index] = g.max_phase_index, 1
    _share_variables(g, other, names)


def _detached(data: dict[str, Any]) -> dict[str, Any]:
    return {
        key: x if isinstance(x, _IMMUTABLE) or labels.is_exact(x) else copy.deepcopy(x)
        for key, x in data.items()
    }


def _check_variables(g: GraphS, other: Graph) -> None:
    for name, is_boolean in other.var_registry.types.items():
        if g.var_registry.get_type(name, is_boolean) != is_boolean:
            raise ValueError(
                f"The variable {name} is Boolean in one diagram and not in the other. Rename one."
            )


def _share_variables(g: GraphS, other: Graph, names: dict[int, int]) -> None:
    """PyZX's own symbolic phases point at their graph's registry."""
    variables = other.var_registry.vars()
    for name in variables:
        g.var_registry.set_type(name, other.var_registry.get_type(name))
    if variables:
        for new in names.values():
            g._phase[new] = copy.deepcopy(g._phase[new])
        g.rebind_variables_to_registry()


def fill_from(g: SafeGraph, other: Graph, keep_h_boxes: bool) -> None:
    """Makes the empty `g` equal to a graph of any back end, with the same vertex numbers."""
    g.scalar = other.scalar.copy()
    g._exact = labels.is_exact(g.scalar.floatfactor) or is_exact(other)
    g.var_registry.types.update(other.var_registry.types)
    for variable in g.scalar.free_vars():
        g.var_registry.types.setdefault(variable.name, variable.is_bool)
    for v in other.vertices():
        g.add_vertex(other.type(v), other.qubit(v), other.row(v), other.phase(v), other.is_ground(v), index=v)
        g.set_vdata_dict(v, _detached(other.vdata_dict(v)))
    g.set_inputs(tuple(other.inputs()))
    g.set_outputs(tuple(other.outputs()))
    _share_variables(g, other, {v: v for v in g.vertices()})
    edges = sorted(other.edges(), key=lambda e: other.edge_type(e) != W_IO)
    boxes: dict[int, list[int]] = {v: [] for v in g.vertices() if g.ty[v] == H_BOX and not keep_h_boxes}
    ends = [v for e in edges for v in other.edge_st(e)]
    kinds = [other.edge_type(e) for e in edges]
    for position, v in enumerate(ends):
        if v in boxes:
            boxes[v].append(position)
    for v, legs in boxes.items():
        _replace_h_box(g, v, legs, ends, kinds)
    for k, e in enumerate(edges):
        s, t = ends[2 * k : 2 * k + 2]
        g.add_edge((s, t), kinds[k])
        if (data := other.edata_dict(e)) and g.connected(s, t):
            g.set_edata_dict(g.edge(s, t), _detached(data))


def _replace_h_box(g: SafeGraph, v: int, legs: list[int], ends: list[int], kinds: list[Any]) -> None:
    """An H-box labelled a is a triangle from each leg into Z(a - 1). Redirects `ends` to match.

    Where a - 1 would lose the digits of a, it is an AND gate into Z(a).
    """
    label = label_in(g, v)
    if len(legs) == 1 and g.vdata(v, "label") is None:
        g.ty[v] = Z
        return
    g.set_phase(v, 0)
    g._vdata.get(v, {}).pop("label", None)
    if len(legs) == 2 and label == -1:
        g.ty[v] = Z
        kinds[legs[0] // 2] = SIMPLE if kinds[legs[0] // 2] == HADAMARD else HADAMARD
        g.scalar.add_power(1)
        return
    g.ty[v] = Z_BOX
    if len(legs) == 1:
        g.set_vdata(v, "label", label)
        return
    if not legs:
        g.ty[v] = Z
        g.scalar.add_power(-2)
        g.scalar.add_float(label)
    elif labels.is_exact(label) or not 0 < labels.size(label) < SMALLEST_SAFE_RATIO:
        g.set_vdata(v, "label", labels.add(label, -1))
    else:
        g.ty[v] = Z
        g.set_vdata(box := g.add_vertex(Z_BOX, g.qubit(v) - 1, g.row(v)), "label", label)
        w_input, w_output, leaf = new_triangle(g, v, box)
        g.set_phase(leaf, 1)
        g.add_edges([(v, w_input), (w_output, box)])
    for leg in legs:
        w_input, w_output, _ = new_triangle(g, ends[leg ^ 1], v)
        g.add_edge((w_output, v))
        ends[leg] = w_input


def new_triangle(g: SafeGraph, source: int, target: int) -> tuple[int, int, int]:
    """A W node with a phase-free leaf, placed between two vertices but not yet joined to them."""
    start, end = (complex(g.row(v), g.qubit(v)) for v in (source, target))
    direction = (end - start) / abs(end - start) if end != start else 1
    middle = (start + end) / 2
    step = min(0.15, abs(end - start) / 6 or 0.15) * direction
    taken = {(g.row(u), g.qubit(u)) for v in (source, target) for u in (v, *g.graph[v])}
    while start == end == middle or (round((middle - step).real, 3), round((middle - step).imag, 3)) in taken:
        middle += 1j * direction
    points = (middle - step, middle + step, middle + step + 0.5j * direction)
    w_input, w_output, leaf = (
        g.add_vertex(kind, round(point.imag, 3), round(point.real, 3))
        for kind, point in zip((W_INPUT, W_OUTPUT, Z), points, strict=True)
    )
    g.set_edata(g.add_edge((w_input, w_output), W_IO), "triangle", True)
    g.add_edge((w_output, leaf))
    return w_input, w_output, leaf


def hang_triangle(g: GraphS, w_input: int, qubit: float, row: float) -> None:
    """Moves the three vertices of a new triangle to this place, pointing down."""
    for v, (down, right) in enumerate(((0, 0), (0.3, 0), (0, 0.5)), w_input):
        g.set_position(v, qubit + down, row + right)


def overwrite(g: Graph, other: GraphS) -> None:
    """Makes `g`, of any back end, into `other`, which must not be used afterwards."""
    if isinstance(g, SafeGraph):
        g._report([*g.graph, *other.graph])
    if not isinstance(g, GraphS):
        g.remove_vertices(list(g.vertices()))
        for v in other.vertices():
            g.add_vertex(other.type(v), other.qubit(v), other.row(v), other.phase(v), index=v)
            g.set_vdata_dict(v, other.vdata_dict(v))
        for edge in other.edges():
            g.add_edge(edge, other.edge_type(edge))
        g.set_inputs(other.inputs())
        g.set_outputs(other.outputs())
        g.scalar = other.scalar
    else:
        vars(g).update({name: x for name, x in vars(other).items() if name != "_watchers"})


def map_labels(g: GraphS, function: Callable[[Any], Any]) -> None:
    for v, data in g._vdata.items():
        if "label" in data and g.ty[v] in (Z_BOX, H_BOX):
            data["label"] = function(data["label"])


def has_variables(g: GraphS) -> bool:
    values = (*g.phases().values(), *(data.get("label") for data in g._vdata.values()))
    return any(isinstance(value, Poly) for value in values) or bool(g.scalar.free_vars())
