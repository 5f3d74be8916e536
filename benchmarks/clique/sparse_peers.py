"""Other programs for independent sets of sparse graphs. Each gives the weight that it reports.

`weights` is integer [vertices], or None.
"""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import numpy as np

from benchmarks.programs import folder_with, last_match, output_of
from qtorch.graphs import Adjacency


def metis_text(graph: Adjacency, weights: np.ndarray | None) -> bytes:
    ends, neighbors = graph.offsets.tolist(), list(map(str, (graph.neighbors + 1).tolist()))
    lines = [" ".join(neighbors[start:end]) for start, end in pairwise(ends)]
    if weights is not None:
        lines = [f"{weight} {line}".strip() for weight, line in zip(weights, lines, strict=True)]
    header = f"{graph.num_vertices} {graph.num_edges} {0 if weights is None else 10}"
    return "\n".join([header, *lines, ""]).encode()


def chils(binary: Path, graph: Adjacency, weights: np.ndarray | None, seconds: float) -> int:
    """KennethLangedal/CHILS, with one solution, as its authors advise for short runs."""
    weights = np.ones(graph.num_vertices, dtype=int) if weights is None else weights
    with folder_with("graph", metis_text(graph, weights)) as folder:
        text = output_of(folder, binary, "-g", "graph", "-p", 1, "-c", 1, "-t", seconds, "-r", 1)
    return int(text.split(",")[3])


def online_mis(binary: Path, graph: Adjacency, weights: None, seconds: float) -> int:
    """The target online_mis of KarlsruheMIS/KaMIS."""
    with folder_with("graph", metis_text(graph, None)) as folder:
        text = output_of(folder, binary, "graph", f"--time_limit={seconds}", "--adaptive_greedy")
    return int(last_match(r"Size:\s+(\d+)", text))


def near_linear(binary: Path, graph: Adjacency, weights: None, seconds: float) -> int:
    """LijunChang/Near-Maximum-Independent-Set, which has no time limit and ends far sooner."""
    degrees = np.r_[4, graph.num_vertices, 2 * graph.num_edges, graph.degrees].astype(np.int32)
    with folder_with("b_degree.bin", degrees.tobytes()) as folder:
        (folder / "b_adj.bin").write_bytes(graph.neighbors.tobytes())
        text = output_of(folder, binary, "NearLinear", ".")
    return int(last_match(r"MIS: (\d+)", text))


PEERS: dict[str, Callable[..., int]] = {
    "CHILS": chils,
    "OnlineMIS": online_mis,
    "NearLinear": near_linear,
}
WITH_WEIGHTS = ("CHILS",)
