"""Sizes and conflict counts for whole populations of vertex sets."""

import torch
from torch import Tensor

_PIECE_ELEMENTS = 2**20


def count_members(members: Tensor) -> Tensor:
    """int64 [population], from `members`: bool [population, vertices]."""
    narrow = torch.int16 if members.shape[1] < 2**15 else torch.int32  # a third of the time
    return members.view(torch.uint8).to(narrow).sum(dim=1, dtype=narrow).long()


def count_missing_edges(members: Tensor, matrix: Tensor) -> Tensor:
    """int64 [population]: the pairs of members that are not adjacent.

    `members` is bool [population, vertices] and `matrix` is bool [vertices, vertices].
    """
    ones = members.float()
    piece = max(_PIECE_ELEMENTS // len(matrix), 1)
    # Counts below 2**24 are exact in float32, and a piece of the matrix at a time saves memory.
    joined = torch.cat([ones @ rows.float().T for rows in matrix.split(piece)], dim=1)
    sizes = count_members(members)
    return (sizes * (sizes - 1) - (joined * ones).long().sum(dim=1)) // 2
