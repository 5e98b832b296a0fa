import itertools
import json
import pprint

import numpy as np
import pytest
import sympy
from qiskit import quantum_info as qi
from qiskit.visualization import array_to_latex
from sympy import I, Rational, exp, pi, sqrt

from pyzx_algebraic.files.text.parsing import parse

from ..support import assert_close

R = 2**-0.5
REAL, COMPLEX, HADAMARD = [[1.5, -2], [0.25, 4]], [[1 + 2j, -1j], [0.5, 3 - 0.25j]], [[R, R], [R, -R]]
X, Y, Z = np.array([[0, 1], [1, 0]]), np.array([[0, -1j], [1j, 0]]), np.diag([1, -1])
PAULI_SUM = 0.5 * np.kron(X, Y) - 2 * np.kron(np.eye(2), Z)


def random_arrays(count):
    """Of many shapes, with entries of unlike lengths, so that NumPy pads them."""
    rng = np.random.default_rng(0)
    for _ in range(count):
        shape = tuple(rng.choice([1, 2, 3, 4, 8, 16][: 6 - axis], 1)[0] for axis in range(rng.integers(1, 3)))
        scales = 10.0 ** rng.choice([[0], [0, 1, 2], [-9, 0, 9]][rng.integers(3)], (2, *shape))
        digits = 10.0 ** rng.choice([[0], [1], [0, 1, 2], [1, 16]][rng.integers(4)], (2, *shape))
        real, imaginary = np.round(rng.normal(size=(2, *shape)) * digits) / digits * scales
        yield [real, real + 1j * imaginary, real + 1j * imaginary, real.astype(int), real > 0][
            rng.integers(5)
        ]


PRINTERS = {
    "print": str,
    "repr": repr,
    "list": lambda a: str(a.tolist()),
    "pprint": lambda a: pprint.pformat(np.atleast_2d(a).tolist()) if a.ndim == 2 else str(list(a)),
    "signs": lambda a: np.array2string(a, sign="+"),
    "commas": lambda a: np.array2string(a, separator=", "),
    "fixed": lambda a: np.array2string(a, floatmode="fixed", precision=10),
    "unwrapped": lambda a: np.array2string(a, max_line_width=10**6),
    "narrow repr": lambda a: np.array_repr(a, max_line_width=40),
    "labelled": lambda a: f"Run 3 of the test\nU = {a}\n",
    "json": lambda a: json.dumps(a.astype(str).tolist() if a.dtype == complex else a.tolist(), indent=1),
}


@pytest.mark.parametrize("printer", PRINTERS)
def test_arrays_come_back_from_their_printouts(printer):
    for array in random_arrays(150):
        assert_close(parse(PRINTERS[printer](array), False), array, 1e-8, floor=1)


def test_a_list_wrapped_at_another_width_is_never_taken_for_rows():
    read_rightly = 0
    for array, width in itertools.product(random_arrays(150), (44, 60, 100)):
        try:
            matrix = parse(np.array2string(array, max_line_width=width), False)
        except ValueError as error:
            assert "one list that wraps" in str(error)
        else:
            assert_close(matrix, array, 1e-8, floor=1)
            read_rightly += 1
    assert read_rightly > 400


@pytest.mark.parametrize("delimiter", [",", ";", "\t", " ", ", "])
def test_arrays_come_back_from_savetxt(read, tmp_path, delimiter):
    for array in random_arrays(40):
        np.savetxt(tmp_path / "table", array, delimiter=delimiter, header="a, b")
        text = (tmp_path / "table").read_text()
        assert_close(read(text), array.reshape(len(array), -1), 0)
        if delimiter in ";\t" and array.size > len(array):
            assert_close(read(text.replace(".", ",")), array, 0)


