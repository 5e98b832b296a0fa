"""The algebraic ZX-calculus for PyZX: triangles, complex labels, and any matrix as a diagram.

The names in `__all__` are the public interface. The modules below this one are private.
"""

from . import testing
from .building.elementary import column_add, column_multiply, column_swap, row_add, row_multiply, row_swap
from .building.generators import (
    and_gate,
    cap,
    cup,
    hadamard,
    identity,
    swap,
    triangle,
    triangle_inverse,
    w_node,
    x_spider,
    z_spider,
)
from .evaluation.comparison import equal
from .evaluation.values import entry, tensor_network, to_matrix, to_sparse, to_sympy
from .graph.graph import AlgebraicGraph
from .synthesis.elimination import eliminate
from .synthesis.synth import from_paulis, method_sizes, synth
