"""The inputs that Python programs bring, and the faults that users of similar tools report."""

import networkx as nx
import numpy as np
import pytest
import torch
from scipy import sparse

import qtorch
from qtorch import Graph, InputError, InputWarning, as_graph

CYCLE = nx.to_numpy_array(nx.cycle_graph(5))


@pytest.mark.parametrize(
    "given",
    [
        *(CYCLE.astype(kind) for kind in (bool, np.int64, float)),
        np.triu(CYCLE) * 0.5,
        CYCLE.astype(int).tolist(),
        sparse.csr_array(CYCLE),
        sparse.coo_matrix(CYCLE),
        torch.tensor(CYCLE, requires_grad=True),
        torch.tensor(CYCLE).bfloat16().to_sparse(),
        nx.cycle_graph(5),
        nx.MultiDiGraph(nx.cycle_graph(5)),
        [(0, 1), (1, 2, 0.5), (2, 3), (3, 4), (4, 0)],
        np.array([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]),
        list(torch.tensor([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)])),
        {0: [1, 4], 1: [2], 2: [3], 3: [4], 4: []},
        Graph.from_edge_index(torch.tensor([[0, 1, 2, 3, 4], [1, 2, 3, 4, 0]])),
    ],
)
def test_every_form_gives_the_same_result(given):
    assert qtorch.color(given, generations=1).solution == {0: 0, 1: 1, 2: 0, 3: 1, 4: 2}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (np.zeros((2, 5), int), "from_edge_index"),
        (np.array([[0, 1], [2, 3]]), "2 x 2"),
        (np.full((3, 3), np.nan), "NaN"),
        (["ab", "cd"], "pair of labels"),
        (7, "cannot make a graph"),
        (sparse.coo_array((10**9, 10**9)), "limit"),
    ],
)
def test_what_is_no_graph_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        as_graph(given)


def test_color_stands_in_for_greedy_color():
    network = nx.grid_2d_graph(3, 3)
    network.add_nodes_from(["alone", frozenset({1})])
    colors = qtorch.color(network).solution
    assert colors.keys() == nx.greedy_color(network).keys()
    assert all(colors[one] != colors[other] for one, other in network.edges)
    assert {type(color) for color in colors.values()} == {int}


def test_a_directed_arc_is_an_edge():
    assert qtorch.color(nx.DiGraph([(1, 2)])).value == 2


def test_a_self_loop_is_dropped_with_one_warning():
    with pytest.warns(InputWarning, match="dropped 2 self loops") as caught:
        assert qtorch.color([(1, 1), (1, 2), (2, 2)]).value == 2
    assert len(caught) == 1


def test_the_header_decides_the_vertices(load):
    assert list(qtorch.color(load("p edge 5 1\ne 1 2\n")).solution) == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(("size", "colors"), [(0, 0), (1, 1), (1100, 1)])
@pytest.mark.parametrize("options", [{}, {"balance": True}])
def test_graphs_without_edges(size, colors, options):
    network = nx.empty_graph(size)
    assert qtorch.color(network, **options).value == qtorch.max_clique(network).value == colors
    assert qtorch.color(network, edges=True, **options).solution == {}
    assert qtorch.independent_set(network).value == size


def test_k1100():
    complete = ~np.eye(1100, dtype=bool)
    results = [
        solve(complete) for solve in (qtorch.color, qtorch.max_clique, qtorch.independent_set)
    ]
    assert [(each.value, each.optimal) for each in results] == [
        (1100, True),
        (1100, True),
        (1, True),
    ]


def test_a_star_has_nine_independent_leaves():
    result = qtorch.independent_set(nx.star_graph(9))
    assert (result.solution, result.bound, result.optimal) == (list(range(1, 10)), 9, True)


def test_a_long_path_is_solved_without_a_matrix_or_refused():
    path = Graph.from_edge_index(np.arange(199_999) + np.arange(2)[:, None])
    results = [solve(path) for solve in (qtorch.color, qtorch.max_clique, qtorch.independent_set)]
    assert [(each.value, each.optimal) for each in results] == [(2, True), (2, True), (10**5, True)]
    with pytest.raises(InputError, match="GiB of memory"):
        qtorch.max_clique(path, solver="qea_mcp")


def test_impossible_is_said_only_with_a_proof():
    clique, other = (qtorch.color(g, k=3, generations=5) for g in (nx.complete_graph(4), "myciel3"))
    assert (clique.stop_reason, clique.clique, clique.solution) == (
        "impossible",
        [0, 1, 2, 3],
        None,
    )
    assert (other.stop_reason, other.bound, len(other.proof["vertices"])) == ("impossible", 4, 11)
    unproven = qtorch.color("myciel3", solver="ga_gcp", k=3, generations=5)
    assert (unproven.stop_reason, unproven.solution) == ("generations", None)


def test_two_ways_to_stop_are_refused():
    with pytest.raises(InputError, match="seconds and stop"):
        qtorch.color("myciel3", seconds=1, stop=qtorch.Stop())


def test_an_option_for_reading_is_pointed_to_load_graph():
    with pytest.raises(InputError, match=r"qtorch.load_graph\(graph, format=...\)"):
        qtorch.color([(0, 1)], format="edge_list")
