"""Matrix Market, NumPy's files and circuits. Text is in test_text.py."""

import gzip
import io
import itertools
import random

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy

import pyzx_algebraic as za

from ..support import assert_close, dense

MARKET = "%%MatrixMarket matrix "
QASM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n'
SMALL = np.array([[1.5, 0, 2], [0, 0, -3], [4, 5, 0]])
LAYOUTS = [getattr(scipy.sparse, f"{name}_array") for name in ("coo", "csr", "csc", "dia", "bsr")]


def written(write, *arguments, **options):
    write(buffer := io.BytesIO(), *arguments, **options)
    return buffer.getvalue()


def csr_file(**changes):
    parts = {"format": "csr", "shape": [2, 2], "data": [1.0, 2], "indices": [0, 1], "indptr": [0, 1, 2]}
    return written(np.savez, **{**parts, **changes})


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (written(np.save, dense(2)), dense(2)),
        (written(np.save, np.asfortranarray(SMALL.astype(">f4"))), SMALL),
        (written(np.savez, dense(2)), dense(2)),
        *((written(scipy.sparse.save_npz, layout(SMALL)), SMALL) for layout in LAYOUTS),
        (csr_file(), np.diag([1, 2])),
        (MARKET + "coordinate pattern symmetric\n2 2 1\n2 1\n", [[0, 1], [1, 0]]),
        (MARKET + "coordinate real skew-symmetric\n2 2 1\n1 2 5", [[0, 5], [-5, 0]]),
        (MARKET + "coordinate integer general\n1 2 2\n1 1 3 % twice\n\n1 1 4\n", [[7, 0]]),
        (MARKET + "coordinate real general\n1 2 0\n", [[0, 0]]),
        (MARKET[1:] + "array real general\n1 1\n1.5D+03\n", [[1500]]),
        (QASM + "qreg q[2];\ncreg c[2];\ncx q[0],q[1];\nmeasure q -> c;", np.eye(4)[[0, 1, 3, 2]]),
        (".v a b\n.i a b\nBEGIN\ntof a b\nEND\n", np.eye(4)[[0, 1, 3, 2]]),
    ],
    ids=itertools.count(),
)
@pytest.mark.parametrize("exact", [False, True])
def test_each_format(read, content, expected, exact):
    assert_close(read(content, exact=exact), expected, 1e-15)


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_matrix_market_of_every_kind(read, layout, symmetry):
    real, imaginary = np.random.default_rng(0).integers(-4, 5, (2, 4, 4))
    for m in (real, real / 8, real + 0.25j * imaginary)[2 * (symmetry == "hermitian") :]:
        matrix = {"general": m[:3], "symmetric": m + m.T, "skew-symmetric": m - m.T}.get(
            symmetry, m + m.conj().T
        )
        data = written(scipy.io.mmwrite, layout(matrix), symmetry=symmetry)
        for content in (data, gzip.compress(data), data.decode().replace("\n", "\r\n").encode("utf-16")):
            assert_close(read(content), matrix, 0)
        assert read(data).dtype == matrix.dtype
        assert_close(read(data, exact=True), matrix, 0)


