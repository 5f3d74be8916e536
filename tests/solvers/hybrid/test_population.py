import pytest

from qtorch import InputError
from qtorch.engine import placement
from qtorch.graphs.generators import random_graph
from tests.support import run

GRAPH = random_graph(90, 0.5, 0)


@pytest.mark.parametrize(
    ("solver", "cores", "threads", "population"),
    [
        ("hybrid_gcp", 1, None, 2),
        ("hybrid_gcp", 5, None, 4),
        ("hybrid_gcp", 32, 2, 2),
        ("hybrid_mcp", 3, None, 3),
        ("hybrid_mcp", 3, 1, 1),
    ],
)
def test_the_population_follows_the_threads(monkeypatch, solver, cores, threads, population):
    monkeypatch.setattr(placement, "available_cores", lambda: cores)
    monkeypatch.setattr("qtorch.engine.loop.default_threads", lambda: None)
    result = run(GRAPH, solver, 3, population="threads", threads=threads)
    assert result.parameters["population"] == population
    assert result.threads == min(population, cores)
    assert result.solution == run(GRAPH, solver, 3, population=population, threads=1).solution


def test_a_solver_that_batches_its_population_refuses():
    with pytest.raises(InputError, match="qea_gcp cannot follow the threads"):
        run(GRAPH, "qea_gcp", 3, population="threads")
