import json
from pathlib import Path

import networkx as nx
import pytest


@pytest.fixture
def solved(cli):
    """Solves a graph, and gives the summary and what `verify` says after `change` to the result."""

    def solve(network, *options, change=None, verify_options=()):
        Path("g.edges").write_text("".join(f"v{u} v{v}\n" for u, v in network.edges))
        summary = cli("graph=g.edges", "hydra.run.dir=run", "log.tensorboard=false", *options)[1]
        saved = json.loads(Path("run/result.json").read_text())
        Path("run/result.json").write_text(json.dumps(saved | (change or {})))
        return summary, *cli("verify", "g.edges", "run/result.json", *verify_options)[:2]

    return solve


def test_a_cycle_is_named_and_checked(solved):
    summary, status, output = solved(nx.cycle_graph(5))
    assert "3 colors, verified, optimal\n" in summary and "an odd cycle of 5 vertices" in summary
    assert status == 0
    assert "proof: at least 3, so optimal, by an odd cycle of 5 vertices; checked" in output


def test_edges_are_evidence_too(solved):
    assert "overfull subgraph of 10 edges; checked" in solved(nx.complete_graph(5), "edges=true")[2]


def test_an_impossible_k_names_a_small_set_on_the_solvers_word(solved):
    network = nx.disjoint_union(nx.wheel_graph(6), nx.petersen_graph())
    network.add_edges_from([(0, 6), (1, 7)])
    summary, status, output = solved(network, "k=3")
    assert "impossible with 3 colors: these 6 vertices alone cannot be colored: 'v0'," in summary
    assert status == 0
    assert "so impossible" in output and "rests on the solver's word: that 6 vertices" in output


@pytest.mark.parametrize(
    "change",
    [
        {"bound": 4},
        {"bound": "3"},
        {"proof": {"method": "odd_cycle", "vertices": ["v0", "v1", "v2"]}},
        {"proof": {"method": "odd_cycle", "vertices": ["v0", "v1", "w"]}},
        {"proof": {"method": ["odd_cycle"], "vertices": []}},
        {"proof": {"method": "search", "vertices": []}, "bound": 4},
        {"solution": None, "stop_reason": "impossible", "k": 3},
    ],
)
def test_a_changed_proof_is_invalid(solved, change):
    _, status, output = solved(nx.cycle_graph(5), change=change)
    assert (status, "invalid: the proof" in output) == (1, True)


def test_a_proof_under_constraints_needs_them(solved):
    Path("fixed.csv").write_text("v0,0\nv1,1\nv2,2\n")
    network, fixed = nx.path_graph(3), "precolored=fixed.csv"
    assert "not checked; give the precolored=" in solved(network, fixed)[2]
    assert "different colors; checked" in solved(network, fixed, verify_options=[fixed])[2]


def test_the_catalogs_word_is_told_from_a_proof(cli):
    summary = cli("graph=myciel3", "solver=qea_gcp")[1]
    assert "optimal according to the catalog" in summary and "a clique of 2 vertices" in summary


def test_an_independent_sets_bound_is_a_cover_though_the_solver_colored_the_complement(solved):
    summary, status, output = solved(nx.path_graph(4), "solver=qea_mcp", "complement=true")
    assert (status, "a cover by" in summary, "cliques; checked" in output) == (0, True, True)
