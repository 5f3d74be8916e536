"""What small problems take: a first run with an empty kernel cache, many graphs, and Sudokus."""

import argparse
import os
import subprocess
import sys
import tempfile
import time

import networkx as nx

import qtorch
from benchmarks.tables import print_table

README_EXAMPLE = """
import time
import networkx as nx
import qtorch
color = qtorch.color
start = time.perf_counter()
results = color(nx.petersen_graph()), qtorch.independent_set(nx.petersen_graph())
assert all(each.value == each.bound for each in results)
print(time.perf_counter() - start)
"""
# Each has one solution. The first two have the fewest clues that allow that.
SUDOKUS = [
    "000000010400000000020000000000050407008000300001090000300400200050100000000806000",
    "000000000000003085001020000000507000004000100090000000500000073002010000000040009",
    "800000000003600000070090200050007000000045700000100030001000068008500010090000400",
    "100007090030020008009600500005300900010080002600004000300000010040000007007000300",
]


def cold_start() -> list[str]:
    with tempfile.TemporaryDirectory() as empty:
        environment = os.environ | {"NUMBA_CACHE_DIR": empty}
        seconds = subprocess.check_output([sys.executable, "-c", README_EXAMPLE], env=environment)
    return ["the README's example, with an empty kernel cache", "2 of 2", f"{float(seconds):.3f}"]


def timed(title: str, problems: list[tuple[nx.Graph, dict]]) -> list[str]:
    """After one run that loads what they need."""
    qtorch.color(problems[0][0], **problems[0][1])
    start = time.perf_counter()
    results = [qtorch.color(network, **options) for network, options in problems]
    seconds, proven = time.perf_counter() - start, sum(r.value == r.bound for r in results)
    return [title, f"{proven:,} of {len(results):,}", f"{seconds:.3f}"]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    randoms = [nx.gnp_random_graph(20, 0.3, seed) for seed in range(1000)]
    clues = [{at: int(digit) for at, digit in enumerate(each) if digit != "0"} for each in SUDOKUS]
    sudokus = [
        (nx.sudoku_graph(), {"precolored": each, "k": 9, "seed": seed})
        for each in clues
        for seed in range(25)
    ]
    rows = [
        cold_start(),
        timed("1,000 graphs G(20, 0.3)", [(network, {}) for network in randoms]),
        timed("the edges of Petersen's graph", [(nx.petersen_graph(), {"edges": True})]),
        timed("four hard Sudokus, 25 seeds each", sudokus),
    ]
    print_table(["problem", "proven", "seconds in all"], rows)


if __name__ == "__main__":
    main()
