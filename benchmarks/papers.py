"""A paper's table of best values beside ours: up to 3 seeds of up to 60 s, on two threads.

A run ends at the paper's value, and a further seed runs only while that is not reached.
"""

import csv
from collections.abc import Iterator
from pathlib import Path

from benchmarks.journal import Journal, parser_with_journal
from benchmarks.tables import print_table
from qtorch.solvers import find_solver


def published(solver: str) -> dict[str, int]:
    with Path(__file__).with_name("published.csv").open() as file:
        rows = csv.DictReader(file)
        return {row["graph"]: int(row["value"]) for row in rows if row["solver"] == solver}


def rows(journal: Journal, solver: str, graphs: list[str], seeds: int) -> Iterator[list[object]]:
    problem, papers = find_solver(solver).problem, published(solver)
    for graph in graphs or papers:
        stop, runs = {"seconds": 60, "target": papers[graph]}, []
        for seed in range(seeds):
            runs.append(journal.solve(graph, solver, stop, seed=seed, threads=2))
            if problem.reaches(runs[-1]["value"], papers[graph]):
                break
        best = min(runs, key=lambda run: problem.sign * run["value"])
        lead = problem.sign * (papers[graph] - best["value"])
        ours = (
            f"**{best['value']}** ({'better' if lead > 0 else 'worse'})" if lead else papers[graph]
        )
        seconds = f"{best['seconds_to_best']:.2f}"
        yield [graph, best["best_known"], papers[graph], ours, len(runs), seconds]


def main() -> None:
    parser = parser_with_journal(__doc__, "papers")
    parser.add_argument("solver", choices=["qea_gcp", "qea_mcp", "ma_gcp"])
    parser.add_argument("graphs", nargs="*", help="default: all of the paper's")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    header = ["graph", "best known", "paper", "ours", "seeds run", "seconds to ours"]
    print_table(
        header, rows(arguments.journal, arguments.solver, arguments.graphs, arguments.seeds)
    )


if __name__ == "__main__":
    main()
