"""What surrounds a search: start-up time, the cost of logging, and memory."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.memory import peak_bytes
from benchmarks.tables import print_table
from qtorch import Progress, Stop, load_graph, solve
from qtorch.reporting import TensorBoard

ROUNDS = 5


def seconds_until(marker: str, command: list[str]) -> float:
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        next(line for line in process.stdout if marker in line)
        seconds = time.perf_counter() - start
        process.kill()
    return seconds


def start_up(folder: str) -> str:
    ours = ["-m", "qtorch", "solver=qea_gcp", "graph=queen10_10", f"hydra.run.dir={folder}"]
    bare = ["-c", "import torch; print('imported', flush=True)"]
    turns = [
        (seconds_until("generation 0", ours), seconds_until("imported", bare))
        for _ in range(ROUNDS)
    ]
    searching, imported = map(statistics.median, zip(*turns, strict=True))
    return f"{searching - imported:.2f} s ({searching:.2f} s against {imported:.2f} s)"


class TimedBoard(TensorBoard):
    spent = 0.0

    def on_progress(self, progress: Progress) -> None:
        start = time.perf_counter()
        super().on_progress(progress)
        self.spent += time.perf_counter() - start


def logging_share(folder: str, graph: str) -> str:
    board = TimedBoard(Path(folder))
    stop = Stop(seconds=8, target=None)
    result = solve(load_graph(graph), "qea_gcp", stop=stop, observers=[board])
    return f"{board.spent / result.seconds:.1%}"


def bytes_per_qbit() -> str:
    graph, sizes = load_graph("DSJC250.5"), (64, 1024)
    options = ["solver=qea_gcp", "graph=DSJC250.5", "stop.generations=3"]
    small, large = (peak_bytes([*options, f"solver.population={size}"]) for size in sizes)
    qbits = (sizes[1] - sizes[0]) * (graph.adjacency.max_degree + 1) * graph.num_vertices
    return f"{(large - small) / qbits:.1f} bytes"


def rows(folder: str) -> Iterator[tuple[str, str]]:
    yield "start of the search, beyond importing torch", start_up(folder)
    for graph in ("queen10_10", "DSJC250.5"):
        yield f"share of an 8 s run spent logging, {graph}", logging_share(folder, graph)
    yield "peak memory for each further Q-bit, qea_gcp on DSJC250.5", bytes_per_qbit()
    for graph in ("keller6", "MANN_a81"):
        peak = peak_bytes(["solver=qea_mcp", f"graph={graph}", "stop.seconds=2"])
        yield f"peak memory of qea_mcp on {graph}", f"{peak / 1e6:.0f} MB"


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print_table(["measure", "result"], rows(folder))


if __name__ == "__main__":
    main()
