import itertools

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse

import pyzx_algebraic as za
from pyzx_algebraic.synthesis.choice import METHODS

from ..support import (
    assert_close,
    assert_laid_out,
    dense,
    fourier,
    kron,
    pauli_sum,
    size,
    stock_matrix,
    width,
)

CHOICES = ["auto", "smallest", *METHODS]


def sample(seed):
    """Over shapes, ranks, sparsity, repeats and scale."""
    rng = np.random.default_rng(seed)
    rows, columns = 2 ** rng.integers(0, 4, 2) if seed % 3 else [2 ** (seed % 4)] * 2
    rank = rng.integers(1, 9)
    matrix = dense(rows, rank, seed) @ dense(rank, columns, seed + 1)
    if seed % 2:
        matrix = rng.choice([1, -1, 2, 1j], matrix.shape) if seed % 4 == 1 else matrix
        matrix = matrix * (rng.random(matrix.shape) < rng.random())
    return matrix * rng.choice([1, 1, 1e150, 1e-150])


def gate(seed):
    """One for the methods that take no arbitrary matrix."""
    rng = np.random.default_rng(seed)
    words = [("XX", "YY", "ZI"), ("XY", "IZ"), ("ZX", "IX"), ("YZX",), ("XII", "ZZI")][seed % 5]
    return scipy.linalg.expm(1j * pauli_sum({word: rng.normal() for word in words})) * rng.choice([1, 1e150j])


def attempt(matrix, method, **options):
    try:
        return za.synth(matrix, method=method, **options)
    except ValueError as error:
        assert method in METHODS and "cannot express" in str(error)


@pytest.mark.parametrize("method", CHOICES)
def test_equals_the_matrix(method):
    built = 0
    for seed, matrix in enumerate([*map(gate, range(10)), *map(sample, range(36))]):
        if g := attempt(matrix, method):
            built += 1
            assert_close(g.to_matrix(), matrix, 1e-11)
            assert_laid_out(g)
            if seed < 20 and width(g) <= 14:
                assert_close(stock_matrix(g), matrix)
    assert built >= 4


@pytest.mark.parametrize("method", CHOICES)
@pytest.mark.parametrize("tol", [0, 1e-6, 0.05, 0.9])
def test_tol_is_a_promise(method, tol):
    structured = [
        fourier(2),
        gate(0),
        kron(dense(2), [[1, 1], [1, -1]]),
        sample(6),
    ]
    for (seed, clean), noise in itertools.product(enumerate(structured), (0.1, 2)):
        matrix = clean + noise * tol * np.abs(clean).max() * dense(*clean.shape, seed) / 3
        if g := attempt(matrix, method, tol=tol):
            assert_close(g.to_matrix(), matrix, tol + (1e-11 if method == "polynomial" else 1e-13))


