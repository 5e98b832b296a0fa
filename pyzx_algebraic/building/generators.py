"""The generators of the algebraic ZX-calculus, unnormalised as in the paper."""

import operator
from fractions import Fraction
from typing import Any

from ..core import labels
from ..core.dims import Dims, Systems, sides_meant
from ..core.labels import Label
from ..core.lazy import sympy
from ..graph.graph import AlgebraicGraph
from ..graph.shapes import HADAMARD, SIMPLE
from . import gadgets
from .levels import zero_unused_levels
from .sketch import Sketch

_MOST_LEGS = 1_000_000


def checked_count(count: Any, name: str) -> int:
    try:
        count = operator.index(count)
    except TypeError:
        raise TypeError(f"The number of {name} must be an integer, got {count!r}.") from None
    if not 0 <= count <= _MOST_LEGS:
        raise ValueError(f"The number of {name} must be from 0 to {_MOST_LEGS:,}, got {count}.")
    return count


def _frame(inputs: int, outputs: int) -> Sketch:
    return Sketch(range(checked_count(inputs, "inputs")), range(checked_count(outputs, "outputs")))


def _star(s: Sketch, centre: int, edge: Any = SIMPLE) -> AlgebraicGraph:
    for v in s.inputs + s.outputs:
        s.join(v, centre, edge)
    return s.close().graph()


def z_spider(inputs: int, outputs: int, label: Label = 1) -> AlgebraicGraph:
    """|0..0><0..0| + label |1..1><1..1|.

    Args:
        inputs, outputs: the number of wires on each side.
        label: a number or a SymPy expression.

    Returns:
        One green spider: a Z spider if the label is a simple phase, else a box.

    >>> za.z_spider(1, 1, 3).to_matrix().real
    array([[1., 0.],
           [0., 3.]])
    """
    s = _frame(inputs, outputs)
    return _star(s, s.z(max(s.below - 1, 0) / 2, 1, labels.as_label(label)))


def x_spider(inputs: int, outputs: int, phase: Any = 0) -> AlgebraicGraph:
    """1 where the legs have even parity (phase 0) or odd parity (phase 1).

    Args:
        inputs, outputs: the number of wires on each side.
        phase: in units of pi; a real number or a SymPy expression.

    Returns:
        One red spider, with the scalar that undoes PyZX's normalisation.

    >>> za.x_spider(2, 1).to_matrix().real
    array([[1., 0., 0., 1.],
           [0., 1., 1., 0.]])
    """
    s = _frame(inputs, outputs)
    middle = max(s.below - 1, 0) / 2
    value: Any = phase if isinstance(phase, Fraction) else labels.as_label(phase)
    if isinstance(value, complex):
        raise ValueError(f"A phase is a real number in units of pi, got {phase}.")
    if labels.is_exact(value) and not value.is_Rational:  # only a green box can hold it
        s.scalars.append(sympy.S.Half)
        return _star(s, s.z(middle, 1, sympy.exp(sympy.I * sympy.pi * value)), HADAMARD)
    fraction = Fraction(value.p, value.q) if labels.is_exact(value) else Fraction(value)
    simple = fraction.limit_denominator()
    return _star(
        s, s.x(middle, 1, simple if isinstance(value, float) and float(simple) == value else fraction)
    )


def hadamard() -> AlgebraicGraph:
    """[[1, 1], [1, -1]].

    Returns:
        A Hadamard edge, with the scalar sqrt(2).

    >>> za.hadamard().to_matrix().real
    array([[ 1.,  1.],
           [ 1., -1.]])
    """
    s = _frame(1, 1)
    s.join(s.inputs[0], s.outputs[0], HADAMARD)
    return s.close().graph()


def triangle(weight: Label = 1) -> AlgebraicGraph:
    """[[1, weight], [0, 1]].

    Args:
        weight: a number or a SymPy expression.

    Returns:
        One triangle, whose source is the input.

    >>> za.triangle(2j).triangles()
    [Triangle(source=0, target=1, weight=2j)]
    """
    s = _frame(1, 1)
    gadgets.add(s, {0: 1}, [0], labels.as_label(weight))
    return s.close([0]).graph()


