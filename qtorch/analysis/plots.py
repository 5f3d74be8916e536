"""Convergence and time-to-target plots: a panel for each graph, a line for each solver."""

import itertools
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from qtorch.analysis.series import Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_PANELS = 48
_EARLIEST = 1e-4


def convergence(series: list[Series]) -> "Figure":
    """The median of the runs' best values over time, within the band from the best to the worst."""

    def draw(axes: "Axes", each: Series, end: float, color: str) -> None:
        runs = [run for run in each.runs if run.history]
        if runs:
            start = max(run.history[0][0] for run in runs)
            changes = {at for run in runs for at, _ in run.history if at > start}
            times = sorted({start, end, *changes})
            values = [
                [history[1][np.searchsorted(history[0], times, side="right") - 1]]
                for history in (np.array(run.history).T for run in runs)
            ]
            low, median, high = np.percentile(np.concatenate(values), [0, 50, 100], axis=0)
            moments = np.maximum(times, _EARLIEST)
            axes.step(moments, median, where="post", color=color, label=each.solver)
            axes.fill_between(moments, low, high, step="post", alpha=0.15, color=color)
        axes.set_ylabel("colors" if each.runs[0].problem == "coloring" else "value")
        axes.locator_params("y", integer=True)

    return _panels(series, draw)


def time_to_target(series: list[Series]) -> "Figure":
    """The share of runs that had reached the target by each time."""

    def draw(axes: "Axes", each: Series, end: float, color: str) -> None:
        times = sorted(max(at, _EARLIEST) for at in each.times_to_target if at is not None)
        shares = np.minimum(np.arange(len(times) + 2), len(times)) / len(each.runs)
        axes.step(
            [(times or [end])[0] / 2, *times, end],
            shares,
            where="post",
            color=color,
            label=each.solver,
        )
        axes.set(ylim=(-0.03, 1.03), ylabel=f"share of runs at {each.target}")

    return _panels(series, draw)


def _panels(series: list[Series], draw: Callable[["Axes", Series, float, str], None]) -> "Figure":
    from matplotlib.figure import Figure  # slow to import
    from matplotlib.ticker import NullFormatter

    graphs = [list(group) for _, group in itertools.groupby(series, lambda each: each.graph)]
    graphs, solvers = graphs[:MOST_PANELS], list(dict.fromkeys(each.solver for each in series))
    columns = min(len(graphs), 3 if len(graphs) < 10 else 6)
    rows = math.ceil(len(graphs) / columns)
    figure = Figure(figsize=(4.2 * columns, 3.2 * rows), layout="constrained")
    for place, group in enumerate(graphs, 1):
        axes = figure.add_subplot(rows, columns, place, xscale="log", xlabel="seconds")
        axes.xaxis.set_minor_formatter(NullFormatter())
        axes.set_title(group[0].graph, parse_math=False)
        end = 1.2 * max(_EARLIEST, *(run.seconds for each in group for run in each.runs))
        for each in group:
            draw(axes, each, end, f"C{solvers.index(each.solver)}")
        if 0 < len(axes.lines) <= 10:
            axes.legend(frameon=False, fontsize="small")
    return figure
