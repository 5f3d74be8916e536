"""How each reader's time and memory grow with ten times the rows, on Linux."""

import json
import math
import os
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

from benchmarks.journal import Record, parser_with_journal
from benchmarks.tables import print_table

ROUNDS = 3
# Each load has a process of its own. A tiny file of the same kind first pays for the imports.
_PROGRAM = """
import gc, json, pathlib, pickle, sys, time, warnings
from qtorch import load_graph

def memory(field):
    return 1024 * int(next(x for x in open("/proc/self/status") if x.startswith(field)).split()[1])

def reader(path):
    if path.suffix == ".pickle":
        given = pickle.loads(path.read_bytes())
        return lambda: load_graph(given)
    if path.stem.startswith("colors"):
        from qtorch.graphs.readers.assignments import Assignments
        graph = load_graph(f"random{path.read_text().count(chr(10))}_0")
        return lambda: Assignments(path, graph).color_lists()
    return lambda: load_graph(path)

warnings.simplefilter("ignore")
reader(pathlib.Path(sys.argv[1]))()
read = reader(pathlib.Path(sys.argv[2]))
gc.collect()
open("/proc/self/clear_refs", "w").write("5")
before, start = memory("VmRSS"), time.process_time()
read()
print(json.dumps({"seconds": time.process_time() - start, "bytes": memory("VmHWM") - before}))
"""
Writer = Callable[[int, Path], object]


