"""Turns the graphs that Python programs hold into a `Graph`."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.graph import Graph
from qtorch.graphs.limits import check_size
from qtorch.graphs.load import load_graph
from qtorch.graphs.weights import with_attributes


def as_graph(given: Any) -> Graph:
    """Takes a `Graph`, a name or a path, a networkx graph, a matrix, an edge list or a dict.

    A square array or tensor, dense or sparse, is an adjacency matrix whose vertices count from 0.
    A dict maps each vertex to its neighbors.
    """
    if isinstance(given, Graph):
        return given
    if isinstance(given, str | os.PathLike):
        return load_graph(given)
    if _is_instance(given, "networkx", "Graph"):
        return _from_networkx(given)
    if _is_instance(given, "scipy.sparse", "sparray", "spmatrix"):
        entries = given.tocoo(copy=True)
        entries.sum_duplicates()
        return _from_entries(entries.shape, np.stack(entries.coords, axis=1), entries.data)
    if _is_instance(given, "torch", "Tensor"):
        return _from_tensor(given.detach().cpu())
    if isinstance(given, np.ndarray) or _is_nested_matrix(given):
        return _from_array(np.asarray(given))
    if isinstance(given, Mapping) and all(map(_is_collection, given.values())):
        return Graph.from_edges(((one, other) for one in given for other in given[one]), given)
    if _is_collection(given):
        return Graph.from_edges(given)
    raise InputError(
        f"cannot make a graph of {type(given).__name__}; give a networkx graph, a matrix, an edge "
        "list, a path or a name"
    )


def _is_instance(given: object, module: str, *names: str) -> bool:
    """No object can be of a library that has not been imported, so none needs importing."""
    library = sys.modules.get(module)
    return library is not None and isinstance(given, tuple(getattr(library, n) for n in names))


def _is_collection(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes)


def _is_nested_matrix(given: Any) -> bool:
    """Two lists of two are two edges."""
    if not isinstance(given, list) or len(given) in (0, 2):
        return False
    return all(
        isinstance(row, list) and len(row) == len(given) and all(isinstance(x, Real) for x in row)
        for row in given
    )


def _from_networkx(network: Any) -> Graph:
    graph = Graph.from_edges(network.edges(), network)
    if graph.repeats is not None and network.is_multigraph():
        keys = [key for *_, key in network.edges(keys=True)]
        graph = replace(graph, repeats=replace(graph.repeats, keys=keys))
    graph = with_attributes(graph, (attributes for _, attributes in network.nodes(data=True)))
    return replace(graph, name=str(network.name) or graph.name)


def _from_tensor(tensor: Any) -> Graph:
    if tensor.is_floating_point():
        tensor = tensor.float() if tensor.element_size() < 4 else tensor  # NumPy has no bfloat16
    if str(tensor.layout) == "torch.strided":
        return _from_array(tensor.numpy())
    entries = tensor.to_sparse_coo().coalesce()
    return _from_entries(tuple(tensor.shape), entries.indices().numpy().T, entries.values().numpy())


def _from_array(array: np.ndarray) -> Graph:
    is_numeric = array.dtype.kind in "biufc"
    if array.ndim == 2 and array.shape[1] == 2 and (len(array) != 2 or not is_numeric):
        return Graph.from_edges(array.tolist())
    if not is_numeric:
        raise InputError(f"an adjacency matrix must hold numbers, not {array.dtype}")
    if array.shape == (2, 2) and array.dtype.kind in "iu" and array.max() > 1 and array.trace():
        raise InputError(
            "a 2 x 2 array like this one may be a matrix, two edges or an edge_index; use "
            "Graph.from_edges or Graph.from_edge_index, or give a matrix of bools"
        )
    return _from_entries(array.shape, np.argwhere(array), array[array != 0])


def _from_entries(shape: tuple[int, ...], places: np.ndarray, values: np.ndarray) -> Graph:
    if len(shape) != 2 or shape[0] != shape[1]:
        mend = "use Graph.from_edge_index" if shape[:1] == (2,) else "an edge list has 2 columns"
        raise InputError(f"an adjacency matrix must be square, not {list(shape)}; {mend}")
    check_size("the matrix", shape[0])
    if (unclear := np.isnan(values)).any():
        raise InputError(f"the matrix has NaN at {places[unclear][0].tolist()}; use 0 for no edge")
    return Graph.from_pairs(range(shape[0]), places[values != 0], "adjacency matrix")
