import matplotlib
import numpy as np
import pytest
import pyzx as zx
import sympy

import pyzx_algebraic as za

matplotlib.use("Agg")


@pytest.fixture(autouse=True)
def names_for_examples(doctest_namespace):
    doctest_namespace.update(za=za, zx=zx, np=np, sympy=sympy)
