"""Derivatives and averages of ansatz circuits, built and evaluated."""

import time

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import ParameterVector

import pyzx_algebraic as za

from .timing import best


def ansatz(qubits, angles, pairs):
    """From |0..0>: layers of Ry, with CZ on `pairs` between them."""
    circuit = QuantumCircuit(qubits)
    for k, angle in enumerate(angles):
        for pair in pairs if k and k % qubits == 0 else ():
            circuit.cz(*pair)
        circuit.ry(angle, k % qubits)
    zeros = za.identity(0)
    for _ in range(qubits):
        zeros @= za.x_spider(0, 1)
    return zeros + za.from_circuit(circuit)


def variance(qubits):
    angles = ParameterVector("theta", 2 * qubits)
    state = ansatz(qubits, angles, [(q, (q + 1) % qubits) for q in range(qubits)])
    slope = za.derivative(state + za.from_paulis({"Z" * qubits: 1}) + state.adjoint(), angles[0].name)
    return za.entry(za.average(slope @ slope, *(angle.name for angle in angles)), 0, 0).real


def plateau(qubits):
    assert np.isclose(variance(4), 3 / 64)
    return best(lambda: variance(qubits)), None


def gradient(qubits, layers):
    """One component under a Heisenberg chain, beside the parameter-shift rule on the same diagram."""
    angles = ParameterVector("theta", layers * qubits)
    state = ansatz(qubits, angles, [(q, q + 1) for q in range(qubits - 1)])
    chain = {"I" * q + 2 * letter + "I" * (qubits - q - 2): 1 for q in range(qubits - 1) for letter in "XYZ"}
    cost = state + za.from_paulis(chain) + state.adjoint()
    point = dict(
        zip(
            (angle.name for angle in angles),
            np.random.default_rng(0).uniform(-3, 3, len(angles)),
            strict=True,
        )
    )
    times = []
    for name in list(point)[:: len(point) // 3]:
        start = time.perf_counter()
        ours = za.entry(za.derivative(cost, name).subs(point), 0, 0)
        middle = time.perf_counter()
        up, down = (
            za.entry(cost.subs(point | {name: point[name] + shift}), 0, 0)
            for shift in (np.pi / 2, -np.pi / 2)
        )
        times.append((middle - start, time.perf_counter() - middle))
        assert abs(ours - (up - down) / 2) < 1e-10
    return times


TIMINGS = {
    "Variance of a gradient": (
        None,
        [(f"Ry, a ring of CZ and Ry, {n} qubits", plateau, n) for n in (20, 100)],
    ),
    "Gradient": (
        "parameter shift",
        [(f"30 qubits, {n} layers, Heisenberg chain", gradient, 30, n) for n in (2, 3)],
    ),
}