@pytest.mark.parametrize(
    "printer",
    [str, repr, sympy.latex, sympy.mathematica_code, sympy.octave_code, sympy.julia_code,
     lambda m: sympy.latex(m, mode="inline"), lambda m: sympy.latex(m, mode="equation", mat_str="array")],
    ids=itertools.count(),
)  # fmt: skip
def test_sympy_matrices_come_back_exactly(printer):
    matrix = sympy.Matrix([
        [1, -sqrt(2) / 2, Rational(-2, 3) + I / 7, exp(I * pi / 4), sympy.cbrt(2), 2 * pi / 3],
        [sympy.cos(1) ** 2, sympy.E, sympy.log(2), (-1) ** Rational(1, 4), sympy.atan(2), 10**30 + 1],
        [sqrt(2 + sqrt(3)), (1 + I) / sqrt(6), -I * exp(-3 * I * pi / 8), 0, sympy.sin(pi / 7) * I, 1 / pi],
    ])  # fmt: skip
    assert (parse(printer(matrix), True) - matrix).expand().is_zero_matrix
    assert_close(parse(printer(matrix), False), matrix, 1e-15)


@pytest.mark.parametrize("use_unicode", [True, False])
def test_sympy_pretty_printing(use_unicode):
    for rows in ([[Rational(1, 2), -2], [I, 1 - 4 * I]], [[1], [-pi], [3]]):
        assert parse(sympy.pretty(sympy.Matrix(rows), use_unicode=use_unicode), True) == sympy.Matrix(rows)
    for rows in ([[pi**2]], [[pi**2, 1]], [[exp(2)], [1]], [[sqrt(2) / 2, 1], [1, 1]], [[pi / 2], [pi / 3]]):
        with pytest.raises(ValueError, match="line"):
            parse(sympy.pretty(sympy.Matrix(rows), use_unicode=use_unicode), True)


