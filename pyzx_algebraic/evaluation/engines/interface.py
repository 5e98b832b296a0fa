"""What an engine is, and what those that work on dense arrays share.

An engine is a generator. Before each stage of its work it yields an estimate of the seconds that it
needs in all, and it is resumed only while no other engine promises less. In the end it returns the
table, or raises `TooLarge`. Estimates come from counts and never from a clock, so a diagram always
takes the same way. Their unit is a second on a desktop core, give or take a factor of three.
"""

from collections.abc import Callable, Generator
from typing import TypeAlias

import numpy as np

from ...core import tolerances
from ...core.table import Table, all_xors
from ..arithmetic import Floats
from ..network import PARITY, PRODUCT, Network

Work: TypeAlias = Generator[float, None, Table]
Engine: TypeAlias = Callable[[Network, int], Work]  # takes the memory limit too, and leaves the network alone

_PLANNING_SHARE = 1 / 3
_FEWEST_WIRES_UNCHECKED = 16


def worth(planning: float) -> float:
    """What to yield before planning, so that it takes at most a share of the best estimate so far."""
    return planning / _PLANNING_SHARE


def checks_each_sum(net: Network) -> bool:
    """Whether to look for cancellation after each step, which doubles the time, or only at the end.

    The end will do for a large matrix of phases alone, such as a circuit's: all its terms have one size.
    """
    if len(net.masks) < _FEWEST_WIRES_UNCHECKED or not isinstance(net.arithmetic, Floats):
        return True
    if any(factor.kind not in (PARITY, PRODUCT) for factor in net.factors.values()):
        return True
    pairs = [*net.weights.values(), *((f.miss, f.hit) for f in net.factors.values() if f.kind is PRODUCT)]
    return not all(abs(abs(a) - abs(b)) <= tolerances.MATRIX_ROUNDING * abs(a) for a, b in pairs)


def nonzeros(values: np.ndarray, masks: list[int], exponent: int, is_checked: bool) -> Table:
    """The table of a flat array, where bit k of an index flips masks[k] in the key."""
    if is_checked:
        kept = values.astype(bool)
    else:
        sizes = np.abs(values)
        kept = sizes > tolerances.FORMULA_ROUNDING * sizes.max()
    keys = all_xors(masks)
    return Table(keys, values, exponent) if kept.all() else Table(keys[kept], values[kept], exponent)


def parities(numbers: np.ndarray, mask: int | np.ndarray) -> np.ndarray:
    """For each number, 1 if it has an odd count of the bits of `mask`, else 0."""
    return np.bitwise_count(numbers & mask) & 1
