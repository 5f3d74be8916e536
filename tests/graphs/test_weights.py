import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qtorch
from qtorch import Graph, InputError
from qtorch.graphs.weights import as_weights
from tests.support import adjacencies, heaviest_clique, run

PATH = [(1, 0), (1, 2), (2, 3)]


@pytest.mark.parametrize("edges", [PATH, np.array(PATH), {1: [0, 2], 2: [3]}])
def test_an_array_goes_by_vertex_number_for_edges(edges):
    assert sorted(qtorch.independent_set(edges, weights=[1, 10, 1, 2]).solution) == [1, 3]


def test_an_array_follows_an_order_that_the_input_declares():
    for ordered in (nx.Graph(PATH), Graph.from_edges(PATH, [1, 0, 2, 3])):
        assert qtorch.independent_set(ordered, weights=[10, 1, 1, 2]).solution == [1, 3]


def test_an_array_that_fits_two_orders_or_none_is_refused():
    with pytest.raises(InputError, match="vertices 1 to 3, or follow the order"):
        qtorch.max_clique([(2, 1), (2, 3)], weights=[1, 2, 3])
    with pytest.raises(InputError, match=r"4 weights for 3 vertices.*from_edges"):
        qtorch.max_clique([(0, 1), (1, 3)], weights=[1, 2, 3, 4])


@given(
    graph=adjacencies(),
    weights=st.lists(st.sampled_from([-7, -0.5, 0, 0, 1, 2.5, 4]), min_size=9, max_size=9),
    complement=st.booleans(),
)
def test_a_vertex_that_weighs_nothing_or_less_is_never_chosen(graph, weights, complement):
    weights = weights[: graph.num_vertices]
    result = run(graph, "hybrid_mcp", 50, weights=weights, complement=complement)
    optimum = heaviest_clique(graph.complement() if complement else graph, weights)
    assert (result.value, result.optimal) == (optimum, True)
    assert all(weights[label - 1] > 0 for label in result.solution)


def test_no_vertex_is_chosen_if_none_weighs_anything():
    result = qtorch.independent_set(PATH, weights=[0, -1, 0, -2])
    assert (result.solution, result.value, result.optimal) == ([], 0, True)


def test_weights_may_be_an_attributes_name():
    network = nx.path_graph("abc")
    nx.set_node_attributes(network, {"a": 1, "b": 5, "c": 1}, "score")
    nx.set_node_attributes(network, {"a": 1}, "rank")
    assert qtorch.independent_set(network, weights="score").solution == ["b"]
    with pytest.raises(InputError, match="did you mean score"):
        qtorch.independent_set(network, weights="scores")
    with pytest.raises(InputError, match="vertex 'b' is no number"):
        qtorch.independent_set(network, weights="rank")


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int64, np.float32, float, object])
def test_an_array_gives_the_weights_of_its_list(dtype):
    numbers = [0, 1, 2.5, np.inf, np.nan] if np.dtype(dtype).kind in "fO" else [0, 1, 7]
    array = np.array(numbers, dtype=dtype)
    np.testing.assert_array_equal(as_weights(array), as_weights(array.tolist()))
