"""Turns whatever a Python program holds into a `Graph`."""

from qtorch.graphs.graph import Graph
from qtorch.graphs.load import load_graph


def as_graph(given: object) -> Graph:
    """Takes what `load_graph` takes, with no options; docs/python.md lists the forms."""
    return load_graph(given)
