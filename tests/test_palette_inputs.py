"""A palette's options in the forms that people have them in, and in their own words."""

from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import qtorch
from qtorch import Graph, InputError, InputWarning
from qtorch.problems.palette import Palette
from qtorch.reporting.summary import closing

TAKEN = {"Ann": ["Maths", "color"], "Bob": ["Maths", "Art"], "Cy": ["Maths"]}
EXAMS = Graph.from_groups(TAKEN, are_students=True)
STAR = [("hub", "a", 5), ("hub", "b", 1), ("hub", "c", 2)]


@pytest.mark.parametrize("minimize", ["conflicts", "proximity", "changes", "imbalance"])
@pytest.mark.parametrize("vertices", [0, 3])
def test_nothing_to_color_costs_nothing(minimize, vertices):
    options = {"minimize": minimize, "warm_start": {}, "edges": vertices > 0}
    result = qtorch.color(nx.empty_graph(vertices), k=2, **options)
    assert (result.solution, result.cost, result.optimal) == ({}, 0, True)


@pytest.mark.parametrize("loads", ["3", {("a", "hub"): 5, ("hub", "b"): 1, ("c", "hub"): 2}])
def test_edges_have_loads_by_a_column_or_either_way_round(loads):
    result = qtorch.color(Graph.from_edges(STAR), edges=True, capacity=5, loads=loads)
    assert sorted(row["load"] for row in result.palette) == [1, 2, 5]


def test_parallel_edges_that_differ_have_no_load():
    with pytest.raises(InputError, match=r"load of \('hub', 'a', 0\) is no number"):
        qtorch.color(Graph.from_edges([*STAR, ("hub", "a", 4)]), edges=True, capacity=9, loads="3")


def test_two_edges_have_a_weight_either_way_round():
    weights = {(("b", "a"), ("c", "b")): 7}
    options = {"edges": True, "k": 1, "minimize": "conflicts", "edge_weights": weights}
    assert qtorch.color(nx.path_graph("abc"), **options).cost == 7


@pytest.mark.parametrize("edge_weights", [None, "students"])
def test_proximity_is_per_student_however_they_are_asked_for(edge_weights):
    result = qtorch.color(EXAMS, k=2, minimize="proximity", edge_weights=edge_weights)
    assert result.cost == pytest.approx(32 / 3)


def test_a_start_may_have_an_exam_that_was_canceled():
    start = {"Maths": 1, "color": 0, "Art": 0, "Latin": 1}
    with pytest.warns(InputWarning, match="skipped 1 exam that the enrolment lacks: 'Latin'"):
        assert qtorch.color(EXAMS, k=2, minimize="changes", warm_start=start).cost == 0
    with pytest.raises(InputError, match="no exam 'Latin'"):
        qtorch.color(EXAMS, k=2, minimize="changes", warm_start={"Latin": 1})


def test_there_are_no_changes_from_a_result_without_a_solution():
    with pytest.raises(InputError, match="without a solution"):
        qtorch.color(EXAMS, k=2, minimize="changes", warm_start=qtorch.color(EXAMS, k=1))


FRAME = pd.DataFrame({"Channel": [1, 6], "Seats": [30, 20]})


@pytest.mark.parametrize(
    "given", [FRAME, FRAME.set_index("Channel"), FRAME.set_index("Channel")["Seats"]]
)
def test_a_frame_has_the_titles_of_a_file(given):
    assert Palette.of(given) == Palette((1, 6), (30, 20), (0, 1))


def test_a_filtered_column_still_has_the_names():
    assert Palette.of(FRAME["Channel"][1:]).names == (6,)


def test_a_palette_may_be_a_file_in_python_too(tmp_path):
    (path := tmp_path / "slots.csv").write_text("slot,seats\nMon,2\nTue,3\n")
    assert qtorch.color(EXAMS, palette=path).solution["Maths"] == "Tue"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"precolored": {"Maths": "a", "color": "a"}}, "'color' clash, and both must have slot"),
        ({"precolored": {"Latin": "a"}}, "the enrolment has no exam 'Latin'"),
        ({"precolored": {"Art": "z"}}, "unknown slot 'z'"),
        ({"precolored": {"color": "a"}, "allowed": {"color": "b"}}, "'color' .* allowed slots"),
        ({"k": 3}, "the palette has 2 slots"),
        (
            {"precolored": dict.fromkeys(["Maths", "Art"], "a"), "capacity": 3}
            | {"minimize": "conflicts"},
            "slot 'a', and their 4 students are more than the 3 that it seats",
        ),
    ],
)
def test_an_enrolment_is_refused_in_its_own_words(options, message):
    with pytest.raises(InputError, match=message):
        qtorch.color(EXAMS, palette=["a", "b"], **options)


@pytest.mark.parametrize(
    ("option", "text", "words"),
    [
        ("palette", "slot,seats\nMon,n/a\nTue,3\n", "line 2 is n/a, which is read as no limit"),
        ("loads", "exam,load\nMaths,1.250\nArt,3\ncolor,2\n", "reading 1.250 as a fraction"),
    ],
)
def test_a_doubtful_figure_gets_a_warning(tmp_path, option, text, words):
    (path := tmp_path / "figures.csv").write_text(text)
    with pytest.warns(InputWarning, match=words):
        qtorch.color(EXAMS, **{"palette": ["a", "b"], option: path})


def test_the_summary_counts_the_seats_that_are_lacking():
    result = qtorch.color(EXAMS, palette={"a": 3, "b": 1})
    assert "the exams need 5 seats, and there are 4" in closing(result, Path(), EXAMS)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.filterwarnings("ignore::qtorch.InputWarning")
def test_a_networkx_graph_is_read_as_its_edges_are(kind):
    network = kind([(3, "a", {"weight": 2}), ("a", 3, {"weight": 10**400}), (1, 1), (1, 3)])
    network.add_edge((0, 1), "a", weight=0.5, name="x")
    for given in (network, network.subgraph([1, 3, "a"])):
        graph, listed = qtorch.load_graph(given), Graph.from_edges(given.edges(data=True), given)
        assert (graph.labels, graph.reading) == (listed.labels, listed.reading)
        assert graph.edge_values.pairs.tolist() == listed.edge_values.pairs.tolist()
        assert repr(graph.edge_values.columns) == repr(listed.edge_values.columns)
