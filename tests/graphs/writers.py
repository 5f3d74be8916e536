"""Graphs and enrolments in every supported shape, by the libraries' own writers.

Each writer takes a networkx graph, or a dict of each student's exams, and a path without a suffix.
It returns what to load: a path or an object.
"""

import csv
import json
import tarfile
import zipfile
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import rustworkx
import scipy.io
from scipy import sparse


class Writer(NamedTuple):
    write: object
    options: dict  # that settle any doubt
    keeps_isolated: bool = True
    first_number: int | None = None  # if the vertices lose their names


def saved(suffix, save):
    def write(given, stem):
        save(given, path := stem.with_suffix(suffix))
        return path

    return write


def text(suffix, lines):
    return saved(suffix, lambda given, path: path.write_text("\n".join(lines(given)) + "\n"))


def held(make):
    return lambda given, _: make(given)


def edges(graph):
    return nx.to_pandas_edgelist(graph)


def weighted(graph, weigh=lambda at: at * 7 % 5 + 1):
    graph = graph.copy()
    for at, edge in enumerate(graph.edges):
        graph.edges[edge]["weight"] = weigh(at)
    return graph


def matrix(graph):
    return nx.to_pandas_adjacency(graph, dtype=int)


def numbered(graph):
    return nx.convert_node_labels_to_integers(graph)


def joined(names, separator):
    return separator.join(map(str, names))


def neighbor_frame(graph, join):
    return pd.DataFrame({"node": list(graph), "neighbors": [join(graph[v]) for v in graph]})


def as_r(frame, path):
    frame.index = [str(at + 1) for at in range(len(frame))]
    frame.to_csv(path, quoting=csv.QUOTE_NONNUMERIC)


def r_matrix(graph):
    return pd.DataFrame(matrix(graph).values, columns=[f"V{at + 1}" for at in range(len(graph))])


def with_totals(frame):
    frame = frame.assign(Total=frame.sum(axis=1))
    return pd.concat([frame, frame.sum().to_frame("Total").T])


def archived(graph, path):
    nx.write_graphml(graph, inner := path.with_name("inner.graphml"))
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.write(inner, "folder/inner.graphml")
            archive.writestr("folder/README.txt", "1 2\n")
    else:
        with tarfile.open(path, "w:gz") as archive:
            archive.add(inner, inner.name)


def as_json(make):
    return saved(".json", lambda graph, path: path.write_text(json.dumps(make(graph))))


def _edge_list(write, **options):
    return Writer(write, {"format": "edge_list"} | options, keeps_isolated=False)


def _matrix(write, first_number=None, **options):
    return Writer(write, {"format": "matrix"} | options, first_number=first_number)


def _lists(write):
    return Writer(write, {"format": "adjacency_list"})


