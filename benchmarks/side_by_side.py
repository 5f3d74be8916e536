"""The hybrids' expected times to the targets in their docs, against those of another checkout.

Each checkout has a process of its own. They take each seed one right after the other, on one
thread, and take turns to go first.
"""

import statistics
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.checkout import HERE, Checkout, checkout_folder
from benchmarks.clique import compare as clique
from benchmarks.coloring import compare as coloring
from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.tables import print_table
from benchmarks.time_to_target import Trial, describe, expected_seconds

TOLERANCE = 1.1


class Target(NamedTuple):
    solver: str
    graph: str
    value: int
    seconds: float
    k: int | None = None
    shuffled: bool = False


TARGETS = [
    *(Target("hybrid_gcp", each.graph, each.k, each.seconds, each.k) for each in coloring.TARGETS),
    *(
        Target("hybrid_mcp", graph, value, clique.SECONDS, shuffled=shuffled)
        for graph, value in clique.TARGETS.items()
        for shuffled in (False, True)
    ),
]


def measure_pair(ours: Checkout, theirs: Checkout, target: Target, seed: int) -> Record:
    sides = [("ours", ours), ("theirs", theirs)]
    request = target._asdict() | {"seed": seed}
    return {name: side.ask(request) for name, side in sides[:: -1 if seed % 2 else 1]}


def row(target: Target, pairs: Sequence[Record]) -> tuple[list[str], float]:
    """The cells, and our expected time over theirs."""
    ours, theirs = (
        [Trial(pair[side]["reached"], pair[side]["seconds"]) for pair in pairs]
        for side in ("ours", "theirs")
    )
    ratio = expected_seconds(ours) / expected_seconds(theirs)
    ended = [pair for pair in pairs if pair["ours"]["reached"] and pair["theirs"]["reached"]]
    alike = sum(pair["ours"]["course"] == pair["theirs"]["course"] for pair in ended)
    label = f"{target.graph} = {target.value}{', shuffled' * target.shuffled}"
    return [label, describe(ours), describe(theirs), f"{ratio:.2f}", f"{alike}/{len(ended)}"], ratio


def compare(journal: Journal, other: Path, targets: Sequence[Target], seeds: int) -> float:
    """Prints the table, and returns the geometric mean of its ratios."""
    ratios = []

    def rows(ours: Checkout, theirs: Checkout) -> Iterator[list[str]]:
        for target in targets:
            measure = partial(measure_pair, ours, theirs, target)
            pairs = [
                journal.recall([str(other), target, seed], partial(measure, seed))
                for seed in range(seeds)
            ]
            cells, ratio = row(target, pairs)
            ratios.append(ratio)
            yield cells

    with ExitStack() as stack:
        header = ["target", "this checkout", "the other", "this / other", "successes alike"]
        sides = [Checkout(folder, "solve_on_request.py", stack) for folder in (HERE, other)]
        print_table(header, rows(*sides))
    return statistics.geometric_mean(ratios)


def main() -> None:
    parser = parser_with_journal(__doc__, "side_by_side")
    parser.add_argument("checkout", type=checkout_folder, help="holds the other qtorch/")
    parser.add_argument("--seeds", type=int, default=10)
    graphs = list(dict.fromkeys(target.graph for target in TARGETS))
    parser.add_argument("--graphs", nargs="+", choices=graphs, default=graphs)
    arguments = parser.parse_args()
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    targets = [target for target in TARGETS if target.graph in arguments.graphs]
    mean = compare(arguments.journal, arguments.checkout, targets, arguments.seeds)
    print(f"\ngeometric mean of the ratios: {mean:.3f}")
    if mean > TOLERANCE:
        sys.exit(f"this checkout takes more than {TOLERANCE} times as long")


if __name__ == "__main__":
    main()
