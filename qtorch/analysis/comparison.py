"""The main table: the figures of each solver on each graph."""

import math
import statistics
from collections.abc import Sequence
from typing import Any

from qtorch.analysis.labels import as_typed
from qtorch.analysis.series import Series
from qtorch.analysis.stats.intervals import mean_interval, median_interval, share_interval
from qtorch.analysis.tables import Table, cell

_COLUMNS = (
    *("graph", "solver", "runs", "solved", "best", "median", "mean", "95% CI", "std", "worst"),
    *("target", "success", "expected s", "batch s", "best known", "gap"),
)
_STYLES = {"mean": ".2f", "std": ".2f", "success": ".0%", "expected s": ".3g", "batch s": ".3g"}


def figures(series: Series) -> dict[str, Any]:
    """The columns of report.csv. The median counts a run without a solution as the worst."""
    values, losses, known, sign = series.values, series.losses, series.best_known, series.sign
    successes = len(losses) - series.times_to_target.count(None)
    around_median = [_finite(sign * each) for each in (median_interval(losses) or [])[::sign]]
    intervals = {
        "mean": mean_interval(values),
        "median": around_median,
        "success": share_interval(successes, len(losses)),
    }
    return {
        "graph": series.graph,
        "solver": series.solver,
        "runs": len(losses),
        "best": values[0] if values else None,
        "mean": statistics.fmean(values) if values else None,
        "std": statistics.stdev(values) if len(values) > 1 else 0.0 if values else None,
        "worst": values[-1] if values else None,
        "target": series.target,
        "success": successes / len(losses),
        "expected s": None if series.batch else series.seconds_to_target,
        "best known": known,
        "gap": sign * (values[0] - known) if values and known is not None else None,
        "solved": len(values),
        "median": _finite(sign * statistics.median(losses)),
        **{
            f"{name} {end}": bound
            for name, interval in intervals.items()
            for end, bound in zip(("low", "high"), interval or (None, None), strict=True)
        },
        "batch": series.batch,
        "batch s": series.seconds_to_target if series.batch else None,
        "seeds": " ".join(map(str, sorted(run.seed for run in series.runs))),
        "settings": " ".join(as_typed(*setting) for setting in series.settings.items()),
    }


def main_table(series: Sequence[Series], notes: Sequence[str] = (), brief: bool = False) -> Table:
    """Columns that would say nothing are left out, and from a `brief` one the deviation too."""
    records = list(map(figures, series))
    needless = {
        "solved": all(each["solved"] == each["runs"] for each in records),
        "95% CI": all(each["mean low"] is None for each in records),
        "std": brief,
        "expected s": all(each.batch for each in series),
        "batch s": not any(each.batch for each in series),
    }
    header = [name for name in _COLUMNS if not needless.get(name)]
    rows = [[_cell(name, record) for name in header] for record in records]
    return Table(header, rows, records, notes=notes)


def _cell(name: str, record: dict[str, Any]) -> str:
    if name in ("95% CI", "std") and record["mean low"] is None:
        return "-"
    if name == "95% CI":
        return f"±{record['mean high'] - record['mean']:.2f}"
    if name == "success" and 0 < min(record[name], 1 - record[name]) <= 0.005:
        return "<1%" if record[name] < 0.5 else ">99%"
    if name not in _STYLES and isinstance(figure := record[name], float):
        return cell(round(figure, 2) if abs(figure) >= 1e4 else float(f"{figure:.6g}"))
    return cell(record[name], _STYLES.get(name, ""))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
