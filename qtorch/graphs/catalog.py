"""The public benchmark graphs: their sizes, best known values, checksums and addresses."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from qtorch.graphs.graph import BestKnown


@dataclass(frozen=True)
class Entry:
    name: str
    file: str
    complement: bool  # the file holds the complement of the named graph
    vertices: int
    edges: int
    best_known: dict[str, BestKnown]
    sha256: str
    url: str


@cache
def catalog() -> dict[str, Entry]:
    with Path(__file__).with_name("catalog.csv").open(encoding="utf-8", newline="") as file:
        return {row["name"]: _entry(row) for row in csv.DictReader(file)}


def _entry(row: dict[str, str]) -> Entry:
    best_known = {
        problem: BestKnown(int(row[f"best_{column}"]), row[f"{column}_proven"] == "yes")
        for problem, column in (("coloring", "colors"), ("clique", "clique"))
        if row[f"best_{column}"]
    }
    return Entry(
        name=row["name"],
        file=row["file"],
        complement=row["complement"] == "yes",
        vertices=int(row["vertices"]),
        edges=int(row["edges"]),
        best_known=best_known,
        sha256=row["sha256"],
        url=row["url"],
    )
