"""Tables I and II of the ga_gcp paper, and other readings of it. Its figures are in brackets.

Nothing here is timed. A batch of runs ends after the paper's 25,000 generations, or earlier once
none has succeeded for `--patience` generations.
"""

from typing import Any

from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.tables import print_table
from qtorch import Observer, Progress, Stop, load_graph, solve
from qtorch.analysis.papers import published_ga

READINGS: dict[str, dict[str, Any]] = {
    "default": {},
    "p = 0.3": {"crossover_probability": 0.3, "mutation_probability": 0.3},
    "`replace=parents`": {"replace": "parents"},
}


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


class Tables:
    def __init__(self, journal: Journal, patience: int) -> None:
        self._journal, self._patience = journal, patience

    def first(self, row: dict[str, str]) -> list[object]:
        runs = [self._measure(row, spare) for spare in range(3)]
        rates = [f"{_rate(run)} ({row[f'rate{spare}']})" for spare, run in enumerate(runs)]
        distinct = f"{runs[0]['distinct_solutions']} ({row['distinct']})"
        generations = f"{_mean(runs[0], 'generations')} ({row['generations']})"
        return [row["graph"], row["colors"], *rates, distinct, generations]

    def second(self, row: dict[str, str]) -> list[object]:
        cells: list[object] = [row["graph"]]
        for grid, runs in (("lower", 900), ("higher", 900), ("equal", 225)):
            run = self._measure(row, 0, grid=grid, runs=runs)
            means = (_mean(run, name) for name in ("generations", "crossovers", "mutations"))
            cells += [f"{_rate(run)} ({row[grid]})", " / ".join(means)]
        return cells

    def readings(self, row: dict[str, str]) -> list[object]:
        runs = (self._measure(row, 0, **reading) for reading in READINGS.values())
        return [row["graph"], row["rate0"], *map(_rate, runs)]

    def _measure(self, row: dict[str, str], spare: int, **parameters: Any) -> Record:
        options = {"k": int(row["colors"]) + spare, "threads": 1, **parameters}

        def measure() -> Record:
            stop, watch = Stop(seconds=None, generations=25_000), Patience(self._patience)
            result = solve(
                load_graph(row["graph"]), "ga_gcp", stop=stop, observers=[watch], **options
            )
            return {"generations": result.generations, **result.statistics}

        return self._journal.recall([row["graph"], self._patience, options], measure)


def _rate(run: Record) -> str:
    return f"{100 * run['success_rate']:.1f}"


def _mean(run: Record, name: str) -> str:
    return "-" if run[f"mean_{name}"] is None else f"{run[f'mean_{name}']:.0f}"


def main() -> None:
    parser = parser_with_journal(__doc__, "ga_tables")
    parser.add_argument("--patience", type=int, default=250)
    arguments = parser.parse_args()
    tables = Tables(arguments.journal, arguments.patience)
    rows = published_ga()
    first = ["graph", "k", "% at k", "% at k + 1", "% at k + 2", "distinct", "generations"]
    second = ["graph", "% lower", "g / C / D", "% higher", "g / C / D", "% equal", "g / C / D"]
    print_table(first, map(tables.first, rows))
    print()
    print_table(second, map(tables.second, rows))
    print()
    print_table(["graph", "paper", *READINGS], map(tables.readings, rows))


if __name__ == "__main__":
    main()
