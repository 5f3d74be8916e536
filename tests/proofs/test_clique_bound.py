import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qtorch.member import Goal
from qtorch.proofs.clique_bound import CliqueBound
from qtorch.proofs.coloring_instance import ColoringInstance
from qtorch.state import capture, restore
from tests.support import adjacencies, clique_number, is_clique, make_task


@given(graph=adjacencies(1, 11), work=st.sampled_from([50, 5000]))
def test_it_rises_to_the_largest_clique_though_saved_after_each_slice(graph, work):
    whole = ColoringInstance(graph, make_task(graph, 0).random)
    proof, bound, colors = CliqueBound(whole), 0, np.arange(graph.num_vertices)
    while not proof.is_done():
        outcome = proof.advance(Goal(len(colors) - 1, colors, bound), work)
        assert not outcome.is_exhaustive, "the largest clique says nothing of a coloring"
        if outcome.bound is not None:
            assert bound < outcome.bound.value == len(outcome.bound.clique)
            assert is_clique(graph, outcome.bound.clique)
            bound = outcome.bound.value
        proof = restore(CliqueBound(whole), capture(proof))
    assert bound == clique_number(graph)
