"""Seconds until `hybrid_mcp` has proven a clique on one thread, beside MoMC and WLMC.

The catalog's graphs are shuffled and written to files, so that the catalog plays no part.
"""

import statistics
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from benchmarks.catalog import graphs_at_hand
from benchmarks.clique import peers
from benchmarks.journal import Journal, Record, benchmark_graph, parser_with_journal
from benchmarks.programs import dimacs_text, folder_with
from benchmarks.tables import print_table
from qtorch import Stop, load_graph, solve

# Both solvers may prove a graph within this, which says little of either.
TRIVIAL_SECONDS = 0.1
# A solver, on a file.
Prover = Callable[[Path], Record]


def ours(file: Path, seconds: float, weighted: bool = False) -> Record:
    graph, stop = load_graph(file), Stop(seconds=seconds, target=None)
    result = solve(graph, "hybrid_mcp", stop=stop, threads=1, weighted=weighted)
    assert result.best_known is None
    return {"value": result.value if result.optimal else None, "seconds": result.seconds}


def on_shuffled(prove: Prover, name: str) -> Record:
    with folder_with("graph.clq", dimacs_text(benchmark_graph(name, True).adjacency)) as folder:
        return prove(folder / "graph.clq")


def is_proven(run: Record, seconds: float) -> bool:
    return run["value"] is not None and run["seconds"] <= seconds


def report(runs: dict[str, dict[str, Record]], seconds: float) -> None:
    """`runs` are by graph and solver. In the mean, a miss counts as twice the limit."""
    solvers, ratios = list(next(iter(runs.values()))), []

    def rows() -> Iterator[list[str]]:
        for name, by_solver in runs.items():
            each = list(by_solver.values())
            if len({run["value"] for run in each} - {None}) > 1:
                sys.exit(f"the solvers prove different values on {name}")
            times = [run["seconds"] if is_proven(run, seconds) else 2 * seconds for run in each]
            if min(times) <= seconds and max(times) > TRIVIAL_SECONDS:
                ratios.append(times[0] / max(times[-1], 0.001))
                yield [name, *(f"{at:.2f}" if at <= seconds else "" for at in times)]

    print_table(["graph", *solvers], rows())
    for solver in solvers:
        count = sum(is_proven(each[solver], seconds) for each in runs.values())
        print(f"{solver} proves {count} of {len(runs)} within {seconds:g} s")
    if len(solvers) > 1 and ratios:
        mean, worst = statistics.geometric_mean(ratios), max(ratios)
        print(f"ours / theirs on these {len(ratios)}: mean {mean:.2f}, at worst {worst:.2f}")


def catalog_graphs(journal: Journal, names: Sequence[str], momc: Path | None, limit: float) -> None:
    provers: dict[str, Prover] = {"hybrid_mcp": partial(ours, seconds=limit)}
    if momc:
        provers["MoMC"] = partial(peers.momc, momc, seconds=limit)
    runs = {
        name: {
            solver: journal.recall([solver, name, limit], partial(on_shuffled, prove, name))
            for solver, prove in provers.items()
        }
        for name in names
    }
    report(runs, limit)


def weighted_files(journal: Journal, folder: Path, wlmc: Path | None, limit: float) -> None:
    provers: dict[str, Prover] = {"hybrid_mcp": partial(ours, seconds=limit, weighted=True)}
    if wlmc:
        provers["WLMC"] = partial(peers.wlmc, wlmc, seconds=limit)
    runs = {
        file.stem: {
            solver: journal.recall([solver, file.name, limit], partial(prove, file))
            for solver, prove in provers.items()
        }
        for file in sorted(folder.glob("*.wclq"))
    }
    if not runs:
        sys.exit(f"{folder} holds no .wclq file")
    report(runs, limit)


def main() -> None:
    parser = parser_with_journal(__doc__, "clique_proofs")
    parser.add_argument("graphs", nargs="*", help="default: all")
    parser.add_argument("--weighted", type=Path, help="a folder of .wclq files to take instead")
    parser.add_argument("--peer", type=Path, help="the binary of MoMC, or with weights of WLMC")
    parser.add_argument("--seconds", type=float, default=6)
    arguments = parser.parse_args()
    if arguments.weighted:
        weighted_files(arguments.journal, arguments.weighted, arguments.peer, arguments.seconds)
    elif names := arguments.graphs or graphs_at_hand("clique"):
        catalog_graphs(arguments.journal, names, arguments.peer, arguments.seconds)
    else:
        parser.error("QTORCH_DATA holds no clique graph")


if __name__ == "__main__":
    main()
