"""Small graphs in the notation of docs/passes.md, such as `i0-z0(1/4)~b0(2)-o0`, and near misses."""

import ast
import functools
import re
from fractions import Fraction

import pyzx as zx
import sympy
from pyzx import EdgeType, VertexType
from pyzx.symbolic import new_var

KINDS = dict(zip("iozxhkbvw", map(VertexType, (0, 0, 1, 2, 3, 3, 6, 4, 5)), strict=True))
VERTEX = re.compile(r"([-~]?)([iozxhkbvw]\d+)(?:\(([^()]*)\))?(\*?)")


def parse(text):
    """A plain multigraph, and its vertices by name."""
    g, names = zx.Graph("multigraph"), {}
    g.set_auto_simplify(False)

    def vertex(name):
        if name not in names:
            names[name] = g.add_vertex(
                KINDS[name[0]], len(names), {"i": 0, "o": 99}.get(name[0], 1 + len(names))
            )
            if name[0] == "v":
                g.add_edge((names[name], vertex("w" + name[1:])), EdgeType.W_IO)
            elif name[0] == "w":
                vertex("v" + name[1:])
        return names[name]

    assert not VERTEX.sub("", text).strip(), text
    last = None
    for edge, name, value, ground in VERTEX.findall(text):
        v = vertex(name)
        if edge:
            g.add_edge((last, v), EdgeType.SIMPLE if edge == "-" else EdgeType.HADAMARD)
        if value and name[0] in "bk":
            g.set_vdata(v, "label", _label(value, g))
        elif value:
            g.set_phase(v, _variable(value, g) if value.isalpha() else Fraction(value))
        if ground:
            g.set_ground(v)
        last = v
    for side, assign in (("i", g.set_inputs), ("o", g.set_outputs)):
        assign(tuple(names[name] for name in sorted(names) if name[0] == side))
    return g, names


def _variable(name, g):
    return new_var(name, name in "pq", g.var_registry)


def _label(text, g):
    if text.isalpha():
        return sympy.Symbol(text) if text == "a" else _variable(text, g)
    return sympy.Rational(text) if "/" in text else ast.literal_eval(text)


@functools.cache
def _edges_and_values(text):
    found = VERTEX.findall(text)
    edges = [(a[1], b[0], b[1]) for a, b in zip(found, found[1:], strict=False) if b[0]]
    return edges, {name: "" for _, name, _, _ in found} | {
        name: f"({x})" * bool(x) + star for _, name, x, star in found if x or star
    }


def mutated(text, rng, labels, phases, grounds=False):
    """The same graph with up to four small changes, which a matcher that is too eager overlooks."""
    edges, values = (x.copy() for x in _edges_and_values(text))

    def value_for(name):
        return f"({rng.choice(labels if name[0] in 'bk' else phases)})"

    def new(kinds):
        name = f"{rng.choice(kinds)}{50 + len(values)}"
        values[name] = value_for(name) if name[0] in "zxhkb" else ""
        return name

    for _ in range(rng.randrange(5)):
        nodes = [name for name in values if name[0] in "zxhkb"] or [new("z")]
        ports = nodes + [name for name in values if name[0] == "w"]
        name, change = rng.choice(nodes), rng.randrange(7 + grounds)
        if change == 0:
            values[name] = value_for(name)
        elif change == 1:
            other = new("zxhkb")
            values[other] = values[name] if name[0] in "zxh" and other[0] in "zx" else values[other]
            edges = [tuple(other if x == name else x for x in edge) for edge in edges]
            values[name] = ""
        elif change == 2 and edges:
            s, kind, t = edges.pop(rng.randrange(len(edges)))
            edges.append((s, "-" if kind == "~" else "~", t))
        elif change == 3:
            edges.append((rng.choice(ports), rng.choice("-~"), rng.choice(ports)))
        elif change == 4:
            edges.append((rng.choice(ports), rng.choice("-~"), new("zxhkbo")))
        elif change == 5 and edges:
            s, kind, t = edges.pop(rng.randrange(len(edges)))
            middle = new("zxhbv")
            far = "w" + middle[1:] if middle[0] == "v" else middle
            edges += [(s, kind, middle), (far, rng.choice("-~"), t)] + [(far, "-", new("zb"))] * (
                far != middle
            )
        elif change == 6 and len(ends := [k for k, edge in enumerate(edges) if edge[2][0] == "o"]) > 0:
            s, kind, t = edges.pop(rng.choice(ends))
            edges.append((s, kind, rng.choice(ports)))
            values[t] = None
        elif change == 7 and name[0] in "zxb":
            values[name] = values[name].rstrip("*") + "*"
    vertices = [name + value for name, value in values.items() if value is not None]
    return " ".join([*vertices, *map("".join, edges)])
