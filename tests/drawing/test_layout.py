"""The promises of the layout, checked on the curves and shapes of the figure."""

import itertools
import random

import numpy as np
import opt_einsum
import pytest
import pyzx as zx
from matplotlib.colors import to_hex
from matplotlib.patches import Circle, PathPatch, Polygon
from matplotlib.path import Path

import pyzx_algebraic as za
from pyzx_algebraic.drawing import layering, placement

from ..support import assert_close, circuit, random_graph, stock_matrix
from .gallery import GALLERY, reduced, sqrt_iswap
from .measures import crossings, faults, holds, labels, shapes, wires


@pytest.fixture
def hasty(monkeypatch):
    """The guarantees do not rest on the search, and a short one tries them harder."""
    monkeypatch.setattr(layering, "_MOST_TRIALS", 2)


def test_the_measures_see_faults():
    def with_wire(*points):
        figure = za.draw(za.z_spider(1, 1, 2) + za.triangle(3) + za.z_spider(1, 1))
        start = wires(figure)[0][0]
        figure.axes[0].add_artist(PathPatch(Path([((start + p).real, (start + p).imag) for p in points])))
        return figure

    assert not faults(with_wire(0.1 - 1j, 0.1 + 1j)) and crossings(wires(with_wire(0.1 - 1j, 0.1 + 1j))) == 1
    assert "meets shape" in faults(with_wire(0.1j, 2 + 0.1j))[0]  # grazing
    assert "meets shape" in faults(with_wire(-0.2j, 2 - 0.2j))[0]  # through the weight of the triangle
    figure = with_wire(1j, 2 + 1j)
    figure.axes[0].add_artist(PathPatch(Path(figure.axes[0].patches[-1].get_path().vertices + 0.01)))
    assert "run together" in faults(figure)[0]


@pytest.mark.parametrize("name", GALLERY)
def test_the_gallery_is_clear(name, hasty):
    g = GALLERY[name]()
    before = g.to_json()
    assert not faults(za.draw(g)) and not faults(za.draw(reduced(g), orientation="down"))
    assert g.to_json() == before


@pytest.mark.parametrize("seed", range(40))
def test_any_graph_is_clear_wherever_its_vertices_are(seed, hasty, monkeypatch):
    g, rng = random_graph(seed, h_boxes=True, multigraph=seed % 2, most=14), random.Random(seed)
    if seed % 3:
        for v in g.vertices():
            g.set_position(v, rng.randrange(8) / 2, rng.randrange(6))
    if seed % 4:  # keep the stored positions, however bad
        monkeypatch.setattr(placement.Placement, "faults", 0)
    assert not faults(za.draw(g, fold_and=True, orientation=rng.choice(["right", "down"])))


def test_a_dense_graph_with_no_positions_is_clear(hasty):
    g = zx.Graph()
    g.add_edges(itertools.combinations([g.add_vertex(zx.VertexType.Z) for _ in range(12)], 2))
    figure = za.draw(g)
    assert len(wires(figure)) >= 66 and not faults(figure)


@pytest.mark.parametrize("legs", [8, 20, 21, 60])
def test_a_fan_is_clear(legs):
    for g in (za.w_node(legs), za.x_spider(legs, legs, 1)):
        figure = za.draw(g)
        assert not faults(figure) and not crossings(wires(figure))


def test_a_permutation_of_many_wires_is_clear():
    g, order = za.identity(24), list(range(24))
    random.Random(0).shuffle(order)
    g.set_outputs(tuple(g.outputs()[k] for k in order))
    figure = za.draw(g)
    assert not faults(figure)
    assert crossings(wires(figure)) == sum(a > b for a, b in itertools.combinations(order, 2))


def matrix_in(figure):
    """Reads a picture as a person would, if its labels are integers or pi. Free ends are boundaries."""
    curves, found = wires(figure), shapes(figure)
    texts = {outline.mean(): text.strip("$") for text, outline in labels(figure)}
    operands, free = [], []
    legs = [[] for _ in found]
    for k, curve in enumerate(curves):
        operands += [np.eye(2), [2 * k, 2 * k + 1]]
        for leg, piece in ((2 * k, curve[:20]), (2 * k + 1, curve[:-20:-1])):
            owners = [n for n, (_, outline) in enumerate(found) if holds(outline, piece[0])[0]]
            (legs[owners[0]] if owners else free).append((leg, piece))
    for (patch, outline), ends in zip(found, legs, strict=True):
        is_pointed, colour = isinstance(patch, Polygon), to_hex(patch.get_facecolor())
        near = [
            text
            for place, text in texts.items()
            if abs(place - outline.mean()) < (0.24 if is_pointed else 0.05)
        ]
        label = 1 if not near else -1 if near == [r"\pi"] else int(*near)
        if is_pointed:  # the leg at the tip comes first
            ends.sort(key=lambda end: abs(end[1] - complex(*patch.get_xy()[0])).min())
        bits = np.indices([2] * len(ends))
        ones = bits.sum(axis=0)
        if colour == "#000000":
            tensor = bits[0] == bits[1:].sum(axis=0)
        elif is_pointed:
            tensor = np.array([[1, 0], [label, 1]])
        elif colour == "#ffff66":
            tensor = np.array([[1, 1], [1, -1]])
        elif colour == "#ccffcc":
            tensor = (ones == 0) + label * (ones == len(ends))
        else:
            tensor = ones % 2 == (label == -1)
        operands += [tensor.astype(float), [leg for leg, _ in ends]]
    middle = figure.get_figwidth() / 2
    free.sort(key=lambda end: (end[1][0].real < middle, end[1][0].imag))
    outputs = sum(piece[0].real > middle for _, piece in free)
    return opt_einsum.contract(*operands, [leg for leg, _ in free]).reshape(2**outputs, -1)


