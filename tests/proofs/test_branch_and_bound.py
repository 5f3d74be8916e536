import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qtorch.member import Goal
from qtorch.proofs.branch_and_bound import BranchAndBound
from qtorch.proofs.clique_instance import CliqueInstance
from qtorch.state import capture, restore
from tests.support import SEEDS, adjacencies, heaviest_clique, is_clique, random_words


@given(
    graph=adjacencies(1, 11), complement=st.booleans(), work=st.sampled_from([50, 5000]), seed=SEEDS
)
def test_it_is_exhaustive_only_at_the_optimum_though_saved_after_each_slice(
    graph, complement, work, seed
):
    weights = (random_words(seed, graph.num_vertices) % 9 + 1).double().numpy()
    instance = CliqueInstance(graph, weights, complement)
    joined = graph.complement() if complement else graph
    proof, best, is_exhaustive = BranchAndBound(instance), np.zeros(len(weights), bool), False
    while not is_exhaustive:
        outcome = proof.advance(Goal(floor := weights[best].sum(), best, weights.sum()), work)
        if outcome.solution is not None:
            best = np.isin(np.arange(len(weights)), outcome.solution)
            assert is_clique(joined, outcome.solution) and weights[best].sum() > floor
        proof = restore(BranchAndBound(instance), capture(proof))
        is_exhaustive = outcome.is_exhaustive
    assert proof.is_done()
    assert weights[best].sum() == heaviest_clique(joined, weights)
