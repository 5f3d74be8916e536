"""ma_gcp beside the paper's thirteen lines, and as a batch of runs."""

import pytest
import torch

from qtorch import load_graph
from qtorch.graphs.generators import random_graph
from qtorch.kernels.toolkit.threads import limited_threads
from qtorch.kernels.torch_backend.draws import draw, shuffled
from tests.support import KERNELS, make_solver, make_task, run, timeless


@pytest.fixture(autouse=True)
def one_thread():
    with limited_threads(1):
        yield


def pick(choices, word):
    return choices[(word % 2**32) * len(choices) >> 32]


def happens(word, probability):
    return (word + 2**63) / 2**64 < probability


class Paper:
    """Section IV, on one binary matrix at a time. It shares only random words with the solver."""

    def __init__(self, graph, size, seed):
        self.adjacent, self.random = graph.matrix(), make_task(graph, seed).random
        self.rows, self.columns = range(graph.max_degree + 1), range(graph.num_vertices)
        self.improvement_probability = 0.1 if graph.num_edges < 10 * graph.num_vertices else 0.25
        self.random.words(len(self.columns))  # the solver's hash keys
        first = self.random.words(size, len(self.columns)).tolist()
        self.population = [self.initialization(words) for words in first]
        for chromosome, seed in zip(self.population, self.random.words(size, 1), strict=True):
            self.first_correction(chromosome, seed)

    def words_of(self, seed):
        return draw(seed, 0, 3 * len(self.columns) + 2)[0].tolist()

    def ones(self, chromosome, column):
        return [row for row in self.rows if chromosome[row][column]]

    def used(self, chromosome):
        return [row for row in self.rows if any(chromosome[row])]

    def fitness(self, chromosome):
        return len(self.used(chromosome))

    def free(self, chromosome, column, rows):
        neighbors = self.adjacent[column].nonzero()[0]
        return [row for row in rows if not any(chromosome[row][other] for other in neighbors)]

    def move(self, chromosome, column, target):
        for row in self.rows:
            chromosome[row][column] = int(row == target)

    def initialization(self, words):
        return [[int(pick(self.rows, word) == row) for word in words] for row in self.rows]

    def first_correction(self, chromosome, seed):
        size = len(self.columns)
        order, words = shuffled(seed, 0, size)[0].tolist(), self.words_of(seed)[size:]
        while conflicting := [
            column
            for column in order
            if not self.free(chromosome, column, self.ones(chromosome, column))
        ]:
            column = conflicting[0]
            target = pick(self.free(chromosome, column, self.rows), words[column])
            self.move(chromosome, column, target)

    def correction(self, chromosome, words):
        size = len(self.columns)
        for column in self.columns:
            if len(ones := self.ones(chromosome, column)) == 2:
                chromosome[ones[words[2 * size + 2 + column // 64] >> column % 64 & 1]][column] = 0
        start = pick(self.columns, words[2 * size])
        for column in [*self.columns[start:], *self.columns[:start]]:
            if not self.ones(chromosome, column):
                used = self.used(chromosome)
                unused = [row for row in self.rows if row not in used]
                rows = self.free(chromosome, column, used) or unused
                chromosome[pick(rows, words[column])][column] = 1

    def improvement(self, chromosome, words):
        size, used = len(self.columns), self.used(chromosome)
        least = min(sum(chromosome[row]) for row in used)
        lowest = pick([row for row in used if sum(chromosome[row]) == least], words[2 * size + 1])
        used.remove(lowest)
        for column in self.columns:
            if chromosome[lowest][column] and (rows := self.free(chromosome, column, used)):
                self.move(chromosome, column, pick(rows, words[size + column]))

    def replacement(self, offspring):
        fitness = [self.fitness(each) for each in self.population]
        if self.fitness(offspring) < max(fitness) and offspring not in self.population:
            self.population[fitness.index(max(fitness))] = offspring

    def generation(self):
        drawn = self.random.words(8, 1)
        first, second, crosses, point, *improves = drawn[:6, 0].tolist()
        mother = pick(self.population, first)
        father = pick([each for each in self.population if each is not mother], second)
        cut = pick(self.rows[1:], point) if happens(crosses, 0.7) else 0
        offspring = [
            [list(row) for row in above[:cut] + below[cut:]]
            for above, below in ((father, mother), (mother, father))
        ]
        for child, seed, coin in zip(offspring, drawn[6:], improves, strict=True):
            self.correction(child, self.words_of(seed))
            if happens(coin, self.improvement_probability):
                self.improvement(child, self.words_of(seed))
        for child in offspring:
            self.replacement(child)


def matrices(solver):
    return torch.nn.functional.one_hot(solver.members.genes.long(), solver.palette).mT.tolist()


@pytest.mark.parametrize(
    ("graph", "backend", "generations"),
    [
        (load_graph("myciel4").adjacency, "numba", 150),
        (random_graph(70, 0.4), "numba", 40),
        (load_graph("myciel3").adjacency, "torch", 15),
    ],
)
def test_the_published_form_follows_the_paper(graph, backend, generations):
    options = {"as_published": True, "population": 6, "seed": 1}
    solver = make_solver("ma_gcp", graph, kernels=KERNELS[backend], **options)
    paper, first = Paper(graph, 6, seed=1), matrices(solver)
    assert first == paper.population
    for _ in range(generations):
        solver.advance()
        paper.generation()
        assert matrices(solver) == paper.population
        assert solver.best_value() == min(map(paper.fitness, paper.population))
    assert sum(each not in first for each in paper.population) >= 3


def test_what_happens_in_one_run_changes_no_other():
    graph, options = load_graph("queen5_5").adjacency, {"populations": 2, "population": 6}
    plain, lucky = (make_solver("ma_gcp", graph, runs=3, restart=20, **options) for _ in range(2))
    # The middle run starts from populations that have had a long search.
    donor = make_solver("ma_gcp", graph, seed=1, restart=None, **options)
    for _ in range(100):
        donor.advance()
    lucky.members.genes[12:24], lucky.members.cost[2:4] = donor.members.genes, donor.members.cost
    lucky.hashes[2:4] = (donor.members.genes.double() @ lucky.hash_keys).view(2, 6)
    for generation in range(1, 101):
        plain.advance()
        lucky.advance()
        for each in (lambda at: at.members.genes.reshape(3, -1), lambda at: at.run_solutions()):
            same = (each(plain) == each(lucky)).all(dim=1).tolist()
            assert same[0] and same[2]
            assert generation != 10 or not same[1]
    assert len(plain.run_solutions().unique(dim=0)) == 3


def test_each_run_keeps_the_best_of_its_own_populations():
    options = {"runs": 4, "populations": 3, "population": 5, "restart": None}
    solver = make_solver("ma_gcp", load_graph("queen6_6").adjacency, **options)
    for _ in range(60):
        solver.advance()
        assert torch.equal(solver.champion.cost, solver.members.cost.view(4, -1).amin(dim=1))


def test_a_batch_gives_the_same_runs_on_each_backend():
    options = {"runs": 5, "populations": 2, "population": 3, "restart": 4}
    graph = load_graph("myciel3")
    fast, plain = (run(graph, "ma_gcp", 6, backend=each, **options) for each in KERNELS)
    assert timeless(fast) == timeless(plain)
    assert (len(fast.runs), min(each["value"] for each in fast.runs)) == (5, fast.value)
