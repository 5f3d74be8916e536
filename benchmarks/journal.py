"""Measurements on disk, so that an interrupted benchmark goes on where it stopped."""

import argparse
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qtorch import Stop, load_graph, solve

Record = dict[str, Any]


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
            result = solve(load_graph(graph), solver, stop=Stop(**stop), **options)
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
