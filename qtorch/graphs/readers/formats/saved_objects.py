"""Python objects in files: JSON, a printed list or dict, and NumPy's and SciPy's arrays.

They are decided as the objects themselves are.
"""

import ast
import json
from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np

from qtorch.errors import listed
from qtorch.graphs.graph import Graph
from qtorch.graphs.labels import label_text
from qtorch.graphs.limits import check_declared
from qtorch.graphs.readers.content import DAMAGE
from qtorch.graphs.readers.numbers import as_labels
from qtorch.graphs.readers.objects import object_graph
from qtorch.graphs.readers.source import Source


def parse_json(source: Source) -> Any:
    """Also a value to a line, and Python's own notation."""
    text = source.text.strip()
    try:
        value = json.loads(source.text)
        return [value] if source.suffix in (".jsonl", ".ndjson") else value
    except json.JSONDecodeError as error:
        fault = error
    except (ValueError, RecursionError) as error:
        raise source.error(None, f"not valid JSON ({error!s:.60})") from None
    try:
        if fault.msg == "Extra data":
            return [json.loads(line) for line in text.split("\n") if line.strip()]
        return ast.literal_eval(text)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        raise source.error(
            fault.lineno, f"not valid JSON ({fault.msg}); get a whole copy"
        ) from None


def read_json(source: Source, shape: str | None = None) -> Graph:
    try:
        graph = object_graph(_with_numbers(parse_json(source)), source, shape)
    except RecursionError:
        raise source.error(None, "the JSON is nested too deeply") from None
    labels = list(graph.labels)
    if not all(type(label) is int for label in labels):  # as in any file
        labels = list(map(label_text, labels))
    if len(set(labels)) < len(labels):
        raise source.error(None, "two vertices have names that read alike; give each its own")
    reading = graph.reading and replace(graph.reading, format=f"JSON, {graph.reading.format}")
    return replace(graph, labels=labels, reading=reading, ordered=True)


def _with_numbers(value: Any) -> Any:
    """A key is always text, so "7" and 7 must be one vertex."""
    if isinstance(value, dict):
        return {_with_numbers(key): _with_numbers(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_with_numbers, value))
    return as_labels([value])[0] if isinstance(value, str) and value[-1:].isdigit() else value


def read_arrays(source: Source, shape: str | None = None) -> Graph:
    try:
        given = np.load(BytesIO(source.data), allow_pickle=False)
        if not isinstance(given, np.ndarray):
            given = _only_array(source, given)
    except (*DAMAGE, ValueError, KeyError, MemoryError) as error:
        raise source.error(None, f"cannot read the array ({error!s:.100})") from None
    return object_graph(given, source, shape)


def _only_array(source: Source, arrays: Any) -> Any:
    if {"format", "shape", "data"} <= set(arrays.files):
        from scipy import sparse  # slow to import

        check_declared(source.file, int(arrays["shape"].max()), 2 * arrays["data"].size)
        matrix = sparse.load_npz(BytesIO(source.data))
        if hasattr(matrix, "check_format"):  # SciPy trusts the indices of a file
            matrix.check_format()
        return matrix
    if len(arrays.files) != 1:
        raise ValueError(f"it holds {listed(arrays.files, most=5)}; save the graph's alone")
    return arrays[arrays.files[0]]
