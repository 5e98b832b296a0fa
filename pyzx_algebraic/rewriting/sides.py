"""Short names for writing the two sides of a rule, in which `*` is the matrix product and `@` the tensor.

A simple graph holds no parallel edges, so where a side has two, one carries a spider that does nothing.
"""

import functools
import operator
from typing import TypeAlias

from ..building.generators import identity, triangle, w_node, x_spider
from ..building.sketch import Sketch
from ..core.labels import Label
from ..graph.graph import AlgebraicGraph

Sides: TypeAlias = tuple[AlgebraicGraph, AlgebraicGraph]
T, W, wire = triangle, w_node, identity


def N() -> AlgebraicGraph:
    return x_spider(1, 1, 1)


def ket(bit: int) -> AlgebraicGraph:
    return x_spider(0, 1, bit)


def bra(bit: int) -> AlgebraicGraph:
    return x_spider(1, 0, bit)


def power(g: AlgebraicGraph, count: int) -> AlgebraicGraph:
    return functools.reduce(operator.matmul, [g] * count, identity(0))


def shuffle(n: int, m: int) -> AlgebraicGraph:
    """n blocks of m wires to m blocks of n."""
    order = [block * m + k for k in range(m) for block in range(n)]
    return Sketch(range(n * m), range(n * m)).close(order).graph()


def scaled(g: AlgebraicGraph, factor: Label) -> AlgebraicGraph:
    g.scalar.add_float(factor)
    return g
