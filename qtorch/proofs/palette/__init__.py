"""Bounds and exact searches for a coloring from a given palette."""

from qtorch.member import Member
from qtorch.problems.cost_model import CostModel

PROOFS: dict[str, type[Member[CostModel]]] = {}
