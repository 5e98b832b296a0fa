"""Whether two graphs are one diagram, drawn or numbered differently."""

import math

from pyzx.graph.graph_s import GraphS

from ..core import exact, labels, tolerances
from ..core.labels import Label
from ..graph.shapes import H_BOX, HADAMARD, SPIDERS, W_IO, X, label_in
from .expressions import expressions_agree
from .scalars import factors_agree, scalar_of
from .verdicts import Criteria

_PASSES = 3  # each carries what is known of every vertex across the whole graph and back
_DIGITS = 6  # of a label, by which vertices are told apart


def is_same_diagram(g: GraphS, h: GraphS, criteria: Criteria, colours_count: bool = False) -> bool:
    """True is sure. False may be wrong for graphs so symmetric that their vertices get mismatched.

    Unless `colours_count`, a red spider is the same as a green one with a Hadamard on each leg.
    """
    counts = [(x.num_vertices(), x.num_edges(), x.num_inputs(), x.num_outputs()) for x in (g, h)]
    if counts[0] != counts[1] or not factors_agree(scalar_of(g.scalar), scalar_of(h.scalar), criteria):
        return False
    left, right = _Shape(g), _Shape(h)
    match = dict(zip(left.canonical_order(), right.canonical_order(), strict=True))
    tol = min(criteria.tol, tolerances.FORMULA_ROUNDING)
    return all(
        left.kinds[v] == right.kinds[w]
        and not (colours_count and (g.ty[v] == X) != (h.ty[w] == X))
        and {match[u]: edge for u, edge in left.edges[v].items()} == right.edges[w]
        and _labels_agree(left.labels[v], right.labels[w], tol)
        for v, w in match.items()
    )


def _labels_agree(a: Label, b: Label, tol: float) -> bool:
    if a == b:
        return True
    if labels.symbols_of(a) or labels.symbols_of(b) or (labels.is_exact(a) and labels.is_exact(b)):
        return expressions_agree([(exact.from_number(a), exact.from_number(b))], tol)
    a, b = labels.to_number(a), labels.to_number(b)
    return bool(abs(a - b) <= tol * abs(a))


class _Shape:
    def __init__(self, g: GraphS) -> None:
        types = g.ty
        self.boundary = [*g.outputs(), *g.inputs()]
        self.kinds = {v: -1 if kind in SPIDERS else int(kind) for v, kind in types.items()}
        self.labels = {v: label_in(g, v) if kind in (*SPIDERS, H_BOX) else 1 for v, kind in types.items()}
        self.edges = {
            v: {
                u: 2 if edge == W_IO else (edge == HADAMARD) ^ (types[v] == X) ^ (types[u] == X)
                for u, edge in around.items()
            }
            for v, around in g.graph.items()
        }

    def canonical_order(self) -> list[int]:
        """The vertices, in an order that rests on their surroundings and not on their numbers."""
        colours = {v: hash((self.kinds[v], _rough(label))) for v, label in self.labels.items()}
        colours.update({v: k for k, v in enumerate(self.boundary)})
        layers = self._layers(self.boundary, colours, seen := set[int]())
        layers.append([v for v in colours if v not in seen])  # the closed parts
        for layer in [*layers, *reversed(layers)] * _PASSES:
            around = {v: sorted((colours[u], edge) for u, edge in self.edges[v].items()) for v in layer}
            colours.update({v: hash((colours[v], *around[v])) for v in layer})
        starts, seen = [self.boundary, *([v] for v in sorted(layers[-1], key=colours.__getitem__))], set()
        return [v for start in starts for layer in self._layers(start, colours, seen) for v in layer]

    def _layers(self, layer: list[int], colours: dict[int, int], seen: set[int]) -> list[list[int]]:
        """The vertices not yet seen, by their distance from the first layer."""
        layers = []
        while layer := [v for v in dict.fromkeys(layer) if v not in seen]:
            seen.update(layer)
            layers.append(layer)
            layer = [u for v in layer for u in sorted(self.edges[v], key=colours.__getitem__)]
        return layers


def _rough(label: Label) -> object:
    """The same for labels that agree, but for the rare pair on either side of a rounding."""
    if symbols := labels.symbols_of(label):
        return frozenset(map(str, symbols))
    number = labels.to_number(label)
    if labels.is_exact(number) or not number:
        return 0
    size = abs(number)
    return tuple(round(x, _DIGITS) for x in (math.log(size), number.real / size, number.imag / size))
