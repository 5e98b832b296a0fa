"""Oracles that share no code with the package, and seeded inputs."""

import cmath
import random
from collections import Counter
from fractions import Fraction
from functools import reduce
from itertools import accumulate

import numpy as np
import pyzx as zx
from pyzx import EdgeType, VertexType

PAULIS = {"I": np.eye(2), "X": np.eye(2)[::-1], "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}


def kron(*matrices):
    return reduce(np.kron, matrices, np.eye(1))


def pauli_sum(terms):
    return sum(c * kron(*(PAULIS[letter] for letter in word)) for word, c in terms.items())


def stock_matrix(g):
    """By PyZX's dense sweep."""
    g = g.to_graph() if hasattr(g, "to_graph") else g
    return np.asarray(zx.tensorfy(g, strategy="naive")).reshape(2 ** g.num_outputs(), -1)


def assert_close(actual, expected, tol=1e-10, floor=0.0):
    """Relative to the largest entry, or to `floor` where terms of that size may cancel."""
    actual, expected = np.asarray(actual, dtype=complex), np.asarray(expected, dtype=complex)
    assert actual.shape == expected.shape
    assert np.abs(actual - expected).max() <= tol * max(np.abs(expected).max(), floor)


def size(g):
    return g.num_vertices() + g.num_edges()


def width(g):
    """Inputs plus the edges across a row, at its worst."""
    changes = Counter()
    for e in g.edges():
        left, right = sorted(g.row(v) for v in g.edge_st(e))
        changes[left] += 1
        changes[right] -= 1
    return g.num_inputs() + max(accumulate(changes[row] for row in sorted(changes)), default=0)


def assert_laid_out(g):
    positions = {(round(g.row(v), 3), round(g.qubit(v), 3)) for v in g.vertices()}
    assert len(positions) == g.num_vertices()
    for s, t in g.edges():
        if g.edge_type((s, t)) == EdgeType.W_IO:
            assert abs(g.row(s) - g.row(t)) + abs(g.qubit(s) - g.qubit(t)) < 0.5
    inner = [g.row(v) for v in g.vertices() if g.type(v) != VertexType.BOUNDARY]
    assert all(g.row(v) < row for v in g.inputs() for row in inner)
    assert all(g.row(v) > row for v in g.outputs() for row in inner)


def dense(rows, columns=None, seed=0):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(rows, columns or rows)) + 1j * rng.normal(size=(rows, columns or rows))


def unitary(n, seed=0):
    return np.linalg.qr(dense(n, seed=seed))[0]


def fourier(qubits):
    k = np.arange(2**qubits)
    return np.exp(2j * np.pi * np.outer(k, k) / 2**qubits) / 2 ** (qubits / 2)


def shuffled(matrix, seed):
    """The same operator with its wires in another order."""
    qubits = len(matrix).bit_length() - 1
    order = list(np.random.default_rng(seed).permutation(qubits))
    return (
        matrix.reshape([2] * 2 * qubits).transpose(order + [qubits + k for k in order]).reshape(matrix.shape)
    )


def scrambled(g, seed):
    """Other vertex numbers, and no positions."""
    order = list(g.vertices())
    random.Random(seed).shuffle(order)
    h = zx.Graph()
    names = {v: h.add_vertex(g.type(v), phase=g.phase(v)) for v in order}
    for v in order:
        h.set_vdata_dict(names[v], g.vdata_dict(v))
    for s, t in g.edges():
        h.add_edge((names[s], names[t]), g.edge_type((s, t)))
    h.set_inputs(tuple(names[v] for v in g.inputs()))
    h.set_outputs(tuple(names[v] for v in g.outputs()))
    h.scalar = g.scalar.copy()
    return h


def circuit(qubits, gates, seed, t_share=0.0):
    rng, result = random.Random(seed), zx.Circuit(qubits)
    for _ in range(gates):
        name = (
            "T"
            if rng.random() < t_share
            else rng.choice(["HAD", "S", "NOT", "CNOT", "CNOT", "CZ"][: 6 if qubits > 1 else 3])
        )
        result.add_gate(name, *rng.sample(range(qubits), 2 if name[0] == "C" else 1))
    return result


