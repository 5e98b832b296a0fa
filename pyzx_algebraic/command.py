"""The `pyzx-algebraic` command."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from .core import disk
from .core.diagrams import size_of
from .core.errors import Refusal, Remedy
from .core.matrices import as_matrix, as_qubit_matrix
from .drawing.figure import draw, rendered
from .drawing.tikz import to_tikz
from .evaluation import comparison
from .evaluation.evaluate import MEMORY_LIMIT
from .files import text
from .files.reading import read_matrix
from .files.storage import save
from .graph.graph import AlgebraicGraph
from .rewriting.simplify import simplify
from .synthesis.synth import CHOICES, MAX_VERTICES, method_sizes, synth

_PICTURES = (".png", ".svg", ".pdf")
_OUTPUTS = (*_PICTURES, ".json", ".zxg", ".tikz")
_ROUNDING = 1e-10


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}. See --help.")

    def worded(self, remedy: Remedy) -> str:
        """The remedy with the flag that stands for its option or function, or "" if there is none."""
        for action in self._actions:
            if action.dest == remedy.name:
                has_value = action.nargs != 0 and remedy.value is not None
                flag = action.option_strings[-1] + (f" {remedy.value}" if has_value else "")
                return remedy.advice.replace("{}", flag)
        return ""


def _parser() -> _Parser:
    parser = _Parser(prog="pyzx-algebraic", description="Turns a matrix into an algebraic ZX diagram.")
    add = parser.add_argument
    add(
        "matrix",
        metavar="MATRIX",
        help='a literal such as "[[1,2],[3,4j]]"; a .npy, .npz, .mtx, .qasm, .qc or text file; '
        "or - for standard input",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        action="append",
        default=[],
        help=f"write {', '.join(_OUTPUTS)}; may be repeated",
    )
    add("--method", choices=CHOICES, default="auto", help="the synthesis method (default: auto)")
    add("--pad", action="store_true", help="fill each side with zeros up to a power of two")
    add("--check", action="store_true", help="evaluate the diagram, and print its error")
    add("--simplify", action="store_true", help="simplify the diagram")
    add("--exact", action="store_true", help="read the entries as fractions, and use no floats")
    add("--sizes", dest="method_sizes", action="store_true", help="print every method's size")
    add("--fold-and", action="store_true", help="draw each AND gate as one symbol")
    add(
        "--tol",
        type=float,
        default=1e-12,
        help="the error allowed, relative to the largest entry (default: 1e-12)",
    )
    add(
        "--max-vertices",
        type=int,
        default=MAX_VERTICES,
        metavar="N",
        help=f"refuse a larger diagram (default: {MAX_VERTICES})",
    )
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if `--check` finds too large an error, or 2 for bad input."""
    parser = _parser()
    try:
        return _run(parser.parse_args(arguments))
    except Refusal as error:
        message = error.message(parser.worded)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except (ValueError, TypeError) as error:
        message = str(error)
    except KeyboardInterrupt:
        return 130
    print("pyzx-algebraic:", " ".join(message.split()), file=sys.stderr)
    return 2


def _run(options: argparse.Namespace) -> int:
    for path in map(Path, options.output):
        if path.suffix.lower() not in _OUTPUTS:
            raise ValueError(f"The output must end in one of {', '.join(_OUTPUTS)}, got {path}.")
        if not path.parent.is_dir():
            raise ValueError(f"There is no folder {path.parent} to write {path.name} in. Create it first.")
    given = as_matrix(_matrix(options.matrix, options.exact))
    matrix = as_qubit_matrix(given, options.pad)
    padding = "" if matrix.shape == given.shape else ", padded to {} x {}".format(*matrix.shape)
    report = ["shape:  {} x {}".format(*given.shape) + padding]
    g = synth(matrix, method=options.method, tol=options.tol, max_vertices=options.max_vertices)
    report += [f"method: {g.method}", f"size:   {_size(g)}"]
    if options.simplify:
        simplify(g)
        report.append(f"simplified: {_size(g)}")
    error = 0.0
    if options.check:
        error = comparison.relative_error(*comparison.operands(g, matrix, 0, MEMORY_LIMIT))
        report.append(f"error:  {error:.1e} of the largest entry")
    if options.method_sizes:
        report += ["", repr(method_sizes(matrix, tol=options.tol))]
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(report).encode(encoding, "replace").decode(encoding))
    if not error <= options.tol + _ROUNDING:
        print("pyzx-algebraic: the diagram differs from the matrix, so nothing is written.", file=sys.stderr)
        return 1
    for path in options.output:
        _write(g, path, options.fold_and)
        print(f"wrote:  {path}")
    return 0


def _matrix(argument: str, exactly: bool) -> Any:
    is_literal = re.match(r"\s*\[", argument) and not os.path.exists(argument)
    return text.parse(argument, exactly) if is_literal else read_matrix(argument, exact=exactly)


def _size(g: AlgebraicGraph) -> str:
    return f"{size_of(g):,} ({g.num_vertices():,} vertices + {g.num_edges():,} edges)"


def _write(g: AlgebraicGraph, path: str, fold_and: bool) -> None:
    suffix = Path(path).suffix.lower()
    if suffix in _PICTURES:
        disk.write_bytes(path, rendered(draw(g, fold_and=fold_and), suffix[1:]))
    elif suffix == ".tikz":
        disk.write_bytes(path, to_tikz(g, fold_and=fold_and).encode())
    else:
        save(g, path)
