"""What each part of the method for sparse independent sets earns, in the same counted work."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import cache, partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import torch

from benchmarks.clique.sparse_graphs import geometric, shuffled, weights_for
from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.tables import print_table
from qtorch.graphs import Adjacency
from qtorch.kernels import DeviceGraph, RandomStream, load_backend
from qtorch.kernels.clique.sparse import components, rules
from qtorch.problems import Clique
from qtorch.solvers.base import Task
from qtorch.solvers.hybrid.clique.sparse import evolution, reducer
from qtorch.solvers.hybrid.clique.sparse.solver import SparseSets
from qtorch.solvers.hybrid_mcp import HybridMcp, HybridMcpParameters

WORK = 1e9
CPU = torch.device("cpu")


def _without(rule: int) -> AbstractContextManager:
    return patch.object(reducer, "ALL_RULES", rules.ALL_RULES & ~rule)


def _skip_flow(self: reducer.Reducer, work: float) -> float:
    del self.todo[0]
    return 0


def _fix_all(self: evolution.Evolution, voters: np.ndarray) -> None:
    self.fixed, self.dispute = self.best, reducer.Reducer.of_nothing(self._weights)


CHANGES: dict[str, tuple[Callable[[], AbstractContextManager], dict[str, Any]]] = {
    "defaults": (nullcontext, {}),
    "no struction": (partial(_without, rules.STRUCTION), {}),
    "no twins": (partial(_without, rules.TWINS), {}),
    "no unconfined vertices": (partial(_without, rules.UNCONFINED), {}),
    "no linear program": (partial(patch.object, reducer.Reducer, "_relax", _skip_flow), {}),
    "no small components": (partial(patch.object, components, "MOST_VERTICES", 0), {}),
    "no second search": (partial(patch.object, evolution.Evolution, "_open_dispute", _fix_all), {}),
    "`qbits=false`": (nullcontext, {"qbits": False}),
    "`population=1`": (nullcontext, {"population": 1}),
}


def clusters() -> Adjacency:
    """A thousand random graphs of 30 vertices and density 0.3, side by side."""
    piece, one, other = np.nonzero(np.triu(np.random.default_rng(1).random((1000, 30, 30)) < 0.3))
    return Adjacency.from_pairs(30_000, np.stack([one, other], axis=1) + 30 * piece[:, None])


def mesh_of_twins() -> Adjacency:
    """A geometric graph with three copies of each vertex, as a matrix with 3 x 3 blocks has."""
    ends = 3 * geometric(20_000).edges[:, None] + np.indices((3, 3)).reshape(2, 9).T
    return Adjacency.from_pairs(60_000, ends)


def measure(make: Callable[[], Adjacency], weighted: bool, change: str) -> Record:
    graph, (changed, parameters) = make(), CHANGES[change]
    problem = Clique(weights_for(graph).astype(float) if weighted else None, complement=True)
    kernels = load_backend("numba", CPU)
    task = Task(DeviceGraph(graph, CPU), kernels, RandomStream(0, kernels, CPU), None, problem)
    with changed():
        solver = HybridMcp.create(HybridMcpParameters(**parameters), task)
        assert isinstance(solver, SparseSets)
        while sum(solver.work.values()) < WORK and not solver.finished():
            solver.advance()
    return {"value": solver.value, "proven": solver.value == solver.bound.value}


def rows(journal: Journal, graphs: dict[str, Callable[[], Adjacency]]) -> Iterator[list[str]]:
    for change in CHANGES:
        runs = [
            journal.recall([name, change], partial(measure, make, "weighted" in name, change))
            for name, make in graphs.items()
        ]
        yield [change, *(f"{run['value']:,}{'*' * run['proven']}" for run in runs)]


def main() -> None:
    parser = parser_with_journal(__doc__, "sparse_ablation")
    parser.add_argument("--folder", type=Path, required=True, help="the one with wing.graph")
    given = parser.parse_args()
    names = ["wing", "wing, weighted", "geometric", "Barabasi-Albert, weighted"]
    graphs: dict[str, Callable[[], Adjacency]] = {
        name: cache(partial(shuffled, name.split(",")[0], given.folder)) for name in names
    }
    graphs |= {"clusters": cache(clusters), "twins": cache(mesh_of_twins)}
    print_table(["setting", *graphs], rows(given.journal, graphs))


if __name__ == "__main__":
    main()
