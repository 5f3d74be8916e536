"""Populations cut into groups of neighbors, for migration."""

import torch
from torch import Tensor


class Groups:
    """Consecutive individuals of one run form a group; a run's last group may be smaller.

    Each tensor is int64 [runs * population], run after run.
    """

    def __init__(self, population: int, size: int, device: torch.device, runs: int = 1) -> None:
        size = min(size, population)
        groups = -(-population // size)
        self._own = torch.arange(runs * population, device=device)
        self._group = self._own // population * groups + self._own % population // size
        places = torch.arange(groups * size, device=device).clamp(max=population - 1)
        self._members = (self._own[::population, None] + places).view(-1, size)

    def lowest(self, cost: Tensor) -> Tensor:
        """The best `cost` in each individual's group."""
        return cost.take(self._members).amin(dim=1).take(self._group)

    def sources(self, cost: Tensor, keep_equals: bool = True) -> Tensor:
        """Whose solution each individual takes: that of the first of its group's best.

        With `keep_equals`, one that is just as good keeps its own, so variety survives.
        """
        lowest, place = cost.take(self._members).min(dim=1, keepdim=True)
        leader = self._members.gather(1, place).take(self._group)
        if not keep_equals:
            return leader
        return torch.where(lowest.take(self._group) < cost, leader, self._own)
