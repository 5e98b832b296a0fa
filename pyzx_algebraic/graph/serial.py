"""PyZX's JSON, with one more top-level key for what it cannot hold. docs/saving.md gives the format."""

import json
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS
from pyzx.graph.jsonparser import graph_to_dict
from pyzx.graph.multigraph import Multigraph
from pyzx.graph.scalar import Scalar
from pyzx.symbolic import Poly, VarRegistry

from ..core import exact, labels, variables
from ..core.scalar import SafeScalar
from . import expressions, text
from .shapes import W_INPUT, W_IO, W_OUTPUT

KEY = "pyzx_algebraic"
FORMAT = 1
_PYZX_FORMAT = 2


class Extras(NamedTuple):
    exact: bool = False
    method: str | None = None
    pivots: tuple[Any, ...] = ()


# Writing


def to_dict(g: GraphS, stock: GraphS, extras: Extras, include_scalar: bool) -> dict[str, Any]:
    """`stock` is a plain copy of `g`, which this changes."""

    def encode(value: exact.Expr) -> list[Any]:
        stock.var_registry.types.update({x.name: True for x in variables.booleans_in(value)})
        return expressions.encode(value)

    own: dict[str, Any] = {"format": FORMAT, "exact": extras.exact, "method": extras.method, "labels": {}}
    own["pivots"] = list(map(encode, extras.pivots))
    for v in g.vertices():
        if isinstance(g.phase(v), Poly):
            stock.set_phase(v, _writable(g.phase(v)))
        label = g.vdata(v, "label")
        if isinstance(label, Poly) and not text.pyzx_reads_back(label):
            stock.set_vdata(v, "label", label := exact.from_poly(label))
        if labels.is_exact(label):
            # What has no number becomes a PyZX variable, so that PyZX refuses to evaluate it.
            if labels.is_exact(shown := stock.vdata(v, "label")):
                shown = f"symbolic_{v}"
            shown = str(shown) if isinstance(shown, complex) else shown
            stock.set_vdata(v, "label", shown)
            own["labels"][str(v)] = {"shown": shown, "value": encode(label)}
    stock.scalar = _with_writable_phases(stock.scalar)
    if include_scalar and labels.is_exact(g.scalar.floatfactor):
        rest = _with_writable_phases(g.scalar)
        rest.floatfactor = 1.0
        if labels.is_exact(stock.scalar.floatfactor):
            stock.scalar = Scalar.from_json({"power2": 0, "phase": "symbolic_scalar"})
        factor = encode(g.scalar.floatfactor)
        own["scalar"] = {"shown": stock.scalar.to_dict(), "value": factor, "times": rest.to_dict()}
    return graph_to_dict(stock, include_scalar) | {KEY: own}


def _writable(phase: Any) -> Any:
    phase = text.without_floats(phase)
    for variable in phase.free_vars() if isinstance(phase, Poly) else ():
        try:
            is_readable = text.read_phase(variable.name, GraphS()).free_vars() == {variable}
        except (ValueError, AttributeError):
            is_readable = False
        if not is_readable:
            raise ValueError(
                f"The name {variable.name!r} cannot be read back in a phase. Rename the variable."
            )
    return phase


def _with_writable_phases(scalar: Scalar) -> Scalar:
    result = Scalar.copy(scalar)
    result.phase, result.phasenodes = _writable(scalar.phase), list(map(_writable, scalar.phasenodes))
    result.sum_of_phases = {_writable(phase): count for phase, count in scalar.sum_of_phases.items()}
    return result


# Reading


def checked(source: Any) -> dict[str, Any]:
    """The JSON as a dict, if it is a diagram in a format that this release reads."""
    try:
        data = json.loads(source) if isinstance(source, str) else source
    except RecursionError:
        raise ValueError("The diagram is damaged: its JSON is nested too deeply to read.") from None
    if not isinstance(data, dict) or not {"version", "vertices", "edges"} <= data.keys():
        raise ValueError(
            "This is not a diagram in PyZX's JSON, which has the keys version, vertices and edges. "
            "For a matrix, use read_matrix."
        )
    own = data.get(KEY, {"format": FORMAT})
    found = (data["version"], own.get("format") if isinstance(own, dict) else own)
    if found != (_PYZX_FORMAT, FORMAT):
        raise ValueError(
            f"This release reads PyZX version {_PYZX_FORMAT} with pyzx_algebraic format {FORMAT}, "
            f"but the diagram has version {found[0]!r:.20} and format {found[1]!r:.20}. "
            "If it is newer, upgrade pyzx-algebraic."
        )
    return data


@contextmanager
def reporting_damage() -> Iterator[None]:
    """Turns whatever a damaged file makes go wrong into one `ValueError`."""
    try:
        yield
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError) as error:
        reason = f"{error} is missing" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise ValueError(f"The diagram is damaged: {reason:.200}. Save it again from its source.") from None


