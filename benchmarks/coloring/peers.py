"""Runs other coloring programs on one thread and checks what they return.

Their times are their own, without reading the graph.
"""

import re
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from benchmarks.journal import Record
from benchmarks.programs import dimacs_text, folder_with, last_match, output_of
from qtorch import Graph
from qtorch.problems import COLORING

if TYPE_CHECKING:
    import networkx


def _verified(graph: Graph, colors: Sequence[object]) -> float | None:
    numbers = (int(str(color)) for color in colors)
    return COLORING.verified_value(graph, dict(zip(graph.labels, numbers, strict=True)))


def head(binary: Path, graph: Graph, k: int, iterations: int, seed: int, seconds: int) -> Record:
    """HEAD with its elite cycle. It gives up when its two individuals have become alike."""
    with folder_with("graph.col", dimacs_text(graph.adjacency)) as folder:
        # It seeds its two searches with consecutive numbers, and takes 0 for the clock.
        options = "-i", iterations, "-w", 10, "-d", 2 * seed + 1, "-s", seconds, "-o", "out.txt"
        text = output_of(folder, binary, *options, "graph.col", k)
    value = _verified(graph, last_match(r"best coloring:([ \d]+)", text).split())
    return {
        "reached": value is not None and value <= k,
        "seconds": 60 * float(last_match(r"humain time : ([\d.]+)min", text)),
        "iterations": 2 * iterations * len(re.findall(r"k-\d+ \d+: fitness", text)),
    }


def coloringsolver(
    binary: Path, graph: Graph, k: int, algorithm: str, seed: int, seconds: int
) -> Record:
    """The binary must pass `--goal` on to the library's parameter of that name."""
    with folder_with("graph.col", dimacs_text(graph.adjacency)) as folder:
        options = "-a", algorithm, "-s", seed, "-t", seconds, "--goal", k, "-c", "out.txt", "-e"
        text = output_of(folder, binary, "-i", "graph.col", *options)
        value = _verified(graph, (folder / "out.txt").read_text().split())
    return {
        "reached": value is not None and value <= k,
        "seconds": float(last_match(r"Time \(s\):\s+([\d.e-]+)", text)),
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


def _in_python(graph: Graph, color: Callable[["networkx.Graph"], dict[int, int]]) -> Record:
    import networkx

    network = networkx.empty_graph(graph.num_vertices)
    network.add_edges_from(graph.adjacency.edges.tolist())
    start = time.perf_counter()
    colors = color(network)
    seconds = time.perf_counter() - start
    return {"value": _verified(graph, [colors[vertex] for vertex in network]), "seconds": seconds}
