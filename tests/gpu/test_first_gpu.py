"""What can go wrong on a GPU that has never run the code, on a simulated one."""

import logging
import re
from types import SimpleNamespace

import pytest
import torch

from qtorch import InputError, InputWarning, Observer, Stop, solve
from qtorch.engine.clock import SearchClock
from qtorch.engine.gpu_kernels import kernel_sizes
from qtorch.engine.placement import place
from qtorch.graphs.generators import queen, random_graph
from qtorch.kernels.via_host import KernelWarning
from qtorch.solvers import find_solver
from tests.gpu.simulated import CUDA
from tests.support import KERNELS, PAPERS, make_solver, run, timeless

backend = pytest.importorskip("qtorch.kernels.triton_backend")
sizes = pytest.importorskip("benchmarks.gpu.sizes")
pytestmark = pytest.mark.filterwarnings("error")
SPARSE = random_graph(300, 0.05)
FEW = {
    "qea_mcp": {"population": 8},
    "ma_gcp": {"populations": 2, "population": 6},
    "ga_gcp": {"runs": 4},
}


def placed(solver, graph, device="auto", backend="auto", islands=None, **parameters):
    kind = find_solver(solver)
    return place(kind, kind.make_parameters(parameters), graph, device, backend, None, islands)


def ranks(local_rank, count):
    return SimpleNamespace(local_rank=local_rank, on_this_machine=count)


def fail(*_, **__):
    raise RuntimeError("at 3:4:\nptxas: no such instruction")


def test_auto_takes_a_gpu_that_passes(gpu):
    placement = placed("qea_mcp", SPARSE, population=512, islands=ranks(3, 4))
    assert (placement.device, placement.kernels.NAME) == (torch.device("cuda:1"), "triton")
    assert gpu.operations.count("launch") == 2


def test_auto_leaves_a_gpu_alone_for_small_batches_and_other_backends(gpu, caplog):
    with caplog.at_level(logging.INFO):
        assert placed("qea_mcp", SPARSE, population=12).device.type == "cpu"
    assert "too small to fill a GPU" in caplog.text
    assert placed("qea_mcp", SPARSE, backend="numba", population=512).device.type == "cpu"
    assert gpu.operations == []


def busy(_):
    raise RuntimeError("CUDA error: busy or unavailable\nCompile with more checks")


@pytest.mark.parametrize(
    ("target", "value", "why"),
    [
        ("triton.__version__", "3.3.1", "Triton is 3.3.1, and the kernels need 3.4"),
        ("qtorch.kernels.backend.has_triton", lambda: False, "Triton is not installed"),
        (f"{backend.__name__}.launching.MOST_VERTICES", 256, "more than 256 vertices"),
        (f"{backend.__name__}.launching.MOST_COLORS", 16, "more than 16 colors"),
        (f"{backend.__name__}.launching.launch", fail, "no such instruction"),
        (f"{backend.__name__}.launching.launch", lambda *_, **__: None, "differs from the CPU's"),
        ("torch.cuda.mem_get_info", busy, "busy or unavailable"),
    ],
)
def test_auto_takes_the_cpu_and_says_why(gpu, monkeypatch, target, value, why):
    monkeypatch.setattr(target, value)
    with pytest.warns(InputWarning, match=f"{why}.*; using the CPU"):
        placement = placed("qea_gcp", SPARSE, population=512)
    assert (placement.device.type, placement.kernels.NAME) == ("cpu", "numba")


def test_auto_takes_the_cpu_where_the_gpus_memory_is_short(gpu):
    dense = random_graph(1000, 0.9)
    with pytest.warns(InputWarning, match="needs 21.* GiB of memory on cuda.*using the CPU"):
        assert placed("ga_gcp", dense).device.type == "cpu"
    with pytest.raises(InputError, match="would fit"):
        placed("ga_gcp", dense, device="cuda")
    gpu.free_memory = 40 * 2**30
    with pytest.warns(InputWarning, match="can spare 16.0 GiB"):
        assert placed("ga_gcp", dense, islands=ranks(0, 4)).device.type == "cpu"


def test_a_hybrid_without_a_kernel_says_that_it_runs_on_the_cpu(gpu, monkeypatch):
    monkeypatch.setattr(backend.launching, "launch", fail)
    for solver, why in (("hybrid_mcp", "no use for a GPU"), ("hybrid_gcp", "tabu_search failed")):
        with pytest.warns(InputWarning, match=f"{why}.*using the CPU"):
            assert placed(solver, SPARSE, device="cuda").device.type == "cpu"


@pytest.mark.parametrize("solver", PAPERS)
def test_the_kernels_checked_are_those_that_a_solver_calls(solver):
    called = set()

    class Spy:
        def __getattr__(self, name):
            called.add(name)
            return getattr(KERNELS["numba"], name)

    make_solver(solver, queen(4, 4), kernels=Spy(), **FEW.get(solver, {})).advance()
    assert called == set(kernel_sizes(find_solver(solver), 16, 11, 9))


