"""`color_columns` and `distance=2`, against the matrix or graph that was given."""

import gzip
import io
from dataclasses import replace
from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import torch
from scipy import sparse
from scipy.io import mmwrite

import qtorch
from benchmarks.patterns import banded, scattered, shuffled, stencil
from qtorch import InputError, InvalidSolutionError, color_columns
from qtorch.graphs import Adjacency, limits
from qtorch.graphs.groups import Groups
from qtorch.graphs.patterns import rows_of
from qtorch.kernels.coloring.groups import tiling
from qtorch.problems import group_index
from qtorch.problems.group_index import GroupIndex
from qtorch.problems.verify_groups import differ_in_each, share_a_group
from qtorch.reporting import Checkpoints
from qtorch.solvers.hybrid.coloring import group_coloring

pytestmark = pytest.mark.filterwarnings("ignore:Sparse .* tensor support is in beta")

WIDE = np.array([[1, 0, 2.5, 0, 0], [0, 0, 0, 0, 0], [0, -1, 3, 0, 4]])
FORMS = {
    **{
        f"{form}_{kind}": getattr(sparse, f"{form}_{kind}")
        for form, kind in product(["csr", "csc", "coo", "lil", "dok"], ["array", "matrix"])
    },
    "bsr": lambda array: sparse.bsr_array(array, blocksize=(1, 1)),
    "array": np.array,
    "complex": lambda array: array * 1j,
    "masked": lambda array: np.ma.masked_equal(array + 9, 9),
    "lists": np.ndarray.tolist,
    "tensor": lambda array: torch.tensor(array, dtype=torch.bfloat16, requires_grad=True),
    "tensor_coo": lambda array: torch.tensor(array).to_sparse(),
    "tensor_csr": lambda array: torch.tensor(array).to_sparse_csr(),
    "tensor_csc": lambda array: torch.tensor(array).to_sparse_csc(),
    "pandas": lambda array: pd.DataFrame(array, columns=list("vwxyz")),
    "pandas_sparse": lambda array: pd.DataFrame(array).astype(pd.SparseDtype(float, 0)),
    "polars": lambda array: pl.DataFrame(array, orient="row"),
}


def listed(matrix):
    rows = rows_of(matrix)
    return rows.num_vertices, [part.tolist() for part in np.split(rows.members, rows.offsets[1:-1])]


def assert_compresses(matrix, result):
    assert list(result.solution) == list(range(matrix.shape[1]))
    colors = np.array(list(result.solution.values()))
    seeds = sparse.csr_array((np.ones(len(colors)), (np.arange(len(colors)), colors)))
    assert (sparse.csr_array(matrix).astype(bool) @ seeds).max() <= 1
    assert result.value == colors.max() + 1 == len(set(colors))


@pytest.fixture
def no_edges(monkeypatch):
    monkeypatch.setattr(Groups, "edges", lambda *_: pytest.fail("the edges were listed"))


@pytest.fixture
def as_if_large(monkeypatch, no_edges):
    monkeypatch.setattr(group_coloring, "MOST_DENSE_VERTICES", 0)
    monkeypatch.setattr(group_coloring, "MOST_PORTFOLIO_EDGES", 0)
    monkeypatch.setattr(group_coloring, "VISITS", 200_000)
    monkeypatch.setattr(tiling, "ATTEMPTS", (50_000,))


@pytest.mark.parametrize("form", FORMS)
def test_every_form_has_the_same_rows(form):
    assert listed(FORMS[form](WIDE)) == (5, [[0, 2], [], [1, 2, 4]])


def test_a_matrix_market_file_in_each_form(tmp_path):
    mmwrite(tmp_path / "array.mtx", WIDE)
    mmwrite(tmp_path / "entries.mtx", sparse.coo_array(WIDE))
    text = (tmp_path / "entries.mtx").read_text()
    (tmp_path / "packed.mtx.gz").write_bytes(gzip.compress(text.encode()))
    (tmp_path / "windows.mtx").write_text(text.strip(), "utf-8-sig", newline="\r\n")
    for file in (*tmp_path.glob("*.mtx*"), io.StringIO(text)):
        assert listed(file) == listed(WIDE)
    assert color_columns(str(tmp_path / "entries.mtx")).graph.name == "entries"
    half = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 5\n2 1 0\n"
    assert listed(io.StringIO(half)) == (2, [[0, 1], [0]])


