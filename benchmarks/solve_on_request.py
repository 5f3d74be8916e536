"""Answers each line of JSON with a run. It uses released names only, so any checkout can run it."""

import hashlib
import json
import sys
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

import qtorch
from qtorch.graphs import Adjacency

WARM_UP_SECONDS = 0.2


@lru_cache(maxsize=1)
def warmed_up(solver: str, name: str, k: int | None, shuffled: bool) -> qtorch.Graph:
    graph = qtorch.load_graph(name)
    if shuffled:
        order = np.random.default_rng(0).permutation(graph.num_vertices)
        graph = replace(graph, adjacency=graph.adjacency.induced(order))
    qtorch.solve(graph, solver, stop=qtorch.Stop(seconds=WARM_UP_SECONDS), k=k, threads=1)
    return graph


def answer(
    solver: str, graph: str, value: int, seconds: float, k: int | None, shuffled: bool, seed: int
) -> dict[str, object]:
    """`course` is the same for two runs that found the same solutions in the same generations."""
    loaded = warmed_up(solver, graph, k, shuffled)
    # Layouts that an earlier run has built would make this one look faster.
    fresh = replace(loaded, adjacency=Adjacency(loaded.num_vertices, loaded.adjacency.edges))
    stop = qtorch.Stop(seconds=seconds, target=value)
    result = qtorch.solve(fresh, solver, stop=stop, k=k, seed=seed, threads=1)
    sign = 1 if result.problem == "coloring" else -1
    course = repr([[step[1:] for step in result.history], result.solution])
    return {
        "reached": result.value is not None and sign * result.value <= sign * value,
        "seconds": result.seconds,
        "course": hashlib.sha256(course.encode()).hexdigest()[:16],
    }


if __name__ == "__main__":
    if Path(qtorch.__file__).resolve().parents[1] != Path(sys.argv[1]):
        sys.exit(f"Python found the qtorch in {qtorch.__file__}, not that in {sys.argv[1]}")
    for line in sys.stdin:
        print(json.dumps(answer(**json.loads(line))), flush=True)
