"""Each operator on cases small enough to work out on paper, under 200 seeds."""

import pytest
import torch

from qtorch.kernels import DeviceGraph
from tests.support import KERNELS, graph_of, random_words

SEEDS = random_words(0, 200)
PATH = DeviceGraph(graph_of(4, (0, 1), (1, 2), (2, 3)))
TRIANGLE = DeviceGraph(graph_of(3, (0, 1), (0, 2), (1, 2)))

pytestmark = pytest.mark.parametrize("kernels", KERNELS.values(), ids=KERNELS)


def repeated(value, dtype):
    tensor = torch.tensor(value, dtype=dtype)
    return tensor.expand(len(SEEDS), *tensor.shape).clone()


def outcomes(rows):
    return set(map(tuple, rows.long().tolist()))


@pytest.mark.parametrize(
    ("observed", "expected"),
    [
        # A valid matrix stays.
        ([[1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0]], {(0, 1, 2, 0)}),
        # Of two 1s in a column, that of the more used color stays.
        ([[1, 0, 0, 0], [0, 1, 0, 1], [1, 0, 1, 0]], {(2, 1, 2, 1)}),
        # An empty column takes a used color that fits.
        ([[1, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 0]], {(0, 1, 0, 1)}),
        # An unused color comes last.
        ([[1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 0, 0]], {(0, 1, 2, 0)}),
        # Of two neighbors with one color, the first to be visited loses it.
        ([[1, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], {(0, 2, 1, 2), (1, 0, 1, 2), (2, 0, 1, 2)}),
    ],
)
def test_repair_coloring(kernels, observed, expected):
    assert (
        outcomes(kernels.repair_coloring(PATH, repeated(observed, torch.bool), SEEDS)) == expected
    )


def test_repair_clique_keeps_one_of_a_pair_at_even_odds(kernels):
    two_edges = DeviceGraph(graph_of(4, (0, 1), (2, 3)))
    cliques = kernels.repair_clique(two_edges, repeated([1, 0, 0, 1], torch.bool), SEEDS)
    assert outcomes(cliques) == {(1, 1, 0, 0), (0, 0, 1, 1)}
    assert 70 < cliques[:, 0].sum() < 130


def test_improvement_starts_at_a_random_position(kernels):
    # From positions 0 and 3 vertex 0 comes first, and from 1 and 2 it is vertex 2.
    cliques = kernels.repair_clique(PATH, repeated([0, 1, 0, 0], torch.bool), SEEDS)
    assert outcomes(cliques) == {(1, 1, 0, 0), (0, 1, 1, 0)}


def test_resolve_conflicts_moves_one_end_to_a_free_color(kernels):
    resolved = kernels.resolve_conflicts(PATH, repeated([0, 0, 1, 2], torch.int64), 3, SEEDS)
    assert outcomes(resolved) == {(1, 0, 1, 2), (2, 0, 1, 2), (0, 2, 1, 2)}


def breed(kernels, first, second, cut, improves):
    parents = torch.stack([repeated(first, torch.int32), repeated(second, torch.int32)])
    flags = torch.full((2, len(SEEDS)), improves)
    cuts, seeds = repeated(cut, torch.int64), random_words(1, 2, len(SEEDS))
    return [outcomes(side) for side in kernels.breed(PATH, parents, 3, cuts, flags, seeds)[0]]


def test_crossover_exchanges_rows_and_corrects_columns(kernels):
    # The first child has rows {1, 3}, {1}, {2}: vertex 1 has two colors and vertex 0 has none.
    first, _ = breed(kernels, [0, 1, 2, 0], [1, 0, 1, 0], cut=1, improves=False)
    assert first == {(2, 0, 2, 0), (0, 1, 2, 0), (2, 1, 2, 0)}


def test_improvement_empties_the_least_used_color(kernels):
    stuck, emptied = breed(kernels, [0, 1, 0, 1], [0, 1, 0, 2], cut=0, improves=True)
    assert stuck == {(0, 1, 0, 1)}
    assert emptied == {(0, 1, 0, 1), (0, 2, 0, 2)}


def test_conflict_operators_visit_the_edges_in_turn_and_wrap(kernels):
    genes = torch.tensor([[2, 2, 2], [0, 0, 0], [0, 0, 0], [1, 1, 1]], dtype=torch.uint8)
    applies = torch.tensor([[True, False, True, False], [False, True, True, False]])
    shifted, changes = kernels.shift_conflicts(TRIANGLE, genes, torch.tensor([3]), applies)
    assert shifted.tolist() == [[2, 0, 1], [2, 2, 0], [0, 1, 2], [1, 1, 1]]
    assert changes.tolist() == [[3, 0, 3, 0], [0, 2, 0, 0]]


def test_tabu_search_takes_a_best_move(kernels):
    best, left, made = kernels.tabu_search(PATH, repeated([0, 0, 1, 0], torch.int64), 2, 9, SEEDS)
    assert outcomes(best) == {(1, 0, 1, 0)}
    assert set(left.tolist()) == {0}
    assert set(made.tolist()) == {1}