def test_what_is_stored_is_an_entry():
    values, columns = [0, 1, -1, np.nan], [3, 1, 1, 0]
    unsorted = sparse.csr_array((values, columns, [0, 4]), shape=(1, 4))
    tensor = torch.sparse_coo_tensor([[0] * 4, columns], values, (1, 4), check_invariants=True)
    for matrix in (unsorted, unsorted.tocoo(), unsorted.tocsc(), tensor, tensor.to_sparse_csr()):
        assert listed(matrix) == (4, [[0, 1, 3]])
    assert unsorted.indices.tolist() == columns
    assert listed(sparse.diags_array([[0.0, 1], [0.0]], offsets=[0, 1])) == (2, [[0, 1], [1]])
    for matrix in ([[np.nan, 0, np.inf]], [[None, 0, 1]], pd.DataFrame([[pd.NA, 0, 1]])):
        assert listed(matrix) == (3, [[0, 2]])


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([1, 0], "needs rows and columns"),
        (sparse.coo_array([1, 0]), "needs rows and columns"),
        ([[1, 0], [1]], "one length"),
        ([["a", "b"]], "numbers only"),
        (pd.DataFrame({"x": [1], "name": ["f"]}), "the column 'name' must hold numbers"),
        (nx.path_graph(3), "use color with distance=2"),
        (torch.eye(2).to_sparse(1), "sparse in one dimension only"),
        (sparse.csr_array(([1], [7], [0, 1]), shape=(1, 2)), "malformed"),
        (sparse.coo_array((1, 10**9)), "more than the limit"),
        (io.StringIO("1 2\n"), "no whole Matrix Market"),
        (io.StringIO("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 1"), "no whole"),
        ("no/such.mtx", "there is no file"),
        ("queen5_5", "there is no file"),
    ],
)
def test_bad_matrices_are_refused(matrix, message):
    with pytest.raises(InputError, match=message):
        color_columns(matrix)


@pytest.mark.parametrize("shape", [(0, 0), (3, 0), (0, 3), (2, 100)])
def test_columns_without_entries_share_a_color(shape):
    for keywords in ({}, {"warm_start": {}}):
        result = color_columns(np.zeros(shape), **keywords)
        assert result.solution == dict.fromkeys(range(shape[1]), 0) and result.optimal


def test_the_keywords_are_those_of_color():
    band = banded(100, 1, 1)
    assert color_columns(band, k=2).stop_reason == "impossible"
    assert color_columns(band, precolored={4: 9}).solution[4] == 9
    assert color_columns(band, palette=["x", "y", "z"]).solution[0] in "xyz"
    earlier = {column: 2 - column % 3 for column in range(100)}
    assert color_columns(band, warm_start=earlier).solution == earlier
    result = color_columns(band, solver="qea_gcp", generations=0, population=4)
    assert result.bound == 3
    assert_compresses(band, result)
    with pytest.raises(InputError, match="distance does not apply"):
        color_columns(band, distance=2)
    with pytest.raises(InputError, match="seconds"):
        color_columns(band, secnds=2)


def ragged_band():
    starts = np.arange(300)[:, None]
    ends = starts + np.random.default_rng(0).integers(1, 90, (300, 1))
    return sparse.csr_array((starts <= starts.T) & (ends > starts.T))


@pytest.mark.usefixtures("no_edges")
@pytest.mark.parametrize(
    "matrix",
    [
        *(banded(500, 2, 5), banded(400, 40, 40), ragged_band()),
        *(stencil(5, 20), stencil(9, 20), stencil(7, 12), stencil(27, 7), stencil(7, 8, 3)),
        sparse.block_diag([stencil(5, 9), sparse.csr_array((2, 3)), stencil(5, 12)], "csr"),
    ],
)
def test_regular_patterns_meet_their_longest_row_at_once(matrix):
    for pattern in (matrix, shuffled(matrix, 1), shuffled(matrix, 2)):
        result = color_columns(pattern, generations=0)
        assert result.optimal and result.value == np.diff(matrix.indptr).max()
        assert_compresses(pattern, result)