def test_tol_reveals_structure_and_zero_keeps_everything():
    toffoli = np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]]
    for clean in (toffoli, fourier(4), kron(toffoli, dense(2))):
        noisy = clean + 1e-9 * dense(len(clean))
        assert size(za.synth(noisy, tol=1e-6)) == size(za.synth(clean))
    tiny = np.array([[1, 1e-30], [0, 1e-200]])
    for method in ("auto", "smallest", "staircase", "grid", "decision"):
        assert za.synth(tiny, method=method, tol=0).to_matrix() == pytest.approx(tiny, rel=1e-12, abs=0)
    assert za.synth(np.diag([1, np.exp(1e-9j)])).to_matrix()[1, 1].imag == pytest.approx(1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_the_noise_that_is_seen_through(seed):
    """As docs/synthesis.md states it."""
    rng, tol = np.random.default_rng(seed), 1e-6
    blocks = [rng.uniform(0.3, 1, (2, 2)) for _ in range(2)]
    layout = rng.integers(0, 2, (4, 4))
    equal = np.block([[blocks[k] for k in row] for row in layout])
    proportional = equal * np.kron(rng.uniform(0.3, 1, (4, 4)), np.ones((2, 2)))
    noise = rng.uniform(-1, 1, (8, 8))
    for clean, noisy in (
        (equal, equal + noise * tol / 4 * equal.max()),
        (proportional, proportional * (1 + noise * tol / (25 * 6))),
    ):
        sizes = [size(za.synth(m, method="decision", tol=tol)) for m in (clean, noisy)]
        assert sizes[1] <= sizes[0] < size(za.synth(noisy, method="decision"))


@pytest.mark.parametrize("seed", range(3))
def test_noise_in_a_few_entries_may_use_the_slack_that_other_levels_leave(seed):
    rng, tol = np.random.default_rng(seed), 1e-6
    clean = kron(*(rng.uniform(0.7, 1, (2, 2)) for _ in range(4)))
    noisy = clean.copy()
    noisy[15, 15] *= 1 + tol / 10
    g = za.synth(noisy, method="decision", tol=tol)
    assert size(g) == size(za.synth(clean, method="decision")) < size(za.synth(noisy, method="decision"))
    assert_close(g.to_matrix(), noisy, tol)


def wilkinson(n):
    matrix = np.eye(n) - np.tril(np.ones((n, n)), -1)
    matrix[:, -1] = 1
    return matrix + 1e-3 * np.diag(np.arange(n))


@pytest.mark.parametrize("method", ["auto", "elementary"])
@pytest.mark.parametrize(
    "matrix",
    [
        scipy.linalg.hilbert(16),
        [[1e-20, 1], [1, 1]],
        wilkinson(32),
        np.vander(np.arange(8.0)),
        [[1e150, 1], [1e-150, 3]],
        [[5e-324]],
        [[1e308, -1e308], [1e308, 1e308]],
    ],
)
def test_hard_matrices(matrix, method):
    assert_close(za.synth(matrix, method=method).to_matrix(), matrix)


def test_stock_evaluates_the_papers_method_at_16():
    assert_close(stock_matrix(za.synth(dense(16), method="elementary")), dense(16))


def test_elimination_can_be_followed():
    for seed in range(60):
        matrix = sample(seed)
        matrix = matrix / (np.abs(matrix).max() or 1)
        steps, rank = za.eliminate(matrix)
        assert rank == np.linalg.matrix_rank(matrix)
        for step in steps:
            matrix = step.matrix() @ matrix if step.side == "row" else matrix @ step.matrix()
            assert_close(step.inverse().matrix() @ step.matrix(), np.eye(2**step.qubits))
            assert_close(step.diagram().to_matrix(), step.matrix())
        assert_close(matrix, np.eye(*matrix.shape) * (np.arange(len(matrix)) < rank)[:, None], 1e-9, floor=1)


def test_elimination_makes_little_fill():
    n = 512
    bands = scipy.sparse.diags(list(dense(3, n)), [-1, 0, 1], (n, n + 1)).tocsr()[:, :n]
    arrow = np.diag(np.full(n, 4.0))
    arrow[0, 1:] = arrow[1:, 0] = 1
    assert all(len(za.eliminate(matrix).steps) < 6 * n for matrix in (bands, arrow))


@pytest.mark.parametrize(
    "convert",
    [
        np.ndarray.tolist,
        np.asmatrix,
        scipy.sparse.csr_matrix,
        scipy.sparse.coo_array,
        scipy.sparse.dok_array,
        *(
            lambda m, dtype=dtype: m.astype(dtype)
            for dtype in (bool, np.uint8, np.float16, np.complex64, object)
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_kinds_of_input_are_read_and_left_alone(convert):
    matrix = np.array([[1, 0, 1], [1, 1, 0], [0, 0, 1]])
    given = convert(matrix)
    assert_close(za.synth(given, pad=True).to_matrix(), np.pad(matrix, (0, 1)))
    assert (np.asarray(given.toarray() if scipy.sparse.issparse(given) else given) == matrix).all()


def test_a_flat_list_is_a_state():
    assert_close(za.synth([1, 2, 3], pad=True).to_matrix(), [[1], [2], [3], [0]])


def test_sparse_input_is_never_made_dense():
    n = 2**30
    g = za.synth(scipy.sparse.coo_array(([2, 3j, 4], ([0, n - 1, 5], [n - 1, 7, 5])), shape=(n, n)))
    assert [za.entry(g, n - 1, 7), za.entry(g, 7, 7)] == pytest.approx([3j, 0])


@pytest.mark.parametrize(
    ("matrix", "options", "error", "message"),
    [
        (np.ones((4, 3)), {}, ValueError, "got 3 columns.*pad=True"),
        ([[1, 2], [np.nan, 4]], {}, ValueError, "NaN at row 1, column 0"),
        (scipy.sparse.csr_array([[1, np.inf]]), {}, ValueError, "infinity at row 0, column 1"),
        ([[1, 2], [3]], {}, ValueError, "ragged"),
        ([], {}, ValueError, "empty"),
        ([[1, "2"]], {}, TypeError, "row 0, column 1"),
        ([[1, None]], {}, TypeError, "NoneType"),
        ("12", {}, TypeError, "must be numbers"),
        (za.swap(), {}, TypeError, "to_matrix"),
        (np.ones((2, 2, 2)), {}, ValueError, "axes"),
        ([[1]], {"method": "best"}, ValueError, "auto, smallest, elementary"),
        ([[1]], {"tol": -1}, ValueError, "tol"),
        (dense(8), {"max_vertices": 100}, ValueError, r"would have \d+ vertices"),
        (dense(512), {"method": "elementary"}, ValueError, "at least .* max_vertices"),
        (dense(256), {"max_vertices": 1000}, ValueError, r"at least \d+,\d+ vertices"),
        (dense(2, 4), {"method": "pauli"}, ValueError, "square"),
        (np.tri(2), {"method": "polynomial"}, ValueError, "3 nonzeros"),
    ],
)
def test_bad_input(matrix, options, error, message):
    with pytest.raises(error, match=message):
        za.synth(matrix, **options)
