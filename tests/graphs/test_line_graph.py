"""Parallel edges each get their own color."""

import networkx as nx
import pytest

import qtorch
from qtorch import InputError

LESSONS = [("T1", "A")] * 3 + [("T1", "B"), ("T2", "A")]


def test_a_multigraphs_edges_keep_their_keys():
    network = nx.MultiGraph(LESSONS[1:])
    network.add_edge("A", "T1", key="lab")
    result = qtorch.color(network, edges=True)
    assert (result.value, result.optimal, len(result.solution)) == (4, True, 5)
    nx.set_edge_attributes(network, result.solution, "slot")
    for vertex, degree in network.degree:
        assert len({slot for *_, slot in network.edges(vertex, data="slot")} - {None}) == degree


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("from,to\n" + "".join(f"{u},{v}\n" for u, v in LESSONS), 5),
        ("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", 2),
        ("p edge 2 4\ne 1 2\ne 2 1\ne 1 2\ne 2 1\n", 2),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n1 2 2\n", 1),
    ],
)
def test_repeated_rows_are_parallel_but_reversed_ones_are_not(load, text, edges):
    graph = load(text, "a.txt")
    assert len(qtorch.color(graph, edges=True).solution) == edges
    assert qtorch.color(graph).value == 2


def test_a_multigraph_without_parallel_edges_is_labeled_by_pairs():
    assert list(qtorch.color(nx.MultiDiGraph([(1, 2), (2, 1)]), edges=True).solution) == [(1, 2)]


def test_a_pair_stands_for_one_fixed_edge_and_for_all_restricted_ones():
    colors = qtorch.color(
        LESSONS,
        edges=True,
        precolored={("A", "T1"): 7, ("T1", "A", 2): 5},
        allowed={("T1", "A"): range(5, 8)},
    ).solution
    assert [colors["T1", "A", key] for key in range(3)] == [7, 6, 5]
    with pytest.raises(InputError, match="given twice"):
        qtorch.color(LESSONS, edges=True, precolored={("T1", "B"): 1, ("B", "T1"): 2})
