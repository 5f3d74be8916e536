"""A hybrid solver on all the catalog's graphs for its problem: two threads, seed 0, no `k`.

A run ends at the best known value. Graphs with no file in QTORCH_DATA are left out.
"""

import os
from functools import partial
from pathlib import Path

from benchmarks.journal import Journal, parser_with_journal
from benchmarks.memory import whole_run
from benchmarks.tables import print_table
from qtorch.graphs.catalog import catalog
from qtorch.solvers import find_solver

# For each solver: a graph's target, and the seconds that it gets. The cliques are weighted.
HARD = {
    "hybrid_gcp": {
        "r1000.1c": (98, 1),
        "queen11_11": (11, 120),
        "latin_square_10": (100, 120),
        "le450_25c": (25, 600),
        "DSJC500.9": (126, 600),
        "wap08a": (40, 600),
        "DSJC1000.5": (83, 600),
    },
    "hybrid_mcp": {"C2000.9": (10_999, 60), "keller6": (8062, 60), "MANN_a45": (34_265, 60)},
}
SEEDS, MOST_MISSES = 3, 2


def graphs_at_hand(problem: str | None = None) -> list[str]:
    folder = Path(os.environ.get("QTORCH_DATA", "."))
    entries = (entry for entry in catalog().values() if problem in (None, *entry.best_known))
    return [entry.name for entry in entries if (folder / entry.file).exists()]


def one_minute(journal: Journal, solver: str, names: list[str], shuffled: bool) -> None:
    stop, problem = {"seconds": 60, "target": "best_known"}, find_solver(solver).problem
    options = {"threads": 2} | ({"shuffled": True} if shuffled else {})
    runs = {name: journal.solve(name, solver, stop, **options) for name in names}
    missed = [name for name, run in runs.items() if problem.beats(run["best_known"], run["value"])]
    slow = {name: run for name, run in runs.items() if name in missed or run["seconds"] > 1}
    rows = (
        [name, run["best_known"], run["value"], f"{run['seconds_to_best']:.1f}"]
        for name, run in slow.items()
    )
    print_table(["graph", "best known", "ours", "seconds to ours"], rows)
    print(f"\nbest known on {len(runs) - len(missed)} of {len(runs)}")
    print(f"within 1 s on {len(runs) - len(slow)}, which the table leaves out")
    print(f"longest overrun: {max(run['seconds'] - 60 for run in runs.values()):.2f} s")


def hard_targets(journal: Journal, solver: str, names: list[str]) -> None:
    """On shuffled graphs. One that has been missed twice gets no further seed."""
    options = {"threads": 2, "shuffled": True} | (
        {"weighted": True} if solver == "hybrid_mcp" else {}
    )

    def row(name: str) -> list[object]:
        (target, seconds), cells, misses = HARD[solver][name], [], 0
        for seed in range(SEEDS):
            if misses == MOST_MISSES:
                cells.append("not run")
                continue
            stop = {"seconds": seconds, "target": target}
            run = journal.solve(name, solver, stop, seed=seed, **options)
            is_miss = find_solver(solver).problem.beats(target, run["value"])
            cells.append(f"missed: {run['value']}" if is_miss else f"{run['seconds']:.1f} s")
            misses += is_miss
        return [f"{name} = {target}", f"{seconds} s", *cells]

    print_table(["target", "limit", *(f"seed {seed}" for seed in range(SEEDS))], map(row, names))


def memory(journal: Journal, solver: str, names: list[str]) -> None:
    def megabytes(name: str) -> float:
        options = [f"graph={name}", f"solver={solver}", "stop.seconds=3", "stop.target=null"]
        return journal.recall(options, partial(whole_run, options))["peak"] / 1e6

    largest = sorted(names, key=megabytes, reverse=True)[:5]
    print_table(["graph", "peak MB"], ([name, f"{megabytes(name):.0f}"] for name in largest))
    print(f"\nthe highest of {len(names)} graphs")


def main() -> None:
    parser = parser_with_journal(__doc__, "catalog")
    parser.add_argument("solver", choices=["hybrid_gcp", "hybrid_mcp"])
    parser.add_argument("graphs", nargs="*", help="default: all")
    parser.add_argument("--shuffled", action="store_true", help="shuffle the vertices first")
    parser.add_argument("--long", action="store_true", help="hard targets, with three seeds")
    parser.add_argument("--memory", action="store_true", help="peak memory on every graph")
    arguments = parser.parse_args()
    if arguments.long:
        names = arguments.graphs or list(HARD[arguments.solver])
        hard_targets(arguments.journal, arguments.solver, names)
    elif arguments.memory:
        memory(arguments.journal, arguments.solver, arguments.graphs or graphs_at_hand())
    else:
        names = arguments.graphs or graphs_at_hand(find_solver(arguments.solver).problem.name)
        one_minute(arguments.journal, arguments.solver, names, arguments.shuffled)


if __name__ == "__main__":
    main()
