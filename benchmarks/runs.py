"""Individuals per second on one thread: a batch of independent runs against a single run."""

import argparse
import statistics

from benchmarks.rate_on_request import rate
from benchmarks.tables import print_table

# A solver, a graph, and the generations that one run makes in a few tenths of a second.
CASES = (
    ("qea_gcp", "queen10_10", 600),
    ("qea_mcp", "queen10_10", 600),
    ("ma_gcp", "queen10_10", 600),
)


def measure(solver: str, graph: str, generations: int, runs: int, rounds: int) -> list[str]:
    """The two take turns over the same generations, since later ones are cheaper to repair."""
    rate(solver, graph, 2, {}, 1)
    turns = [
        [rate(solver, graph, generations, {"runs": count}, 1) for count in (1, runs)]
        for _ in range(rounds)
    ]
    one, batch = map(statistics.median, zip(*turns, strict=True))
    return [solver, graph, f"{one:,.0f}", f"{batch:,.0f}", f"{batch / one:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="*", help="default: all")
    parser.add_argument("--runs", type=int, default=32)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    cases = [case for case in CASES if case[0] in (arguments.solvers or case[:1])]
    print_table(
        ["solver", "graph", "runs=1", f"runs={arguments.runs}", "ratio"],
        (measure(*case, arguments.runs, arguments.rounds) for case in cases),
    )


if __name__ == "__main__":
    main()
