"""Palette files, and constraint files that use a palette's names."""

import datetime

import pytest

from qtorch import Graph, InputError, InputWarning
from qtorch.graphs.readers.assignments import Assignments
from qtorch.graphs.readers.palettes import read_palette_file
from tests.graphs.test_containers import workbook
from tests.graphs.test_measures import written

SLOTS = ["Mon AM", "Mon PM", "Tue AM"]
FULL = [
    {"name": name, "capacity": capacity, "position": position}
    for name, capacity, position in zip(SLOTS, (120, 80, None), (0, 1, 4), strict=True)
]
GRAPH = Graph.from_edges([("Art", "Law"), ("Law", "Music")])


@pytest.fixture
def palette(tmp_path):
    return lambda text: read_palette_file(written(tmp_path, "p.csv", text.replace(" / ", "\n")))


@pytest.fixture
def rows(tmp_path):
    def read(text, names=SLOTS):
        return Assignments(written(tmp_path, "c.csv", text.replace(" / ", "\n")), GRAPH, names)

    return read


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mon AM / Mon PM / Tue AM", SLOTS),
        ("# the slots / slot / Mon AM / Mon PM /  / Tue AM", SLOTS),
        ("Mon AM, Mon PM, Tue AM", SLOTS),
        ("day,time / Mon,AM / Mon,PM / Tue,AM", SLOTS),
        ("Mon, 1 June / Tue, 2 June", ["Mon, 1 June", "Tue, 2 June"]),
        ("Slot 1 / Slot 2", ["Slot 1", "Slot 2"]),
        ("#ff0000 / #00ff00", ["#ff0000", "#00ff00"]),
        ("channel / 1 / 6 / 11", [1, 6, 11]),
        ("1,6,11", [1, 6, 11]),
        ("Mon AM,120,0 / Mon PM,80,1 / Tue AM,,4", FULL),
        ("0;Mon AM;120 / 1;Mon PM;80 / 4;Tue AM", FULL),
        ("June / Seats,Note,Position,Slot / 120,x,0,Mon AM / 80,y,1,Mon PM / -,z,4,Tue AM", FULL),
        (",name,capacity,position / 0,Mon AM,120.0,0 / 1,Mon PM,80.0,1 / 2,Tue AM,,4", FULL),
        (
            "name seats / a 3 / b 2 / Total 5",
            [{"name": "a", "capacity": 3}, {"name": "b", "capacity": 2}],
        ),
        ("6,30 / 1,20", [{"name": 6, "capacity": 30}, {"name": 1, "capacity": 20}]),
    ],
)
def test_palette_files(palette, text, expected):
    assert palette(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,capacity", "no colors"),
        ("a,0 / b,1 / c,4", "capacities or positions"),
        ("name,chairs / a,10 / b,20", "column 'chairs' has numbers"),
        ("name,seats / a,10 / b,many", "line 3: the capacity is 'many'"),
        ('name,seats / a,"1,200"', "plain number"),
        ("name,seats / a,10 / ,20", "line 3: this color has no name"),
        ("name,seats / Mon, AM,10", "no title"),
        ("a,x,10 / b,y,20", "unclear what column 2"),
    ],
)
def test_faulty_palette_files(palette, text, message):
    with pytest.raises(InputError, match=message):
        palette(text)


def test_numbers_that_a_palette_does_not_use_are_named(palette):
    with pytest.warns(InputWarning, match="'Mon AM 120' as one name"):
        palette("Mon AM 120 / Mon PM 80")
    with pytest.warns(InputWarning, match="'rooms' is not used"):
        palette("name,seats,rooms / a,10,1 / b,20,2")


def test_a_workbook_of_dates(tmp_path, rows):
    days = [[datetime.datetime(2026, 6, day, 9), 50] for day in (1, 2, 3)]
    book = workbook(Exams=[["student", "exam"], ["S1", "Art"]], June=[["slot", "seats"], *days])
    (tmp_path / "book.xlsx").write_bytes(book)
    names = [each["name"] for each in read_palette_file(tmp_path / "book.xlsx")]
    lists = rows("Art,2026-06-02 09:00..2026-06-03 09:00", names).color_lists()
    assert lists == {"Art": names[1:]}


