import itertools

import numpy as np
import pytest
import sympy
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit import library as lib

from pyzx_algebraic.circuits.reading import circuit_in, from_circuit
from pyzx_algebraic.circuits.simulation import unitary_of
from tests.support import PAULIS, assert_close, kron

from .support import circuit_of, qiskit_matrix, random_circuit

TWO = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[1];\n'
THREE = 'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[1] q;\n'
X, Y, Z, ONE = (PAULIS[letter] for letter in "XYZI")
H = (X + Z) / np.sqrt(2)


def phase(angle):
    return np.diag([1, np.exp(1j * angle)])


def doubling(levels, call=""):
    """Definitions of g0 to g(levels), each twice as long as the last."""
    return f"gate g0{call} a {{ x a; }}\n" + "".join(
        f"gate g{k + 1}{call} a {{ g{k}{call} a; g{k}{call} a; }}\n" for k in range(levels)
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (TWO + "y q[0];", Y),
        (TWO + "u1(pi/2+0.3) q[0];", phase(np.pi / 2 + 0.3)),
        (TWO + "u1(1.4e-06) q[0];", phase(1.4e-6)),
        (TWO + "gate g(y, x) w { u1(x-2*y+asin(0)) w; }\ng(0.4, 0.5) q[0];", phase(-0.3)),
        (TWO + "qreg p[1];\nx p;", kron(ONE, X)),
        (TWO + "gate sx a { z a; }\nsx q;", Z),
        (TWO + "/* reset q;\n */ x q; // if; {", X),
        (TWO + "opaque delay(t) a;\ndelay(5) q;\nu0(1000000000) q;", ONE),
        (TWO + "creg c[1];\nqreg r[1];\nmeasure q -> c;\nx r;\nbarrier q, r;", kron(ONE, X)),
        ("qreg q[3]; ccz q[0], q[1], q[2];", np.diag([1] * 7 + [-1])),
        (THREE + "rz(1) q[0];", np.exp(-0.5j) * phase(1)),
        (THREE + "p(π/2) q[0];", phase(np.pi / 2)),
        (THREE + "gphase(pi);\ninv @ s q[0];", np.diag([-1, 1j])),
        (THREE + "negctrl @ gphase(0.5) q;", np.exp(0.5j) * phase(-0.5)),
        (
            THREE + "gate g(t, a) w { p(t) w; t w; h w; p(a) w; }\ng(1, 2) q;",
            phase(2) @ H @ phase(1 + np.pi / 4),
        ),
        (THREE + "gate f(b) w { p(b) w; }\ngate g(b) w { pow(-2) @ f(b) w; }\ng(1) q; g(2) q;", phase(-6)),
        (THREE + "pow(0.5) @ z q;", phase(np.pi / 2)),
        (THREE + "for int k in [1:3] { p(k) q; gphase(0.1); }", np.exp(0.3j) * phase(6)),
        (THREE + "bit[1] c;\nsxdg q;\nsx q;\nc = measure q;", ONE),
        ("OPENQASM 3;\nx $1;", kron(ONE, X)),
        (".v a b c d\nBEGIN\ntof a b c d\nEND\n", np.eye(16)[[*range(14), 15, 14]]),
        (".v a b c\nBEGIN\nZd a b c\nEND\n", np.diag([1] * 7 + [-1])),
        (".v a,b\n.i a\n.c 0\nBEGIN\nZ b\nEND\n", kron(ONE, Z)),
        (".v a\nBEGIN\nX a\n# not the END\nZ a # BEGIN\nEND", Z @ X),
        (".v a b\nBEGIN\nt2 b' a\nEND", np.eye(4)[[2, 1, 0, 3]]),
        (".v a b c\nBEGIN\nf3 a b c\nEND", np.eye(8)[[0, 1, 2, 3, 4, 6, 5, 7]]),
        (".v a\nBEGIN\nH a\nT* a\nP a\nY a\nEND", Y @ phase(np.pi / 4) @ H),
    ],
    ids=itertools.count(),
)
def test_files_are_read_rightly(tmp_path, text, expected):
    assert_close(unitary_of(circuit_in(text)), expected, 1e-14)
    (path := tmp_path / "circuit").write_text(text, "utf-8")
    assert_close(from_circuit(path).to_matrix(), expected, 1e-14)


@pytest.mark.parametrize("format", [qasm2, qasm3])
def test_what_qiskit_writes_comes_back(format):
    gates = [
        lib.HGate(),
        lib.CUGate(1, 2, 3, 4),
        lib.RZZGate(0.3),
        lib.CCXGate(),
        lib.CSwapGate(),
        lib.RYGate(5),
    ]
    text = format.dumps(random_circuit(4, 25, gates, seed=0))
    theirs = QuantumCircuit.from_qasm_str(text) if format is qasm2 else qasm3.loads(text)
    assert_close(unitary_of(circuit_in(text)), qiskit_matrix(theirs), 1e-13)


def test_modifiers_mean_what_qiskit_means():
    text = THREE + "qubit[3] r;\ngate g(t) a, b { gphase(t); h a; crx(t) a, b; }\n"
    text += "negctrl @ inv @ ctrl @ g(0.3) r[2], q[0], r[0], r[1];\npow(1.5) @ g(1) r[1], q[0];"
    assert_close(unitary_of(circuit_in(text)), qiskit_matrix(qasm3.loads(text)), 1e-12)


def test_rounding_leaves_zeros_and_ones_whole():
    toffoli = circuit_of(3, (lib.CCXGate(), range(3)))
    found = unitary_of(circuit_in(qasm2.dumps(toffoli.decompose())))
    assert np.array_equal(found, np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]])


