"""Runs other clique programs on one thread and checks what they return.

Their times are their own, without reading the graph, except that of QUALEX-MS.
"""

import multiprocessing
import re
import subprocess
import time
from pathlib import Path

import numpy as np

from benchmarks.journal import Record
from benchmarks.programs import dimacs_text, folder_with, last_match, output_of
from qtorch import Graph
from qtorch.problems import CLIQUE


def _reaches(graph: Graph, vertices: list[str], target: int) -> bool:
    return (CLIQUE.verified_value(graph, list(map(int, vertices))) or 0) >= target


def _on_complement(binary: Path, graph: Graph, *arguments: object) -> str:
    with folder_with("graph.mis", dimacs_text(graph.adjacency.complement())) as folder:
        return output_of(folder, binary, "graph.mis", *arguments)


def numvc(binary: Path, graph: Graph, target: int, seconds: int, seed: int) -> Record:
    """The binary takes FILE COVER_SIZE SECONDS SEED."""
    text = _on_complement(binary, graph, graph.num_vertices - target, seconds, seed + 1)
    reached = _reaches(graph, last_match(r"independent set:\s+([\d ]+)", text).split(), target)
    took = float(last_match(r"solveTime = (\d+)ms", text)) / 1000
    return {"reached": reached, "seconds": took if reached else seconds}


def sbts(binary: Path, graph: Graph, target: int, seconds: int, seed: int) -> Record:
    """The binary takes FILE TARGET SECONDS SEED, and prints `total_time T`, then the vertices."""
    text = _on_complement(binary, graph, target, seconds, seed + 1)
    reached = _reaches(graph, text.splitlines()[-1].split(), target)
    return {"reached": reached, "seconds": float(last_match(r"total_time ([\d.]+)", text))}


def qualex(binary: Path, graph: Graph, target: int, seconds: int, seed: int) -> Record:
    """It has no seed and no target, and prints whole seconds, so the whole process is timed."""
    preamble = f"p edge {graph.num_vertices} {graph.num_edges}\n".encode()
    rows = (np.packbits(row[: at + 1]).tobytes() for at, row in enumerate(graph.adjacency.matrix()))
    with folder_with("graph.clq.b", b"%d\n" % len(preamble) + preamble + b"".join(rows)) as folder:
        start = time.perf_counter()
        try:
            output_of(folder, binary, "+1", "graph.clq.b", seconds=seconds)
        except subprocess.TimeoutExpired:
            return {"reached": False, "seconds": seconds}
        took = time.perf_counter() - start
        vertices = re.findall(r"(?m)^v\s+(\d+)", (folder / "graph.sol").read_text())
    return {"reached": _reaches(graph, vertices, target), "seconds": took}


def momc(binary: Path, file: Path, seconds: float) -> Record:
    """The binary takes a DIMACS file, and prints `Max_CLQ SIZE` and `Time SECONDS`."""
    return _proof(binary, file, seconds, r"Max_CLQ (\d+)", r" Time ([\d.]+)")


def wlmc(binary: Path, file: Path, seconds: float) -> Record:
    """The release of 2017, which takes weights of 64 bits."""
    return _proof(binary, file, seconds, r"Max_Weight (\d+)", r"Search_Time ([\d.]+)")


def _proof(binary: Path, file: Path, seconds: float, value: str, took: str) -> Record:
    try:
        text = output_of(file.parent, binary, file.name, seconds=seconds + 1)  # it reads first
    except subprocess.TimeoutExpired:
        return {"value": None, "seconds": seconds}
    except subprocess.CalledProcessError as error:  # both end with the status 1
        text = error.stdout.decode(errors="replace")
    return {"value": int(last_match(value, text)), "seconds": float(last_match(took, text))}


def exact_in_python(library: str, graph: Graph, seconds: float) -> Record:
    """igraph's or networkx's exact search, in a process that can be ended."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        pool.apply(_exact, (library, 1, []))
        work = pool.apply_async(
            _exact, (library, graph.num_vertices, graph.adjacency.edges.tolist())
        )
        try:
            return work.get(seconds)
        except multiprocessing.TimeoutError:
            return {"value": None, "seconds": seconds}


def _exact(library: str, vertices: int, edges: list[list[int]]) -> Record:
    import igraph
    import networkx

    network = igraph.Graph(vertices, edges) if library == "igraph" else networkx.Graph(edges)
    start = time.perf_counter()
    if library == "igraph":
        value = network.clique_number()
    else:
        value = networkx.max_weight_clique(network, weight=None)[1]
    return {"value": value, "seconds": time.perf_counter() - start}
