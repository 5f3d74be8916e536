"""Individuals per second: each paper's solver against a plain compiled loop of its pseudo-code."""

import argparse
import importlib
import statistics
import time
from dataclasses import dataclass
from typing import Any

from benchmarks.rate_on_request import Stopwatch
from benchmarks.tables import print_table
from qtorch import Stop, load_graph, solve


@dataclass(frozen=True)
class Case:
    solver: str
    graph: str
    generations: int
    batch: dict[str, Any]


CASES = (
    Case("qea_gcp", "queen10_10", 100, {"population": 256}),
    Case("qea_gcp", "DSJC250.5", 10, {"population": 256}),
    Case("qea_mcp", "brock400_1", 200, {"population": 256}),
    Case("qea_mcp", "keller6", 10, {"population": 256}),
    Case("ma_gcp", "queen10_10", 60, {"populations": 1024, "population": 10}),
    Case("ma_gcp", "DSJC250.5", 30, {"populations": 256, "population": 20}),
    Case("ga_gcp", "queen8_8", 30, {"runs": 4000, "k": 9}),
    Case("ga_gcp", "myciel7", 12, {"runs": 4000, "k": 7}),
)


def measure(case: Case, rounds: int) -> list[str]:
    """The three contenders take turns, and the median of each is reported."""
    graph = load_graph(case.graph)
    plain = importlib.import_module(f"benchmarks.plain.{case.solver}").run
    stop = Stop(seconds=None, generations=case.generations, target=None)

    def batched(threads: int) -> float:
        watch = Stopwatch()
        solve(graph, case.solver, stop=stop, threads=threads, observers=[watch], **case.batch)
        return watch.rate

    def looped() -> float:
        """As for the solvers, the time and the individuals of generation 0 are left out."""
        start = time.perf_counter()
        initial, _ = plain(graph.adjacency, generations=0, **case.batch)
        middle = time.perf_counter()
        individuals, _ = plain(graph.adjacency, generations=case.generations, **case.batch)
        return (individuals - initial) / (time.perf_counter() - middle - (middle - start))

    plain(graph.adjacency, generations=1, **case.batch)
    turns = [(looped(), batched(1), batched(2)) for _ in range(rounds)]
    loop, one, two = map(statistics.median, zip(*turns, strict=True))
    batch = ", ".join(f"{name}={value}" for name, value in case.batch.items())
    rates = [f"{rate:,.0f}" for rate in (loop, one, two)]
    return [case.solver, case.graph, batch, *rates, f"{one / loop:.2f}", f"{two / one:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="*", help="default: all")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    cases = [case for case in CASES if case.solver in (arguments.solvers or [case.solver])]
    header = ["solver", "graph", "batch", "plain loop", "1 thread", "2 threads"]
    rows = (measure(case, arguments.rounds) for case in cases)
    print_table([*header, "1 thread / loop", "2 threads / 1"], rows)


if __name__ == "__main__":
    main()
