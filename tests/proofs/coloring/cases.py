"""Seeded small problems with every kind of constraint, and brute force to solve them."""

import itertools
import math

import networkx as nx
import numpy as np

from qtorch.graphs import Adjacency

NAMES = [0, 1, 2, 3, 5, 9]


def adjacency(network):
    return Adjacency.from_pairs(len(network), np.array(network.edges, dtype=int).reshape(-1, 2))


def fewest_colors(network, lists):
    """Infinite if there is no coloring. Colors that no list names are all alike."""
    named = set().union(*lists.values())
    order, fewest = sorted(network, key=lambda vertex: vertex not in lists), math.inf

    def extend(colors):
        nonlocal fewest
        used = set(colors.values())
        if len(used) >= fewest:
            return
        if len(colors) == len(order):
            fewest = len(used)
            return
        vertex, new = order[len(colors)], max([*used, *named], default=0) + 1
        for color in lists.get(vertex, [*used, new]):
            if all(colors.get(other) != color for other in network[vertex]):
                extend(colors | {vertex: color})

    extend({})
    return fewest


def random_network(random, most=13):
    """Most random graphs need only their clique's colors, so this favors those that need more."""
    size, seed = int(random.integers(4, most + 1)), int(random.integers(2**31))
    match random.integers(5):
        case 0:
            network = nx.gnp_random_graph(size, random.uniform(0.15, 0.9), seed)
        case 1:
            network = nx.mycielskian(nx.gnp_random_graph((size - 1) // 2, 0.6, seed))
        case 2:
            network = nx.circulant_graph(size, random.integers(1, size, 3).tolist())
        case 3:
            network = nx.complement(nx.random_regular_graph(2, size, seed))
        case _:
            halves = (nx.random_regular_graph(2, max(n, 3), seed) for n in (5, size - 5))
            network = nx.disjoint_union(*halves)
    for pair in random.choice(len(network), (random.integers(3), 2)).tolist():
        if pair[0] != pair[1]:
            (network.remove_edge if network.has_edge(*pair) else network.add_edge)(*pair)
    shuffled = nx.empty_graph(len(network))
    places = random.permutation(len(network)).tolist()
    shuffled.add_edges_from((places[u], places[v]) for u, v in network.edges)
    return shuffled


def random_lists(random, vertices):
    names, share = NAMES[: random.integers(2, 7)], random.choice([0.3, 0.7, 1])
    least = random.integers(1, 3)
    return {
        vertex: frozenset(random.permutation(names)[: random.integers(least, 4)].tolist())
        for vertex in vertices
        if random.random() < share
    }


def random_edges(random):
    """A multigraph, perhaps with no parallel edges, and its line graph under qtorch's labels."""
    pairs = list(itertools.combinations(range(random.integers(3, 8)), 2))
    is_simple = random.random() < 0.5
    count = min(random.integers(3, 12), len(pairs) if is_simple else 11)
    network = nx.MultiGraph()
    network.add_nodes_from(range(7))
    network.add_edges_from(pairs[at] for at in random.choice(len(pairs), count, not is_simple))
    has_keys = len(set(network.edges())) < int(count)
    lines = nx.empty_graph(network.edges(keys=has_keys))
    lines.add_edges_from((a, b) for a, b in itertools.combinations(lines, 2) if {*a[:2]} & {*b[:2]})
    return network, lines


def sudoku(clues):
    """The graph, and the clues as colors from 0."""
    network = nx.sudoku_graph()
    return network, {cell: int(digit) - 1 for cell, digit in enumerate(clues) if digit != "0"}
