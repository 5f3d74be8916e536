"""What shows that a square of numbers is an adjacency matrix, and not rows of something else."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Square:
    entries: np.ndarray

    @property
    def is_symmetric(self) -> bool:
        return np.array_equal(self.entries, self.entries.T)

    @property
    def is_triangular(self) -> bool:
        return not (np.triu(self.entries, 1).any() and np.tril(self.entries, -1).any())

    @property
    def is_binary(self) -> bool:
        return bool(np.isin(self.entries, (0, 1)).all())

    @property
    def has_empty_diagonal(self) -> bool:
        return not self.entries.diagonal().any()

    @property
    def has_even_diagonal(self) -> bool:
        """Either no vertex has an entry of its own, or each has."""
        return self.has_empty_diagonal or bool(self.entries.diagonal().all())

    @property
    def is_adjacency(self) -> bool:
        """The smaller a square is, the more it takes to rule out chance."""
        if len(self.entries) < 3:
            return self.has_empty_diagonal and (self.is_binary or self.is_symmetric)
        if len(self.entries) == 3:
            is_regular = self.is_binary or self.is_symmetric or self.is_triangular
            # A matrix of shared students has each exam's own on its diagonal.
            is_tally = (self.entries.diagonal() >= self.entries).all() or self.is_binary
            return bool(
                (self.has_empty_diagonal and is_regular) or (is_tally and self.is_symmetric)
            )
        return (
            self.is_symmetric
            or self.has_empty_diagonal
            or (self.is_binary and self.has_even_diagonal)
        )
