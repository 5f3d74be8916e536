import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qtorch.graphs import Adjacency
from tests.support import adjacencies


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9))), st.sampled_from("iqB"))
def test_pairs_lose_their_loops_repeats_and_directions(pairs, dtype):
    edges = Adjacency.from_pairs(10, np.array(pairs, dtype=dtype)).edges
    expected = sorted({(min(pair), max(pair)) for pair in pairs if pair[0] != pair[1]})
    assert list(map(tuple, edges.tolist())) == expected
    assert edges.dtype == np.int32
    assert edges.flags.c_contiguous


@given(adjacencies(), st.data())
def test_an_induced_subgraph_is_the_submatrix_in_any_order(graph, data):
    shuffled = data.draw(st.permutations(range(graph.num_vertices)))
    chosen = np.array(shuffled[: data.draw(st.integers(0, len(shuffled)))], dtype=np.int64)
    for vertices in (chosen, np.sort(chosen)):
        expected = Adjacency.from_matrix(graph.matrix()[np.ix_(vertices, vertices)])
        assert np.array_equal(graph.induced(vertices).edges, expected.edges)
