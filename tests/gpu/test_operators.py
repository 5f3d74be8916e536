"""The Triton kernels against the reference: on a GPU if there is one, or else interpreted."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import torch
from hypothesis import example, given, settings
from hypothesis import strategies as st

from qtorch import InputError
from qtorch.graphs.generators import queen, random_graph
from qtorch.kernels import DeviceGraph, load_backend
from qtorch.solvers.qea_gcp import QeaGcp
from tests.support import (
    CPU,
    KERNELS,
    NO_PROOFS,
    PAPERS,
    SEEDS,
    adjacencies,
    random_words,
    run,
    timeless,
)

triton_backend = pytest.importorskip("qtorch.kernels.triton_backend")
DEVICE = "cuda" if torch.cuda.is_available() else "cpu"
GRAPHS, PAST_A_BLOCK = adjacencies(2, 14), random_graph(67, 0.6, 1)
few = settings(max_examples=4)
pytestmark = pytest.mark.filterwarnings("error:the Triton kernel")


def agreed(operator, graph, *arguments):
    """Calls the kernel itself, so that no fallback can stand in for it."""
    moved = [each.to(DEVICE, copy=True) if torch.is_tensor(each) else each for each in arguments]
    expected = getattr(KERNELS["torch"], operator)(DeviceGraph(graph), *arguments)
    actual = getattr(triton_backend, operator).fused(DeviceGraph(graph, DEVICE), *moved)
    torch.testing.assert_close(actual, expected, rtol=0, atol=0, check_device=False)
    assert all(
        torch.equal(a.cpu(), b) for a, b in zip(moved, arguments, strict=True) if torch.is_tensor(a)
    )
    return expected


@pytest.fixture(params=["as on a GPU", "as interpreted"])
def rows_per_program(request, monkeypatch):
    if request.param == "as on a GPU":
        monkeypatch.setattr(triton_backend.launching, "is_interpreted", lambda: False)


@given(seed=st.integers(-(2**63), 2**63 - 1), count=st.sampled_from([1, 7, 1024, 2500]))
def test_fill_random(seed, count):
    actual, expected = (torch.empty(count, dtype=torch.int64, device=at) for at in (DEVICE, CPU))
    triton_backend.fill_random.fused(actual, seed)
    KERNELS["torch"].fill_random(expected, seed)
    assert torch.equal(actual.cpu(), expected)


@few
@given(graph=GRAPHS, percent=st.sampled_from([0, 10, 50, 100]), seed=SEEDS)
@example(graph=PAST_A_BLOCK, percent=10, seed=0)
def test_repairs(graph, percent, seed):
    count = 2 if graph.num_vertices < 20 else 1
    observed = random_words(seed, count, graph.max_degree + 1, graph.num_vertices) % 100 < percent
    agreed("repair_coloring", graph, observed, random_words(seed, count))
    sets = (observed[:, 0] | observed[:, -1]).repeat(2, 1)
    duels_on = torch.arange(2 * count) >= count
    agreed("repair_clique", graph, sets, random_words(seed, 2 * count), duels_on)


def test_the_coloring_repair_takes_its_table_in_several_tiles(monkeypatch):
    monkeypatch.setattr(triton_backend.repairs, "TILE", 64)
    graph = random_graph(66, 0.15, 2)  # two words to a tile, and the last tile has one
    observed = random_words(0, 2, graph.max_degree + 1, 66) % 9 == 0
    agreed("repair_coloring", graph, observed, random_words(1, 2))


@few
@given(graph=GRAPHS, seed=SEEDS)
@example(graph=PAST_A_BLOCK, seed=3)
def test_resolve_conflicts_and_breed(rows_per_program, graph, seed):
    palette, seeds = graph.max_degree + 1, random_words(seed, 2)
    rows = random_words(seed + 1, 2, graph.num_vertices) % palette
    parents = agreed("resolve_conflicts", graph, rows, palette, seeds).int()[:, None]
    improves = torch.tensor([[True], [seed % 2 == 0]])
    agreed("breed", graph, parents, palette, seeds[:1] % palette, improves, seeds[:, None])


@few
@given(graph=GRAPHS, k=st.integers(1, 5), wide=st.booleans(), seed=SEEDS)
@example(graph=random_graph(35, 0.3), k=3, wide=False, seed=0)
def test_shift_conflicts(rows_per_program, graph, k, wide, seed):
    genes = random_words(seed, 3, graph.num_vertices) % (k + 2)
    genes = genes.int() if wide else genes.byte()
    agreed("shift_conflicts", graph, genes, torch.tensor([k]), random_words(seed, 2, 3) % 4 > 0)


@few
@given(graph=GRAPHS, k=st.sampled_from([1, 2, 3, 5]), seed=SEEDS)
@example(graph=random_graph(70, 1), k=33, seed=0)  # more conflicting vertices than one tile has
def test_tabu_search(graph, k, seed):
    start = random_words(seed, 2, graph.num_vertices) % k
    agreed("tabu_search", graph, start, k, 14, random_words(seed, 2))


@pytest.mark.parametrize("solver", PAPERS)
def test_a_run_equals_that_of_numba(solver):
    batch = {"population": 2, "runs": 2}
    fewer = {"qea_gcp": batch, "qea_mcp": batch, "ma_gcp": {"populations": 3}}.get(solver, {})
    fused = run(queen(5, 5), solver, 3, backend="triton", device=DEVICE, **fewer)
    compiled = run(queen(5, 5), solver, 3, backend="numba", device="cpu", **fewer)
    assert (fused.backend, fused.generations) == ("triton", compiled.generations)
    assert fused.solution == compiled.solution
    assert timeless(fused).history == timeless(compiled).history


def test_the_hybrid_runs_other_searches_beside_the_fused_one(monkeypatch):
    monkeypatch.setattr("qtorch.solvers.hybrid.coloring.memetic.LONGEST_SLICE", 3000)
    result = run(
        queen(6, 6), "hybrid_gcp", 2, backend="triton", device=DEVICE, gpu_population=4, **NO_PROOFS
    )
    assert result.valid
    assert result.statistics["work_memetic"] > 0 < result.statistics["work_vertex_weighting"]


def test_the_cpu_needs_the_interpreter(monkeypatch):
    monkeypatch.delenv("TRITON_INTERPRET", raising=False)
    with pytest.raises(InputError, match="TRITON_INTERPRET=1"):
        load_backend("triton", CPU)


def test_running_out_of_memory_names_a_smaller_population(monkeypatch):
    def step(self):
        raise torch.OutOfMemoryError("CUDA out of memory")

    monkeypatch.setattr(QeaGcp, "step", step)
    with pytest.raises(InputError, match=r"ran out of memory .*solver.population=4\d would fit"):
        run(queen(6, 6), "qea_gcp", 1, population=100)


def test_every_kernel_compiles_for_two_gpu_generations():
    environment = {name: value for name, value in os.environ.items() if name != "TRITON_INTERPRET"}
    command, root = [sys.executable, "-m", "benchmarks.gpu.resources"], Path(__file__).parents[2]
    compiled = subprocess.run(command, cwd=root, env=environment, capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stderr
    assert compiled.stdout.count(" / ") == 7 * 2 * 2 * 2
