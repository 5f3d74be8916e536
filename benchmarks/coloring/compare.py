"""hybrid_gcp against other programs, each on one thread."""

import argparse
import statistics
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import torch

from benchmarks.coloring import peers
from benchmarks.journal import Journal, Record, benchmark_graph, parser_with_journal
from benchmarks.tables import print_table
from benchmarks.time_to_target import Trial, contest, trial
from qtorch import load_graph
from qtorch.kernels import DeviceGraph, numba_backend
from qtorch.kernels.coloring.recombine import color_the_rest, cross_partitions
from qtorch.kernels.toolkit.threads import limited_threads


class Goal(NamedTuple):
    graph: str
    k: int
    head_iterations: int = 0  # for each offspring; 0 leaves the goal to coloringsolver
    seconds: int = 3


SPEEDS = (
    Goal("DSJC250.5", 28, 6000),
    Goal("DSJC500.5", 48, 8000),
    Goal("DSJC1000.1", 20, 3000),
    Goal("DSJC1000.5", 85, 60000),
    Goal("DSJC500.9", 126, 15000),
)
TARGETS = (
    Goal("DSJC250.5", 28, 6000, seconds=20),
    Goal("DSJC500.1", 12, 4000, seconds=30),
    Goal("DSJC500.5", 48, 8000, seconds=60),
    Goal("r1000.5", 234),
    Goal("le450_15c", 15),
    Goal("wap06a", 40),
)
WEIGHTINGS = {"edges": "local-search-row-weighting", "vertices": "local-search-row-weighting-2"}
# HEAD gets the best of these multiples of a goal's search length.
HEAD_LENGTHS = (0.5, 1, 2)
SEEDS = 10


def tabu_rate(goal: Goal, searches: int) -> float:
    """Iterations per second of searches as long as HEAD's, the first from a random coloring."""
    graph = DeviceGraph(load_graph(goal.graph).adjacency)
    lists = graph.adjacency.offsets, graph.adjacency.neighbors
    generator = torch.Generator().manual_seed(0)
    colors = torch.randint(goal.k, (2, graph.num_vertices), generator=generator)
    with limited_threads(1):
        numba_backend.tabu_search(graph, colors, goal.k, 1, torch.arange(2))
        start, total = time.perf_counter(), 0
        for turn in range(searches):
            seeds = torch.arange(2) + 2 * turn
            found = numba_backend.tabu_search(graph, colors, goal.k, goal.head_iterations, seeds)
            total += int(found[2].sum())
            colors = torch.from_numpy(cross_partitions(found[0].numpy(), goal.k, seeds.numpy()))
            color_the_rest(*lists, colors.numpy(), goal.k, seeds.numpy())
        return total / (time.perf_counter() - start)


def speed_rows(journal: Journal, head: Path) -> Iterator[list[str]]:
    """Both do the same generations of tabu search and GPX, one right after the other.

    Of three such rounds, the one with the middle ratio counts.
    """

    def measure(goal: Goal) -> Record:
        theirs = peers.head(head, load_graph(goal.graph), goal.k, goal.head_iterations, 0, 2)
        generations = theirs["iterations"] // (2 * goal.head_iterations)
        tabu_rate(goal, 1)
        ours = tabu_rate(goal, generations)
        return {"head": theirs["iterations"] / theirs["seconds"], "ours": ours}

    for goal in SPEEDS:
        rounds = [journal.recall(["speed", goal, at], partial(measure, goal)) for at in range(3)]
        rates = sorted(rounds, key=lambda each: each["ours"] / each["head"])[1]
        figures = [f"{rates[name]:,.0f}" for name in ("head", "ours")]
        yield [f"{goal.graph}, {goal.k}", *figures, f"{rates['ours'] / rates['head']:.1f}"]


def peer_trials(arguments: argparse.Namespace, goal: Goal) -> dict[str, list[Trial]]:
    graph, runners = benchmark_graph(goal.graph, shuffled=True), {}
    for factor in HEAD_LENGTHS if goal.head_iterations and arguments.head else ():
        length = int(factor * goal.head_iterations)
        runners[f"HEAD, {length:,}"] = partial(peers.head, arguments.head, graph, goal.k, length)
    if not goal.head_iterations and arguments.coloringsolver:
        for name, algorithm in WEIGHTINGS.items():
            runner = partial(
                peers.coloringsolver, arguments.coloringsolver, graph, goal.k, algorithm
            )
            runners[f"coloringsolver, {name}"] = runner
    trials: dict[str, list[Trial]] = {name: [] for name in runners}
    for name, runner in runners.items():
        for seed in range(SEEDS):
            run = arguments.journal.recall([name, goal, seed], partial(runner, seed, goal.seconds))
            trials[name].append(Trial(run["reached"], run["seconds"]))
    return trials


def target_rows(arguments: argparse.Namespace, ratios: list[float]) -> Iterator[list[str]]:
    for goal in TARGETS:
        if not (arguments.head if goal.head_iterations else arguments.coloringsolver):
            continue
        label, theirs = f"{goal.graph} = {goal.k}", peer_trials(arguments, goal)
        run = partial(trial, arguments.journal, "hybrid_gcp", goal.graph, goal.k, goal.seconds)
        ours = [run(k=goal.k, seed=seed, threads=1, shuffled=True) for seed in range(SEEDS)]
        yield contest(label, ours, theirs, ratios)


def python_rows(journal: Journal) -> Iterator[list[str]]:
    for name in ("queen10_10", "DSJC250.5", "le450_15c"):
        graph = load_graph(name)
        runs = [
            journal.recall(["networkx", name], partial(peers.networkx_dsatur, graph)),
            journal.recall(["gcol", name], partial(peers.gcol_tabu, graph, 3000)),
            journal.solve(name, "hybrid_gcp", {"seconds": 1}, threads=1),
        ]
        yield [name, *(f"{run['value']} in {run['seconds']:.2f} s" for run in runs)]


def main() -> None:
    parser = parser_with_journal(__doc__, "coloring")
    parser.add_argument("--head", type=Path, help="the binary of graphcoloring/HEAD")
    parser.add_argument("--coloringsolver", type=Path, help="the binary of fontanf/coloringsolver")
    arguments = parser.parse_args()
    header = ["graph", "networkx DSATUR", "gcol TabuCol, 3,000 iterations", "hybrid_gcp, up to 1 s"]
    print_table(header, python_rows(arguments.journal))
    if arguments.head:
        print()
        rows = speed_rows(arguments.journal, arguments.head)
        print_table(["graph, k", "HEAD", "qtorch", "ratio"], rows)
    if not (arguments.head or arguments.coloringsolver):
        return
    print()
    ratios: list[float] = []
    print_table(
        ["target", "hybrid_gcp", "peer", "best peer / ours"], target_rows(arguments, ratios)
    )
    print(f"\ngeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")


if __name__ == "__main__":
    main()
