"""A user's labels, from their files to the solution and back."""

import csv
from pathlib import Path

import pytest

from tests.graphs.test_containers import ROOMS, TAKEN, workbook
from tests.support import saved_results

NAMES = ["=1+1", "Zoë, Z", "007", "# 1", "'=x", "-5"]


@pytest.fixture
def ring(cli):
    with Path("ring.csv").open("w", encoding="utf-8", newline="") as file:
        rows = zip(NAMES, NAMES[1:] + NAMES[:1], strict=True)
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("from", "to"), *rows])
    return "graph=ring.csv", "hydra.run.dir=run"


def test_labels_survive_a_spreadsheet_and_come_back(cli, ring):
    status, output, errors = cli(*ring, "picture=true")
    assert (status, errors) == (0, "")
    assert "Read ring.csv as CSV: 6 vertices, 6 edges; dropped 0 self loops and 0 dup" in output
    assert list(saved_results("run")[0]["solution"]) == NAMES
    text = Path("run/solution.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeffvertex,color\n'=1+1,0\n")
    assert Path("run/solution.png").stat().st_size > 5000
    for solution in ("run/solution.csv", "run/result.json"):
        assert cli("verify", "ring.csv", solution)[1].endswith("valid: 2 colors\n")
    assert cli(*ring, "warm_start=run/solution.csv")[::2] == (0, "")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["edges=true"], "valid: 2 colors"),
        (["solver=hybrid_mcp"], "valid: clique of 2"),
        (["solver=hybrid_mcp", "complement=true"], "valid: independent set of 3"),
    ],
)
def test_each_kind_of_solution_is_drawn_and_verified(cli, ring, options, words):
    assert cli(*ring, *options, "picture=true")[0] == 0
    flags = [option for option in options if option.endswith("true")]
    assert words in cli("verify", "ring.csv", "run/solution.csv", *flags)[1]
    assert words in cli("verify", "ring.csv", "run/result.json")[1]
    assert cli("resume=run")[::2] == (0, "")


def test_constraints_come_from_files(cli, ring):
    Path("fixed, 1.csv").write_text("Exam;Slot\n007;5\n")
    Path("lists.csv").write_text('vertex,colors\n=1+1,2-4\n=1+1,9\n\'-5,"4 8"\n')
    files = "precolored=fixed, 1.csv", "allowed=lists.csv"
    assert cli(*ring, *files, "stop.generations=50")[::2] == (0, "")
    colors = saved_results("run")[0]["solution"]
    assert (colors["007"], colors["=1+1"] in (2, 3, 4, 9), colors["-5"] in (4, 8)) == (
        5,
        True,
        True,
    )
    assert cli("verify", "ring.csv", "run/solution.csv", *files)[0] == 0
    Path("lists.csv").write_text("007,1\n07,2\n")
    assert "line 2: the graph has no vertex '07'" in cli(*ring, "allowed=lists.csv")[2]


@pytest.mark.parametrize(
    ("solution", "options", "status", "words"),
    [
        ("1 red\n2 blue\n3 red\n", [], 0, "valid: 2 colors"),
        ("0\n1\n0\n", [], 0, "valid: 2 colors"),
        ("1,0\n2,0\n3,1\n", [], 1, "1 edge with one color at both ends: (1, 2)"),
        ("1,0\n2,1\n", [], 1, "no color for 3"),
        ("9,0\n1,0\n2,1\n3,0\n", [], 1, "no vertex '9'"),
        ("1,0\n2,1\n3,0\n3,2\n", [], 1, "more than one color for 3"),
        ("1,0\n2,1\n3,2\n", ["k=2"], 1, "3 colors, and k is 2"),
        ("vertex\n1\n3\n", [], 1, "the clique lacks 1 edge"),
        ("1\n2\n", ["complement=true"], 1, "1 edge among the members"),
        ("vertex\n", [], 1, "names no vertex"),
        ("1\n2\n", ["k=2"], 2, "k is for a coloring"),
    ],
)
def test_verify_names_each_fault(cli, solution, options, status, words):
    Path("path.col").write_text("p edge 3 2\ne 1 2\ne 2 3\n")
    Path("theirs.txt").write_text(solution)
    outcome = cli("verify", "path.col", "theirs.txt", *options)
    assert (outcome[0], words in outcome[1] + outcome[2]) == (status, True), outcome


def test_fixed_slots_count_with_their_columns_the_other_way_round(cli):
    root = Path(__file__).parents[2]
    graph, fixed = root / "docs/examples/enrolment.csv", root / "tests/graphs/inputs"
    option = f"precolored={fixed / 'fixed_swapped.csv'}"
    status, output, errors = cli(f"graph={graph}", option, "hydra.run.dir=run")
    assert (status, errors) == (0, "")
    assert "Read fixed_swapped.csv as precolored: 2 constraints" in output
    colors = saved_results("run")[0]["solution"]
    assert (colors["Statistics"], colors["Latin"]) == (0, 3)
    assert "2 constraints" in cli("verify", str(graph), "run/solution.csv", option)[1]
    Path("moved.csv").write_text("".join(f"{color + 1},{exam}\n" for exam, color in colors.items()))
    status, output, _ = cli("verify", str(graph), "moved.csv", option)
    assert (status, "gives other slots to 'Statistics', 'Latin'" in output) == (1, True)


def test_parallel_edges_survive_the_files(cli):
    Path("lessons.csv").write_text("teacher,class\nT1,A\nT1,A\nT1,A\nT1,B\nT2,A\n")
    Path("fixed.csv").write_text("T1,A,7\nA,T1,5\n")
    options = "edges=true", "precolored=fixed.csv"
    status, output, errors = cli("graph=lessons.csv", *options, "picture=true", "hydra.run.dir=run")
    assert (status, errors, "3 edges and 2 parallel ones" in output) == (0, "", True)
    rows = Path("run/solution.csv").read_text().splitlines()
    assert (len(rows), rows[:3]) == (6, ["source,target,key,color", "T1,A,0,7", "T1,A,1,5"])
    for solution in ("run/solution.csv", "run/result.json"):
        assert "valid: 4 colors" in cli("verify", "lessons.csv", solution, *options)[1]
    assert cli("resume=run")[::2] == (0, "")


def test_a_sheet_is_named_as_it_is_typed(cli):
    Path("book.xlsx").write_bytes(workbook(**{"Rooms": ROOMS, "Term 1, 2026": TAKEN}))
    status, output, _ = cli("graph=book.xlsx", "graph.sheet=Term 1, 2026", "hydra.run.dir=run")
    assert (status, "as enrolment: 2 vertices, 1 edge" in output) == (0, True)
    assert cli("resume=run")[::2] == (0, "")
    assert cli("verify", "book.xlsx", "run/solution.csv", "graph.sheet=2")[0] == 0
