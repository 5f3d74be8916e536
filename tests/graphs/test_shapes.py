"""How a table's shape is decided. A slash stands for a line's end."""

import numpy as np
import pytest

from qtorch import InputError, InputWarning
from tests.graphs.outlines import drawn, sketch

pytestmark = pytest.mark.filterwarnings("error::qtorch.InputWarning")

PATH, CLIQUE = "a-b b-c", "M-P M-C P-C M-B"


@pytest.fixture
def read(load):
    return lambda text, **options: load(text.replace(" / ", "\n") + "\n", "a.txt", **options)


@pytest.mark.parametrize(
    ("text", "graph"),
    [
        ("a,b,friend / b,c,foe", PATH),
        ("weight,from,to / 1,a,b / 2,b,c", PATH),
        ("id,one,other / 1,a,b / 2,b,c", PATH),
        ("#,from,to / 1,a,b / 2,b,c", PATH),
        ("# source,target / a,b / b,c", PATH),
        ("from,to / a,b / # a,c / #c,a / b,c", PATH),
        ("from,to,n / a,b,1 / b,c,2 / Total,,3", PATH),
        ("| from | to | / |---|---| / | a | b | / | b | c |", PATH),
        (",,from,to / ,,a,b / ,,b,c", PATH),
        ("src_ip,src_port,dst_ip,dst_port / a,1,b,2 / b,2,c,1", PATH),
        ("round,home,away / 1,11,12 / 2,11,13", "11-12 11-13"),
        ("gene1,gene2 / TP53,BRCA1", "TP53-BRCA1"),
        ("exam1,exam2,conflict / a,b,yes / a,c,no / b,c,yes", PATH),
        ("Var1,Var2,value / a,a,0 / a,b,2 / b,a,2 / b,b,0", "a-b"),
        ("0 1; / 1 2;", "0-1 1-2"),
        ("A = [0 1 1; 1 0 0; / 1 0 0];", "0-1 0-2"),
        ("[[0 1 1] /  [1 0 0] /  [1 0 0]]", "0-1 0-2"),
        ("0 / 1 0 / 0 1 0", "0-1 1-2"),
        ("1 2 4 / 2 3 1 / 3 4 5 / 4 5 2 / 5 1 3", "1-2 2-3 3-4 4-5 5-1"),
        ("R1: SW1 SW2 / SW1: PC1 PC2 / PC1: none", "R1-SW1 R1-SW2 SW1-PC1 SW1-PC2"),
        (",a,b,c / a,x,1,0 / b,x,x,1 / c,x,x,x", PATH),
        (",a,b,c / a,0,1,0 / b,1,0,1 / c,0,1,0 / Students,10,20,30 / 1 = clash", PATH),
        ('{"name": "x", "graph": {"a": ["b"], "b": ["c"]}}', PATH),
        ('{"exams": ["a", "b", "c"], "clashes": [["a", "b"], ["b", "c"], ["b", "a"]]}', PATH),
        ('{"labels": ["a", "b", "c"], "matrix": [[0, 1, 0], [1, 0, 1], [0, 1, 0]]}', PATH),
        ('{"num_nodes": 4, "edges": [[0, 1], [1, 2]]}', "0-1 1-2 3"),
        ('[{"data": {"source": "a", "target": "a2"}}]', "a-a2"),
        ("student,exam1,exam2,exam3 / S1,M,P,C / S2,M,B,- / S3,M,0,0", CLIQUE),
        ("student,exam,enrolled / S1,a,1 / S1,b,1 / S1,c,0 / S2,b,1 / S2,c,1", PATH),
        ("student,exam / S1,a / ,b / S2,b / ,c /  / Printed by:,J Smith", PATH),
        ("Student,Subject,Catalog Nbr / 1,MA,1 / 1,MA,2 / 2,MA,1 / 2,PH,1", "MA_1-MA_2 MA_1-PH_1"),
        ("a -> b / b -> c", PATH),
        ("('a', 'b', 3) / ('b', 'c', 4)", PATH),
        ("{'a': ['b'], 'b': ['c']}", PATH),
        ("1 2 5 / 2 3 7 / 3 1 9", "1-2 2-3 1-3"),
        ("1 2 friend / 2 3 foe", "1-2 2-3"),
        ("0 1 / 0 2 / 1 2", "0-1 0-2 1-2"),
        ("from,to / 3,1 / 3,2", "3-1 3-2"),
        ("4 2 / 1 2 5 / 2 3 7", "1-2 2-3 4"),
        ("4 / 2 / 1 2 / 2 3", "1-2 2-3 4"),
        ("3 / 0 1 / 1 2 / 2 3", "0-1 1-2 2-3"),
        ("4 4 / 2 4 / 1 3 / 2 4 / 1 3", "1-2 2-3 3-4 4-1"),
        ("teacher,class / T1,A / T1,A / T1,B / T2,A", "T1-A T1-B T2-A"),
        ("% bip / 1 1 / 1 2", "L1-R1 L1-R2"),
        ("a:b / b:c / c:", PATH),
        ("node,neighbor1,neighbor2 / b,a,c / a,b, / c,b,", PATH),
        ('neighbours,region / "a,c",b / b,a', PATH),
        ('source,target / b,"a,c" / a,b / c,b', PATH),
        (",a,b,c / a,\\,x, / b,,\\,x / c,,,\\", PATH),
        (",a,b,c / a / b,1 / c,0,1", PATH),
        (",c,b,a / a,0,1,0 / b,1,0,1 / c,0,1,0", PATH),
        (",b,c / a,1,0 / b,,1", PATH),
        (",a,b,c / a,,\u2713,\u2717 / b,\u2713,,\u2713 / c,\u2717,\u2713,", PATH),
        ("Clashes,2026 / ,a,b,c,Notes / a,0,1,0,ok / b,1,0,1,ok / c,0,1,0,", PATH),
        ("a,b,c / FALSE,TRUE,FALSE / TRUE,FALSE,TRUE / FALSE,TRUE,FALSE", PATH),
        (",X1,X2,X3 / 1,0,1,0 / 2,1,0,1 / 3,0,1,0", "1-2 2-3"),
        ("exam1,exam2,exam3 / M,P,C / M,B,", CLIQUE),
        ("student,exams / S1,M,P,C / S2,M,B", CLIQUE),
        ("student,exam1,exam2,exam3 / S1,M,P,C / S2,M,B,NA", CLIQUE),
        ("exam,students / M,S1;S2 / P,S1 / C,S1 / B,S2 / E,", CLIQUE + " E"),
        ("exam,S1,S2 / M,1,1 / P,1,0 / C,1,0 / B,0,1", CLIQUE),
        ("Reg No,Name,M,P,C,B,Year / 1,Ann,x,x,x,,2 / 2,Bob,x,,,x,3", CLIQUE),
        ("Matrikel,Prüfung / 1,M / 1,P / 2,M", "M-P"),
        ("student,class,exam / S1,7a,M / S1,7a,P / S2,7a,B", "M-P B"),
        ("Student Name,Student ID,Course / Ann,1,M / Ann,2,B / Ann,1,P", "M-P B"),
        ("student,exams / S1,CS1 MA2 / S2,PH3 MA2", "CS1-MA2 PH3-MA2"),
        ('student,exam / S1,"Law, Ethics" / S1,Art / S2,Art', "Law,_Ethics-Art"),
    ],
)
def test_evidence_decides(read, text, graph):
    assert sketch(read(text)) == drawn(graph)


