import itertools

import networkx as nx
import numpy as np
import pytest

from benchmarks.coloring.alone import slices
from qtorch.graphs import Adjacency
from qtorch.graphs.generators import random_graph
from qtorch.problems import COLORING
from qtorch.problems.checkers import check, words
from qtorch.problems.checkers import covering as checker
from qtorch.problems.checkers.claim import Claim, WrongProof
from qtorch.problems.evidence import evidence
from qtorch.proofs.coloring.covering import member, relaxation, search, sets
from qtorch.proofs.coloring.covering.member import Covering
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.proofs.stepwise import completed
from tests.support import chromatic_number, complete, conflicts, make_task

FEW_OR_MANY = pytest.mark.parametrize("cases", [20, pytest.param(2000, marks=pytest.mark.slow)])
PENTAGON = Adjacency.from_pairs(5, [(v, (v + 1) % 5) for v in range(5)])


def maximal_sets(graph):
    return [frozenset(each) for each in nx.find_cliques(nx.complement(nx.Graph(graph.matrix())))]


def weighted_case(seed, most_vertices):
    random = np.random.default_rng(seed)
    size = int(random.integers(1, most_vertices))
    graph = random_graph(size, random.uniform(0.1 if size < 20 else 0.7, 0.95), seed)
    return graph, np.append(random.integers(0, 6, size), 0), random


def queens(side):
    squares = list(itertools.product(range(side), repeat=2))
    rows, columns = np.abs(np.array(squares)[:, None] - squares).transpose(2, 0, 1)
    return Adjacency.from_matrix((rows == 0) | (columns == 0) | (rows == columns))


def settle(graph, work=1e7):
    """The bounds and the colorings that it finds, from the worst of each."""
    outcomes = list(slices(Covering, graph, np.arange(graph.num_vertices), 1, work))
    colorings = [each.solution for each in outcomes if each.solution is not None]
    return [each.bound for each in outcomes if each.bound], colorings


@FEW_OR_MANY
def test_it_lists_exactly_the_heavy_maximal_sets(cases, monkeypatch):
    monkeypatch.setattr(sets, "STEP", 2000)
    monkeypatch.setattr(sets, "SETS_PER_STEP", 7)
    for seed in range(cases):
        graph, weights, random = weighted_case(seed, 80 if seed % 4 == 0 else 16)
        loads = {each: weights[list(each)].sum() for each in maximal_sets(graph)}
        least = int(random.integers(-1, max(loads.values()) + 2))
        lister = sets.IndependentSets(graph, max(map(len, loads)))
        table = completed(lister.listed(weights, least, len(loads)))
        found = [frozenset(row) - {graph.num_vertices} for row in table.tolist()]
        assert len(found) == len(set(found))
        assert set(found) == {each for each, load in loads.items() if load >= least}, seed
        assert completed(lister.listed(weights, 0, len(loads) - 1)) is None
        limit = completed(lister.heavier(weights, lambda: 1, wanted=seed % 3))[1]
        assert limit == max(1, *loads.values())


@FEW_OR_MANY
def test_both_searches_find_a_cover_exactly_if_there_is_one(cases, monkeypatch):
    monkeypatch.setattr(search, "STEP", 500)
    monkeypatch.setattr(search, "FEW_SETS", 4)
    monkeypatch.setattr(relaxation, "STEP", 0)
    for seed in range(cases):
        random = np.random.default_rng(seed)
        size, count = int(random.integers(4, 14)), int(random.integers(4, 13))
        rows = [random.permutation(size + 1)[:4] for _ in range(count)]
        table, everything = np.array(rows, dtype=np.int16), set(range(size))
        table[:, 1:][random.random((count, 3)) < seed % 2 / 2] = size
        for k in range(1, 6):
            choices = (each for n in range(k) for each in itertools.combinations(table, n + 1))
            covers = [each for each in map(np.concatenate, choices) if everything <= set(each)]
            answers = {
                search.branch_and_bound: bool(covers),
                search.partition: any((each < size).sum() == size for each in covers),
            }
            for seek, exists in answers.items():
                cover = completed(seek(table, size, k))
                assert bool(len(cover)) == exists == (everything <= set(cover.flat)), seed
                assert len(cover) <= k and all(row in table.tolist() for row in cover.tolist())


