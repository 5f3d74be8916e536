"""All solvers at once over many graphs: mean ranks, and the ratios behind a performance profile.

Only solvers with the same stop rules are ranked together, and only on the graphs that all of them
ran: a rank among fewer rivals would be a better one for that alone.
"""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qtorch.analysis.labels import as_typed, grouped
from qtorch.analysis.series import Series, by_graph, solvers_of, unequal
from qtorch.analysis.stats.rank_tests import friedman
from qtorch.analysis.tables import Table, cell
from qtorch.errors import counted

# No search is timed more finely, so a ratio of shorter times would be noise.
SHORTEST_SECONDS = 1e-3


@dataclass(frozen=True)
class League:
    """`graphs` has, for each graph that all `solvers` ran, their series in that order.

    `left_out` counts the other graphs, and `unranked` has the solvers that ran too few of these.
    """

    budget: str
    solvers: list[str]
    graphs: list[list[Series]]
    left_out: int
    unranked: list[str]

    @property
    def ranks(self) -> list[list[float]]:
        return [ranked([each.standing for each in rivals]) for rivals in self.graphs]

    def ratios(self, ratio: Callable[[Sequence[Series]], list[float]]) -> dict[str, list[float]]:
        by_solver = zip(*map(ratio, self.graphs), strict=True)
        return dict(zip(self.solvers, map(list, by_solver), strict=True))


def leagues(series: Sequence[Series]) -> list[League]:
    """Those of two or more solvers on two or more graphs."""
    groups = grouped(series, lambda each: (each.sign, _budget_label(each)))
    found = (_league(budget, own) for (_, budget), own in groups.items())
    return [league for league in found if league is not None]


def _league(budget: str, series: Sequence[Series]) -> League | None:
    """While the solvers have fewer than two graphs in common, the one with the fewest leaves."""
    graphs, everyone = by_graph(series).values(), solvers_of(series)
    coverage = Counter(each.solver for each in series)
    solvers = list(everyone)
    while len(solvers) > 1:
        whole = [[own[name] for name in solvers] for own in graphs if own.keys() >= set(solvers)]
        if len(whole) > 1:
            unranked = [name for name in everyone if name not in solvers]
            return League(budget, solvers, whole, len(graphs) - len(whole), unranked)
        solvers.remove(min(solvers, key=coverage.__getitem__))
    return None


def ranked(standings: Sequence[tuple[float, float]]) -> list[float]:
    """From 1 for the least. Equals share the mean of their places."""
    return [
        sum(other < own for other in standings) + (standings.count(own) + 1) / 2
        for own in standings
    ]


def value_ratios(rivals: Sequence[Series]) -> list[float]:
    """How many times worse each median is than the best; infinite if it is no solution."""
    medians = [statistics.median(each.scores) for each in rivals]
    best = min(medians)

    def ratio(median: float) -> float:
        larger, smaller = sorted([abs(median), abs(best)], reverse=True)
        if median == math.inf or (larger and not smaller):
            return math.inf
        return larger / smaller if smaller else 1.0

    return list(map(ratio, medians))


def time_ratios(rivals: Sequence[Series]) -> list[float]:
    """How many times longer each takes to the target than the fastest; infinite if it failed."""
    expected = (each.seconds_to_target for each in rivals)
    times = [math.inf if each is None else max(each, SHORTEST_SECONDS) for each in expected]
    return [each / min(times) if each < math.inf else math.inf for each in times]


def rank_table(all_leagues: Sequence[League]) -> Table:
    records, notes = list[dict[str, object]](), []
    for league in all_leagues:
        ranks, p = league.ranks, None
        words = f"Ranks by the mean value on {counted(len(ranks), 'graph')}"
        words += f" with {league.budget}" * bool(league.budget)
        words += f", without {league.left_out} that not every solver ran" * bool(league.left_out)
        if len(league.solvers) > 2:
            statistic, p = friedman(ranks)
            words += f". Friedman's test: chi-squared {statistic:.2f}, p = {p:.2g}"
        notes.append(f"{words}.")
        if keys := dict.fromkeys(key for rivals in league.graphs for key in unequal(rivals)):
            notes.append(f"These solvers did not run on equal terms: {', '.join(keys)}.")
        if league.unranked:
            notes.append(f"Not ranked, for too few graphs in common: {', '.join(league.unranked)}.")
        means = zip(league.solvers, map(statistics.fmean, zip(*ranks, strict=True)), strict=True)
        records += [
            {"solver": solver, "mean rank": mean, "graphs": len(ranks), "Friedman p": p}
            for solver, mean in sorted(means, key=lambda item: item[1])
        ]
    rows = [[cell(r["solver"]), cell(r["mean rank"], ".2f"), cell(r["graphs"])] for r in records]
    return Table(["solver", "mean rank", "graphs"], rows, records, labels=1, notes=notes)


def _budget_label(series: Series) -> str:
    """A budget is in the labels just if it differs on some graph."""
    keys = sorted(key for key in series.shown if key.startswith("stop."))
    return " ".join(as_typed(key, series.settings.get(key)) for key in keys)
