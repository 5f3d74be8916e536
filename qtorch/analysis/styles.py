"""Each solver's line and short name, the same in every panel, and the one legend of a figure."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from qtorch.analysis.labels import FORM, as_typed
from qtorch.analysis.saved_runs import canonical
from qtorch.analysis.series import Series, solvers_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

LONGEST_NAME, MOST_NAMED = 48, 30
# Okabe and Ito's, which stay apart for readers who confuse red and green.
_COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
# Lines often coincide, and a dashed one lets those below show through. Only the first is solid.
_DASHES = ((0, (4, 1.5)), (0, (5, 1.5, 1, 1.5)), (0, (2, 2)), (0, (8, 3)), (0, (1, 1, 3, 3)))
_UNITS = {
    "stop.seconds": ("s", "s"),
    "stop.generations": ("generation", "generations"),
    "threads": ("thread", "threads"),
}
_LETTER_INCHES, _KEY_INCHES, _LINE_INCHES = 0.068, 0.7, 0.2


class Styles:
    def __init__(self, series: Sequence[Series]) -> None:
        self._solvers = solvers_of(series)
        full = {each.solver: short_name(each) for each in series}
        cut = {solver: shortened(name, LONGEST_NAME) for solver, name in full.items()}
        self._names = cut if len(set(cut.values())) == len(cut) else full
        self._has_batches = any(each.batch for each in series)

    def of(self, solver: str) -> dict[str, Any]:
        place = self._solvers.index(solver)
        dashes = _DASHES[(place - 1) % len(_DASHES)] if place else "solid"
        return {"color": _COLORS[place % len(_COLORS)], "linestyle": dashes}

    def add_legend(self, figure: "Figure", solvers: Sequence[str], keys: Sequence[Any]) -> None:
        """Below the panels, in room that is added for it. `keys` explain what else is drawn."""
        from matplotlib.lines import Line2D

        named = [Line2D([], [], label=self._names[each], **self.of(each)) for each in solvers]
        remarks = [f"and {len(named) - MOST_NAMED} more"] * (len(named) > MOST_NAMED)
        remarks += ["a batch's runs share its seconds"] * self._has_batches
        entries = [*named[:MOST_NAMED], *(Line2D([], [], ls="", label=r) for r in remarks), *keys]
        entry_width = _KEY_INCHES + _LETTER_INCHES * max(len(str(e.get_label())) for e in entries)
        width = max(figure.get_figwidth(), entry_width)
        rows = math.ceil(len(entries) / (width // entry_width))
        figure.set_size_inches(width, figure.get_figheight() + _LINE_INCHES * (rows + 1))
        legend = figure.legend(
            handles=entries,
            loc="outside lower center",
            ncols=math.ceil(len(entries) / rows),
            frameon=False,
            fontsize="small",
            handlelength=3,
        )
        for text in legend.get_texts():
            text.set_parse_math(False)


def short_name(series: Series) -> str:
    """`ma_gcp, 2 s` for `ma_gcp stop.seconds=2`."""
    words = [series.runs[0].solver]
    for key in series.shown:
        value = series.settings.get(key)
        if key == FORM:
            words += ["as published"] * bool(value)
        elif key in _UNITS and value is not None:
            words.append(f"{canonical(value)} {_UNITS[key][value != 1]}")
        elif not (key == "solver.runs" and series.batch):
            words.append(as_typed(key, value).removeprefix("stop."))
    return ", ".join(words + [f"batch of {series.batch}"] * bool(series.batch))


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-(most // 2) :]}"
