import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qtorch import InputError, InputWarning, load_graph
from qtorch.graphs.catalog import catalog
from tests.support import adjacencies


def as_text(graph):
    lines = [f"e {first + 1} {second + 1}\n" for first, second in graph.edges.tolist()]
    return f"c sample\np edge {graph.num_vertices} {graph.num_edges}\n{''.join(lines)}".encode()


def as_binary(graph):
    preamble = f"p edge {graph.num_vertices} {graph.num_edges}\n".encode()
    rows = (np.packbits(row[: at + 1]).tobytes() for at, row in enumerate(graph.matrix()))
    return b"%d\n" % len(preamble) + preamble + b"".join(rows)


@pytest.mark.parametrize("write", [as_text, as_binary])
@given(graph=adjacencies(1, 30))
def test_round_trip(load, write, graph):
    assert np.array_equal(load(write(graph)).adjacency.edges, graph.edges)


@pytest.mark.filterwarnings("ignore::qtorch.InputWarning")
@pytest.mark.parametrize("write", [as_text, as_binary])
@settings(max_examples=150)
@given(
    graph=adjacencies(2, 8), at=st.integers(0, 99), cut=st.integers(0, 4), new=st.binary(max_size=3)
)
def test_a_damaged_file_gives_a_simple_graph_or_an_input_error(load, write, graph, at, cut, new):
    data = write(graph)
    at %= len(data)
    with contextlib.suppress(InputError):
        read = load(data[:at] + new + data[at + cut :]).adjacency
        assert all(0 <= first < second < read.num_vertices for first, second in read.edges)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(" ", "\t").replace("\n", " \n\n").encode(),
    ],
)
def test_a_file_as_people_save_it(load, save):
    graph = load(save("c é\np edge 5 2\ne 1 2\ne 3 2\n"))
    assert graph.adjacency.edges.tolist() == [[0, 1], [1, 2]]
    assert list(graph.labels) == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "line 1: the file ends before"),
        (b"c\ne 1 2\n", "line 2: expected the DIMACS header"),
        (b"p edge 3 3\ne 1 2\n", "line 2: the file ends after 1 of the 3 edges"),
        (b"p edge 3 2\ne 1 2\ne 2", "line 3: expected an edge"),
        (b"p edge 3 1\ne 1 4\n", "line 2: expected vertices from 1 to 3"),
        (b"p edge 3 1\ne 0 1\n", "line 2: expected vertices from 1 to 3"),
        (b"p edge 1000000000000 1\n", "line 1: more than the limit"),
        (b"11\np edge 9 1\n\0\0", "line 2: 9 vertices take 10 bytes"),
    ],
)
def test_a_fault_is_named_with_file_and_line(load, data, message):
    with pytest.raises(InputError, match=f"sample.col, {message}"):
        load(data)


def test_self_loops_are_dropped_with_one_warning(load):
    with pytest.warns(InputWarning, match="dropped 2 self loops") as caught:
        assert load(b"p edge 2 3\ne 2 2\ne 1 2\ne 1 1\n").num_edges == 1
    assert len(caught) == 1


def test_every_catalog_file_loads_with_its_size(data_folder):
    present = [entry for entry in catalog().values() if (data_folder / entry.file).exists()]
    graphs = map(load_graph, (entry.name for entry in present))
    sizes = [(graph.num_vertices, graph.num_edges) for graph in graphs]
    assert sizes == [(entry.vertices, entry.edges) for entry in present]
