"""`qtorch report FOLDER`: tables, tests and plots over the runs in some folders."""

import argparse
import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from qtorch.analysis import plots
from qtorch.analysis.caveats import caveats, left_out
from qtorch.analysis.comparison import main_table
from qtorch.analysis.papers import paper_tables
from qtorch.analysis.saved_runs import read_runs
from qtorch.analysis.series import Series, compare
from qtorch.analysis.tables import Table
from qtorch.cli.status import Status
from qtorch.errors import InputError
from qtorch.reporting.disk import cannot_write, whole_file, write_whole
from qtorch.reporting.files import RESULT

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# A run that was killed or that crashed may have left one of the last two, but no result.
_SIGNS_OF_A_RUN = (RESULT, "checkpoint.npz", "outcome.json")


def report(arguments: list[str]) -> Status:
    options = _parse(arguments)
    folders = _run_folders(options.folders)
    if not (runs := read_runs(folders)):
        raise _no_runs(options.folders[0])
    series, omitted = compare(runs, options.target), left_out(runs, len(folders) - len(runs))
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
    """In the order of the `roots`. Where those overlap, a folder comes twice, as a repeat."""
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
        print(f"{solver} against its paper\n{table.text()}")
    _write(out, {f"paper_{solver}": table for solver, table in tables.items()}, {})


def _report_comparison(series: list[Series], omitted: list[str], out: Path) -> None:
    notes = omitted + caveats(series)
    print(main_table(series, notes, brief=True).text())
    if len({each.graph for each in series}) > plots.MOST_PANELS:
        print(f"The plots show the first {plots.MOST_PANELS} graphs")
    figures = {
        "convergence.png": lambda: plots.convergence(series),
        "time_to_target.png": lambda: plots.time_to_target(series),
    }
    _write(out, {"report": main_table(series, notes)}, figures)


def _write(
    out: Path, tables: Mapping[str, Table], figures: Mapping[str, Callable[[], "Figure"]]
) -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
        for name, table in tables.items():
            texts = {"csv": table.csv(), "md": table.markdown(), "tex": table.latex()}
            for ending, text in texts.items():
                write_whole(out / f"{name}.{ending}", text)
        for name, draw in figures.items():
            with whole_file(out / name) as file:
                draw().savefig(file, format="png", dpi=110)
    except OSError as error:
        raise cannot_write(out, error) from error
    names = [*(f"{name}.{{csv,md,tex}}" for name in tables), *figures]
    print(f"Wrote {', '.join(names)} to {out}")