def test_wrong_weights_from_the_linear_program_change_no_answer(monkeypatch):
    random = np.random.default_rng(0)

    def nonsense(program, allowed, taken):
        yield 0
        return random.random(len(program.table)), random.integers(0, 9, len(program.covered))

    monkeypatch.setattr(relaxation.Relaxation, "solve", nonsense)
    table = np.array([(v, (v + 1) % 9) for v in range(9)], dtype=np.int16)
    assert [len(completed(search.branch_and_bound(table, 9, k))) for k in (4, 5)] == [0, 5]


@FEW_OR_MANY
@pytest.mark.parametrize("is_generated", [False, True])
def test_it_meets_brute_force(cases, is_generated, monkeypatch):
    if is_generated:
        monkeypatch.setattr(member, "MOST_LISTED", 0)
    met = 0
    for seed in range(cases):
        graph = weighted_case(seed, 15)[0]
        colors, (bounds, colorings) = chromatic_number(graph), settle(graph)
        for bound in bounds:
            assert bound.value <= colors, seed
            claim = Claim(graph, COLORING, bound.value, bound.evidence, thorough=True)
            assert (check(claim) is None) != bound.evidence["searched"]
        assert not any(conflicts(graph, each) for each in colorings), seed
        met += max((bound.value for bound in bounds), default=1) == colors
    assert met > 0.8 * cases


def test_queens_on_eight_rows_need_nine_colors_and_on_seven_only_seven():
    graph = queens(8)
    outcomes = slices(Covering, graph, np.arange(64), 8, 1e7)
    bound = next(each.bound for each in outcomes if each.bound)
    trusted = check(Claim(graph, COLORING, 9, bound.evidence, thorough=True))
    assert (bound.value, trusted) == (9, "the step from 8 colors to 9")
    assert len(set(settle(queens(7))[1][-1])) == 7


def test_it_settles_a_dense_graph_alike_in_slices_of_any_length():
    graph = random_graph(70, 0.9, 1)
    (bounds, colorings), (others, more) = settle(graph, 1), settle(graph, 1e8)
    assert bounds[-1].value == len(set(colorings[-1])) and not conflicts(graph, colorings[-1])
    assert bounds[-1].evidence == others[-1].evidence and np.array_equal(colorings, more)


def test_it_leaves_a_sparse_graph_at_once():
    outcomes = slices(Covering, random_graph(400, 0.03, 0), np.arange(400), 3, 1e9)
    assert sum(each.work for each in outcomes) < 1e8


def test_it_is_not_tried_without_the_memory():
    graph = complete(30)
    random = make_task(graph, 0).random
    assert Covering.fits(ColoringInstance(graph, random))
    assert not Covering.fits(ColoringInstance(graph, random, memory=10**7))


@FEW_OR_MANY
def test_the_checker_takes_the_true_limit_and_no_less(cases):
    for seed in range(cases):
        graph, weights, _ = weighted_case(seed, 30)
        limit = max(weights[list(each)].sum() for each in maximal_sets(graph))
        proof = evidence("covering", range(graph.num_vertices), weights=weights[:-1])
        proof["searched"] = False
        assert check(Claim(graph, COLORING, 0, proof | {"limit": int(limit) or 1}, True)) is None
        with pytest.raises(WrongProof):
            check(Claim(graph, COLORING, 0, proof | {"limit": int(limit) - 1}, True))


def test_the_checker_says_what_it_takes_on_trust(monkeypatch):
    proof = evidence("covering", range(5), weights=[1] * 5, limit=2, searched=False)
    assert words(proof) == "5 vertices, of which one color holds at most 2"
    assert check(Claim(PENTAGON, COLORING, 3, proof, thorough=True)) is None
    monkeypatch.setattr(checker, "MOST_STEPS", 1)
    trusted = check(Claim(PENTAGON, COLORING, 3, proof, thorough=True))
    assert trusted == "that no independent set weighs more than 2"


@pytest.mark.parametrize(
    "change",
    [
        {"limit": 3},
        {"limit": 0},
        {"limit": 2.0},
        {"weights": [1] * 6},
        {"weights": [1, 1, 1, 3, -1]},
        {"weights": [2**62] * 5},
        {"vertices": [0, 0, 1, 2, 3]},
    ],
)
def test_the_checker_refuses_other_evidence(change):
    proof = evidence("covering", range(5), weights=[1] * 5, limit=2, searched=False)
    with pytest.raises(WrongProof):
        check(Claim(PENTAGON, COLORING, 3, proof | change, thorough=True))
