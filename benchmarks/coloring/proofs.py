"""How many graphs hybrid_gcp proves by itself: two threads, seed 0, no `k`.

Each is written to a file with its vertices shuffled, so the catalog plays no part. A graph that is
proven within a shorter limit is not run again with a longer one.
"""

import sys
import tempfile
from collections import Counter
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.catalog import graphs_at_hand
from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.tables import print_table
from qtorch import Graph, color, load_graph


def as_shuffled_file(graph: Graph) -> Graph:
    random = np.random.default_rng(0)
    edges = random.permutation(random.permutation(graph.num_vertices)[graph.adjacency.edges] + 1)
    lines = [
        f"p edge {graph.num_vertices} {len(edges)}",
        *(f"e {u} {v}" for u, v in edges.tolist()),
    ]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "shuffled.col")).write_text("\n".join(lines))
        return load_graph(path)


def measure(name: str, seconds: float) -> Record:
    graph = load_graph(name)
    result = color(as_shuffled_file(graph), seconds=seconds, threads=2)
    assert result.best_known is None and result.proof is not None
    known = graph.best_known.get("coloring")
    figures = {
        key: getattr(result, key) for key in ("value", "bound", "seconds", "seconds_to_best")
    }
    return figures | {"method": result.proof["method"], "best_known": known and known.value}


def is_proven(run: Record) -> bool:
    return run["value"] == run["bound"]


def within(journal: Journal, name: str, limits: list[float]) -> Record:
    for seconds in limits:
        if is_proven(run := journal.recall([name, seconds], partial(measure, name, seconds))):
            break
    return run


def report(runs: Mapping[str, Record]) -> None:
    rows = (
        [
            Path(name).name,
            run["best_known"],
            run["value"],
            run["bound"],
            run["method"],
            f"{run['seconds']:.2f}",
        ]
        for name, run in runs.items()
    )
    print_table(["graph", "best known", "value", "bound", "by", "seconds"], rows)
    proven = [run for run in runs.values() if is_proven(run)]
    print(f"\nproven: {len(proven)} of {len(runs)}")
    print("within 1 s:", sum(run["seconds"] <= 1 for run in proven))
    print("by method:", dict(Counter(run["method"] for run in proven).most_common()))
    known = {name: run for name, run in runs.items() if run["best_known"]}
    print(
        "at the best known value:", sum(run["value"] <= run["best_known"] for run in known.values())
    )
    if wrong := [name for name, run in known.items() if run["bound"] > run["best_known"]]:
        sys.exit(f"the bound passes the best known value on {', '.join(wrong)}")


def main() -> None:
    parser = parser_with_journal(__doc__, "coloring_proofs")
    parser.add_argument("graphs", nargs="*", help="names or files; default: the catalog's")
    parser.add_argument("--seconds", type=float, nargs="+", default=[60.0], help="rising limits")
    arguments = parser.parse_args()
    names = arguments.graphs or graphs_at_hand("coloring")
    report({name: within(arguments.journal, name, arguments.seconds) for name in names})


if __name__ == "__main__":
    main()
