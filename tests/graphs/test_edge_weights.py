"""The numbers beside edges, from every reader that has them."""

import json
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from qtorch import Graph, InputError, InputWarning, load_graph
from qtorch.graphs.measures import edge_weights
from qtorch.graphs.readers.plain_numbers import LARGE_BYTES
from qtorch.graphs.square import squared
from tests.graphs.test_measures import written

EDGES = [(0, 1, 2.5), (0, 2, 7), (1, 2, 4), (2, 3, 9), (3, 4, 1)]
WEIGHTS = [weight for *_, weight in EDGES]


def network(kind=nx.Graph, name="weight"):
    graph = kind()
    graph.add_weighted_edges_from(EDGES, weight=name)
    return graph


def weights(given, choice=None, **options):
    return edge_weights(load_graph(given, **options), choice).values.tolist()


def lines(form, first=0):
    return "".join(form.format(u + first, v + first, w) + "\n" for u, v, w in EDGES)


OBJECTS = {
    "triples": lambda: EDGES,
    "float triples": lambda: [(u, v, float(w)) for u, v, w in EDGES],
    "dicts after pairs": lambda: list(network().edges(data=True)),
    "array": lambda: np.array(EDGES),
    "dict of pairs": lambda: {(u, v): w for u, v, w in EDGES},
    "its items": lambda: [((u, v), w) for u, v, w in EDGES],
    "nested": lambda: nx.to_dict_of_dicts(network()),
    "nested with keys": lambda: nx.to_dict_of_dicts(network(nx.MultiGraph)),
    "heap": lambda: {
        u: [(d["weight"], v) for v, d in to.items()] for u, to in network().adj.items()
    },
    "frame": lambda: pd.DataFrame(EDGES, columns=["source", "target", "load"]).assign(year=2020),
    "networkx": lambda: network(name="interference"),
    "view": lambda: network(nx.MultiGraph).edges(keys=True, data="weight"),
    "adjacency view": lambda: network(nx.MultiGraph).adj,
    "matrix": lambda: nx.to_numpy_array(network()),
    "half a matrix": lambda: scipy.sparse.triu(nx.to_scipy_sparse_array(network())),
    "labeled matrix": lambda: nx.to_pandas_adjacency(network()),
    "igraph": lambda: pytest.importorskip("igraph").Graph.from_networkx(network()),
    "rustworkx": lambda: pytest.importorskip("rustworkx").networkx_converter(network()),
}
TEXTS = {
    "bare.txt": lines("{} {} {}"),
    "named.csv": "Interference;from;to;distance_km\n" + lines("{2};{0};{1};3").replace(".", ","),
    "g.col": "p edge 5 5\n" + lines("e {} {} {}", 1),
    "n.col": "p edge 5 5\nn 1 3\n" + lines("e {} {} {}", 1),
    "g.graph": "5 5 1\n2 2.5 3 7\n1 2.5 3 4\n1 7 2 4 4 9\n3 9 5 1\n4 1\n",
    "g.dot": "graph {0--1 [weight=2.5]; {edge [weight=7] 0--2} edge [weight=1]; 1--2 [weight=4]"
    ' 2--3 [weight="9"] 3--4}',
    "g.json": json.dumps(nx.node_link_data(network(), edges="links")),
    "melted.csv": nx.to_pandas_adjacency(network()).stack().rename_axis(["from", "to"]).to_csv(),
    "matrix.csv": nx.to_pandas_adjacency(network()).to_csv(),
}
WRITERS = {
    "g.graphml": nx.write_graphml,
    "g.gexf": nx.write_gexf,
    "g.gml": nx.write_gml,
    "g.net": nx.write_pajek,
    "g.edgelist": nx.write_edgelist,
    "g.adjlist": nx.write_multiline_adjlist,
    "sparse.mtx": lambda g, path: scipy.io.mmwrite(path, nx.to_scipy_sparse_array(g)),
    "dense.mtx": lambda g, path: scipy.io.mmwrite(path, nx.to_numpy_array(g)),
}


