"""hybrid_mcp against other programs, each on one thread."""

import argparse
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.clique import peers
from benchmarks.journal import Journal, Record, benchmark_graph, parser_with_journal
from benchmarks.tables import print_table
from benchmarks.time_to_target import Bars, Trial, best_peer, contest, plot, trial

TARGETS = {"brock800_2": 24, "keller6": 59, "C1000.9": 68, "MANN_a45": 345, "p_hat1500-1": 12}
PROGRAMS = {"NuMVC": peers.numvc, "SBTS": peers.sbts, "QUALEX-MS": peers.qualex}
SEEDS, PEER_SEEDS, SECONDS = 10, 4, 15
# A peer that misses with this many seeds in a row from the first gets no more.
HOPELESS = 2
EXACT_SECONDS = 5


def peer_trials(arguments: argparse.Namespace, peer: str, name: str, shuffled: bool) -> list[Trial]:
    graph, trials = benchmark_graph(name, shuffled), list[Trial]()
    run = partial(PROGRAMS[peer], vars(arguments)[peer], graph, TARGETS[name], SECONDS)
    for seed in range(1 if peer == "QUALEX-MS" else PEER_SEEDS):
        if seed < HOPELESS or any(each.reached for each in trials):
            outcome = arguments.journal.recall([peer, name, shuffled, seed], partial(run, seed))
            trials.append(Trial(**outcome))
    return trials


def target_rows(arguments: argparse.Namespace, bars: Bars) -> Iterator[list[str]]:
    """Only the best peer on a graph meets us again on the shuffled one."""
    for name, target in TARGETS.items():
        rivals = [peer for peer in PROGRAMS if vars(arguments)[peer]]
        for shuffled in (False, True):
            theirs = {peer: peer_trials(arguments, peer, name, shuffled) for peer in rivals}
            run = partial(trial, arguments.journal, "hybrid_mcp", name, target, SECONDS)
            ours = [run(seed=seed, threads=1, shuffled=shuffled) for seed in range(SEEDS)]
            yield contest(f"{name} = {target}{', shuffled' * shuffled}", ours, theirs, bars)
            rivals = [best_peer(theirs)] if theirs else []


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
    parser.add_argument("--plot", type=Path, default="outputs/benchmarks/clique.png")
    arguments = parser.parse_args()
    print_table(["graph", "networkx", "igraph", "hybrid_mcp"], proof_rows(arguments.journal))
    print()
    bars: Bars = {}
    print_table(["target", "hybrid_mcp", "peers", "best peer / ours"], target_rows(arguments, bars))
    if ratios := [each["best peer"] / each["qtorch"] for each in bars.values() if len(each) > 1]:
        plain, shuffled = (statistics.geometric_mean(ratios[start::2]) for start in (0, 1))
        print(f"\ngeometric mean of the ratios: {plain:.1f}, and {shuffled:.1f} when shuffled")
    plot(bars, arguments.plot)


if __name__ == "__main__":
    main()
