"""The Walsh-Hadamard and Moebius transforms of a table with an entry for each bit string."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np

_BITS_AT_ONCE = 5  # floats go through BLAS, which is quickest with matrices of about this many bits


def walsh(table: np.ndarray) -> np.ndarray:
    """At z, the sum over y of (-1)^(y . z) table[y], along the first axis. Exact values stay exact."""
    bits, result = len(table).bit_length() - 1, table
    if table.dtype == object:
        for bit in range(bits):
            halves = result.reshape(1 << bit, 2, -1)
            result = np.stack([halves[:, 0] + halves[:, 1], halves[:, 0] - halves[:, 1]], axis=1)
        return result.reshape(table.shape)
    result = np.ascontiguousarray(table).view(float)  # real and imaginary parts side by side
    for done in range(0, bits, _BITS_AT_ONCE):
        signs = _signs(min(_BITS_AT_ONCE, bits - done))
        result = signs @ result.reshape(1 << done, len(signs), -1)
    return result.reshape(-1).view(table.dtype).reshape(table.shape)


@functools.cache
def _signs(bits: int) -> np.ndarray:
    index = np.arange(2**bits)
    return 1.0 - 2.0 * (np.bitwise_count(index[:, None] & index) & 1)


def moebius(table: np.ndarray, operation: Callable[..., Any]) -> np.ndarray:
    """Combines each entry with those at its subsets: the Moebius transform, or its inverse."""
    table = table.copy()
    for bit in range(len(table).bit_length() - 1):
        halves = table.reshape(-1, 2, 1 << bit)
        halves[:, 1] = operation(halves[:, 1], halves[:, 0])
    return table