def from_dict(data: dict[str, Any]) -> tuple[Multigraph, Extras]:
    g = Multigraph()  # it holds whatever edges a file may have, without resolving them
    g.set_auto_simplify(False)
    kinds = _field(data, "variable_types", {})
    g.var_registry = VarRegistry({name: _field(kinds, name, False) for name in kinds})
    own = _field(data, KEY, {})
    _read_vertices(data, _field(own, "labels", {}), g)
    _read_edges(data, g)
    inputs, outputs = _field(data, "inputs", []), _field(data, "outputs", [])
    if len({_vertex(v, g) for v in (*inputs, *outputs)}) != len(inputs) + len(outputs):
        raise ValueError("a vertex is named twice among the inputs and outputs")
    g.set_inputs(tuple(inputs))
    g.set_outputs(tuple(outputs))
    if "scalar" in own and own["scalar"]["shown"] == data["scalar"]:
        g.scalar = _scalar(own["scalar"]["times"], g)
        g.scalar.floatfactor = _expression(own["scalar"]["value"], g)
    elif "scalar" in data:
        g.scalar = _scalar(data["scalar"], g)
    method = None if own.get("method") is None else _field(own, "method", "")
    pivots = tuple(_expression(tree, g) for tree in _field(own, "pivots", []))
    return g, Extras(_field(own, "exact", False), method, pivots)


def _field(data: dict[str, Any], key: str, default: Any, is_required: bool = False) -> Any:
    """The value under `key`, which must be of the default's type. `to_dict` has tuples for lists."""
    value = data[key] if is_required else data.get(key, default)
    if not isinstance(value, (list, tuple) if isinstance(default, list) else type(default)):
        raise ValueError(f"{key} should be of type {type(default).__name__}, but is {value!r:.20}")
    return value


def _vertex(v: Any, g: Multigraph) -> int:
    if type(v) is not int or v not in g.graph:
        raise ValueError(f"an edge, input or output names the vertex {v!r:.20}, which is not there")
    return v


def _read_vertices(data: dict[str, Any], exact_labels: dict[str, Any], g: Multigraph) -> None:
    for vertex in _field(data, "vertices", []):
        v, (row, qubit) = vertex["id"], vertex["pos"]
        if type(v) is not int or v < 0 or not math.isfinite(row + qubit):
            raise ValueError(f"vertex {v!r:.20} needs a whole number as its id, and a finite position")
        g.add_vertex(
            VertexType(vertex["t"]), qubit, row, text.read_phase(vertex.get("phase", ""), g), index=v
        )
        g.set_ground(v, _field(vertex, "is_ground", False))
        for key, value in _field(vertex, "data", {}).items():
            is_label = key == "label" and g.type(v) in (VertexType.Z_BOX, VertexType.H_BOX)
            g.set_vdata(v, key, _label(value, exact_labels.get(str(v)), g) if is_label else value)


def _read_edges(data: dict[str, Any], g: Multigraph) -> None:
    for s, t, kind in _field(data, "edges", []):
        g.add_edge((_vertex(s, g), _vertex(t, g)), EdgeType(kind))
        if kind == W_IO and {g.type(s), g.type(t)} != {W_INPUT, W_OUTPUT}:
            raise ValueError(f"the edge from {s} to {t} is that of a W node, but its ends are not")
    for key, values in _field(data, "edata", {}).items():
        s, t = map(int, re.findall(r"\d+", key)[:2])
        for edge in g.edges(s, t) if s in g.graph else ():
            g.set_edata_dict(edge, values)


def _expression(tree: Any, g: Multigraph) -> exact.Expr:
    value = exact.checked(expressions.decode(tree))
    booleans = [name for name, is_boolean in g.var_registry.types.items() if is_boolean]
    return value.xreplace({variables.symbol(name, False): variables.symbol(name, True) for name in booleans})


def _label(value: Any, exact_label: dict[str, Any] | None, g: Multigraph) -> Any:
    if exact_label is not None and exact_label["shown"] == value:  # otherwise another program has edited it
        return _expression(exact_label["value"], g)
    if isinstance(value, str) and value not in g.var_registry.types:
        try:
            value = complex(value)
        except ValueError:
            pass
    if isinstance(value, str) and value:
        return text.read_phase(value, g)
    return labels.as_label(value)


def _scalar(data: dict[str, Any], g: Multigraph) -> SafeScalar:
    scalar = SafeScalar()
    scalar.power2 = _field(data, "power2", 0, is_required=True)
    scalar.phase = text.read_phase(data["phase"], g)
    scalar.phasenodes = [text.read_phase(node, g) for node in _field(data, "phasenodes", [])]
    counts = _field(data, "sum_of_phases", {})
    scalar.sum_of_phases = {text.read_phase(phase, g): _field(counts, phase, 0) for phase in counts}
    factor = labels.as_label(complex(data.get("floatfactor", 1)))
    scalar.floatfactor = float(factor) if isinstance(factor, int) else factor
    scalar.is_zero, scalar.is_unknown = _field(data, "is_zero", False), bool(data.get("is_unknown"))
    return scalar
