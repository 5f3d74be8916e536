import io
from dataclasses import replace

import numpy as np
import pytest
import torch

from qtorch import Checkpoint, InputError
from qtorch.graphs.generators import queen, random_graph
from qtorch.reporting import Checkpoints
from qtorch.solvers import registry
from qtorch.state import capture, restore
from tests.support import KERNELS, PAPERS, make_solver, run, timeless

GRAPH = random_graph(150, 0.7, 1)
# Periods that the twenty generations cross, on both sides of the break.
BRISK = {
    "qea_gcp": {"local_migration": 3, "restart": 4},
    "qea_mcp": {"local_migration": 3, "restart": 4},
    "ma_gcp": {"restart": 4, "population": 10},
    "ga_gcp": {"runs": 20},
    "hybrid_mcp": {"exact_share": 0.08},
    "hybrid_gcp": {
        "qbit_share": 0.5,
        "adaptive": False,
        "partial_coloring": 1,
        "edge_weighting": 1,
    },
}
CASES = [
    *((solver, BRISK.get(solver, {})) for solver in registry()),
    ("ga_gcp", {"k": 60, "runs": 20}),
    ("hybrid_gcp", {"allowed": {1: [3, 50], 2: [3, 4]}, "balance": True}),
    ("hybrid_mcp", {"weights": np.arange(150) + 0.5, "exact_share": 0.01}),
]


def checkpointed(folder, solver, generations, graph=GRAPH, **options):
    result = run(graph, solver, generations, observers=[Checkpoints(folder)], **options)
    return result, Checkpoint.read(folder / "checkpoint.npz")


@pytest.mark.parametrize(("solver", "options"), CASES)
def test_twenty_generations_equal_ten_and_ten(tmp_path, solver, options):
    straight, end = checkpointed(tmp_path, solver, 20, **options)
    _, halfway = checkpointed(tmp_path, solver, 10, **options)
    resumed, other_end = checkpointed(tmp_path, solver, 20, resume=halfway, **options)
    assert (resumed.generations, timeless(resumed)) == (20, timeless(straight))
    np.testing.assert_equal(other_end.state["solver"], end.state["solver"])
    assert resumed.seconds > halfway.seconds


@pytest.mark.parametrize("solver", PAPERS)
def test_a_state_moves_to_another_device(solver):
    saved, meta = capture(make_solver(solver, queen(2, 3))), torch.device("meta")
    moved = restore(make_solver(solver, queen(2, 3), kernels=KERNELS["torch"], device=meta), saved)
    moved.advance()
    assert moved.best_solution().is_meta


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"graph": random_graph(150, 0.7, 2)}, "belongs to another graph"),
        ({"seed": 1}, "seed=0, not 1"),
        ({"complement": True}, "another problem"),
        ({"population": 3}, "solver.population=64, not 3"),
    ],
)
def test_another_runs_checkpoint_is_refused(tmp_path, change, words):
    _, checkpoint = checkpointed(tmp_path, "qea_mcp", 1)
    with pytest.raises(InputError, match=words):
        checkpointed(tmp_path, "qea_mcp", 2, resume=checkpoint, **change)


def test_damage_is_refused_or_harmless(tmp_path):
    _, intact = checkpointed(tmp_path, "qea_gcp", 1, queen(3, 3), population=2)
    data, refused = (path := tmp_path / "checkpoint.npz").read_bytes(), 0
    for at in range(0, len(data), 23):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 4]) + data[at + 1 :]):
            path.write_bytes(damaged)
            try:
                np.testing.assert_equal(Checkpoint.read(path).state, intact.state)
            except InputError:
                refused += 1
    assert refused > len(data) // 23


def test_a_pickle_is_never_loaded(tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "ran"), "w")

    np.savez(tmp_path / "trap.npz", contents=np.array([Trap()]))
    with pytest.raises(InputError, match="damaged"):
        Checkpoint.read(tmp_path / "trap.npz")
    assert not (tmp_path / "ran").exists()


def test_an_earlier_format_with_a_missing_part_is_refused(tmp_path, monkeypatch):
    _, checkpoint = checkpointed(tmp_path, "hybrid_mcp", 0)
    with monkeypatch.context() as earlier, (tmp_path / "earlier.npz").open("wb") as file:
        earlier.setattr("qtorch.engine.checkpoint.CHECKPOINT_FORMAT", 1)
        replace(checkpoint, state={"solver": {"effort": {}}}).write(file)
    with pytest.raises(InputError, match="damaged"):
        Checkpoint.read(tmp_path / "earlier.npz")


def test_a_later_format_and_a_missing_part_are_refused(tmp_path, monkeypatch):
    _, checkpoint = checkpointed(tmp_path, "qea_mcp", 1)
    with pytest.raises(InputError, match="damaged"):
        run(GRAPH, "qea_mcp", 2, resume=replace(checkpoint, state={}))
    with monkeypatch.context() as later:
        later.setattr("qtorch.engine.checkpoint.CHECKPOINT_FORMAT", 99)
        checkpoint.write(file := io.BytesIO())
    (tmp_path / "later.npz").write_bytes(file.getvalue())
    with pytest.raises(InputError, match="has format 99"):
        Checkpoint.read(tmp_path / "later.npz")
