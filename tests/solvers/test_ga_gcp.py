"""ga_gcp beside the paper's steps E to I."""

import pytest

from qtorch import load_graph
from qtorch.kernels.toolkit.threads import limited_threads
from tests.support import KERNELS, conflicts, graph_of, make_solver, make_task

POPULATION, RUNS = 5, 4


@pytest.fixture(autouse=True)
def one_thread():
    with limited_threads(1):
        yield


class Paper:
    """One run, one sequence at a time, with the choices and errata of docs/ga_gcp.md."""

    def __init__(self, graph, k, words, replace):
        self.graph, self.k, self.replace = graph, k, replace
        self.population = [[(word % 2**32) * k >> 32 for word in each] for each in words]
        self.generations = self.crossovers = self.mutations = self.copies = 0

    def fitness(self, sequence):
        return conflicts(self.graph, sequence)

    def expected_numbers(self):
        fitness = [self.fitness(each) for each in self.population]
        return [POPULATION * each / (sum(fitness) or 1) for each in fitness]

    def crossover(self, sequence):
        for q, r in self.graph.edges.tolist():
            if sequence[q] == sequence[r]:
                sequence[r] = (sequence[r] + 1) % self.k
                self.crossovers += 1

    def mutation(self, sequence):
        for f, g in self.graph.edges.tolist():
            if sequence[f] == sequence[g]:
                sequence[f] = (sequence[f] - 1) % self.k
                self.mutations += 1

    def generation(self, words):
        if 0 in map(self.fitness, self.population):
            return
        self.generations += 1
        i, j = sorted(range(POPULATION), key=self.expected_numbers().__getitem__)[:2]
        offspring = list(self.population[i]), list(self.population[j])
        for operator, word in zip((self.crossover, self.mutation), words, strict=True):
            if (word + 2**63) / 2**64 < 0.7:
                for each in offspring:
                    operator(each)
        for parent, child in zip((i, j), offspring, strict=True):
            expected = self.expected_numbers()
            worst = expected.index(max(expected))
            lead = self.fitness(self.population[worst]) - self.fitness(child)
            if child in self.population:
                self.copies += 1
            elif self.replace == "parents":
                self.population[parent] = child
            elif lead > 0 or (lead == 0 and parent == i):
                self.population[worst] = child


@pytest.mark.parametrize(("backend", "generations"), [("numba", 30), ("torch", 4)])
@pytest.mark.parametrize("reading", [{}, {"replace": "worst"}])
def test_the_published_form_follows_the_paper(reading, backend, generations):
    graph, k = load_graph("queen6_6").adjacency, 8
    options = {"as_published": True, "runs": RUNS, "k": k, **reading}
    solver = make_solver("ga_gcp", graph, kernels=KERNELS[backend], **options)
    random, replace = make_task(graph, 0).random, reading.get("replace", "parents")
    first = random.words(RUNS, POPULATION, graph.num_vertices).tolist()
    papers = [Paper(graph, k, words, replace) for words in first]
    for _ in range(generations):
        solver.advance()
        for paper, words in zip(papers, random.words(2, RUNS).T.tolist(), strict=True):
            paper.generation(words)
        assert solver.members.genes.tolist() == [
            sequence for paper in papers for sequence in paper.population
        ]
    efforts = [[paper.generations, paper.crossovers, paper.mutations] for paper in papers]
    assert solver.effort.T.tolist() == efforts
    assert any(paper.copies for paper in papers)


@pytest.mark.parametrize("replace", ["worst", "parents"])
def test_the_members_stay_distinct_where_there_are_few_sequences(replace):
    path = graph_of(4, (0, 1), (1, 2), (2, 3))
    solver = make_solver("ga_gcp", path, k=2, runs=50, distinct=True, replace=replace)
    for _ in range(5):
        populations = solver.members.genes.reshape(50, POPULATION, 4).tolist()
        assert all(len(set(map(tuple, each))) == POPULATION for each in populations)
        solver.advance()
