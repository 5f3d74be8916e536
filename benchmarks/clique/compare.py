"""hybrid_mcp against other programs, each on one thread."""

import argparse
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.clique import peers
from benchmarks.journal import Journal, Record, benchmark_graph, parser_with_journal
from benchmarks.tables import print_table
from benchmarks.time_to_target import Trial, contest, trial

TARGETS = {"brock800_2": 24, "keller6": 59, "C1000.9": 68, "MANN_a45": 345, "p_hat1500-1": 12}
PROGRAMS = {"NuMVC": peers.numvc, "SBTS": peers.sbts, "QUALEX-MS": peers.qualex}
SEEDS, SECONDS = 10, 15
# A peer that misses with this many seeds in a row from the first gets no more.
HOPELESS = 2
EXACT_SECONDS = 5


def peer_trials(arguments: argparse.Namespace, peer: str, name: str) -> list[Trial]:
    graph, trials = benchmark_graph(name, shuffled=True), list[Trial]()
    run = partial(PROGRAMS[peer], vars(arguments)[peer], graph, TARGETS[name], SECONDS)
    for seed in range(1 if peer == "QUALEX-MS" else SEEDS):
        if seed < HOPELESS or any(each.reached for each in trials):
            trials.append(Trial(**arguments.journal.recall([peer, name, seed], partial(run, seed))))
    return trials


def target_rows(arguments: argparse.Namespace, ratios: list[float]) -> Iterator[list[str]]:
    rivals = [peer for peer in PROGRAMS if vars(arguments)[peer]]
    for name, target in TARGETS.items():
        theirs = {peer: peer_trials(arguments, peer, name) for peer in rivals}
        run = partial(trial, arguments.journal, "hybrid_mcp", name, target, SECONDS)
        ours = [run(seed=seed, threads=1, shuffled=True) for seed in range(SEEDS)]
        yield contest(f"{name} = {target}", ours, theirs, ratios)


def proof_rows(journal: Journal) -> Iterator[list[str]]:
    def cell(run: Record, is_proven: bool) -> str:
        if is_proven:
            return f"{run['value']} proven in {run['seconds']:.2f} s"
        return "no answer" if run["value"] is None else f"{run['value']}, not proven"

    for name in ("brock200_2", "keller4", "p_hat300-2", "brock400_2"):
        exact = partial(peers.exact_in_python, graph=benchmark_graph(name), seconds=EXACT_SECONDS)
        runs = [
            journal.recall([each, name], partial(exact, each)) for each in ("networkx", "igraph")
        ]
        stop = {"seconds": EXACT_SECONDS, "target": None}
        ours = journal.solve(name, "hybrid_mcp", stop, threads=1)
        theirs = (cell(run, run["value"] is not None) for run in runs)
        yield [name, *theirs, cell(ours, ours["value"] == ours["bound"])]


def main() -> None:
    parser = parser_with_journal(__doc__, "clique")
    for peer, flag in zip(PROGRAMS, ("--numvc", "--sbts", "--qualex"), strict=True):
        parser.add_argument(flag, dest=peer, type=Path, metavar="PATH", help=f"{peer}'s binary")
    arguments = parser.parse_args()
    print_table(["graph", "networkx", "igraph", "hybrid_mcp"], proof_rows(arguments.journal))
    print()
    ratios: list[float] = []
    print_table(
        ["target", "hybrid_mcp", "peers", "best peer / ours"], target_rows(arguments, ratios)
    )
    if ratios:
        print(f"\ngeometric mean of the ratios: {statistics.geometric_mean(ratios):.1f}")


if __name__ == "__main__":
    main()
