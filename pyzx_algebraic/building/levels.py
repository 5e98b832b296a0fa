"""The paper's multiplications by 0, which leave a diagram only the rows that are in use."""

from collections.abc import Sequence

from ..core.dims import Systems
from . import gadgets
from .sketch import Sketch


def zero_rows_from(s: Sketch, wires: Sequence[float], start: int) -> None:
    """The multiplications of an aligned block of rows are merged into one."""
    while start < 2 ** len(wires):
        free = (start & -start).bit_length() - 1 if start else len(wires)
        gadgets.multiply(s, gadgets.pattern_of(wires[: len(wires) - free], start >> free), 0)
        start += 1 << free


def zero_unused_levels(s: Sketch, wires: Sequence[float], systems: Systems) -> None:
    for dimension, span in systems.spans():
        zero_rows_from(s, wires[span], dimension)
