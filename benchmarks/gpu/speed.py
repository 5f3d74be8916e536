"""Individuals per second on a GPU, with each backend, against all the cores of the CPU."""

import argparse
from collections.abc import Iterator
from typing import Any

import torch

from benchmarks.tables import print_table
from benchmarks.throughput import CASES, Case, Stopwatch
from qtorch import Stop, solve
from qtorch.solvers import find_solver

CONTENDERS = (("cpu", "numba"), ("cuda", "torch"), ("cuda", "triton"))


def rows(
    cases: list[Case], contenders: list[tuple[str, str]], seconds: float
) -> Iterator[list[str]]:
    for case in cases:
        knob = find_solver(case.solver).batch_parameters[0]
        for batch in (case.batch, case.batch | {knob: 16 * case.batch[knob]}):
            rates = []
            for device, backend in contenders:
                watch, stop = Stopwatch(), Stop(seconds, target=None)
                options: dict[str, Any] = batch | {"device": device, "backend": backend}
                solve(case.graph, case.solver, stop=stop, observers=[watch], **options)
                rates.append(f"{watch.rate:,.0f}")
            yield [case.solver, case.graph, f"{knob}={batch[knob]}", *rates]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5)
    arguments = parser.parse_args()
    if not torch.cuda.is_available():
        print("Skipped: torch finds no CUDA device here")
        return
    print(f"{torch.cuda.get_device_name()}\n")
    header = ["solver", "graph", "batch", *map(", ".join, CONTENDERS)]
    hybrid = Case("hybrid_gcp", "DSJC500.5", 0, {"population": 2})
    print_table(header, rows([*CASES, hybrid], list(CONTENDERS), arguments.seconds))


if __name__ == "__main__":
    main()
