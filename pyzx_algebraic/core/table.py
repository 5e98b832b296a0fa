"""A function of bit strings, kept as its nonzero values."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

_Keys = TypeVar("_Keys", int, np.ndarray)


class Table(NamedTuple):
    """values[k] * 2**exponent stands at the bit string keys[k], and 0 at every other. No key repeats.

    As a matrix, a key is row << inputs | column.
    """

    keys: np.ndarray
    values: np.ndarray
    exponent: int = 0


def bits_of(mask: int) -> Iterator[int]:
    """The positions of the ones, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def gray_rank(keys: _Keys) -> _Keys:
    """Where a key of up to 64 bits comes in the Gray code."""
    for shift in (1, 2, 4, 8, 16, 32):
        keys = keys ^ keys >> shift
    return keys


def all_xors(masks: Sequence[int], offset: int = 0) -> np.ndarray:
    """At index k, the xor of `offset` and of masks[j] for each bit j of k."""
    xors = np.empty(1 << len(masks), dtype=np.int64)
    xors[0] = offset
    for j, mask in enumerate(masks):
        np.bitwise_xor(xors[: 1 << j], mask, out=xors[1 << j : 2 << j])
    return xors
