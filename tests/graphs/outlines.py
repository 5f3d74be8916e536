"""Graphs in a few characters: 'a-b b-c d' has two edges, and d alone."""


def sketch(graph):
    names = [str(label).replace(" ", "_") for label in graph.labels]
    edges = {frozenset((names[u], names[v])) for u, v in graph.adjacency.edges.tolist()}
    return set(names), edges


def drawn(text):
    parts = [part.split("-") for part in text.split()]
    return {name for part in parts for name in part}, {frozenset(p) for p in parts if len(p) == 2}
