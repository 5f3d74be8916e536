"""The Toronto exam files: how well the exams are spread, and whether they fit into tight seats."""

import csv
import math
import statistics
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import qtorch
from benchmarks.journal import Record, parser_with_journal
from benchmarks.tables import print_table
from qtorch.graphs.measures import vertex_loads

# The cost so far is shown after these seconds too.
EARLY = (1, 10)


def spread(path: Path, slots: int, seconds: float, seed: int, room: float | None) -> Record:
    """With `room`, a slot seats that many even shares, or else the largest exam."""
    graph, seats = qtorch.load_graph(path), None
    if room is not None:
        loads = vertex_loads(graph).values
        seats = int(max(math.floor(room * loads.sum() / slots), loads.max()))
    stop = qtorch.Stop(seconds=seconds, target=None if room is None else 1e9)
    result = qtorch.color(
        graph, k=slots, minimize="proximity", capacity=seats, stop=stop, seed=seed, threads=2
    )
    kept = {name: getattr(result, name) for name in ("cost", "history", "seconds", "stop_reason")}
    return kept | {"seats": seats}


def cost_after(record: Record, seconds: float) -> float:
    return min((cost for when, _, cost in record["history"] if when <= seconds), default=math.inf)


def spread_rows(instances: list[Record], runs: list[list[Record]]) -> Iterator[list[object]]:
    gaps = []
    for instance, records in zip(instances, runs, strict=True):
        reference = float(instance["best_proximity"])
        costs = [statistics.mean(cost_after(each, at) for each in records) for at in EARLY]
        costs.append(statistics.mean(each["cost"] for each in records))
        gaps.append([cost / reference - 1 for cost in costs])
        cells = (f"{cost:.2f} ({gap:+.1%})" for cost, gap in zip(costs, gaps[-1], strict=True))
        yield [Path(instance["file"]).stem, instance["slots"], f"{reference:.2f}", *cells]
    yield ["mean", "", "", *(f"{statistics.mean(each):+.1%}" for each in zip(*gaps, strict=True))]


def seat_rows(instances: list[Record], runs: list[list[Record]]) -> Iterator[list[object]]:
    words = {"target": "a timetable", "impossible": "a proof that there is none"}
    for instance, records in zip(instances, runs, strict=True):
        outcomes = sorted({words.get(each["stop_reason"], "neither") for each in records})
        slowest = f"{max(each['seconds'] for each in records):.2f}"
        name = Path(instance["file"]).stem
        yield [name, instance["slots"], records[0]["seats"], " or ".join(outcomes), slowest]


def main() -> None:
    parser = parser_with_journal(__doc__, "toronto")
    parser.add_argument(
        "instances", type=Path, help="a CSV file with the columns file, slots and best_proximity"
    )
    parser.add_argument("--only", nargs="+", default=[""], help="beginnings of file names")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, default=1)
    parser.add_argument("--room", type=float, help="seats in even shares, such as 1.15")
    options = parser.parse_args()
    rows = csv.DictReader(options.instances.read_text().splitlines())
    instances = [row for row in rows if row["file"].startswith(tuple(options.only))]

    def measured(instance: Record, seed: int) -> Record:
        settings = int(instance["slots"]), options.seconds, seed, options.room
        measure = partial(spread, options.instances.parent / instance["file"], *settings)
        return options.journal.recall([instance["file"], *settings], measure)

    runs = [[measured(each, seed) for seed in range(options.seeds)] for each in instances]
    if options.room is None:
        times = [f"{seconds:g} s" for seconds in (*EARLY, options.seconds)]
        print_table(["instance", "slots", "reference", *times], spread_rows(instances, runs))
    else:
        header = ["instance", "slots", "seats", "outcome", "most seconds"]
        print_table(header, seat_rows(instances, runs))


if __name__ == "__main__":
    main()
