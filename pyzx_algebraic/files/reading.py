"""`read_matrix`: telling the formats apart by their content, and reading the standard ones."""

import gzip
import io
import math
import os
import re
import sys
import zipfile
import zlib
from decimal import Decimal
from typing import Any

import numpy as np
from pyzx import Circuit
from pyzx.circuit.qcparser import parse_qc

from ..core import disk
from ..core import exact as exact_values
from ..core.disk import PathLike
from ..core.lazy import scipy, sympy
from ..core.matrices import as_matrix
from ..evaluation.values import to_matrix, to_sympy
from . import tables
from .cells import Cell

MOST_CIRCUIT_QUBITS = 12

_SCIENTIFIC = re.compile(r"(?<![\w.])[0-9]+\.?[0-9]*[eE][+-]?[0-9]{1,2}\b")
_MARKET_NUMBER = re.compile(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?")
_MARKET_INTEGER = re.compile(r"-?[0-9]+")
_MARKET_COLUMNS = {"pattern": 0, "complex": 2}


def read_matrix(path: PathLike, *, exact: bool = False) -> Any:
    """The matrix in a file, or on standard input if `path` is "-".

    It reads .npy, SciPy's .npz, Matrix Market, QASM and .qc circuits (their unitary), and text tables.
    The result is a NumPy array or a SciPy sparse array; with `exact`, a SymPy matrix in which 0.1 is 1/10.

    >>> np.savetxt("matrix.txt", [[1, 2.5], [0.25, -1]])
    >>> za.read_matrix("matrix.txt")
    array([[ 1.  ,  2.5 ],
           [ 0.25, -1.  ]])
    """
    name = os.fspath(path)
    try:
        data = disk.read_stream(sys.stdin.buffer) if name == "-" else disk.read_bytes(path)
        return _read(data, exact)
    except ValueError as error:
        raise ValueError(f"{'standard input' if name == '-' else name}: {error}") from None


def _read(data: bytes, exact: bool) -> Any:
    try:
        if data.startswith(b"\x1f\x8b"):
            data = disk.read_stream(gzip.GzipFile(fileobj=io.BytesIO(data)))  # type: ignore[arg-type]
        if data.startswith((b"\x93NUMPY", b"PK\x03\x04")):
            return _checked(_npy(data) if data[0] == 0x93 else _npz(data), exact)
    except (EOFError, OSError, KeyError, zlib.error, zipfile.BadZipFile, NotImplementedError) as error:
        raise ValueError(f"The file is damaged or cut short ({error}). Save it again.") from None
    text = disk.decoded(data)
    if "%%matrixmarket" in text[:1000].lower():
        return _checked(_matrix_market(text), exact)
    if re.search(r"^[ \t]*(OPENQASM|qreg)\s", text, re.MULTILINE):
        qubits = sum(map(int, re.findall(r"(?:qreg\s+\w+|qubit)\s*\[\s*([0-9]{1,20})", text)))
        text = _SCIENTIFIC.sub(lambda match: f"{Decimal(match[0]):f}", text)  # PyZX takes the e for a name
        return _unitary(Circuit.from_qasm, text, qubits, exact)
    if match := re.search(r"^\.v[ \t](.*)", text, re.MULTILINE):
        return _unitary(parse_qc, text, len(match[1].replace(",", " ").split()), exact)
    return tables.parse(text, exact)


def _checked(matrix: Any, exact: bool) -> Any:
    try:
        entries = as_matrix(matrix)
    except TypeError as error:
        raise ValueError(str(error).replace(" To read text, use read_matrix.", "")) from None
    if not exact:
        return matrix
    values = entries.labels()
    if matrix.dtype.kind in "iu":  # they may be too large for a float
        values = (
            scipy.sparse.csr_array(matrix.reshape(entries.shape))[entries.rows, entries.columns].tolist()
            if values
            else []
        )
    places = zip(entries.rows.tolist(), entries.columns.tolist(), strict=True)
    values = [exact_values.without_floats(value) for value in values]
    return sympy.SparseMatrix(*entries.shape, dict(zip(places, values, strict=True)))


def _npy(data: bytes) -> np.ndarray:
    stream, formats = io.BytesIO(data), np.lib.format
    read_header = (
        formats.read_array_header_1_0
        if formats.read_magic(stream) == (1, 0)
        else formats.read_array_header_2_0
    )
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise ValueError(
            "The array holds pickled objects, which could run code. Save it with a numeric dtype."
        )
    if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
        raise ValueError(f"The file is cut short: it does not hold an array of shape {shape}. Save it again.")
    return np.load(io.BytesIO(data), allow_pickle=False)


def _npz(data: bytes) -> Any:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if not all(name.endswith(".npy") for name in names):
            raise ValueError("This archive is no .npz file. Save a spreadsheet as CSV.")
        disk.check_size(sum(member.file_size for member in archive.infolist()))
        arrays = [_npy(archive.read(name)) for name in names]
    if "format.npy" not in names:
        if len(arrays) != 1:
            raise ValueError(
                f"A .npz must hold one matrix, got {', '.join(names)}. Save the one you want alone."
            )
        return arrays[0]
    matrix = scipy.sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return scipy.sparse.coo_array(matrix)


def _matrix_market(text: str) -> Any:
    """By SciPy, after a check of each entry: it would read 1,5 or 1.5D3 as far as it could, and go on."""
    lines = text.replace("−", "-").lower().split("\n")
    start = next(k for k, line in enumerate(lines) if "%%matrixmarket" in line)
    banner = lines[start].split()
    if len(banner) != 5:
        raise Cell("", start + 1, 1).error(
            "expected a line like %%MatrixMarket matrix coordinate real general."
        )
    indices = 2 * (banner[2] == "coordinate")
    value = _MARKET_INTEGER if "integer" in banner[3] else _MARKET_NUMBER
    entry = [_MARKET_INTEGER] * indices + [value] * _MARKET_COLUMNS.get(banner[3], 1)
    expected, sizes = [_MARKET_INTEGER] * (2 + indices // 2), None
    cleaned = ["%"] * start + [" ".join(["%%MatrixMarket", *banner[1:]])]
    for number, line in enumerate(lines[start + 1 :], start + 2):
        words = [word.lstrip("+").replace("d", "e") for word in line.partition("%")[0].split()]
        if words and (len(words) != len(expected) or not all(map(re.Pattern.fullmatch, expected, words))):
            wrong = next(
                (
                    k
                    for k, (p, word) in enumerate(zip(expected, words, strict=False))
                    if not p.fullmatch(word)
                ),
                0,
            )
            column = [match.start() + 1 for match in re.finditer(r"\S+", line)][wrong]
            raise Cell("", number, column).error(
                f"expected {len(expected)} numbers for a {banner[3]} matrix, got {line.strip()!r:.60}."
            )
        if words and sizes is None:
            expected, sizes = entry, list(map(int, words))
            if (sizes[2] if indices else sizes[0] * (sizes[1] - 1) // 2) > len(lines) or min(sizes[:2]) < 1:
                raise Cell("", number, 1).error(
                    "the file is empty or cut short: it has fewer entries than this line says."
                )
        cleaned.append(" ".join(words) if sizes else "%")
    try:
        matrix = scipy.io.mmread(
            io.BytesIO("\n".join([cleaned[start], *cleaned[:start], *cleaned[start + 1 :], ""]).encode())
        )
    except OverflowError as error:
        raise ValueError(f"{error} Declare the matrix real.") from None
    return scipy.sparse.coo_array(matrix) if indices else matrix


def _unitary(parse: Any, text: str, qubits: int, exact: bool) -> Any:
    if qubits > MOST_CIRCUIT_QUBITS:
        raise ValueError(
            f"A circuit's unitary is formed for at most {MOST_CIRCUIT_QUBITS} qubits, got {qubits}. "
            "Use AlgebraicGraph.from_graph on the circuit itself."
        )
    if match := re.search(r"^[^/#\n]*?\b(measure|reset|if)\b", text, re.MULTILINE):
        raise Cell("", text.count("\n", 0, match.start(1)) + 1, match.start(1) - match.start() + 1).error(
            f"a circuit with `{match[1]}` has no unitary. Remove it."
        )
    try:
        g = parse(text).to_graph()
    except Exception as error:  # PyZX's parsers raise all kinds, plain Exception too
        raise ValueError(f"PyZX cannot read the circuit: {error or type(error).__name__}") from None
    return to_sympy(g) if exact else to_matrix(g)
