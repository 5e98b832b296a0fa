import subprocess
import sys

import numpy as np
import pytest

import pyzx_algebraic as za
from pyzx_algebraic import command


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
    ],
)
def test_bad_input_gives_one_line(arguments, message, capsys):
    assert command.main(arguments) == 2
    out, err = capsys.readouterr()
    assert not out and message in err and err.count("\n") == 1
