"""Convergence and time to target, with a panel for each graph, and performance profiles."""

import math
import textwrap
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from qtorch.analysis.ranking import League, time_ratios, value_ratios
from qtorch.analysis.series import Series, by_graph, solvers_of
from qtorch.analysis.styles import Styles, short_name, shortened
from qtorch.analysis.tables import cell

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_PANELS = 48
_EARLIEST = 1e-4
_PANEL_INCHES = 4.2, 3.0
_BAND = 0.15
_BEST_KNOWN: dict[str, Any] = {"color": "black", "linestyle": (0, (1, 2)), "linewidth": 1.2}

Style = dict[str, Any]


def convergence(series: Sequence[Series]) -> "Figure":
    """The median of the runs' best values over time, within the band from the best to the worst."""
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    def finish(axes: "Axes", first: Series) -> None:
        if first.best_known is not None:
            axes.axhline(first.best_known, **_BEST_KNOWN)
        axes.set_ylabel(_measure(first))
        axes.locator_params("y", integer=True, min_n_ticks=1 if _is_counted(first) else 3)

    keys = [
        Line2D([], [], color="gray", marker=".", label="median run, up to its end"),
        Patch(color="gray", alpha=2 * _BAND, linewidth=0, label="band from best to worst run"),
    ]
    if any(each.best_known is not None for each in series):
        keys.append(Line2D([], [], label="best known", **_BEST_KNOWN))
    return _panels(series, _draw_convergence, finish, keys)


def time_to_target(series: Sequence[Series]) -> "Figure":
    """The share of runs that had reached the target by each time."""

    def draw(axes: "Axes", each: Series, style: Style) -> None:
        times = sorted(max(at, _EARLIEST) for at in each.times_to_target if at is not None)
        shares = np.minimum(np.arange(len(times) + 2), len(times)) / len(each.losses)
        found = [run.history[0][0] for run in each.runs if run.history]
        start, end = max(min([*found, _end(each)]), _EARLIEST) / 2, _end(each)
        axes.step([start, *times, end], shares, where="post", **style)

    def finish(axes: "Axes", first: Series) -> None:
        axes.set(ylim=(-0.04, 1.04), ylabel=f"share of runs at {cell(first.target, '.6g')}")

    return _panels(series, draw, finish, [])


def profiles(leagues: Sequence[League], series: Sequence[Series]) -> "Figure":
    """Dolan and Moré's: the share of graphs on which a solver is within a factor of the best."""
    styles = Styles(series)
    figure, panels = _figure(2 * len(leagues), 2)
    kinds = [
        (value_ratios, "median value", "linear", 1.05),
        (time_ratios, "expected time to target", "log", 6),
    ]
    for league in leagues:
        for ratio, name, scale, least in kinds:
            axes, ratios = panels.pop(0), league.ratios(ratio)
            largest = max([least, *(r for own in ratios.values() for r in own if r < math.inf)])
            for solver, own in ratios.items():
                factors = sorted({1.0, largest**1.1, *(each for each in own if each < math.inf)})
                shares = np.searchsorted(sorted(own), factors, side="right") / len(own)
                axes.step(factors, shares, where="post", **styles.of(solver))
            axes.set(xscale=scale, xlabel=f"{name}, as a factor of the best", ylim=(-0.04, 1.04))
            axes.set_ylabel(f"share of {len(league.graphs)} graphs within it")
            axes.set_title(league.budget, fontsize="medium")
            _plain_ticks(axes)
    styles.add_legend(figure, [solver for league in leagues for solver in league.solvers], [])
    return figure


