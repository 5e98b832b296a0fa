"""The public face of synthesis."""

import warnings
from typing import Any, NamedTuple

from ..core import pauli_sums
from ..core.collector import collector_paused
from ..core.dims import Dims
from ..core.errors import Refusal, Remedy
from ..core.tolerances import SYNTH_TOL
from ..graph.graph import AlgebraicGraph
from .choice import METHODS, Choice
from .request import MAX_VERTICES, Request, of_pauli_sum
from .target import Inexpressible, TooBig

CHOICES = ("auto", "smallest", "elementary", *sorted(METHODS.keys() - {"elementary"}))


@collector_paused
def synth(
    matrix: Any,
    *,
    method: str = "auto",
    pad: bool = False,
    dims: Dims | None = None,
    tol: float = SYNTH_TOL,
    max_vertices: int = MAX_VERTICES,
) -> AlgebraicGraph:
    """A diagram that equals `matrix`, scalar included. A one-dimensional input is a state.

    Args:
        matrix: a list, a NumPy array, a SciPy sparse matrix or a SymPy matrix. With SymPy values,
            `Fraction`s or integers beyond 2^53, the diagram is exact. Or an operator, state, gate, circuit
            or Pauli sum of Qiskit, Cirq, PennyLane, OpenFermion, QuTiP or Stim, which stands for the matrix
            that its library gives. Qiskit's is little-endian, so it draws a warning.
        method: "smallest" tries every method on every Kronecker factor. "auto" does too, but keeps
            matrices of up to 1,024 entries narrow enough for `zx.tensorfy`, and those of up to 16 easy to
            read; which diagram it picks may improve between releases. Or name one. For any matrix:
            "elementary" (the paper's), "staircase", "grid", "decision", "pauli" (square) or "parity"
            (floats). For gates: "polynomial", "clifford", "rotations", "matchgate" or "unitary".
        pad: fill each side with zeros up to a power of two.
        dims: the dimension of each system, such as (3, 2), for a state or a square matrix; else
            (output dims, input dims). Each system gets its own wires, so that `@` is the Kronecker product.
        tol: no entry is off by more than this times the largest entry, plus rounding.
        max_vertices: refuse, before building it, a diagram with more.

    Returns:
        A new graph, whose `method` says what made it.

    >>> g = za.synth([[1, 2], [3, 4j]])
    >>> za.equal(g, [[1, 2], [3, 4j]])
    True
    >>> za.synth([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 1, 0]])
    Graph(6 vertices, 5 edges)
    >>> za.synth(np.eye(9), dims=(3, 3)).num_inputs()
    4
    """
    if not isinstance(method, str) or method not in CHOICES:
        raise ValueError(f"Unknown method {method!r}. Choose one of: {', '.join(CHOICES)}.")
    request = Request(matrix, pad, dims, tol, max_vertices)
    _warn(request)
    try:
        chosen = request.choose(method)
    except Inexpressible as reason:
        raise Refusal(
            f"The {method} method cannot express this matrix: {reason}.", Remedy("use {}", "method", "auto")
        ) from None
    except TooBig as refusal:
        raise _too_big(_at_least(refusal, max_vertices), method, max_vertices) from None
    if (count := len(chosen.sketch.kinds)) > max_vertices:
        raise _too_big(f"{count:,}", chosen.method, max_vertices)
    return _built(chosen)


def _warn(request: Request) -> None:
    for caution in request.cautions():
        warnings.warn(caution, stacklevel=4)  # past the public function, and `collector_paused` around it


def _built(chosen: Choice) -> AlgebraicGraph:
    g = chosen.sketch.graph()
    g.method = chosen.method
    return g


def _at_least(refusal: TooBig, max_vertices: int) -> str:
    return f"at least {max(refusal.vertices, max_vertices + 1):,}"


def _too_big(count: str, method: str, max_vertices: int) -> Refusal:
    return Refusal(
        f"The {method} diagram would have {count} vertices, more than max_vertices = {max_vertices:,}.",
        Remedy("raise {}", "max_vertices"),
        Remedy("raise {}", "tol"),
        Remedy("see {} for a smaller method", call="method_sizes(M)"),
    )


class Size(NamedTuple):
    """`size` is vertices + edges. The counts are None where `note` says why there is no diagram."""

    size: int | None
    vertices: int | None
    edges: int | None
    note: str


class SizeTable(dict[str, Size]):
    def __repr__(self) -> str:
        lines = [f"{'method':<11}{'size':>10}{'vertices':>10}{'edges':>10}"]
        for name, (*counts, note) in self.items():
            columns = "".join(f"{'-' if count is None else f'{count:,}':>10}" for count in counts)
            lines.append(f"{name:<11}{columns}  {note}".rstrip())
        return "\n".join(lines)


@collector_paused
def method_sizes(
    matrix: Any,
    *,
    pad: bool = False,
    dims: Dims | None = None,
    tol: float = SYNTH_TOL,
    max_vertices: int = 500_000,
) -> dict[str, Size]:
    """What `synth` would give with each method, found without building a graph.

    Args:
        matrix, pad, dims, tol: as for `synth`.
        max_vertices: give up on a method whose diagram has more.

    Returns:
        A dict that prints as a table, from each method to `(size, vertices, edges, note)`. The note names
        the winner, or says why there is no diagram.

    >>> sizes = za.method_sizes(np.eye(4)[[0, 1, 3, 2]])
    >>> sizes["polynomial"].size, sizes["auto"].note
    (11, 'polynomial')
    """
    request, table = Request(matrix, pad, dims, tol, max_vertices), SizeTable()
    _warn(request)
    for method in CHOICES:
        try:
            s, winner = request.choose(method)
            table[method] = Size(s.size, len(s.kinds), len(s.edges), "" if method in METHODS else winner)
        except Inexpressible as reason:
            table[method] = Size(None, None, None, str(reason))
        except TooBig as refusal:
            table[method] = Size(None, None, None, f"{_at_least(refusal, max_vertices)} vertices")
    return table


@collector_paused
def from_paulis(terms: Any) -> AlgebraicGraph:
    """The sum of Pauli strings with coefficients, on any number of qubits. No matrix is formed.

    Args:
        terms: a dict such as {"XZI": 0.5}, or such pairs; letter k acts on wire k. Or a Pauli sum of
            Qiskit, OpenFermion, PennyLane, Cirq or Stim; its qubit k is wire k.

    Returns:
        A new graph, of a size linear in the letters other than I.

    >>> za.equal(za.from_paulis({"X": 2, "Z": 1}), [[1, 2], [2, -1]])
    True
    """
    return _built(of_pauli_sum(pauli_sums.coefficients(terms)))
