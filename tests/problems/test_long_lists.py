import itertools

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qtorch
from qtorch import InputError
from qtorch.graphs.color_list import ColorList
from qtorch.problems import long_lists
from tests.support import adjacencies, conflicts

SPANS = st.builds(lambda start, size: range(start, start + size), *[st.integers(1, 6)] * 2)


def fewest_colors(graph, sets):
    proper = (each for each in itertools.product(*sets.values()) if not conflicts(graph, each))
    return min((len(set(colors)) for colors in proper), default=None)


@given(graph=adjacencies(2, 4), spans=st.lists(st.lists(SPANS, min_size=1, max_size=2), min_size=4))
def test_shortened_lists_have_the_same_optimum(monkeypatch, graph, spans):
    monkeypatch.setattr(long_lists, "FEW_COLORS", 0)
    lists = dict(enumerate(map(ColorList, spans[: graph.num_vertices])))
    short = long_lists.as_sets(lists, [3], graph.h_index + 1)
    assert all(short[v] <= set(lists[v]) and (3 in short[v]) == (3 in lists[v]) for v in lists)
    assert fewest_colors(graph, short) == fewest_colors(graph, lists)


def test_vast_ranges_are_never_written_out():
    allowed = {vertex: range(5, 2 * 10**9) for vertex in range(2000)}
    result = qtorch.color(nx.cycle_graph(2000), allowed=allowed, precolored={0: 10**9}, seconds=30)
    assert (result.value, result.optimal, result.solution[0]) == (2, True, 10**9)
    assert min(result.solution.values()) >= 5


def test_too_many_colors_that_matter_are_refused_by_that_cause():
    allowed = {vertex: range(50 * vertex, 10**6) for vertex in range(5000)}
    with pytest.raises(InputError, match="allowed: the lists have 15,000 different colors"):
        qtorch.color(nx.cycle_graph(5000), allowed=allowed)
