"""Palettes on the command line: what is read, shown, written and verified."""

import json
from pathlib import Path

import pytest

from qtorch.cli.arguments import prepare
from tests.support import saved_results

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
ENROLMENT, SLOTS = str(EXAMPLES / "enrolment.csv"), f"palette={EXAMPLES / 'slots.csv'}"
RUN = "hydra.run.dir=run", "log.tensorboard=false", "stop.generations=3"


@pytest.fixture
def verify(cli):
    """Checks rows of exam,slot for three students."""
    Path("e.csv").write_text("student,exam\nAnn,Art\nAnn,Law\nBo,Art\nBo,Law\nCy,Law\nCy,Music\n")

    def check(rows, *options):
        Path("s.csv").write_text(rows.replace(" / ", "\n"))
        status, output, errors = cli("verify", "e.csv", "s.csv", *options)
        return status, output + errors

    return check


def test_names_arrive_as_they_are_typed():
    assert prepare(["palette=[Mon 9:00, Пн,007,true]"]) == [
        "palette=['Mon 9:00','Пн','007','true']"
    ]
    assert prepare(["palette=[1,6,11]", "edge_weights=Störung"]) == [
        "palette=[1,6,11]",
        "edge_weights='Störung'",
    ]


def test_a_palette_goes_through_the_files_and_back(cli, monkeypatch):
    Path("p.csv").write_text("slot;seats\n=Mon, 1;15\nПн;15\n月曜;15\nThu;15\nFri;15\n", "utf-8")
    Path("fixed.csv").write_text("Latin;=Mon, 1\n")
    status, output, errors = cli(
        f"graph={ENROLMENT}", "palette=p.csv", "precolored=fixed.csv", *RUN
    )
    assert (status, errors) == (0, "")
    assert "Read p.csv as palette: 5 names, '=Mon, 1' to 'Fri', with capacities" in output
    assert "14 exams, 20 students" in output and "slots, verified" in output
    assert 'Latin,"\'=Mon, 1"' in Path("run/solution.csv").read_text("utf-8")
    assert Path("run/classes.csv").read_text("utf-8").startswith("\ufeffslot,students,seats,exams")
    for name in ("solution.csv", "classes.csv", "result.json"):
        outcome = cli("verify", ENROLMENT, f"run/{name}", "palette=p.csv", "precolored=fixed.csv")
        assert outcome[0] == 0, outcome
    monkeypatch.chdir("run")
    assert cli("resume=.")[::2] == (0, "")
    assert saved_results(".")[0]["solution"]["Latin"] == "=Mon, 1"


def test_conflicts_never_pass_for_a_timetable(cli):
    status, output, _ = cli(f"graph={ENROLMENT}", "palette=[a,b,c]", "minimize=conflicts", *RUN)
    assert "NOT a usable timetable" in output and "verified" not in output
    status, output, _ = cli("verify", ENROLMENT, "run/result.json")
    assert (status, "as the result says" in output, "\nvalid" in output) == (1, True, False)

    status, output, _ = cli(f"graph={ENROLMENT}", "palette=[a,b,c]", *RUN)
    assert "impossible with 3 slots: these 4 exams all clash" in output
    assert (status, Path("run/classes.csv").exists()) == (1, False)


def test_verify_recounts_what_a_result_claims(cli):
    assert cli(f"graph={ENROLMENT}", SLOTS, "minimize=proximity", *RUN)[0] == 0
    saved = json.loads(Path("run/result.json").read_text())
    seats = [row | {"capacity": 9} for row in saved["palette"]]
    for change, words in [
        ({}, "valid: 6 slots"),
        ({"cost": saved["cost"] - 1}, "invalid: the result gives the cost"),
        ({"optimal": True, "bound": 0}, "invalid: the result is called optimal"),
        ({"bound": 99, "optimal": False}, "invalid: the proof"),
        ({"palette": seats}, "students and 9 seats"),
    ]:
        Path("changed.json").write_text(json.dumps(saved | change))
        status, output, _ = cli("verify", ENROLMENT, "changed.json")
        assert (status, words in output) == (bool(change), True), output


@pytest.mark.parametrize(
    ("rows", "options", "status", "words"),
    [
        ("Art,0 / Law,0 / Music,1", "", 1, "Art and Law in slot 0: Ann, Bo"),
        ("Art,0 / Law,1 / Music,0", "", 0, "valid: 2 colors"),
        ("Art,0 / Law,1 / Music,0", "distance=2", 1, "1 pair within distance 2"),
        ("Art,x / Law,y / Music,x", "capacity=2", 1, "x is overfull, with 3 students and 2 seats"),
        ("Art,x / Law,y / Music,x", "capacity=2 loads=none", 0, "valid: 2 slots"),
        ("Art,0 / Law,1 / Music,0", "capacity=[3,2]", 1, "slot 1 is overfull"),
        ("Art,red / Law,gren / Music,red", "palette=[red,green]", 1, "did you mean green"),
        ("Art,0 / Law,1 / Music,4", "minimize=proximity", 0, "proximity 12 "),
        ("Art,1 / Law,6 / Music,1", "minimize=proximity palette=[1,6]", 0, "proximity 16 "),
        ("Art,x / Law,y / Music,x", "minimize=proximity", 2, "give palette="),
        ("Art,0 / Law,1 / Music,0", "minimize=imbalance k=4", 0, "imbalance 1.5 "),
        ("Art,0 / Law,0 / Music,0", "minimize=conflicts", 1, "clash cost 3 "),
        ("Art,0 / Law,0 / Music,0", "minimize=conflicts edge_weights=none", 1, "clash cost 2 "),
        ("Art,0 / Law,1 / Music,0", "minimize=changes warm_start=old.csv", 0, "Law: from 2 to 1"),
        ("Art,0 / Law,1 / Music,0", "palette=[]", 2, "no colors"),
        ("Art,0 / Law,1 / Music,0", "palette=5", 2, "set k=5"),
    ],
)
def test_verify_with_a_palette(verify, rows, options, status, words):
    Path("old.csv").write_text("Art,0\nLaw,2\n")
    outcome = verify(rows, *options.split())
    assert (outcome[0], words in outcome[1]) == (status, True), outcome


def test_the_classes_of_an_edge_coloring_are_read_back(cli):
    Path("g.csv").write_text("source,target\na,b\na,b\nb,c\n")
    assert cli("graph=g.csv", "edges=true", "palette=[w,x,y,z]", *RUN)[0] == 0
    status, output, _ = cli("verify", "g.csv", "run/classes.csv", "edges=true")
    assert (status, "valid: 3 colors" in output) == (0, True)


def test_a_palette_without_its_brackets_is_told_of_them(cli):
    assert "write palette=[1,6,11] for one list" in cli("graph=myciel3", "palette=1,6,11")[2]


def test_loads_of_1_beside_the_classes_are_no_marks(verify):
    status, output = verify("slot,students,seats,exams / 0,1,,Law / 1,1,,Art / 1,1,,Music")
    assert (status, "2 slots" in output) == (0, True)
