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
# ## A proposition, with its proof
# Two additions to the same row are one. `prove` finds the steps, and `draw` sets them as a chain of
# equations, with the rule over each sign and the changed part marked.

# %%
proof = za.prove(za.row_add(2, 1, 3, a) + za.row_add(2, 1, 3, b), za.row_add(2, 1, 3, a + b))
for step in proof.steps:
    assert step.basis == "rule" and za.equal(step.before, step.after)
    print(za.rules[step.rule])
za.draw(proof).savefig("proof.png")

# %% [markdown]
# The rules need no matrix, so the same proof works on 40 qubits. A false claim is refused, with an
# entry in which it fails.

# %%
twice = za.row_add(40, 5, 9, 2) + za.row_add(40, 5, 9, 3)
print(len(za.prove(twice, za.row_add(40, 5, 9, 5)).steps), "steps")
try:
    za.prove(twice, za.row_add(40, 5, 9, 6))
except ValueError as error:
    print(error)

# %% [markdown]
# ## The matchgate
# Two blocks of equal determinant need just two triangles.

# %%
A, B = np.array([[3, -4], [4, 3]]) / 5, np.array([[4, -3], [3, 4]]) / 5
g = za.matchgate(A, B)
print(g.to_matrix().real.round(12))
za.draw(g).savefig("matchgate.png")
