"""The part of `qtorch verify` that checks the bound in a result.json."""

import math
from dataclasses import dataclass
from typing import Any

from qtorch.cli.verify_question import Asked
from qtorch.engine.variant import Variant
from qtorch.engine.wording import limit_text
from qtorch.graphs import Graph, notices
from qtorch.graphs.labels import label_text
from qtorch.graphs.terms import Terms
from qtorch.problems import Problem, checkers
from qtorch.problems.checkers.claim import Claim, WrongProof, require

_POSED = ("complement", "weighted", "edges", "distance")
_WITH_PALETTE = ("minimize", "capacity", "edge_weights", "loads")


@dataclass(frozen=True)
class SavedProof:
    """From `problem` on, as the file has them, which may be anything."""

    asked: Asked
    given: Graph
    constraints: dict[str, Any]
    says_impossible: bool
    problem: Any
    k: Any
    bound: Any
    proof: Any

    @classmethod
    def of(cls, asked: Asked, given: Graph, constraints: dict[str, Any]) -> "SavedProof | None":
        """None for a file without a proof, such as a result of version 0.1.0."""
        saved, keys = asked.saved, ("problem", "k", "bound", "proof")
        if not saved.get("proof"):
            return None
        is_impossible = saved.get("stop_reason") == "impossible" and saved.get("solution") is None
        return cls(asked, given, constraints, is_impossible, *map(saved.get, keys))

    def report(self, value: float | None) -> bool:
        """Prints what holds, and returns whether all does. `value` is a solution's, or its cost."""
        try:
            print(self._verdict(value))
        except WrongProof as fault:
            print(f"invalid: the proof of the bound fails: {fault}")
            return False
        return True

    def _verdict(self, value: float | None) -> str:
        self._check_shape()
        question, advice = self.asked.question, self.asked.wanting()
        minimize = self.asked.saved.get("minimize") or "colors"
        is_on_colors = minimize == "colors" or (self.says_impossible and minimize != "conflicts")
        if minimize != question.minimize:
            advice = f"it is for minimize={minimize!s:.20}"
        elif advice and self.proof.get("method") == "clique" and is_on_colors:
            advice = None  # no constraint can make a clique smaller
        if advice:
            require(not self.says_impossible, advice)
            return f"proof: not checked; {advice}"
        graph, problem = self._posed()
        proof = self.proof | {"vertices": _numbers(graph, self.proof["vertices"])}
        on_cost = problem.has_cost and not self.says_impossible
        trusted = checkers.check(
            Claim(graph.adjacency, problem, self.bound, proof, thorough=True, on_cost=on_cost)
        )
        is_met = value is not None and problem.agrees(value, self.bound)
        require(
            is_met or not problem.beats(value, self.bound), "the solution is better than the bound"
        )

        limit = limit_text(self.problem, self.bound)
        if self.says_impossible:
            k = problem.most_colors(question.k or self.k) or math.inf
            require(self.bound > min(k, graph.num_vertices), "the bound does not rule out k colors")
            limit = "impossible" if self.bound > graph.num_vertices else f"{limit}, so impossible"
        elif is_met:
            limit += ", so optimal"
        state = "checked" if trusted is None else f"this rests on the solver's word: {trusted}"
        terms = Terms.for_graph(self.given, self.asked.saved["variant"], self.problem)
        return terms(f"proof: {limit}, by {checkers.words(proof)}; {state}")

    def _posed(self) -> tuple[Graph, Problem]:
        """A clique that is checked without some of the run's options needs none of them."""
        question = self.asked.question
        options, k = {name: getattr(question, name) for name in _POSED}, None
        if not self.asked.lacking:
            options |= {name: getattr(question, name) for name in _WITH_PALETTE} | self.constraints
            k = question.k if self.asked.saved.get("palette") is not None else None
        elif question.palette is not None:
            options["palette"] = self.constraints["palette"]
        with notices.silenced():  # the solution's own check has given them
            return Variant(**options).pose(self.given, self.problem, k)

    def _check_shape(self) -> None:
        is_sound = (
            self.problem in ("coloring", "clique")
            and isinstance(self.k, int | None)
            and isinstance(self.bound, int | float)
            and abs(self.bound) < math.inf
            and isinstance(self.proof, dict)
            and isinstance(self.proof.get("vertices"), list)
        )
        require(is_sound, "its entries are malformed")


def _numbers(graph: Graph, labels: list[Any]) -> list[int]:
    known = {label_text(label): vertex for vertex, label in enumerate(graph.labels)}
    texts = [label_text(tuple(label) if isinstance(label, list) else label) for label in labels]
    for text in texts:
        require(text in known, f"the graph has no vertex {text!r:.60}")
    return [known[text] for text in texts]
