import itertools

import numpy as np
import pytest

from qtorch import InputError, load_graph
from qtorch.graphs.catalog import catalog
from qtorch.graphs.generators import find_generator, johnson

GENERATED = [name for name in catalog() if find_generator(name)]


@pytest.mark.parametrize("name", GENERATED)
def test_sizes_equal_the_catalogs(name):
    graph, entry = load_graph(name), catalog()[name]
    assert (graph.num_vertices, graph.num_edges) == (entry.vertices, entry.edges)
    assert graph.source == "generated"


@pytest.mark.parametrize("name", GENERATED)
def test_edges_equal_the_published_files(name, data_folder):
    path = data_folder / catalog()[name].file
    if not path.exists():
        pytest.skip(f"no file for {name}")
    assert np.array_equal(load_graph(name).adjacency.edges, load_graph(path).adjacency.edges)


@pytest.mark.parametrize(
    ("name", "vertices", "edges"),
    [("queen1_1", 1, 0), ("queen2_3", 6, 13), ("myciel1", 2, 1), ("hamming3-3", 8, 4)],
)
def test_sizes_outside_the_catalog(name, vertices, edges):
    graph = load_graph(name)
    assert (graph.num_vertices, graph.num_edges) == (vertices, edges)


def test_random_graphs_follow_their_seed_and_density():
    first, again, other = (load_graph(f"random300_0.2_{seed}").adjacency for seed in (1, 1, 2))
    assert np.array_equal(first.edges, again.edges)
    assert not np.array_equal(first.edges, other.edges)
    assert first.num_edges == pytest.approx(0.2 * 300 * 299 / 2, rel=0.04)


@pytest.mark.parametrize(
    "name",
    ["queen99999_99999", "myciel999", "hamming99-2", "johnson99-40-4", "random9_2", "myciel0"],
)
def test_impossible_sizes_are_refused(name):
    with pytest.raises(InputError, match=name):
        load_graph(name)


@pytest.mark.parametrize("name", ["johnson20000-1-2", "random19000_1.0", "hamming14-1"])
def test_a_few_characters_do_not_get_gigabytes(name):
    with pytest.raises(InputError, match="edges for a generated graph"):
        load_graph(name)


@pytest.mark.parametrize("length", range(7))
def test_johnson_graphs_follow_their_definition(length):
    for weight, distance in itertools.product(range(length + 1), range(8)):
        words = [word for word in range(2**length) if word.bit_count() == weight]
        pairs = itertools.combinations(range(len(words)), 2)
        edges = [[u, v] for u, v in pairs if (words[u] ^ words[v]).bit_count() >= distance]
        assert johnson(length, weight, distance).edges.tolist() == edges