@pytest.mark.parametrize(
    ("text", "option", "value", "graph"),
    [
        ("M,P,C / M,B", "format", "groups", CLIQUE),
        ("1,2,3 / 1,4", "format", "groups", "1-2 1-3 2-3 1-4"),
        ("01 02 03 / 03 04 01", "format", "groups", "01-02 01-03 02-03 03-04 01-04"),
        ("S1,M / S1,P / S2,M", "format", "enrolment", "M-P"),
        ("S1,M / S1,P / S2,M", "format", "edge_list", "S1-M S1-P S2-M"),
        ("Ann,M,P,C / Bob,M,B", "format", "enrolment", CLIQUE),
        ("Name,M,P,C,B / Ann,1,1,1,0 / Bob,1,0,0,1", "format", "enrolment", CLIQUE),
        ("M,P,C,B / 1,1,1,0 / 1,0,0,1", "format", "enrolment", CLIQUE),
        ("Ann: Maths, Art / Bob: Latin, Art", "format", "enrolment", "Maths-Art Latin-Art"),
        ("student,M,P,B / S1,67,55, / S2,71,,80", "format", "enrolment_matrix", "M-P M-B"),
        ("user,item / 1,1 / 1,2 / 2,3", "format", "bipartite", "L1-R1 L1-R2 L2-R3"),
        ("b a c / a b / c b", "format", "adjacency_list", PATH),
        (",aa,b,c / a,0,1,0 / b,1,0,1 / c,0,1,0", "format", "matrix", PATH),
        ("a,b,0 / a,c,1 / b,c,1", "format", "matrix_entries", "a-c b-c"),
        ("sector,angle,other / 1,90,2 / 2,180,3 / 3,90,1", "columns", [1, 3], "1-2 2-3 3-1"),
        ("PC1 PC2 / R1 SW1 / R1 SW2", "header", False, "PC1-PC2 R1-SW1 R1-SW2"),
        ("a pp b / b pp c", "columns", [1, 3], PATH),
        ("0,5,6 / 1,6,7", "columns", [2, 3], "5-6 6-7"),
        ("4 3 / 1 2 / 1 3 / 1 4", "header", True, "1-2 1-3 1-4"),
        ("4 3 / 1 2 / 1 3 / 1 4", "header", False, "4-3 1-2 1-3 1-4"),
        ("Links Rechts / Anna Bert / Bert Carl", "header", True, "Anna-Bert Bert-Carl"),
        ("from,to / a,b / b,c / % note,a", "comments", "%", PATH),
        ("student,exams / S1,Law Art / S2,PE Art", "list_separator", "space", "Law-Art PE-Art"),
        ('student,exam / S1,"Law, Art" / S2,PE', "list_separator", "none", "Law,_Art PE"),
    ],
)
def test_two_readings_are_refused_with_the_option_that_settles_it(read, text, option, value, graph):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert f"graph.{option}={value}".lower().replace(" ", "") in str(refusal.value)
    assert sketch(read(text, **{option: value})) == drawn(graph)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (",a,b,c / a,0,1,? / b,1,0,1 / c,0,1,0", "line 2: expected a number or a mark, found '?'"),
        (",a,b,c / a,0,NA,0 / b,NA,0,1 / c,0,1,0", "line 2: a value is missing"),
        ("student,M,P / S1,1,NA / S2,0,1", "line 2: expected a number or a mark, found 'NA'"),
        ("student,exam / S1,M / S1,#N/A", "line 3: #N/A is a spreadsheet's error"),
        ("student,exam,resit / S1,M,P / S2,P,", "column 'resit' has names of exams"),
        ("student,course,exam / S1,M,M1 / S1,M,M2", "do not name the same things"),
        ("Clashes / Ann,Bob / Bob,Cy", "may be a title or a vertex"),
        ("source,target / a, / b,", "no row has two cells"),
        ("student,exam", "ends before"),
        ("3 / 0 1 / 1 0 / 0 1", "may count the vertices or the edges"),
    ],
)
def test_a_cell_that_nothing_accounts_for_is_named(read, text, words):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert words in str(refusal.value)