@pytest.mark.parametrize("name", OBJECTS)
def test_objects(name):
    assert weights(OBJECTS[name]()) == WEIGHTS


@pytest.mark.parametrize("name", [*TEXTS, *WRITERS])
def test_files(tmp_path, name):
    if name in TEXTS:
        written(tmp_path, name, TEXTS[name])
    else:
        WRITERS[name](network(), tmp_path / name)
    assert weights(pickle.loads(pickle.dumps(load_graph(tmp_path / name)))) == WEIGHTS


@pytest.mark.parametrize(
    ("header", "delimiter", "source"),
    [
        ("", " ", "the number after each edge"),
        ("source,target,Überlappung\n", ",", "the column Überlappung"),
        ("# source\ttarget\tshared load\n", "\t", "the column shared load"),
    ],
)
def test_large_lists_of_numbers(tmp_path, header, delimiter, source):
    rows = [(u, u + step, u % 7 + step / 4) for u in range(LARGE_BYTES // 20) for step in (1, 2)]
    text = header + "".join(delimiter.join(map(str, row)) + "\n" for row in rows)
    graph = load_graph(written(tmp_path, "large.txt", text))
    assert callable(graph.edge_values.unread)
    measure = edge_weights(graph)
    assert (measure.values.tolist(), measure.source) == ([w for *_, w in rows], source)


def test_parallel_edges_add_up_and_a_reverse_is_the_same_edge():
    assert weights([("a", "b", 1.0), ("a", "b", 2.0), ("b", "c", 4.0), ("c", "b", 4.0)]) == [3, 4]
    with pytest.warns(InputWarning, match="'a', 'b' has another weight than its reverse"):
        both = weights([("a", "b", 1.0), ("b", "a", 2.0), ("b", "c", 4.0), ("c", "b", 4.0)])
    assert both == [3, 8]


def test_numbers_that_are_not_used_are_named():
    with pytest.warns(InputWarning, match="not weighed by the attribute length"):
        assert weights(network(name="length")) == [1] * 5
    assert weights(network(name="length"), "length") == WEIGHTS
    for unnamed in (list(network(nx.MultiGraph).edges), [(u, v, 1.7e9 + u) for u, v, _ in EDGES]):
        with pytest.warns(InputWarning, match="edge_weights=3"):
            assert weights(unnamed, format="edge_list") == [1] * 5
    frame = pd.DataFrame(EDGES, columns=["source", "target", "calls"]).assign(texts=3)
    with pytest.raises(InputError, match="edge_weights=calls or edge_weights=texts"):
        weights(frame)
    with pytest.raises(InputError, match="did you mean calls"):
        weights(frame, "call")
    assert (weights(frame, "Texts"), weights(frame, "none")) == ([3] * 5, [1] * 5)


def test_a_pair_at_distance_2_is_not_free():
    for path in ([(0, 1, 2.0), (1, 2, 2.0)], Graph.from_groups([(0, 1), (1, 2)] * 2)):
        with pytest.warns(InputWarning, match="1 pair at distance 2"):
            assert weights(squared(load_graph(path))) == [2, 1, 2]


def test_an_absent_attribute_weighs_1():
    graph = network()
    graph.add_edge(4, 5)
    with pytest.warns(InputWarning, match="missing for 1 edge, first 4, 5"):
        assert weights(graph) == [*WEIGHTS, 1]


@pytest.mark.parametrize("cell", ["", "high", "-1", "inf", '"1,200"'])
def test_a_cell_without_a_weight_is_refused_only_if_it_is_used(tmp_path, cell):
    graph = load_graph(written(tmp_path, "g.csv", f"from,to,weight\na,b,5\nb,c,3\nb,c,{cell}\n"))
    with pytest.raises(InputError, match=r"edge 'b', 'c' is .* \(the column weight\)"):
        edge_weights(graph)
