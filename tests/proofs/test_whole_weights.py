from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qtorch.proofs.whole_weights import WholeWeights


@given(weights=st.lists(st.floats(5e-324, 1e300), min_size=1), most=st.integers(2**20, 2**62))
def test_counts_fit_and_are_the_weights_rounded_up(weights, most):
    whole = WholeWeights(np.array(weights), most)
    for count, weight in zip(whole.counts.tolist(), weights, strict=True):
        assert count <= most and count - 1 < Fraction(weight) / whole.unit <= count


@pytest.mark.parametrize(
    ("weights", "counts", "is_safe"),
    [
        ([6, 9, 3], [2, 3, 1], True),
        ([0.25, 2.5], [1, 10], True),
        ([0.1, 0.2], [1, 2], False),
        ([2**52, 1], [2**52, 1], False),
    ],
)
def test_weights_that_fit_are_exact(weights, counts, is_safe):
    whole = WholeWeights(np.array(weights, dtype=float), 2**60)
    assert (whole.counts.tolist(), whole.add_up_in_floats(3)) == (counts, is_safe)
