import networkx as nx
from hypothesis import given
from hypothesis import strategies as st

from qtorch.kernels.clique.ordered_graph import OrderedGraph
from tests.support import adjacencies, is_clique


@given(graph=adjacencies(1, 45), budget=st.sampled_from([300, 5000]))
def test_exact_search_in_slices_finds_the_largest_clique(graph, budget):
    ordered, best = OrderedGraph(graph), []
    cursor = ordered.new_cursor()
    while not ordered.is_exhausted(cursor):
        best = max(best, ordered.search(cursor, len(best), budget), key=len)
    assert is_clique(graph, best)
    assert len(best) == nx.max_weight_clique(nx.from_numpy_array(graph.matrix()), None)[1]
