"""Random numbers for the reference operators, bit for bit those of the other backends."""

import torch
from torch import Tensor

from qtorch.kernels.toolkit.splitmix import FIRST_MULTIPLIER, GOLDEN_GAMMA, SECOND_MULTIPLIER


def fill_random(words: Tensor, seed: int) -> None:
    counters = torch.arange(words.numel(), out=words.view(-1), device=words.device)
    _mix_(counters.mul_(GOLDEN_GAMMA).add_(seed))


def draw(seeds: Tensor, first_index: int, count: int) -> Tensor:
    """int64 [population, count]: that many words of each of `seeds`, int64 [population]."""
    indices = torch.arange(first_index, first_index + count, device=seeds.device)
    return _mix_(seeds[:, None] + indices * GOLDEN_GAMMA)


def below(words: Tensor, count: Tensor | int) -> Tensor:
    """Scales the low halves of random `words` to numbers below `count`, which is under 2**31."""
    return ((words & 0xFFFFFFFF) * count) >> 32


def any_of(choices: Tensor, words: Tensor) -> Tensor:
    """int64 [population]: a random place that is true in `choices`, bool [population, places].

    `words` is int64 [population]. With nothing to choose from, the result is `places`.
    """
    counts = choices.cumsum(dim=1)
    return (counts <= below(words, counts[:, -1])[:, None]).sum(dim=1)


def shuffled(seeds: Tensor, first_index: int, count: int) -> Tensor:
    """int64 [population, count]: a random permutation for each of `seeds`, int64 [population]."""
    places = below(draw(seeds, first_index, count), torch.arange(1, count + 1, device=seeds.device))
    order = torch.zeros_like(places)
    for item, place in enumerate(places.split(1, dim=1)):
        order[:, item : item + 1] = order.gather(1, place)
        order.scatter_(1, place, item)
    return order


def _mix_(words: Tensor) -> Tensor:
    _fold_(words, 30).mul_(FIRST_MULTIPLIER)
    _fold_(words, 27).mul_(SECOND_MULTIPLIER)
    return _fold_(words, 31)


def _fold_(words: Tensor, shift: int) -> Tensor:
    # torch shifts the sign bit in, and the mask takes it out again.
    return words.bitwise_xor_((words >> shift).bitwise_and_(2 ** (64 - shift) - 1))