_BARE = {"header": False}
_DICTS = ("dict", "list", "series", "split", "tight", "records", "index")
GRAPH_WRITERS = {
    "edgelist": _edge_list(saved(".txt", nx.write_edgelist), **_BARE),
    "bare edgelist": _edge_list(
        saved(".txt", lambda g, p: nx.write_edgelist(g, p, data=False)), **_BARE
    ),
    "edgelist with commas": _edge_list(
        saved(".csv", lambda g, p: nx.write_edgelist(weighted(g), p, delimiter=",")), **_BARE
    ),
    "weighted edgelist": _edge_list(
        saved(".txt", lambda g, p: nx.write_weighted_edgelist(weighted(g), p)), **_BARE
    ),
    "float weights": _edge_list(
        saved(".txt", lambda g, p: nx.write_weighted_edgelist(weighted(g, float), p)), **_BARE
    ),
    "printed edges": _edge_list(text(".txt", lambda g: map(str, g.edges)), **_BARE),
    "edge csv": _edge_list(saved(".csv", lambda g, p: edges(weighted(g)).to_csv(p, index=False))),
    "edge csv with index": _edge_list(saved(".csv", lambda g, p: edges(g).to_csv(p))),
    "edge csv without names": _edge_list(
        saved(".csv", lambda g, p: pd.DataFrame(list(g.edges)).to_csv(p))
    ),
    "edge csv without header": _edge_list(
        saved(".csv", lambda g, p: edges(g).to_csv(p, header=False)), columns=[2, 3], **_BARE
    ),
    "edge tsv": _edge_list(saved(".tsv", lambda g, p: edges(g).to_csv(p, sep="\t"))),
    "edge csv from R": _edge_list(saved(".csv", lambda g, p: as_r(edges(g), p))),
    "edge workbook": _edge_list(saved(".xlsx", lambda g, p: edges(g).to_excel(p))),
    "edge json": _edge_list(saved(".json", lambda g, p: edges(g).to_json(p))),
    "edge json lines": _edge_list(
        saved(".jsonl", lambda g, p: edges(g).to_json(p, orient="records", lines=True))
    ),
    "json pairs": _edge_list(as_json(lambda g: list(g.edges))),
    "edge frame": _edge_list(held(lambda g: edges(weighted(g)))),
    "edge frame without names": _edge_list(held(lambda g: pd.DataFrame(list(g.edges)))),
    "polars edges": _edge_list(held(lambda g: pl.DataFrame(edges(g).to_dict("list")))),
    "edge tuples": _edge_list(held(lambda g: edges(weighted(g)).itertuples())),
    "plain edge tuples": _edge_list(held(lambda g: edges(g).itertuples(name=None)), columns=[2, 3]),
    "edge view": _edge_list(held(lambda g: g.edges(data=True)), format=None),
    "edge triples": _edge_list(held(lambda g: list(weighted(g).edges(data="weight")))),
    "edge values": _edge_list(held(lambda g: edges(weighted(g)).values)),
    "edge weights": _edge_list(held(lambda g: nx.get_edge_attributes(weighted(g), "weight"))),
    **{
        f"edges to {orient}": _edge_list(held(lambda g, orient=orient: edges(g).to_dict(orient)))
        for orient in _DICTS
    },
    "matrix csv": _matrix(saved(".csv", lambda g, p: matrix(g).to_csv(p))),
    "weighted matrix csv": _matrix(
        saved(".csv", lambda g, p: nx.to_pandas_adjacency(weighted(g)).to_csv(p))
    ),
    "matrix without index": _matrix(saved(".csv", lambda g, p: matrix(g).to_csv(p, index=False))),
    "matrix without header": _matrix(saved(".csv", lambda g, p: matrix(g).to_csv(p, header=False))),
    "matrix without corner": _matrix(
        saved(".txt", lambda g, p: matrix(g).to_csv(p, sep=" ", index_label=False))
    ),
    "matrix of ticks": _matrix(
        saved(".csv", lambda g, p: matrix(g).map(lambda x: "x" * x).to_csv(p, sep=";"))
    ),
    "matrix with totals": _matrix(saved(".csv", lambda g, p: with_totals(matrix(g)).to_csv(p))),
    "matrix with its columns reversed": _matrix(
        saved(".csv", lambda g, p: matrix(g).iloc[:, ::-1].to_csv(p))
    ),
    "matrix from R": _matrix(saved(".csv", lambda g, p: as_r(r_matrix(g), p)), 1),
    "matrix workbook": _matrix(saved(".xlsx", lambda g, p: matrix(g).to_excel(p))),
    "savetxt": _matrix(saved(".txt", lambda g, p: np.savetxt(p, matrix(g))), 0),
    "npy": _matrix(saved(".npy", lambda g, p: np.save(p, matrix(g))), 0),
    "npz": _matrix(saved(".npz", lambda g, p: sparse.save_npz(p, nx.adjacency_matrix(g))), 0),
    "matrix frame": _matrix(held(matrix)),
    "matrix tuples": _matrix(held(lambda g: matrix(g).itertuples())),
    "matrix rows": _matrix(held(lambda g: list(map(tuple, matrix(g).values))), 0),
    "polars matrix": _matrix(held(lambda g: pl.DataFrame(matrix(g).values)), 0),
    **{
        f"matrix to {orient}": _matrix(held(lambda g, orient=orient: matrix(g).to_dict(orient)))
        for orient in _DICTS
    },
    "adjlist": _lists(saved(".txt", nx.write_adjlist)),
    "bare adjlist": _lists(text(".txt", nx.generate_adjlist)),
    "multiline adjlist": _lists(saved(".txt", nx.write_multiline_adjlist)),
    "mirrored lists": _lists(text(".txt", lambda g: (joined([v, *g[v]], " ") for v in g))),
    "lists with commas": _lists(text(".csv", lambda g: (joined([v, *g[v]], ",") for v in g))),
    "lists after colons": _lists(text(".txt", lambda g: (f"{v}: {joined(g[v], ', ')}" for v in g))),
    "lists in cells": _lists(
        saved(".csv", lambda g, p: neighbor_frame(g, lambda n: joined(n, ";")).to_csv(p))
    ),
    "printed lists in cells": _lists(
        saved(".csv", lambda g, p: neighbor_frame(g, list).to_csv(p, index=False))
    ),
    "frame of lists": _lists(held(lambda g: neighbor_frame(g, list))),
    "dict of lists": _lists(held(nx.to_dict_of_lists)),
    "dict of dicts": _lists(held(lambda g: nx.to_dict_of_dicts(weighted(g)))),
    "dict of weighted lists": _lists(held(lambda g: {v: [(u, 2.5) for u in g[v]] for v in g})),
    "adjacency items": _lists(held(lambda g: g.adjacency())),
    "json lists": _lists(as_json(nx.to_dict_of_lists)),
    "list of lists": Writer(
        held(lambda g: list(nx.to_dict_of_lists(numbered(g)).values())),
        {"format": "adjacency_list"},
        first_number=0,
    ),
    **{
        name: Writer(write, {})
        for name, write in {
            "gml": saved(".gml", nx.write_gml),
            "graphml": saved(".graphml", nx.write_graphml),
            "gexf": saved(".gexf", nx.write_gexf),
            "pajek": saved(".net", nx.write_pajek),
            "dot": saved(".dot", nx.nx_pydot.write_dot),
            "node-link": as_json(lambda g: nx.node_link_data(g, edges="links")),
            "json adjacency": as_json(nx.adjacency_data),
            "cytoscape": as_json(nx.cytoscape_data),
            "sif": text(
                ".sif", lambda g: (joined([v, "pp", *g[v]] if g[v] else [v], "\t") for v in g)
            ),
            "zip": saved(".zip", archived),
            "tar": saved(".tgz", archived),
            "adjacency view": held(lambda g: g.adj),
            "igraph": held(igraph.Graph.from_networkx),
            "rustworkx": held(rustworkx.networkx_converter),
        }.items()
    },
    "graph6": Writer(saved(".g6", lambda g, p: nx.write_graph6(numbered(g), p)), {}, True, 0),
    "sparse6": Writer(saved(".s6", lambda g, p: nx.write_sparse6(numbered(g), p)), {}, True, 0),
    "mtx": Writer(
        saved(".mtx", lambda g, p: scipy.io.mmwrite(p, nx.adjacency_matrix(g))), {}, True, 1
    ),
}


