"""For whoever has a GPU: whole runs, at sizes where a race would show."""

import pytest

from qtorch import Checkpoint, InputError
from qtorch.graphs.generators import queen, random_graph
from qtorch.reporting import Checkpoints
from tests.support import NO_PROOFS, PAPERS, run

pytestmark = [pytest.mark.cuda, pytest.mark.filterwarnings("error:the Triton kernel")]


@pytest.mark.parametrize("solver", PAPERS)
@pytest.mark.parametrize("vertices", [30, 700])
def test_the_fused_kernels_give_the_references_run(solver, vertices):
    graph = random_graph(vertices, 0.1)
    fused, plain = (run(graph, solver, 3, device="cuda", backend=b) for b in ("triton", "torch"))
    assert (fused.solution, fused.statistics) == (plain.solution, plain.statistics)


def test_the_hybrid_colors_on_a_gpu():
    result = run(queen(8, 8), "hybrid_gcp", 200, target=9, device="cuda", **NO_PROOFS)
    assert (result.value, result.backend) == (9, "triton")


@pytest.mark.parametrize("solver", [*PAPERS, "hybrid_gcp", "hybrid_mcp"])
@pytest.mark.parametrize(("first", "second"), [("cuda", "cpu"), ("cpu", "cuda")])
def test_a_checkpoint_opens_on_the_other_device(tmp_path, solver, first, second):
    graph = random_graph(150, 0.7)
    before = run(graph, solver, 4, device=first, observers=[Checkpoints(tmp_path)])
    after = run(
        graph, solver, 8, device=second, resume=Checkpoint.read(tmp_path / "checkpoint.npz")
    )
    assert (after.generations, after.valid) == (8, before.valid or after.valid)
    assert after.history[: len(before.history)] == before.history


def test_too_large_a_population_is_refused_with_one_that_fits():
    with pytest.raises(InputError, match="would fit"):
        run(queen(8, 8), "qea_gcp", 1, device="cuda", population=10**9)
