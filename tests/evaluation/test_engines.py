"""Each engine by name, against oracles that share no code with it, and which of them wins."""

import math
import random

import numpy as np
import pytest
import pyzx as zx

import pyzx_algebraic as za
from pyzx_algebraic.core.scalar import factors_of
from pyzx_algebraic.evaluation import reading, solve
from pyzx_algebraic.evaluation.engines import ENGINES
from pyzx_algebraic.evaluation.evaluate import MEMORY_LIMIT, OutOfReach, numeric_entries, numeric_labels
from pyzx_algebraic.evaluation.network import TooLarge
from pyzx_algebraic.evaluation.task import Task

from ..support import assert_close, circuit, circuit_matrix, dense, pauli_sum, random_graph, stock_matrix

FOR_ALL_NETWORKS = ["sweep", "dense", "cut_rank"]


def matrix_by(engine, g, numbers="floats", memory_limit=MEMORY_LIMIT):
    budget = solve.Budget(memory_limit, math.inf, (engine,))
    if numbers == "exact":
        table = Task(g, reading.labels_of(g, True), list(factors_of(g.scalar, True)), budget).exactly()
    else:
        task = Task(g, *numeric_labels(g), budget)
        table = task.in_floats() if numbers == "floats" else task.with_more_bits(100)
    assert len(set(table.keys.tolist())) == len(table.keys) and all(table.values)
    matrix = np.zeros((2 ** g.num_outputs(), 2 ** g.num_inputs()), dtype=complex)
    matrix.reshape(-1)[table.keys] = table.values.astype(complex) * 2.0**table.exponent
    return matrix


def check(engine, g, expected, *options):
    """An engine that is not for all networks may decline. No engine may be wrong."""
    try:
        assert_close(matrix_by(engine, g, *options), expected, 1e-12, floor=1)
    except TooLarge:
        assert engine not in FOR_ALL_NETWORKS


@pytest.fixture
def winners(monkeypatch):
    """The name of each engine that finishes, and the size of its network."""
    finished = []

    def watched(name, engine):
        def work(net, memory_limit):
            table = yield from engine(net, memory_limit)
            finished.append((name, len(net.uses)))
            return table

        return work

    for name, engine in list(ENGINES.items()):
        monkeypatch.setitem(ENGINES, name, watched(name, engine))
    return finished


@pytest.fixture(scope="module")
def random_cases():
    graphs = [random_graph(seed, h_boxes=True, multigraph=seed % 2, most=9) for seed in range(250)]
    return [(g, stock_matrix(g)) for g in graphs]


def reduced(g):
    zx.full_reduce(g := za.AlgebraicGraph.from_graph(g))
    return g


def chain(qubits):
    return {"I" * k + 2 * p + "I" * (qubits - k - 2): k + 1 for p in "XYZ" for k in range(qubits - 1)}


@pytest.mark.parametrize("engine", [*FOR_ALL_NETWORKS, "walsh"])
def test_random_graphs(engine, random_cases, winners):
    for case in random_cases:
        check(engine, *case, "floats", 2**24)
    assert len(winners) > 100


@pytest.mark.parametrize("engine", ["sweep", "dense", "walsh"])
def test_random_graphs_in_mpmath(engine, random_cases, winners):
    for case in random_cases[:30]:
        check(engine, *case, "mpmath", 2**20)
    assert len(winners) > 10


@pytest.mark.parametrize("engine", ENGINES)
def test_pauli_sums(engine):
    rng = random.Random(0)
    terms = {"".join(rng.choices("IXYZ", k=5)): rng.randrange(1, 9) for _ in range(30)}
    g = za.synth(pauli_sum(terms), method="pauli")
    assert_close(matrix_by(engine, g), pauli_sum(terms))
    assert_close(matrix_by(engine, g.transpose()), pauli_sum(terms).T)
    if engine in ("table_sweep", "walsh"):
        assert_close(matrix_by(engine, g, "exact"), pauli_sum(terms))


@pytest.mark.parametrize("engine", [*FOR_ALL_NETWORKS, "walsh"])
def test_circuits_before_and_after_reduction(engine, winners):
    for seed in range(8):
        c = circuit(4, 25 if engine == "walsh" else 80, seed, 0.25)
        for g in (c.to_graph(), reduced(c)):
            check(engine, g, circuit_matrix(c))
    assert len(winners) >= 16


@pytest.mark.parametrize("engine", ["dense", "cut_rank"])
def test_a_large_circuit_has_no_noise(engine):
    c = circuit(8, 100, 0, 0.15)
    matrix, expected = matrix_by(engine, c.to_graph()), circuit_matrix(c)
    assert_close(matrix, expected)
    assert np.count_nonzero(matrix) == np.count_nonzero(np.abs(expected) > 1e-12) < matrix.size


