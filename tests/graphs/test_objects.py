"""The objects that Python programs hold their graphs in."""

import datetime
import gzip
import io
import subprocess
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import rustworkx
from scipy import sparse

import qtorch
from qtorch import Graph, InputError, InputWarning, as_graph, load_graph
from tests.graphs.outlines import drawn, sketch

pytestmark = pytest.mark.filterwarnings("error::qtorch.InputWarning")

K4 = nx.complete_graph(4)
MATRIX = nx.to_numpy_array(K4, dtype=int)
TRIANGLE = pd.DataFrame({"source": [*"abc"], "target": [*"bca"]})
ENROLMENT = pd.DataFrame({"Name": ["Ann", "Ann", "Bob", "Bob"], "Course": [*"MPMA"]})


@pytest.mark.parametrize(
    ("given", "colors"),
    [
        (K4.edges(), 4),
        (K4.edges, 4),
        (K4.adj, 4),
        (list(map(tuple, MATRIX.tolist())), 4),
        (list(MATRIX), 4),
        ([list(row) for row in MATRIX > 0], 4),
        ({"a": [("b", 1), ("c", 2)], "b": [("c", 1)], "c": []}, 3),
        (TRIANGLE, 3),
        (TRIANGLE.to_dict("records"), 3),
        (TRIANGLE.to_dict("list"), 3),
        (list(TRIANGLE.itertuples()), 3),
        (list(TRIANGLE.itertuples(name=None)), 3),
        (TRIANGLE.set_index("source"), 3),
        (TRIANGLE.to_records(), 3),
        (list(TRIANGLE.iterrows()), 3),
        (pd.read_csv(io.StringIO("from,to\n1,2\n2,3\n3,1"), header=None), 3),
        (pl.DataFrame(TRIANGLE.to_dict("list")).to_dict(), 3),
        (nx.to_pandas_adjacency(K4), 4),
        (igraph.Graph.Full(4), 4),
        (rustworkx.generators.complete_graph(4), 4),
        (np.array([[0, 1, 5], [1, 2, 7], [2, 3, 9], [3, 0, 2]]), 2),
        (np.array([[0, 1, 0.5], [1, 2, 0.7], [2, 3, 0.9]]), 2),
        ([(0, 1, 5), (1, 2, 7), (2, 3, 9)], 2),
        ([("a", "b", "red"), ("b", "c", "blue")], 2),
        ([{"M", "P", "C"}, {"M", "B"}], 3),
        ([{1}, {0, 2}, {1, 3}, {2}, set(), {6, 7, 8}, {5}, {5}, {5}], 2),
        ([[(1, 5), (2, 3)], [(0, 5), (2, 1)], [(0, 3), (1, 1)]], 3),
        (list({("a", "b"): 2, ("b", "c"): 2, ("a", "c"): 2}.items()), 3),
        (np.ma.masked_equal(MATRIX, 0), 4),
        ([["source", "target"], ["a", "b"], ["b", "c"], ["c", "a"]], 3),
    ],
)
def test_an_object_is_the_graph_that_was_meant(given, colors):
    result = qtorch.color(given)
    assert (result.value, result.optimal) == (colors, True)


@pytest.mark.parametrize(
    ("given", "constructor", "graph"),
    [
        ([["M", "P", "C"], ["M", "B"]], "from_groups", "M-P M-C P-C M-B"),
        ([[1, 2, 3], [3, 4]], "from_groups", "1-2 1-3 2-3 3-4"),
        ({"Ann": ["Law", "Art"], "Bob": ["Law"]}, "from_groups", "Law-Art"),
        ([list(K4[v]) for v in K4], "from_neighbors", "0-1 0-2 0-3 1-2 1-3 2-3"),
        ([[1, 3], [0, 2], [1, 3], [0, 2]], "from_neighbors", "0-1 1-2 2-3 0-3"),
        ({"a": {"b": 0}}, "from_neighbors", "a-b"),
        (np.nonzero(MATRIX), "from_edge_index", "0-1 0-2 0-3 1-2 1-3 2-3"),
        ([[0, 1, 2, 0], [1, 2, 0, 3]], "from_edge_index", "0-1 1-2 2-0 0-3"),
        ([[0, 1, 5], [1, 2, 7], [2, 3, 9]], "from_edges", "0-1 1-2 2-3"),
        (dict(nx.path_graph(3).edges), "from_edges", "0-1 1-2"),
        (np.array([[0, 1, 0], [2, 0, 3], [4, 5, 0]]), "from_matrix", "0-1 1-2 0-2"),
    ],
)
def test_an_ambiguous_object_is_refused_with_its_constructor(given, constructor, graph):
    with pytest.raises(InputError, match=rf"\(Graph\.{constructor}\)"):
        as_graph(given)
    assert sketch(getattr(Graph, constructor)(given)) == drawn(graph)


