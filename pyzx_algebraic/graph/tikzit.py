"""PyZX's TikZ, the route to TikZiT and back. Each label is written to be read rightly, or refused."""

import re

from pyzx.symbolic import VarRegistry
from pyzx.tikz import to_tikz

from ..core import exact, labels, variables
from ..core.diagrams import Graph, label_at
from ..core.lazy import sympy
from . import text
from .shapes import H_BOX, Z_BOX

_NODE = re.compile(r"^(?P<head> *\\node \[[^\]]*\] \((?P<number>\d+)\) at \([^)]*\)) \{.*\};$", re.MULTILINE)
_GRID = 0.01  # PyZX writes positions to two decimals, and reads two nodes in one place as one


def write(g: Graph, draw_scalar: bool) -> str:
    """`g` is a plain copy, which this changes."""
    texts, taken = {}, set()
    for v, kind in g.types().items():
        while (place := (round(g.row(v), 2), round(g.qubit(v), 2))) in taken:
            g.set_qubit(v, place[1] + _GRID)
        taken.add(place)
        g.set_phase(v, text.without_floats(g.phase(v)))
        if kind in (Z_BOX, H_BOX) and g.vdata(v, "label") is not None:
            label = label_at(g, v)
            if label != (1 if kind == Z_BOX else -1):
                texts[v + draw_scalar] = _label_text(label, kind == H_BOX)  # the scalar is node 0
                g.set_vdata(v, "label", 1)

    def with_label(node: re.Match[str]) -> str:
        label = texts.get(int(node["number"]))
        return node[0] if label is None else f"{node['head']} {{${label}$}};"

    return _NODE.sub(with_label, to_tikz(g, draw_scalar))


def _label_text(label: labels.Label, is_h_box: bool) -> str:
    if not labels.is_exact(label):
        return str(complex(label) if is_h_box else label)  # on an H-box, 0 would be a phase
    names = {x: variables.symbol(x.name, variables.is_boolean(x)) for x in label.free_symbols}
    registry = VarRegistry({x.name: variables.is_boolean(x) for x in names})
    poly = variables.to_poly(exact.without_floats(label).xreplace(names), registry)
    if poly and not is_h_box and text.pyzx_reads_back(poly):
        return str(poly)
    return str(sympy.latex(label)) + r"\,"  # PyZX refuses the space; it would read sqrt(a) as sqrt * a
