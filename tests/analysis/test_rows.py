"""Runs share a row just if they differ in nothing but the seed."""

import json
import shutil
from pathlib import Path

import pytest

from qtorch import Checkpoint, Stop, solve
from qtorch.analysis.caveats import caveats, left_out
from qtorch.analysis.saved_runs import read_runs
from qtorch.analysis.series import compare
from qtorch.reporting import Checkpoints, ResultFiles
from tests.analysis.samples import saved
from tests.release.conftest import RELEASE

PATH, STAR = "1 2\n2 3\n3 4\n", "1 2\n1 3\n1 4\n"


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def make(folder, graph="myciel3", solver="qea_gcp", stop=None, **options):
    rules = Stop(**{"generations": 1, "target": None} | (stop or {}))
    observers = [ResultFiles(Path(folder)), Checkpoints(Path(folder))]
    solve(graph, solver, stop=rules, observers=observers, **{"threads": 1} | options)


def runs_here():
    return read_runs(sorted(path.parent for path in Path().rglob("result.json")))


def rows():
    return [(each.graph, each.solver, len(each.losses)) for each in compare(runs_here())]


def edit(path, change):
    content = json.loads(Path(path).read_text())
    change(content)
    Path(path).write_text(json.dumps(content))


def graph_file(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)
    return path


@pytest.mark.parametrize(
    ("other", "label"),
    [
        ({"stop": {"seconds": 5}}, "stop.seconds=5"),
        ({"stop": {"generations": 2}}, "stop.generations=2"),
        ({"stop": {"stagnation": 9}}, "stop.stagnation=9"),
        ({"stop": {"target": 3}}, "stop.target=3"),
        ({"backend": "torch"}, "backend=torch"),
        ({"population": 3}, "population=3"),
        ({"as_published": True}, "as_published=true"),
        ({"runs": 3}, "runs=3"),
    ],
)
def test_a_label_has_just_the_setting_that_differs(other, label):
    make("a"), make("b", seed=1), make("c", **other)
    counts = {solver: count for _, solver, count in rows()}
    assert counts.pop(f"qea_gcp {label}") == other.get("runs", 1)
    assert list(counts.values()) == [2]


def test_no_run_passes_for_a_default_that_it_is_not():
    make("a", solver="ma_gcp", as_published=True, population=200)  # the other form's default
    assert rows() == [("myciel3", "ma_gcp as_published=true", 1)]
    assert caveats(compare(runs_here())) == ["Every run of ma_gcp has population=200."]
    make("b", solver="ma_gcp")
    assert rows()[1][1] == "ma_gcp as_published=true population=200"


def test_runs_that_count_as_one_are_said_to():
    make("a", solver="ga_gcp", runs=4)
    assert "A job of ga_gcp counts as one run" in caveats(compare(runs_here()))[0]


@pytest.mark.parametrize(
    "change", [{"device": "cuda:0"}, {"threads": 8}, {"islands": 4}, {"version": "9.0"}]
)
def test_where_and_by_what_a_run_was_made_counts(change):
    make("a"), make("b", seed=1)
    edit("b/result.json", lambda result: result.update(change))
    ((key, value),) = change.items()
    assert ("myciel3", f"qea_gcp {key}={value}", 1) in rows()


def test_a_new_key_of_the_identity_needs_no_word_to_the_report():
    make("a"), make("b", seed=1)
    edit("b/result.json", lambda result: result["identity"].update(novelty=1))
    assert [solver for _, solver, _ in rows()] == ["qea_gcp novelty=1", "qea_gcp novelty=null"]


@pytest.mark.parametrize(
    ("solver", "key", "one", "other"),
    [
        ("hybrid_gcp", "precolored", {1: 0}, {1: 1}),
        ("hybrid_gcp", "allowed", {1: [0, 1]}, {1: [0, 2]}),
        ("hybrid_gcp", "warm_start", {1: 0}, {1: 1}),
        ("hybrid_mcp", "weights", [1] * 11, [2] * 11),
    ],
)
def test_the_content_of_a_constraint_counts(solver, key, one, other):
    for seed, given in enumerate([one, one, other]):
        make(str(seed), solver=solver, seed=seed, stop={"generations": 0}, **{key: given})
    assert sorted(count for _, _, count in rows()) == [1, 2]
    assert len({graph for graph, _, _ in rows()}) == 2


def test_a_graph_is_its_content_and_not_its_path():
    make("a", graph_file("x/g.txt", PATH)), make("b", graph_file("y/copy.txt", PATH), seed=1)
    make("c", graph_file("z/g.txt", STAR), seed=2)
    assert [row[::2] for row in rows()] == [("g (x/g.txt)", 2), ("g (z/g.txt)", 1)]


