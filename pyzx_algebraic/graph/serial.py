"""PyZX's JSON, with one more top-level key for what it cannot hold. docs/files.md gives the format."""

import math
import re
from typing import Any, NamedTuple

from pyzx import EdgeType, VertexType
from pyzx.graph.graph_s import GraphS
from pyzx.graph.jsonparser import graph_to_dict, string_to_phase
from pyzx.graph.multigraph import Multigraph
from pyzx.graph.scalar import Scalar
from pyzx.symbolic import VarRegistry

from ..core import labels
from ..core.scalar import SafeScalar
from . import expressions

KEY = "pyzx_algebraic"
FORMAT = 1
_PYZX_FORMAT = 2
_LONGEST_PHASE = 1000
_COSTLY_PHASE = re.compile(r"\^\W*\d{3}|[\d)]\s*\^.*\^|\)\s*\^|(\(.*){7}")  # would expand without end


class Extras(NamedTuple):
    exact: bool = False
    method: str | None = None
    pivots: tuple[Any, ...] = ()


def to_dict(g: GraphS, stock: GraphS, extras: Extras, include_scalar: bool) -> dict[str, Any]:
    """`stock` is a plain copy of `g`, which this changes."""
    own: dict[str, Any] = {"format": FORMAT, "exact": extras.exact, "method": extras.method, "labels": {}}
    own["pivots"] = list(map(expressions.encode, extras.pivots))
    for v in g.vertices():
        if labels.is_exact(label := g.vdata(v, "label")):
            # What has no number becomes a PyZX variable, so that PyZX refuses to evaluate it.
            if labels.is_exact(shown := stock.vdata(v, "label")):
                shown = f"symbolic_{v}"
            shown = str(shown) if isinstance(shown, complex) else shown
            stock.set_vdata(v, "label", shown)
            own["labels"][str(v)] = {"shown": shown, "value": expressions.encode(label)}
    if include_scalar and labels.is_exact(g.scalar.floatfactor):
        rest = Scalar.copy(g.scalar)
        rest.floatfactor = 1.0
        if labels.is_exact(stock.scalar.floatfactor):
            stock.scalar = Scalar.from_json({"power2": 0, "phase": "symbolic_scalar"})
        factor = expressions.encode(g.scalar.floatfactor)
        own["scalar"] = {"shown": stock.scalar.to_dict(), "value": factor, "times": rest.to_dict()}
    return graph_to_dict(stock, include_scalar) | {KEY: own}


def from_dict(data: Any) -> tuple[Multigraph, Extras]:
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
    try:
        g = _read_graph(data, own)
        method = own.get("method")
        pivots = tuple(map(expressions.decode, own.get("pivots", [])))
        return g, Extras(bool(own.get("exact")), method and str(method), pivots)
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, ArithmeticError) as error:
        reason = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise ValueError(f"The diagram is damaged: {reason:.200}. Save it again from its source.") from None


def _read_graph(data: dict[str, Any], own: dict[str, Any]) -> Multigraph:
    g = Multigraph()  # it holds whatever edges a file may have, without resolving them
    g.set_auto_simplify(False)
    g.var_registry = VarRegistry(dict(data.get("variable_types", {})))
    for vertex in data["vertices"]:
        v, (row, qubit) = vertex["id"], vertex["pos"]
        if type(v) is not int or v < 0 or not math.isfinite(row + qubit):
            raise ValueError(f"vertex {v!r:.20} needs a whole number as its id, and a finite position")
        g.add_vertex(VertexType(vertex["t"]), qubit, row, _phase(vertex.get("phase", ""), g), index=v)
        g.set_ground(v, vertex.get("is_ground") is True)
        for key, value in vertex.get("data", {}).items():
            if key == "label":
                value = _label(value, own.get("labels", {}).get(str(v)), g)
            g.set_vdata(v, key, value)
    for s, t, kind in data["edges"]:
        if s not in g.graph or t not in g.graph:
            raise ValueError(f"the edge from {s!r:.20} to {t!r:.20} names a vertex that is not there")
        g.add_edge((s, t), EdgeType(kind))
    for key, values in data.get("edata", {}).items():
        s, t = map(int, re.findall(r"\d+", key)[:2])
        for edge in g.edges(s, t) if s in g.graph else ():
            g.set_edata_dict(edge, values)
    for side, assign in (("inputs", g.set_inputs), ("outputs", g.set_outputs)):
        if not all(v in g.graph for v in data.get(side, ())):
            raise ValueError(f"the {side} name a vertex that is not there")
        assign(tuple(data.get(side, ())))
    if "scalar" in own and own["scalar"]["shown"] == data["scalar"]:
        g.scalar = _scalar(own["scalar"]["times"], g)
        g.scalar.floatfactor = expressions.decode(own["scalar"]["value"])
    elif "scalar" in data:
        g.scalar = _scalar(data["scalar"], g)
    return g


def _phase(text: str, g: Multigraph) -> Any:
    if len(text) > _LONGEST_PHASE or _COSTLY_PHASE.search(text):
        raise ValueError(f"the phase {text!r:.40} is too long or too involved")
    return string_to_phase(text, g) if text else 0


def _label(value: Any, exact: dict[str, Any] | None, g: Multigraph) -> Any:
    if exact and exact["shown"] == value:  # otherwise another program has edited the label
        return expressions.decode(exact["value"])
    if isinstance(value, str):
        try:
            value = complex(value)
        except ValueError:
            return _phase(value, g)
    return labels.as_label(value)


def _scalar(data: dict[str, Any], g: Multigraph) -> SafeScalar:
    scalar = SafeScalar()
    scalar.power2, scalar.phase = int(data["power2"]), _phase(data["phase"], g)
    scalar.phasenodes = [_phase(node, g) for node in data.get("phasenodes", [])]
    scalar.sum_of_phases = {_phase(p, g): int(count) for p, count in data.get("sum_of_phases", {}).items()}
    factor = labels.as_label(complex(data.get("floatfactor", 1)))
    scalar.floatfactor = float(factor) if isinstance(factor, int) else factor
    scalar.is_zero, scalar.is_unknown = bool(data.get("is_zero")), bool(data.get("is_unknown"))
    return scalar
