"""A population of colorings that the annealing kernel moves, one to a thread."""

import numpy as np

from qtorch.kernels.palette import layout
from qtorch.kernels.palette.annealing import anneal
from qtorch.kernels.palette.layout import Links, Terms, Walker
from qtorch.solvers.hybrid.palette.landscape import aligned


class Walkers:
    """The tables follow from what is saved, and are made anew after a checkpoint."""

    SAVED = ("colors", "best", "prices", "tally")

    def __init__(self, links: Links, terms: Terms, population: int) -> None:
        self.links, self.terms, vertices = links, terms, len(terms.loads)
        self.colors, self.best = np.zeros((2, population, vertices), dtype=np.int32)
        # Rows are padded, so that two threads share no cache line.
        self.prices = np.zeros((population, terms.size + 8), dtype=np.float64)
        self.tally = np.zeros((population, layout.TALLY_LENGTH), dtype=np.int64)
        self._tables = (
            aligned((population, (vertices + 2) * terms.stride), terms.own.dtype),
            aligned((population, terms.size * links.words), np.dtype(np.int64)),
            np.zeros((population, terms.size + 8), dtype=np.int64),
            np.zeros((population, vertices + 16), dtype=np.int32),
            np.zeros((population, vertices + 64), dtype=np.bool_),
        )
        self._is_stale = np.ones(population, dtype=bool)

    def put(self, who: int | slice, colors: np.ndarray, price: float) -> None:
        """Starts afresh from `colors`, integer [vertices], with that `price` on overloads."""
        self.colors[who] = self.best[who] = colors
        self.prices[who], self._is_stale[who] = price, True
        self.tally[who, layout.LEAST_COST] = self.tally[who, layout.LEAST_OVERLOAD] = layout.NEVER

    def walk(
        self,
        price_range: tuple[float, float],
        temperatures: np.ndarray,
        work: float,
        enough: int,
        seeds: np.ndarray,
    ) -> np.ndarray:
        """The cost after each of the `temperatures`; both are [population, levels]."""
        self.tally[:, layout.IS_STALE] = self._is_stale
        self._is_stale[:] = False
        state = Walker(self.colors, self.best, self.prices, self.tally, *self._tables)
        costs = np.empty(temperatures.shape, dtype=np.int64)
        fixed = self.links, self.terms, state, price_range
        anneal(*fixed, temperatures, int(work), enough, seeds, costs)
        return costs

    @property
    def work(self) -> int:
        """Of the busiest in the last walk."""
        return int(self.tally[:, layout.WORK].max())

    @property
    def least_costs(self) -> np.ndarray:
        """int64 [population]: those of `best`, or NEVER for one that has not been valid."""
        return self.tally[:, layout.LEAST_COST]

    @property
    def least_overload(self) -> int:
        return int(self.tally[:, layout.LEAST_OVERLOAD].min())
