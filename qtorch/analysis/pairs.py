"""Each two solvers against each other: on every graph that both ran, and over all of those."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from qtorch.analysis.labels import grouped
from qtorch.analysis.series import Series, by_graph, solvers_of, unequal
from qtorch.analysis.stats.rank_tests import LEVEL, holm, mann_whitney, superiority, wilcoxon
from qtorch.analysis.tables import Table, cell

_LEGEND = "Wins, ties and losses count graphs, by the first solver's mean against the second's."
_PER_GRAPH = f"Significant has the wins/losses by Mann-Whitney's test at {LEVEL:.0%}."
_OVER_GRAPHS = "p is that of Wilcoxon's signed-rank test over the graphs."
_ON_ONE_GRAPH = "On a single graph, p is that of Mann-Whitney's test."
_HOLM = "The tests are corrected for their number by Holm's method."
_FEW_GRAPHS = "With so few graphs, no test over them could be significant."
_FEW_SEEDS = "With so few runs, no test on one graph could be significant; add seeds."
_BY_GENERATIONS = (
    "stop.generations ended runs, and a generation is not the same work for every solver; "
    "stop.seconds compares them at equal cost."
)


@dataclass(frozen=True)
class Duel:
    """Two solvers on one graph. `p` is corrected over all duels that have several runs to test."""

    first: Series
    second: Series
    raw_p: float | None
    p: float | None

    @property
    def lead(self) -> float:
        """The first one's, as a share of the larger mean. One in solved runs outweighs any such."""
        (failed, mean), (other_failed, other_mean) = self.first.standing, self.second.standing
        if failed != other_failed:
            return other_failed - failed + (1 if failed < other_failed else -1)
        if mean == other_mean:
            return 0.0
        return float(f"{(other_mean - mean) / max(abs(mean), abs(other_mean)):.9g}")

    @property
    def superiority(self) -> float:
        return superiority(self.first.scores, self.second.scores)

    @property
    def verdict(self) -> int:
        """1 if the first is significantly better, -1 if it is worse, and otherwise 0."""
        if self.p is None or self.p > LEVEL:
            return 0
        return 1 if self.superiority > 0.5 else -1

    @property
    def unequal(self) -> list[str]:
        return unequal([self.first, self.second])


def duels(series: Sequence[Series]) -> list[Duel]:
    order = solvers_of(series)
    pairs = [
        (rivals[one], rivals[other])
        for rivals in by_graph(series).values()
        for one, other in itertools.combinations([name for name in order if name in rivals], 2)
    ]
    raw = [
        mann_whitney(one.scores, other.scores) if len(one.losses + other.losses) > 2 else None
        for one, other in pairs
    ]
    corrected = iter(holm([p for p in raw if p is not None]))
    return [
        Duel(*pair, p, None if p is None else next(corrected))
        for pair, p in zip(pairs, raw, strict=True)
    ]


def duel_table(all_duels: Sequence[Duel]) -> Table:
    records = [
        {"graph": each.first.graph, "solver": each.first.solver, "against": each.second.solver}
        | {"runs": len(each.first.losses), "against runs": len(each.second.losses)}
        | {"A": each.superiority, "raw p": each.raw_p, "p": each.p}
        | {"verdict": ("-", "better", "worse")[each.verdict], "unequal": " ".join(each.unequal)}
        for each in all_duels
    ]
    styles = {"A": ".2f", "raw p": ".2g", "p": ".2g"}
    rows = [[cell(each, styles.get(name, "")) for name, each in row.items()] for row in records]
    legend = (
        "A is the chance that a run of the first solver beats one of the second, with ties as "
        "halves. p is that of Mann-Whitney's test, corrected over this table by Holm's method."
    )
    return Table(list(records[0]), rows, records, labels=3, notes=[legend])


def pair_table(all_duels: Sequence[Duel]) -> Table:
    """Pairs that ran on equal terms come first."""
    pairs = grouped(all_duels, lambda each: (each.first.solver, each.second.solver))
    over_graphs = [own for own in pairs.values() if len(own) > 1]
    corrected = iter(holm([wilcoxon([each.lead for each in own]) for own in over_graphs]))
    records = [_pair(own, next(corrected) if len(own) > 1 else own[0].p) for own in pairs.values()]
    records.sort(key=lambda record: bool(record["unequal"]))
    is_tested = any(each.p is not None for each in all_duels)
    header = ["solver", "against", "graphs", "wins", "ties", "losses"]
    header += ["significant"] * is_tested + ["p"] + ["unequal"] * bool(records[-1]["unequal"])
    rows = [[_cell(name, record) for name in header] for record in records]
    tests = [_PER_GRAPH] * is_tested + [_OVER_GRAPHS] * bool(over_graphs)
    tests += [_ON_ONE_GRAPH] * (is_tested and len(over_graphs) < len(pairs))
    notes = [" ".join([_LEGEND, *tests, *[_HOLM] * bool(tests)])]
    notes += [_BY_GENERATIONS] * any(map(_counts_unlike_generations, all_duels))
    notes += [_FEW_SEEDS] * _has_too_few_runs(all_duels)
    if over_graphs and _is_beyond_reach(2 ** max(map(len, over_graphs)), len(over_graphs)):
        notes.append(_FEW_GRAPHS)
    return Table(header, rows, records, notes=notes)


def _pair(own: Sequence[Duel], p: float | None) -> dict[str, object]:
    leads, verdicts = [each.lead for each in own], [each.verdict for each in own]
    return {
        "solver": own[0].first.solver,
        "against": own[0].second.solver,
        "graphs": len(own),
        "wins": sum(lead > 0 for lead in leads),
        "ties": leads.count(0),
        "losses": sum(lead < 0 for lead in leads),
        "significant wins": verdicts.count(1),
        "significant losses": verdicts.count(-1),
        "test": "Wilcoxon" if len(own) > 1 else None if p is None else "Mann-Whitney",
        "p": p,
        "unequal": " ".join(dict.fromkeys(key for each in own for key in each.unequal)),
    }


def _cell(name: str, record: dict[str, object]) -> str:
    if name == "significant":
        return f"{record['significant wins']}/{record['significant losses']}"
    return cell(record[name], ".2g" if name == "p" else "")


def _counts_unlike_generations(duel: Duel) -> bool:
    runs = duel.first.runs + duel.second.runs
    return runs[0].solver != runs[-1].solver and any(r.stop_reason == "generations" for r in runs)


def _has_too_few_runs(all_duels: Sequence[Duel]) -> bool:
    sizes = [(len(each.first.losses), len(each.second.losses)) for each in all_duels]
    splits = max(math.comb(one + other, one) for one, other in sizes)
    return _is_beyond_reach(splits, max(sum(each.p is not None for each in all_duels), 1))


def _is_beyond_reach(outcomes: int, tests: int) -> bool:
    """Whether even the clearest of a test's `outcomes` would be insignificant, once corrected."""
    return 2 * tests / outcomes > LEVEL
