"""Wide diagrams whose values are known by construction."""

import pyzx as zx

import pyzx_algebraic as za

from ..support import unitary


def bricks(wires, layers, inverse=False):
    """Layers of random two-qubit blocks, each shifted by one wire against the last."""
    g = za.identity(wires)
    for layer in reversed(range(layers)) if inverse else range(layers):
        row = za.identity(layer % 2)
        while row.num_inputs() + 2 <= wires:
            block = unitary(4, seed=layer * wires + row.num_inputs())
            row = row @ za.synth(block.conj().T if inverse else block)
        g = g + row @ za.identity(wires - row.num_inputs())
    return g


def toffoli_ladder(controls):
    """A NOT under so many controls, with borrowed wires in between."""
    c = zx.Circuit(2 * controls - 1)
    steps = [(0, 1, controls), *((k + 2, controls + k, controls + k + 1) for k in range(controls - 2))]
    for wires in steps + steps[-2::-1]:
        c.add_gate("TOF", *wires)
    return c


def extracted(c):
    """The circuit that PyZX extracts after `full_reduce`."""
    g = za.AlgebraicGraph.from_graph(c)
    zx.full_reduce(g)
    return zx.extract_circuit(g.to_graph())
