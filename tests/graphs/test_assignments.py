"""Files of fixed and allowed colors. A slash stands for a line's end."""

import pytest

from qtorch import Graph, InputError, InputWarning, load_graph
from qtorch.graphs.line_graph import line_graph
from qtorch.graphs.readers.assignments import Assignments
from tests.graphs.test_containers import ROOMS, workbook

NAMED = Graph.from_edges([("Latin", "Fine Art"), ("Fine Art", "name")])
NUMBERED = load_graph("myciel3")


@pytest.fixture
def read(tmp_path):
    def lists(content, graph=NAMED):
        data = content.replace(" / ", "\n").encode() if isinstance(content, str) else content
        (tmp_path / "colors.csv").write_bytes(data)
        rows = Assignments(tmp_path / "colors.csv", graph)
        rows.refuse_strangers()
        return {label: list(colors) for label, colors in rows.color_lists().items()}

    return lists


@pytest.mark.parametrize(
    "text",
    [
        "Latin,0 / Fine Art,3",
        "0,Latin / 3,Fine Art",
        "slot,exam / 0,Latin / 3,Fine Art",
        "Termin;Prüfung / 0;Latin / 3;Fine Art",
        "Wann\tWas / 0.0\tLatin / 3.0\tFine Art",
        "Fixed slots / Spring, 2026 /  / Exam,Slot / Latin,0 / Fine Art,3 / name,",
        "exam,room,slot,Remarks / Latin,12,0,checked / Fine Art,14,3,",
        ",exam,slot / 0,Latin,0 / 1,Fine Art,3",
        "exam,slot / Latin,0 / exam,slot / Fine Art,3 / name,NA / Total,3",
        ",0 / Latin,0 / Fine Art,3",
        "slot,exams / 0,Latin / 1, / 3,Fine Art",
        "exam,0,1,2,3 / Latin,x,,, / Fine Art,,,,x",
        "exam,slot 0,slot 1,slot 3 / Latin,1,0,0 / Fine Art,0,0,1",
        workbook(Rooms=ROOMS, Fixed=[["slot", "exam"], [0, "Latin"], [3, "Fine Art"]]),
    ],
    ids=lambda text: text if isinstance(text, str) else "workbook",
)
def test_the_columns_may_stand_either_way_round(read, text):
    assert read(text) == {"Latin": [0], "Fine Art": [3]}


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("1,2 / 2,3", {1: [2], 2: [3]}),
        ("color,vertex / 1,2 / 2,3", {2: [1], 3: [2]}),
        ("slot,x / 1,2 / 2,3", {2: [1], 3: [2]}),
        ("id,exam,slot / 1,5,1 / 2,7,2", {5: [1], 7: [2]}),
        ('slot,exams / 4,"1, 2"', {1: [4], 2: [4]}),
        ("exam,earliest,latest / 1,0,2", {1: [0, 1, 2]}),
        ("1 2,4 / 2 3", {1: [2, 4], 2: [3]}),
        ("1,2 4 / 2,3", {1: [2, 4], 2: [3]}),
        ("vertex,colors / 1,0,2,5 / 2,1..2 / 2,7 to 8", {1: [0, 2, 5], 2: [1, 2, 7, 8]}),
        ('slots,exam / "0,2",1 / 1-2,2', {1: [0, 2], 2: [1, 2]}),
    ],
)
def test_numbered_vertices_come_first_unless_something_tells(read, text, lists):
    assert read(text, NUMBERED) == lists


def test_numbers_that_fit_only_the_other_way_round_are_read_so_aloud(read):
    with pytest.warns(InputWarning, match="vertices from the second column"):
        assert read("0,2 / 1,3 / 0,4", NUMBERED) == {2: [0], 3: [1], 4: [0]}


def test_a_header_that_does_not_tell_two_columns_of_numbers_apart_is_refused(read):
    with pytest.raises(InputError, match="either of column 'mhz' and column 'tx'"):
        read("mhz,tx / 1,5 / 2,7", NUMBERED)


def test_a_vertex_may_be_called_like_a_column(read):
    assert read("name,1 / Latin,2") == {"name": [1], "Latin": [2]}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Latn,0 / Fine Art,3", "line 1: the graph has no vertex 'Latn'; did you mean Latin"),
        ("0,Greek / 3,Fine Art", "line 1: the graph has no vertex 'Greek'"),
        ("latin,Monday / Fine Art,3", "line 1: the graph has no vertex 'latin'"),
        ("Greek,Monday / Music,Friday", "the graph has no vertex 'Greek'"),
        ("Greek,Monday / Music,Friday / Latin,1", "the graph has no vertex 'Greek'"),
        ("Latin,Monday / Fine Art,3", "line 1: expected colors as whole numbers"),
        ("exam,slot / Latin,Monday", "line 2: expected colors as whole numbers"),
        ("Latin,1 / exam,slot / Greek,2", "line 2: the graph has no vertex 'exam'"),
        ("exam,slots / Latin,01-Feb", "a spreadsheet makes a date of a range"),
        ("exam,slot,other / Latin,1,2", "column 'other' may have more colors"),
        ("slot,exam1,exam2 / 0,Latin,Fine Art", "names vertices too"),
        ("exam,Mon,Tue,Wed / Latin,1,1,0", "head each with its color's number"),
        ("exam,forbidden slots / Latin,0 2", "seems to forbid colors"),
        ("Latin / Fine Art", "no row has a color"),
    ],
)
def test_a_row_that_may_be_a_constraint_is_never_skipped(read, text, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert words in str(refusal.value)


def test_edges_are_named_by_their_ends_and_perhaps_a_key(read):
    lines = line_graph(Graph.from_edges([("a", "b"), ("a", "b"), ("b", "c")]))
    assert read("color,to,from / 4,b,c", lines) == {("b", "c", 0): [4]}
    assert read("b,a,1-2", lines) == {("a", "b", 0): [1, 2], ("a", "b", 1): [1, 2]}
    assert read("source,target,key,color / a,b,1,5", lines) == {("a", "b", 1): [5]}
    with pytest.raises(InputError, match="keys of parallel edges"):
        read("a,b,1,5", lines)
