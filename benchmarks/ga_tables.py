"""The ga_gcp paper's step H as written: Table I with distinct members, and Table II by default.

The paper's figures are in brackets. Nothing here is timed. A batch of runs ends after the paper's
25,000 generations, or earlier once none has succeeded for `--patience` generations.
"""

from typing import Any

from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.tables import print_table
from qtorch import Observer, Progress, Stop, load_graph, solve
from qtorch.analysis.papers import GA_RUNS, published_ga
from qtorch.analysis.stats.intervals import share_interval


class Patience(Observer):
    CHECK_EVERY = 25

    def __init__(self, generations: int) -> None:
        self._generations, self._rate, self._since, self._idle = generations, 0.0, 0, False

    def on_progress(self, progress: Progress) -> None:
        if progress.generation % self.CHECK_EVERY == 0:
            rate = progress.solver.curves()["runs/success_rate"]
            if rate > self._rate:
                self._rate, self._since = rate, progress.generation
            self._idle = progress.generation - self._since >= self._generations

    def wants_to_stop(self) -> bool:
        return self._idle


def distinct(journal: Journal, row: dict[str, str], patience: int) -> list[object]:
    batch = _measure(journal, row, patience, as_published=True, replace="worst", runs=GA_RUNS)
    low, high = share_interval(round(batch["success_rate"] * GA_RUNS), GA_RUNS)
    return [
        row["graph"],
        f"{_rate(batch)} ({row['rate0']})",
        f"{100 * low:.1f} to {100 * high:.1f}",
        f"{_mean(batch, 'generations')} ({row['generations']})",
    ]


def grids(journal: Journal, row: dict[str, str], patience: int) -> list[object]:
    cells: list[object] = [row["graph"]]
    for grid, runs in (("lower", 900), ("higher", 900), ("equal", 225)):
        batch = _measure(journal, row, patience, grid=grid, runs=runs)
        means = (_mean(batch, name) for name in ("generations", "crossovers", "mutations"))
        cells += [f"{_rate(batch)} ({row[grid]})", " / ".join(means)]
    return cells


def _measure(journal: Journal, row: dict[str, str], patience: int, **parameters: Any) -> Record:
    options = {"k": int(row["colors"]), "threads": 1, **parameters}

    def measure() -> Record:
        stop = Stop(seconds=None, generations=25_000)
        watching = [Patience(patience)]
        result = solve(load_graph(row["graph"]), "ga_gcp", stop=stop, observers=watching, **options)
        return {"generations": result.generations, **result.statistics}

    return journal.recall([row["graph"], patience, options], measure)


def _rate(run: Record) -> str:
    return f"{100 * run['success_rate']:.1f}"


def _mean(run: Record, name: str) -> str:
    return "-" if run[f"mean_{name}"] is None else f"{run[f'mean_{name}']:.0f}"


def main() -> None:
    parser = parser_with_journal(__doc__, "ga_tables")
    parser.add_argument("table", choices=["distinct", "grids"])
    parser.add_argument("--patience", type=int, default=250)
    arguments = parser.parse_args()
    journal, papers = arguments.journal, published_ga()
    if arguments.table == "distinct":
        header = ["graph", "% at k", "95% interval", "generations"]
        print_table(header, (distinct(journal, row, arguments.patience) for row in papers))
    else:
        header = ["graph", "% lower", "g / C / D", "% higher", "g / C / D", "% equal", "g / C / D"]
        print_table(header, (grids(journal, row, arguments.patience) for row in papers))


if __name__ == "__main__":
    main()