def triangle_inverse() -> AlgebraicGraph:
    """[[1, -1], [0, 1]].

    Returns:
        One triangle, of weight -1.

    >>> za.equal(za.triangle() + za.triangle_inverse(), za.identity())
    True
    """
    return triangle(-1)


def and_gate(inputs: int) -> AlgebraicGraph:
    """Boolean AND: a triangle on each input, a green spider, and an inverse triangle.

    Args:
        inputs: the number of bits.

    Returns:
        A diagram with one output, which is 1 where all inputs are.

    >>> za.and_gate(2).to_matrix().real
    array([[1., 1., 1., 0.],
           [0., 0., 0., 1.]])
    """
    inputs = checked_count(inputs, "inputs")
    middle = max(inputs - 1, 0) / 2
    s = Sketch(range(inputs), [middle])
    hub = s.z(middle, 2.5)
    for qubit, v in enumerate(s.inputs):
        s.join(s.triangle(v, qubit, 1), hub)
    s.join(s.triangle(hub, middle, 3.5, -1), s.outputs[0])
    return s.close().graph()


def w_node(outputs: int = 2) -> AlgebraicGraph:
    """Sends |0> to |0..0>, and |1> to the sum of all strings with a single 1.

    Args:
        outputs: the length of those strings.

    Returns:
        One W node, with one input.

    >>> za.w_node().to_matrix().real.T
    array([[1., 0., 0., 0.],
           [0., 1., 1., 0.]])
    """
    outputs = checked_count(outputs, "outputs")
    middle = max(outputs - 1, 0) / 2
    s = Sketch([middle], range(outputs))
    w = s.w(s.inputs[0], middle, 1)
    for v in s.outputs or [s.x(middle, 2)]:  # PyZX wants a W to have an output; <0| on it changes nothing
        s.join(w, v)
    return s.close().graph()


def identity(qubits: int | None = None, *, dims: Dims | None = None) -> AlgebraicGraph:
    """The identity matrix, on qubits or on systems of any dimension.

    Args:
        qubits: the number of wires; one, if neither this nor `dims` is given.
        dims: the dimension of each system, such as (3, 2).

    Returns:
        Bare wires. With `dims`, gadgets on them make the diagram zero on the levels that are not in use.

    >>> za.identity(3).is_id()
    True
    >>> za.identity(dims=(3,)).to_matrix().diagonal().real
    array([1., 1., 1., 0.])
    """
    if dims is None:
        systems = Systems((2,) * checked_count(1 if qubits is None else qubits, "qubits"))
    else:
        systems, inputs = sides_meant(dims)[0]
        if qubits is not None:
            raise ValueError("identity takes a number of qubits or dims, got both. Leave one out.")
        if systems != inputs:
            raise ValueError(f"An identity has the same systems on both sides, got dims {dims}.")
    s, wires = _frame(systems.wires, systems.wires), range(systems.wires)
    zero_unused_levels(s, wires, systems)
    return s.close(wires).graph()


def swap() -> AlgebraicGraph:
    """Two crossing wires.

    Returns:
        A diagram with two inputs and two outputs, and no spider.

    >>> za.equal(za.swap(), za.row_swap(2, 1, 2))
    True
    """
    return _frame(2, 2).close([1, 0]).graph()


def cap() -> AlgebraicGraph:
    """The state |00> + |11>: no inputs, two outputs.

    Returns:
        One Z spider with two legs.

    >>> za.cap().to_matrix().real.T
    array([[1., 0., 0., 1.]])
    """
    return z_spider(0, 2)


def cup() -> AlgebraicGraph:
    """The effect <00| + <11|: two inputs, no outputs.

    Returns:
        One Z spider with two legs.

    >>> (za.cap() + za.cup()).to_matrix().real
    array([[2.]])
    """
    return z_spider(2, 0)  # `zx.tensorfy` fails on an edge from one input to another
