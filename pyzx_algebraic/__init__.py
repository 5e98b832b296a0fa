"""The algebraic ZX-calculus for PyZX: triangles, complex labels, and any matrix as a diagram.

The names in `__all__` are the public interface. The modules below this one are private.
"""

from . import testing
from .algebra.averages import average
from .algebra.control import controlled
from .algebra.derivatives import derivative
from .algebra.exponentials import exponential
from .algebra.factorisations import lu, qr, svd
from .algebra.matchgates import matchgate
from .algebra.sums import linear_combination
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
from .circuits.reading import from_circuit
from .circuits.synthesis import to_circuit
from .drawing.figure import draw
from .drawing.tikz import to_tikz
from .evaluation.values import entry, tensor_network, to_matrix, to_sparse, to_sympy
from .files.reading import read_matrix
from .files.storage import load, save
from .graph.graph import AlgebraicGraph
from .reasoning.compress import compress
from .reasoning.equality import equal
from .reasoning.prove import prove
from .rewriting.catalogue import rules
from .rewriting.proofs import Proof
from .rewriting.simplify import simplify
from .rewriting.translations import to_zh, to_zx
from .synthesis.elimination import eliminate
from .synthesis.synth import from_paulis, method_sizes, synth

__all__ = [
    "AlgebraicGraph",
    "Proof",
    "and_gate",
    "average",
    "cap",
    "column_add",
    "column_multiply",
    "column_swap",
    "compress",
    "controlled",
    "cup",
    "derivative",
    "draw",
    "eliminate",
    "entry",
    "equal",
    "exponential",
    "from_circuit",
    "from_paulis",
    "hadamard",
    "identity",
    "linear_combination",
    "load",
    "lu",
    "matchgate",
    "method_sizes",
    "prove",
    "qr",
    "read_matrix",
    "row_add",
    "row_multiply",
    "row_swap",
    "rules",
    "save",
    "simplify",
    "svd",
    "swap",
    "synth",
    "tensor_network",
    "testing",
    "to_circuit",
    "to_matrix",
    "to_sparse",
    "to_sympy",
    "to_tikz",
    "to_zh",
    "to_zx",
    "triangle",
    "triangle_inverse",
    "w_node",
    "x_spider",
    "z_spider",
]
