import os
import signal
import subprocess

import networkx as nx
import pytest

import qtorch
from qtorch import Checkpoint, as_graph
from qtorch.engine import placement
from qtorch.graphs.generators import mycielski, queen
from qtorch.proofs.coloring.puzzle import Answer, Puzzle
from qtorch.proofs.coloring.sat import solve_by_sat
from qtorch.proofs.stepwise import completed
from qtorch.reporting import Checkpoints
from qtorch.solvers.hybrid_gcp import HybridGcp, HybridGcpParameters
from tests.proofs.coloring.cases import sudoku
from tests.support import NO_PROOFS, run, timeless

ALONE = NO_PROOFS | {"sat_share": 10}
SEVENTEEN_CLUES = (
    "000000010400000000020000000000050407008000300001090000300400200050100000000806000"
)


def test_a_proof_repeats_and_starts_again_after_a_resume(tmp_path):
    straight, again = (run(queen(8, 8), "hybrid_gcp", 500, threads=n, **ALONE) for n in (1, 2))
    assert (straight.value, straight.bound, straight.proof["method"]) == (9, 9, "sat")
    assert timeless(again) == timeless(straight)

    def resumed(generations):
        resume = Checkpoint.read(tmp_path / "checkpoint.npz")
        options = ALONE | {"resume": resume, "observers": [Checkpoints(tmp_path)]}
        return run(queen(8, 8), "hybrid_gcp", generations, **options)

    assert run(queen(8, 8), "hybrid_gcp", 1, observers=[Checkpoints(tmp_path)], **ALONE).bound == 8
    ended = resumed(500)
    assert ended.optimal
    assert (resumed(500).proof, resumed(500).generations) == (ended.proof, ended.generations)


@pytest.mark.parametrize("seed", range(2))
def test_a_sudoku_with_seventeen_clues_is_solved(seed):
    network, clues = sudoku(SEVENTEEN_CLUES)
    result = qtorch.color(network, k=9, precolored=clues, seed=seed, generations=5)
    assert result.value == 9 and clues.items() <= result.solution.items()


def test_lists_that_admit_no_coloring_are_traced_to_a_few_vertices():
    """K(2, 4) cannot be colored from these lists, though no clique is short of colors."""
    network = nx.complete_bipartite_graph(2, 4)
    nx.add_cycle(network, range(5, 90))
    lists = [(0, 1), (2, 3), (0, 2), (0, 3), (1, 2), (1, 3), *[(0, 1, 4)] * 84]
    result = qtorch.color(network, allowed=dict(enumerate(lists)), generations=100)
    assert (result.stop_reason, result.proof["vertices"]) == ("impossible", [*range(6)])
    assert result.proof["minimal"]


def test_no_palette_of_a_size_is_left_untried():
    """Two colors are too few, whichever of the four they are."""
    lists = {0: (0, 1), 1: (2, 3), 2: (0, 2), 3: (1, 3), 4: (0, 3), 5: (1, 2)}
    result = qtorch.color(nx.empty_graph(6), allowed=lists, generations=20)
    assert (result.value, result.bound, result.proof["method"]) == (3, 3, "sat")


def test_an_impossible_k_is_reported_though_the_run_ends_before_the_set_is_small():
    network = nx.mycielski_graph(4)
    nx.add_cycle(network, range(70))
    results = [run(as_graph(network), "hybrid_gcp", n, k=3, **ALONE) for n in (1, 200)]
    assert [each.stop_reason for each in results] == ["impossible"] * 2
    assert ["minimal" in each.proof for each in results] == [False, True]
    assert len(results[1].proof["vertices"]) <= 11


def test_a_formula_that_does_not_fit_in_memory_is_not_made(monkeypatch):
    puzzle = Puzzle(queen(6, 6), 6)
    assert completed(solve_by_sat(puzzle, 1e7)).uncolorable is not None
    assert [completed(solve_by_sat(puzzle, memory)) for memory in (0, 1e4)] == [Answer()] * 2
    needed = HybridGcp.memory_needed(HybridGcpParameters(), puzzle.graph)
    assert run(puzzle.graph, "hybrid_gcp", 10, **ALONE).bound == 7
    monkeypatch.setattr(placement, "available_memory", lambda device: needed + 1000)
    assert run(puzzle.graph, "hybrid_gcp", 10, **ALONE).bound == 6


@pytest.mark.skipif(os.name != "posix", reason="sends itself a signal")
def test_ctrl_c_reaches_pythons_handler_while_the_solver_runs():
    """python-sat holds the GIL, so another process sends the signals."""
    steps, seen = solve_by_sat(Puzzle(mycielski(6), 6), 1e9), []
    earlier = signal.signal(signal.SIGINT, lambda *_: seen.append(True))
    try:
        script = f"for i in 1 2 3 4 5; do sleep 0.02; kill -INT {os.getpid()}; done"
        with subprocess.Popen(["sh", "-c", script]) as sender:
            while sender.poll() is None:
                next(steps)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert seen