def test_a_file_that_was_changed_is_another_graph():
    make("a", graph_file("g.txt", PATH)), make("b", graph_file("g.txt", STAR), seed=1)
    assert [graph.split("#")[0] for graph, _, _ in rows()] == ["g (graph "] * 2


def test_the_option_behind_another_problem_is_named():
    def with_capacity(limit):
        options = {"capacity": limit, "seed": limit, "log.every": limit}
        return saved(5, content={"problem": str(limit)}, variant=("capacity",), options=options)

    graphs = [each.graph for each in compare([with_capacity(30), with_capacity(40)])]
    assert graphs == ["g (capacity=30)", "g (capacity=40)"]


def test_a_cost_is_reported_in_place_of_the_colors():
    make("a")
    cost = {"minimize": "conflicts", "cost": 2.5, "valid": False, "history": [[0.1, 0, 2.5]]}
    edit("a/result.json", lambda result: result.update(cost))
    (series,) = compare(runs_here())
    assert (series.values, series.best_known, series.target) == ([2.5], None, 2.5)


def test_what_only_follows_the_graph_is_a_note_and_no_label():
    series = compare([saved(5, graph=g, settings={"threads": n}) for g, n in (("g", 1), ("h", 2))])
    assert [each.solver for each in series] == ["s", "s"]
    assert caveats(series) == ["The rows also differ: threads=1 for g; threads=2 for h."]


def test_a_rerun_and_a_copy_count_once():
    make("a"), make("b"), make("d", seed=1)
    shutil.copytree("a", "c")
    assert rows() == [("myciel3", "qea_gcp", 2)]
    (note,) = left_out(runs_here(), 0)
    assert note == "A repeated seed counts once. Left out: 2 runs (b repeats a and 1 more)."


def test_a_resumed_run_stands_for_its_origin():
    make("a")
    make("b", stop={"generations": 3}, resume=Checkpoint.read(Path("a/checkpoint.npz")))
    (series,) = compare(runs_here())
    assert [run.folder.name for run in series.runs] == ["b"]


def test_a_resumed_run_has_the_budget_of_all_its_starts():
    assert Stop(seconds=2).from_first_start(2.003)["seconds"] == 4
    assert Stop(seconds=4).from_first_start(125.6)["seconds"] == 129
    rest = Stop(seconds=125).after(100.003)
    assert (round(rest.seconds), rest.from_first_start(100.003)["seconds"]) == (25, 125)


def test_a_run_resumed_for_more_generations_joins_those_that_never_stopped():
    make("a"), make("b", seed=1, stop={"generations": 3, "seconds": 50})
    checkpoint = Checkpoint.read(Path("a/checkpoint.npz"))
    checkpoint.state["seconds"] = 7.0
    make("a", stop={"generations": 3, "seconds": 50}, resume=checkpoint)
    assert rows() == [("myciel3", "qea_gcp", 2)]


def test_rows_that_resuming_has_parted_are_said_to_be():
    longer = {"settings": {"stop.seconds": 20}}
    assert caveats(compare([saved(5), saved(6, **longer)])) == []
    (note,) = caveats(compare([saved(5), saved(6, is_resumed=True, **longer)]))
    assert "another row: s on g" in note


@pytest.fixture
def two_released_runs():
    for seed in (0, 1):
        shutil.copytree(RELEASE / f"sweep/hybrid_gcp_myciel4_seed{seed}", str(seed))
    assert rows() == [("myciel4", "hybrid_gcp", 2)]


def test_released_runs_are_told_apart_by_their_settings(two_released_runs):
    edit("1/settings.json", lambda saved: saved["settings"].update({"stop.seconds": 9}))
    assert ("myciel4", "hybrid_gcp stop.seconds=9", 1) in rows()


def test_released_runs_are_told_apart_by_their_checkpoints(two_released_runs):
    shutil.copy(RELEASE / "runs/hybrid_gcp/checkpoint.npz", "1")
    assert len(rows()) == 2


def test_released_results_alone_go_by_what_ended_them(two_released_runs):
    for path in [*Path().glob("*/settings.json"), *Path().glob("*/checkpoint.npz")]:
        path.unlink()
    for folder, seconds in (("0", 0.1004), ("1", 2.003)):
        ended = {"stop_reason": "seconds", "seconds": seconds}
        edit(f"{folder}/result.json", lambda result, ended=ended: result.update(ended))
    assert [row[1] for row in rows()] == [f"hybrid_gcp stop.seconds={s}" for s in (0.1, 2)]
    assert "no record of their stop rules" in caveats(compare(runs_here()))[0]
