"""A user's program, written against release 0.1.0. It must print the same with every later one.

It prints only what is promised: anything about the papers' solvers, and a hybrid's proven values.
"""

import warnings
from dataclasses import dataclass, replace
from pathlib import Path

import networkx as nx
import numpy as np
import scipy.sparse
import torch

import qtorch
from qtorch.engine import GraphSummary
from qtorch.graphs import Adjacency
from qtorch.graphs.readers import FORMATS
from qtorch.kernels import BACKENDS, DeviceGraph, RandomStream, load_backend
from qtorch.problems import CLIQUE, COLORING, Bound, Clique
from qtorch.qbits import BitComparison, QBits, RotationTable, mean_entropy
from qtorch.reporting import Checkpoints, ResultFiles, TensorBoard
from qtorch.solvers import find_solver, registry
from qtorch.solvers.base import Solver, Task
from qtorch.solvers.hybrid_gcp import HybridGcp, HybridGcpParameters
from qtorch.solvers.hybrid_mcp import HybridMcp, HybridMcpParameters
from qtorch.solvers.qea_gcp import QeaGcp

CPU = torch.device("cpu")
KITE = [("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]


def graphs_of_every_kind():
    matrix = nx.to_numpy_array(nx.wheel_graph(7))
    Path("kite.csv").write_text("from;to\n" + "".join(f"{u};{v}\n" for u, v in KITE))
    for given in (
        nx.karate_club_graph(),
        matrix,
        torch.from_numpy(matrix),
        scipy.sparse.csr_array(matrix),
        KITE,
        {"x": ["y", "z"], "y": ["z"]},
        "queen5_5",
        qtorch.Graph.from_edges(KITE, vertices=["alone"]),
        qtorch.Graph.from_edge_index(torch.tensor([[0, 1], [1, 2]]), 4),
        qtorch.Graph.numbered(Adjacency.from_pairs(3, [(0, 1)])),
        qtorch.load_graph("kite.csv", columns=["from", "to"], delimiter=";"),
    ):
        graph, result = qtorch.as_graph(given), qtorch.color(given, seconds=60, seed=1)
        assert list(result.solution) == list(graph.labels)
        print(graph.num_vertices, graph.num_edges, result.value, result.bound, result.optimal)


def variants():
    heavy = qtorch.max_clique(KITE, weights={"a": 1, "b": 1, "c": 1, "d": 2.5})
    print(heavy.solution, heavy.value, heavy.problem, heavy.variant)
    print(qtorch.max_clique(KITE, weights=np.array([5, 1, 1, 1]), population=3).value)
    print(qtorch.independent_set(nx.petersen_graph(), seconds=60).value)
    fixed = qtorch.color(KITE, precolored={"a": 7}, allowed={"d": [7, 8]}, balance=True)
    print(fixed.solution["a"], fixed.solution["d"] in (7, 8), fixed.value)
    print(qtorch.color(KITE, warm_start=fixed, threads=1, device="cpu", backend="numba").value)
    print(sorted(map(sorted, qtorch.color(KITE, edges=True).solution)))
    none = qtorch.color(KITE, k=2)
    print(none.valid, none.value, none.solution, none.stop_reason, sorted(none.clique))


def papers():
    for name, options in (
        ("qea_gcp", {"population": 5, "theta3": 0.02}),
        ("ma_gcp", {"population": 8, "populations": 2}),
        ("ga_gcp", {"runs": 10}),
    ):
        result = qtorch.color("queen6_6", solver=name, generations=25, seed=4, **options)
        print(result.solver, result.value, result.generations, list(result.solution.values()))
    result = qtorch.max_clique("random90_0.8_2", solver="qea_mcp", stagnation=5, target=None)
    print(result.solution, result.stop_reason, result.generations, result.statistics["evaluations"])
    assert isinstance(result, qtorch.Result) and isinstance(result.graph, GraphSummary)
    print(result.graph.name, result.graph.vertices, result.parameters["population"], result.k)


class Watcher(qtorch.Observer):
    def on_start(self, run):
        print(run.solver, run.problem, run.seed, run.graph.name, run.stop.generations, run.islands)
        self.generation = 0

    def on_progress(self, progress):
        self.generation = progress.generation
        if progress.improved:
            print(progress.generation, progress.value, progress.result().stop_reason)
        if progress.last:
            print(progress.solver.curves()["fitness/best"], progress.checkpoint().seconds > 0)

    def wants_to_stop(self):
        return self.generation >= 8

    def on_finish(self, result):
        print(result.stop_reason, [step[1:] for step in result.history])


def observers_and_checkpoints():
    observers = [Watcher(), Checkpoints("run", seconds=5), ResultFiles("run"), TensorBoard("run")]
    stop = qtorch.Stop(seconds=None, generations=20, target=None)
    first = qtorch.solve("queen6_6", "qea_gcp", stop=stop, seed=2, observers=observers)
    earlier = qtorch.Checkpoint.read(Path("run/checkpoint.npz"))
    options = {"stop": stop, "seed": 2, "resume": earlier, "incumbent": first.solution}
    print(list(qtorch.solve("queen6_6", "qea_gcp", **options).solution.values()))
    print(Path("run/solution.csv").read_text().splitlines()[:3])


def bad_input():
    for options in ({"solver": "qea_mcp"}, {"k": 0}, {"popultion": 4}, {"precolored": {"e": 1}}):
        try:
            qtorch.color(KITE, **options)
        except qtorch.InputError:
            print("refused", *options)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        qtorch.as_graph([(1, 1), (1, 2)])
    print([each.category is qtorch.InputWarning for each in caught])


@dataclass(frozen=True)
class ShuffleParameters:
    population: int = 3


class Shuffle(Solver):
    """Repairs random vertex sets."""

    name, problem, Parameters = "shuffle_mcp", CLIQUE, ShuffleParameters
    SAVED = (*Solver.SAVED, "cliques")

    @classmethod
    def memory_needed(cls, parameters, graph):
        return parameters.population * graph.num_vertices

    def step(self):
        size = self.parameters.population
        sets = self.random.words(size, self.graph.num_vertices) > 0
        self.cliques = self.kernels.repair_clique(self.graph, sets, self.random.words(size))
        self.evaluations += size

    def fitness(self):
        return self.cliques.sum(dim=1)

    def best_value(self):
        return int(self.fitness().max())

    def best_solution(self):
        return self.cliques[self.fitness().argmax()]

    def welcome(self, solutions):
        self.cliques[0] = solutions[0]


def solvers_by_hand():
    graph, kernels = qtorch.load_graph("queen5_5"), load_backend("numba", CPU)
    for kind, parameters, problem in (
        (QeaGcp, QeaGcp.make_parameters({"population": 4}), COLORING),
        (Shuffle, Shuffle.make_parameters({}), CLIQUE),
        (HybridGcp, HybridGcpParameters(memetic=0, elites=False), COLORING),
        (HybridMcp, HybridMcpParameters(kicks=2.0), Clique(np.full(25, 2.0), complement=True)),
    ):
        random = RandomStream(7, kernels, CPU)
        task = Task(DeviceGraph(graph.adjacency, CPU), kernels, random, None, problem)
        solver = kind.create(parameters, task)
        for _ in range(30):
            solver.advance()
        solution = problem.label(solver.best_solution().numpy(), graph.labels)
        assert isinstance(solver.bound, Bound) and kind.memory_needed(parameters, graph.adjacency)
        print(solver.name, solver.best_value(), problem.verified_value(graph, solution))
        print(solver.generation, "fitness/mean" in solver.curves(), kind.solves("edges"))
    print(task.on(graph.adjacency.complement(), k=3).k, replace(parameters, swaps=0).swaps)
    print(find_solver("qea_gcp") is QeaGcp is registry()["qea_gcp"])
    print("numba" in BACKENDS, "dimacs" in FORMATS, COLORING.quick_bound(graph.adjacency).value)


def qbits_on_their_own():
    qbits, random = QBits((4, 16), 0.01, CPU), RandomStream(0, load_backend("torch", CPU), CPU)
    table = RotationTable([0, 0, 0.05, 0, -0.05, 0, 0, 0], CPU)
    wanted, everyone = (torch.arange(16) % 3 == 0).repeat(4, 1), torch.ones(4, dtype=torch.bool)
    for _ in range(40):
        seen = qbits.observe(random.words(4, 4).view(torch.int16), torch.empty_like(wanted))
        BitComparison(qbits, table, seen, wanted).rotate(table.rows(~everyone, everyone))
    print(int((seen == wanted).sum()), f"{qbits.entropy():.3f} {mean_entropy(qbits.angles):.3f}")


graphs_of_every_kind()
variants()
papers()
observers_and_checkpoints()
bad_input()
solvers_by_hand()
qbits_on_their_own()
