"""torch's global settings change nothing, and are left as they were."""

from contextlib import ExitStack, contextmanager

import pytest
import torch
from torch.utils._python_dispatch import TorchDispatchMode

from qtorch import Checkpoint, Observer
from qtorch.graphs.generators import random_graph
from qtorch.qbits import QBitSearch
from qtorch.solvers import registry
from tests.support import PAPERS, run, timeless

GRAPH = random_graph(90, 0.7, 1)


def settings():
    return (
        torch.are_deterministic_algorithms_enabled(),
        torch.get_default_dtype(),
        torch.empty(0).device,
        torch.is_autocast_enabled("cpu"),
    )


@contextmanager
def unusual_settings():
    """A tensor on the meta device has no data, so any that lands there fails the run."""
    with ExitStack() as stack:
        # The public function would spend a second on importing torch's compiler.
        stack.callback(torch._C._set_deterministic_algorithms, False)
        stack.callback(torch.set_default_dtype, torch.float32)
        stack.callback(torch.set_default_device, None)
        torch._C._set_deterministic_algorithms(True)
        torch.set_default_dtype(torch.float16)
        torch.set_default_device("meta")
        stack.enter_context(torch.autocast("cpu"))
        before = settings()
        yield
        assert settings() == before


class HalfPrecision(TorchDispatchMode):
    """Notes what took the default dtype or was autocast, even if the result survives it."""

    def __init__(self):
        super().__init__()
        self.operations = set()

    @classmethod
    def _should_skip_dynamo(cls):  # or torch imports its compiler
        return False

    def __torch_dispatch__(self, operation, types, arguments=(), keywords=None):
        made = operation(*arguments, **keywords or {})
        if getattr(made, "dtype", None) in (torch.float16, torch.bfloat16) and made.numel():
            self.operations.add(str(operation))
        return made


class Inquisitive(Observer):
    def on_progress(self, progress):
        if progress.last:
            self.seen = progress.solver.curves(), progress.solver.diagnostics()
            self.checkpoint = progress.checkpoint()


@pytest.mark.parametrize(
    ("solver", "backend"),
    [*((name, "auto") for name in registry()), *((name, "torch") for name in PAPERS)],
)
def test_a_seed_gives_the_same_run(solver, backend):
    graph, generations = (GRAPH, 12) if backend == "auto" else (random_graph(12, 0.5, 1), 2)
    usual, unusual = Inquisitive(), Inquisitive()
    expected = run(graph, solver, generations, backend=backend, observers=[usual])
    with unusual_settings(), HalfPrecision() as half:
        result = run(graph, solver, generations, backend=backend, observers=[unusual])
    assert timeless(result) == timeless(expected)
    assert unusual.seen == usual.seen
    assert half.operations == set()


@pytest.mark.parametrize("solver", list(registry()))
def test_a_checkpoint_is_written_and_resumed(solver, tmp_path):
    with unusual_settings():
        run(GRAPH, solver, 2, observers=[watcher := Inquisitive()])
        with (tmp_path / "saved").open("wb") as file:
            watcher.checkpoint.write(file)
        resumed = run(GRAPH, solver, 4, resume=Checkpoint.read(tmp_path / "saved"))
    assert resumed.solution == run(GRAPH, solver, 4).solution


def test_a_qbit_search_takes_the_same_course():
    def course():
        search = QBitSearch(bits=30, population=6, runs=2, migration=5)
        for _ in range(12):
            search.tell(search.ask().sum(dim=-1).tolist())
        return search.chances.tolist(), search.best_solution.tolist(), search.best_fitness.tolist()

    with unusual_settings(), HalfPrecision() as half:
        unusual = course()
    assert (unusual, half.operations) == (course(), set())
