"""Each engine by name, against oracles that share no code with it."""

import math

import numpy as np
import pytest
import pyzx as zx

import pyzx_algebraic as za
from pyzx_algebraic.core.scalar import factors_of
from pyzx_algebraic.evaluation import reading, solve
from pyzx_algebraic.evaluation.engines import ENGINES
from pyzx_algebraic.evaluation.evaluate import MEMORY_LIMIT, Task, numeric_labels
from pyzx_algebraic.evaluation.network import TooLarge

from ..support import assert_close, circuit, circuit_matrix, dense, pauli_sum, random_graph, stock_matrix


def matrix_by(engine, g, numbers="floats", memory_limit=MEMORY_LIMIT):
    limits = solve.Limits(memory_limit, math.inf, (engine,))
    if numbers == "exact":
        table = Task(g, reading.labels_of(g, True), list(factors_of(g.scalar, True)), limits).exactly()
    else:
        task = Task(g, *numeric_labels(g), limits)
        table = task.in_floats() if numbers == "floats" else task.with_more_bits(100)
    matrix = np.zeros((2 ** g.num_outputs(), 2 ** g.num_inputs()), dtype=complex)
    assert len(set(table.keys.tolist())) == len(table.keys) and all(table.values)
    matrix.reshape(-1)[table.keys] = table.values.astype(complex) * 2.0**table.exponent
    return matrix


def agrees(engine, g, expected, *options):
    """False if the engine declines, as only one may. A wrong value fails."""
    try:
        assert_close(matrix_by(engine, g, *options), expected, 1e-12, floor=1)
    except TooLarge:
        assert engine == "walsh"
        return False
    return True


@pytest.fixture
def races(monkeypatch):
    """The networks that reach an engine."""
    seen, race = [], solve._race
    monkeypatch.setattr(solve, "_race", lambda net, limits: seen.append(net) or race(net, limits))
    return seen


@pytest.fixture(scope="module")
def random_cases():
    graphs = [random_graph(seed, h_boxes=True, multigraph=seed % 2, most=9) for seed in range(400)]
    return [(g, stock_matrix(g)) for g in graphs]


@pytest.mark.parametrize("engine", ENGINES)
def test_random_graphs(engine, random_cases, races):
    assert sum(agrees(engine, *case) for case in random_cases) > 390 and len(races) > 150


@pytest.mark.parametrize("engine", sorted(ENGINES.keys() - {"cut_rank"}))
def test_other_kinds_of_number(engine, random_cases, races):
    assert sum(agrees(engine, *case, "mpmath", 2**20) for case in random_cases[:40]) > 35
    terms = {"I" * k + 2 * letter + "I" * (5 - k): k + 1 for k in range(6) for letter in "XYZ"}
    assert_close(matrix_by(engine, za.from_paulis(terms), "exact"), pauli_sum(terms))
    assert len(races) > 15


@pytest.mark.parametrize("engine", ENGINES)
def test_circuits_before_and_after_reduction(engine):
    for seed in range(12):
        c = circuit(4, 25 if engine == "walsh" else 80, seed, 0.25)
        zx.full_reduce(reduced := za.AlgebraicGraph.from_graph(c))
        for g in (c.to_graph(), reduced):
            assert_close(matrix_by(engine, g), circuit_matrix(c))


@pytest.mark.parametrize("engine", ["dense", "cut_rank"])
def test_a_large_circuit_has_no_noise(engine):
    c = circuit(8, 100, 0, 0.15)
    matrix, expected = matrix_by(engine, c.to_graph()), circuit_matrix(c)
    assert_close(matrix, expected)
    assert np.count_nonzero(matrix) == np.count_nonzero(np.abs(expected) > 1e-12) < matrix.size


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("method", ["staircase", "grid", "pauli"])
def test_a_block_between_circuits_after_reduction(engine, method):
    for seed in range(4):
        m, c = dense(8, seed=seed), circuit(3, 20, seed, 0.2)
        zx.full_reduce(g := c.to_graph() + za.synth(m, method=method) + c.to_graph())
        agrees(engine, g, circuit_matrix(c) @ m @ circuit_matrix(c))


@pytest.mark.parametrize("engine", ENGINES)
def test_the_memory_limit(engine):
    with pytest.raises(TooLarge):
        matrix_by(engine, circuit(8, 150, 0, 0.2).to_graph(), memory_limit=2**14)
