import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qtorch.kernels.coloring.recombine import cross_partitions, match_colors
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
