"""Seeded clique problems, and their optima by brute force in exact arithmetic."""

from fractions import Fraction

import numpy as np
import pytest

from qtorch.graphs import Adjacency
from qtorch.proofs.clique_instance import CliqueInstance

WEIGHTS = [
    lambda random, size: np.ones(size),
    lambda random, size: np.ones(size),
    lambda random, size: random.integers(1, 4, size),
    lambda random, size: random.integers(1, 200, size),
    lambda random, size: 2**36 + random.integers(0, 3, size),
    lambda random, size: 2**53 - random.integers(0, 4, size),
    lambda random, size: random.integers(1, 8, size) / 10,
    lambda random, size: random.choice([0.1, 0.3, 1000.1], size),
    lambda random, size: 1 + random.integers(0, 4, size) * 2.0**-52,
    lambda random, size: 10.0 ** random.uniform(-30, 30, size),
]


def samples(quick, thorough):
    """Gives a test `seeds`: a few in every run, and many under the marker `slow`."""
    many = pytest.param(range(quick, quick + thorough), id="many", marks=pytest.mark.slow)
    return pytest.mark.parametrize("seeds", [pytest.param(range(quick), id="few"), many])


def case(seed, most=30):
    random = np.random.default_rng(seed)
    size, density = random.integers(1, most + 1), random.choice([0.1, 0.3, 0.5, 0.7, 0.8, 0.9])
    joined = Adjacency.from_matrix(random.random((size, size)) < density)
    weights = WEIGHTS[seed % len(WEIGHTS)](random, size).astype(float)
    complement = bool(random.integers(2))
    return CliqueInstance(joined.complement() if complement else joined, weights, complement)


def joined(instance):
    return instance.graph.complement() if instance.complement else instance.graph


def exact_weight(instance, vertices):
    return sum(map(Fraction, instance.weights[vertices].tolist()))


def optimum(instance):
    """Tries every vertex in and out, and remembers the answer for each set of candidates."""
    rows = [sum(1 << int(v) for v in np.flatnonzero(row)) for row in joined(instance).matrix()]
    fractions = list(map(Fraction, instance.weights.tolist()))
    scale = max(each.denominator for each in fractions)
    weights, known = [int(each * scale) for each in fractions], {0: 0}

    def best(candidates):
        if candidates not in known:
            last = candidates.bit_length() - 1
            rest = candidates ^ (1 << last)
            known[candidates] = max(best(rest), weights[last] + best(rest & rows[last]))
        return known[candidates]

    return Fraction(best((1 << len(rows)) - 1), scale)
