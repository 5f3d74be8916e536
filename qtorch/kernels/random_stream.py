"""A solver's private generator."""

import hashlib

import torch
from torch import Tensor

from qtorch.kernels import numba_backend
from qtorch.kernels.backend import Backend
from qtorch.kernels.toolkit.splitmix import GOLDEN_GAMMA, as_int64


class RandomStream:
    """Counter-based random numbers: the whole state is one integer, `position`.

    torch's own CPU generator fills a tensor on one thread, and its CUDA generator gives other
    numbers. This stream fills in parallel and is the same on every device and backend.
    """

    SAVED = ("position",)

    def __init__(self, seed: int, backend: Backend, device: torch.device, island: int = 0) -> None:
        key = b"%d/%d" % (seed, island) if island else b"%d" % seed
        digest = hashlib.blake2b(key, digest_size=8).digest()
        self.position = int.from_bytes(digest, "little", signed=True)
        self._backend = backend
        self._device = device

    def fill(self, words: Tensor) -> Tensor:
        """Overwrites `words`, contiguous int64 of any shape, with random bits."""
        return self._fill(self._backend, words)

    def words(self, *shape: int) -> Tensor:
        return self.fill(torch.empty(shape, dtype=torch.int64, device=self._device))

    def host_words(self, *shape: int) -> Tensor:
        """The same words on the CPU, without waiting for a device that is busy."""
        return self._fill(numba_backend, torch.empty(shape, dtype=torch.int64, device="cpu"))

    def _fill(self, backend: Backend, words: Tensor) -> Tensor:
        backend.fill_random(words, self.position)
        self.position = as_int64(self.position + words.numel() * GOLDEN_GAMMA)
        return words


def threshold(probability: float) -> int:
    """The number that a random word is below with `probability`."""
    return min(int(probability * 2**64) - 2**63, 2**63 - 1)


def numbers_below(words: Tensor, count: Tensor | int) -> Tensor:
    """Turns random `words`, int64 of any shape, into numbers below `count`, at most 2**31."""
    return (words & 0xFFFFFFFF).mul_(count).bitwise_right_shift_(32)


def happens(words: Tensor, probability: float) -> Tensor:
    """Turns random `words`, int64 of any shape, into bools that are true with `probability`."""
    return words < threshold(probability)
