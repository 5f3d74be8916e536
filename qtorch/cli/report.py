"""`qtorch report FOLDER`: tables and plots over the runs in a folder."""

import argparse
from pathlib import Path

from qtorch.analysis import plots, tables
from qtorch.analysis.comparison import HEADER, compare
from qtorch.analysis.saved_runs import read_runs
from qtorch.cli.status import Status
from qtorch.errors import InputError
from qtorch.reporting.disk import cannot_write, whole_file, write_whole
from qtorch.reporting.files import RESULT


def report(arguments: list[str]) -> Status:
    parser = argparse.ArgumentParser("qtorch report", description="Compares the runs in a folder.")
    parser.add_argument("folder", type=Path, help="searched at any depth")
    parser.add_argument("--out", type=Path, help="where the files go (default: the folder)")
    parser.add_argument("--target", type=float, help="default: k, the best known or the best found")
    options = parser.parse_args(arguments)
    runs = read_runs(sorted(path.parent for path in options.folder.rglob(RESULT)))
    if not runs:
        raise InputError(f"{options.folder} holds no finished run; name a sweep's folder")
    series = compare(runs, options.target)
    cells, out = [each.cells() for each in series], options.out or options.folder
    print(tables.as_text(HEADER, cells))

    texts = {
        "report.csv": tables.as_csv(HEADER, (each.figures() for each in series)),
        "report.md": tables.as_markdown(HEADER, cells),
        "report.tex": tables.as_latex(HEADER, cells),
    }
    figures = {"convergence.png": plots.convergence, "time_to_target.png": plots.time_to_target}
    try:
        out.mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            write_whole(out / name, text)
        for name, draw in figures.items():
            with whole_file(out / name) as file:
                draw(series).savefig(file, format="png", dpi=110)
    except OSError as error:
        raise cannot_write(out, error) from error
    if len({each.graph for each in series}) > plots.MOST_PANELS:
        print(f"The plots show the first {plots.MOST_PANELS} graphs")
    print(f"Wrote {', '.join([*texts, *figures])} to {out}")
    return Status.SOLVED
