"""Two real ranks on loopback."""

import json
import multiprocessing
import os
import socket
import time
from unittest import mock

import pytest
import torch

from qtorch import Checkpoint, InputError, Islands, Observer
from qtorch.cli import main
from qtorch.engine import loop
from qtorch.graphs.generators import random_graph
from qtorch.reporting import Checkpoints
from qtorch.solvers import registry
from tests.support import NO_PROOFS, Shuffles, graph_of, run, timeless

GRAPH = random_graph(150, 0.7, 1)
CYCLE = graph_of(9, *((vertex, (vertex + 1) % 9) for vertex in range(9)))
SMALL = {"ga_gcp": {"runs": 20}, "ma_gcp": {"population": 10}}
CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(["qtorch.cli.launch", "tests.engine.warm_ranks"])


def as_rank(rank, port, outcomes, function, arguments):
    place = {"RANK": rank, "WORLD_SIZE": 2, "LOCAL_WORLD_SIZE": 2, "MASTER_PORT": port}
    os.environ.update({name: str(value) for name, value in place.items()}, MASTER_ADDR="127.0.0.1")
    os.environ["GLOO_SOCKET_IFNAME"] = "lo"
    outcomes.put((rank, function(*arguments)))


@pytest.fixture
def ranks():
    processes = []

    def start(function, *arguments):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port, outcomes = probe.getsockname()[1], CONTEXT.Queue()
        processes[:] = (
            CONTEXT.Process(target=as_rank, args=(rank, port, outcomes, function, arguments))
            for rank in range(2)
        )
        for process in processes:
            process.start()
        return processes, outcomes

    yield start
    for process in processes:
        process.kill()


def every_solver(folder):
    """For each: the results of two runs, and the state after the first."""
    outcomes = {}
    with Islands.joined():
        for solver in registry():
            options = SMALL.get(solver, {})
            results = []
            for observers in ([Checkpoints(folder / solver)], []):
                islands = Islands(every=4)
                results.append(
                    run(GRAPH, solver, 9, islands=islands, observers=observers, **options)
                )
            name = "checkpoint1.npz" if islands.rank else "checkpoint.npz"
            outcomes[solver] = results, Checkpoint.read(folder / solver / name).state
        outcomes["outside"] = run(GRAPH, Shuffles, 3, islands=Islands(every=2))
        # Only rank 1 has a proof, and its evidence must reach the other.
        options = NO_PROOFS | {"structure_share": Islands().rank}
        outcomes["proof"] = run(CYCLE, "hybrid_gcp", 4, islands=Islands(every=2), **options).proof
    return outcomes


def test_ranks_differ_but_end_with_one_repeatable_result(ranks, tmp_path):
    _, outcomes = ranks(every_solver, tmp_path)
    by_rank = dict(outcomes.get(timeout=200) for _ in range(2))
    assert by_rank[0]["outside"].solution == by_rank[1]["outside"].solution
    assert by_rank[0]["outside"].value <= run(GRAPH, Shuffles, 3).value
    assert by_rank[0]["proof"] == by_rank[1]["proof"]
    assert (by_rank[0]["proof"]["method"], len(by_rank[0]["proof"]["vertices"])) == ("odd_cycle", 9)
    for solver in registry():
        (first, again), state = by_rank[0][solver]
        (second, _), other_state = by_rank[1][solver]
        assert (first.solution, first.bound) == (second.solution, second.bound)
        assert (first.islands, first.generations, second.generations) == (2, 9, 9)
        assert timeless(again).solution == timeless(first).solution
        assert state["solver"]["random"] != other_state["solver"]["random"]


def migration_only():
    """Rank 1 starts from a good coloring, which rank 0 can only get from it."""
    with Islands.joined() as islands:
        options = {"vertex_weighting": 0, "edge_weighting": 0, "memetic": 0}
        start = run(GRAPH, "hybrid_gcp", 60).solution if islands.rank else None
        seen = []

        class Watcher(Observer):
            def on_progress(self, progress):
                seen.append(progress.solver.best_value())

        islands = Islands(every=1)
        run(
            GRAPH,
            "hybrid_gcp",
            2,
            islands=islands,
            warm_start=start,
            observers=[Watcher()],
            **options,
        )
    return seen


def test_a_solver_takes_in_the_other_islands_solution(ranks):
    _, outcomes = ranks(migration_only)
    seen = dict(outcomes.get(timeout=200) for _ in range(2))
    assert seen[0][0] > seen[1][0] >= seen[0][-1]


def beside_a_gpu():
    """CUDA is there without NCCL, and each rank's run says that it is on the same GPU."""
    torch.cuda.is_available, real_run = (lambda: True), loop.Run
    loop.Run = lambda **given: real_run(**given | {"device": "cuda"})
    with Islands.joined(every=2) as islands:
        solution = run(GRAPH, "qea_mcp", 4, islands=islands, device="cpu").solution
        with mock.patch("torch.distributed.get_backend_config", return_value="cuda:nccl"):
            in_own_group = Islands(every=2)
        again = run(GRAPH, "qea_mcp", 4, islands=in_own_group, device="cpu").solution
        with pytest.raises(InputError) as refusal:
            run(random_graph(30, 0.5, islands.rank), "qea_mcp", 4, islands=Islands(), device="cpu")
        return torch.distributed.get_backend(), solution, again, str(refusal.value)


def test_islands_exchange_on_the_host_and_only_about_one_graph(ranks):
    _, outcomes = ranks(beside_a_gpu)
    first, second = (outcomes.get(timeout=200)[1] for _ in range(2))
    backend, solution, again, refusal = first
    assert (first, backend, solution) == (second, "gloo", again)
    assert "island 1 has another graph" in refusal


@pytest.mark.parametrize("victim", [0, 1])
def test_a_dead_rank_ends_the_run_with_the_best_on_disk(ranks, tmp_path, victim):
    options = ["solver=qea_gcp", "graph=queen9_9", "stop.seconds=null", "stop.target=null"]
    processes, outcomes = ranks(main, [*options, f"hydra.run.dir={tmp_path}"])
    while not (tmp_path / "result.json").exists():
        assert all(process.is_alive() for process in processes)
        time.sleep(0.05)
    processes[victim].kill()
    assert outcomes.get(timeout=90) == (1 - victim, 3)
    result = json.loads((tmp_path / "result.json").read_text())
    assert (result["valid"], result["stop_reason"]) == (True, ["running", "island_lost"][victim])
