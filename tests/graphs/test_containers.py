"""Workbooks, archives, the formats with a grammar of their own, and those that are refused."""

import gzip
import io
import tarfile
import tracemalloc
import zipfile

import openpyxl
import pytest

import qtorch
from qtorch import InputError
from qtorch.graphs import limits
from tests.graphs.outlines import drawn, sketch

pytestmark = pytest.mark.filterwarnings("error::qtorch.InputWarning")

TAKEN = [["Exams 2026"], [], [None, "Student", "Exam"], [None, 1, 101], [None, 1, 102.0]]
ROOMS = [["from", "to"], ["a", "b"]]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name.replace("_", "."), data)
    return content.getvalue()


def tarred(**members):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w:gz") as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name.replace("_", "."))
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return content.getvalue()


def test_a_workbooks_only_table_needs_no_option(load):
    book = workbook(Notes=[["Exported today"]], Taken=TAKEN, Empty=[])
    assert sketch(load(book, "a.xlsx")) == drawn("101-102")
    assert sketch(load(zipped(a_xlsx=book), "a.zip")) == drawn("101-102")


def test_one_of_several_sheets_goes_by_name_or_number(load):
    book = workbook(Taken=TAKEN, Rooms=ROOMS)
    with pytest.raises(InputError, match=r"'Taken', 'Rooms' all hold tables.*graph\.sheet="):
        load(book, "a.xlsx")
    for sheet in ("rooms", 2, "2"):
        assert sketch(load(book, "a.xlsx", sheet=sheet)) == drawn("a-b")
    with pytest.raises(InputError, match="did you mean Rooms"):
        load(book, "a.xlsx", sheet="Roms")
    with pytest.raises(InputError, match="is for workbooks"):
        load("a,b\n", "a.csv", sheet=1)


def test_a_sheets_name_has_no_say_in_whether_rows_are_parallel(load):
    graph = load(workbook(matrix=[*ROOMS, ["a", "b"]]), "a.xlsx")
    assert qtorch.color(graph, edges=True).value == 2


def test_an_error_cell_or_a_stray_one_is_refused(load):
    with pytest.raises(InputError, match="row 6: #N/A is a spreadsheet's error"):
        load(workbook(Taken=[*TAKEN, [None, 1, "#N/A"]]), "a.xlsx")
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(content := io.BytesIO())
    with pytest.raises(InputError, match="reaches to XFD1048576"):
        load(content.getvalue(), "a.xlsx")


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_an_archive_holds_one_graph_or_is_asked_which(load, monkeypatch, pack):
    graph = load(pack(g_stu=b"1 2 3\n", g_crs=b"1 1\n", README=b"1 2\n"), "a.bin")
    assert (graph.name, graph.num_edges) == ("g", 3)
    assert load(pack(edges_csv=b"1,2\n", nodes_csv=b"1\n2\n"), "a.bin").name == "edges"
    two = pack(a_txt=b"1 2\n", b_txt_gz=gzip.compress(b"3 4\n"))
    with pytest.raises(InputError, match=r"'a.txt', 'b.txt.gz'; name the graph with graph.member"):
        load(two, "a.bin")
    assert sketch(load(two, "a.bin", member="b.txt.gz")) == drawn("3-4")
    with pytest.raises(InputError, match="holds another archive"):
        load(pack(inner_zip=zipped(a_txt=b"1 2\n")), "a.bin")
    monkeypatch.setattr(limits, "MAX_BYTES", 20_000)
    for content in (pack(a_txt=b"1 2\n" * 9000), workbook(Rooms=ROOMS * 200)):
        with pytest.raises(InputError, match="more than the limit of 20,000 bytes"):
            load(content, "a.bin")


