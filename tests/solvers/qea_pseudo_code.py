"""Das and Khan's two algorithms as printed: one individual and one (alpha, beta) pair at a time.

Only the random draws come from qtorch. The numbers in comments are lines of the papers' listings.
"""

import math
from dataclasses import dataclass

import numpy as np
import torch

from qtorch.kernels import RandomStream
from qtorch.kernels.torch_backend.draws import below, draw, shuffled
from tests.support import CPU, KERNELS

# Table 1, by x, b and whether x is at least as good as b. The other six angles are 0.
TABLE = {(0, 1, False): 0.01 * math.pi, (1, 0, False): -0.01 * math.pi}


@dataclass
class Draws:
    """One individual's, in one generation. The repair's all come from `seed`."""

    for_qbits: np.ndarray
    for_rotation: float | None
    seed: torch.Tensor


def draws_of_each_generation(individuals, shape):
    """The numbers that a solver with seed 0 draws, as uniform ones from 0 to 1."""
    stream, count = RandomStream(0, KERNELS["numba"], CPU), individuals * math.prod(shape)
    seeds, coins = stream.words(individuals), [None] * individuals
    while True:
        noise = stream.words(-(-count // 4)).numpy().view(np.int16)[:count].astype(float)
        uniform = (0.5 + (noise + (noise >= 0)) / 65535).reshape(individuals, *shape)
        yield list(map(Draws, uniform, coins, seeds[:, None]))
        seeds, words = stream.words(2, individuals)
        coins = [word / 2**64 + 0.5 for word in words.tolist()]


class Coloring:
    rotation_probability = 0.7

    def __init__(self, graph):
        self.adjacent = graph.matrix()
        self.shape = graph.max_degree + 1, graph.num_vertices

    def repair(self, x, seed):
        rows, size = x.shape
        vertices = shuffled(seed, 0, size)[0].tolist()
        shuffled_colors = shuffled(seed, size, rows)[0].tolist()[::-1]

        def most_to_least_used():
            return sorted(shuffled_colors, key=lambda i: -x[i].sum())

        def is_colorable(v, i):
            return not any(x[i, u] for u in range(size) if self.adjacent[v, u])

        ordering = most_to_least_used()
        for v in vertices:  # 02
            is_colored = False
            for i in [i for i in ordering if x[i, v]]:  # 05
                if not is_colored and is_colorable(v, i):
                    is_colored = True
                else:  # 08, and the erratum
                    x[i, v] = 0
        for v in sorted(vertices, key=lambda v: -self.adjacent[v].sum()):  # 14
            is_colored = x[:, v].any()
            for i in [i for i in most_to_least_used() if x[i].any()]:  # 17
                if not is_colored and is_colorable(v, i):
                    x[i, v], is_colored = 1, True
            if not is_colored:  # 25
                x[next(i for i in shuffled_colors if not x[i].any()), v] = 1

    def cost(self, x):
        return x.any(axis=1).sum()

    def as_stored(self, x):
        return x.argmax(axis=0).tolist()


class Clique:
    rotation_probability = 0.65

    def __init__(self, graph):
        self.adjacent, self.shape = graph.matrix(), (graph.num_vertices,)

    def repair(self, x, seed):
        m, row_words = len(x), -(-len(x) // 64)
        coins = draw(seed, m + 1, m * row_words).view(m, row_words).tolist()
        for i in range(m):  # 02
            if x[i]:  # 04
                for j in range(m):  # 06
                    if x[j] and i != j and not self.adjacent[i, j]:  # 08, 10
                        x[i if coins[i][j // 64] >> j % 64 & 1 else j] = 0  # 12
        self.improve(x, int(below(draw(seed, m, 1), m)))

    def improve(self, x, position):
        for i in [*range(position, len(x)), *range(position)]:  # 03, 09
            if not x[i] and self.adjacent[i, x == 1].all():
                x[i] = 1

    def cost(self, x):
        return -x.sum()

    def as_stored(self, x):
        return (x == 1).tolist()


def gate(alpha, beta, angle, epsilon):
    cos, sin = math.cos(angle), math.sin(angle)
    alpha, beta = cos * alpha - sin * beta, sin * alpha + cos * beta
    if alpha**2 <= epsilon and beta**2 >= 1 - epsilon:
        return math.sqrt(epsilon), math.sqrt(1 - epsilon)
    if alpha**2 >= 1 - epsilon and beta**2 <= epsilon:
        return math.sqrt(1 - epsilon), math.sqrt(epsilon)
    return alpha, beta


class PrintedQea:
    """One run. `draws` are those of generation 0. The papers leave the last three open."""

    def __init__(self, problem, draws, epsilon, group_size, local_migration, global_migration):
        self.problem, self.t, self.epsilon, self.group_size = problem, 0, epsilon, group_size
        self.local_period, self.global_period = local_migration, global_migration
        self.Q = [np.full((*problem.shape, 2), 1 / math.sqrt(2)) for _ in draws]
        self.B = [self.make(q, own) for q, own in zip(self.Q, draws, strict=True)]

    def make(self, q, draws):
        x = np.zeros(self.problem.shape, dtype=int)
        for place in np.ndindex(x.shape):
            x[place] = draws.for_qbits[place] < q[place][1] ** 2
        self.problem.repair(x, draws.seed)
        return x

    def update(self, q, x, b):
        is_as_good = self.problem.cost(x) <= self.problem.cost(b)
        for place in np.ndindex(x.shape):
            angle, (alpha, beta) = TABLE.get((x[place], b[place], is_as_good), 0), q[place]
            q[place] = gate(alpha, beta, angle if alpha * beta > 0 else -angle, self.epsilon)

    def generation(self, draws):
        cost, self.t = self.problem.cost, self.t + 1
        made = [self.make(q, own) for q, own in zip(self.Q, draws, strict=True)]
        for q, x, b, own in zip(self.Q, made, self.B, draws, strict=True):
            if own.for_rotation < self.problem.rotation_probability:
                self.update(q, x, b)
        self.B = [min(x, b, key=cost) for x, b in zip(made, self.B, strict=True)]
        self.b = min(self.B, key=cost)
        if self.t % self.global_period == 0:
            self.B = [self.b for _ in self.B]
        elif self.t % self.local_period == 0:
            for first in range(0, len(self.B), self.group_size):
                group = self.B[first : first + self.group_size]
                self.B[first : first + self.group_size] = [min(group, key=cost)] * len(group)