@pytest.mark.parametrize("text", ["Clash list / a,b / b,c", "from,to / a,b / b,c / 2 rows"])
def test_a_caption_is_skipped_aloud(read, text):
    with pytest.warns(InputWarning, match="looks like a caption"):
        assert sketch(read(text)) == drawn(PATH)


def test_unnamed_columns_of_an_enrolment_may_be_either_way_round(read):
    assert sketch(read("M,S1 / P,S1 / M,S2", format="enrolment")) == drawn("M-P")
    with pytest.raises(InputError, match=r"graph.columns=\[1,2\].*graph.columns=\[2,1\]"):
        read("M1,20001 / M2,20001 / M1,20002", format="enrolment")


@pytest.mark.parametrize(
    ("text", "format"),
    [
        ("Name,Choice 1,Choice 2,Choice 3,Choice 4 / A,Maths,Art,, / B,Maths,Law,,", "enrolment"),
        ("ID,Form,Choice 1,Choice 2 / 1,10A,Maths,Art / 2,10B,Maths,Law", "enrolment"),
        (
            'Time,Email,Which courses are you taking? / 1,a@x,"Maths, Art" / 2,b@x,"Maths, Law"',
            "enrolment",
        ),
        ("First Name,Last Name,Course / A,X,Maths / A,X,Art / A,Y,Maths / A,Y,Law", "enrolment"),
        ("Maths,Ann / Maths,Bob / Art,Ann / Law,Bob", "enrolment"),
        ("Maths,Ann,Bob / Art,Ann,Di / Law,Bob", "enrolment"),
        (",Ann,Bob / Maths,1,1 / Art,1,0 / Law,0,1", "enrolment"),
        ("Student,Maths,Art,Law / S1,A,B, / S2,B,,C", "enrolment_matrix"),
        ("Student,Maths,Art,Law / S1,Maths,Art, / S2,Maths,,Law", "enrolment_matrix"),
    ],
)
def test_an_enrolment_is_found_in_whatever_columns_hold_it(read, text, format):
    assert sketch(read(text, format=format)) == drawn("Maths-Art Maths-Law")