def network(rows: int, per_vertex: int = 5) -> nx.Graph:
    ends = np.random.default_rng(0).integers(0, rows // per_vertex, (rows, 2)).tolist()
    return nx.Graph((f"v{u}", f"v{v}") for u, v in ends if u != v)


def enrolment(rows: int, exams: int | None = None) -> pd.DataFrame:
    """Four exams to a student."""
    count = exams or rows // 50 + 8
    firsts = np.random.default_rng(0).integers(0, count, rows // 4)
    taken = (firsts[:, None] + [0, 1, 3, 7]) % count
    students = [f"S{at // 4}" for at in range(taken.size)]
    return pd.DataFrame({"student": students, "exam": [f"E{each}" for each in taken.ravel()]})


def by_student(rows: int) -> pd.Series:
    return enrolment(4 * rows).groupby("student", sort=False).exam.agg(list)


def lines(make: Callable[[int], Iterable[str]]) -> Writer:
    return lambda rows, path: path.write_text("\n".join(make(rows)) + "\n")


def numbers(rows: int, path: Path, columns: int = 2) -> None:
    table = np.random.default_rng(0).integers(1, rows // 5, (rows, columns))
    table[:, 2:] %= 100
    path.write_text((" ".join(["%d"] * columns) + "\n") * rows % tuple(table.ravel().tolist()))


def wide(rows: int, path: Path) -> None:
    taken = by_student(rows)
    frame = pd.DataFrame(taken.tolist(), taken.index, [f"exam{at}" for at in (1, 2, 3, 4)])
    frame.to_csv(path)


def ticks(rows: int, path: Path) -> None:
    taken = enrolment(4 * rows, exams=20)
    pd.crosstab(taken.student, taken.exam).to_csv(path)


def matrix(rows: int, path: Path) -> None:
    """A matrix is measured by its cells, 20 for each of `rows`."""
    size = math.isqrt(20 * rows)
    graph = nx.relabel_nodes(nx.gnm_random_graph(size, 5 * size, 0), "v{}".format)
    nx.to_pandas_adjacency(graph, dtype=int).to_csv(path)


def archive(rows: int, path: Path) -> None:
    numbers(10 * rows, inner := path.with_name("inner.txt"))
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
            zipped.write(inner, inner.name)
    else:
        with tarfile.open(path, "w:gz", compresslevel=1) as tarred:
            tarred.add(inner, inner.name)


def neighbors(rows: int) -> Iterable[str]:
    graph = network(2 * rows, per_vertex=2)
    return (f"{vertex}: {' '.join(graph[vertex])}" for vertex in graph)


def gml(rows: int) -> Iterable[str]:
    return (f"{line}\n" for line in nx.generate_gml(network(rows)))


def dot(rows: int) -> Iterable[str]:
    return ["graph {", *(f"{u} -- {v};" for u, v in network(rows).edges), "}"]


def two_sides(rows: int) -> Iterable[str]:
    return ["% bip unweighted", *(f"{u[1:]} {v[1:]}" for u, v in network(rows).edges)]


def colors(rows: int) -> Iterable[str]:
    return ["slots,exam", *(f"{at % 9}-{at % 9 + 5},{at + 1}" for at in range(rows))]


READERS: dict[str, tuple[str, Writer]] = {
    "named edges": (".csv", lambda n, p: nx.to_pandas_edgelist(network(n)).to_csv(p)),
    "long enrolment": (".csv", lambda n, p: enrolment(n).to_csv(p, index=False)),
    "wide enrolment": (".csv", wide),
    "lists in cells": (".csv", lambda n, p: by_student(n).map(";".join).rename("exams").to_csv(p)),
    "enrolment matrix": (".csv", ticks),
    "adjacency matrix": (".csv", matrix),
    "adjacency list": (".txt", lines(neighbors)),
    "bipartite KONECT": (".txt", lines(two_sides)),
    "workbook": (".xlsx", lambda n, p: enrolment(n).to_excel(p, index=False)),
    "zip": (".zip", archive),
    "tar": (".tgz", archive),
    "JSON": (".json", lambda n, p: p.write_text(json.dumps(nx.node_link_data(network(n))))),
    "GEXF": (".gexf", lambda n, p: nx.write_gexf(network(n), p, prettyprint=False)),
    "GML with blank lines": (".gml", lines(gml)),
    "DOT": (".dot", lines(dot)),
    "SIF": (".sif", lines(lambda n: (f"{u} pp {v}" for u, v in network(n).edges))),
    "data frame": (".pickle", lambda n, p: enrolment(n).to_pickle(p)),
    "colors": (".csv", lines(colors)),
}


def load(tiny: Path, path: Path, checkout: Path) -> Record:
    command = [sys.executable, "-c", _PROGRAM, str(tiny), str(path)]
    variables = os.environ | {"PYTHONPATH": str(checkout)}
    return json.loads(subprocess.check_output(command, cwd=checkout, env=variables))


def compare(name: str, suffix: str, write: Writer, cases: list[tuple[int, Path]]) -> Record:
    """The least of a few rounds for each case, which is a size and a checkout, taken in turn."""
    with tempfile.TemporaryDirectory() as folder:
        paths = {n: Path(folder, f"{name}{n}{suffix}") for n in (200, *(n for n, _ in cases))}
        for size, path in paths.items():
            write(size, path)
        rounds = [[load(paths[200], paths[n], code) for n, code in cases] for _ in range(ROUNDS)]
    return {
        key: [min(each[at][key] for each in rounds) for at in range(len(cases))]
        for key in ("seconds", "bytes")
    }


def cells(record: Record) -> list[str]:
    (first, second), (less, more) = record["seconds"], record["bytes"]
    return [f"{second:.2f}", f"{second / first:.2f}", f"{more / 1e6:.0f}", f"{more / less:.2f}"]


def main() -> None:
    parser = parser_with_journal(__doc__, "reading")
    parser.add_argument("readers", nargs="*", default=list(READERS), help="default: all")
    parser.add_argument("--rows", type=int, default=20_000, help="of the smaller file")
    parser.add_argument("--against", type=Path, help="a checkout, for numeric edge lists")
    arguments, here = parser.parse_args(), Path(__file__).resolve().parents[1]
    recall, sizes = arguments.journal.recall, [(arguments.rows, here), (10 * arguments.rows, here)]
    grown = (
        [
            name,
            *cells(recall([name, arguments.rows], partial(compare, name, *READERS[name], sizes))),
        ]
        for name in arguments.readers
    )
    print_table(["reader", "seconds", "over a tenth", "MB", "over a tenth"], grown)
    if arguments.against is None:
        return
    print()
    rows = []
    for size, columns in ((100_000, 2), (2_000_000, 2), (2_000_000, 3)):
        write, cases = partial(numbers, columns=columns), [(size, arguments.against), (size, here)]
        record = recall(["numbers", size, columns], partial(compare, "edges", ".txt", write, cases))
        rows.append([f"{size:,} x {columns}", *cells(record)])
    print_table(["numbers", "seconds", "over the other", "MB", "over the other"], rows)


if __name__ == "__main__":
    main()
