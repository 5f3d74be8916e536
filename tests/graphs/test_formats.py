"""Every format, clean, compressed, as people save it, and damaged."""

import bz2
import contextlib
import csv
import gzip
import lzma
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qtorch import InputError, InputWarning, load_graph
from qtorch.graphs import limits

pytestmark = pytest.mark.filterwarnings("error::qtorch.InputWarning")
lenient = pytest.mark.usefixtures("ignored_warnings")

# Each is a triangle with a tail: 1-2, 1-3, 2-3 and 3-4.
SAMPLES = {
    "a.col": "c x\np edge 4 4\nn 1 5\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
    "a.gr": "c x\np tw 4 4\n1 2\n1 3\n2 3\n3 4\n",
    "a.txt": "# Nodes: 4\n1\t2\n1\t3\n2\t3\n3\t4\n",
    "a.edges": "% sym\n1 2 1 1e9\n1 3 1 2\n2 3 1 3\n3 4 -1 4\n",
    "a.edgelist": "1 2 {}\n1 3 {'w': 1, 'x': 2}\n2 3 {}\n3 4 {}\n",
    "a.csv": "Id,Weight,Target,Source\n0,0.5,2,1\n1,,3,1\n2,1,3,2\n3,1,4,3\n",
    "a.mtx": "%MatrixMarket matrix coordinate real general\n4 4 4\n2 1 1\n3 1 .5\n3 2 2\n4 3 1\n",
    "b.mtx": "%%MatrixMarket matrix array real symmetric\n4 4\n0\n1\n1\n0\n0\n1\n0\n0\n1\n0\n",
    "a.graph": "% x\n4 4 11\n5 2 9 3 9\n5 1 9 3 9\n5 1 9 2 9 4 9\n5 3 9\n",
    "metis.txt": "4 4\n2 3\n1 3\n1 2 4\n3\n",
    "a.net": '*Vertices 4\n1 "1" 0.1 0.2\n*Arcs\n1 2 1\n*Edgeslist\n3 1 2 4\n',
    "a.gml": "graph [\n"
    + "".join(f"node [ id {v} ]\n" for v in (1, 2, 3, 4))
    + "".join(f"edge [ source {e[0]} target {e[1]} ]\n" for e in ("12", "13", "23", "34", "43"))
    + "]\n",
    "a.graphml": '<?xml version="1.0" encoding="UTF-8"?>\n<graphml><graph>\n'
    + "".join(f'<node id="{v}"/>\n' for v in (1, 2, 3, 4))
    + "".join(f'<edge source="{e[0]}" target="{e[1]}"/>\n' for e in ("12", "13", "23", "34"))
    + "</graph></graphml>\n",
    "a.g6": "Cx\n",
    "matrix.txt": "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
    "matrix.csv": ",1,2,3,4\n1,,x,x,\n2,,,x,\n3,,,,x\n4,,,,\n",
    "a.stu": "1 2 3\n3 4\n4\n",
}
EDGES = [[0, 1], [0, 2], [1, 2], [2, 3]]
SAVES = {
    "plain": str.encode,
    "gz": lambda text: gzip.compress(text.encode()),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "blank ends": lambda text: f"\n{text}\n \n".encode(),
}
CLASHES = 'Source,Target,Note\n007,7,\nNA,"Doe, Zoë",x\n7,NA,y\n'


@pytest.fixture
def ignored_warnings():
    warnings.simplefilter("ignore", InputWarning)


def named_edges(graph):
    return {frozenset(graph.labels[end] for end in edge) for edge in graph.adjacency.edges.tolist()}


@pytest.mark.parametrize("name", SAMPLES)
def test_every_format_however_it_is_saved(load, name):
    for how, save in SAVES.items():
        graph = load(
            save(SAMPLES[name]), f"{name}.{how}" if len(how) < 4 and how.islower() else name
        )
        assert (graph.num_vertices, graph.adjacency.edges.tolist()) == (4, EDGES), how


@pytest.mark.parametrize("name", ["a.col", "a.gr", "a.mtx", "a.net", "a.gml", "a.graphml", "a.g6"])
def test_the_content_counts_for_more_than_the_name(load, name):
    assert load(SAMPLES[name], "misnamed.csv").adjacency.edges.tolist() == EDGES


