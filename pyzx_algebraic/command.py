"""The `pyzx-algebraic` command."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from .checking import check
from .circuits.gates import GateList
from .circuits.reading import from_circuit
from .circuits.simulation import unitary_of
from .circuits.synthesis import to_circuit
from .core import disk
from .core.diagrams import size_of
from .core.dims import Dims
from .core.errors import Advised, Refusal, Remedy
from .core.matrices import Matrix, as_matrix
from .core.objects import MOST_DENSE_QUBITS
from .core.pauli_sums import PauliSum
from .core.tolerances import EQUAL_TOL, SYNTH_TOL
from .drawing.figure import draw, rendered
from .drawing.tikz import to_tikz
from .evaluation.values import shape_of
from .files.reading import content_of
from .files.storage import save
from .files.text import parsing
from .graph.graph import AlgebraicGraph
from .reasoning.compress import compress
from .rewriting.simplify import simplify
from .synthesis.request import MAX_VERTICES
from .synthesis.synth import CHOICES, method_sizes, synth

_PICTURES = (".png", ".svg", ".pdf")
_OUTPUTS = (*_PICTURES, ".json", ".zxg", ".tikz", ".qasm")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}. See --help.")

    def worded(self, remedy: Remedy) -> str:
        """The remedy with the flag that stands for its option or function, or "" if there is none."""
        if remedy.name == "save":
            return remedy.advice.replace("{}", "-o FILE.zxg")
        for action in self._actions:
            if action.dest == remedy.name:
                has_value = action.nargs != 0 and remedy.value is not None
                flag = action.option_strings[-1] + (f" {remedy.value}" if has_value else "")
                return remedy.advice.replace("{}", flag)
        return ""


def _parser() -> _Parser:
    parser = _Parser(
        prog="pyzx-algebraic",
        description="Turns a matrix, a circuit or a Pauli sum into an algebraic ZX diagram.",
    )
    add = parser.add_argument
    add(
        "matrix",
        metavar="MATRIX",
        help='a literal such as "[[1,2],[3,4j]]"; a .npy, .npz, .mtx, .qasm or .qc file; '
        "text with a table, a printout or a Pauli sum; or - for standard input",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        action="append",
        default=[],
        help=f"write {', '.join(_OUTPUTS)}; may be repeated",
    )
    add(
        "--method",
        choices=CHOICES,
        help="the synthesis method (default: auto, or a circuit's own diagram if that is smaller)",
    )
    add("--pad", action="store_true", help="fill each side with zeros up to a power of two")
    add(
        "--dims",
        type=_dims,
        metavar="D,D",
        help="the dimension of each system, such as 3,3; or those of the outputs and the inputs, as in 3x2,2",
    )
    add("--check", action="store_true", help="evaluate the diagram, and print its error")
    add("--simplify", action="store_true", help="simplify the diagram")
    add("--compress", action="store_true", help="simplify it, and replace pieces by smaller ones")
    add("--exact", action="store_true", help="read the entries exactly, and use no floats")
    add("--sizes", dest="method_sizes", action="store_true", help="print every method's size")
    add("--fold-and", action="store_true", help="draw each AND gate as one symbol")
    add(
        "--tol",
        type=float,
        default=SYNTH_TOL,
        help="the error allowed, relative to the largest entry (default: %(default)s)",
    )
    add(
        "--max-vertices",
        type=int,
        default=MAX_VERTICES,
        metavar="N",
        help=f"refuse a larger diagram (default: {MAX_VERTICES})",
    )
    return parser


def _dims(argument: str) -> Dims:
    try:
        sides = tuple(tuple(map(int, side.split(","))) for side in argument.split("x", maxsplit=1))
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected the likes of 3,3 or 3x2,2, got {argument!r}") from None
    return sides if len(sides) == 2 else sides[0]


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command.

    Args:
        arguments: those after the command's name; by default, the ones that the process was given.

    Returns:
        0, or 1 if `--check` finds too large an error, or 2 for bad input.
    """
    parser, told = _parser(), set()

    def tell(problem: object, *_: Any) -> None:
        message = problem.message(parser.worded) if isinstance(problem, Advised) else str(problem)
        kind = "warning: " * isinstance(problem, Warning)
        if message not in told:
            told.add(message)
            print(f"{parser.prog}: {kind}{' '.join(message.split())}", file=sys.stderr)

    try:
        with warnings.catch_warnings():
            warnings.showwarning = tell  # type: ignore[assignment]
            return _run(parser.parse_args(arguments))
    except OSError as error:
        tell(f"{error.filename}: {error.strerror}" if error.filename else error)
    except (ValueError, TypeError) as error:
        tell(error)
    except KeyboardInterrupt:
        return 130
    return 2