@pytest.mark.parametrize(
    "text",
    [
        "Art,Mon AM,Mon PM / Law,Tue AM",
        'exam,slots / Art,"Mon AM, Mon PM" / Law,Tue AM / Music,',
        "Art,Mon AM..Mon PM / Law,Tue AM",
        "Art;Mon AM - Mon PM / Law;Tue AM",
        "Art Mon AM Mon PM / Law Tue AM",
        "Art: Mon AM, Mon PM / Law: Tue AM",
        "Mon AM,Art / Mon PM,Art / Tue AM,Law",
        "exam,earliest,latest / Art,Mon AM,Mon PM / Law,Tue AM,Tue AM",
        "exam,slots / Art,\"['Mon AM', 'Mon PM']\" / Law,['Tue AM']",
        "exam,Mon AM,Mon PM,Tue AM / Art,x,x, / Law,,,x",
        "Fach,Tue AM,Mon AM,Mon PM / Art,0,1,1 / Law,1,0,0",
        ",Mon AM,Mon PM,Tue AM / Art,1,1, / Law,,,1",
    ],
)
def test_lists_of_names(rows, text):
    assert rows(text).color_lists() == {"Art": SLOTS[:2], "Law": SLOTS[2:]}


@pytest.mark.parametrize(
    ("names", "text", "expected"),
    [
        ([1, 6, 11], "Art,1-6", [1, 6]),
        ([11, 1, 6], "Art,2..99", [11, 6]),
        ([1, 6, 11], "Art,11.0 1", [11, 1]),
        ([1, 6, 11], "ap,1,6,11 / Art,0,1,1", [6, 11]),
        (["9-11", "11-13", "13-15"], "Art,9-11-11-13", ["9-11", "11-13"]),
        (["Mon, 1 June", "Tue, 2 June"], "Art,Tue, 2 June", ["Tue, 2 June"]),
        (["A", "B", "A B"], "Art,A;B", ["A", "B"]),
        (["A", "B", "A B"], "Art,A B", ["A B"]),
        (["Slot 1", "Slot 10"], "Art,Slot 10", ["Slot 10"]),
        (
            ["月曜 午前", "Вт (утро)", "NA"],
            "Art,Вт (утро);月曜 午前,NA",
            ["Вт (утро)", "月曜 午前", "NA"],
        ),
        (["=x", "09:00"], "Art,'=x,9:00:00", ["=x", "09:00"]),
    ],
)
def test_any_names(rows, names, text, expected):
    assert rows(text, names).color_lists() == {"Art": expected}


@pytest.mark.parametrize(
    ("names", "text", "message"),
    [
        (SLOTS, "Art,Mon AM / Law,Tues AM", "line 2: unknown color 'Tues AM'; did you mean Tue AM"),
        (SLOTS, "Art,Mon AM..Tue PM", "unknown color 'Tue PM'"),
        (SLOTS, "Art,Tue AM..Mon AM", "earlier one first"),
        (SLOTS, "Art,0", "unknown color '0'"),
        (SLOTS, "exam,Mon AM,Mon MP / Art,x,", "header, unknown color 'Mon MP'"),
        ([1, 6, 11], "Art,2", "unknown color '2'; the palette has 1, 6, 11"),
        ([1, 6, 11], "Art,2-5", "has no color"),
    ],
)
def test_an_unknown_name_is_refused(rows, names, text, message):
    with pytest.raises(InputError, match=message):
        rows(text, names).color_lists()


def test_a_warm_start_keeps_the_names_that_have_gone(rows):
    earlier = rows("vertex,color / Art,Sat AM / Law,Mon PM / Music,7").colors(may_be_unknown=True)
    assert earlier == {"Art": "Sat AM", "Law": "Mon PM", "Music": 7}