@pytest.mark.parametrize(
    "given",
    [K4.nodes, K4.degree, {"a": "b"}, np.where(MATRIX, np.inf, 0), np.ones((5, 2)) / 2, [1, 2]],
)
def test_what_holds_no_graph_is_refused(given):
    with pytest.raises(InputError):
        as_graph(given)


def test_a_frame_that_lost_its_first_edge_to_its_header_is_refused():
    frame = pd.read_csv(io.StringIO("1,2\n2,3\n3,1\n3,4"))
    with pytest.raises(InputError, match="read its file with header=None"):
        as_graph(frame)
    assert load_graph(frame, header=True).num_edges == 3


def test_nan_is_no_vertex():
    ends = np.array([[0, 1], [1, 2], [3, np.nan], [np.nan, np.nan]])
    for given in (ends, ends.tolist(), pd.DataFrame(ends, columns=["from", "to"])):
        with pytest.warns(InputWarning, match="without two ends"):
            assert qtorch.color(given).solution.keys() == {0, 1, 2, 3}


def test_labels_stay_the_objects_that_they_were():
    day = datetime.date(2026, 5, 1)
    frame = pd.DataFrame({"from": ["007", (1, 2), 7], "to": [day, "NA", "1"], "weight": [1, 1, 7]})
    assert list(as_graph(frame).labels) == ["007", day, (1, 2), "NA", 7, "1"]
    grid = nx.grid_2d_graph(2, 2)
    for given in (nx.to_pandas_adjacency(grid), nx.to_dict_of_lists(grid), grid.edges):
        assert sketch(as_graph(given)) == sketch(as_graph(grid))


def test_igraph_and_rustworkx_go_by_their_own_names():
    named = igraph.Graph.TupleList([("a", "b"), ("b", "c")])
    named.vs["score"] = [1, 5, 1]
    assert qtorch.independent_set(named, weights="score").solution == ["b"]
    holed = rustworkx.PyGraph()
    holed.add_nodes_from("abcd")
    holed.add_edges_from_no_data([(0, 1), (1, 3), (3, 1), (2, 3)])
    holed.remove_node(2)
    assert sketch(as_graph(holed)) == drawn("a-b b-d")
    assert qtorch.color(holed, edges=True).value == 3


def test_weights_for_an_edge_view_or_a_frame_go_by_vertex_number():
    network = nx.Graph([(1, 0), (1, 2), (2, 3)])
    for given in (network.edges, nx.to_pandas_edgelist(network)):
        assert qtorch.independent_set(given, weights=[1, 10, 1, 1]).solution == [1, 3]


def test_options_apply_to_frames_matrices_and_open_files(tmp_path):
    ENROLMENT.to_csv(path := tmp_path / "taken.csv", index=False)
    with path.open() as text, path.open("rb") as binary:
        packed = io.BytesIO(gzip.compress(path.read_bytes()))
        for given in (
            ENROLMENT,
            ENROLMENT.groupby("Name").Course,
            text,
            binary,
            packed,
            io.StringIO(path.read_text()),
        ):
            assert sketch(load_graph(given, format="enrolment")) == drawn("M-P M-A")
        assert not text.closed
    ticks = np.array([[1, 1, 0], [1, 0, 1]])
    for given in (ticks, sparse.csr_array(ticks)):
        assert sketch(load_graph(given, format="enrolment")) == drawn("0-1 0-2")
    with pytest.raises(InputError, match='format="enrolment"'):
        as_graph(ENROLMENT)
    with pytest.raises(InputError, match="is for files"):
        load_graph(ENROLMENT, delimiter=",")


def test_reading_imports_none_of_these_libraries():
    program = (
        "import sys, qtorch; qtorch.as_graph([{'from': 1, 'to': 2}]);"
        "print({'pandas', 'polars', 'igraph', 'rustworkx', 'networkx', 'torch'} & {*sys.modules})"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
