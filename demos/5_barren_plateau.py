"""A barren plateau, exactly: the variance of a gradient, at sizes that no state vector reaches.

The method is that of Wang, Yeung and Koch, arXiv:2201.13250.
"""

import pyzx as zx
import sympy
from matplotlib.figure import Figure

import pyzx_algebraic as za


def word(qubits, letters):
    """The Pauli string with these letters, from {wire: letter}."""
    return "".join(letters.get(wire, "I") for wire in range(qubits))


def ansatz(qubits):
    """|0..0>, Ry on every qubit, a ring of CZ, and Ry again. Returns the state and its angles."""
    angles = sympy.symbols(f"theta:{2 * qubits}", real=True)
    first, second = (
        za.exponential({word(qubits, {q: "Y"}): layer[q] / 2 for q in range(qubits)})
        for layer in (angles[:qubits], angles[qubits:])
    )
    zeros, ring = zx.Circuit(qubits).to_graph(), zx.Circuit(qubits)
    zeros.apply_state("0" * qubits)
    for q in range(qubits):
        ring.add_gate("CZ", q, (q + 1) % qubits)
    return zeros + first + ring + second, angles


def gradient(qubits):
    """The derivative of <Z..Z> by the first angle: a diagram with no wires, whose value is a number."""
    state, angles = ansatz(qubits)
    cost = state + za.from_paulis({"Z" * qubits: 1}) + state.adjoint()
    return za.derivative(cost, angles[0]), angles


def variance(qubits):
    """The mean is 0, so this is the mean of the square: of two copies, side by side."""
    slope, angles = gradient(qubits)
    return za.average(slope @ slope, *angles)


za.draw(ansatz(3)[0]).savefig("ansatz.png")
slope, angles = gradient(4)
assert za.to_sympy(za.average(slope, *angles))[0] == 0
assert za.to_sympy(variance(4))[0] == sympy.Rational(3, 64)

sizes = [3, 4, 5, 6, 8, 12, 20]
variances = [za.entry(variance(qubits), 0, 0).real for qubits in sizes]
figure = Figure(figsize=(4.5, 3), layout="constrained")
axes = figure.add_subplot(xlabel="qubits", xticks=sizes, ylabel="variance of the gradient", yscale="log")
axes.plot(sizes, variances, "o-")
figure.savefig("plateau.png")
