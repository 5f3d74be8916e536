"""Exact searches for a coloring from a given palette. Their goals and bounds are totals."""

from qtorch.member import Member
from qtorch.problems.cost_model import CostModel
from qtorch.proofs.palette.covers import Covers
from qtorch.proofs.palette.enumeration import Enumeration
from qtorch.proofs.palette.fewest_moves import FewestMoves

PROOFS: dict[str, type[Member[CostModel]]] = {
    "fewest_moves": FewestMoves,
    "enumeration": Enumeration,
    "covers": Covers,
}
