"""Twelve ordinary diagrams, for the tests, the benchmark and the gallery page."""

import math

import numpy as np
import pyzx as zx

import pyzx_algebraic as za

from ..support import circuit, fourier


def random_matrix():
    return np.random.default_rng(0).permutation(np.arange(2, 18)).reshape(4, 4)


def spin_2_projector():
    """On two spin-1 sites, each held by two wires."""
    raising = np.sqrt(2) * np.eye(4, k=1) * (np.arange(4) < 3)
    z, used = np.diag([1, 0, -1, 0]), np.diag([1, 1, 1, 0])
    exchange = np.kron(z, z) + (np.kron(raising, raising.T) + np.kron(raising.T, raising)) / 2
    return (exchange @ exchange / 6 + exchange / 2 + np.kron(used, used) / 3).round(15)


def dicke(wires, ones):
    return np.array([k.bit_count() == ones for k in range(2**wires)]) / math.sqrt(math.comb(wires, ones))


def sqrt_iswap():
    matrix = np.eye(4, dtype=complex)
    matrix[1:3, 1:3] = np.array([[1, 1j], [1j, 1]]) / np.sqrt(2)
    return matrix


def heisenberg(sites):
    return {"I" * k + 2 * letter + "I" * (sites - k - 2): 1 for k in range(sites - 1) for letter in "XYZ"}


GALLERY = {
    "A random 4 x 4": lambda: za.synth(random_matrix()),
    "The same, as a grid": lambda: za.synth(random_matrix(), method="grid"),
    "Add 1 modulo 16": lambda: za.synth(np.roll(np.eye(16), 1, axis=0)),
    "A tridiagonal 8 x 8": lambda: za.synth(2 * np.eye(8) - np.eye(8, k=1) - np.eye(8, k=-1)),
    "The spin-2 projector": lambda: za.synth(spin_2_projector()),
    "A Dicke state": lambda: za.synth(dicke(5, 2)),
    "The square root of iSWAP": lambda: za.synth(sqrt_iswap()),
    "Fredkin": lambda: za.synth(np.eye(8)[[0, 1, 2, 3, 4, 6, 5, 7]]),
    "The Fourier transform": lambda: za.synth(fourier(3)),
    "A Heisenberg chain": lambda: za.from_paulis(heisenberg(4)),
    "A controlled circuit": lambda: za.controlled(circuit(2, 6, 1, 0.2)),
    "A sum of two circuits": lambda: za.linear_combination(
        [(2, circuit(2, 4, 1, 0.2)), (3, circuit(2, 4, 2))]
    ),
}


def reduced(g):
    g = g.copy()
    zx.full_reduce(g)
    return g
