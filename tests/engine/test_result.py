import pickle
import re
from dataclasses import asdict, replace

import networkx as nx
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import qtorch
from qtorch import InputError

PATH = [("a", "<b>"), ("<b>", "c")]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: qtorch.color(PATH), "2 colors, optimal; hybrid_gcp on graph"),
        (lambda: qtorch.color(PATH, k=1), "impossible with 1 color; hybrid_gcp on graph"),
        (
            lambda: qtorch.independent_set(PATH),
            "independent set of 2, optimal; hybrid_mcp on graph",
        ),
        (
            lambda: qtorch.color(nx.cycle_graph(5), solver="qea_gcp", generations=1),
            "3 colors, bound 2; qea_gcp on graph",
        ),
        (
            lambda: qtorch.color("myciel3", solver="qea_gcp", k=3, generations=1),
            "not found with 3 colors; qea_gcp on myciel3",
        ),
    ],
)
def test_a_result_prints_as_one_line(call, words):
    assert re.fullmatch(rf"<Result: {words}, \d+\.\d\d s>", str(call()))


def test_a_notebook_gets_a_small_escaped_table():
    table = qtorch.color(PATH)._repr_html_()
    assert ("2 colors, optimal" in table, "&lt;b&gt;" in table, "<b>" in table) == (1, 1, 0)
    assert len(qtorch.color(nx.path_graph(2000))._repr_html_()) < 1000


def test_color_classes_keep_the_colors_that_constraints_name():
    assert qtorch.color(PATH, precolored={"a": 7, "<b>": 3}).color_classes() == {
        3: ["<b>"],
        7: ["a", "c"],
    }
    for result in (qtorch.max_clique(PATH), qtorch.color(PATH, k=1)):
        with pytest.raises(InputError, match="coloring"):
            result.color_classes()


def test_a_drawing_paints_each_class_alike(tmp_path):
    axes, result = Figure().add_subplot(), qtorch.color(PATH)
    assert pickle.loads(pickle.dumps(replace(result, seed=1))).draw(ax=axes) is axes
    first, middle, last = axes.collections[-1].get_facecolors().tolist()
    assert first == last != middle
    qtorch.max_clique(PATH).draw(tmp_path / "clique.svg")
    assert ("<svg" in (tmp_path / "clique.svg").read_text(), pyplot.get_fignums()) == (True, [])
    figure = qtorch.color(PATH, edges=True).draw().figure
    assert pyplot.get_fignums() == [figure.number]
    pyplot.close(figure)
    assert list(asdict(result))[-1] == "solution"


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="up to 300 vertices"):
        qtorch.color(nx.path_graph(301)).draw()
    with pytest.raises(InputError, match="impossible with 1 color"):
        qtorch.color(PATH, k=1).draw()


def test_parallel_edges_are_counted_and_drawn():
    result = qtorch.color(nx.MultiGraph([*PATH, PATH[0]]), edges=True)
    assert (result.graph.edges, len(result.color_classes())) == (3, 3)
    assert result.draw(ax=Figure().add_subplot()).get_title() == "graph: 3 colors"
