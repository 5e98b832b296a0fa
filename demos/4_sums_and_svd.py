"""Adding diagrams, controlling them, and looking at a factorisation."""

import numpy as np
import scipy.linalg

import pyzx_algebraic as za

# A Hamiltonian as a sum of diagrams. A W node picks one term, and triangles switch the others off.
x, z, wire = za.x_spider(1, 1, 1), za.z_spider(1, 1, -1), za.identity()
hamiltonian = za.linear_combination([(2, z @ z), (0.5, x @ wire)])
assert za.equal(hamiltonian, za.from_paulis({"ZZ": 2, "XI": 0.5}))
za.draw(hamiltonian).savefig("hamiltonian.png")

# Any square diagram can be controlled, unitary or not.
controlled = za.controlled(hamiltonian)
assert za.equal(controlled, scipy.linalg.block_diag(np.eye(4), hamiltonian.to_matrix()))
print(hamiltonian, "is controlled by", controlled)

# A matrix of rank 2 passes through a single wire, which carries its singular values.
matrix = np.array([[3, 1, 3, 1], [1, 3, 1, 3], [3, 1, 3, 1], [1, 3, 1, 3]])
U, S, Vh = za.svd(matrix, rank=2)
assert za.equal(U * S * Vh, matrix)
print("singular values:", np.diag(S.to_matrix()).real)
za.draw(U * S * Vh).savefig("svd.png")
