"""`synth` sees only numbers, and finds the structure in them."""

import numpy as np

import pyzx_algebraic as za

QUBITS = 5
N = 2**QUBITS

fields = {"I" * k + "X" + "I" * (QUBITS - k - 1): -0.5 for k in range(QUBITS)}
couplings = {"I" * k + "ZZ" + "I" * (QUBITS - k - 2): -2 for k in range(QUBITS - 1)}
matrices = {
    "fourier": np.fft.ifft(np.eye(N), norm="ortho"),  # its phases are products over pairs of bits
    "adder": np.roll(np.eye(N), 1, axis=0),  # its sub-blocks repeat: one with a carry, one without
    "ising": za.from_paulis(fields | couplings).to_matrix(),  # it has few Pauli terms
}

for name, matrix in matrices.items():
    sizes = za.method_sizes(matrix)
    g = za.synth(matrix, method="smallest")
    assert za.equal(g, matrix)
    small, large = sizes["smallest"].size, sizes["elementary"].size
    print(f"{name:8} size {small:4} by {g.method:11} and {large:,} by elimination")
    za.draw(g).savefig(f"{name}.png")

print("\nEvery method on the Ising chain:", za.method_sizes(matrices["ising"]), sep="\n")