def circuit_matrix(c):
    """Gate by gate in NumPy."""
    gates = {
        "HAD": np.array([[1, 1], [1, -1]]) / np.sqrt(2),
        "S": np.diag([1, 1j]),
        "T": np.diag([1, np.exp(0.25j * np.pi)]),
        "NOT": PAULIS["X"],
        "CNOT": np.eye(4)[[0, 1, 3, 2]],
        "CZ": np.diag([1, 1, 1, -1]),
    }
    state = np.eye(2**c.qubits, dtype=complex).reshape([2] * c.qubits + [-1])
    for gate in c.gates:
        wires = [gate.control, gate.target] if gate.name[0] == "C" else [gate.target]
        count = len(wires)
        state = np.tensordot(
            gates[gate.name].reshape([2] * 2 * count), state, (range(count, 2 * count), wires)
        )
        state = np.moveaxis(state, range(count), wires)
    return state.reshape(2**c.qubits, -1)


def random_graph(seed, *, h_boxes=False, multigraph=False, most=7, labels=None):
    """A small stock graph with spiders, boxes, W nodes, leaves and closed pieces."""
    rng = random.Random(seed)
    g = zx.Graph("multigraph" if multigraph else "simple")
    g.set_auto_simplify(False)
    labels = labels or [0, 1, -1, 2, 3, 0.5, 1j, 0.3 - 0.8j, cmath.exp(1e-9j), cmath.exp(0.25j * cmath.pi)]
    phases = [0, 0, 0, 1, 1, *(Fraction(k, 4) for k in range(1, 8)), Fraction(1, 7)]

    def vertex(kind, phase=0):
        return g.add_vertex(kind, rng.randrange(4), 1 + g.num_vertices(), phase)

    def node():
        kind = rng.choice("ZZZXXB" + "H" * h_boxes)
        if kind != "B":
            v = vertex(
                {"Z": VertexType.Z, "X": VertexType.X, "H": VertexType.H_BOX}[kind], rng.choice(phases)
            )
            if kind == "H" and rng.random() < 0.6:
                g.set_phase(v, 1)
            return v
        g.set_vdata(v := vertex(VertexType.Z_BOX), "label", rng.choice(labels))
        return v

    def join(s, t):
        w_pair = {g.type(s), g.type(t)} == {VertexType.W_INPUT, VertexType.W_OUTPUT}
        if (not g.connected(s, t) and s != t) or (multigraph and not (w_pair and abs(s - t) == 1)):
            g.add_edge((s, t), rng.choice([EdgeType.SIMPLE, EdgeType.SIMPLE, EdgeType.HADAMARD]))
            return True
        return False

    ports, w_inputs = [node()], []
    for _ in range(rng.randrange(most)):
        if rng.random() < 0.3:
            w_inputs.append(vertex(VertexType.W_INPUT))
            ports.append(vertex(VertexType.W_OUTPUT))
            g.add_edge((w_inputs[-1], ports[-1]), EdgeType.W_IO)
        else:
            ports.append(node())
    for v in w_inputs:
        while not join(v, rng.choice(ports)):
            pass
        join(v + 1, node() if rng.random() < 0.5 else ports[0])
    for _ in range(rng.randrange(len(ports) + 3)):
        join(rng.choice(ports), rng.choice(ports))
    for _ in range(rng.randrange(3)):
        join(rng.choice(ports), node())
    inputs = [g.add_vertex(VertexType.BOUNDARY, q, 0) for q in range(rng.randrange(3))]
    outputs = [g.add_vertex(VertexType.BOUNDARY, q, 99) for q in range(rng.randrange(3))]
    loose = inputs + outputs
    if inputs and outputs and rng.random() < 0.15:
        join(loose.pop(0), loose.pop())
    for v in loose:
        join(v, rng.choice(ports))
    g.set_inputs(tuple(inputs))
    g.set_outputs(tuple(outputs))
    g.scalar.add_power(rng.randrange(-2, 3))
    g.scalar.add_phase(rng.choice(phases))
    return g
