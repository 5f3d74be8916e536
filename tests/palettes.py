"""Small problems with a given palette, and brute force over them in exact arithmetic."""

import itertools
import math
import random
from fractions import Fraction

from qtorch import Graph

KINDS = ("colors", "conflicts", "proximity", "changes", "imbalance")


def random_case(seed, minimize):
    """A graph, and keywords of `color` that use the options in any combination."""
    draw = random.Random(seed)
    size = draw.randint(1, 4)
    vertices = [f"v{each}" for each in range(draw.randint(1, 8 - size))]
    density = draw.choice([0, 0.2, 0.4, 0.7]) * (1 if minimize == "conflicts" else size / 4)
    edges = [pair for pair in itertools.combinations(vertices, 2) if draw.random() < density]
    amounts = draw.choice([[1], [1, 2, 3, 9], [0, 1, 5], [0.1, 0.2, 0.7, 1.25], [10, 20, 2000]])
    names = draw.choice([list(range(size)), draw.sample(["Mon AM", "b", 6, 11, 0], size)])
    options = {"minimize": minimize, "loads": {each: draw.choice(amounts) for each in vertices}}
    if names == list(range(size)):
        options["k"] = size
    else:
        positions = sorted(draw.sample(range(9), size))
        options["palette"] = [(name, None, at) for name, at in zip(names, positions, strict=True)]
    if minimize == "colors" or draw.random() < 0.5:
        loads = options["loads"].values()
        limits = [round(max(*loads, sum(loads) / size * each), 1) for each in (1, 1.2, 1.5, 2)]
        is_uniform = draw.random() < 0.5
        options["capacity"] = draw.choice(limits) if is_uniform else draw.choices(limits, k=size)
    if minimize in ("conflicts", "proximity"):
        options["edge_weights"] = {edge: draw.choice(amounts) for edge in edges}
    if minimize == "changes":
        options["warm_start"] = {v: draw.choice(names) for v in vertices if draw.random() < 0.9}
    if draw.random() < 0.5:
        some = draw.sample(vertices, draw.randint(1, len(vertices)))
        options["allowed"] = {v: draw.sample(names, draw.randint(1, size)) for v in some[1:]}
        options["precolored"] = {some[0]: draw.choice(names)}
    return Graph.from_edges(edges, vertices), options


def _exact(number):
    return Fraction(str(number))


def cost_of(graph, options, colors):
    """None if `colors`, by label, is not valid."""
    rows = options.get("palette") or [(each, None, each) for each in range(options["k"])]
    positions = {name: at for name, _, at in rows}
    edges = [(graph.labels[u], graph.labels[v]) for u, v in graph.adjacency.edges.tolist()]
    clashes = [(u, v) for u, v in edges if colors[u] == colors[v]]
    minimize, limits = options["minimize"], options.get("capacity", 10**9)
    if (
        (clashes and minimize != "conflicts")
        or any(colors[v] != each for v, each in options.get("precolored", {}).items())
        or any(colors[v] not in each for v, each in options.get("allowed", {}).items())
    ):
        return None
    loads = dict.fromkeys(positions, 0)
    for vertex, load in options["loads"].items():
        loads[colors[vertex]] += _exact(load)
    limits = limits if isinstance(limits, list) else [limits] * len(rows)
    if any(load > _exact(limit) for load, limit in zip(loads.values(), limits, strict=True)):
        return None
    if minimize == "conflicts":
        return float(sum(_exact(options["edge_weights"][edge]) for edge in clashes))
    if minimize == "proximity":
        gaps = {(u, v): abs(positions[colors[u]] - positions[colors[v]]) for u, v in edges}
        near = {edge: 2 ** (5 - gap) for edge, gap in gaps.items() if gap <= 5}
        return float(sum(_exact(options["edge_weights"][edge]) * near[edge] for edge in near))
    if minimize == "changes":
        return sum(colors[vertex] != each for vertex, each in options["warm_start"].items())
    if minimize == "imbalance":
        mean = sum(loads.values()) / len(loads)
        return math.sqrt(sum((load - mean) ** 2 for load in loads.values()) / len(loads))
    return len(set(colors.values()))


def least_cost(graph, options):
    """None if no coloring is valid."""
    names = [row[0] for row in options["palette"]] if "palette" in options else range(options["k"])
    colorings = itertools.product(names, repeat=graph.num_vertices)
    costs = (
        cost_of(graph, options, dict(zip(graph.labels, each, strict=True))) for each in colorings
    )
    return min((cost for cost in costs if cost is not None), default=None)