def test_qiskit_printouts(read):
    state = qi.random_statevector(8, seed=0)
    for value in (qi.random_unitary(8, seed=0), state, qi.DensityMatrix(state)):
        assert_close(read(str(value)), value.data, 1e-7)
    operator = qi.SparsePauliOp(["XYI", "ZZI", "IIY"], [0.5, 1.25 - 10j, 3])
    for text in (str(operator), str(operator.to_list()), str(dict(operator.to_list()))):
        assert_close(read(text), operator.to_matrix(), 0)
    matrix = np.array([[R, 0.5 + 1j / 3], [-0.123456, (1 - 1j) * R / 2]])
    assert_close(read(array_to_latex(matrix, source=True, prefix="U = ")), matrix)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        *((text, REAL) for text in (
            "1.5,-2\n0.25,4",
            "1,5;-2\r\n0,25;4\r\n",
            "1.5\t−2\n\n1/4\t4\t\n",
            "  1,5   -2\n  0,25   4\n",
            '"1,5","-2"\n"0,25","4"\n',
            "sep=;\nResults, run 3;\n1,5;-2;\n;;\n0,25;4;\n",
            "My 2 x 2 matrix\n# a comment, with commas\n1.5 -2 % first row\n2.5e-1 +4.\n",
            "Data from [1]\nx [m],y [m]\n1.5,-2\n0.25,4",
            ",0,1\n0,1.5,-2.0\n1,0.25,4.0\n",
            "0,1\n1.5,-2.0\n0.25,4.0\n",
            "Title\n0,1\n1.5,-2.0\n0.25,4.0\n",
            "0,1.5,-2.0\n1,0.25,4.0\n",
            "name,a,b\nfirst,1.5,-2\nsecond,0.25,4\n",
            "spin+ 1.5 -2\nspin- 0.25 4",
            "X,1.5,-2\nY,0.25,4",
            "re;im\n1,5;-2\n0,25;4\n",
            "| a | b |\n|---|---|\n| 1.5 | -2 |\n| 0.25 | 4 |",
            "      0    1\n0  1.50 -2.0\n1  0.25  4.0\n\n[2 rows x 2 columns]",
            "A = [1.5 -2; 0.25 4];",
            "A = [\n 1.5, -2;\n 0.25, 4\n];\n",
            "[1.5 -2\n 0.25 4]",
            "[1.5, -2\n 0.25, 4]",
            "A = [1.5, -2,\n 0.25, 4];",
            "1.5 -2; 0.25 4",
            "# type: density matrix\n１.５ -2\n0.25 4",
            "import numpy as np\nn = 2\nM = np.array([[1.5, -2],  # a row\n [0.25, 4],\n], dtype=np.float32)",
            ">>> print(M)\n[[ 1.5  -2.  ]\n [ 0.25  4.  ]]",
            "Out[3]: matrix([[Fraction(3, 2), -2], [np.float64(0.25), 4]], dtype=object)",
            "Quantum object: dims=[[2], [2]], shape=(2, 2), type='oper'\nQobj data =\n[[1.5 -2]\n [0.25 4]]",
            "A =\n\n   1.0e+02 *\n\n   0.0150  -0.0200\n   0.0025   0.0400\n",
            "A =\n 1.0e+01  *\n Column 1:\n\n 0.15\n 0.025\n\n Column 2:\n\n -0.2\n 0.4",
            "# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1.5 -2\n 0.25 4\n\n",
            "julia> A\n2×2 Matrix{Float32}:\n 1.5  -2.0\n 2.5f-1  4.0",
            "2×2 Matrix{Rational{Int64}}:\n 3//2  -2\n 1//4  4//1",
            "Float32[1.5 -2.0; 0.25 4.0]",
            "[ 1.5,   -2]\n[0.25,    4]",
            "Out[1]//MatrixForm=\n{{1.5`, -2}, {2.5*^-1, 2^2}}",
            "\\[\nA = \\left( \\begin{array}{c|c} 1.5 & -2 \\\\[2pt] \\hline "
            "\\tfrac14 & 4 \\end{array} \\right).\n\\]",
            "$\\begin{bmatrix*}[r] 1.5 & -2 \\\\ .25 & \\phantom{-}4 \\\\ \\end{bmatrix*}$",
        )),
        *((text, COMPLEX) for text in (
            "1+2i,-i\n1/2,3-i/4",
            "1.0000 + 2.0000i   0.0000 - 1.0000i\n0.5000 + 0.0000i   3.0000 - 0.2500i",
            "(1+2j) (0+-1j)\n(0.5+0j) (3-0.25j)",
            ",0,1\n0,(1+2j),-1j\n1,(0.5+0j),(3-0.25j)\n",
            "2×2 Matrix{ComplexF64}:\n 1.0+2.0im  -0.0-1.0im\n 0.5+0.0im   3.0-0.25im",
            "ComplexF64[1.0 + 2.0im 0.0 - 1.0im; 0.5 + 0.0im 3.0 - 0.25im]",
            "  (1,2)    (0,-1)\n(0.5,0) (3,-0.25)",
            "{{1 + 2 I, -I}, {1/2, Complex[3, -1/4]}}",
        )),
        *((text, HADAMARD) for text in (
            "1/sqrt(2) *\n[[1, 1], [1, -1]]",
            "H = 1/sqrt(2) *\n1 1\n1 -1",
            "H = np.array([[1, 1], [1, -1]]) / np.sqrt(2)",
            "[1 1; 1 -1] * 2^(-1/2);",
            "-1/√2 [[-1, -1], [-1, 1]]",
            "1/Sqrt[2] {{1, 1}, {1, -1}}",
            "H = \\frac1{\\sqrt2}\n\\begin{pmatrix} 1 & 1 \\\\ 1 & -1 \\end{pmatrix}",
            "Sqrt[1/2],cos(pi/4)\n\\frac{\\sqrt{2}}{2},e^{i\\pi}/2**0.5",
        )),
        *((text, PAULI_SUM) for text in (
            "XY,0.5\nIZ,-2",
            "My Hamiltonian\nstring;weight\nXY;0,25\nIZ;-2\nXY;0,25",
            "0.5 XY\n-2 IZ",
            ",pauli,c\n0,XY,(0.5+0j)\n1,IZ,-2",
            "X0 Y1,0.5\nZ1,-2",
            "QubitOperator:\n(0.5+0j) [X0 Y1] +\n-2 [Z1] +\n0.0 []",
            "H = {'XY': 1/2,\n 'IZ': -2}",
        )),
        ("Pi pulse\nRx(0.3) gate\npsi[0],psi[1]\n1,2", [[1, 2]]),
        ("a,b,c,d,e\n1,2,3,4,5", [[1, 2, 3, 4, 5]]),
        ("0,1\n1,0", X),
        ("0,1\n0.5,0.5", [[0, 1], [0.5, 0.5]]),
        ("0 -i\ni 0", Y),
        ("I 0\n0 I", 1j * np.eye(2)),
        ("0\n1\n", [[0], [1]]),
        ("0\n0.6\n0.8\n0\n", [[0], [0.6], [0.8], [0]]),
        ("[0.5 -0.5j]", [0.5, -0.5j]),
        ("np.array([[1 -2j], [3 +4j]])", [[1 - 2j], [3 + 4j]]),
        ("[[0.5 -0.5j] [0.5 +0.5j]]", [[0.5, -0.5j], [0.5, 0.5j]]),
        ("[1.25 +1.j 1.5 +10.j]", [1.25 + 1j, 1.5 + 10j]),
        ("array(3.)", [[3]]),
        ("2×2 Diagonal{Int64, Vector{Int64}}:\n 1  ⋅\n ⋅  -1", Z),
        ("2-element Vector{ComplexF64}:\n 1.0 + 2.0im\n 3.0 - 1.0im", [[1 + 2j], [3 - 1j]]),
        ('1;"1.000,5"\n2,5;3', [[1, 1000.5], [2.5, 3]]),
        ('"1,000.5",2\n"1,234,567",3', [[1000.5, 2], [1234567, 3]]),
        ("1\u202f000,5\t2\n3\t4\u00a0000", [[1000.5, 2], [3, 4000]]),
        ("1'000 2\n3 4_000", [[1000, 2], [3, 4000]]),
        ("1,234;5\n6;7", [[1.234, 5], [6, 7]]),
        ("Title, with a comma\n1.234\t5\n6\t7", [[1.234, 5], [6, 7]]),
        ("[0.999^100000, 2^0.123456789]", [0.999**100000, 2**0.123456789]),
    ],
    ids=itertools.count(),
)  # fmt: skip
def test_matrices_as_people_have_them(read, text, expected):
    assert_close(read(text), expected, 1e-15)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(read, encoding):
    assert_close(read("ö\n1.5,-2\n0.25,4".encode(encoding)), REAL, 0)


