"""Random sequences of passes, rules, compositions, sums and saves.

Beside the graph, a sequence keeps the matrix that it should have, in NumPy, and the *magnitudes*: the
same matrix with no term allowed to cancel. At the end, the oracle evaluates the graph. Each entry must be
right to 1e-12 of its own magnitude, so a tiny label that is lost beside a huge one counts as wrong.
"""

import cmath
import functools
import inspect
import random
import traceback
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import sympy
from pyzx.rewrite import Rewrite
from pyzx.symbolic import new_var

import pyzx_algebraic as za
from pyzx_algebraic import AlgebraicGraph
from pyzx_algebraic.graph.graph import as_written
from pyzx_algebraic.rewriting.catalogue import DECLARATIONS

from . import notation, oracle, stock
from .support import random_graph

TOLERANCE = 1e-12
MOST_VERTICES, MOST_WIRES = 45, 5  # beyond these, a sequence takes no step that would add more
A, B, THIRD = *sympy.symbols("a b"), sympy.Rational(1, 3)
VALUES = {"a": sympy.Rational(3, 2) + sympy.I / 4, "b": -THIRD, "t": Fraction(3, 8), "p": 1, "q": 0}
POINT = tuple(VALUES.items())


class Family(NamedTuple):
    share: int
    labels: list
    texts: list  # labels in `notation`
    variables: str = ""


FAMILIES = {
    "ordinary": Family(5, [0, 1, -1, 2, 0.5, 1j, 0.3 - 0.8j, -1.7], ["0", "1", "-1", "2", "0.3-0.8j"]),
    "near 1": Family(
        4,
        [1 + 1e-9, 1 - 3e-11, -1 + 5e-10, -1 - 2e-11, cmath.exp(1e-9j), 1, -1],
        ["1.0000000003", "-0.9999999997", "-1"],
    ),
    "tiny and huge": Family(
        6, [1e-14, -3e-20j, 1e17, 2e13 + 1e14j, 1e-7, 1, -1], ["1e-14", "1e17", "-3e-20j"]
    ),
    "exact": Family(
        3,
        [THIRD, sympy.sqrt(2), sympy.S(-1), sympy.I, 1 + sympy.sqrt(3), THIRD**30, THIRD**20 - 1, sympy.S(2)],
        ["1/3", "-1/1", "-999999999999/1000000000000"],
    ),
    "symbolic": Family(2, [A, B, -A, 1 / A, A - 1, THIRD, sympy.S(-1)], ["a", "t", "p", "1/3"], "tpq"),
}
PASSES = [*stock.VERDICTS["Safe"], *stock.VERDICTS["Safe at chosen vertices"]]
RULES = [name for name, rule in za.rules.items() if rule.site]
GENERATORS = {
    "Z": lambda label: za.z_spider(1, 1, label),
    "Z state": lambda label: za.z_spider(0, 1, label),
    "Z effect": lambda label: za.z_spider(1, 0, label),
    "Z merge": lambda label: za.z_spider(2, 1, label),
    "triangle": za.triangle,
    "transposed triangle": lambda label: za.triangle(label).transpose(),
    "NOT": lambda _: za.x_spider(1, 1, 1),
    "X effect": lambda _: za.x_spider(1, 0, 1),
    "X merge": lambda _: za.x_spider(2, 1),
    "Hadamard": lambda _: za.hadamard(),
    "T": lambda _: za.z_spider(1, 1, 1j**0.5),
    "W": lambda _: za.w_node(),
    "W merge": lambda _: za.w_node().transpose(),
    "AND": lambda _: za.and_gate(2),
}


class Known(NamedTuple):
    """A graph, with the matrix and the magnitudes that it should have."""

    graph: AlgebraicGraph
    matrix: np.ndarray
    magnitudes: np.ndarray

    @classmethod
    def of(cls, g, family):
        matrix, magnitudes = oracle.matrix(g, POINT), oracle.matrix(g, POINT, magnitudes=True).real
        return cls(_imported(g, family), matrix, magnitudes)

    def copy(self):
        return self._replace(graph=self.graph.clone())

    def combined(self, other, graph, operation):
        return Known(
            graph, operation(self.matrix, other.matrix), operation(self.magnitudes, other.magnitudes)
        )


