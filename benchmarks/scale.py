"""Large graphs: three real networks, the catalog's largest, and a million vertices."""

import statistics
import tempfile
import timeit
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.journal import Journal, Record, parser_with_journal
from benchmarks.memory import whole_run
from benchmarks.tables import print_table
from qtorch import load_graph
from qtorch.graphs.catalog import catalog
from qtorch.graphs.generators import random_graph

NETWORKS = ("ca-CondMat.txt", "email-Enron.txt.gz", "soc-douban.mtx")


def outcome(journal: Journal, *options: str) -> list[str]:
    run = journal.recall(options, partial(whole_run, list(options)))
    (result,) = run["results"]
    value = f"{result['value']:,}{', proven' * (result['value'] == result['bound'])}"
    seconds = f"{result['seconds_to_best']:.2f} / {result['seconds']:.2f}"
    return [value, seconds, f"{run['peak'] / 1e6:.0f}"]


def real_rows(journal: Journal, folder: Path | None) -> Iterator[list[str]]:
    problems = {
        "coloring": ["solver=hybrid_gcp"],
        "clique": ["solver=hybrid_mcp"],
        "independent set": ["solver=hybrid_mcp", "complement=true"],
    }
    for name in NETWORKS if folder else ():
        for problem, options in problems.items():
            graph = f"graph={Path(folder or '', name)}"
            yield [name, problem, *outcome(journal, graph, *options, "stop.seconds=10")]
    for problem, solver in (("coloring", "hybrid_gcp"), ("clique", "hybrid_mcp")):
        entries = [entry for entry in catalog().values() if problem in entry.best_known]
        largest = (max(entries, key=lambda e: e.edges), max(entries, key=lambda e: e.vertices))
        for name in dict.fromkeys(entry.name for entry in largest):
            options = [f"graph={name}", f"solver={solver}", "stop.seconds=5", "stop.target=null"]
            yield [name, problem, *outcome(journal, *options)]


def synthetic(vertices: int) -> Record:
    """A random graph with ten edges for each vertex, listed in random order."""
    edges = random_graph(vertices, 20 / vertices, 1).edges
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "edges.txt")).open("w") as file:
            for piece in np.array_split(np.random.default_rng(0).permutation(edges), 100):
                file.write("%d %d\n" * len(piece) % tuple(piece.ravel().tolist()))
        loading = statistics.median(timeit.repeat(partial(load_graph, path), number=1, repeat=3))
        run = whole_run([f"graph={path}", "stop.generations=4", "stop.seconds=null"])
    (result,) = run["results"]
    figures = {"loading s": loading, "search s": result["seconds"], "whole run s": run["wall"]}
    return {"edges": len(edges), "colors": result["value"], **figures, "MB": run["peak"] / 1e6}


def main() -> None:
    parser = parser_with_journal(__doc__, "scale")
    parser.add_argument("--networks", type=Path, help=f"a folder with {', '.join(NETWORKS)}")
    arguments = parser.parse_args()
    header = ["graph", "problem", "value", "seconds to it / in all", "peak MB"]
    print_table(header, real_rows(arguments.journal, arguments.networks))
    print()
    small, large = (arguments.journal.recall(n, partial(synthetic, n)) for n in (10**5, 10**6))
    rows = (
        [
            name,
            *(f"{round(run[name], 2):,}" for run in (small, large)),
            f"{large[name] / small[name]:.1f}",
        ]
        for name in small
    )
    print_table(["", "100,000 vertices", "1,000,000 vertices", "ratio"], rows)


if __name__ == "__main__":
    main()
