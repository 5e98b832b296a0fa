"""Matrix Market files. SciPy's reader rounds to floats and trusts the file, so this one stands in for it."""

import re
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ..core.errors import Remedy
from ..core.lazy import scipy, sympy
from ..core.places import blanked
from .text import entries
from .text.cells import Cell, CellError
from .text.formulas import LONGEST, UNSIGNED

_INTEGER, _REAL, _INDEX = rf"[+-]?[0-9]{{1,{LONGEST}}}", f"[+-]?{UNSIGNED}", r"\+?[0-9]{1,18}"
_FIELDS = {
    "real": [_REAL],
    "double": [_REAL],
    "complex": [_REAL, _REAL],
    "integer": [_INTEGER],
    "unsigned-integer": [_INTEGER],
    "pattern": [],
}
_MIRRORS = {"general": None, "symmetric": np.positive, "skew-symmetric": np.negative, "hermitian": np.conj}
_KIND = rf"(coordinate|array)[^\S\n]+({'|'.join(_FIELDS)})[^\S\n]+({'|'.join(_MIRRORS)})"
_BANNER = re.compile(rf"[^\S\n]*%%?[^\S\n]*matrixmarket[^\S\n]+matrix[^\S\n]+{_KIND}[^\S\n]*$", re.MULTILINE)
# Either half of a banner will do: were a damaged one taken for a comment, the rest would pass for a table.
_LIKE_A_BANNER = re.compile(
    rf"^(?:[^a-z\n]*matrixmarket|.*%%matrixmarket|.*{_KIND})", re.MULTILINE | re.IGNORECASE
)
_COMMENT = re.compile("%.*")


class Lines(NamedTuple):
    """Lines that each hold the same number of words."""

    text: Cell
    columns: list[list[str]]

    def refuse(self, wrong: Any, problem: str, *remedies: Remedy) -> None:
        """Raises at the first line that `wrong` marks."""
        if wrong.any():
            starts = [match.start() for match in re.finditer(r"\S.*", self.text.text)]
            raise self.text.part(starts[np.argmax(wrong)]).error(problem, *remedies)


def is_market(text: str) -> bool:
    return bool(_LIKE_A_BANNER.search(text[:1000]))


def parse(text: str, exactly: bool) -> Any:
    """A NumPy array or a SciPy sparse array, or a SymPy sparse matrix if `exactly`."""
    try:
        return _matrix(Cell(text.replace("−", "-").lower(), 0), exactly)
    except CellError as error:
        raise error.placed_in(text) from None


def _matrix(text: Cell, exactly: bool) -> Any:
    start = next(_LIKE_A_BANNER.finditer(text.text)).start()
    banner = _BANNER.match(text.text, start)
    if not banner or re.search(r"^\s*[0-9]", text.text[:start], re.MULTILINE):
        raise text.part(start).error(
            "expected a first line like %%MatrixMarket matrix coordinate real general."
        )
    layout, field, symmetry = banner.groups()
    is_sparse = layout == "coordinate"
    if field == "pattern" and (not is_sparse or symmetry == "skew-symmetric"):
        raise text.part(start).error("a pattern has no values, so it is neither an array nor skew-symmetric.")

    rest = Cell(blanked(_COMMENT, text.text[banner.end() :]), banner.end()).stripped()
    sizes = rest.part(0, len(rest.text.partition("\n")[0]))
    shape, count = _sizes(sizes, is_sparse, symmetry)
    lines = _lines(rest.part(len(sizes.text)), [_INDEX] * 2 * is_sparse + _FIELDS[field], f"a {field} entry")
    if (found := len(lines.columns[0])) != count:
        advice = "It is cut short" if found < count else "Correct this line"
        raise sizes.error(f"this line calls for {count:,} entries, but the file has {found:,}. {advice}.")

    rows, columns = _coordinates(lines, shape) if is_sparse else _column_by_column(shape, symmetry)
    values = _values(lines, field, exactly)
    if mirror := _MIRRORS[symmetry]:
        above, below = rows < columns, rows > columns
        lines.refuse(
            above & below.any(), f"a {symmetry} file holds only the lower triangle. Declare it general."
        )
        lines.refuse(
            (rows == columns) & (mirror(values) != values), f"no {symmetry} matrix has this diagonal."
        )
        off = above | below
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
        values = np.append(values, mirror(values[off]))
    if exactly:
        sums: dict[tuple[int, int], Any] = defaultdict(int)
        for row, column, value in zip(rows.tolist(), columns.tolist(), values, strict=True):
            sums[row, column] += value
        return sympy.SparseMatrix(*shape, sums)
    matrix = scipy.sparse.coo_array((values, (rows, columns)), shape=shape)
    return matrix if is_sparse else matrix.toarray()