def _imported(g, family):
    """In the exact families, an empty diagram with an exact label in it makes all that follows exact."""
    if family not in ("exact", "symbolic"):
        return as_written(g)
    exact = AlgebraicGraph()
    exact.remove_vertex(exact.add_spider(THIRD))
    return exact @ as_written(g)


@functools.cache
def _generator(family, name, index):
    label = FAMILIES[family].labels[index]
    if name == "T" and family == "symbolic":
        g = za.z_spider(1, 1)
        g.set_phase(2, new_var("tp"[index % 2], bool(index % 2)))
        return Known.of(g, family)
    return Known.of(GENERATORS[name](label), family)


def _start(family, rng):
    """A graph to start from, and a step that is likely to fire on it."""
    _, labels, texts, variables = FAMILIES[family]
    kind = rng.randrange(3)
    if kind == 0:
        options = {"h_boxes": rng.random() < 0.3, "multigraph": rng.random() < 0.5, "labels": labels}
        return random_graph(rng.random(), most=5, **options), rng.choice(["simplify", "full_reduce"])
    if kind == 1:
        name = rng.choice(PASSES)
        texts = [text for text in texts if family not in ("exact", "symbolic") or "." not in text]
        text = notation.mutated(stock.EXAMPLES[name], rng, texts, [*"0011", "1/2", "1/4", "5/4", *variables])
        return notation.parse(text)[0], name
    name, is_reversed = rng.choice(RULES), rng.random() < 0.2
    names = inspect.signature(DECLARATIONS[name].sides).parameters.keys() & set("abcd")
    sides = za.rules[name].sides(**{x: rng.choice([x for x in labels if x != 0]) for x in sorted(names)})
    return sides[is_reversed], "reversed " * is_reversed + name


