"""`qtorch graphs [GLOB]`: the catalog as a table. It needs no torch, which is slow to import."""

import argparse
from collections.abc import Sequence
from fnmatch import fnmatchcase

from qtorch.analysis.tables import Table, natural
from qtorch.cli.status import Status
from qtorch.errors import InputError, counted, suggestion
from qtorch.graphs.catalog import Entry, catalog
from qtorch.graphs.generators import find_generator
from qtorch.graphs.store import local_file
from qtorch.printing import show

_LEGEND = (
    "Colors and clique are the best known values; * marks those that are proven optimal. A file is "
    "generated, local (in QTORCH_DATA or the cache), or a download that its first use makes."
)


def graphs(arguments: list[str]) -> Status:
    parser = argparse.ArgumentParser(
        "qtorch graphs", description="Lists the graphs that graph=NAME takes.", epilog=_LEGEND
    )
    parser.add_argument(
        "globs", nargs="*", metavar="GLOB", help="such as 'DSJC*.5', in any case (default: all)"
    )
    parser.add_argument("--csv", action="store_true", help="print CSV, with a column for each mark")
    options = parser.parse_intermixed_args(arguments)
    entries = _matching(options.globs or ["*"])
    header = ["graph", "file", "vertices", "edges", "density", "colors", "clique"]
    notes = [f"{counted(len(entries), 'graph')}. {_LEGEND}"]
    table = Table(header, list(map(_row, entries)), list(map(_record, entries)), notes=notes)
    show((table.csv() if options.csv else table.text()).rstrip("\n"))
    return Status.SOLVED


def _matching(globs: Sequence[str]) -> list[Entry]:
    names: set[str] = set()
    for glob in globs:
        found = [name for name in catalog() if fnmatchcase(name.casefold(), glob.casefold())]
        if not found:
            has_part = any(glob.casefold() in name.casefold() for name in catalog())
            mend = f"try '*{glob}*'" if has_part else suggestion(glob, catalog())
            mend = mend or "leave it out to list them all"
            raise InputError(f"no graph in the catalog matches {glob!r}; {mend}")
        names.update(found)
    return [catalog()[name] for name in sorted(names, key=natural)]


def _row(entry: Entry) -> list[str]:
    density = 2 * entry.edges / (entry.vertices * (entry.vertices - 1))
    known = map(entry.best_known.get, ("coloring", "clique"))
    values = (f"{each.value}{'*' if each.proven else ' '}" if each else "- " for each in known)
    sizes = f"{entry.vertices:,}", f"{entry.edges:,}", f"{density:.3f}"
    return [entry.name, _whereabouts(entry), *sizes, *values]


def _record(entry: Entry) -> dict[str, object]:
    record: dict[str, object] = {"graph": entry.name, "file": _whereabouts(entry)}
    record |= {"vertices": entry.vertices, "edges": entry.edges}
    for problem, column in (("coloring", "colors"), ("clique", "clique")):
        known = entry.best_known.get(problem)
        record[column] = known.value if known else None
        record[f"{column} proven"] = ("yes" if known.proven else "no") if known else None
    return record


def _whereabouts(entry: Entry) -> str:
    if find_generator(entry.name):
        return "generated"
    return "local" if local_file(entry) else "download"
