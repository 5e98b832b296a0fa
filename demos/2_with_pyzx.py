"""Synthesised diagrams are PyZX graphs: they compose with circuits and go through PyZX's passes."""

import numpy as np
import pyzx as zx

import pyzx_algebraic as za

# A block that no circuit can be: it projects two qubits onto their symmetric states.
projector = (np.eye(4) + np.eye(4)[[0, 2, 1, 3]]) / 2
before = zx.qasm("qreg q[2]; h q[0]; t q[0]; cx q[0], q[1]; t q[1]; cx q[0], q[1]; t q[0];")
after = zx.qasm("qreg q[2]; cz q[0], q[1]; h q[1]; s q[1];")
g = before.to_graph() + za.synth(projector) + after.to_graph()
za.draw(g).savefig("block.png")

# PyZX reduces it, and the value stays, scalar included.
reduced = g.copy()
zx.full_reduce(reduced)
print(g, "reduces to", reduced)
assert zx.compare_tensors(g, reduced, preserve_scalar=True)
za.testing.assert_equal(reduced, after.to_matrix() @ projector @ before.to_matrix())
za.draw(reduced).savefig("block_reduced.png")

# A Clifford matrix comes out as pure Clifford ZX, so PyZX can extract a circuit for it.
iswap = [[1, 0, 0, 0], [0, 0, 1j, 0], [0, 1j, 0, 0], [0, 0, 0, 1]]
g = za.synth(iswap)
zx.full_reduce(g)
circuit = zx.extract_circuit(g)
assert za.equal(circuit, iswap, up_to_scalar=True)
print("iSWAP is", circuit.gates)