class Sequence:
    def __init__(self, seed):
        self.rng, self.fired, self.story = random.Random(seed), Counter(), []
        [self.family] = self.rng.choices(list(FAMILIES), [family.share for family in FAMILIES.values()])

    def run(self):
        """Raises an `AssertionError` if the result is wrong."""
        g, first = _start(self.family, self.rng)
        self.known = Known.of(g, self.family)
        self.started_exact = self.family in ("exact", "symbolic") and not self._floats()
        steps = [self._random_step() for _ in range(self.rng.randrange(3, 6))]
        steps.insert(self.rng.random() < 0.3, first)
        for step in steps:
            self.story.append(step)
            self.fired[step] += bool(self._take(step))
        self._judge()

    def _random_step(self):
        kinds = [["compose"], [*_BUILDING], ["simplify", "full_reduce"], PASSES, RULES, [*_CONVERSIONS]]
        [kind] = self.rng.choices(kinds, [5, 3, 3, 4, 3, 3])
        return self.rng.choice(kind)

    def _take(self, step):
        g, rng = self.known.graph, self.rng
        if step == "compose" or step in _BUILDING:
            if g.num_vertices() > MOST_VERTICES:
                return False
            result = _BUILDING.get(step, Sequence._compose)(self)
            self.known = result or self.known
            return result
        if step in _CONVERSIONS:
            self.known = self.known._replace(graph=_CONVERSIONS[step](g))
            return True
        if step == "simplify":
            return za.simplify(g)
        if step in PASSES:
            before, rewrite = stock.state_of(g), stock.PASSES[step]
            if step not in stock.VERDICTS["Safe"] or (isinstance(rewrite, Rewrite) and rng.random() < 0.3):
                stock.apply_somewhere(rewrite, g, rng)
            else:
                stock.run(step, g)
            return stock.state_of(g) != before
        rule = za.rules[step.split()[-1]]
        rule = rule.reversed if " " in step else rule
        try:
            matches = rule.find_all_matches(g)
        except ValueError as error:
            assert "needs a choice" in str(error)  # of a label, to go from right to left
            return False
        return matches and rule.apply(g, *rng.choice(matches))

    def _generator(self, names=tuple(GENERATORS)):
        index = self.rng.randrange(len(FAMILIES[self.family].labels))
        return _generator(self.family, self.rng.choice(names), index)

    def _compose(self, names=tuple(GENERATORS)):
        """With a generator on some of the outputs."""
        known, piece = self.known, self._generator(names)
        spare = known.graph.num_outputs() - piece.graph.num_inputs()
        if spare < 0 or known.graph.num_inputs() + spare + piece.graph.num_outputs() > MOST_WIRES:
            return None
        above = self.rng.randrange(spare + 1)
        layer = za.identity(above) @ piece.graph if above else piece.graph
        layer = layer @ za.identity(spare - above) if spare > above else layer

        def after(first, second):
            return np.kron(np.kron(np.eye(2**above), second), np.eye(2 ** (spare - above))) @ first

        return known.combined(piece, known.graph + layer, after)

    def _sum(self):
        """Of the graph, and of the graph with one more generator or none."""
        known = self.known
        if known.graph.num_vertices() > MOST_VERTICES / 4:
            return None
        other = self._compose(("Z", "triangle", "NOT", "Hadamard", "T")) or known
        weight = self._generator(("Z",))
        label, number = weight.graph.label(2), weight.matrix[1, 1]
        graph = za.linear_combination([(1, known.graph), (label, other.graph)])
        matrix = known.matrix + number * other.matrix
        return Known(graph, matrix, known.magnitudes + abs(number) * other.magnitudes)

    def _adjoint(self):
        known = self.known
        return Known(known.graph.adjoint(), known.matrix.conj().T, known.magnitudes.T)

    def _with_adjoint(self):
        known = self.known
        if known.graph.num_vertices() > MOST_VERTICES / 3 or 2 * known.graph.num_inputs() > MOST_WIRES:
            return None
        adjoint = self._adjoint()
        return adjoint.combined(known, known.graph + adjoint.graph, np.matmul)

    def _floats(self):
        g = self.known.graph
        found = [g.scalar.floatfactor, *(g.vdata(v, "label", 1) for v in g.vertices())]
        return [x for x in found if _is_rounded(x)]

    def _judge(self):
        g, matrix, magnitudes = self.known
        assert not (self.started_exact and self._floats()), f"rounded to {self._floats()}"
        # Where all labels are moderate, this spares the slow evaluation that tells 0 from rounding.
        floor = 10.0 ** (30 - oracle.DIGITS) if self.family == "tiny and huge" else 1e-2
        allowed = TOLERANCE * (magnitudes + floor * (magnitudes.max() or 1))
        if not (np.abs(oracle.matrix(g, POINT) - matrix) <= allowed).all():
            found = oracle.matrix(g, POINT, precise=True)
            worst = np.argmax(np.abs(found - matrix) / allowed)
            assert (np.abs(found - matrix) <= allowed).all(), f"{found.flat[worst]} for {matrix.flat[worst]}"


def _is_rounded(label):
    if isinstance(label, float | complex):
        return not (label.real.is_integer() and label.imag.is_integer())
    return isinstance(label, sympy.Basic) and label.has(sympy.Float)


_BUILDING = {"sum": Sequence._sum, "adjoint": Sequence._adjoint, "with adjoint": Sequence._with_adjoint}
_CONVERSIONS = {
    "save": lambda g: AlgebraicGraph.from_json(g.to_json()),
    "from_graph": AlgebraicGraph.from_graph,
    "to_zh": lambda g: za.to_zh(g) if g.num_vertices() < MOST_VERTICES / 2 else g,
    "subs": lambda g: g.subs({"a": VALUES["a"], "t": VALUES["t"], "p": VALUES["p"]}),
}
STEPS = ["compose", "simplify", *_BUILDING, *_CONVERSIONS, *PASSES, *RULES]


class Report(NamedTuple):
    judged: Counter  # by family. A sequence whose graph gets too wide for the oracle is not
    fired: Counter  # by step
    wrong: list  # of family, seed and description


def run(seeds):
    report = Report(Counter(), Counter(), [])
    for seed in seeds:
        sequence = Sequence(seed)
        try:
            sequence.run()
        except oracle.TooWide:
            continue
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1].name
            report.wrong.append((sequence.family, seed, f"{sequence.story}: {error!r:.200} in {place}"))
        report.judged[sequence.family] += 1
        report.fired.update(sequence.fired)
    return report
