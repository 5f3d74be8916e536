"""Compiles each kernel at every size that the papers' tables and the DSJC graphs can give it.

The catalog has no degrees, so a graph counts with every number of colors up to its vertices.
"""

import argparse
from collections.abc import Iterator
from types import SimpleNamespace

import torch
from omegaconf import OmegaConf

from benchmarks.gpu.resources import ARCHITECTURES, compiled, usage
from benchmarks.tables import print_table
from qtorch.cli.schema import config_folder
from qtorch.engine.gpu_kernels import kernel_sizes
from qtorch.graphs import load_graph
from qtorch.graphs.catalog import catalog
from qtorch.kernels import triton_backend
from qtorch.kernels.triton_backend.launching import color_block, vertex_block
from qtorch.solvers import find_solver, registry


def graphs_of(solver: str) -> list[str]:
    names = [name for name in catalog() if name.startswith("DSJC")]
    if (preset := config_folder() / "experiment" / f"{solver}_paper.yaml").exists():
        names += OmegaConf.load(preset).hydra.sweeper.params.graph.replace(" ", "").split(",")
    return names


def blocks() -> dict[str, set[tuple[int, int]]]:
    """By operator, its blocks of vertices and colors. Raises if a graph is beyond the limits."""
    every: dict[str, set[tuple[int, int]]] = {}
    for solver in registry():
        for name in graphs_of(solver):
            size = catalog()[name].vertices if name in catalog() else load_graph(name).num_vertices
            sizes = kernel_sizes(find_solver(solver), size, size - 1, size - 1)
            for operator, (vertices, colors) in sizes.items():
                palettes = {color_block(each) for each in range(colors + 1)}
                every.setdefault(operator, set()).update(
                    (vertex_block(vertices), palette) for palette in palettes
                )
    return every


def empty_arguments(operator: str, size: int, colors: int) -> list[tuple[object, ...]]:
    """One set of arguments for each type of genes. Only their shapes and types count."""

    def empty(*shape: int, dtype: torch.dtype = torch.int64) -> torch.Tensor:
        return torch.empty(shape, dtype=dtype)

    graph = SimpleNamespace(
        matrix=empty(size, size, dtype=torch.bool),
        words=empty(size, size // 32, dtype=torch.int32),
        degrees=empty(size, dtype=torch.int32),
    )
    seeds, flags = empty(1), empty(2, 1, dtype=torch.bool)
    parents = empty(2, 1, size, dtype=torch.int32)
    by_operator: dict[str, list[tuple[object, ...]]] = {
        "fill_random": [(empty(size), 0)],
        "repair_coloring": [(graph, empty(1, colors, size, dtype=torch.bool), seeds)],
        "repair_clique": [(graph, empty(1, size, dtype=torch.bool), seeds)],
        "resolve_conflicts": [(graph, empty(1, size), colors, seeds)],
        "breed": [(graph, parents, colors, seeds, flags, empty(2, 1))],
        "shift_conflicts": [
            (graph, empty(1, size, dtype=genes), seeds, flags)
            for genes in (torch.uint8, torch.int32)
        ],
        "tabu_search": [(graph, empty(1, size), colors, 1, seeds)],
    }
    return by_operator[operator]


def rows() -> Iterator[list[object]]:
    for name, sizes in sorted(blocks().items()):
        forms = [
            list(compiled(getattr(triton_backend, name), arguments))
            for size, colors in sorted(sizes)
            for arguments in empty_arguments(name, size, colors)
        ]
        usages = (zip(*map(usage, kernels), strict=True) for kernels in zip(*forms, strict=True))
        worst = (" / ".join(str(max(column)) for column in each) for each in usages)
        yield [f"`{name}`", len(forms), *worst]


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print_table(["kernel", "forms", *(f"sm_{each}" for each in ARCHITECTURES)], rows())


if __name__ == "__main__":
    main()
