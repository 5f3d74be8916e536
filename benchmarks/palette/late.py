"""Late enrolments in a finished timetable: how soon each is mended, and with how many moves.

A MaxSAT solver, which shares nothing with qtorch's searches, says how few would do.
"""

import argparse
import random
import statistics
import threading
from collections.abc import Hashable
from pathlib import Path

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import qtorch
from benchmarks.tables import print_table

Timetable = dict[Hashable, int]


def with_late_enrolments(
    students: list[list[str]], timetable: Timetable, count: int, draw: random.Random
) -> list[list[str]]:
    """`count` students each add an exam that falls in a slot of one of theirs."""
    students, exams = [list(each) for each in students], sorted(map(str, timetable))
    while count:
        taken, exam = draw.choice(students), draw.choice(exams)
        if exam not in taken and timetable[exam] in map(timetable.get, taken):
            taken.append(exam)
            count -= 1
    return students


def fewest_moves(graph: qtorch.Graph, start: Timetable, slots: int, seconds: float) -> int | None:
    formula = WCNF()
    for vertex, label in enumerate(graph.labels):
        formula.append([vertex * slots + slot + 1 for slot in range(slots)])
        formula.append([vertex * slots + start[label] + 1], weight=1)
    for edge in graph.adjacency.edges.tolist():
        formula.extend([-(end * slots + slot + 1) for end in edge] for slot in range(slots))
    with RC2(formula) as solver:
        timer = threading.Timer(seconds, solver.interrupt)
        timer.start()
        model = solver.compute(expect_interrupt=True)
        timer.cancel()
        return None if model is None else solver.cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("enrolment", type=Path, help="a line of exams for each student")
    parser.add_argument("--slots", type=int, default=18)
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--at-once", type=int, nargs="+", default=[1, 5])
    parser.add_argument("--patience", type=float, default=5, help="seconds for the MaxSAT solver")
    options = parser.parse_args()
    students = [line.split() for line in options.enrolment.read_text().splitlines()]
    spread = qtorch.color(
        qtorch.Graph.from_groups(students), k=options.slots, minimize="proximity", generations=100
    )
    assert spread.solution is not None
    rows = [_row(students, spread.solution, count, options) for count in options.at_once]
    header = ["late at once", "mended", "moves", "slowest, s", "proven", "MaxSAT: same, fewer"]
    print_table(header, rows)


def _row(
    students: list[list[str]], start: Timetable, count: int, options: argparse.Namespace
) -> list[object]:
    results, least = [], []
    for trial in range(options.trials):
        late = with_late_enrolments(students, start, count, random.Random(trial))
        graph = qtorch.Graph.from_groups(late)
        results.append(
            qtorch.color(graph, k=options.slots, minimize="changes", warm_start=start, seconds=1)
        )
        least.append(fewest_moves(graph, start, options.slots, options.patience))
    moves = [each.cost for each in results if each.cost is not None]
    told = [(each.cost, fewest) for each, fewest in zip(results, least, strict=True) if fewest]
    same = sum(cost == fewest for cost, fewest in told)
    return [
        count,
        f"{len(moves)} of {len(results)}",
        f"{min(moves)} to {max(moves)}, median {statistics.median(moves):g}",
        f"{max(each.seconds_to_best or 0 for each in results):.3f}",
        sum(each.optimal for each in results),
        f"{same}, {len(told) - same}",
    ]


if __name__ == "__main__":
    main()
