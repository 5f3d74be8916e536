"""The part of `qtorch verify` that checks the bound in a result.json."""

import json
import math
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qtorch.cli import inputs
from qtorch.cli.schema import Question
from qtorch.engine.variant import Variant
from qtorch.engine.wording import limit_text
from qtorch.graphs import Graph
from qtorch.graphs.labels import label_text
from qtorch.problems import checkers
from qtorch.problems.checkers.claim import Claim, WrongProof, require

_CONSTRAINTS = ("precolored", "allowed")


@dataclass(frozen=True)
class SavedProof:
    """As the file has them, which may be anything."""

    problem: Any
    variant: Any
    k: Any
    bound: Any
    proof: Any
    says_impossible: bool

    @classmethod
    def read(cls, path: Path) -> "SavedProof | None":
        """None for a file without a proof, such as a result of version 0.1.0."""
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            if path.suffix == ".json" and (saved := json.loads(path.read_bytes()))["proof"]:
                keys = ("problem", "variant", "k", "bound", "proof")
                is_impossible = saved["stop_reason"] == "impossible" and saved["solution"] is None
                return cls(**{key: saved[key] for key in keys}, says_impossible=is_impossible)
        return None

    def report(self, given: Graph, question: Question, value: float | None) -> bool:
        """Prints what holds, and returns whether all does. `value` is that of a valid solution."""
        try:
            print(self._verdict(given, question, value))
        except WrongProof as fault:
            print(f"invalid: the proof of the bound fails: {fault}")
            return False
        return True

    def _verdict(self, given: Graph, question: Question, value: float | None) -> str:
        self._check_shape()
        lacking = [k for k in _CONSTRAINTS if k in self.variant and getattr(question, k) is None]
        if lacking and self.proof.get("method") != "clique":
            require(not self.says_impossible, f"give the {lacking[0]}= that the run had")
            return f"proof: not checked; give the {lacking[0]}= that the run had"
        flags = {name: getattr(question, name) for name in ("complement", "weighted", "edges")}
        variant = Variant(**flags, **inputs.read_constraints(given, question))
        graph, problem = variant.pose(given, self.problem, None)
        proof = self.proof | {"vertices": _numbers(graph, self.proof["vertices"])}
        trusted = checkers.check(Claim(graph.adjacency, problem, self.bound, proof, thorough=True))
        require(not problem.beats(value, self.bound), "the solution is better than the bound")

        limit = limit_text(self.problem, self.bound)
        if self.says_impossible:
            k = question.k or self.k or math.inf
            require(self.bound > min(k, graph.num_vertices), "the bound does not rule out k colors")
            limit = "impossible" if self.bound > graph.num_vertices else f"{limit}, so impossible"
        elif value == self.bound:
            limit += ", so optimal"
        state = "checked" if trusted is None else f"this rests on the solver's word: {trusted}"
        return f"proof: {limit}, by {checkers.words(proof)}; {state}"

    def _check_shape(self) -> None:
        is_sound = (
            self.problem in ("coloring", "clique")
            and isinstance(self.variant, list)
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
