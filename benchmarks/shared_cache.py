"""Starts eight processes together on one empty kernel cache, and then a ninth.

Each runs every solver, beginning with another one. Every other process compiles for a generic CPU,
as if on another machine, and a tenth does so too. Neither the ninth nor the tenth may compile.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from typing import Any

from numba.core import event

import qtorch
from benchmarks.tables import print_table
from qtorch.graphs.generators import random_graph
from qtorch.solvers import registry

JOBS = 8


def job(solvers: Sequence[str]) -> dict[str, Any]:
    graph = qtorch.Graph.numbered(random_graph(90, 0.7, 1))
    stop = qtorch.Stop(seconds=None, generations=3, target=None)
    with event.install_recorder("numba:compile") as recorder:
        results = {solver: qtorch.solve(graph, solver, stop=stop) for solver in solvers}
    return {
        "valid": all(result.valid for result in results.values()),
        "solutions": {solver: result.solution for solver, result in results.items()},
        "compiled": sum(happening.is_start for _, happening in recorder.buffer),
    }


def run_together(numbers: range, solvers: list[str], cache: str, cpus: int) -> list[dict[str, Any]]:
    processes = []
    for number in numbers:
        first = number // cpus % len(solvers)
        command = [sys.executable, "-m", "benchmarks.shared_cache", "--job"]
        environment = os.environ | {"QTORCH_CACHE": cache, "NUMBA_CACHE_DIR": ""}
        environment |= {"NUMBA_CPU_NAME": "generic"} if number % cpus else {}
        command += solvers[first:] + solvers[:first]
        processes.append(subprocess.Popen(command, env=environment, stdout=subprocess.PIPE))
    answers = [process.communicate()[0] for process in processes]
    if not all(answers):
        sys.exit("a process failed")
    return list(map(json.loads, answers))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="*", default=list(registry()), help="default: all")
    parser.add_argument("--cpus", type=int, choices=(1, 2), default=2, help="kinds of CPU")
    parser.add_argument("--job", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.job:
        print(json.dumps(job(arguments.solvers)))
        return

    rows, waves = [], []
    with tempfile.TemporaryDirectory() as cache:
        for numbers in (range(JOBS), range(JOBS, JOBS + arguments.cpus)):
            start = time.perf_counter()
            waves.append(jobs := run_together(numbers, arguments.solvers, cache, arguments.cpus))
            counts = len(jobs), *(sum(job[key] for job in jobs) for key in ("valid", "compiled"))
            rows.append([*map(str, counts), f"{time.perf_counter() - start:.0f}"])
    print_table(["processes", "valid", "functions compiled", "seconds"], rows)
    first, later = waves
    if not all(job["valid"] and job["solutions"] == first[0]["solutions"] for job in first + later):
        sys.exit("a result is invalid, or differs from the others")
    if any(job["compiled"] for job in later):
        sys.exit("a later process compiled")


if __name__ == "__main__":
    main()
