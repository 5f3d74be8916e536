"""Results with a palette, as a prompt, a notebook, a file and a picture show them."""

import csv
import io
from dataclasses import replace

import networkx as nx
import pytest
from matplotlib.figure import Figure

import qtorch
from qtorch import Graph, InputWarning
from qtorch.engine.drawing.lettering import Lettering
from qtorch.reporting.classes_file import classes_csv

TAKEN = Graph.from_groups([["Art", "Law"], ["Art", "Law"], ["Law", "$x^"]], are_students=True)


def texts(result):
    axes = result.draw(ax=Figure().add_subplot())
    legend = axes.get_legend()
    return [text.get_text() for text in (*axes.texts, *(legend.get_texts() if legend else ()))]


def test_classes_follow_the_palette():
    result = qtorch.color(TAKEN, palette=["z", 5, "a"], precolored={"Law": "a", "Art": "z"})
    assert list(result.color_classes().items()) == [("z", ["Art", "$x^"]), (5, []), ("a", ["Law"])]
    assert repr(result).startswith("<Result: 2 slots, optimal;")
    assert "Art, $x^" in result._repr_html_()


def test_conflicts_are_shown_everywhere():
    result = qtorch.color(TAKEN, palette=["<Mon>"], minimize="conflicts", generations=1)
    assert "1 slot with 2 clashing pairs (not a usable timetable), clash cost 3" in repr(result)
    assert "Art and Law in &lt;Mon&gt;: 2 students" in result._repr_html_()
    assert {"<Mon>", "6 students", "in a clash", "$x^"} <= set(texts(result))

    ring = qtorch.color(nx.cycle_graph(3), palette=["_a", "b"], minimize="conflicts", generations=1)
    assert "not a proper coloring" in repr(ring)
    assert [text.partition(":")[0] for text in texts(ring)[3:]] == ["_a", "b", "conflict"]


def test_moves_are_listed():
    start = {"Art": 0, "Law": 0, "$x^": 0}
    result = qtorch.color(TAKEN, k=2, minimize="changes", warm_start=start, generations=1)
    assert "2 slots, 1 move, optimal" in repr(result)
    assert {"Law: from 0 to 1", "moved", "slot 1"} <= set(texts(result))


def test_a_timetable_may_be_larger_than_a_tangle():
    exams = Graph.from_groups([(at, at + 1) for at in range(320)], are_students=True)
    assert {"0", "320", "slot 0"} <= set(texts(qtorch.color(exams)))


def test_a_letter_that_no_font_has_gets_one_warning():
    with pytest.warns(InputWarning, match="no installed font has") as caught:
        letters = Lettering(["Ωж\U0010fffd", "\U0010fffc"])
    assert (len(caught), letters("Ωж\U0010fffd")) == (1, "Ωж\ufffd")


def test_a_letter_comes_from_another_font():
    script_g = "\u210a"  # of matplotlib's own fonts, STIX has it and DejaVu Sans does not
    letters = Lettering([script_g])
    assert (letters(script_g), len(letters.font(8).get_family())) == (script_g, 2)


def test_no_cell_of_the_classes_is_too_long_for_a_spreadsheet():
    names = [f"={at:0200}" for at in range(400)]
    result = replace(qtorch.color([(1, 2)]), solution=dict.fromkeys(names, 0))
    _, *rows = csv.reader(io.StringIO(classes_csv(result, TAKEN)))
    assert [row[:2] for row in rows] == [["0", "400"], ["0", ""], ["0", ""]]
    assert [name for row in rows for name in row[3].removeprefix("'").split(", ")] == names
    assert all(row[3].startswith("'") and len(row[3]) < 2**15 for row in rows)
