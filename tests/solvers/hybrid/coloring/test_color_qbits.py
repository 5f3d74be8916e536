import numpy as np

from qtorch.solvers.hybrid.coloring.color_qbits import ColorQBits
from tests.support import random_words


def test_qbits_keep_what_the_parents_share_and_mix_the_rest():
    qbits = ColorQBits(200, 4, 3)
    qbits.rotate(np.tile([0, 0, 0], (200, 1)), np.tile([0, 3, 3], (200, 1)))
    observed = qbits.observe(random_words(0, 200, 4))
    assert set(map(tuple, observed)) == {(0, 0, 0), (0, 3, 3)}, "the two vertices are entangled"
    assert 70 < (observed[:, 1] == 3).sum() < 130
