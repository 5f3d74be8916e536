import numpy as np

from qtorch.solvers.hybrid.clique.clique_qbits import CliqueQBits
from tests.support import random_words


def test_qbits_propose_what_they_have_learned_and_then_restart():
    qbits, clique = CliqueQBits(1, 100), np.arange(100)[None] < 10
    qbits.learn(clique, np.array([10.0]))
    assert (qbits.observe(random_words(0, 1, 100))[0, :10] < 10).sum() >= 7
    for _ in range(3):
        qbits.learn(clique, np.array([10.0]))
    assert (qbits.angles == qbits.angles[0, 0]).all()
