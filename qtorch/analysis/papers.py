"""Each paper's own table, beside what the published form and the default form reach.

The papers' figures lie in published/. No layer below this one can import them.
"""

import csv
from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from qtorch.analysis.labels import FORM, as_typed, changed_parameters, differing, grouped
from qtorch.analysis.series import Series
from qtorch.analysis.stats.intervals import share_interval
from qtorch.analysis.stats.rank_tests import LEVEL, holm, shares_differ
from qtorch.analysis.tables import Table, cell, natural
from qtorch.errors import counted

GA_RUNS, GA_GENERATIONS = 1000, 25_000  # behind each rate of the ga_gcp paper's Table I
_RUNS = "solver.runs"
_VERDICTS = ("equal", "better", "worse")


class Outcome(NamedTuple):
    text: str
    verdict: str
    figures: dict[str, object]


def published_values(solver: str) -> dict[str, int]:
    return {row["graph"]: int(row["value"]) for row in _rows("values") if row["solver"] == solver}


def published_ga() -> list[dict[str, str]]:
    """Table I and the rates of Table II."""
    return _rows("ga_gcp")


def paper_tables(series: Sequence[Series]) -> dict[str, Table]:
    """By solver, for those that ran on a graph of their paper, as the catalog has it."""
    plain = [each for each in series if each.best_known is not None and not each.runs[0].variant]
    tables = {
        solver: _rates(own) if solver == "ga_gcp" else _values(solver, own)
        for solver, own in grouped(plain, lambda each: each.runs[0].solver).items()
    }
    return {solver: table for solver, table in tables.items() if table is not None}


def _values(solver: str, series: Sequence[Series]) -> Table | None:
    paper = published_values(solver)
    series = [each for each in series if _name(each) in paper and each.runs[0].k is None]
    known = {_name(each): each.best_known for each in series}
    rows: dict[object, dict[str, Any]] = {
        graph: {"graph": graph, "best known": known[graph], "paper": value}
        for graph, value in paper.items()
        if graph in known
    }
    forms = {
        form: {_name(each): _against_value(each, paper[_name(each)]) for each in own}
        for form, own in _by_form(series).items()
    }
    legend = "A cell has the best value, and in brackets the runs that are as good as the paper."
    return _table(rows, forms, len(paper), [legend, *_budgets(series)]) if series else None


def _against_value(series: Series, paper: int) -> Outcome:
    best, goal = series.losses[0], series.sign * paper
    verdict = "equal" if best == goal else "better" if best < goal else "worse"
    value, runs = series.values[0] if series.values else None, len(series.losses)
    reached = sum(loss <= goal for loss in series.losses)
    text = f"{'none' if value is None else cell(value)}{_remark(verdict)} ({reached}/{runs})"
    return Outcome(text, verdict, {"best": value, "runs": runs, "as good": reached})


def _rates(series: Sequence[Series]) -> Table | None:
    paper: dict[object, dict[str, Any]] = {
        (row["graph"], k): {"graph": row["graph"], "k": k, "paper": float(row[f"rate{spare}"])}
        | {"paper generations": None if spare else int(row["generations"])}
        for row in published_ga()
        for spare, k in enumerate(range(int(row["colors"]), int(row["colors"]) + 3))
    }
    series = [each for each in series if _place(each) in paper and _successes(each)[1]]
    forms = {}
    for form, own in _by_form(series).items():
        rates = [paper[_place(each)]["paper"] / 100 for each in own]
        chances = [
            shares_differ(*_successes(each), round(rate * GA_RUNS), GA_RUNS)
            for each, rate in zip(own, rates, strict=True)
        ]
        judged = zip(own, rates, holm(chances), strict=True)
        forms[form] = {_place(each): _against_rate(each, rate, p) for each, rate, p in judged}
    rows = {place: row for place, row in paper.items() if place in set(map(_place, series))}
    legend = (
        "A cell has the percentage of runs that found a coloring, and in brackets their mean "
        "generations. It is better or worse than the paper's where Fisher's exact test says so at "
        f"{LEVEL:.0%}, after Holm's correction over the column."
    )
    notes = [legend, *_budgets(series)]
    if short := sum(map(_was_cut_short, series)):
        notes.append(
            f"In {counted(short, 'cell')}, runs were ended before the paper's {GA_GENERATIONS:,} "
            "generations, so the rate may be too low."
        )
    return _table(rows, forms, len(paper), notes) if series else None


def _was_cut_short(series: Series) -> bool:
    return any(
        run.generations < GA_GENERATIONS and run.statistics.get("success_rate") != 1
        for run in series.runs
    )


