# %% [markdown]
# # The paper, from start to end
#
# Wang and Yeung show that every matrix is a diagram (arXiv 2110.06898). This follows their argument.

# %%
import numpy as np
import sympy

import pyzx_algebraic as za

# %% [markdown]
# ## Generators
# Green spiders take any complex label. The triangle is the one generator with a direction.
# `@` puts diagrams side by side, and `+` one after another.

# %%
print(za.to_sympy(za.z_spider(1, 1, 3)), za.to_sympy(za.triangle()))
generators = za.z_spider(1, 2, 2j) @ za.hadamard() @ za.triangle() @ za.triangle_inverse()
za.draw(generators).savefig("generators.png")

# %% [markdown]
# ## Rules
# Each rule is an equation between two diagrams, exact to the scalar.

# %%
for name in list(za.rules)[:17]:
    assert za.equal(*za.rules[name].sides())
    print(za.rules[name])

# %% [markdown]
# ## Elementary matrices
# An AND gate tests whether the wires spell row i. The paper's three examples divide row 1 by 5,
# add twice row 1 to row 3, and swap rows 1 and 7.

# %%
examples = za.row_multiply(3, 1, 1 / 5) + za.row_add(3, 1, 3, 2) + za.row_swap(3, 1, 7)
print(examples.to_matrix().real)
za.draw(examples).savefig("examples.png")

# %% [markdown]
# ## Any matrix
# Elimination takes a matrix to the identity. Its steps, inverted, are the diagram. The paper's
# column step by -b/a is split here into a division by a and an addition of -b.

# %%
a, b, c, d = sympy.symbols("a b c d")
matrix = sympy.Matrix([[a, b], [c, d]])
print(*za.eliminate(matrix).steps, sep="\n")
g = za.synth(matrix, method="elementary")
assert za.to_sympy(g) == matrix
print("assumed nonzero:", g.pivots)
za.draw(g).savefig("two_by_two.png")

# %% [markdown]
# ## A proposition, step by step
# Adding a times one row and then -a times it does nothing. On one qubit, each addition is a triangle.

# %%
g = za.row_add(1, 1, 0, a) + za.row_add(1, 1, 0, -a)
for name in ("WFuse", "WAdd", "WUnit"):
    rule = za.rules[name]
    rule.apply(g, *rule.find_all_matches(g)[0])
    assert za.to_sympy(g) == sympy.eye(2)
    print(f"{rule}\n    leaves {g}")
assert g.is_id()

# %% [markdown]
# On more qubits, the spiders along each wire fuse, and then the gadgets merge.

# %%
g = za.row_add(3, 1, 3, a) + za.row_add(3, 1, 3, -a)
for name in ("S1", "Merge", "S2"):
    za.rules[name].simp(g)
    print(f"{za.rules[name]}\n    leaves {g}")
assert g.is_id()

# %% [markdown]
# ## The matchgate
# Two blocks of equal determinant need just two triangles.

# %%
A, B = np.array([[3, -4], [4, 3]]) / 5, np.array([[4, -3], [3, 4]]) / 5
g = za.matchgate(A, B)
print(g.to_matrix().real.round(12))
za.draw(g).savefig("matchgate.png")
