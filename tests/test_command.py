import re
import subprocess
import sys

import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator

import pyzx_algebraic as za
from pyzx_algebraic import checking, command

from .support import assert_close


def test_every_output(tmp_path, capsys):
    starts = {
        "png": b"\x89PNG",
        "svg": b"<?xml",
        "pdf": b"%PDF",
        "tikz": b"% Needs",
        "json": b"{",
        "zxg": b"{",
    }
    outputs = [word for suffix in starts for word in ("-o", str(tmp_path / f"out.{suffix}"))]
    assert (
        command.main(
            ["[[1,2],[3,4j]]", "--method", "elementary", "--check", "--simplify", "--sizes", *outputs]
        )
        == 0
    )
    report = capsys.readouterr().out
    assert all(
        part in report
        for part in ("2 x 2", "method: elementary", "vertices", "error:", "simplified", "staircase")
    )
    assert all(
        (tmp_path / f"out.{suffix}").read_bytes().startswith(start) for suffix, start in starts.items()
    )
    assert za.equal(za.load(tmp_path / "out.zxg"), [[1, 2], [3, 4j]])


def test_exact_padded_input_from_a_pipe(tmp_path):
    path = tmp_path / "out.json"
    arguments = [sys.executable, "-m", "pyzx_algebraic", "-", "--exact", "--pad", "--check", "-o", str(path)]
    result = subprocess.run(arguments, input="1/3 0.1 2\n", capture_output=True, text=True, check=True)
    assert "1 x 3, padded to 1 x 4" in result.stdout
    assert str(za.to_sympy(za.load(path))) == "Matrix([[1/3, 1/10, 2, 0]])"


def test_check_can_fail(monkeypatch, tmp_path):
    monkeypatch.setattr(command, "synth", lambda *arguments, **options: za.synth(np.eye(2)))
    assert command.main(["[[1,2],[3,4]]", "--check", "-o", str(tmp_path / "out.json")]) == 1
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["[1,2,3]"], "--pad"),
        (["[[1,2],[3]]"], "ragged"),
        (["[[__import__('os')]]"], "line 1, column 3"),
        (["missing.npy"], "missing.npy: No such file"),
        (["[[1]]", "--method", "best"], "staircase"),
        (["[[1]]", "-o", "out.bmp"], ".png"),
        (["[[1]]", "-o", "nowhere/out.png"], "no folder"),
        ([], "MATRIX"),
        (["[1,2,3]", "--dims", "three"], "3,3"),
        (["[1e999]"], "Pass --exact."),
        (["[1,2]", "--method", "pauli"], "Use --method auto."),
        (["[1,2,3,5]", "--max-vertices", "1"], "Raise --max-vertices, raise --tol, or see --sizes"),
    ],
)
def test_bad_input_gives_one_line(arguments, message, capsys):
    assert command.main(arguments) == 2
    out, err = capsys.readouterr()
    assert not out and message in err and err.count("\n") == 1


def qasm(tmp_path, qubits, *statements):
    path = tmp_path / "circuit.qasm"
    start = f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\ncreg c[{qubits}];\n'
    path.write_text(start + "".join(f"{statement};\n" for statement in statements))
    return str(path)


def wide_circuit(tmp_path, qubits, angle=0.3):
    toffolis = (f"ccx q[{k}],q[{k + 1}],q[{k + 2}]" for k in range(qubits - 2))
    return qasm(tmp_path, qubits, "h q[0]", f"rz({angle}) q[0]", "cy q[0],q[5]", *toffolis, "measure q -> c")


def pauli_table(tmp_path, coefficient=0.5):
    path = tmp_path / "sum.csv"
    path.write_text(f"{'XYZI' * 20},{coefficient}\n{'ZZIY' * 20},1j\n")
    return str(path)


