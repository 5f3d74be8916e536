"""What each part of a solver earns: expected time to a target without it, on two threads."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.journal import Journal, parser_with_journal
from benchmarks.scale import NETWORKS
from benchmarks.tables import print_table
from benchmarks.time_to_target import describe, trial


class Goal(NamedTuple):
    graph: str
    target: int
    seconds: float
    seeds: int


class Study(NamedTuple):
    """Its name is a solver's, with a topic after a colon if the solver has several."""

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
    "hybrid_gcp": Study(
        [
            Goal("DSJC500.5", 48, 5, 8),
            Goal("r1000.5", 234, 2, 6),
            Goal("wap08a", 41, 4, 8),
            Goal("flat1000_50_0", 50, 6, 4),
        ],
        [
            *_off("memetic", "vertex_weighting", "edge_weighting", "partial_coloring"),
            *_off("reductions", "adaptive", value=False),
        ],
    ),
    "hybrid_gcp:memetic": Study(
        [
            Goal("DSJC250.5", 28, 4, 100),
            Goal("DSJC500.1", 12, 10, 60),
            Goal("DSJC500.5", 48, 15, 60),
            Goal("DSJC1000.1", 20, 20, 50),
            Goal("DSJC1000.5", 84, 45, 8),
            Goal("flat1000_60_0", 60, 25, 12),
        ],
        [{"elites": False}, {"qbit_share": 0}, {"qbit_share": 1}],
    ),
    "hybrid_gcp:partial_coloring": Study(
        [Goal("flat300_28_0", 28, 60, 10)], _off("partial_coloring")
    ),
    "hybrid_gcp:reductions": Study(
        [Goal("email-Enron.txt.gz", 23, 10, 12), Goal("soc-douban.mtx", 11, 10, 12)],
        _off("reductions", value=False),
    ),
    "hybrid_gcp:edge_weighting": Study(
        [Goal("wap03a", 43, 45, 3), Goal("wap04a", 42, 45, 3), Goal("wap07a", 41, 45, 3)],
        _off("edge_weighting"),
    ),
    "hybrid_mcp": Study(
        [
            Goal("brock800_2", 24, 3, 2),
            Goal("C1000.9", 68, 2, 6),
            Goal("frb45-21-1", 45, 3, 4),
            Goal("MANN_a81", 1099, 4, 3),
            Goal("san1000", 15, 2, 3),
        ],
        [
            *_off("swaps", "kicks", "edge_weighting", "penalties", "spectral"),
            *({"spectral": 0, "penalties": 0}, {"exact_share": 0}),
            *_off("qbits", "adaptive", value=False),
        ],
    ),
}


def row(journal: Journal, study: str, change: dict[str, Any], networks: Path | None) -> list[str]:
    def cell(goal: Goal) -> str:
        graph = str(Path(networks or "", goal.graph)) if goal.graph in NETWORKS else goal.graph
        run = journal, study.partition(":")[0], graph, goal.target, goal.seconds
        return describe([trial(*run, seed=seed, threads=2, **change) for seed in range(goal.seeds)])

    words = (f"`{name}={json.dumps(value)}`" for name, value in change.items())
    return [" ".join(words) or "defaults", *map(cell, STUDIES[study].goals)]


def main() -> None:
    parser = parser_with_journal(__doc__, "ablation")
    parser.add_argument("study", choices=STUDIES)
    parser.add_argument("--networks", type=Path, help="their folder, for the study of reductions")
    arguments = parser.parse_args()
    goals, changes = STUDIES[arguments.study]
    settings = [{}, *changes]
    print_table(
        ["setting", *(f"{goal.graph} = {goal.target}" for goal in goals)],
        (
            row(arguments.journal, arguments.study, change, arguments.networks)
            for change in settings
        ),
    )


if __name__ == "__main__":
    main()
