"""The AKLT chain of spin-1 sites, from its 3 x 4 projector: its energy and its string order, on 50 sites."""

from functools import reduce
from operator import matmul

import numpy as np
import scipy.linalg

import pyzx_algebraic as za

SITES = 50

# Each site is the symmetric part of two spins 1/2, and a singlet joins each two neighbours.
half = np.sqrt(0.5)
projector = za.synth([[1, 0, 0, 0], [0, half, half, 0], [0, 0, 0, 1]], dims=((3,), (2, 2)))
singlet, up = za.synth([0, half, -half, 0]), za.synth([1, 0])


def side_by_side(diagrams):
    return reduce(matmul, diagrams)


def chain(sites):
    """The ground state whose two spare spins, at the ends, are up."""
    return side_by_side([up, *[singlet] * (sites - 1), up]) + side_by_side([projector] * sites)


za.draw(chain(3)).savefig("aklt.png")
state = chain(SITES)
norm = za.entry(state + state.adjoint(), 0, 0)
one = za.identity(dims=(3,))


def expectation(first, operators):
    """Of operators on the sites from `first` on. Each site takes two wires."""
    rest = SITES - first - sum(g.num_inputs() for g in operators) // 2
    whole = side_by_side([za.identity(dims=[3] * first), *operators, za.identity(dims=[3] * rest)])
    return (za.entry(state + whole + state.adjoint(), 0, 0) / norm).real


# The spin-1 matrices, and the energy of one bond: S.S + (S.S)^2 / 3, which is -2/3 in the ground state.
sz, raising = np.diag([1, 0, -1]), np.sqrt(2) * np.eye(3, k=1)
dot = np.kron(sz, sz) + (np.kron(raising, raising.T) + np.kron(raising.T, raising)) / 2
bond = za.synth(dot + dot @ dot / 3, dims=(3, 3))
energy = sum(expectation(site, [bond]) for site in range(SITES - 1))
print("energy:", energy)
assert np.isclose(energy, -2 / 3 * (SITES - 1))

# Spins far apart are not correlated, until exp(i pi Sz) stands on every site between them.
spin, twist = za.synth(sz, dims=(3,)), za.synth(scipy.linalg.expm(1j * np.pi * sz), dims=(3,))
plain, string = (expectation(10, [spin, *[between] * 28, spin]) for between in (one, twist))
print("correlation:", plain, "string order:", string)
assert np.isclose(plain, 0) and np.isclose(string, -4 / 9)
