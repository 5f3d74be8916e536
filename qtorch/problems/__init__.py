"""Coloring and clique: batched fitness and conflict counts, bounds and verification."""

from qtorch.problems.evidence import Bound
from qtorch.problems.problem import CLIQUE, COLORING, Clique, Coloring, Problem

__all__ = ["CLIQUE", "COLORING", "Bound", "Clique", "Coloring", "Problem"]
