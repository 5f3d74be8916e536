"""Measurements on disk, so that an interrupted benchmark goes on where it stopped."""

import argparse
import json
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from qtorch import Graph, Stop, load_graph, solve
from qtorch.graphs import Adjacency

Record = dict[str, Any]


@lru_cache(maxsize=1)
def benchmark_graph(name: str, shuffled: bool = False, weighted: bool = False) -> Graph:
    """Shuffling the vertices shows that a result does not rest on a file's order.

    The weights are the literature's: vertex v of the file weighs (v mod 200) + 1.
    """
    graph = load_graph(name)
    order = np.arange(graph.num_vertices)
    if shuffled:
        order = np.random.default_rng(0).permutation(graph.num_vertices)
        graph = replace(graph, adjacency=graph.adjacency.induced(order))
    return replace(graph, weights=(order + 1) % 200 + 1.0) if weighted else graph


class Journal:
    """One JSON line for each measurement. Delete the file to measure again."""

    def __init__(self, path: Path) -> None:
        self._path = path
        lines = path.read_text().splitlines() if path.exists() else []
        self._records = {entry["key"]: entry["record"] for entry in map(json.loads, lines)}

    def recall(self, key: object, measure: Callable[[], Record]) -> Record:
        text = json.dumps(key, sort_keys=True)
        if text not in self._records:
            self._records[text] = measure()
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a") as file:
                print(json.dumps({"key": text, "record": self._records[text]}), file=file)
        return self._records[text]

    def solve(self, graph: str, solver: str, stop: dict[str, Any], **options: Any) -> Record:
        def measure() -> Record:
            rest = {name: value for name, value in options.items() if name != "shuffled"}
            forms = options.get("shuffled", False), options.get("weighted", False)
            loaded = benchmark_graph(graph, *forms)
            # Layouts that an earlier run has built would make this one look faster.
            fresh = Adjacency(loaded.num_vertices, loaded.adjacency.edges)
            result = solve(replace(loaded, adjacency=fresh), solver, stop=Stop(**stop), **rest)
            kept = ("value", "bound", "best_known", "generations", "seconds", "seconds_to_best")
            return {name: getattr(result, name) for name in kept} | result.statistics

        return self.recall([graph, solver, stop, options], measure)


def parser_with_journal(description: str | None, name: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "--journal",
        type=lambda path: Journal(Path(path)),
        default=f"outputs/benchmarks/{name}.jsonl",
        help="where measurements are kept (default: %(default)s)",
    )
    return parser
