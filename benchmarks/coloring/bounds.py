"""What the Mycielski and covering proofs earn, on shuffled graphs with two threads and seed 0.

A run has a minute, and ends early at a proof or at the bound in WANTED. Another, without that
proof, then has as long and at least a second. With `--alone`, a proof has all the work instead,
on every coloring graph, and must stay within the best known value.
"""

import sys
from dataclasses import replace
from functools import partial

from benchmarks.catalog import graphs_at_hand
from benchmarks.coloring.alone import slices
from benchmarks.journal import Journal, Record, benchmark_graph, parser_with_journal
from benchmarks.tables import print_table
from qtorch import Stop, solve
from qtorch.engine.observer import Observer, Progress
from qtorch.problems import COLORING
from qtorch.problems.bounds import dsatur_coloring, large_clique
from qtorch.problems.checkers import check
from qtorch.problems.checkers.claim import Claim
from qtorch.solvers.hybrid_gcp import PROOFS

GRAPHS = {
    "mycielski": ["myciel7", "1-Insertions_6", "3-Insertions_5", "4-Insertions_4", "3-FullIns_5"],
    "covering": [
        *("queen10_10", "queen11_11", "DSJC125.9", "DSJR500.1c", "flat300_20_0"),
        *("DSJC500.9", "DSJC1000.9", "r1000.1c", "DSJC125.5", "flat1000_50_0"),
    ],
}
WANTED = {"DSJC500.9": 123, "DSJC1000.9": 215, "r1000.1c": 96}
WORK_ALONE = 1e9


class Watch(Observer):
    """Stops at a bound, and notes the longest time between two chances to stop."""

    def __init__(self, wanted: float) -> None:
        self._wanted, self._bound, self._seconds, self.longest = wanted, 0.0, 0.0, 0.0

    def on_progress(self, progress: Progress) -> None:
        if progress.generation:
            self.longest = max(self.longest, progress.seconds - self._seconds)
        self._bound, self._seconds = progress.solver.bound.value, progress.seconds

    def wants_to_stop(self) -> bool:
        return self._bound >= self._wanted


def measure(name: str, seconds: float, off: list[str]) -> Record:
    graph = replace(benchmark_graph(name, shuffled=True), best_known={})
    watch, stop = Watch(WANTED.get(name, graph.num_vertices)), Stop(seconds=seconds)
    shares: Record = {f"{proof}_share": 0 for proof in off}
    result = solve(graph, "hybrid_gcp", stop=stop, threads=2, observers=[watch], **shares)
    kept = {key: getattr(result, key) for key in ("bound", "value", "seconds")}
    return kept | {"longest": watch.longest}


def row(journal: Journal, proof: str, name: str) -> list[object]:
    on = journal.recall([name], partial(measure, name, 60, []))
    off = journal.recall([name, proof], partial(measure, name, max(on["seconds"], 1), [proof]))
    ranges = (f"{run['bound']} to {run['value']}" for run in (on, off))
    return [name, *ranges, f"{on['seconds']:.1f}", f"{on['longest']:.2f}"]


def bound_alone(proof: str, name: str) -> tuple[float, float]:
    """A quick clique's bound, and the proof's, whose evidence is checked as in any run."""
    graph, work = benchmark_graph(name, shuffled=True).adjacency, 0.0
    bound: float = (clique := len(large_clique(graph)))
    for outcome in slices(PROOFS[proof], graph, dsatur_coloring(graph), clique, 2e7):
        if outcome.bound is not None:
            bound = max(bound, outcome.bound.value)
            check(Claim(graph, COLORING, outcome.bound.value, outcome.bound.proof()))
        if (work := work + outcome.work) > WORK_ALONE:
            break
    return clique, bound


def report_alone(proof: str, names: list[str]) -> None:
    raised, met = [], []
    for name in names:
        clique, bound = bound_alone(proof, name)
        known = benchmark_graph(name, shuffled=True).best_known["coloring"].value
        if bound > known:
            sys.exit(f"{name}: a bound of {bound} passes the best known value")
        raised += [name] * (bound > clique)
        met += [name] * (clique < bound == known)
    print(f"raises a quick clique's bound on {len(raised)} of {len(names)} graphs")
    print(f"to the best known value on {len(met)}: {', '.join(met)}")


def main() -> None:
    parser = parser_with_journal(__doc__, "bounds")
    parser.add_argument("proof", choices=list(GRAPHS))
    parser.add_argument("graphs", nargs="*")
    parser.add_argument("--alone", action="store_true")
    arguments = parser.parse_args()
    proof, names = arguments.proof, arguments.graphs
    if arguments.alone:
        report_alone(proof, names or graphs_at_hand("coloring"))
    else:
        rows = (row(arguments.journal, proof, name) for name in names or GRAPHS[proof])
        print_table(["graph", "colors", "without it", "seconds", "longest step, s"], rows)


if __name__ == "__main__":
    main()
