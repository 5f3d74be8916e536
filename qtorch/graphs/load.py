"""Turns a name or a path into a graph."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from qtorch.errors import InputError, unknown
from qtorch.graphs import notices
from qtorch.graphs.catalog import Entry, catalog
from qtorch.graphs.generators import NAME_FORMS, find_generator
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers import ReadOptions, read_graph, read_object
from qtorch.graphs.store import find_file, has_checksum


def load_graph(name_or_path: Any, **options: Any) -> Graph:
    """Loads a generated graph, a catalog graph, a file, an open file or a Python object.

    A name wins over a file of the same name; write `./name` for the file. The `options` settle what
    the input leaves open: `format`, `columns`, `header`, `delimiter`, `encoding`, `index`, `sheet`,
    `member`, `comments` and `list_separator`. docs/graphs.md describes them.
    """
    how = ReadOptions.from_keywords(options)
    if isinstance(name_or_path, Graph):
        for option in how.given:
            raise InputError(f"{option}= does not apply to a Graph, which has been read")
        return name_or_path
    if not isinstance(name_or_path, str | os.PathLike):
        is_open_file = hasattr(name_or_path, "read") and hasattr(name_or_path, "closed")
        return read_graph(name_or_path, how) if is_open_file else read_object(name_or_path, how)
    if not (isinstance(name_or_path, str) and is_graph_name(name_or_path)):
        return read_graph(existing_file(name_or_path), how)
    if how.given:
        raise InputError(f"graph.{how.given[0]} is for files, and {name_or_path} is a name")
    if generate := find_generator(name_or_path):
        known = catalog()[name_or_path].best_known if name_or_path in catalog() else {}
        graph = replace(Graph.numbered(generate()), source="generated", best_known=known)
    else:
        graph = _read_entry(catalog()[name_or_path])
    return replace(graph, name=name_or_path)


def is_graph_name(text: str) -> bool:
    return text in catalog() or find_generator(text) is not None


def existing_file(path_or_misspelled_name: str | os.PathLike[str]) -> Path:
    text = os.fspath(path_or_misspelled_name)
    # The os.path functions, unlike Path's, do not raise on a name that no file could have.
    path = Path(os.path.expanduser(text))  # noqa: PTH111
    if text and os.path.isdir(path):  # noqa: PTH112
        raise InputError(f"{text} is a folder; name a graph file inside it")
    if text and os.path.exists(path):  # noqa: PTH110
        return path
    if len(path.parts) > 1:
        raise InputError(f"there is no file {text}; check the path")
    raise unknown("graph or file", text, catalog(), f"give a path, a catalog name, {NAME_FORMS}")


def _read_entry(entry: Entry) -> Graph:
    path = find_file(entry)
    intact = has_checksum(path, entry)
    # The quirks of a catalog file are known, and nothing that its user could mend.
    with notices.silenced():
        graph = read_graph(path, ReadOptions())
    if entry.complement and graph.num_vertices == entry.vertices:
        graph = replace(graph, adjacency=graph.adjacency.complement())
    if (graph.num_vertices, graph.num_edges) != (entry.vertices, entry.edges):
        raise InputError(
            f"{path} has the wrong checksum and size for {entry.name}; replace it with "
            f"{entry.url}, or give its path to read it as it is"
        )
    if not intact:
        message = (
            f"{path} has the size of {entry.name} but not the catalog's checksum, so it may be "
            "another graph, and gets none of the catalog's values"
        )
        notices.warn(message)
    return replace(graph, best_known=entry.best_known if intact else {}, repeats=None)
