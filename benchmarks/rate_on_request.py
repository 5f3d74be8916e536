"""Answers each line of JSON with a run's rate. It uses released names only, for any checkout."""

import json
import sys
from functools import lru_cache
from pathlib import Path
from typing import Any

import qtorch


class Stopwatch(qtorch.Observer):
    """Individuals per second from generation 0 on."""

    rate = 0.0  # if the time was over by then

    def on_progress(self, progress: qtorch.Progress) -> None:
        now = progress.seconds, progress.solver.evaluations
        if progress.generation == 0:
            self._start = now
        elif progress.last:
            self.rate = (now[1] - self._start[1]) / (now[0] - self._start[0])


load_graph = lru_cache(maxsize=1)(qtorch.load_graph)


def rate(solver: str, graph: str, generations: int, batch: dict[str, Any], threads: int) -> float:
    stop, watch = qtorch.Stop(seconds=None, generations=generations, target=None), Stopwatch()
    qtorch.solve(load_graph(graph), solver, stop=stop, threads=threads, observers=[watch], **batch)
    return watch.rate


if __name__ == "__main__":
    if Path(qtorch.__file__).resolve().parents[1] != Path(sys.argv[1]):
        sys.exit(f"Python found the qtorch in {qtorch.__file__}, not that in {sys.argv[1]}")
    for line in sys.stdin:
        print(json.dumps(rate(**json.loads(line))), flush=True)
