"""Each operator returns the same bits on every backend, and what it returns is valid."""

import pytest
import torch
from hypothesis import example, given
from hypothesis import strategies as st

from qtorch.graphs.generators import random_graph
from qtorch.kernels import DeviceGraph
from qtorch.problems.coloring import class_sizes
from tests.support import KERNELS, SEEDS, adjacencies, conflicts, is_clique, random_words

GRAPHS = adjacencies(2, 70)
WIDE = random_graph(140, 0.9, 1)
CHANCES = st.sampled_from([0.0, 0.05, 0.5, 1.0])


def agreed(operator, graph, *arguments):
    """The operator's outputs, which all backends share. None of them may change its inputs."""
    tensors = [each for each in arguments if isinstance(each, torch.Tensor)]
    before = [each.clone() for each in tensors]
    outputs = [
        getattr(kernels, operator)(DeviceGraph(graph), *arguments) for kernels in KERNELS.values()
    ]
    for output in outputs[1:]:
        torch.testing.assert_close(output, outputs[0], rtol=0, atol=0)
    assert all(map(torch.equal, tensors, before))
    return outputs[0]


def bits(seed, chance, *shape):
    return random_words(seed, *shape) % 100 < 100 * chance


@given(seed=st.integers(-(2**63), 2**63 - 1), count=st.sampled_from([1, 7, 2048, 5000]))
def test_fill_random(seed, count):
    filled = [torch.empty(count, dtype=torch.int64) for _ in KERNELS]
    for kernels, words in zip(KERNELS.values(), filled, strict=True):
        kernels.fill_random(words, seed)
    assert torch.equal(*filled)
    assert len(filled[0].unique()) == count


@given(graph=GRAPHS, chance=CHANCES, seed=SEEDS)
@example(graph=WIDE, chance=0.05, seed=0)
def test_repair_coloring(graph, chance, seed):
    observed = bits(seed, chance, 3, graph.max_degree + 1, graph.num_vertices)
    for colors in agreed("repair_coloring", graph, observed, random_words(seed, 3)).tolist():
        assert conflicts(graph, colors) == 0
        assert 0 <= min(colors) <= max(colors) <= graph.max_degree


@given(graph=GRAPHS, chance=CHANCES, seed=SEEDS)
@example(graph=random_graph(600, 0.98, 1), chance=0.5, seed=0)
def test_repair_clique(graph, chance, seed):
    observed = bits(seed, chance, 3, graph.num_vertices)
    seeds, duels_on = random_words(seed, 3), torch.tensor([False, True, False])
    for members in agreed("repair_clique", graph, observed, seeds, duels_on).numpy():
        assert is_clique(graph, members.nonzero()[0])
        assert not graph.matrix()[members].all(axis=0).any(), "a vertex could still join"


@given(graph=GRAPHS, seed=SEEDS)
@example(graph=WIDE, seed=0)
def test_resolve_conflicts_and_breed(graph, seed):
    palette, seeds = graph.max_degree + 1, random_words(seed, 6)
    rows = random_words(seed + 1, 6, graph.num_vertices) % palette
    parents = agreed("resolve_conflicts", graph, rows, palette, seeds)
    cuts, improves = seeds[:3] % palette, bits(seed, 0.5, 2, 3)
    pairs = parents.int().view(2, 3, -1)
    offspring, sizes = agreed("breed", graph, pairs, palette, cuts, improves, seeds.view(2, 3))
    offspring = offspring.flatten(0, 1).long()
    assert not any(conflicts(graph, colors) for colors in torch.cat([parents, offspring]).tolist())
    assert torch.equal(sizes.flatten(0, 1), class_sizes(offspring, palette))


@pytest.mark.parametrize("dtype", [torch.uint8, torch.int32])
@given(graph=adjacencies(2, 20), k=st.integers(1, 9), count=st.sampled_from([1, 70]), seed=SEEDS)
@example(graph=random_graph(40, 1), k=1, count=2, seed=1)
def test_shift_conflicts(dtype, graph, k, count, seed):
    genes = (random_words(seed, count, graph.num_vertices) % (k + 2)).to(dtype)
    applies = bits(seed, 0.7, 2, count)
    shifted, changes = agreed("shift_conflicts", graph, genes, torch.tensor([k]), applies)
    assert shifted.max() < k
    assert not changes[~applies].any()


@given(graph=GRAPHS, k=st.sampled_from([1, 2, 3, 7, 20, 64, 65, 130]), seed=SEEDS)
@example(graph=random_graph(300, 0.95, 1), k=2, seed=0)  # counters pass a byte at once
@example(graph=random_graph(254, 1), k=2, seed=1)  # or stand at its edge
@example(graph=random_graph(530, 0.1, 1), k=8, seed=0)
@example(graph=WIDE, k=65, seed=0)
def test_tabu_search(graph, k, seed):
    start = random_words(seed, 2, graph.num_vertices) % k
    best, left, made = agreed("tabu_search", graph, start, k, 60, random_words(seed, 2))
    assert left.tolist() == [conflicts(graph, colors) for colors in best.tolist()]
    assert (left <= torch.tensor([conflicts(graph, colors) for colors in start.tolist()])).all()
    assert ((made == 60) | (left == 0)).all()


@pytest.mark.parametrize(("size", "density", "k"), [(5, 1, 2), (20, 0.5, 3), (70, 0.5, 9)])
def test_tabu_search_for_longer_than_its_wheel_of_bans(size, density, k):
    start = random_words(size, 2, size) % k
    graph = random_graph(size, density)
    assert agreed("tabu_search", graph, start, k, 400, random_words(k, 2))[2].tolist() == [400] * 2
