"""Graphs: their structure, generators, the benchmark catalog and file readers."""

from qtorch.graphs.adjacency import Adjacency
from qtorch.graphs.convert import as_graph
from qtorch.graphs.graph import Graph
from qtorch.graphs.load import load_graph

__all__ = ["Adjacency", "Graph", "as_graph", "load_graph"]
