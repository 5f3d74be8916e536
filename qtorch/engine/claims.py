"""What a solver says that it has found and proved, and how far the engine takes its word."""

import math
import warnings
from typing import Any

import numpy as np
import torch

from qtorch.errors import InputWarning, InvalidSolutionError, counted
from qtorch.graphs import Graph
from qtorch.problems import Bound, Problem, verify
from qtorch.solvers import Solver

# A solver may add up weights in float32.
_WEIGHT_TOLERANCE = 1e-5


class Claims:
    """A built-in solver's. Its solution is checked whenever a result is made of it."""

    # Whether the solver's best solution never gets worse. If it may, the search keeps a copy.
    keeps_its_best = True

    def __init__(self, solver: Solver) -> None:
        self.solver = solver

    def value(self) -> float | None:
        return self.solver.best_value()

    def solution(self) -> np.ndarray:
        """Of the last `value`."""
        return self.solver.best_solution().cpu().numpy()

    def bound(self) -> Bound:
        return self.solver.bound

    def statistics(self) -> dict[str, float | None]:
        return self.solver.statistics()


class CheckedClaims(Claims):
    """An outside solver's, of which nothing unchecked reaches a curve, a stop rule or a result.

    `known` is the engine's own bound, which only a larger clique of the solver's can tighten.
    """

    keeps_its_best = False

    def __init__(
        self, solver: Solver, name: str, graph: Graph, problem: Problem, known: Bound
    ) -> None:
        super().__init__(solver)
        self._name, self._graph, self._problem, self._bound = name, graph, problem, known
        self._claimed: float | None = None
        self._value: float | None = None
        self._claimed_bound: object = known
        self._has_warned = False

    def value(self) -> float | None:
        try:
            claimed = self.solver.best_value()
        except Exception:
            self._read_solution()  # a malformed one is the likely cause, and has a better message
            raise
        try:
            claimed = None if claimed is None else float(claimed)
        except (TypeError, ValueError, RuntimeError):
            raise self._fault(f"best_value() must be one number, not {claimed!r:.60}") from None
        if claimed is None:
            self._claimed = self._value = None
        elif claimed != self._claimed:
            self._solution = self._read_solution()
            self._claimed, self._value = claimed, self._checked_value(self._solution, claimed)
        return self._value

    def solution(self) -> np.ndarray:
        """The solver's present one, if that has the value; it may have moved on to a worse one."""
        present = self._read_solution()
        return present if self._checked_value(present) == self._value else self._solution

    def bound(self) -> Bound:
        if (claimed := self.solver.bound) is not self._claimed_bound:
            self._take_in(claimed)
            self._claimed_bound = claimed
        return self._bound

    def statistics(self) -> dict[str, float | None]:
        figures = self.solver.statistics().items()
        return {name: _plain(each) for name, each in figures}

    def _read_solution(self) -> np.ndarray:
        given, size = self.solver.best_solution(), self._graph.num_vertices
        is_coloring = self._problem.name == "coloring"
        try:
            array = np.array(given.tolist() if isinstance(given, torch.Tensor) else given)
        except (TypeError, ValueError):
            array = np.array(None)
        if array.shape != (size,) or array.dtype.kind not in "biu":
            found = f"{array.dtype} {list(array.shape)}" if array.ndim else f"{given!r:.60}"
            wanted = "an integer color" if is_coloring else "a bool"
            raise self._fault(
                f"best_solution() must give {wanted} for each of the {size} vertices, not {found}"
            )
        if array.min() < 0 or not (is_coloring or array.max() <= 1):
            wanted = "colors from 0 up" if is_coloring else "a bool for each vertex"
            found = array.min() if array.min() < 0 else array.max()
            raise self._fault(f"best_solution() must give {wanted}, and has {found}")
        return array.astype(np.int64 if is_coloring else bool)

    def _checked_value(self, solution: np.ndarray, claimed: float | None = None) -> float:
        labeled = self._problem.label(solution, self._graph.labels)
        if (value := self._problem.verified_value(self._graph, labeled)) is None:
            raise self._fault(f"best_solution() {self._flaw(solution)}")
        tolerance = _WEIGHT_TOLERANCE if getattr(self._problem, "weights", None) is not None else 0
        if claimed is not None and not math.isclose(value, claimed, rel_tol=tolerance):
            raise self._fault(f"best_value() says {claimed:g}, but best_solution() has {value:g}")
        return value

    def _flaw(self, solution: np.ndarray) -> str:
        if self._problem.name != "coloring":
            is_complement = getattr(self._problem, "complement", False)
            return "is no independent set" if is_complement else "is no clique"
        labels = self._graph.labels
        clashes = verify.conflicting_edges(self._graph, dict(zip(labels, solution, strict=True)))
        if not len(clashes):
            return "breaks the constraints"
        ends = tuple(labels[vertex] for vertex in clashes[0].tolist())
        return f"has one color at both ends of {counted(len(clashes), 'edge')}, such as {ends}"

    def _take_in(self, claimed: object) -> None:
        if not isinstance(claimed, Bound):
            raise self._fault(f"self.bound must stay a qtorch.problems.Bound, not {claimed!r:.60}")
        if claimed.clique is not None and self._problem.name == "coloring":
            clique = self._checked_clique(claimed.clique)
            if len(clique) > self._bound.value:
                self._bound = Bound(len(clique), clique)
        if self._problem.beats(self._bound.value, claimed.value) and not self._has_warned:
            self._has_warned = True
            message = (
                f"{self._name} claims the bound {claimed.value:g}, which qtorch cannot check; "
                f"using {self._bound.value:g}"
            )
            warnings.warn(message, InputWarning, stacklevel=1)

    def _checked_clique(self, given: np.ndarray) -> np.ndarray:
        vertices = given.tolist() if hasattr(given, "tolist") else list(given)
        labels = self._graph.labels
        if not (
            all(isinstance(each, int | np.integer) and 0 <= each < len(labels) for each in vertices)
            and verify.is_clique(self._graph, [labels[each] for each in vertices])
        ):
            raise self._fault("the vertices in self.bound.clique are no clique")
        return np.array(vertices, dtype=np.int64)

    def _fault(self, text: str) -> InvalidSolutionError:
        return InvalidSolutionError(f"{self._name}, generation {self.solver.generation}: {text}")


def _plain(figure: Any) -> Any:
    """A tensor or a NumPy number as JSON can hold it."""
    return figure.tolist() if hasattr(figure, "tolist") else figure