@pytest.mark.parametrize(
    ("name", "text", "graph"),
    [
        ("a", "digraph { a -> {b c} -> d:p:n [x=1e-05]; subgraph s { e } }", "a-b a-c b-d c-d e"),
        ("a", '/* x */ strict graph "g" { node [a=b] rankdir=LR "x y" -- "z" + "z" }', "x_y-zz"),
        ("a", "graph { a [label=<<b>--</b>>] // a -- c\n 1 -- 2.5 }", "a 1-2.5"),
        ("a.sif", "a b\tpp\tc\td\ne\n", "a_b-c a_b-d e"),
        (
            "a",
            '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}',
            "a-b",
        ),
        ("a.sif", "source\tinteraction\ttarget\na\tpp\tb\n", "a-b"),
        ("a.sif", "a b\nb c\n", "a-b b-c"),
        ("a", '{"1": [2], "2": ["3"]}', "1-2 2-3"),
        ("a", '# x\ngraph [ node [ id 1 label "a&amp;b" w NaN g [ id 7 ] ] ]', "a&b"),
        ("a", "*Vertices 3 1\n*Matrix\n1 1\n", "1-2 1-3"),
    ],
)
def test_a_grammar_is_read_whole(load, name, text, graph):
    assert sketch(load(text, name)) == drawn(graph)


@pytest.mark.parametrize(
    "text",
    [
        "graph { a [weight=1]; b [weight=5]; a -- b }",
        'graph [ node [ id 0 label "a" weight 1 ] node [ id 1 label "b" weight 5 ]'
        " edge [ source 0 target 1 ] ]",
        '<graphml><key id="d" for="node" attr.name="weight"><default>1</default></key><graph>'
        '<node id="a"/><node id="b"><data key="d">5</data></node><edge source="a" target="b"/>'
        "</graph></graphml>",
        '<gexf><graph><attributes class="node"><attribute id="0" title="weight">'
        '<default>1</default></attribute></attributes><nodes><node id="a"/><node id="b">'
        '<attvalues><attvalue for="0" value="5"/></attvalues></node></nodes>'
        '<edges><edge source="a" target="b"/></edges></graph></gexf>',
        '{"nodes": [{"id": "a", "weight": 1}, {"id": "b", "weight": 5}], "edges": [["a", "b"]]}',
    ],
)
def test_a_files_attributes_can_be_weights(load, text):
    result = qtorch.independent_set(load(text, "a"), weighted=True)
    assert (result.solution, result.value) == (["b"], 5)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.txt", "# a\nb\nc\n# b\nc\n", "an LGL file"),
        ("a.txt", "# 1\n2 5\n3 7\n# 2\n3 1\n", "an LGL file"),
        ("a.txt", "dl n=3\nformat=edgelist1\ndata:\n1 2\n", "a UCINET DL file"),
        ("a.crs", "0001 12\n0002 7\n", "a Toronto .crs file"),
        ("a.txt", "p cnf 3 2\n1 2 0\n2 3 0\n", "a SAT formula"),
        ("a.csv", b"PAR1\x15\x04", "a Parquet file"),
        ("a.dot", "graph { a -- }", "line 1: not valid DOT"),
        ("a.gml", "graph [\nnode [ id 1 ]\n", "line 2: not valid GML"),
        ("a.json", '{"nodes": ["a"], "edges": [["a", "b"]]}', "'b', which is no node"),
        ("a.net", "*Vertices 3\n*Matrix\n0 1 0\n", "ends after 1 rows"),
        ("a.s6", ":~~?A}eoA", "mentions at most"),
        ("a.g6", "~~?A}eoA", "not valid graph6"),
        ("a.net", '*Vertices 50000000\n1 "a"\n', "declares 50,000,000 vertices"),
        ("a.col", "p edge 50000000 0\n", "declares 50,000,000 vertices"),
        ("a.graph", "50000000 0\n", "declares 50,000,000 vertices"),
        ("a.txt", "50000000\n1 2\n", "declares 50,000,000 vertices"),
    ],
)
def test_a_refusal_names_its_cause_and_costs_little(load, name, content, words):
    tracemalloc.start()
    with pytest.raises(InputError, match=words):
        load(content, name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10**7


@pytest.mark.parametrize(
    ("name", "start", "end"),
    [
        ("a.gml", "graph [", "node [ id 1 ] ]"),
        ("a.gr", "p tw 2 1", "1 2"),
        ("a.dot", "graph {", "1 }"),
    ],
)
def test_a_million_blank_lines_are_passed_over(load, name, start, end):
    assert load(start + "\n" * 10**6 + end, name).labels[0] == 1
