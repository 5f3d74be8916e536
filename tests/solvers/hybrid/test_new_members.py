"""A class and a line in a roster make a member, with stop rules, figures and checkpoints."""

import re
from pathlib import Path

import numpy as np
import pytest

from qtorch import Checkpoint
from qtorch.graphs.generators import mycielski, queen, random_graph
from qtorch.member import Member, Outcome
from qtorch.problems import Bound
from qtorch.reporting import Checkpoints
from qtorch.solvers import hybrid_gcp, hybrid_mcp
from tests.support import NO_PROOFS, run, timeless


def test_the_search_in_the_docs_runs_and_resumes(monkeypatch, tmp_path):
    page = (Path(__file__).parents[3] / "docs/development.md").read_text()
    code = re.search(r"## Adding a search.*?```python\n(.*?)```", page, re.S)[1]
    assert len([line for line in code.splitlines() if line]) <= 10
    exec(code, names := {})
    monkeypatch.setitem(hybrid_mcp.SEARCHES, "restarts", names["Restarts"])
    graph = random_graph(150, 0.9, 1)
    straight = run(graph, "hybrid_mcp", 30)
    halfway = run(graph, "hybrid_mcp", 15, observers=[Checkpoints(tmp_path)])
    resumed = run(graph, "hybrid_mcp", 30, resume=Checkpoint.read(tmp_path / "checkpoint.npz"))
    assert halfway.statistics["work_restarts"] > 0
    assert timeless(resumed) == timeless(straight)


def proof_that_says(**words):
    class Oracle(Member):
        def __init__(self, subject):
            pass

        @classmethod
        def head_start(cls, subject):
            return 1

        def advance(self, goal, work):
            return Outcome(work=work, **words)

    return Oracle


@pytest.mark.parametrize(
    ("words", "k", "expected"),
    [
        ({"bound": Bound(4)}, None, (5, 4, "generations")),
        ({"bound": Bound(1)}, None, (5, 2, "generations")),
        ({"is_exhaustive": True}, None, (5, 5, "bound")),
        ({"is_exhaustive": True}, 3, (None, 4, "impossible")),
    ],
)
def test_a_proof_raises_the_bound_on_colors(monkeypatch, words, k, expected):
    monkeypatch.setitem(hybrid_gcp.PROOFS, "oracle", proof_that_says(**words))
    result = run(mycielski(4), "hybrid_gcp", 1, k=k, **NO_PROOFS)
    assert (result.value, result.bound, result.stop_reason) == expected


def test_a_proof_may_find_the_coloring(monkeypatch):
    best = np.array(list(run(queen(6, 6), "hybrid_gcp", 500, target=7).solution.values()))
    oracle = proof_that_says(solution=2 * best, is_exhaustive=True)
    monkeypatch.setitem(hybrid_gcp.PROOFS, "oracle", oracle)
    result = run(queen(6, 6), "hybrid_gcp", 5, **NO_PROOFS)
    assert (result.value, result.bound, result.generations) == (7, 7, 1)


def test_a_proofs_bound_on_a_set_counts_the_vertices_that_were_settled(monkeypatch):
    """The largest independent set of this Mycielski graph has 23 vertices; three more are alone."""
    monkeypatch.setitem(hybrid_mcp.PROOFS, "oracle", proof_that_says(bound=Bound(23)))
    graph = type(inner := mycielski(5)).from_pairs(inner.num_vertices + 3, inner.edges)
    assert run(graph, "hybrid_mcp", 0, complement=True, backtracking=False).bound > 26
    result = run(graph, "hybrid_mcp", 1, complement=True, exact_share=0, backtracking=False)
    assert result.bound == 26