def test_a_pair_of_numbered_names_in_the_data_is_no_header(read):
    graph = drawn("Paper1-Paper2 Paper1-Art Paper2-Art Art-Law")
    assert sketch(read("Paper1 Paper2 Art / Art Law", format="groups")) == graph
    assert read("a b / b W1x Woman1 Woman2", format="adjacency_list").num_edges == 4


def test_columns_that_are_taken_by_their_place_are_named(read):
    with pytest.warns(InputWarning, match="taking column 'column_0' and column 'column_1'"):
        assert sketch(read("column_0,column_1,column_2 / a,b,3 / b,c,1")) == drawn(PATH)


def test_grades_under_the_exams_names_are_not_taken_for_exams(read):
    with pytest.raises(InputError, match="its header may name the exams"):
        read("student,Law,Art,PE / S1,A,B, / S2,,B,C", format="enrolment")


@pytest.mark.parametrize("names", [range(3000), [f"v{at}" for at in range(3000)]])
@pytest.mark.parametrize("is_mirrored", [False, True])
def test_the_lists_of_a_star_are_no_matrix(read, names, is_mirrored):
    rows = [names, *([name, *names[:is_mirrored]] for name in names[1:])]
    graph = read(" / ".join(",".join(map(str, row)) for row in rows))
    assert (graph.num_edges, graph.adjacency.max_degree) == (2999, 2999)


def test_a_large_table_of_numbers_is_weighed_as_a_small_one_is(read):
    melted = (f"{u} {v} {int(abs(u - v) == 1)}" for u in range(100) for v in range(100))
    assert read(" / ".join(melted)).num_edges == 99
    flagged = (f"{at},{at + 1},{at % 2}" for at in range(7000))
    assert read(" / ".join(["from,to,conflict", *flagged])).num_edges == 3500
    weekly = (f"{at // 90} {100 + at % 90} {100 + (at + 7) % 90}" for at in range(8000))
    with pytest.raises(InputError, match=r"graph.columns=\[2,3\]"):
        read(" / ".join(weekly))


def large_table(kind):
    draw, count = np.random.default_rng(1), 6_000
    ends = draw.integers(0, 300, (count, 2))
    return {
        "weights": np.column_stack([ends[:, 0], ends[:, 1] + 300, draw.integers(1, 9, count)]),
        "row numbers": np.column_stack([np.arange(count), ends[:, 0], ends[:, 1] + 300]),
        "neighbors": (np.arange(count)[:, None] + [0, 1, -1]) % count,
        "groups": (ends[:, :1] + np.cumsum(draw.integers(1, 9, (count, 3)), axis=1)) % 50,
        "two sides": ends,
        "enrolment": ends + np.array([200_000, 0]),
    }[kind]


@pytest.mark.parametrize(
    "kind", ["weights", "row numbers", "neighbors", "groups", "two sides", "enrolment"]
)
def test_the_quick_way_decides_as_the_careful_one(load, monkeypatch, kind):
    def outcome():
        try:
            return sketch(load(text, "a.txt"))
        except InputError as error:
            return str(error)

    text = "".join(" ".join(map(str, row)) + "\n" for row in large_table(kind).tolist())
    text = "% bip unweighted\n" * (kind == "two sides") + text
    monkeypatch.setattr("qtorch.graphs.readers.plain_numbers.LARGE_BYTES", 2**14)
    quick = outcome()
    monkeypatch.setattr("qtorch.graphs.readers.plain_numbers.LARGE_BYTES", 2**40)
    assert quick == outcome()
    assert isinstance(quick, str) == (kind not in ("weights", "neighbors", "two sides"))
