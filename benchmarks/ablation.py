"""What each part of a solver earns: expected time to a target without it, on two threads."""

import json
from typing import Any, NamedTuple

from benchmarks.journal import Journal, parser_with_journal
from benchmarks.tables import print_table
from benchmarks.time_to_target import describe, trial


class Goal(NamedTuple):
    graph: str
    target: int
    seconds: float
    seeds: int
    gives_k: bool = False


class Study(NamedTuple):
    goals: list[Goal]
    changes: list[tuple[str, Any]]


_QEA = [("prefer_novel", False), ("restart", None)]
STUDIES = {
    "qea_gcp": Study(
        [Goal("queen10_10", 12, 8, 3)], [("retire_colors", False), ("tie_break", False), *_QEA]
    ),
    "qea_mcp": Study([Goal("gen400_p0.9_55", 55, 5, 3)], [("settle", None), *_QEA]),
    "ma_gcp": Study([Goal("queen7_7", 7, 8, 3)], [("tie_break", False), ("restart", None)]),
    "hybrid_gcp": Study(
        [
            Goal("DSJC250.5", 28, 2, 8),
            Goal("le450_15c", 15, 2, 4),
            Goal("r1000.5", 234, 2, 4),
            Goal("wap01a", 42, 2, 4),
            Goal("flat1000_50_0", 50, 12, 1),
            Goal("le450_15c", 15, 2, 4, gives_k=True),
        ],
        [
            *((name, 0) for name in ("memetic", "vertex_weighting", "edge_weighting")),
            *(("partial_coloring", 0), ("qbit_share", 0), ("qbit_share", 1)),
            *((name, False) for name in ("elites", "reductions", "adaptive")),
        ],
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
            *((name, 0) for name in ("swaps", "kicks", "edge_weighting", "penalties")),
            *(("spectral", 0), ("exact_share", 0), ("qbits", False), ("adaptive", False)),
        ],
    ),
}


def row(journal: Journal, solver: str, change: dict[str, Any]) -> list[str]:
    def cell(goal: Goal) -> str:
        options = change | ({"k": goal.target} if goal.gives_k else {})
        run = journal, solver, goal.graph, goal.target, goal.seconds
        return describe(
            [trial(*run, seed=seed, threads=2, **options) for seed in range(goal.seeds)]
        )

    words = (f"`{name}={json.dumps(value)}`" for name, value in change.items())
    return [next(words, "defaults"), *map(cell, STUDIES[solver].goals)]


def main() -> None:
    parser = parser_with_journal(__doc__, "ablation")
    parser.add_argument("solver", choices=STUDIES)
    arguments = parser.parse_args()
    goals, changes = STUDIES[arguments.solver]
    settings = [{}, *({name: value} for name, value in changes)]
    print_table(
        ["setting", *(f"{goal.graph}{', k' * goal.gives_k} = {goal.target}" for goal in goals)],
        (row(arguments.journal, arguments.solver, change) for change in settings),
    )


if __name__ == "__main__":
    main()
