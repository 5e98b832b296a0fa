"""Sets up a virtual environment on first use, and runs one job in it.

    python3 run.py example       draw a matrix as example.png
    python3 run.py test          run the tests; further arguments go to pytest
    python3 run.py lint          ruff on everything, mypy on the source
    python3 run.py benchmarks    rewrite the figures in docs/benchmarks.md
    python3 run.py pictures      redraw the pictures in docs/, and the notebook

The environment is .venv, or the folder that the variable VENV names.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
EXAMPLE = "[[1, 2, 0, 0], [0, 1, 0, 0], [0, 0, 1/5, 0], [0, 3j, 0, 1]]"
# For each job, the extra dependencies that it needs and the commands for Python.
JOBS = {
    "example": (
        "",
        [["-m", "pyzx_algebraic", EXAMPLE, "--method=elementary", "--check", "-o", "example.png"]],
    ),
    "test": ("[test]", [["-m", "pytest", "--numprocesses=auto", "--maxprocesses=4"]]),
    "lint": ("[lint]", [["-m", "ruff", "check"], ["-m", "ruff", "format", "--check"], ["-m", "mypy"]]),
    "benchmarks": ("[benchmark]", [["-m", "benchmarks"]]),
    "pictures": ("", [["-m", "docs.pictures"]]),
}


def prepared_python(extras: str) -> Path:
    folder = Path(os.environ.get("VENV", ROOT / ".venv")).resolve()
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        venv.create(folder, with_pip=True)
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + f"{ROOT}{extras}".encode())
    stamp = folder / f"installed-{wanted.hexdigest()[:16]}"
    if not stamp.exists():
        print(f"Installing into {folder} ...", flush=True)
        install = [
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            "--editable",
            f".{extras}",
        ]
        subprocess.run([python, *install], cwd=ROOT, check=True)
        stamp.touch()
    return python


def main(job: str = "", *arguments: str) -> None:
    if job not in JOBS or sys.version_info < (3, 11):
        sys.exit(__doc__ if job not in JOBS else "pyzx-algebraic needs Python 3.11 or later.")
    extras, commands = JOBS[job]
    try:
        python = prepared_python(extras)
        for command in commands:
            subprocess.run([python, *command, *arguments], cwd=ROOT, check=True)
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)


if __name__ == "__main__":
    main(*sys.argv[1:])
