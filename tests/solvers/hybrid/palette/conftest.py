import pytest

from qtorch.solvers.hybrid.palette import solver


@pytest.fixture(autouse=True)
def searches_alone(monkeypatch):
    """The proofs would settle these small cases before any search."""
    monkeypatch.setattr(solver, "PROOFS", {})
