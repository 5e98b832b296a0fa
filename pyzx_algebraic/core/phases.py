"""Any label from phases alone, for the parts of PyZX that know no boxes."""

import cmath
import math
from fractions import Fraction

from pyzx import EdgeType, VertexType

from . import labels
from .diagrams import Graph
from .tolerances import ROUNDING

_LARGEST_STEP = 32  # that one leaf scales by; a steeper one would lose digits in 1 - exp(i pi p)


def weigh_by_phases(g: Graph, v: int, label: complex) -> None:
    """Multiplies the label of the Z spider v, by changing its phase and giving it leaves."""
    size = abs(label)
    if not size:
        g.add_edge((v, _leaf(g, v, 0, Fraction(0))), EdgeType.HADAMARD)
        g.scalar.add_power(-1)
        return
    count = 0 if abs(size - 1) <= ROUNDING else math.ceil(abs(math.log(size, _LARGEST_STEP)))
    for k in range(count):  # behind a Hadamard edge, a leaf u weighs by 1 + u and 1 - u
        step = size ** (1 / count)
        unit = (1 + 1j * step) / (1 - 1j * step)
        g.add_edge((v, _leaf(g, v, k, _phase(unit))), EdgeType.HADAMARD)
        g.scalar.add_power(1)
        g.scalar.add_float(1 / (1 + unit))
    g.add_to_phase(v, _phase(label / size) + Fraction(count, 2))


def _leaf(g: Graph, v: int, k: int, phase: Fraction) -> int:
    return g.add_vertex(VertexType.Z, g.qubit(v) - 0.4, g.row(v) + 0.1 * k, phase)


def _phase(unit: complex) -> Fraction:
    phase = labels.phase_of(unit, ROUNDING)
    return Fraction(cmath.phase(unit) / math.pi).limit_denominator(2**52) if phase is None else phase
