"""What each part of a solver earns: expected time to a target without it, on two threads."""

import argparse
import json
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.journal import parser_with_journal
from benchmarks.scale import NETWORKS
from benchmarks.tables import print_table
from benchmarks.time_to_target import describe, trial


class Goal(NamedTuple):
    graph: str
    target: int
    seconds: float
    seeds: int
    weighted: bool = False

    def __str__(self) -> str:
        return f"{self.graph}{', weighted' * self.weighted} = {self.target}"


class Study(NamedTuple):
    goals: list[Goal]
    changes: list[dict[str, Any]]


def _off(*names: str, value: object = 0) -> list[dict[str, Any]]:
    return [{name: value} for name in names]


_QEA = [*_off("prefer_novel", "keep_equals", value=False), *_off("restart", value=None)]
STUDIES = {
    "qea_gcp": Study(
        [Goal("queen10_10", 12, 6, 3)], [*_off("retire_colors", "tie_break", value=False), *_QEA]
    ),
    "qea_mcp": Study(
        [Goal("p_hat1000-3", 68, 3, 3)], [{"settle": None}, {"losers_leave": False}, *_QEA]
    ),
    "ma_gcp": Study([Goal("queen6_6", 7, 6, 3)], [{"tie_break": False}, {"restart": None}]),
}
# Each part of a hybrid is there for its own kind of graph, so each has a goal of its own.
PARTS: dict[str, list[tuple[dict[str, Any], Goal]]] = {
    "hybrid_gcp": [
        ({"memetic": 0}, Goal("DSJC500.5", 48, 8, 3)),
        ({"vertex_weighting": 0}, Goal("r1000.5", 234, 2, 4)),
        ({"edge_weighting": 0}, Goal("le450_15c", 15, 2, 8)),
        ({"partial_coloring": 0}, Goal("flat300_28_0", 28, 60, 10)),
        ({"set_cover": 0}, Goal("r1000.1c", 98, 3, 4)),
        ({"annealing": 0}, Goal("latin_square_10", 100, 25, 2)),
        ({"quantum_annealing": 0}, Goal("DSJC500.9", 126, 120, 2)),
        ({"covering_share": 0}, Goal("queen12_12", 12, 10, 2)),
        ({"qbit_share": 0}, Goal("DSJC1000.1", 20, 10, 6)),
        ({"elites": False}, Goal("DSJC1000.1", 20, 10, 6)),
        ({"adaptive": False}, Goal("DSJC500.5", 48, 8, 3)),
        ({"reductions": False}, Goal("email-Enron.txt.gz", 23, 8, 4)),
    ],
    "hybrid_mcp": [
        ({"swaps": 0}, Goal("C1000.9", 68, 2, 8)),
        ({"kicks": 0}, Goal("MANN_a81", 1100, 4, 3)),
        ({"cooling": 0}, Goal("keller6", 8062, 8, 3, weighted=True)),
        ({"spectral": 0}, Goal("brock800_2", 24, 3, 3)),
        ({"spectral": 0, "penalties": 0}, Goal("brock800_2", 24, 3, 3)),
        ({"edge_weighting": 0}, Goal("frb45-21-1", 45, 3, 6)),
        ({"qbits": False}, Goal("MANN_a81", 1100, 4, 3)),
        ({"adaptive": False}, Goal("MANN_a81", 1100, 4, 3)),
    ],
}


def cell(arguments: argparse.Namespace, goal: Goal, options: dict[str, Any]) -> str:
    is_network = goal.graph in NETWORKS
    graph = str(Path(arguments.networks or "", goal.graph)) if is_network else goal.graph
    run = partial(trial, arguments.journal, arguments.solver, graph, goal.target, goal.seconds)
    options = options | ({"weighted": True} if goal.weighted else {})
    return describe([run(seed=seed, threads=2, **options) for seed in range(goal.seeds)])


def words_for(change: dict[str, Any]) -> str:
    return " ".join(f"`{name}={json.dumps(value)}`" for name, value in change.items()) or "defaults"


def print_study(arguments: argparse.Namespace) -> None:
    goals, changes = STUDIES[arguments.solver]
    rows = (
        [words_for(change), *(cell(arguments, goal, change) for goal in goals)]
        for change in [{}, *changes]
    )
    print_table(["setting", *map(str, goals)], rows)


def print_parts(arguments: argparse.Namespace) -> None:
    """On shuffled graphs."""
    rows = (
        [
            words_for(change),
            str(goal),
            *(cell(arguments, goal, each | {"shuffled": True}) for each in ({}, change)),
        ]
        for change, goal in PARTS[arguments.solver]
        if set(change) & set(arguments.parts or change)
        if arguments.networks or goal.graph not in NETWORKS
    )
    print_table(["setting", "target", "defaults", "with that setting"], rows)


def main() -> None:
    parser = parser_with_journal(__doc__, "ablation")
    parser.add_argument("solver", choices=[*STUDIES, *PARTS])
    parser.add_argument("parts", nargs="*", help="a hybrid's parameters; default: all")
    parser.add_argument("--networks", type=Path, help="their folder, for the study of reductions")
    arguments = parser.parse_args()
    (print_study if arguments.solver in STUDIES else print_parts)(arguments)


if __name__ == "__main__":
    main()
