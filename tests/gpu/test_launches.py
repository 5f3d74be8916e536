"""What a generation asks of a GPU, counted on the meta device, where any wait would raise."""

from types import SimpleNamespace

import pytest
import torch
from torch.utils._python_dispatch import TorchDispatchMode

from qtorch import Observer, Stop, solve
from qtorch.engine import loop
from qtorch.engine.search import DEVICE_GENERATIONS_PER_CHECK
from qtorch.graphs.generators import random_graph
from tests.support import PAPERS, make_solver

triton_backend = pytest.importorskip("qtorch.kernels.triton_backend")
MOST_OPERATIONS = 60


class Operations(TorchDispatchMode):
    """Views and bare allocations launch nothing."""

    def __init__(self):
        super().__init__()
        self.names = []

    def __torch_dispatch__(self, operation, types, args=(), kwargs=None):
        name = operation.__name__.partition(".")[0]
        if not operation.is_view and "empty" not in name and name != "_unsafe_view":
            self.names.append(name)
        return operation(*args, **kwargs or {})


def operations_of_each_generation(monkeypatch, solver, vertices, **parameters):
    counted = Operations()
    monkeypatch.setattr(
        triton_backend.launching, "launch", lambda *_, **__: counted.names.append("launch")
    )
    fused = {
        name: each.fused for name, each in vars(triton_backend).items() if hasattr(each, "fused")
    }
    graph, meta = random_graph(vertices, 0.3), torch.device("meta")
    state = make_solver(solver, graph, kernels=SimpleNamespace(**fused), device=meta, **parameters)
    state.advance()
    for generation in (1, 100, 3000):  # plain, with a migration, and with a restart too
        state.generation, counted.names = generation - 1, []
        with counted:
            state.advance()
        yield counted.names


@pytest.mark.parametrize("solver", PAPERS)
def test_a_generation_makes_few_operations_whatever_the_sizes(monkeypatch, solver):
    knob = {"ga_gcp": "runs", "ma_gcp": "populations"}.get(solver, "population")
    small, large = (
        list(operations_of_each_generation(monkeypatch, solver, vertices, **{knob: count}))
        for vertices, count in ((20, 4), (900, 3000))
    )
    assert small == large
    assert all("launch" in names for names in small)
    assert max(map(len, small)) <= MOST_OPERATIONS, [len(names) for names in small]


@pytest.mark.parametrize("as_published", [False, True])
@pytest.mark.parametrize("solver", ["qea_gcp", "qea_mcp", "ma_gcp"])
def test_many_runs_make_the_operations_of_one(monkeypatch, solver, as_published):
    one, many = (
        list(operations_of_each_generation(monkeypatch, solver, 100, **form))
        for form in ({"as_published": as_published, "runs": runs} for runs in (1, 32))
    )
    assert one == many and all(one)


@pytest.mark.parametrize("solver", PAPERS)
def test_the_host_waits_only_every_so_many_generations(monkeypatch, solver):
    """The tensors are on the CPU, and the engine is told that they are not."""
    real_run, counted, waits = loop.Run, Operations(), {}
    on_gpu = {"device": "cuda", "backend": "triton"}
    monkeypatch.setattr(loop, "Run", lambda **run: real_run(**run | on_gpu))

    class Watcher(Observer):
        def on_progress(self, progress):
            waits[progress.generation] = sum(
                map(counted.names.count, ["item", "_local_scalar_dense"])
            )
            counted.names.clear()

    stop = Stop(None, generations=3 * DEVICE_GENERATIONS_PER_CHECK, target=None)
    with counted:
        solve(random_graph(40, 0.5).edges, solver, stop=stop, observers=[Watcher()])
    assert list(waits)[:2] == [0, DEVICE_GENERATIONS_PER_CHECK]
    assert max(list(waits.values())[1:]) == 1