def test_what_is_left_out_is_noted():
    text = TWO + "qreg r[2]; creg c[2]; barrier q; measure r -> c;"
    assert circuit_in(text).notes == ["1 barrier left out", "2 measurements at the end left out"]


def test_an_input_is_a_symbol():
    matrix = unitary_of(circuit_in(THREE + "input float a;\np(a) q;"))
    assert matrix == sympy.diag(1, sympy.exp(sympy.I * sympy.Symbol("a", real=True)))


@pytest.mark.parametrize("header", [TWO, THREE])
def test_exact_reading(header):
    text = header + "qreg r[2]; h q; t q; ccx r[1], q[0], r[0]; rz(pi/4) r[1]; ch r[0], q[0]; u2(0, pi) q;"
    matrix = unitary_of(circuit_in(text, exact=True))
    assert not matrix.atoms(sympy.Float)
    assert_close(matrix, unitary_of(circuit_in(text)), 1e-14)
    assert unitary_of(circuit_in(header + "p(0.3) q;", exact=True))[1, 1] == sympy.exp(3 * sympy.I / 10)
    with pytest.raises(ValueError, match="line 4.*neither a simple multiple"):
        circuit_in(header + "p(pi/2 + 0.3) q;", exact=True)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TWO + "creg c[1];\nh q; h q; measure q -> c;\nbarrier q;\nx q;", "line 5, column 11: .*at line 7"),
        (THREE + "bit[1] c;\nh q; c = measure q;\nx q;", "line 5, column 6: .*measured.*at line 6"),
        (TWO + "x q;\n  reset q;", "line 5, column 3: .*`reset`"),
        (THREE + "reset q;", "line 4, column 1: .*`reset`"),
        (TWO + "creg c[1];\nif(c==1) x q;", "line 5, column 1: .*`if`"),
        (THREE + "bit c;\nif (c) { x q; }", "line 5, column 1: .*`if`"),
        (THREE + "bit c;\nwhile (c) { x q; }", "line 5, column 1: .*`while_loop`"),
        (TWO + "qreg p[1];\nx q[1];", "line 5, column 5: .*out-of-range"),
        (THREE + "x q[1];", "line 4, column 1"),
        (THREE + "x q[0:-1];", "line 4, column 1: .*no qubits"),
        (TWO + "opaque o a;\no q;", "line 5, column 1: .*`o` has neither"),
        (TWO + "rz(1e999) q;", "line 4, column 1: .*finite"),
        (TWO + "x q\nx q;", "line 5"),
        (THREE + "x q\nx q;", "line 5"),
        (THREE + "x q; `", "line 4, column 6"),
        (TWO + "/* x q;", "line 4, column 1: .*never closed"),
        ("OPENQASM 4.0;", "version"),
        (TWO + 'include "other.inc";', "line 4, column 1: Only qelib1.inc"),
        (THREE + "include 'other.inc';", "line 4, column 1: Only qelib1.inc"),
        (TWO + doubling(60) + "g60 q;", "line 23.*1,000,000 gates"),
        (THREE + doubling(60, "(t)") + "g60(1) q;", "line 23.*1,000,000 gates"),
        (TWO + doubling(12) + "qreg r[1000];\ng12 r;", "line 18.*1,000,000 gates"),
        (THREE + "pow(1000000000) @ x q;", "line 4.*1,000,000 gates"),
        (THREE + "for int k in [0:1000000000000] { x q; }", "line 4.*1,000,000 gates"),
        (THREE + "for int j in [0:2000] { for int k in [0:2000] { x q; } }", "line 4.*1,000,000 gates"),
        (TWO + "qreg r[1000000000];", "line 4.*100,000 qubits"),
        (TWO + "x q[99999999999999999999999];", "line 4.*100,000 qubits"),
        (THREE + "qubit[1000 * 1000 * 1000] r;", "line 4.*100,000 qubits"),
        (TWO + "qreg r[40];", "at most 12 qubits"),
        (".v a b\nBEGIN\ntof a c\nEND", "line 3: The wire 'c'"),
        (".v a b\nBEGIN\ntof a a\nEND", "line 3: .*different qubits"),
        (".v a b\nBEGIN\nT a b\nEND", "line 3: .*needs 1"),
        (".v a b\nBEGIN\nt3 a b\nEND", "line 3: .*needs 3"),
        (".v a b\nBEGIN\nV a b\nEND", "line 3: Unknown gate"),
        (".v a a\nBEGIN\nEND", "line 1: .*twice"),
        (".v a\nBEGIN sub(a)\nX a\nEND sub", "line 2: Expected"),
        (".v a\nBEGIN\nEND\nX a", "line 4: Expected nothing"),
        (".v a\nBEGIN\nX a", "no END"),
    ],
    ids=itertools.count(),
)
def test_refusals_say_where(text, message, capsys):
    with pytest.raises(ValueError, match=message):
        unitary_of(circuit_in(text))
    assert not capsys.readouterr().err


def test_a_library_beside_the_file_is_not_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "qelib1.inc").write_text("gate x a { U(0, 0, 0) a; }")
    (tmp_path / "x.qasm").write_text(TWO + "x q;")
    assert_close(from_circuit("x.qasm").to_matrix(), qiskit_matrix(circuit_of(1, (lib.XGate(), [0]))))


def test_other_text_is_no_circuit(tmp_path):
    assert circuit_in("qubit 1, qubit 2\n1, 2\n3, 4") is None
    (path := tmp_path / "m.txt").write_text("1 2\n3 4")
    with pytest.raises(ValueError, match="m.txt: This is neither"):
        from_circuit(path)
