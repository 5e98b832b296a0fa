import json
import os
from pathlib import Path

import numpy as np
import pytest
import pyzx as zx
import sympy
from sympy import I, Matrix, Rational, sqrt

import pyzx_algebraic as za
from pyzx_algebraic.core import disk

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


def a_proof():
    """With an exact label, a float, a Hadamard edge and a step by PyZX."""
    g = za.triangle(sqrt(2)) + za.triangle(sympy.Symbol("a"))
    g @= zx.qasm("qreg q[1]; h q[0]; s q[0]; h q[0]; s q[0]; h q[0]; s q[0]; h q[0];").to_graph()
    g @= za.z_spider(1, 1, 0.1) + za.z_spider(1, 1, 3)
    return za.Proof(g.clone(), za.simplify(g, steps=True).steps)


def test_a_proof_comes_back_whole(path):
    proof = a_proof()
    za.save(proof, path)
    loaded = za.load(path)
    assert {step.basis for step in loaded.steps} == {"rule", "pyzx"}
    for old, new in zip(proof.steps, loaded.steps, strict=True):
        assert (new.rule, new.basis, new.changed) == (old.rule, old.basis, old.changed)
        assert new.after.to_dict() == old.after.to_dict() and new.before.to_dict() == old.before.to_dict()
    za.save(za.Proof(za.triangle(2), []), path)
    assert za.load(path).steps == [] and za.load(path).start.triangles()[0].weight == 2


def test_a_proof_has_what_zxlive_reads(path):
    g = za.row_add(2, 0, 3, 2j) + za.row_add(2, 0, 3, 1)
    za.save(za.Proof(g.clone(), za.simplify(g, steps=True).steps), path)
    data = json.loads(path.read_text())
    for stored in (data["initial_graph"], *(step["graph"] for step in data["proof_steps"])):
        h = zx.Graph.from_json(stored)
        assert h.backend == "multigraph" and any(h.edata(edge, "triangle") for edge in h.edges())
        assert_close(za.to_matrix(h), stock_matrix(g))


def test_proof_format_1_still_opens():
    proof = za.load(DATA / "proof-format-1.zxp")
    assert [(step.rule, step.basis) for step in proof.steps] == [
        ("TAdd", "rule"),
        ("S1", "rule"),
        ("S1", "rule"),
        ("S1", "rule"),
        ("S2", "rule"),
        ("S1", "rule"),
        ("full_reduce", "pyzx"),
    ]
    end = proof.steps[-1].after
    assert [t.weight for t in end.triangles()] == [sqrt(2) + sympy.Symbol("a")]
    assert_close(stock_matrix(end.subs({"a": 1})), stock_matrix(proof.start.subs({"a": 1})))


def test_a_proof_that_zxlive_has_grouped_and_saved(path):
    data = json.loads((DATA / "proof-format-1.zxp").read_text())
    for part in (data, *data["proof_steps"]):
        del part["pyzx_algebraic"]
    *grouped, last = data["proof_steps"]
    data["proof_steps"] = [grouped[-1] | {"rule": "Grouped", "grouped_rewrites": grouped}, last]
    path.write_text(json.dumps(data))
    steps = za.load(path).steps
    assert [(s.rule, s.basis) for s in steps] == [(step["rule"], "pyzx") for step in (*grouped, last)]


DAMAGE = {
    "upgrade": lambda data: data["pyzx_algebraic"].update(format=2),
    "'initial_graph' is missing": lambda data: data.pop("initial_graph"),
    "not a list": lambda data: data.update(proof_steps=3),
    "should have": lambda data: data["proof_steps"].pop(),
    "lacks its rule": lambda data: data["proof_steps"][0].update(rule=None),
    "rests on": lambda data: data["proof_steps"][0]["pyzx_algebraic"].update(basis=["faith"]),
    "not a diagram": lambda data: data["proof_steps"][1].update(graph=[]),
    "not there": lambda data: data["proof_steps"][1]["graph"]["edges"].append([0, 999, 1]),
    "inputs or outputs": lambda data: data["proof_steps"][1].update(graph=za.swap().to_dict()),
}


@pytest.mark.parametrize("message", DAMAGE)
def test_damaged_proofs(path, message):
    data = json.loads((DATA / "proof-format-1.zxp").read_text())
    DAMAGE[message](data)
    path.write_text(json.dumps(data))
    with pytest.raises(ValueError, match=message):
        za.load(path)


def test_a_proof_past_the_limit(path, monkeypatch):
    monkeypatch.setattr(disk, "MOST_BYTES", 2000)
    with pytest.raises(ValueError, match="Save a part of it"):
        za.save(a_proof(), path)
    assert not path.exists()
