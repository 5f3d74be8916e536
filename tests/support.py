"""Small graphs, and brute force as the oracle."""

import itertools
import json
import math
from dataclasses import replace
from pathlib import Path

import torch
from hypothesis import strategies as st

from qtorch import Graph, Solver, Stop, solve
from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.kernels import DeviceGraph, RandomStream, load_backend
from qtorch.problems import COLORING
from qtorch.solvers import Task, find_solver, hybrid_gcp, registry

CPU = torch.device("cpu")
KERNELS = {name: load_backend(name, CPU) for name in ("numba", "torch")}
PAPERS = [name for name in registry() if not name.startswith("hybrid")]
# Of hybrid_gcp: leaves a graph to the searches, and its bound to a clique.
NO_PROOFS = {f"{name}_share": 0 for name in hybrid_gcp.PROOFS if name != "clique"}
SEEDS = st.integers(0, 2**32)


class Shuffles(Solver):
    """The least that an outside solver writes: greedy colorings in random orders."""

    problem = COLORING

    def __init__(self, parameters, task):
        super().__init__(parameters, task)
        self.best = torch.arange(self.graph.num_vertices)

    def step(self):
        colors = torch.full_like(self.best, -1)
        for vertex in self.random.words(len(colors)).argsort().tolist():
            taken = set(colors[self.graph.matrix[vertex]].tolist())
            colors[vertex] = next(each for each in itertools.count() if each not in taken)
        if colors.max() <= self.best.max():
            self.best = colors

    def best_solution(self):
        return self.best


def adjacencies(smallest=1, largest=9):
    densities = st.sampled_from([0.1, 0.3, 0.5, 0.7, 0.9, 1.0])
    return st.builds(random_graph, st.integers(smallest, largest), densities, SEEDS)


def graph_of(size, *edges):
    return Adjacency.from_pairs(size, edges)


def complete(size):
    return random_graph(size, 1)


def random_words(seed, *shape):
    generator = torch.Generator().manual_seed(seed)
    return torch.randint(-(2**63), 2**63 - 1, shape, generator=generator)


def conflicts(graph, colors):
    return sum(bool(colors[first] == colors[second]) for first, second in graph.edges.tolist())


def heaviest_clique(graph, weights):
    subsets = itertools.chain.from_iterable(
        itertools.combinations(range(graph.num_vertices), size)
        for size in range(graph.num_vertices + 1)
    )
    return max(math.fsum(weights[v] for v in each) for each in subsets if is_clique(graph, each))


def saved_results(folder="outputs"):
    return [json.loads(path.read_text()) for path in sorted(Path(folder).glob("**/result.json"))]


def is_clique(graph, vertices):
    matrix = graph.matrix()
    return all(matrix[pair] for pair in itertools.combinations(vertices, 2))


def clique_number(graph):
    vertices = range(graph.num_vertices)
    for size in range(graph.num_vertices, -1, -1):
        if any(is_clique(graph, chosen) for chosen in itertools.combinations(vertices, size)):
            return size
    raise AssertionError


def chromatic_number(graph):
    matrix = graph.matrix()

    def extends(colors, k):
        vertex = len(colors)
        return vertex == graph.num_vertices or any(
            extends([*colors, color], k)
            for color in range(min(k, max(colors, default=-1) + 2))
            if not any(matrix[vertex, other] and colors[other] == color for other in range(vertex))
        )

    return next(k for k in itertools.count() if extends([], k))


def run(graph, solver, generations, target=None, **options):
    graph = graph if isinstance(graph, Graph) else Graph.numbered(graph)
    stop = Stop(seconds=None, generations=generations, target=target)
    return solve(graph, solver, stop=stop, **options)


def timeless(result):
    """A result without what may differ between two runs of one seed."""
    history = [step[1:] for step in result.history]
    runs = result.runs and [
        each | {"history": [step[1:] for step in each["history"]]} for each in result.runs
    ]
    varying = {"seconds": 0, "seconds_to_best": 0, "threads": 0, "backend": ""}
    return replace(result, history=history, runs=runs, **varying)


def make_task(graph, seed, kernels=KERNELS["numba"], device=CPU, k=None, problem=COLORING):
    return Task(
        DeviceGraph(graph, device), kernels, RandomStream(seed, kernels, device), k, problem
    )


def make_solver(name, graph, *, kernels=KERNELS["numba"], device=CPU, k=None, seed=0, **parameters):
    kind = find_solver(name)
    return kind(
        kind.make_parameters(parameters), make_task(graph, seed, kernels, device, k, kind.problem)
    )