def _sizes(line: Cell, is_sparse: bool, symmetry: str) -> tuple[tuple[int, int], int]:
    """The shape, and the number of entries that the file must hold."""
    if not line.text:
        raise line.error("the file is cut short: it has no line with the size of the matrix.")
    height, width, *count = (
        int(word) for [word] in _lines(line, [_INDEX] * (2 + is_sparse), "the size").columns
    )
    if not (height and width):
        raise line.error("a matrix needs at least one entry, but this one is empty.")
    if symmetry != "general" and height != width:
        raise line.error(f"a {symmetry} matrix is square, but this one is {height} x {width}.")
    triangle = height * (height - 1) // 2 + height * (symmetry != "skew-symmetric")
    return (height, width), count[0] if is_sparse else height * width if symmetry == "general" else triangle


def _lines(text: Cell, patterns: list[str], meaning: str) -> Lines:
    line = r"[^\S\n]+".join(patterns)
    end = next(re.finditer(rf"(?:\s*+{line}[^\S\n]*+(?:\n|\Z))*+\s*", text.text)).end()
    if end < len(text.text):
        wrong = text.text[end:].partition("\n")[0]
        words = zip(re.finditer(r"\S+", wrong), patterns, strict=False)
        offset = next((word.start() for word, pattern in words if not re.fullmatch(pattern, word[0])), 0)
        raise text.part(end + offset).error(
            f"expected {len(patterns)} numbers for {meaning}, got {entries.shown(wrong.strip())}."
        )
    all_words = text.text.replace("d", "e").split()
    return Lines(text, [all_words[k :: len(patterns)] for k in range(len(patterns))])


def _coordinates(lines: Lines, shape: tuple[int, int]) -> tuple[np.ndarray, np.ndarray]:
    rows, columns = (np.array(list(map(int, words)), dtype=np.int64) - 1 for words in lines.columns[:2])
    outside = (rows < 0) | (rows >= shape[0]) | (columns < 0) | (columns >= shape[1])
    lines.refuse(outside, "this place is outside the {} x {} matrix, which counts from 1.".format(*shape))
    return rows, columns


def _column_by_column(shape: tuple[int, int], symmetry: str) -> tuple[np.ndarray, np.ndarray]:
    if symmetry == "general":
        columns, rows = np.divmod(np.arange(shape[0] * shape[1]), shape[0])
    else:
        columns, rows = np.triu_indices(shape[0], k=int(symmetry == "skew-symmetric"))
    return rows, columns


def _values(lines: Lines, field: str, exactly: bool) -> np.ndarray:
    if field == "pattern":
        return np.full(len(lines.columns[0]), sympy.S.One if exactly else 1.0)
    parts = lines.columns[-len(_FIELDS[field]) :]
    if exactly:
        real, *imaginary = (np.array([entries.real_number(x, True) for x in part], object) for part in parts)
        return real + imaginary[0] * sympy.I if imaginary else real
    real, *imaginary = floats = [np.array(list(map(float, part))) for part in parts]
    kind, limit = ("a 64-bit integer", 2**63) if "integer" in field else ("a float", np.inf)
    too_large = (np.abs(floats) >= limit).any(axis=0)
    lines.refuse(too_large, f"this entry is too large for {kind}.", Remedy("pass {}", "exact", True))
    if "integer" in field:
        return np.array(list(map(int, parts[0])), dtype=np.int64)
    return real + 1j * imaginary[0] if imaginary else real
