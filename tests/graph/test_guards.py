"""The table of faults in docs/passes.md, and the wrappers that mend them."""

import subprocess
import sys

import numpy as np
import pytest
import pyzx as zx
from pyzx.rewrite_rules.color_change_rule import color_change_diagram

from pyzx_algebraic import AlgebraicGraph
from pyzx_algebraic.graph.graph import as_written
from pyzx_algebraic.graph.patching import GUARDS

from .. import notation, oracle
from ..stock import EXAMPLES, FAULTS, PASSES, POINT

LEAVES_ON_A_W = "i0-v0 w0-o0 w0-z0(1/4) w0-z1(5/4)"


def plain(multigraph):
    return multigraph.copy(backend="simple")


def keeps_value(diagram, call, convert):
    multigraph, vertices = notation.parse(diagram)
    value = oracle.channel if multigraph.grounds() else oracle.matrix
    expected, g = value(multigraph, POINT, precise=True), convert(multigraph)
    code = compile(call, "docs/passes.md", "exec")
    try:
        exec(code, {"g": g, "color_change_diagram": color_change_diagram} | PASSES | vertices)
        found = value(g, POINT, precise=True)
    except NameError:
        raise
    except Exception:
        return False
    return found.shape == expected.shape and np.abs(found - expected).max() <= 1e-13 * np.abs(expected).max()


def test_every_guard_has_a_row():
    assert {function for function, _, _ in FAULTS if "." not in function} == set(GUARDS)


@pytest.mark.parametrize(("function", "diagram", "call"), FAULTS)
def test_fault(function, diagram, call, monkeypatch):
    assert not keeps_value(diagram, call, plain)
    assert keeps_value(diagram, call, as_written)
    if function in GUARDS:
        monkeypatch.setattr(GUARDS[function], "guarded", lambda stock, *rest, **more: stock(*rest, **more))
        assert not keeps_value(diagram, call, as_written)


def test_a_subclass_that_overrides_queries_keeps_the_guards():
    class Subclass(AlgebraicGraph):
        def vertex_set(self):
            return super().vertex_set()

        def vertex_degree(self, vertex):
            return super().vertex_degree(vertex)

    assert keeps_value(LEAVES_ON_A_W, "full_reduce(g)", Subclass.from_graph)
    assert keeps_value("h0-z0-o0", "copy_simp(g)", lambda g: Subclass.from_json(g.to_json()))


def test_the_bare_functions_are_guarded_too():
    g = as_written(notation.parse("i0-b0(2)-z0*")[0])
    assert zx.rewrite_rules.check_fuse(g.to_graph(), 1, 2)
    assert not zx.rewrite_rules.fuse(g=g, v=1, w=2)


@pytest.mark.parametrize("name", ["fuse_simp", "id_simp", "pivot_simp", "lcomp_simp"])
def test_short_lists_miss_no_match(name):
    rewrite, count = PASSES[name], 0
    for text in EXAMPLES.values():
        g = as_written(notation.parse(text)[0])
        found = rewrite.find_all_matches(g)
        assert found == type(rewrite).find_all_matches(rewrite, g)
        count += len(found)
    assert count


def run(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)


def test_importing_second_leaves_plain_graphs_alone_and_guards_ours():
    result = run("""
import random, sys, pyzx as zx
from pyzx.hsimplify import from_hypergraph_form

def reduced():
    random.seed(0)
    graphs = [zx.generate.CNOT_HAD_PHASE_circuit(4, 60).to_graph() for _ in range(4)]
    for g, run in zip(graphs, [zx.full_reduce, zx.hsimplify.zh_simp] * 2):
        run(g)
    return [g.to_json() for g in graphs]

before = reduced()
import pyzx_algebraic as za
assert reduced() == before
za.synth([[1, 2], [3, 4j]], method="elementary").to_matrix()
assert not {"sympy", "scipy", "matplotlib"} & set(sys.modules)

g = za.z_spider(1, 1)
g.add_edge((2, g.add_vertex(zx.VertexType.H_BOX)), zx.EdgeType.HADAMARD)
from_hypergraph_form(g)
assert za.equal(g, [[0, 0], [0, 2**0.5]])
""")
    assert not result.returncode, result.stderr


def test_a_pyzx_with_other_internals_is_refused_on_import():
    result = run("""
import sys, pyzx
from unittest.mock import patch
from pyzx.rewrite_rules import copy_rule, supplementarity_rule

for owner, name, replacement in [
    (supplementarity_rule, "match_supplementarity", None),
    (copy_rule, "check_copy", lambda g, v, more: False),
    (pyzx.simplify.gadget_simp, "simp_applier", lambda g: False),
    (pyzx.simplify.gadget_simp, "applier", lambda g, vertices: False),
    (pyzx.simplify.copy_simp, "is_match", lambda g, v: False),
    (pyzx.simplify.pivot_simp, "simp_match", lambda g, v, w: False),
]:
    for module in [module for module in sys.modules if module.startswith("pyzx_algebraic")]:
        del sys.modules[module]
    with patch.object(owner, name, replacement):
        try:
            import pyzx_algebraic
        except ImportError as error:
            assert "Install pyzx==0.10.8" in str(error), error
        else:
            raise AssertionError(name)
""")
    assert not result.returncode, result.stderr