class Reviews(Observer):
    def __init__(self, gpu):
        self.gpu, self.operations = gpu, {}

    def on_progress(self, progress):
        self.operations[progress.generation], self.gpu.operations = len(self.gpu.operations), []


@pytest.mark.parametrize("solver", PAPERS)
def test_a_kernel_that_gives_way_warns_once_and_costs_few_operations(gpu, monkeypatch, solver):
    monkeypatch.setattr(backend.launching, "launch", fail)
    graph, reviews, few = queen(10, 10), Reviews(gpu), FEW.get(solver, {})
    with pytest.warns(KernelWarning, match="no such instruction.*copies the population") as caught:
        result = run(graph, solver, 4, device="cuda", observers=[reviews], **few)
    named = sorted(re.search(r"kernel (\w+)", str(each.message))[1] for each in caught)
    assert named == sorted(kernel_sizes(find_solver(solver), 0, 0, 0))
    assert list(reviews.operations) == [0, 1, 2, 3, 4]  # so every stop rule is seen at once
    assert 0 < reviews.operations[4] < 200
    on_cpu = run(graph, solver, 4, device="cpu", **few)
    assert (result.solution, timeless(result).history) == (
        on_cpu.solution,
        timeless(on_cpu).history,
    )


def test_a_graph_beyond_the_limits_gives_way_in_every_run(gpu, monkeypatch):
    monkeypatch.setattr(backend.launching, "MOST_VERTICES", 32)
    for _ in range(2):
        with pytest.warns(KernelWarning, match="repair_clique cannot take .*more than 32 vertices"):
            assert run(queen(6, 6), "qea_mcp", 1, device="cuda", population=8).valid


def test_an_old_triton_launches_nothing(gpu, monkeypatch):
    monkeypatch.setattr("triton.__version__", "3.1.0")
    with pytest.warns(KernelWarning, match="Triton is 3.1.0.*copies the population"):
        result = run(queen(6, 6), "qea_gcp", 2, device="cuda")
    assert (result.device, result.backend, result.valid) == ("cuda", "numba", True)
    assert "launch" not in gpu.operations


@pytest.fixture
def queued_steps(gpu, monkeypatch):
    """Generations of `cost` seconds each, which pass only when the host waits for the device."""
    time = SimpleNamespace(now=0.0, queued=0.0, cost=0.4)

    def step(_):
        time.queued += time.cost

    def wait(_=None):
        time.now, time.queued = time.now + time.queued, 0.0

    kind = find_solver("ga_gcp")
    monkeypatch.setattr(kind, "step", step)
    monkeypatch.setattr(kind, "best_value", wait)
    monkeypatch.setattr("torch.cuda.synchronize", lambda _: (gpu.synchronize(), wait()))
    monkeypatch.setattr(SearchClock, "seconds", lambda _: time.now)
    return time


@pytest.mark.parametrize("moment", [1, 8])
@pytest.mark.parametrize("reason", ["seconds", "interrupted"])
def test_slow_generations_end_within_a_second(queued_steps, reason, moment):
    class Impatient(Observer):
        def wants_to_stop(self):
            return reason == "interrupted" and queued_steps.now >= moment

    stop = Stop(seconds=moment if reason == "seconds" else None, generations=99)
    result = solve("queen5_5", "ga_gcp", stop=stop, device="cuda", runs=2, observers=[Impatient()])
    assert result.stop_reason == reason
    assert moment <= result.seconds <= moment + 1


def test_quick_generations_are_queued_without_a_wait(gpu, queued_steps):
    queued_steps.cost, reviews = 0.001, Reviews(gpu)
    run(queen(5, 5), "ga_gcp", 64, device="cuda", runs=2, observers=[reviews])
    assert list(reviews.operations) == [0, 16, 32, 48, 64]
    assert gpu.waits == 15  # while the pace is unknown


def test_all_self_checks_together_make_under_three_hundred_operations(gpu, monkeypatch):
    """At the sizes of a real GPU. The kernels do not run, and count as right."""
    monkeypatch.setattr(backend.launching, "is_interpreted", lambda: False)
    monkeypatch.setattr(backend.launching, "launch", lambda *_, **__: gpu.operations.append("run"))
    monkeypatch.setattr("torch.equal", lambda *_: True)
    operators = [each for each in vars(backend).values() if isinstance(each, backend.Guarded)]
    counts = {}
    for operator in operators:
        gpu.operations.clear()
        assert operator.fault_on(CUDA) is None
        assert gpu.operations.count("run") == 2
        counts[operator.name] = len(gpu.operations)
    assert len(counts) == 7
    assert sum(counts.values()) < 300, counts


def test_the_papers_graphs_and_the_dsjc_graphs_are_within_the_limits():
    assert {"keller6", "MANN_a81", "DSJC1000.9"} <= set(sizes.graphs_of("qea_mcp"))
    every = sizes.blocks()
    assert (1024, 1024) in every["repair_coloring"]
    assert (4096, 32) in every["repair_clique"]