def long(taken, student="student", exam="exam"):
    rows = [(name, each) for name, exams in taken.items() for each in exams]
    return pd.DataFrame(rows, columns=[student, exam])


def wide(taken):
    rows = [dict(enumerate(exams)) for exams in taken.values()]
    frame = pd.DataFrame(rows, index=pd.Index(taken, name="student"), dtype=object)
    return frame.rename(columns=lambda at: f"exam{at + 1}")


def in_cells(taken, join):
    return pd.DataFrame({"student": list(taken), "exams": list(map(join, taken.values()))})


def ticks(taken):
    frame = long(taken)
    return pd.crosstab(frame.student, frame.exam)


def _as_csv(make, **how):
    return saved(".csv", lambda taken, path: make(taken).to_csv(path, **how))


def _enrolment(write, **options):
    return Writer(write, {"format": "enrolment"} | options)


_TICKS, _WIDE = {"format": "enrolment_matrix"}, {"format": "enrolment_wide"}
ENROLMENT_WRITERS = {
    "long": _enrolment(_as_csv(long, index=False)),
    "long with index": _enrolment(_as_csv(long)),
    "long, reversed": _enrolment(_as_csv(lambda t: long(t).iloc[:, ::-1], index=False)),
    "long with other names": _enrolment(_as_csv(lambda t: long(t, "Name", "Course"), index=False)),
    "long with more columns": _enrolment(
        _as_csv(lambda t: long(t, "Reg No", "Module Code").assign(Year=2, Tutor="Roe"), sep=";")
    ),
    "long workbook": _enrolment(saved(".xlsx", lambda t, p: long(t).to_excel(p, index=False))),
    "merged workbook": _enrolment(
        saved(
            ".xlsx", lambda t, p: long(t).assign(year=1).set_index(["student", "exam"]).to_excel(p)
        )
    ),
    "wide": _enrolment(_as_csv(wide), **_WIDE),
    "wide without names": _enrolment(
        _as_csv(lambda t: wide(t).rename(columns=lambda name: int(name[4:]) - 1)), **_WIDE
    ),
    "lists with commas": _enrolment(
        _as_csv(lambda t: in_cells(t, lambda exams: joined(exams, ", ")), index=False),
        list_separator=",",
    ),
    "lists with semicolons": _enrolment(
        _as_csv(lambda t: in_cells(t, lambda exams: joined(exams, ";"))), list_separator=";"
    ),
    "printed lists": _enrolment(_as_csv(lambda t: in_cells(t, list), index=False)),
    "lists of students": _enrolment(
        _as_csv(lambda t: long(t, "students").groupby("exam").students.agg(list))
    ),
    "ticks": _enrolment(_as_csv(ticks), **_TICKS),
    "ticks, transposed": _enrolment(_as_csv(lambda t: ticks(t).T), **_TICKS),
    "ticks with totals": _enrolment(
        _as_csv(lambda t: pd.crosstab(*(c for _, c in long(t).items()), margins=True)), **_TICKS
    ),
    "crosses": _enrolment(_as_csv(lambda t: ticks(t).map(lambda x: "x" * x)), **_TICKS),
    "ticks workbook": _enrolment(saved(".xlsx", lambda t, p: ticks(t).to_excel(p)), **_TICKS),
    "groups": Writer(
        text(".stu", lambda t: (joined(exams, "\t") for exams in t.values())), {"format": "groups"}
    ),
    "long frame": _enrolment(held(long)),
    "polars long": _enrolment(held(lambda t: pl.DataFrame(long(t).to_dict("list")))),
    "long records": _enrolment(held(lambda t: long(t).to_dict("records"))),
    "long columns": _enrolment(held(lambda t: long(t).to_dict("list"))),
    "long tuples": _enrolment(held(lambda t: long(t).itertuples())),
    "wide frame": _enrolment(held(wide), **_WIDE),
    "ticks frame": _enrolment(held(ticks), **_TICKS),
    "series of lists": _enrolment(held(lambda t: long(t).groupby("student").exam.agg(list))),
    "sets": _enrolment(held(lambda t: list(map(set, t.values()))), format="groups"),
}