def _successes(series: Series) -> tuple[int, int]:
    """And the runs. An earlier release kept a batch's rate, but not its runs."""
    rates = [run.statistics.get("success_rate") for run in series.runs]
    size = int(str(series.settings[_RUNS]))
    counts = [round(rate * size) for rate in rates if rate is not None]
    return sum(counts), size * len(counts)


def _against_rate(series: Series, paper: float, p: float) -> Outcome:
    successes, runs = _successes(series)
    verdict = "equal" if p > LEVEL else "better" if successes / runs > paper else "worse"
    sums = (
        (run.statistics.get("success_rate") or 0) * (run.statistics.get("mean_generations") or 0)
        for run in series.runs
    )
    generations = sum(sums) * runs / len(series.runs) / successes if successes else None
    low, high = (100 * end for end in share_interval(successes, runs))
    rate = 100 * successes / runs
    figures = {"%": rate, "low": low, "high": high, "runs": runs, "generations": generations}
    return Outcome(
        f"{rate:.1f}{_remark(verdict)} ({cell(generations, '.0f')})", verdict, {**figures}
    )


def _table(
    rows: Mapping[Any, dict[str, Any]],
    forms: Mapping[str, Mapping[Any, Outcome]],
    in_paper: int,
    notes: Sequence[str],
) -> Table:
    cells, records = [], []
    for place, row in rows.items():
        outcomes = {form: own.get(place) for form, own in forms.items()}
        texts = [each.text if each else "not run" for each in outcomes.values()]
        cells.append(
            [*(cell(row[key], ".1f" * isinstance(row[key], float)) for key in row), *texts]
        )
        records.append(dict(row))
        for form, each in outcomes.items():
            figures = {"verdict": each.verdict, **each.figures} if each else {}
            records[-1] |= {f"{form} {name}": figure for name, figure in figures.items()}
    counts = []
    for form, own in forms.items():
        verdicts = Counter(each.verdict for each in own.values())
        words = [f"{verdicts[verdict]} {verdict}" for verdict in _VERDICTS]
        words += [f"{in_paper - len(own)} not run"] * (len(own) < in_paper)
        counts.append(f"{form}: {', '.join(words)}, of the paper's {in_paper}.")
    header = [*next(iter(rows.values())), *forms]
    return Table(header, cells, records, labels=1, notes=[*counts, *notes])


def _by_form(series: Sequence[Series]) -> dict[str, list[Series]]:
    """A form whose parameters were changed says so, and is never passed off as the default.

    The size of a batch is no change of form, and is named only where two sizes ran on one graph.
    """
    rivals = grouped(series, lambda each: (_place(each), each.settings.get(FORM))).values()
    has_sizes = any(_RUNS in differing([each.settings for each in own]) for own in rivals)

    def form(each: Series) -> str:
        others = [key for key in each.shown if not key.startswith("solver.")]
        changed = [key for key in changed_parameters(each.runs[0]) if has_sizes or key != _RUNS]
        keys = [*changed, *others]
        name = "as published" if each.settings.get(FORM) else "default"
        return " ".join([name, *(as_typed(key, each.settings.get(key)) for key in keys)])

    return dict(sorted(grouped(series, form).items(), key=lambda item: natural(item[0])))


def _budgets(series: Sequence[Series]) -> list[str]:
    """With the threads and their like, if those are not the same in all cells."""
    others = [
        k for k in differing([each.settings for each in series]) if not k.startswith("solver.")
    ]

    def budget(each: Series) -> str:
        terms = each.budget | {key: each.settings.get(key) for key in others}
        rules = [as_typed(*rule) for rule in terms.items() if rule[1] is not None]
        size = each.settings.get(_RUNS, 1)
        batch = f" of {size} runs in one batch" * (size != 1)
        return f"{counted(len(each.runs), 'seed')}{batch} with {' '.join(rules)}"

    groups = grouped(series, budget)
    if len(groups) == 1:
        return [f"Each cell is from {next(iter(groups))}."]
    return [f"{counted(len(own), 'cell')}: {words}." for words, own in groups.items()]


def _remark(verdict: str) -> str:
    return "" if verdict == "equal" else f" {verdict}"


def _name(series: Series) -> str:
    return min(series.runs, key=lambda run: run.best_known is None).graph


def _place(series: Series) -> tuple[str, int | None]:
    return _name(series), series.runs[0].k


def _rows(name: str) -> list[dict[str, str]]:
    with (Path(__file__).parent / f"published/{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
