"""Runs another program on one thread, on a graph in a scratch folder."""

import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qtorch.graphs import Adjacency


@contextmanager
def folder_with(name: str, content: bytes) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(content)
        yield Path(folder)


def dimacs_text(graph: Adjacency) -> bytes:
    edges = "".join(f"e {one} {other}\n" for one, other in (graph.edges + 1).tolist())
    return f"p edge {graph.num_vertices} {graph.num_edges}\n{edges}".encode()


def output_of(folder: Path, binary: Path, *arguments: object, seconds: float | None = None) -> str:
    command = [str(binary.absolute()), *map(str, arguments)]
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    run = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, check=True, timeout=seconds
    )
    return run.stdout.decode(errors="replace")


def last_match(pattern: str, text: str) -> str:
    return re.findall(pattern, text)[-1]