def _draw_convergence(axes: "Axes", series: Series, style: Style) -> None:
    """A run is the worst until its first solution; the band then reaches the worst value seen."""
    histories = [trial.history for run in series.runs for trial in run.trials]
    if not (changes := {at for history in histories for at, _ in history}):
        return
    times = np.array(sorted({*changes, _end(series)}))
    losses = np.empty((len(histories), len(times)))
    for row, history in zip(losses, histories, strict=True):
        reached = np.searchsorted([at for at, _ in history], times, side="right")
        row[:] = np.array([np.inf, *(series.sign * value for _, value in history)])[reached]
    seen_worst = losses[np.isfinite(losses)].max()
    best, median = losses.min(axis=0), np.median(losses, axis=0)
    worst = np.minimum(losses.max(axis=0), seen_worst)
    moments, shown = np.maximum(times, _EARLIEST), np.isfinite(median)
    axes.step(moments[shown], series.sign * median[shown], where="post", **style)
    if shown.any():  # so that a run which ends at its first solution shows too
        axes.scatter(moments[-1:], series.sign * median[-1:], s=14, color=style["color"], zorder=3)
    band = series.sign * best, series.sign * worst
    axes.fill_between(moments, *band, step="post", alpha=_BAND, color=style["color"], linewidth=0)


def _has_no_median(series: Series) -> bool:
    found = [bool(trial.history) for run in series.runs for trial in run.trials]
    return 2 * sum(found) <= len(found)


def _end(series: Series) -> float:
    """A line ends where its longest run did: nothing is known of later times."""
    return max(_EARLIEST, *(run.seconds for run in series.runs))


def _measure(series: Series) -> str:
    run = series.runs[0]
    if run.problem == "coloring":
        return run.cost or "colors"
    kind = "independent set" if "complement" in run.variant else "clique"
    return f"{kind} {'weight' if 'weighted' in run.variant else 'size'}"


def _is_counted(series: Series) -> bool:
    return series.runs[0].cost is None and "weighted" not in series.runs[0].variant


def _panels(
    series: Sequence[Series],
    draw: Callable[["Axes", Series, Style], None],
    finish: Callable[["Axes", Series], None],
    keys: Sequence[Any],
) -> "Figure":
    graphs = [list(rivals.values()) for rivals in by_graph(series).values()][:MOST_PANELS]
    columns = min(len(graphs), 2 if len(graphs) == 4 else 3 if len(graphs) < 10 else 6)
    (figure, panels), styles = _figure(len(graphs), columns), Styles(series)
    for axes, rivals in zip(panels, graphs, strict=True):
        axes.set(xscale="log", xlabel="seconds")
        title = "\n".join(textwrap.wrap(shortened(rivals[0].graph, 80), 42))
        axes.set_title(title, parse_math=False, fontsize="medium")
        for each in rivals:
            draw(axes, each, styles.of(each.solver))
        finish(axes, rivals[0])
        if not any(run.history for each in rivals for run in each.runs):
            axes.text(0.5, 0.5, "no run found a solution", ha="center", transform=axes.transAxes)
        elif draw is _draw_convergence and (lineless := list(filter(_has_no_median, rivals))):
            names = shortened(", ".join(map(short_name, lineless)), 80)
            title += "\n" + textwrap.fill(f"no median, for too few solutions: {names}", 52)
            axes.set_title(title, parse_math=False, fontsize="small")
        _plain_ticks(axes)
    styles.add_legend(figure, solvers_of([each for rivals in graphs for each in rivals]), keys)
    return figure


def _figure(panels: int, columns: int) -> tuple["Figure", list["Axes"]]:
    from matplotlib.figure import Figure  # slow to import

    rows, (width, height) = math.ceil(panels / columns), _PANEL_INCHES
    figure = Figure(figsize=(width * max(columns, 1.5), height * rows), layout="constrained")
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(panels)]


def _plain_ticks(axes: "Axes") -> None:
    """0.01 in place of a power of ten, and at least two labels however short a log axis is."""
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    axes.spines[["top", "right"]].set_visible(False)
    if axes.get_xscale() == "log":
        low, high = axes.get_xlim()
        axes.set_xlim(min(low, high / 6), high)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
        axes.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axes.xaxis.set_minor_formatter(NullFormatter())
