"""How a run came out, in a few words."""

import statistics
from typing import TYPE_CHECKING

from qtorch.engine.wording.terms import number, terms_of
from qtorch.errors import counted
from qtorch.graphs.terms import EXAMS, PLAIN, Terms
from qtorch.problems import checkers

if TYPE_CHECKING:
    from qtorch.engine.result import Result

COST_DIGITS = 6


def value_text(
    problem: str,
    variant: list[str],
    value: float | None,
    minimize: str | None = None,
    terms: Terms = PLAIN,
) -> str:
    """`value` is the cost, if `minimize` names one."""
    if value is None:
        return "no valid solution yet"
    if minimize == "changes":
        return counted(int(value), "move")
    if minimize not in (None, "colors"):
        name = terms("conflict cost") if minimize == "conflicts" else minimize
        return f"{name} {number(value, COST_DIGITS)}"
    if problem == "coloring":
        return terms.count(value, "color")
    kind = "independent set" if "complement" in variant else "clique"
    return f"{kind} of {'weight ' * ('weighted' in variant)}{number(value)}"


def solution_text(result: "Result") -> str:
    """With the cost last, which is what "optimal" would be about."""
    terms = terms_of(result)
    text = value_text(result.problem, result.variant, result.value, terms=terms)
    if result.conflicts:
        fault = "not a usable timetable" if terms is EXAMS else "not a proper coloring"
        text += f" with {conflicts_text(len(result.conflicts), terms)} ({fault})"
    return text if result.cost is None else f"{text}, {cost_text(result)}"


def conflicts_text(count: int, terms: Terms) -> str:
    if terms is EXAMS:
        return counted(count, "clashing pair")
    return counted(count, "conflict")


def cost_text(result: "Result") -> str:
    return value_text(result.problem, [], result.cost, result.minimize, terms_of(result))


def room_text(result: "Result") -> str:
    """What a solution had to fit in, or nothing."""
    terms, rows = terms_of(result), result.palette or []
    count = result.k or len(rows) * ("palette" in result.variant)
    capacities = {row["capacity"] for row in rows}
    if not count:
        return "within the capacity" if "capacity" in result.variant else ""
    text, are_seats = f"with {terms.count(count, 'color')}", terms is EXAMS
    if capacities == {None} or not (capacities or "capacity" in result.variant):
        return text
    if len(capacities) != 1:
        return f"{text} and their {'seats' if are_seats else 'capacities'}"
    limit = number(capacities.pop())
    return f"{text} of {limit} seats" if are_seats else f"{text} of capacity {limit}"


def runs_text(result: "Result") -> str | None:
    """How the runs of a batch fared."""
    if result.runs is None:
        return None
    values = [run["value"] for run in result.runs if run["value"] is not None]
    batch = f"{len(result.runs):,} in one batch"
    if result.k is not None or len(values) < len(result.runs):
        return f"{batch}, of which {len(values):,} succeeded"
    values.sort(reverse=result.problem != "coloring")
    best, worst = values[0], values[-1]
    return (
        f"{batch}: best {number(best)} in {values.count(best):,}, median "
        f"{number(statistics.median(values))}, worst {number(worst)}"
    )


def bound_text(result: "Result") -> str:
    if has_no_coloring(result):
        return "none"
    if bounds_the_cost(result):
        subject = f", for the {result.minimize}" * (result.cost is None)
        return f"at least {number(result.bound, COST_DIGITS)}{subject}"
    if result.minimize not in (None, "colors"):
        return f"at least {terms_of(result).count(result.bound, 'color')}"
    return limit_text(result.problem, result.bound)


def limit_text(problem: str, bound: float) -> str:
    return f"at {'least' if problem == 'coloring' else 'most'} {number(bound)}"


def proof_text(result: "Result") -> str | None:
    """What the bound rests on."""
    return None if result.proof is None else terms_of(result)(checkers.words(result.proof))


def bounds_the_cost(result: "Result") -> bool:
    """Where no coloring has a cost, the bound is on the colors."""
    return result.minimize not in (None, "colors") and result.stop_reason != "impossible"


def has_no_coloring(result: "Result") -> bool:
    """Whether the allowed colors rule out every coloring, however many colors it has."""
    colored = result.graph.edges if "edges" in result.variant else result.graph.vertices
    return result.problem == "coloring" and result.bound > colored and not bounds_the_cost(result)


def optimal_text(result: "Result") -> str:
    if not result.optimal:
        return ""
    is_proven = result.cost is not None or result.value == result.bound
    return ", optimal" if is_proven else ", optimal according to the catalog"


def verdict(result: "Result") -> str:
    if result.value is not None:
        return solution_text(result) + optimal_text(result)
    outcome = "impossible" if result.stop_reason == "impossible" else "not found"
    return f"{outcome} {room_text(result)}".strip()
