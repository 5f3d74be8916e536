"""`qtorch report FOLDER`: tables, tests and plots over the runs in some folders."""

import argparse
import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from qtorch.analysis import plots
from qtorch.analysis.caveats import caveats, left_out
from qtorch.analysis.comparison import main_table
from qtorch.analysis.labels import grouped
from qtorch.analysis.pairs import duel_table, duels, pair_table
from qtorch.analysis.papers import paper_tables
from qtorch.analysis.ranking import leagues, rank_table
from qtorch.analysis.saved_runs import read_runs
from qtorch.analysis.series import Series, compare
from qtorch.analysis.tables import Table
from qtorch.cli.outcomes import OUTCOME
from qtorch.cli.status import Status
from qtorch.errors import InputError, counted
from qtorch.printing import show
from qtorch.reporting.disk import cannot_write, whole_file, write_whole
from qtorch.reporting.files import RESULT

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A run that was killed or that crashed may have left one of the last two, but no result.
_SIGNS_OF_A_RUN = (RESULT, "checkpoint.npz", OUTCOME)
PAIRS, DUELS, RANKS = "report_pairs", "report_pairs_by_graph", "report_ranks"
PROFILE = "performance_profile.png"
# An earlier report's would pass for a part of one that has none.
_OPTIONAL_FILES = (
    *(f"{name}.{ending}" for name in (PAIRS, DUELS, RANKS) for ending in ("csv", "md", "tex")),
    PROFILE,
)
MOST_PRINTED = 20


def report(arguments: list[str]) -> Status:
    options = _parse(arguments)
    found = _run_folders(options.folders)
    folders = [paths[0] for paths in grouped(found, Path.resolve).values()]
    if not (runs := read_runs(folders)):
        raise _no_runs(options.folders[0])
    series = compare(runs, options.target)
    omitted = left_out(runs, len(folders) - len(runs))
    if twice := len(found) - len(folders):
        omitted.append(f"The folders overlap: {counted(twice, 'run')} found again counted once.")
    out = options.out or options.folders[0]
    if options.paper:
        _report_papers(series, omitted, out)
    else:
        _report_comparison(series, omitted, out)
    return Status.SOLVED


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser("qtorch report", description="Compares the runs in folders.")
    parser.add_argument(
        "folders", type=Path, nargs="+", metavar="folder", help="searched at any depth"
    )
    parser.add_argument("--out", type=Path, help="where the files go (default: the first folder)")
    parser.add_argument("--target", type=float, help="default: k, the best known or the best found")
    parser.add_argument(
        "--paper", action="store_true", help="compare each paper's solver with its paper instead"
    )
    options = parser.parse_intermixed_args(arguments)
    if options.target is not None and not math.isfinite(options.target):
        raise InputError(f"--target must be a finite number, not {options.target}")
    return options


def _run_folders(roots: Sequence[Path]) -> list[Path]:
    folders = []
    for root in roots:
        if not root.is_dir():
            raise _no_runs(root)
        folders += sorted({path.parent for name in _SIGNS_OF_A_RUN for path in root.rglob(name)})
    return folders


def _no_runs(folder: Path) -> InputError:
    return InputError(f"{folder} holds no finished run; name a sweep's folder")


def _report_papers(series: list[Series], omitted: list[str], out: Path) -> None:
    if not (tables := paper_tables(series)):
        raise InputError(
            "none of these runs is in a paper's table; run a preset such as "
            "experiment=qea_gcp_paper, or leave --paper out"
        )
    tables = {solver: table.with_notes(omitted) for solver, table in tables.items()}
    for solver, table in tables.items():
        show(f"{solver} against its paper\n{table.text()}")
    _write(out, {f"paper_{solver}": table for solver, table in tables.items()}, {})


def _report_comparison(series: list[Series], omitted: list[str], out: Path) -> None:
    notes = omitted + caveats(series)
    show(main_table(series, notes, brief=True).text())
    tables = {"report": main_table(series, notes)}
    figures = {
        "convergence.png": lambda: plots.convergence(series),
        "time_to_target.png": lambda: plots.time_to_target(series),
    }
    if met := duels(series):
        tables |= {PAIRS: pair_table(met), DUELS: duel_table(met)}
        show(tables[PAIRS].head(MOST_PRINTED).text())
    if ranked := leagues(series):
        tables[RANKS], figures[PROFILE] = rank_table(ranked), lambda: plots.profiles(ranked, series)
        show(tables[RANKS].head(MOST_PRINTED).text())
    if len({each.graph for each in series}) > plots.MOST_PANELS:
        show(f"The plots show the first {plots.MOST_PANELS} graphs")
    _write(out, tables, figures, stale=_OPTIONAL_FILES)


def _write(
    out: Path,
    tables: Mapping[str, Table],
    figures: Mapping[str, Callable[[], "Figure"]],
    stale: Sequence[str] = (),
) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
        for name in stale:
            (out / name).unlink(missing_ok=True)
        for name, table in tables.items():
            texts = {"csv": table.csv(), "md": table.markdown(), "tex": table.latex()}
            for ending, text in texts.items():
                write_whole(out / f"{name}.{ending}", text)
        for name, draw in figures.items():
            with whole_file(out / name) as file:
                draw().savefig(file, format="png", dpi=110)
    except OSError as error:
        raise cannot_write(out, error) from error
    show(f"Wrote to {out}: {', '.join(tables)} (.csv, .md, .tex)")
    if figures:
        show(f"  and {', '.join(figures)}")
