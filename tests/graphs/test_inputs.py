"""Small made-up files in the shapes that users bring. Their counts are model-labelled."""

import csv
from pathlib import Path

import pytest

from qtorch import InputError, load_graph

pytestmark = pytest.mark.filterwarnings("error::qtorch.InputWarning")

FOLDER = Path(__file__).with_name("inputs")
with (FOLDER / "expected.csv").open() as file:
    EXPECTED = list(csv.DictReader(file))
# Those that fit two readings, each with the option that its refusal must name.
SETTLED_BY = {
    "enrol_names.csv": ("format", "enrolment"),
    "adj_k4.txt": ("format", "adjacency_list"),
    "label_percent.csv": ("comments", "none"),
}


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['format']}")
def test_each_file_gives_its_graph(row):
    path, options = FOLDER / row["file"], {"format": row["format"] or None}
    if row["file"] == "small.exam":
        with pytest.raises(InputError, match="an ITC exam file, which qtorch does not read"):
            load_graph(path)
        return
    if row["file"] in SETTLED_BY:
        assert row["may_refuse"] == "yes"
        option, value = SETTLED_BY[row["file"]]
        with pytest.raises(InputError, match=f"graph.{option}={value}"):
            load_graph(path)
        options[option] = value
    graph = load_graph(path, **options)
    assert (graph.num_vertices, graph.num_edges) == (int(row["vertices"]), int(row["edges"]))