@pytest.mark.parametrize("seed", range(12))
def test_the_picture_has_the_matrix_of_the_graph(seed, hasty):
    rng, wire = random.Random(seed), za.identity(1)
    blocks = [
        za.row_add(2, 1, 2, 3),
        za.row_swap(2, 2, 3),
        za.swap(),
        za.triangle(2).transpose() @ za.hadamard(),
        wire @ za.w_node(2) + za.z_spider(2, 1, 2) @ za.triangle(),
        za.z_spider(1, 2) @ wire + wire @ za.w_node(2).transpose(),
        za.z_spider(1, 2, 3) @ wire + za.x_spider(1, 1, 1) @ za.and_gate(2),
    ]
    g = rng.choice(blocks) + rng.choice(blocks) + rng.choice(blocks)
    for v in g.vertices() if seed % 2 else ():
        g.set_position(v, rng.randrange(9), rng.randrange(9))
    assert_close(matrix_in(za.draw(g, width=100)), g.to_matrix())


def test_our_toffoli_is_a_toffoli():
    g = za.row_swap(3, 6, 7)
    assert_close(matrix_in(za.draw(g)), np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]])
    assert_close(stock_matrix(g), matrix_in(za.draw(g)))


def straight(figure):
    """The heights of the level wires, and the number of upright ones."""
    curves = wires(figure)
    heights = [round(c[0].imag, 4) for c in curves if np.ptp(c.imag) < 1e-4]
    return heights, sum(np.ptp(c.real) < 1e-4 for c in curves)


def test_circuits_and_gadgets_keep_their_straight_wires():
    figure = za.draw(circuit(5, 40, 0, 0.2), width=100)
    heights, uprights = straight(figure)
    assert len(set(heights)) == 5 and len(heights) + uprights == len(wires(figure))

    figure = za.draw(g := za.row_add(4, 1, 14, 2) + za.row_swap(4, 1, 7), width=100)
    on_wires = sum(g.qubit(s) == g.qubit(t) < 4 for s, t in g.edges())
    heights, _ = straight(figure)
    assert sum(height <= sorted(set(heights))[3] for height in heights) == on_wires


def test_a_block_in_a_circuit_leaves_the_circuit_straight():
    gates = zx.Circuit(2)
    for k in range(4):
        gates.add_gate("CNOT", k % 2, 1 - k % 2)
    block = za.synth(sqrt_iswap(), method="grid")
    figure = za.draw(gates.to_graph() + block + gates.to_graph(), width=100)
    assert straight(figure)[1] >= 8
    assert crossings(wires(figure)) <= crossings(wires(za.draw(block))) + 2


def test_a_tangle_is_laid_out_afresh(monkeypatch):
    g, rng = za.identity(4), random.Random(0)
    for wire in (0, 2, 1, 0, 2, 1, 2):  # neighbours only, so it has a picture with no crossing
        g += za.identity(wire) @ za.row_swap(2, 2, 3) @ za.identity(2 - wire)
    for v in g.vertices():
        g.set_position(v, rng.randrange(9), rng.randrange(9))
    assert crossings(wires(za.draw(g))) <= 1
    monkeypatch.setattr(placement.Placement, "faults", 0)
    assert crossings(wires(za.draw(g))) > 30


def test_a_long_diagram_wraps_between_gadgets():
    g = za.row_add(3, 1, 6, 2)
    figure, whole = (za.draw(g + g + g + g + g + g, width=width) for width in (16, 100))
    dots = sum(isinstance(patch, Circle) and patch.radius < 0.02 for patch, _ in shapes(figure))
    assert dots and len(wires(figure)) - len(wires(whole)) == 3 * dots / 6
    assert not faults(figure)
