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
    def bitsets(self) -> np.ndarray:
        """int64 [vertices, words] on the CPU: bit u % 64 of word u // 64 marks neighbor u.

        Rows are padded to whole 64-byte vectors.
        """
        shape = self.num_vertices, -(-self.num_vertices // 512) * 64
        packed = torch.zeros(shape, dtype=torch.uint8).numpy()  # torch aligns it to a cache line
        rows = np.packbits(self.adjacency.matrix(), axis=1, bitorder="little")
        packed[:, : rows.shape[1]] = rows
        return packed.view(np.int64)
