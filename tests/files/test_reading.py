import gzip
import io
import itertools

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy

import pyzx_algebraic as za

from ..support import assert_close, dense

REAL, COMPLEX = [[1.5, -2], [0.25, 4]], [[1 + 2j, -1j], [0.5, 3 - 0.25j]]


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "matrix"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        matrix = za.read_matrix(path, **options)
        return matrix.toarray() if scipy.sparse.issparse(matrix) else matrix

    return read


def written(write, *arguments, **options):
    write(buffer := io.BytesIO(), *arguments, **options)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        *((text, REAL) for text in (
            "1.5,-2\n0.25,4",
            "1,5;-2\r\n0,25;4\r\n",
            "1.5\t−2\n\n1/4\t4\t\n",
            "  1,5   -2\n  0,25   4\n",
            '"1,5","-2"\n"0,25","4"\n',
            "sep=;\nResults, run 3;\n1,5;-2;\n;;\n0,25;4;\n",
            "My 2 x 2 matrix\n# a comment, with commas\n1.5 -2 % first row\n2.5e-1 +4.\n",
            ",0,1\n0,1.5,-2.0\n1,0.25,4.0\n",
            "0,1\n1.5,-2.0\n0.25,4.0\n",
            "Title\n0,1\n1.5,-2.0\n0.25,4.0\n",
            "0,1.5,-2.0\n1,0.25,4.0\n",
            "name,a,b\nfirst,1.5,-2\nsecond,0.25,4\n",
            "a;b\n1,5;-2\n0,25;4\n",
            "      0    1\n0  1.50 -2.0\n1  0.25  4.0\n",
            "A = [1.5 -2; 0.25 4];",
            "A = [\n 1.5, -2;\n 0.25, 4\n];\n",
            "[[ 1.5  -2.  ]\n [ 0.25  4.  ]]",
            "array([[1.5, -2],\n [0.25, 4]], dtype=float32)",
            "A =\n\n   1.0e+02 *\n\n   0.0150  -0.0200\n   0.0025   0.0400\n",
        )),
        *(("ö\n1.5,-2\n0.25,4".encode(name), REAL) for name in ("utf-8-sig", "utf-16",
            "utf-16-be", "cp1252")),
        ("1+2i,-i\n1/2,3-i/4", COMPLEX),
        ("1.0000 + 2.0000i   0.0000 - 1.0000i\n0.5000 + 0.0000i   3.0000 - 0.2500i", COMPLEX),
        ("(1+2j) (0+-1j)\n(0.5+0j) (3-0.25j)", COMPLEX),
        (",0,1\n0,(1+2j),-1j\n1,(0.5+0j),(3-0.25j)\n", COMPLEX),
        *((written(np.savetxt, dense(4), delimiter=mark, header="a, b"), dense(4)) for mark in " ,"),
        ("0,1\n1,0", [[0, 1], [1, 0]]),
        ("0,1\n0.5,0.5", [[0, 1], [0.5, 0.5]]),
        ("0 -i\ni 0", [[0, -1j], [1j, 0]]),
        ("0\n1\n", [[0], [1]]),
        ("0\n0.6\n0.8\n0\n", [[0], [0.6], [0.8], [0]]),
        (written(np.save, dense(2)), dense(2)),
        (written(np.savez, dense(2)), dense(2)),
        (written(scipy.sparse.save_npz, scipy.sparse.csc_array(dense(2))), dense(2)),
        ('OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\ncx q[0],q[1];\n', np.eye(4)[[0, 1, 3, 2]]),
        (".v a b\n.i a b\nBEGIN\ntof a b\nEND\n", np.eye(4)[[0, 1, 3, 2]]),
    ],
    ids=itertools.count(),
)  # fmt: skip
def test_matrices_as_people_have_them(read, content, expected):
    assert_close(read(content), expected, 1e-15)


@pytest.mark.parametrize("layout", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize(
    "matrix",
    [[[1, 2], [3, 4]], [[1.5, 2], [2, 0]], [[0, -2.0], [2, 0]], [[1, 2j], [-2j, 3]], COMPLEX, [[1.0, 0, 2]]],
)
def test_matrix_market_of_every_kind(read, layout, matrix):
    data = written(scipy.io.mmwrite, layout(np.array(matrix)))
    for content in (data, gzip.compress(data), data.decode().replace("\n", "\r\n").encode("utf-16")):
        assert_close(read(content), matrix, 0)


def test_matrix_market_patterns_and_fortran_exponents(read):
    assert_close(read("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n"), [[0, 1], [1, 0]])
    assert_close(read("%%MatrixMarket matrix array real general\n1 1\n1.5D+03\n"), [[1500]])


def test_qasm_angles_in_scientific_notation(read):
    matrix = read('OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[1];\nu1(2.5e-02) q[0];\n')
    assert_close(matrix, np.diag([1, np.exp(0.025j)]))


def test_exact(read):
    assert read(f"0.1;1/3\n2i;{10**400}", exact=True) == sympy.Matrix(
        [["1/10", "1/3"], [2 * sympy.I, 10**400]]
    )
    assert read(written(np.save, np.array([[2**60 + 1, 0]])), exact=True) == sympy.Matrix([[2**60 + 1, 0]])
    assert read(
        "qreg q[1];\nh q[0];".replace("qreg", 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg'), exact=True
    )[0] == 1 / sympy.sqrt(2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1,2\n3,4x", "line 2, column 3: '4x'"),
        ("1O,2\n3,4", "line 1, column 1: '1O'"),
        ("cos(t),sin(t)\n3,4", "line 1, column 1"),
        ("x,2\n3,4", "line 1, column 1: 'x'"),
        ("1,2\n3,", "line 2, column 3: the entry is empty"),
        ("1 2\n3 4 5", "line 2, column 5: this row has 3"),
        ("nan nan\n3 4", "line 1, column 1: 'nan'"),
        ("#DIV/0!,2\n3,4", "line 1, column 1"),
        ("1,50%\n3,4", "line 1, column 3"),
        ("1,(5)\n3,4", "line 1, column 3"),
        ("1/0,1\n3,4", "line 1, column 1"),
        ("1e999,1\n3,4", "too large"),
        ("a,b\n1,\n3,\n", "empty"),
        ("1,2;3,4", "decimal commas"),
        ("1,234\t5\n6\t7", "thousands"),
        ("1,5;2.5\n3;4", "line 1"),
        ("0,1\n5,6\n7,8", "may be a header"),
        ("[[1, 2],\n [3, oops]]", "line 2, column 6"),
        ("[[1, 2], [3]]", "ragged"),
        ("[[1, 2], [3, 4]", "brackets"),
        ("# nothing\n", "at least one entry"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1,5\n", "line 3, column 5"),
        ("%%MatrixMarket matrix array real general\n99999 99999\n1\n", "cut short"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1\n", "line 3.*outside"),
        (written(np.save, np.array([{}])), "pickled"),
        (written(np.save, dense(4))[:-9], "cut short"),
        (written(np.savez, dense(2), dense(2)), "one matrix"),
        (written(np.savez, dense(2))[:60], "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0", "neither text"),
        ("OPENQASM 2.0;\nqreg q[40];", "at most 12 qubits"),
        ("OPENQASM 2.0;\nqreg q[1];\nmeasure q[0] -> c[0];", "line 3, column 1"),
    ],
    ids=itertools.count(),
)
def test_broken_or_ambiguous_files(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)
