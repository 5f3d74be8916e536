"""Students, shared students and loads, from every shape of enrolment."""

import numpy as np
import pytest
import scipy.sparse

from qtorch import Graph, InputError, InputWarning, load_graph
from qtorch.graphs.measures import edge_weights, vertex_loads

TAKEN = {"S1": ["Art", "Law"], "S2": ["Art", "Law"], "S3": ["Art"], "S4": ["Law", "Music"]}
ENROLMENTS = {
    "long.csv": "student,exam\nS1,Art\nS1,Law\nS2,Art\nS2,Law\nS3,Art\nS4,Law\nS4,Music\nS1,Art\n",
    "wide.csv": "student,exam1,exam2\nS1,Art,Law\nS2,Law,Art\nS3,Art,\nS4,Law,Music\n",
    "cells.csv": "student,exams\nS1,Art;Law\nS2,Art;Law\nS3,Art\nS4,Law;Music\n",
    "by_exam.csv": "exam,students\nArt,S1;S2;S3\nLaw,S1;S2;S4\nMusic,S4\n",
    "marks.csv": "student,Art,Law,Music\nS1,x,x,\nS2,x,x,\nS3,x,,\nS4,,x,x\nS5,,,\n",
    "turned.csv": "exam,S1,S2,S3,S4\nArt,x,x,x,\nLaw,x,x,,x\nMusic,,,,x\n",
    "lines.stu": "Art Law\nArt Law\nArt\n\nLaw Music\n",
}


def written(tmp_path, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


def weights_of(graph, given=None):
    pairs = (sorted(graph.labels[end] for end in edge) for edge in graph.adjacency.edges)
    return dict(zip(map(tuple, pairs), edge_weights(graph, given).values.tolist(), strict=True))


def loads_of(graph, given=None):
    return dict(zip(graph.labels, vertex_loads(graph, given).values.tolist(), strict=True))


@pytest.mark.parametrize("name", ENROLMENTS)
def test_every_student_counts_once(tmp_path, name):
    graph = load_graph(written(tmp_path, name, ENROLMENTS[name]))
    groups = graph.groups
    assert groups.are_students
    assert list(groups.names) == ([1, 2, 3, 5] if name == "lines.stu" else list(TAKEN))
    lists = np.split(groups.members, groups.sizes.cumsum()[:-1])
    assert [sorted(graph.labels[at] for at in each) for each in lists] == list(TAKEN.values())
    assert weights_of(graph) == {("Art", "Law"): 2, ("Law", "Music"): 1}
    assert loads_of(graph) == {"Art": 3, "Law": 3, "Music": 1}
    assert edge_weights(graph).source == "shared students"


def test_groups_in_python():
    graph = Graph.from_groups(TAKEN, ["Latin"])
    assert not graph.groups.are_students
    assert loads_of(graph) == {"Latin": 0, "Art": 3, "Law": 3, "Music": 1}
    assert load_graph(TAKEN, format="enrolment").groups.are_students
    matrix = scipy.sparse.csr_array([[1, 1, 0], [0, 0, 0], [1, 1, 0]])
    sparse = load_graph(matrix, format="enrolment")
    assert (sparse.groups.names, weights_of(sparse)) == ([0, 2], {(0, 1): 2})


def test_given_weights():
    graph = Graph.from_groups(TAKEN)
    assert set(weights_of(graph, "none").values()) == {1}
    with pytest.warns(InputWarning, match="leaves out 1 edge"):
        assert weights_of(graph, {("Law", "Art"): 2.5}) == {
            ("Art", "Law"): 2.5,
            ("Law", "Music"): 1,
        }
    for given, message in [
        ({("Art", "Music"): 1}, "no edge"),
        ({("Art", "Law"): 1, ("Law", "Art"): 2}, "reverse"),
        ({("Art", "Law"): -1, ("Law", "Music"): 1}, "'Art', 'Law' is -1"),
        ({"Art": 1}, "pairs"),
        ("size", "unknown"),
    ]:
        with pytest.raises(InputError, match=message):
            edge_weights(graph, given)


@pytest.mark.parametrize(
    "text",
    [
        "Art,30\nLaw,2.5\nMusic,0\n",
        "Loads\n\nstudents;exam;room\n30;Art;1\n2,5;Law;1\n0;Music;2\n",
        ",vertex,load\n0,Art,30\n1,Law,2.5\n2,Music,0\n",
    ],
)
def test_loads_from_a_file(tmp_path, text):
    path = written(tmp_path, "loads.csv", text)
    assert loads_of(Graph.from_groups(TAKEN), str(path)) == {"Art": 30, "Law": 2.5, "Music": 0}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Art,1\nLaw,2\n", "no load for 1 vertex, first 'Music'"),
        ("Art,1\nLow,2\n", "line 2.*did you mean Law"),
        ("Art,many\nLaw,2\nMusic,1\n", "line 1.*'many'"),
        ("Art,1\nArt,2\n", "two loads"),
        ("Art,1,2\nLaw,2,3\nMusic,1,4\n", "either of"),
    ],
)
def test_faulty_loads(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        vertex_loads(Graph.from_groups(TAKEN), written(tmp_path, "loads.csv", text))


def test_given_loads():
    graph = Graph.from_groups(TAKEN)
    assert loads_of(graph, [1, 2, 3]) == loads_of(graph, {"Music": 3, "Art": 1, "Law": 2})
    with pytest.raises(InputError, match="'Music' is no number"):
        vertex_loads(graph, {"Art": 1, "Law": 2})
    with pytest.raises(InputError, match="unknown file or attribute"):
        vertex_loads(graph, "sizes")