def test_a_circuit_gives_the_smaller_of_two_diagrams(tmp_path, capsys):
    def method(*arguments):
        assert command.main([*arguments, "--check"]) == 0
        return re.search("method: (.*)", capsys.readouterr().out)[1]

    layers = [f"{gate} q[{k}]" for gate in ("rx(0.3)", "rz(0.4)") for k in range(5)]
    path = qasm(tmp_path, 5, *layers, *(f"cx q[{k}],q[{k + 1}]" for k in range(4)), *layers)
    assert (method(path), method(path, "--method", "grid")) == ("circuit", "grid")
    assert method(qasm(tmp_path, 2, *["cx q[0],q[1]", "cx q[1],q[0]"] * 20)) != "circuit"


@pytest.mark.parametrize("qubits", [13, 70])
def test_a_wide_circuit(tmp_path, capsys, monkeypatch, qubits):
    path, output = wide_circuit(tmp_path, qubits), tmp_path / "out.zxg"
    assert command.main([path, "--check", "-o", str(output)]) == 0
    report = capsys.readouterr().out
    assert f"{qubits} measurements" in report and "sampled" in report
    assert za.load(output).num_inputs() == qubits
    assert command.main([path, "--max-vertices", "9"]) == command.main([path, "--method", "grid"]) == 2
    g = za.from_circuit(path)
    monkeypatch.setattr(command, "from_circuit", lambda circuit: g)
    assert command.main([wide_circuit(tmp_path, qubits, 0.3001), "--check"]) == 1


def test_a_circuit_that_cannot_be_simulated_is_not_called_checked(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(checking, "_MOST_STEPS", 1000)
    assert command.main([qasm(tmp_path, 40, "h q"), "--check"]) == 2
    assert "Leave out --check" in capsys.readouterr().err


def test_a_wide_pauli_sum(tmp_path, capsys, monkeypatch):
    assert command.main([pauli_table(tmp_path), "--check"]) == 0
    assert "2^80 x 2^80" in capsys.readouterr().out
    g = za.from_paulis({"XYZI" * 20: 0.5, "ZZIY" * 20: 1j})
    monkeypatch.setattr(command, "synth", lambda *arguments, **options: g)
    assert command.main([pauli_table(tmp_path, -0.5), "--check"]) == 1


@pytest.mark.parametrize(("dims", "shape"), [("3,2", (6, 6)), ("3x2,2", (3, 4))])
def test_dims(tmp_path, dims, shape):
    matrix, output = np.random.default_rng(0).integers(9, size=shape), tmp_path / "out.zxg"
    assert command.main([str(matrix.tolist()), "--dims", dims, "--check", "--sizes", "-o", str(output)]) == 0
    assert_close(za.to_matrix(za.load(output), dims=(3, 2) if shape == (6, 6) else ([3], [2, 2])), matrix)


def test_a_circuit_comes_back_as_qasm(tmp_path):
    output, matrix = tmp_path / "out.qasm", np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]] * [1, 1j, 1, 1, 1, 1, 1, 1]
    assert command.main([str(matrix), "-o", str(output)]) == 0
    assert Operator(qasm2.load(output)).reverse_qargs().equiv(matrix)
    assert command.main([wide_circuit(tmp_path, 30), "-o", str(output)]) == 0
    assert qasm2.load(output).num_qubits == 30
    outputs = ["-o", str(tmp_path / "new.zxg"), "-o", str(tmp_path / "new.qasm")]
    assert command.main(["[[1,2],[3,4]]", *outputs]) == 2 and not list(tmp_path.glob("new.*"))


def test_compress(capsys):
    assert command.main(["[[1,2],[3,4]]", "--method", "grid", "--compress", "--check"]) == 0
    before, after = map(int, re.findall(r"(?:size|compressed): +([0-9]+)", capsys.readouterr().out))
    assert after < before


@pytest.mark.filterwarnings("always")
def test_a_warning_names_the_flag_once(tmp_path, capsys):
    np.save(tmp_path / "single.npy", np.float32([0.1, 0.3]))
    assert command.main([str(tmp_path / "single.npy"), "--sizes"]) == 0
    assert capsys.readouterr().err.count("Pass --tol 1e-06") == 1