def _run(options: argparse.Namespace) -> int:
    for path in map(Path, options.output):
        if path.suffix.lower() not in _OUTPUTS:
            raise ValueError(f"The output must end in one of {', '.join(_OUTPUTS)}, got {path}.")
        if not path.parent.is_dir():
            raise ValueError(f"There is no folder {path.parent} to write {path.name} in. Create it first.")
    given = _given(options.matrix, options.exact)
    # First, since it refuses what is not unitary, and then nothing is to be written.
    wants_qasm = any(path.lower().endswith(".qasm") for path in options.output)
    qasm = to_circuit(given).to_qasm() + "\n" if wants_qasm else ""
    g = _of_circuit(given, options) if isinstance(given, GateList) else _synthesised(given, options)
    report = [f"shape:  {_shape(given, g, options)}"]
    report += [f"note:   {note}" for note in (given.notes if isinstance(given, GateList) else [])]
    report += [f"method: {g.method}", f"size:   {_size(g)}"]
    if options.simplify:
        simplify(g)
        report.append(f"simplified: {_size(g)}")
    if options.compress:
        compress(g)
        report.append(f"compressed: {_size(g)}")
    error = 0.0
    if options.check:
        error, samples = check(g, given, options.dims)
        among = f"of {samples} sampled entries" if samples else "entry"
        report.append(f"error:  {error:.1e} of the largest {among}")
    if options.method_sizes:
        matrix = unitary_of(given) if isinstance(given, GateList) else given
        report += ["", repr(method_sizes(matrix, pad=options.pad, dims=options.dims, tol=options.tol))]
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(report).encode(encoding, "replace").decode(encoding))
    if not error <= options.tol + EQUAL_TOL:
        print("pyzx-algebraic: the diagram differs from the matrix, so nothing is written.", file=sys.stderr)
        return 1
    for path in options.output:
        _write(g, qasm, path, options.fold_and)
        print(f"wrote:  {path}")
    return 0


def _given(argument: str, exactly: bool) -> Any:
    """A `Matrix`, a `GateList` or a `PauliSum`."""
    is_literal = re.search(r"[\[{]", argument) and not re.search(r"\.[A-Za-z]\w+$", argument)
    if is_literal and not os.path.exists(argument):
        given = parsing.parse(argument, exactly)
    else:
        given = content_of(argument, exactly)
    return given if isinstance(given, GateList | PauliSum) else as_matrix(given)


def _synthesised(matrix: Any, options: argparse.Namespace, max_vertices: int | None = None) -> AlgebraicGraph:
    return synth(
        matrix,
        method=options.method or "auto",
        pad=options.pad,
        dims=options.dims,
        tol=options.tol,
        max_vertices=options.max_vertices if max_vertices is None else max_vertices,
    )


def _of_circuit(circuit: GateList, options: argparse.Namespace) -> AlgebraicGraph:
    """The smaller of the circuit's own diagram and its unitary's, unless an option asks for the latter."""
    if options.method or options.dims:
        return _synthesised(unitary_of(circuit), options)
    g = from_circuit(circuit)
    g.method = "circuit"
    candidates = [g] if g.num_vertices() <= options.max_vertices else []
    if circuit.qubits <= MOST_DENSE_QUBITS:
        most_vertices = min(size_of(g), options.max_vertices)
        with suppress(Refusal):  # it would have more
            candidates.append(_synthesised(unitary_of(circuit), options, most_vertices))
    if not candidates:
        raise Refusal(
            f"The circuit's diagram has {g.num_vertices():,} vertices, more than {options.max_vertices:,}.",
            Remedy("raise {}", "max_vertices"),
        )
    return min(candidates, key=size_of)


def _shape(given: Any, g: AlgebraicGraph, options: argparse.Namespace) -> str:
    wires = g.num_outputs(), g.num_inputs()
    on_wires = " x ".join(f"2^{count}" if count > 20 else str(2**count) for count in wires)
    if not isinstance(given, Matrix) or given.shape == shape_of(g):
        return on_wires
    how = f"padded to {on_wires}" if options.pad else "on {} output and {} input wires".format(*wires)
    return "{} x {}, ".format(*given.shape) + how


def _size(g: AlgebraicGraph) -> str:
    return f"{size_of(g):,} ({g.num_vertices():,} vertices + {g.num_edges():,} edges)"


def _write(g: AlgebraicGraph, qasm: str, path: str, fold_and: bool) -> None:
    suffix = Path(path).suffix.lower()
    if suffix in _PICTURES:
        disk.write_bytes(path, rendered(draw(g, fold_and=fold_and), suffix[1:]))
    elif suffix == ".tikz":
        disk.write_bytes(path, to_tikz(g, fold_and=fold_and).encode())
    elif suffix == ".qasm":
        disk.write_bytes(path, qasm.encode())
    else:
        save(g, path)
