import matplotlib
import numpy as np
import pytest
import pyzx as zx
import sympy

import pyzx_algebraic as za

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def setting_for_examples(request, doctest_namespace, monkeypatch):
    """Examples in docstrings and docs have the usual names, and a scratch folder to write in."""
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace.update(za=za, zx=zx, np=np, sympy=sympy)
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