def test_exact(read):
    assert read(f"0.1;1/3\n2i;{10**400}", exact=True) == sympy.Matrix([["1/10", "1/3"], [2 * I, 10**400]])
    assert read("[1, exp(i*pi/4)] / sqrt(2)", exact=True) == sympy.Matrix([1, exp(I * pi / 4)]) / sqrt(2)
    assert read("Y,0.1\nI,sqrt(2)", exact=True) == sympy.Matrix([[sqrt(2), -I / 10], [I / 10, sqrt(2)]])
    assert read("[exp(i*pi/2), cos(pi/2)]").tolist() == [1j, 0]


@pytest.mark.parametrize(
    "power",
    ["9^9^9", "(10**4000)**4000", "exp(10^12)", "((1+sqrt(2))^999+1)^999", "cosh(9^99)", "2^exp(9999)"],
)
@pytest.mark.parametrize("exact", [False, True])
def test_huge_powers_are_refused(read, power, exact):
    with pytest.raises(ValueError, match="too large"):
        read(f"[1, {power}]", exact=exact)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n3,4x", "line 2, column 3: '4x'"),
        ("1O,2\n3,4", "line 1, column 1: '1O'"),
        ("cos(t),sin(t)\n3,4", "line 1, column 1"),
        ("Zeta[2],Zeta[3]\n3,4", "line 1, column 1"),
        ("x,2\n3,4", "line 1, column 1: 'x'"),
        ("null,1,null,2\n1,2,3,4\n5,6,7,8", "line 1, column 1: 'null'"),
        ("alpha 1 beta 2\n1 2 3 4", "line 1, column 1: 'alpha'"),
        ("row 1 2\n3 4", "ragged"),
        ("a - 1 2\nb - 3 4", "line 1"),
        ("1,2\n3,", "line 2, column 3: the entry is empty"),
        ("1 2\n3 4 5", "line 2, column 5: this row has 3"),
        ("1,234\n5", "comma"),
        ("nan nan\n3 4", "line 1, column 1: 'nan'"),
        ("#DIV/0!,2\n3,4", "line 1, column 1"),
        ("1,50%\n3,4", "line 1, column 3"),
        ("1,(5)\n3,4", "line 1, column 3"),
        ("1.5(3),2", "uncertainty"),
        ("2024-01-02,1\n2024-01-03,2", "date"),
        ("1 - 2\n3 - 4", "several entries"),
        ("1,2\n3,4e", "cut short"),
        ("[1/2i, 1]", "two ways"),
        ("[e^iπ, 1]", "two ways"),
        ("1/0,1\n3,4", "line 1, column 1.*finite"),
        ("[1/(1/0)]", "finite"),
        ("1e999,1\n3,4", "too large.*exact=True"),
        ("1e300 * [1e300]", "too large"),
        ("a,b\n1,\n3,\n", "empty"),
        ("1,2;3,4", "decimal commas"),
        ("1,234\t5\n6\t7", "thousands"),
        ("1,234;2.345", "thousands"),
        ("1 200\t3 400", "spaces"),
        ("[1,000, 2,000]", "thousands"),
        ("1,5;2.5\n3;4", "line 1"),
        ("0,1\n5,6\n7,8", "may be a header"),
        ("(1,1) 5\n(2,2) 7", "line 1, column 1"),
        ("[(1,2), (3,4)]", "line 1, column 2"),
        ("[[1, 2],\n [3, oops]]", "line 2, column 6"),
        ("[[1, 2], [3]]", "ragged"),
        ("[1 2\n 3]", "ragged"),
        ("[1, 2,\n 3, 4]", "one list that wraps"),
        ("[0.5+0.5j 0.5 -0.5j]", "commas between"),
        ("[[  1.52e+03 +6.11e+03j]\n [  7.41e-05 -8.87e-05j]]", "commas between"),
        ("[[1, 2], [3, 4]", "brackets"),
        ("[[1, 2], [3, 4}]", "brackets"),
        ("[]", "at least one entry"),
        (str(np.ones((2, 2, 2))), "two axes"),
        (str(np.eye(64)), "shortened"),
        (repr(np.arange(2000)), "shortened"),
        ("\\begin{pmatrix} 1 & \\cdots \\end{pmatrix}", "shortened"),
        ("\\begin{pmatrix} 1 & 2", "no .end"),
        ("np.diag([1, 1, 1, -1])", "line 1, column 1"),
        ("inv(\n[1 2; 0 1])", "line 1, column 1"),
        ("[1 2; 0 1]'", "line 1, column 11"),
        ("np.array([[1, 2]]).T", "line 1, column 19"),
        ("np.array([[1, 2]], ndmin=3)", "line 1"),
        ("exp([1 2])", "more to the matrix"),
        ("1 / [1 2]", "more to the matrix"),
        ("[1 2] + 1", "more to the matrix"),
        ("H = 1/sqrt(2)\n[[1, 1], [1, -1]]", "end a factor with"),
        ("scale = 1/sqrt(2)\n1,1\n1,-1", "end a factor with"),
        ("1 2\n[3 4]", "line 1"),
        ("[[1, 2]]\npi", "line 2"),
        ("[[1, 2]]\n[[3, 4]]", "line"),
        ("1.0 [1^ 0]", "line 1"),
        ("# name: A\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n4\n", "line 2.*diagonal"),
        ("# type: scalar\n1\n# type: scalar\n3", "second variable"),
        ("2×2 Matrix{Int64}:\n 1 2", "1 x 2"),
        ("Column 1\n1\nColumn 3\n2", "not these columns"),
        ("XX,1\nZ,2", "line 2, column 1.*2 letters"),
        ("pauli,c\nXX,about 1\nZZ,2", "line 2, column 1.*no coefficient"),
        ("first,n/a\nsecond,2\nthird,3", "line 1, column 7"),
        ("XX,1\nZA,2", "line 2, column 1"),
        ("XX,1,0\nZZ,2,0\nYY,1,1\nII,0,1", "one coefficient"),
        ("1 [X0] +\n2 [Z1] +", "line 2"),
        ("1 [X0 Z0]", "at most once"),
        ("1 [X999999999]", "letters in all"),
        ("1 [X40]", "from_paulis"),
        ("[__import__('os').getpid()]", "line 1"),
        ("# nothing\n", "at least one entry"),
    ],
    ids=itertools.count(),
)
def test_broken_or_ambiguous_text(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text)