@pytest.mark.usefixtures("no_edges")
def test_a_dense_row_costs_no_edges():
    size = 30_000
    for covered in (size, size - 5000):
        dense = sparse.csr_array(np.arange(size)[None] < covered)
        matrix = sparse.vstack([banded(size, 1, 1), dense, dense], "csr")
        result = color_columns(matrix)
        assert result.optimal and result.value == covered
        assert_compresses(matrix, result)
    with pytest.raises(InputError, match=r"more than the limit"):
        color_columns(matrix, balance=True)
    with pytest.raises(InputError, match="rows 30000 and 30002 of the matrix have 25,000 and 24,0"):
        color_columns(sparse.vstack([matrix, sparse.csr_array(np.arange(size)[None] >= 6000)]))


def test_too_many_edges_are_refused_with_the_longest_row(monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 100)
    with pytest.raises(InputError, match="row 1 alone joins 3: more than the limit of 100 edges"):
        color_columns(banded(100, 1, 1), balance=True)


@pytest.mark.usefixtures("as_if_large")
@pytest.mark.parametrize("seed", range(12))
def test_groups_stand_for_their_edges(seed, monkeypatch):
    """With bundles, with a pinned row, and from a warm start that has conflicts."""
    random = np.random.default_rng(seed)
    monkeypatch.setattr(group_index, "DENSE_GROUP", 3 if seed % 2 else 1000)
    matrix = (random.random((50, 70)) < 0.06).repeat(seed % 3 + 1, axis=1)
    expected = Adjacency.from_matrix(matrix.T @ matrix)
    assert np.array_equal(GroupIndex(rows_of(matrix)).degrees(), expected.degrees)
    for start in (None, dict(enumerate(random.integers(20, size=60).tolist()))):
        result = color_columns(matrix, generations=2, warm_start=start, seed=seed)
        assert (result.graph.edges, result.bound) == (expected.num_edges, matrix.sum(axis=1).max())
        assert_compresses(matrix, result)


@pytest.mark.usefixtures("as_if_large")
def test_the_search_on_groups_improves():
    result = color_columns(matrix := scattered(900, 300, 6), generations=30)
    assert result.value < result.history[0][2] and not result.optimal
    assert_compresses(matrix, result)


@pytest.mark.parametrize("most_edges", [0, 10**6])
def test_a_run_resumes(most_edges, monkeypatch, tmp_path):
    monkeypatch.setattr(group_coloring, "MOST_DENSE_VERTICES", 0)
    monkeypatch.setattr(group_coloring, "MOST_PORTFOLIO_EDGES", most_edges)
    monkeypatch.setattr(group_coloring, "VISITS", 100_000)
    matrix = scattered(400, 150, 8)
    color_columns(matrix, generations=2, observers=[Checkpoints(tmp_path)])
    earlier = qtorch.Checkpoint.read(tmp_path / "checkpoint.npz")
    resumed = color_columns(matrix, generations=8, resume=earlier)
    assert resumed.solution == color_columns(matrix, generations=8).solution


def test_the_checks_of_groups_can_fail():
    rows = rows_of(WIDE)
    assert differ_in_each(rows, np.array(list("aabac")))
    assert not differ_in_each(rows, np.array(list("aabaa")))
    assert share_a_group(rows, np.array([4, 1]))
    assert not any(share_a_group(rows, np.array(each)) for each in ([0, 1], [1, 1], [0, 2, 4]))


def test_distance_two_is_checked_against_the_input_and_not_its_square(monkeypatch):
    monkeypatch.setattr(Groups, "edges", lambda *_: np.array([[0, 1], [1, 2]], dtype=np.int32))
    with pytest.raises(InvalidSolutionError, match="wrong solution"):
        qtorch.color(nx.path_graph(3), distance=2)


@pytest.mark.parametrize(("sides", "colors"), [((20, 20), 5), ((12, 12, 12), 7)])
def test_a_grid_at_distance_two_needs_a_color_more_than_its_degree(sides, colors):
    network = nx.grid_graph(sides)
    graph = qtorch.as_graph(network)
    order = np.random.default_rng(0).permutation(graph.num_vertices)
    labels = [graph.labels[vertex] for vertex in order]
    graph = replace(graph, adjacency=graph.adjacency.induced(order), labels=labels)
    result = qtorch.color(graph, distance=2, generations=0)
    assert result.optimal and result.value == len(result.clique) == colors
    for vertex, around in network.adj.items():
        assert len({result.solution[each] for each in (vertex, *around)}) == len(around) + 1
