"""A graph in the layouts that the operators read, each built when it is first needed."""

from functools import cached_property

import numpy as np
import torch
from torch import Tensor

from qtorch.graphs import Adjacency


class DeviceGraph:
    def __init__(self, adjacency: Adjacency, device: torch.device | str = "cpu") -> None:
        self.adjacency = adjacency
        self.device = torch.device(device)
        self.num_vertices = adjacency.num_vertices

    @cached_property
    def edges(self) -> Tensor:
        """int32 [2, edges], sorted, with the smaller ends in row 0."""
        return torch.from_numpy(np.ascontiguousarray(self.adjacency.edges.T)).to(self.device)

    @cached_property
    def matrix(self) -> Tensor:
        """bool [vertices, vertices]."""
        return torch.from_numpy(self.adjacency.matrix()).to(self.device)

    @cached_property
    def degrees(self) -> Tensor:
        """int32 [vertices]."""
        return torch.from_numpy(self.adjacency.degrees).int().to(self.device)

    @cached_property
    def words(self) -> Tensor:
        """int32 [vertices, words]: the bitsets, on the device."""
        return torch.from_numpy(self.bitsets.view(np.int32)).to(self.device)

    @cached_property
    def bitsets(self) -> np.ndarray:
        """The neighbors of each vertex, on the CPU."""
        return pack_rows(self.adjacency.matrix())


def pack_rows(matrix: np.ndarray, spare_rows: int = 0) -> np.ndarray:
    """int64 [rows, words], from a bool matrix: bit u % 64 of word u // 64 is column u.

    Rows are padded to whole 64-byte vectors.
    """
    shape = len(matrix) + spare_rows, -(-matrix.shape[1] // 512) * 64
    # torch aligns it to a cache line.
    packed = torch.zeros(shape, dtype=torch.uint8, device="cpu").numpy()
    rows = np.packbits(matrix, axis=1, bitorder="little")
    packed[: len(rows), : rows.shape[1]] = rows
    return packed.view(np.int64)
