"""Table I of the ga_gcp paper under two readings of its step H, and Table II in the default form.

Nothing here is timed. The readings go on to the paper's 25,000 generations; a batch of Table II
ends once no run has succeeded for `--patience` generations.
"""

from typing import Any

from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.tables import print_table
from qtorch import Observer, Progress, Stop, load_graph, solve
from qtorch.analysis.papers import published_ga
from qtorch.analysis.stats.intervals import share_interval

READINGS = {"text": "worst", "trace": "parents"}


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


def readings(journal: Journal, row: dict[str, str], runs: int) -> list[object]:
    cells: list[object] = [row["graph"], f"{row['rate0']} ({row['generations']})"]
    for replace in READINGS.values():
        batch = _measure(journal, row, None, as_published=True, replace=replace, runs=runs)
        low, high = share_interval(round(batch["success_rate"] * runs), runs)
        interval = f"{100 * low:.0f} to {100 * high:.0f}"
        cells.append(f"{_rate(batch)}, {interval} ({_mean(batch, 'generations')})")
    return cells


def grids(journal: Journal, row: dict[str, str], patience: int) -> list[object]:
    cells: list[object] = [row["graph"]]
    for grid, runs in (("lower", 900), ("higher", 900), ("equal", 225)):
        batch = _measure(journal, row, patience, grid=grid, runs=runs)
        means = (_mean(batch, name) for name in ("generations", "crossovers", "mutations"))
        cells += [f"{_rate(batch)} ({row[grid]})", " / ".join(means)]
    return cells


def _measure(
    journal: Journal, row: dict[str, str], patience: int | None, **parameters: Any
) -> Record:
    options = {"k": int(row["colors"]), "threads": 1, **parameters}

    def measure() -> Record:
        stop = Stop(seconds=None, generations=25_000)
        watching = [] if patience is None else [Patience(patience)]
        result = solve(load_graph(row["graph"]), "ga_gcp", stop=stop, observers=watching, **options)
        return {"generations": result.generations, **result.statistics}

    return journal.recall([row["graph"], patience, options], measure)


def _rate(run: Record) -> str:
    return f"{100 * run['success_rate']:.1f}"


def _mean(run: Record, name: str) -> str:
    return "-" if run[f"mean_{name}"] is None else f"{run[f'mean_{name}']:.0f}"


def main() -> None:
    parser = parser_with_journal(__doc__, "ga_tables")
    parser.add_argument("table", choices=["readings", "grids"])
    parser.add_argument("--runs", type=int, default=200, help="of each reading")
    parser.add_argument("--patience", type=int, default=250)
    arguments = parser.parse_args()
    journal, papers = arguments.journal, published_ga()
    if arguments.table == "readings":
        header = ["graph", "paper", *READINGS]
        print_table(header, (readings(journal, row, arguments.runs) for row in papers))
    else:
        header = ["graph", "% lower", "g / C / D", "% higher", "g / C / D", "% equal", "g / C / D"]
        print_table(header, (grids(journal, row, arguments.patience) for row in papers))


if __name__ == "__main__":
    main()
