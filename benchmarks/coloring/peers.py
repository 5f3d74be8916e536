"""Runs other coloring programs on one thread and checks what they return.

Their times are their own, without reading the graph.
"""

import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from benchmarks.journal import Record
from qtorch import Graph
from qtorch.problems import COLORING


@contextmanager
def _folder_with(graph: Graph) -> Iterator[Path]:
    """A scratch folder whose graph.col has each edge once."""
    with tempfile.TemporaryDirectory() as name:
        edges = "".join(f"e {one} {other}\n" for one, other in (graph.adjacency.edges + 1).tolist())
        Path(name, "graph.col").write_text(
            f"p edge {graph.num_vertices} {graph.num_edges}\n{edges}"
        )
        yield Path(name)


def _output(folder: Path, binary: Path, *arguments: object) -> str:
    command = [str(binary.absolute()), *map(str, arguments)]
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    return run.stdout.decode(errors="replace")


def _last(pattern: str, text: str) -> str:
    return re.findall(pattern, text)[-1]


def _verified(graph: Graph, colors: Sequence[object]) -> int | None:
    numbers = (int(str(color)) for color in colors)
    return COLORING.verified_value(graph, dict(zip(graph.labels, numbers, strict=True)))


def head(binary: Path, graph: Graph, k: int, iterations: int, seed: int, seconds: int) -> Record:
    """HEAD with its elite cycle. It gives up when its two individuals have become alike."""
    with _folder_with(graph) as folder:
        # It seeds its two searches with consecutive numbers, and takes 0 for the clock.
        options = "-i", iterations, "-w", 10, "-d", 2 * seed + 1, "-s", seconds, "-o", "out.txt"
        text = _output(folder, binary, *options, "graph.col", k)
    value = _verified(graph, _last(r"best coloring:([ \d]+)", text).split())
    return {
        "reached": value is not None and value <= k,
        "seconds": 60 * float(_last(r"humain time : ([\d.]+)min", text)),
        "iterations": 2 * iterations * len(re.findall(r"k-\d+ \d+: fitness", text)),
    }


def coloringsolver(
    binary: Path, graph: Graph, k: int, algorithm: str, seed: int, seconds: int
) -> Record:
    """The binary must pass `--goal` on to the library's parameter of that name."""
    with _folder_with(graph) as folder:
        options = "-a", algorithm, "-s", seed, "-t", seconds, "--goal", k, "-c", "out.txt", "-e"
        text = _output(folder, binary, "-i", "graph.col", *options)
        value = _verified(graph, (folder / "out.txt").read_text().split())
    return {
        "reached": value is not None and value <= k,
        "seconds": float(_last(r"Time \(s\):\s+([\d.e-]+)", text)),
    }


def networkx_dsatur(graph: Graph) -> Record:
    import networkx

    return _in_python(graph, lambda network: networkx.greedy_color(network, "DSATUR"))


def gcol_tabu(graph: Graph, iterations: int) -> Record:
    """gcol's TabuCol. It has a limit on iterations but none on time."""
    import gcol

    return _in_python(
        graph, lambda network: gcol.node_coloring(network, opt_alg=2, it_limit=iterations)
    )


def _in_python(graph: Graph, color: Callable[[Any], dict[int, int]]) -> Record:
    import networkx

    network = networkx.empty_graph(graph.num_vertices)
    network.add_edges_from(graph.adjacency.edges.tolist())
    start = time.perf_counter()
    colors = color(network)
    seconds = time.perf_counter() - start
    return {"value": _verified(graph, [colors[vertex] for vertex in network]), "seconds": seconds}