def test_exact_reading_uses_no_floats(read):
    digits = f"{MARKET}array complex general\n1 1\n9007199254740993 0.12345678901234567890123e-400\n"
    assert read(digits, exact=True)[0] == 2**53 + 1 + sympy.I * sympy.Rational(
        12345678901234567890123, 10**423
    )
    huge = read(f"{MARKET}coordinate integer general\n{2**32} {2**32} 1\n1 2 {10**30}\n", exact=True)
    assert huge.shape == (2**32, 2**32) and huge[0, 1] == 10**30
    for write, layout in ((np.save, np.array), (scipy.sparse.save_npz, scipy.sparse.coo_array)):
        content = written(write, layout(np.array([[2**63 + 1, 0]], np.uint64)))
        assert read(content, exact=True) == sympy.Matrix([[2**63 + 1, 0]])
    assert read(written(np.save, [0.1, 2j]), exact=True) == sympy.Matrix(["1/10", 2 * sympy.I])
    assert read(written(np.save, [True, False]), exact=True) == sympy.Matrix([1, 0])
    assert read(QASM + "qreg q[1];\nh q[0];", exact=True)[0] == 1 / sympy.sqrt(2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (MARKET + "coordinate real general\n2 2 1\n1 1 1,5\n", "line 3, column 5"),
        (MARKET + "coordinate real general\n2 2 1\n3 1 1\n", "line 3.*outside"),
        (MARKET + "coordinate real general\n2 2 1\n1 1 1\n2 2 1\n", "1 entries, but the file has 2"),
        (MARKET + "coordinate integer general\n2 2 1\n1 1 1.5\n", "line 3, column 5"),
        (MARKET + "array real general\n99999 99999\n1\n", "cut short"),
        (MARKET + "array real general\n", "cut short"),
        (MARKET + "array real general\n1 1\n1e400", "too large.*exact=True"),
        (MARKET + "array pattern general\n1 1\n", "pattern"),
        (MARKET + "array real symmetric\n2 2\n1\n2\n", "cut short"),
        (MARKET + "array real symmetric\n2 200\n" + "1\n" * 203, "square"),
        (MARKET + "coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5\n", "line 4.*triangle"),
        (MARKET + "coordinate real skew-symmetric\n2 2 1\n1 1 5\n", "diagonal"),
        (MARKET + "array complex hermitian\n1 1\n1 1\n", "diagonal"),
        ("%%MatrixMarkex matrix coordinate real general\n2 2 1\n1 1 5\n", "first line"),
        (written(np.save, np.array([{}])), "pickled"),
        (written(np.save, ["1"]), "must be numbers"),
        (written(np.save, dense(4))[:-9], "cut short"),
        (written(np.save, dense(2)) * 2, "one array"),
        (written(np.savez, dense(2), dense(2)), "one matrix"),
        (written(np.savez, dense(2))[:60], "damaged"),
        (csr_file(indices=[0, 7]), "damaged"),
        (csr_file(indices=[0, 0.5]), "no integers"),
        (csr_file(indptr=[0, 1, 1]), "pointers"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither text"),
        ("OPENQASM 2.0;\nqreg q[40];", "at most 12 qubits"),
    ],
    ids=itertools.count(),
)
@pytest.mark.filterwarnings("error")
def test_broken_files(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def mutants(data, count):
    """Copies with a bit flipped, a byte changed, a piece lost or doubled, or the end cut off."""
    rng = random.Random(0)
    for _ in range(count):
        k, length = rng.randrange(len(data)), rng.choice([1, 1, 2, 8])
        yield rng.choice([
            data[:k] + bytes([data[k] ^ 1 << rng.randrange(8)]) + data[k + 1 :],
            data[:k] + rng.choice([rng.randbytes(1), *(bytes([c]) for c in b'019-.,"[{ \n')]) + data[k + 1 :],
            data[:k] + data[k + length :],
            data[: k + length] + data[k:],
            data[:k],
        ])  # fmt: skip


def survivors(read, data, count):
    """What is read from the mutants that are not refused."""
    found = []
    for mutant in mutants(data, count):
        try:
            found.append(read(mutant))
        except ValueError:
            pass
    assert len(found) < 0.8 * count
    return found


@pytest.mark.parametrize(
    "data",
    [
        written(np.savez, SMALL),
        *(
            written(scipy.sparse.save_npz, layout(SMALL), compressed=k % 2)
            for k, layout in enumerate(LAYOUTS)
        ),
        gzip.compress(written(np.save, SMALL), mtime=0),
    ],
    ids=itertools.count(),
)
def test_a_damaged_archive_gives_its_own_array_or_none(read, data):
    for matrix in survivors(read, data, 250):
        assert_close(matrix, SMALL, 0)


def test_a_damaged_npy_file_keeps_its_shape(read):
    """It has no checksum, so a changed entry cannot be noticed."""
    assert {matrix.shape for matrix in survivors(read, written(np.save, SMALL), 400)} == {(3, 3)}


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("matrix", [SMALL, SMALL + SMALL.T, 1j * (SMALL - SMALL.T)], ids=itertools.count())
def test_damaged_matrix_market_changes_only_the_entries_that_were_hit(read, layout, matrix):
    for found in survivors(read, written(scipy.io.mmwrite, layout(matrix)), 250):
        (height, width), whole = np.maximum(found.shape, 3), []
        for m in (found, matrix):  # a sparse file may now state another size
            whole.append(np.pad(m, [(0, height - len(m)), (0, width - m.shape[1])]))
        assert np.count_nonzero(whole[0] - whole[1]) <= 4  # one entry moved, and its mirror image


@pytest.mark.parametrize("label", [0.5 + 2j, sympy.sqrt(2) * sympy.Symbol("a")], ids=["float", "exact"])
def test_a_damaged_diagram_is_refused_or_whole(tmp_path, label):
    path = tmp_path / "diagram.zxg"
    za.save(za.triangle(label) + za.w_node(2) + za.x_spider(2, 1), path)

    def load(content):
        path.write_bytes(content)
        return za.load(path)

    for g in survivors(load, path.read_bytes(), 400):
        assert za.AlgebraicGraph.from_json(g.to_json()).num_edges() == g.num_edges()
