"""What a second thread gains in the throughput table, against its gain in another checkout.

Each checkout has a process of its own. In every round both run on one thread and on two, and they
take turns to go first. All figures are medians over the rounds.
"""

import argparse
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import asdict
from statistics import median

import numpy as np

from benchmarks.checkout import HERE, Checkout, checkout_folder
from benchmarks.tables import print_table
from benchmarks.throughput import CASES, Case

LEAST_RATIO = 0.95


def measure(sides: list[Checkout], case: Case, rounds: int) -> np.ndarray:
    """Individuals per second: [sides, one thread and two, rounds]. A first round warms up."""
    rates = np.zeros((2, 2, 1 + rounds))
    for turn in range(1 + rounds):
        for threads in (1, 2):
            for side in (turn % 2, 1 - turn % 2):
                request = asdict(case) | {"threads": threads}
                rates[side, threads - 1, turn] = sides[side].ask(request)
    return rates[:, :, 1:]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=checkout_folder, help="holds the other qtorch/")
    parser.add_argument("solvers", nargs="*", help="default: all")
    parser.add_argument("--rounds", type=int, default=21)
    arguments = parser.parse_args()
    cases = [case for case in CASES if case.solver in (arguments.solvers or [case.solver])]
    if arguments.rounds < 1 or not cases:
        parser.error("give at least one round, and solvers of the throughput table")
    behind = []

    def rows(sides: list[Checkout]) -> Iterator[list[str]]:
        for case in cases:
            rates = measure(sides, case, arguments.rounds)
            ours, theirs = rates[:, 1] / rates[:, 0]
            if (ratio := median(ours / theirs)) < LEAST_RATIO:
                behind.append(f"{case.solver} on {case.graph}")
            figures = median(ours), median(theirs), ratio, *map(median, rates[0] / rates[1])
            yield [case.solver, case.graph, *(f"{figure:.2f}" for figure in figures)]

    with ExitStack() as stack:
        sides = [Checkout(each, "rate_on_request.py", stack) for each in (HERE, arguments.checkout)]
        gains = ["gain here", "gain there", "here / there"]
        speeds = ["speed here / there, 1 thread", "2 threads"]
        print_table(["solver", "graph", *gains, *speeds], rows(sides))
    if behind:
        sys.exit(f"the gain is below {LEAST_RATIO} of the other's for {', '.join(behind)}")


if __name__ == "__main__":
    main()
