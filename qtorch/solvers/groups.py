"""A population cut into groups of neighbors, for migration."""

import torch
from torch import Tensor


class Groups:
    """Consecutive individuals form a group; the last group may be smaller."""

    def __init__(self, population: int, size: int, device: torch.device) -> None:
        size = min(size, population)
        self._own = torch.arange(population, device=device)
        self._group = self._own // size
        places = torch.arange(-(-population // size) * size, device=device)
        self._members = places.clamp(max=population - 1).view(-1, size)

    def lowest(self, cost: Tensor) -> Tensor:
        """int64 [population]: the best of each individual's group, given `cost` of that shape."""
        return cost.take(self._members).amin(dim=1).take(self._group)

    def sources(self, cost: Tensor) -> Tensor:
        """int64 [population]: whose solution each individual takes, given `cost` of that shape.

        That is its group's best. One that is just as good keeps its own, so variety survives.
        """
        lowest, place = cost.take(self._members).min(dim=1, keepdim=True)
        leader = self._members.gather(1, place).take(self._group)
        return torch.where(lowest.take(self._group) < cost, leader, self._own)
