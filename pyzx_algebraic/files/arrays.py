"""NumPy's .npy and .npz files, and SciPy's sparse .npz."""

import io
import math
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np

from ..core import disk, exact
from ..core.lazy import scipy, sympy
from ..core.matrices import as_matrix

_NPY, _ZIP, _END_OF_ZIP = b"\x93NUMPY", b"PK\x03\x04", b"PK\x05\x06"


def is_array(data: bytes) -> bool:
    return data.startswith((_NPY, _ZIP))


def parse(data: bytes, exactly: bool) -> Any:
    """A NumPy array or a SciPy sparse array, or a SymPy sparse matrix if `exactly`."""
    matrix = _npy(data) if data.startswith(_NPY) else _npz(data)
    if matrix.dtype.kind not in "biufc":
        raise ValueError(f"Entries must be numbers, got {matrix.dtype} values. Save a numeric array.")
    shape = as_matrix(matrix).shape  # which checks the axes and the entries
    return _exactly(matrix.reshape(shape)) if exactly else matrix


@contextmanager
def _distrusting() -> Iterator[None]:
    """Given damaged data, NumPy, SciPy and zipfile raise and warn in many ways."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:
        raise disk.damaged(f"{str(error) or type(error).__name__:.100}") from None


def _npy(data: bytes) -> np.ndarray:
    stream, formats = io.BytesIO(data), np.lib.format
    with _distrusting():
        is_first = formats.read_magic(stream) == (1, 0)
        shape, _, dtype = (formats.read_array_header_1_0 if is_first else formats.read_array_header_2_0)(
            stream
        )
    if dtype.hasobject:
        raise ValueError(
            "The array holds pickled objects, which could run code. Save it with a numeric dtype."
        )
    if (needed := math.prod(shape) * dtype.itemsize) != (found := len(data) - stream.tell()):
        raise disk.damaged(f"one array of shape {shape} takes {needed:,} bytes, but there are {found:,}")
    with _distrusting():
        return np.load(io.BytesIO(data), allow_pickle=False)


def _npz(data: bytes) -> Any:
    with _distrusting():
        archive = zipfile.ZipFile(io.BytesIO(data))
    names = archive.namelist()
    # Damage to the list of members can hide some, and no checksum covers it. The last record counts them.
    if int.from_bytes(data[data.rfind(_END_OF_ZIP) :][10:12], "little") != len(set(names)):
        raise disk.damaged("some of its arrays are missing")
    if not all(name.endswith(".npy") for name in names):
        raise ValueError("This archive is no .npz file. Save a spreadsheet as CSV.")
    disk.check_size(sum(member.file_size for member in archive.infolist()))
    with _distrusting():
        members = [archive.read(name) for name in names]
    arrays = {name.removesuffix(".npy"): _npy(member) for name, member in zip(names, members, strict=True)}
    if "format" in arrays:
        with _distrusting():
            return _sparse(data, arrays)
    if len(arrays) != 1:
        raise ValueError(
            f"A .npz must hold one matrix, got {', '.join(arrays)}. Save the one you want alone."
        )
    return arrays.popitem()[1]


def _sparse(data: bytes, arrays: dict[str, np.ndarray]) -> Any:
    """SciPy would round indices, and drop entries or read past their end if the pointers are wrong."""
    if any(array.dtype.kind not in "biu" for name, array in arrays.items() if name not in ("data", "format")):
        raise ValueError("its indices are no integers")
    if (pointers := arrays.get("indptr")) is not None:
        if (pointers[1:] < pointers[:-1]).any() or pointers[-1] != len(arrays["data"]):
            raise ValueError("its pointers do not fit its entries")
    matrix = scipy.sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return scipy.sparse.coo_array(matrix)


def _exactly(matrix: Any) -> Any:
    """Each float as the fraction that it prints as."""
    if isinstance(matrix, np.ndarray):
        places = np.nonzero(matrix)
        values = matrix[places]
    else:
        matrix.sum_duplicates()
        places, values = matrix.coords, matrix.data
    real, imaginary = (
        [exact.from_number(x if isinstance(x, int) else Decimal(str(x))) for x in part.tolist()]
        for part in (values.real, values.imag)
    )
    entries = zip(places[0].tolist(), places[1].tolist(), real, imaginary, strict=True)
    return sympy.SparseMatrix(
        *matrix.shape, {(row, column): a + sympy.I * b for row, column, a, b in entries}
    )
