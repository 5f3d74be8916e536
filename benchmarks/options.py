"""The steps that the papers lack, on and off: expected time to a target, on two threads."""

from typing import Any

from benchmarks.journal import parser_with_journal
from benchmarks.tables import print_table
from benchmarks.time_to_target import describe, trial

OFF: dict[str, Any] = {
    "prefer_novel": False,
    "tie_break": False,
    "restart": None,
    "retire_colors": False,
}
CASES = {
    "qea_gcp": ("queen10_10", 12, ("retire_colors", "tie_break", "prefer_novel", "restart")),
    "qea_mcp": ("p_hat700-3", 62, ("prefer_novel", "restart")),
    "ma_gcp": ("queen7_7", 7, ("tie_break", "restart")),
}


def main() -> None:
    parser = parser_with_journal(__doc__, "options")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=8)
    arguments = parser.parse_args()
    for solver, (graph, target, options) in CASES.items():
        settings: dict[str, dict[str, Any]] = {"defaults": {}}
        settings |= {f"without `{name}`": {name: OFF[name]} for name in options}
        goal = arguments.journal, solver, graph, target, arguments.seconds
        cells = [
            describe(
                [trial(*goal, seed=seed, threads=2, **setting) for seed in range(arguments.seeds)]
            )
            for setting in settings.values()
        ]
        print_table([solver, *settings], [[f"{graph} = {target}", *cells]])
        print()


if __name__ == "__main__":
    main()
