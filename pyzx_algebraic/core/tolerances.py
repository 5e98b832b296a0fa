"""Every small number that the package compares with. docs/numbers.md tells how they fit together.

Zero has one meaning: a sum of floats is 0 when it is at most `ROUNDING` times its largest term, since
not one of its digits can then be trusted. No value is 0 just for being small.
"""

import sys
from typing import Any

EPSILON = sys.float_info.epsilon  # the gap between 1 and the next float

# What floats lose, relative to the size of the numbers that went in.
ROUNDING = 4 * EPSILON  # in one step: a complex sum, product or quotient, or exp(i pi p)
FORMULA_ROUNDING = 32 * EPSILON  # in a formula of a few dozen steps, such as a product over all wires
MATRIX_ROUNDING = 1e-13  # in a pass over a whole matrix, such as an elimination: some hundreds of steps
PYZX_UNSAVED_FACTOR = 1e-5  # PyZX leaves a factor this near to 1 out of the scalar in its JSON

# The defaults of `tol`, relative to the largest entry.
SYNTH_TOL = 1e-12  # above `MATRIX_ROUNDING`, so that a computed matrix still shows its structure
EQUAL_TOL = 1e-10  # leaves room for `SYNTH_TOL` in each of a hundred composed diagrams
CIRCUIT_TOL = 1e-9  # in an entry of `to_circuit`'s result: rounding in each of up to a million gates

# A construction may subtract or divide so as to magnify rounding by 1 / this, and still meet `SYNTH_TOL`.
SMALLEST_SAFE_RATIO = 1e-3

# Floats lose digits below 2e-308. A label stays above this, so that some arithmetic on it is still safe.
SMALLEST_SAFE_FLOAT = 1e-300


def cancels(total: Any, size: Any) -> Any:
    """Whether a sum is 0, given the size of its largest term. Arrays are judged entry by entry."""
    return abs(total) <= ROUNDING * size
