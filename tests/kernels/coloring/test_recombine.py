import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qtorch.kernels.coloring.recombine import (
    NO_ELITE,
    cross_partitions,
    cycle_elites,
    face_partners,
    match_colors,
)
from tests.support import SEEDS, random_words


def test_gpx_takes_the_largest_class_of_each_parent_in_turn():
    parents = np.array([[0, 0, 0, 1, 1, 1, 1, 2, 2, 2], [2, 1, 0, 0, 0, 1, 0, 2, 1, 2]])
    for seed in range(10):
        child = cross_partitions(parents, 3, np.array([seed, seed]))[0]
        # {3, 4, 5, 6} from the first, {0, 7, 9} from the second, {1, 2} from the first; 8 is left.
        assert child.tolist() == [1, 2, 2, 0, 0, 0, 0, 1, -1, 1]


@given(k=st.integers(1, 12), seed=SEEDS)
def test_matching_undoes_a_renaming_and_keeps_the_classes(k, seed):
    model, other = (random_words(seed, 2, 1, 30) % k).numpy()
    renamed = np.random.default_rng(seed).permutation(k)[model]
    assert np.array_equal(match_colors(renamed, model, k), model)
    matched = match_colors(other, model, k)
    assert np.array_equal(matched == matched.T, other == other.T)


def test_partners_agree_whatever_their_colors_are_called():
    colors = np.array([[0, 0, 1, 1, 2], [2, 2, 0, 0, 1], [0, 0, 0, 1, 1], [1, 1, 0, 0, 0]])
    mates, agreements = face_partners(colors, 3)
    assert mates.tolist() == [[0, 0, 1, 1, 2], [2, 2, 0, 0, 1], [0, 0, 1, 1, 1], [1, 1, 1, 0, 0]]
    assert agreements.tolist() == [1, 0.8]


def test_the_best_of_a_cycle_returns_at_the_end_of_the_next():
    best, other = [0, 0, 1, 1, 1], [0, 0, 0, 1, 1]
    elites, elite_faults = np.zeros((2, 5), np.int64), np.full(2, NO_ELITE)
    firsts = []
    for age in range(1, 7):
        colors = np.array([other, best if age == 1 else other])
        faults = np.array([5, 1 if age == 1 else 5])
        cycle_elites(colors, faults, elites, elite_faults, np.full(2, age), 2, 2)
        firsts.append(colors[0].tolist())
    assert firsts == [other, other, other, best, other, other]