@pytest.mark.parametrize("method", ["staircase", "grid", "pauli"])
def test_a_block_between_circuits_after_reduction(method, winners):
    for seed in range(3):
        m, c = dense(8, seed=seed), circuit(3, 20, seed, 0.2)
        g = reduced(c.to_graph() + za.synth(m, method=method) + c.to_graph())
        for engine in ENGINES:
            check(engine, g, circuit_matrix(c) @ m @ circuit_matrix(c), "floats", 2**24)
    assert {name for name, _ in winners} >= {*FOR_ALL_NETWORKS, "table_sweep"}
    assert max(size for _, size in winners) < 40  # so the token's paths were summed


@pytest.mark.parametrize("engine", ENGINES)
def test_the_memory_limit(engine):
    with pytest.raises(TooLarge):
        matrix_by(engine, za.from_paulis(chain(10)), memory_limit=2**14)


def test_each_engine_wins_where_it_should(winners):
    def winner(work):
        winners.clear()
        work()
        return max(winners, key=lambda pair: pair[1])[0]

    assert winner(lambda: za.to_matrix(za.synth(dense(16), method="elementary"))) == "sweep"
    assert winner(lambda: za.to_sparse(za.from_paulis(chain(14)))) == "walsh"
    assert winner(lambda: za.to_matrix(za.synth(dense(32), method="parity"))) == "walsh"
    assert winner(lambda: za.to_matrix(circuit(8, 600, 0, 0.2))) == "dense"
    assert winner(lambda: za.entry(circuit(30, 1000, 0, 0.01), 0, 0)) == "cut_rank"


def test_wide_circuits_that_cancel():
    c = circuit(30, 400, 1, 0.2)
    g = c.to_graph() + c.adjoint().to_graph()
    assert za.entry(g, 5, 5) == pytest.approx(1) and za.entry(g, 5, 6) == 0


def test_an_expectation_on_a_long_chain_is_the_sum_over_its_bonds():
    """Each qubit is entangled with one neighbour only, so NumPy can take the bonds four qubits at a time."""
    qubits, pair = 30, circuit(2, 20, 3, 0.3)
    state, psi = za.identity(0), circuit_matrix(pair)[:, 0]
    for _ in range(qubits // 2):
        state @= za.synth([1, 0, 0, 0]) + pair.to_graph()
    two = np.kron(psi, psi)
    bonds = [(two.conj() @ pauli_sum({w.replace("P", p): 1 for p in "XYZ"}) @ two) for w in ("PPII", "IPPI")]
    g = state + za.from_paulis(chain(qubits)) + state.adjoint()
    assert za.entry(g, 0, 0) == pytest.approx(sum((k + 1) * bonds[k % 2] for k in range(qubits - 1)))


def test_a_long_ring_is_swept_lengthwise():
    """A torus of 6 x 60 Ising spins in shuffled order, against its transfer matrix."""
    g, sites = za.AlgebraicGraph(), [(x, y) for x in range(60) for y in range(6)]
    random.Random(0).shuffle(sites)
    spin = {site: g.add_spider(1.1, 0, 0) for site in sites}
    for x, y in sites:
        for other in (((x + 1) % 60, y), (x, (y + 1) % 6)):
            box = g.add_vertex(zx.VertexType.H_BOX)
            g.set_vdata(box, "label", 0.9)
            g.add_edges([(spin[x, y], box), (box, spin[other])])
    rings = np.arange(64)
    own = 1.1 ** np.bitwise_count(rings) * 0.9 ** np.bitwise_count(rings & (rings >> 1 | rings << 5))
    transfer = own * 0.9 ** np.bitwise_count(rings[:, None] & rings)
    assert za.entry(g, 0, 0, memory_limit=2**22) == pytest.approx(
        np.trace(np.linalg.matrix_power(transfer, 60))
    )


def test_work_that_would_take_too_long_is_refused():
    with pytest.raises(OutOfReach):
        numeric_entries(circuit(8, 300, 0, 0.2).to_graph(), MEMORY_LIMIT, seconds=1e-3)
    with pytest.raises(ValueError, match="memory_limit"):
        za.entry(circuit(40, 3000, 0, 0.2), 0, 0, memory_limit=2**26)


@pytest.mark.parametrize("convert", [za.to_zx, za.to_zh])
@pytest.mark.parametrize("method", ["staircase", "grid", "pauli"])
def test_w_nodes_are_found_in_their_expansions(convert, method, winners):
    assert_close(za.to_matrix(convert(za.synth(dense(8), method=method))), dense(8))
    assert max(size for _, size in winners) < 20


def test_many_large_factors_on_few_variables(winners):
    """Their products overflow on the way, though the entries are near 1."""
    m = np.exp(3 * dense(32))
    assert_close(za.to_matrix(za.synth(m, method="polynomial")), m)
    assert max(size for _, size in winners) < 100