@lenient
@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=60)
@given(
    changes=st.lists(
        st.tuples(
            st.integers(0, 999),
            st.integers(0, 12),
            st.binary(max_size=2) | st.text('019 \n,;"-.e#*<>é²', max_size=4).map(str.encode),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_damage_gives_a_simple_graph_or_an_input_error(load, name, changes):
    data = SAMPLES[name].encode()
    for at, cut, new in changes:
        at %= len(data) + 1
        data = data[:at] + new + data[at + cut :]
    with contextlib.suppress(InputError):
        graph = load(data, name)
        assert len(set(graph.labels)) == graph.num_vertices
        assert all(0 <= one < other < graph.num_vertices for one, other in graph.adjacency.edges)


@pytest.mark.parametrize(
    "text",
    [
        CLASHES,
        CLASHES.upper().replace("DOE, ZOË", "Doe, Zoë"),
        "Exam clashes,,\nSpring, 2026\n,,\n" + CLASHES + "\n,,\n",
        "sep=;\nfrom;to;note\n007;7\nNA;Doe, Zoë;x\n7;NA;y\n",
        "Exam 1\tExam 2\n007\t7\nNA\tDoe, Zoë\n7\tNA\n",
        ',left,right\n0, 007 ,7\n1,NA, "Doe, Zoë" \n2,7,NA\n'.replace(
            "left,right", "exam,clashes with"
        ),
        '007,7\nNA,"Doe, Zoë"\n7,NA\n',
        CLASHES + CLASHES,
        ',0,1\n0,007,7\n1,NA,"Doe, Zoë"\n2,7,NA\n',
    ],
)
def test_a_table_keeps_its_names_and_loses_its_header(load, text):
    expected = {frozenset(edge) for edge in [("007", "7"), ("NA", "Doe, Zoë"), ("7", "NA")]}
    graph = load(text, "clashes.csv")
    assert (named_edges(graph), graph.num_vertices) == (expected, 4)


@pytest.mark.parametrize(
    "text",
    [
        "node1,node2\nnode3,node4\n",
        "Room A,Room B\nRoom C,Room D\n",
        "CS101,MA20\nPH3,CS102\n",
        "#a,#b\n#b,#c\n",
        "source,a\na,target\n",
        "a,b,NA\nb,c,1\n",
    ],
)
def test_an_edge_is_not_taken_for_a_header_or_a_comment(load, text):
    assert load(text, "a.csv").num_edges == 2


def test_the_column_numbers_of_pandas_are_a_header_above_names(load):
    assert load("0,1\na,b\nb,c\n", "a.csv").labels == [*"abc"]
    assert load("0,1\n1,2\n2,3\n", "a.csv").num_edges == 3


@pytest.mark.parametrize("delimiter", " \t,")
def test_a_true_line_of_counts_is_no_edge(load, delimiter):
    with pytest.warns(InputWarning, match="numbers of vertices and edges"):
        graph = load("5 3\n1 2\n2 3\n1 4\n".replace(" ", delimiter), "a.txt")
    assert (graph.num_vertices, graph.num_edges) == (5, 3)


def test_a_first_row_that_could_be_either_needs_the_option(load):
    text = "Links,Rechts\nAnna,Bert\nBert,Carl\n"
    with pytest.raises(InputError, match=r"line 1: .*graph\.header=true"):
        load(text, "a.csv")
    assert [load(text, "a.csv", header=flag).num_edges for flag in (True, False)] == [2, 3]


def test_a_code_page_is_read_with_a_warning_or_asked_for(load):
    with pytest.warns(InputWarning, match=r"graph\.encoding"):
        assert "Doe, Zoë" in load(CLASHES.encode("cp1252"), "a.csv").labels
    cyrillic = "from,to\nОля,Яна\n".encode("cp1251")  # noqa: RUF001
    with pytest.raises(InputError, match=r"graph\.encoding"):
        load(cyrillic, "a.csv")
    assert load(cyrillic, "a.csv", encoding="cp1251").labels == ["Оля", "Яна"]


def test_accents_are_one_however_they_are_saved_but_case_is_not(load):
    assert load("from,to\nZoe\u0308,a\nZo\u00eb,b\n", "a.csv").num_vertices == 3
    with pytest.warns(InputWarning, match="'Bio' and 'BIO' are two vertices"):
        assert load("from,to\nBio,a\nBIO,b\n", "a.csv").num_vertices == 4


def test_columns_go_by_name_or_number(load):
    text = "room,first,other\nR1,a,b\nR2,b,c\n"
    by_name = load(text, "a.csv", columns=["First", "other"])
    assert by_name.labels == load(text, "a.csv", columns=[2, 3], header=True).labels == [*"abc"]


def test_an_enrolment_makes_cliques(load):
    text = "Exam;Student ID\nArt;1\nBio;1\nChem;1\nChem;2\nDance;2\nDance;2\nEcon;3\n"
    graph = load(text, "a.csv", format="enrolment")
    assert (graph.adjacency.edges.tolist(), graph.labels[4]) == (EDGES, "Econ")
    with pytest.warns(InputWarning, match="format=enrolment"):
        load(text, "a.csv", header=True, columns=[1, 2])


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.csv", "from,to\nDoe, John,Ann\nAnn,Bo\nBo,Cy\n", "line 2: 3 fields"),
        ("a.csv", 'from,to\n"a,b\nc,d\n', "line 2: a quote"),
        ("a.txt", "1 2 3 4\n2 3\n3 4\n", "line 1: 4 fields"),
        ("a.txt", "New York Boston\nBoston San Jose\n", "graph.delimiter"),
        ("a.txt", "1 2\n2 3\n3", "line 3: 1 field"),
        ("a.csv", "", "ends before"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate\n3 3 2\n1 2\n",
            "line 3: the file has 1 entries",
        ),
        ("a.mtx", "%%MatrixMarket matrix coordinate\n3 4 1\n1 2\n", "square"),
        ("a.mtx", f"%%MatrixMarket matrix coordinate\n{10**12} {10**12} 1\n", "limit"),
        ("a.graph", f"{10**12} 1\n", "limit"),
        ("a.net", f"*Vertices {10**12}\n", "limit"),
        ("a.s6", ":~~~~~~~~", "limit"),
        ("a.graphml", '<!DOCTYPE x [<!ENTITY a "b">]><graphml/>', "entities"),
        ("a.gz", gzip.compress(b"1 2\n", mtime=0)[:-4], "damaged"),
        ("a.xlsx", b"PK\x03\x04", "save it as CSV"),
    ],
)
def test_a_fault_gets_its_cause(load, ignored_warnings, name, content, words):
    with pytest.raises(InputError, match=words):
        load(content, name)


def test_the_decompressed_size_is_limited(load, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**24 + 9)
    with pytest.raises(InputError, match="more than the limit"):
        load(gzip.compress(bytes(2**25), 1), "a.gz")


@pytest.mark.parametrize(
    ("header", "separator"), [("", " "), ("# SNAP\n", "\t"), ("from,to\n", ",")]
)
@pytest.mark.parametrize("last", ["7 8", "007 8", "7 x"])
def test_a_large_file_reads_as_a_small_one_does(load, monkeypatch, header, separator, last):
    pairs = np.arange(20_000)[:, None] * [1, 3] + [0, 1]
    rows = [f"{one} {other}" for one, other in pairs] + [last]
    text = header + "\n".join(rows).replace(" ", separator)
    quick = load(text, "a.txt")
    monkeypatch.setattr("qtorch.graphs.readers.plain_numbers.LARGE_BYTES", 2**40)
    assert named_edges(quick) == named_edges(load(text, "a.txt"))
    assert ("007" in quick.labels) == (last == "007 8")


@lenient
def test_real_files_have_their_sizes(sample_folders):
    for folder in sample_folders:
        with (folder / "expected.csv").open() as file:
            for row in csv.DictReader(file):
                graph = load_graph(folder / row["file"])
                sizes = int(row["vertices"]), int(row["edges"])
                assert (graph.num_vertices, graph.num_edges) == sizes, row["file"]
