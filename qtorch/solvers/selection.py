"""Choosing among individuals without waiting for the device. Lower costs are better."""

import torch
from torch import Tensor
from torch.nn.functional import pad

# The cost of an empty place, which any solution takes.
VACANT = 2**62


def choose_rows(first: Tensor, if_first: Tensor, otherwise: Tensor) -> Tensor:
    """`torch.where` by a bool [population] mask. A CPU copies whole rows three times as fast."""
    if first.device.type != "cpu":
        return torch.where(first[:, None], if_first, otherwise)
    population = len(first)
    rows = torch.arange(population, device=first.device).add_(first, alpha=population)
    return torch.cat([otherwise, if_first]).index_select(0, rows)


class Champion:
    """Each run's best solution so far, [runs, vertices], and its cost, int64 [runs].

    `solutions` is [population, vertices] and `cost` is int64 [population], run after run.
    """

    SAVED = ("solution", "cost")

    def __init__(self, solutions: Tensor, cost: Tensor, runs: int = 1) -> None:
        self._runs = torch.arange(runs, device=cost.device)
        self.cost, self.solution = self._leaders(solutions, cost)

    def challenge(self, solutions: Tensor, cost: Tensor, rows: Tensor | None = None) -> None:
        """If they are in another order, `rows`, int64 [runs, any], lists those of each run."""
        if rows is None:
            lowest, candidates = self._leaders(solutions, cost)
        else:
            lowest, places = cost.take(rows).min(dim=1)
            candidates = solutions.index_select(0, rows.gather(1, places[:, None])[:, 0])
        self.solution = torch.where((lowest < self.cost)[:, None], candidates, self.solution)
        self.cost = torch.minimum(lowest, self.cost)

    def best(self) -> Tensor:
        """[vertices]: the best solution of all runs."""
        return self.solution.index_select(0, self.cost.argmin(dim=0, keepdim=True))[0]

    def _leaders(self, solutions: Tensor, cost: Tensor) -> tuple[Tensor, Tensor]:
        by_run = cost.reshape(self._runs.shape[0], -1)
        lowest, places = by_run.min(dim=1)
        return lowest, solutions.index_select(0, places.add_(self._runs, alpha=by_run.shape[1]))


class Populations:
    """Independent populations of one size. A member is named by its place within its population.

    `genes` is [populations * size, vertices] and `cost` is int64 [populations, size].
    """

    SAVED = ("genes", "cost")

    def __init__(self, genes: Tensor, cost: Tensor) -> None:
        self.cost = cost
        (populations, size), vertices = cost.shape, genes.shape[1]
        self._starts = torch.arange(0, populations * size, size, device=cost.device)
        # torch scatters element by element, so rows are padded and moved as 8-byte words. A spare
        # row for each population takes the newcomers that do not enter.
        self._spares = torch.arange(len(genes), len(genes) + populations, device=cost.device)
        self._padding = -vertices % (8 // genes.itemsize)
        self._rows = genes.new_zeros((len(genes) + populations, vertices + self._padding))
        self._genes = self._rows[: len(genes), :vertices].copy_(genes)

    @property
    def genes(self) -> Tensor:
        return self._genes

    @genes.setter
    def genes(self, genes: Tensor) -> None:
        self._genes.copy_(genes)

    def take(self, places: Tensor) -> Tensor:
        """The genes at `places`, int64 [..., populations], as [..., populations, vertices]."""
        rows = self._rows.index_select(0, (places + self._starts).flatten())
        return rows[:, : self.genes.shape[1]].unflatten(0, places.shape)

    def lacks(self, genes: Tensor) -> Tensor:
        """bool [populations]: whether its row of `genes` differs from each of its members."""
        members = self._rows.view(torch.int64)[: len(self.genes)].unflatten(0, self.cost.shape)
        return (members != self._as_words(genes)[:, None]).any(dim=2).all(dim=1)

    def put(self, places: Tensor, enters: Tensor, genes: Tensor, cost: Tensor) -> None:
        """Where `enters`, gives a population's place to a newcomer. All lead with [populations]."""
        rows = places + self._starts
        self._rows.view(torch.int64).index_copy_(
            0, rows.where(enters, self._spares), self._as_words(genes)
        )
        self.cost.view(-1).scatter_(0, rows, torch.where(enters, cost, self.cost.take(rows)))

    def renew(self, chosen: Tensor, fresh: "Populations") -> None:
        """Replaces the `chosen` populations, a bool [populations] mask, with those of `fresh`."""
        members = chosen[:, None].expand_as(self.cost)
        self.genes = choose_rows(members.flatten(), fresh.genes, self.genes)
        self.cost = torch.where(members, fresh.cost, self.cost)

    def _as_words(self, genes: Tensor) -> Tensor:
        fits = genes.is_cpu and not self._padding  # a GPU gets the same steps for every size
        return (genes.contiguous() if fits else pad(genes, (0, self._padding))).view(torch.int64)
