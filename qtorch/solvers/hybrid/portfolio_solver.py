"""The step that both hybrids take."""

from abc import abstractmethod
from typing import Generic

from torch import Tensor

from qtorch.member import Goal, Outcome
from qtorch.qbits import mean_entropy
from qtorch.solvers.base import Solver
from qtorch.solvers.hybrid.portfolio import Core, Portfolio, Whole
from qtorch.state import Saved


class PortfolioSolver(Solver, Generic[Core, Whole]):
    """A generation is one slice of one search, and then one of each proof that is due.

    A subclass reduces its problem. It says what the members work on and toward, and turns what they
    find into solutions and bounds for the whole graph.
    """

    SAVED = (*Solver.SAVED, "portfolio")
    runs_ahead, island_period = False, 50
    portfolio: Portfolio[Core, Whole]

    @abstractmethod
    def make_core(self) -> Core:
        """Called when the searches have none, which a proof may spare them altogether."""

    @abstractmethod
    def search_goal(self, core: Core) -> Goal: ...

    @abstractmethod
    def take_search(self, core: Core, outcome: Outcome) -> None: ...

    @abstractmethod
    def proof_goal(self) -> Goal: ...

    @abstractmethod
    def take_proof(self, outcome: Outcome) -> None: ...

    @abstractmethod
    def angles(self) -> Tensor | None:
        """float32: those of the searches' Q-bits, if they have any."""

    def step(self) -> None:
        portfolio = self.portfolio
        if not self.finished() and not portfolio.awaits_proofs():
            core = portfolio.core or portfolio.search_on(self.make_core())
            outcome = portfolio.search(self.search_goal(core))
            self.evaluations += len(outcome.fitness)
            self.take_search(core, outcome)
        for name in portfolio.due_proofs():
            if not self.finished():
                self.take_proof(portfolio.prove(name, self.proof_goal()))

    def make_room(self, saved: Saved) -> None:
        """A subclass first restores whatever `make_core` reads."""
        self.portfolio.dismiss_searches()
        if saved["portfolio"]["searches"] is not None:
            self.portfolio.search_on(self.make_core())

    def diagnostics(self) -> dict[str, float]:
        angles = self.angles()
        entropy = {} if angles is None else {"qbits/entropy": float(mean_entropy(angles))}
        return self.portfolio.effort.curves() | entropy
