import json
import os
from pathlib import Path

import numpy as np
import pytest
import pyzx as zx
import sympy
from sympy import I, Matrix, Rational, sqrt

import pyzx_algebraic as za
from pyzx_algebraic.files import disk

from ..support import assert_close, dense, random_graph, stock_matrix

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "diagram.zxg"


def test_format_1_still_opens():
    g = za.load(DATA / "format-1.zxg")
    a, t = sympy.Symbol("a", positive=True), sympy.Symbol("t", real=True)
    assert za.to_sympy(g) == (sqrt(3) * Matrix([[a, sympy.cos(t)], [Rational(1, 3), 2 + I]])).expand()
    assert (g.method, g.pivots, len(g.triangles())) == ("elementary", (), 2)


def test_numeric_diagrams_open_in_pyzx(path):
    graphs = [random_graph(seed, h_boxes=True, multigraph=seed % 2) for seed in range(60)]
    for g in [
        *graphs,
        za.synth(1e-170 * dense(4), method="elementary"),
        za.synth(Matrix([[sqrt(2), I], [1, 3]]) / 7),
    ]:
        za.save(g, path)
        for h in (za.load(path), zx.Graph.from_json(path.read_text())):
            assert_close(stock_matrix(h), stock_matrix(g), 1e-13, floor=0.1 * (g in graphs))


LABELS = [
    Rational(10**5000 + 1, 7),
    sympy.Symbol("j", integer=True) * sympy.exp(I * sympy.pi / 7),
    sympy.Symbol("__import__('os').abort()"),
    sympy.Function("f", real=True)(sympy.Dummy("x"), sympy.E) ** Rational(1, 3),
    sympy.Float("0.1234567890123456789012345", 25) * sympy.conjugate(sympy.Symbol("z")),
    0.1 + 1e-300j,
]


@pytest.mark.parametrize("label", LABELS, ids=range(len(LABELS)))
def test_labels_and_scalars_come_back_whole(path, label):
    g = za.triangle(label)
    g.scalar.add_float(label)
    za.save(g, path)
    h = za.load(path)
    assert h.triangles() == g.triangles() and h.scalar == g.scalar
    assert zx.Graph.from_json(path.read_text()).num_vertices() == 5


def test_pivots_are_saved_and_pyzx_gives_no_number_for_a_symbol(path):
    g = za.synth(Matrix(2, 2, sympy.symbols("j e pi i")), method="elementary")
    za.save(g, path)
    assert za.load(path).pivots == g.pivots != ()
    with pytest.raises((TypeError, ValueError)):
        zx.Graph.from_json(path.read_text()).to_matrix()


def test_a_label_edited_by_another_program_wins(path):
    data = json.loads(za.triangle(sqrt(2)).to_json())
    data["vertices"][-1]["data"]["label"] = 5
    path.write_text(json.dumps(data))
    assert za.load(path).triangles()[0].weight == 5


def changed(change):
    data = json.loads(za.triangle(sqrt(2)).to_json())
    change(data)
    return json.dumps(data)


def with_label(tree):
    return changed(lambda data: data["pyzx_algebraic"]["labels"]["4"].update(value=tree))


BROKEN = {
    "truncated": (za.triangle().to_json()[:-30], "cut short"),
    "foreign": ('{"cells": []}', "not a diagram"),
    "list": ("[1, 2]", "not a diagram"),
    "newer": (changed(lambda data: data["pyzx_algebraic"].update(format=2)), "upgrade"),
    "nested": ("[" * 10**5, "nest"),
    "edge": (changed(lambda data: data["edges"].append([0, 99, 1])), "not there"),
    "nan": (changed(lambda data: data["vertices"][-1]["data"].update(label=np.nan)), "finite"),
    "power": (changed(lambda data: data["vertices"][-1].update(phase="(a+b+c)^99")), "too involved"),
    "code": (with_label(["sympify", ["symbol", "1", {}]]), "not an exact label"),
    "text": (with_label(["sin", "__import__('os').abort()"]), "not an exact label"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_broken_files(path, name):
    path.write_text(BROKEN[name][0])
    with pytest.raises(ValueError, match=BROKEN[name][1]):
        za.load(path)


def test_loading_evaluates_nothing(path):
    nine = ["rational", "0x9", "0x1"]
    path.write_text(with_label(["Pow", nine, ["Pow", nine, ["Pow", nine, nine]]]))
    assert za.load(path).num_vertices() == 5


def test_a_file_past_the_limit(path, monkeypatch):
    za.save(za.triangle(), path)
    monkeypatch.setattr(disk, "MOST_BYTES", 100)
    with pytest.raises(ValueError, match="MiB"):
        za.load(path)


def test_a_failed_save_leaves_the_old_file(path, monkeypatch):
    za.save(za.triangle(), path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match="not Integral"):
        za.save(za.triangle(sympy.Integral(sympy.Symbol("x"))), path)

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        za.save(za.swap(), path)
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]
