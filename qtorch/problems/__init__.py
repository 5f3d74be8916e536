"""Coloring and clique: batched fitness and conflict counts, bounds and verification."""

from qtorch.problems.problem import CLIQUE, COLORING, Bound, Clique, Coloring, Problem

__all__ = ["CLIQUE", "COLORING", "Bound", "Clique", "Coloring", "Problem"]
