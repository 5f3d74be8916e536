"""The graphs of networkx, igraph, rustworkx and PyTorch Geometric, and networkx's views."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, compress
from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.edge_values import attribute_columns, columns_of
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import is_missing
from qtorch.graphs.matrices import dense, is_instance
from qtorch.graphs.weights import with_attributes

_REPORTS, _VIEWS = "networkx.classes.reportviews", "networkx.classes.coreviews"
_NAME_KEYS = ("name", "_nx_name", "__networkx_node__", "label", "id")


def library_graph(given: Any) -> Graph | None:
    if is_instance(given, "networkx", "Graph"):
        return _from_networkx(given)
    if is_instance(given, _REPORTS, "OutEdgeView", "OutEdgeDataView"):
        has_keys = is_instance(given, _REPORTS, "OutMultiEdgeView") or (
            is_instance(given, _REPORTS, "OutMultiEdgeDataView") and given.keys
        )
        edges = list(given)
        graph = Graph.from_edges((*edge[:2], *edge[2 + has_keys :]) for edge in edges)
        return _with_keys(graph, [edge[2] for edge in edges] if has_keys else None)
    if is_instance(given, _VIEWS, "MultiAdjacencyView"):
        keyed = [(u, v, *item) for u in given for v in given[u] for item in given[u][v].items()]
        return _with_keys(Graph.from_edges(keyed, given), [edge[2] for edge in keyed])
    if is_instance(given, _VIEWS, "AdjacencyView"):
        return replace(Graph.from_neighbors(given), ordered=True)
    if is_instance(given, _REPORTS, "NodeView", "NodeDataView", "DiDegreeView"):
        raise InputError(f"a {type(given).__name__} has no edges; give the graph itself")
    if is_instance(given, "igraph", "Graph"):
        return _from_igraph(given)
    if is_instance(given, "igraph", "EdgeSeq"):
        return _from_igraph(given.graph.subgraph_edges(given, delete_vertices=False))
    if is_instance(given, "rustworkx", "PyGraph", "PyDiGraph"):
        return _from_rustworkx(given)
    if is_instance(given, "rustworkx", "EdgeList", "WeightedEdgeList"):
        return Graph.from_edges(given)
    if is_instance(given, "torch_geometric.data", "Data"):
        return _from_geometric(given)
    return None


def _from_geometric(data: Any) -> Graph:
    graph = Graph.from_edge_index(data.edge_index, data.num_nodes)
    columns: dict[str, np.ndarray] = {}
    pairs = dense(data.edge_index).T
    for name in ("edge_weight", "edge_attr"):
        if (given := getattr(data, name, None)) is not None and len(given) == len(pairs) > 0:
            table = dense(given).reshape(len(pairs), -1).T
            columns |= {name + f"_{at}" * (len(table) > 1): row for at, row in enumerate(table)}
    return graph.with_values(pairs, columns, "attribute")


def _from_networkx(network: Any) -> Graph:
    if network.is_multigraph() or any(map(is_missing, network)):
        keys = [key for *_, key in network.edges(keys=True)] if network.is_multigraph() else None
        edges = (edge if edge[2] else edge[:2] for edge in network.edges(data=True))
        graph = _with_keys(Graph.from_edges(edges, network), keys)
    else:
        graph = _from_simple_networkx(network)
    graph = with_attributes(graph, (attributes for _, attributes in network.nodes(data=True)))
    return replace(graph, name=str(network.name) or graph.name)


def _from_simple_networkx(network: Any) -> Graph:
    """Straight from its dicts of neighbors, with no Python step for an edge."""
    places = {label: place for place, label in enumerate(network)}
    rows = list(map(dict(network.adjacency()).__getitem__, places))
    firsts = np.arange(len(rows)).repeat(np.fromiter(map(len, rows), np.int64, len(rows)))
    seconds = np.fromiter(map(places.__getitem__, chain.from_iterable(rows)), np.int64, len(firsts))
    is_kept = (firsts <= seconds) | network.is_directed()
    pairs = np.stack([firsts[is_kept], seconds[is_kept]], axis=1)
    attributes = chain.from_iterable(row.values() for row in rows)
    records = list(compress(attributes, is_kept.tolist()))
    graph = Graph.from_pairs(list(places), pairs, "edge list")
    return graph.with_values(pairs, attribute_columns(records), "attribute")


def _with_keys(graph: Graph, keys: Sequence[Hashable] | None) -> Graph:
    return replace(graph, repeats=graph.repeats and replace(graph.repeats, keys=keys))


def _from_igraph(network: Any) -> Graph:
    attributes = [vertex.attributes() for vertex in network.vs]
    named = [key for key in _NAME_KEYS[:2] if key in network.vs.attributes()]
    labels = _distinct(network.vs[named[0]]) if named else range(network.vcount())
    if labels is None:
        raise InputError("the igraph graph's vertices need a name each, or none; mend vs['name']")
    pairs = np.array(network.get_edgelist(), dtype=np.int64)
    graph = with_attributes(Graph.from_pairs(labels, pairs, "igraph"), attributes)
    records = [edge.attributes() for edge in network.es] if network.es.attributes() else []
    return graph.with_values(pairs, attribute_columns(records), "attribute")


def _from_rustworkx(network: Any) -> Graph:
    """Vertices go by their payloads if each has its own, and otherwise by their indices."""
    indices, payloads = list(network.node_indices()), network.nodes()
    attributes = [each if isinstance(each, Mapping) else {} for each in payloads]
    named = (_distinct([each.get(key) for each in attributes]) for key in _NAME_KEYS)
    labels = _distinct(payloads) or next(filter(None, named), indices)
    pairs = np.searchsorted(indices, np.array(list(network.edge_list()), np.int64).reshape(-1, 2))
    if not is_instance(network, "rustworkx", "PyDiGraph"):
        pairs.sort(axis=1)  # an edge that was added the other way round is a parallel one
    graph = with_attributes(Graph.from_pairs(labels, pairs, "rustworkx"), attributes)
    return graph.with_values(pairs, columns_of([[each] for each in network.edges()]), "attribute")


def _distinct(names: Sequence[Any]) -> Sequence[Hashable] | None:
    try:
        are_distinct = len(set(names)) == len(names)
    except TypeError:
        return None
    return names if are_distinct and not any(map(is_missing, names)) else None
