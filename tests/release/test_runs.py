"""Run folders that the release wrote open, resume and are reported on."""

import csv
import json
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

from qtorch import Checkpoint
from qtorch.engine.migrations import ADDED_PARAMETERS
from qtorch.solvers import find_solver
from tests.release.conftest import RELEASE
from tests.release.record import LATER, RUNS, STOPPED, SWEEP

pytestmark = pytest.mark.usefixtures("released")
HYBRIDS = [name for name in RUNS if name.startswith("hybrid")]
PAPERS = [name for name in RUNS if name not in HYBRIDS]


def result_in(folder):
    return json.loads(Path(folder, "result.json").read_text())


def assert_holds(new, old, path=""):
    """Everything in `old` is in `new`, which may have more keys."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert_holds(new[key], value, f"{path}/{key}")
    else:
        np.testing.assert_equal(new, old, err_msg=path)


def without(keys, mapping):
    return {key: value for key, value in mapping.items() if key not in keys.split()}


def timeless(result):
    rest = without("format version graph seconds seconds_to_best", result)
    return rest | {"history": [step[1:] for step in result["history"]]}


def stored_state(folder):
    """The solver's state as it lies in the file, with no migration."""
    with np.load(Path(folder, "checkpoint.npz")) as arrays:
        text = arrays["contents"].tobytes()
        contents = json.loads(text, object_hook=lambda x: arrays[x["array"]] if "array" in x else x)
    return contents["state"]["solver"]


def parts_of(state):
    """Every dict within a state, with the key that it lies under."""
    for key, value in state.items():
        if isinstance(value, dict):
            yield key, value
            yield from parts_of(value)


@pytest.mark.parametrize("name", PAPERS)
def test_a_papers_solver_resumes_bit_for_bit(cli, name):
    assert cli(f"resume=runs/{name}", f"stop.generations={LATER}")[0] == 0
    assert_holds(timeless(result_in(f"runs/{name}")), timeless(result_in(f"later/{name}")))
    ours, theirs = (Checkpoint.read(Path(at, name, "checkpoint.npz")) for at in ("runs", "later"))
    assert_holds(ours.state["solver"], theirs.state["solver"])


@pytest.mark.parametrize("name", PAPERS)
def test_a_papers_solver_gives_the_same_solution_for_a_seed(cli, name):
    options = ["stop.seconds=null", "stop.target=null", f"stop.generations={LATER}", "seed=3"]
    assert (
        cli(*RUNS[name].split(), *options, "device=cpu", "threads=1", "hydra.run.dir=new")[0] == 0
    )
    assert_holds(timeless(result_in("new")), timeless(result_in(f"later/{name}")))


@pytest.mark.parametrize("name", HYBRIDS)
def test_a_hybrid_keeps_all_that_it_had(cli, name):
    """Without its result files, so that all comes from the checkpoint."""
    old, folder = result_in(RELEASE / "runs" / name), Path("runs", name)
    (folder / "result.json").unlink()
    assert cli(f"resume={folder}")[0] == 0
    assert_holds(timeless(new := result_in(folder)), timeless(old))
    assert new["history"] == old["history"]

    before, after = (list(parts_of(stored_state(at))) for at in (RELEASE / folder, folder))
    searches = [each for key, part in before if key == "searches" for each in part.items()]
    assert searches or name.endswith("edgeless")
    for key, part in [*searches, *(each for each in before if each[0] in ("effort", "random"))]:
        assert_holds(next(new for at, new in after if at == key), part, key)
    cursors = ([part["cursor"] for _, part in each if "cursor" in part] for each in (before, after))
    np.testing.assert_equal(*cursors)


@pytest.mark.parametrize("name", [name for name in HYBRIDS if not name.endswith("edgeless")])
def test_a_hybrid_goes_on(cli, name):
    old = result_in(folder := f"runs/{name}")
    assert cli(f"resume={folder}", f"stop.generations={LATER}")[0] == 0
    new = result_in(folder)
    assert new["generations"] > old["generations"] == STOPPED
    assert new["history"][: len(old["history"])] == old["history"]
    assert new["statistics"]["evaluations"] > old["statistics"]["evaluations"]
    assert min(old["bound"], old["value"]) <= new["bound"] <= max(old["bound"], old["value"])


def test_the_curves_go_on(cli):
    def steps():
        events = EventAccumulator("runs/qea_gcp").Reload()
        return {tag: [at.step for at in events.Scalars(tag)] for tag in events.Tags()["scalars"]}

    before = steps()
    cli("resume=runs/qea_gcp", f"stop.generations={LATER}")
    after = steps()
    assert (before["fitness/best"][-1], after["fitness/best"][-1]) == (STOPPED, LATER)
    assert all(set(before[tag]) - {STOPPED} <= set(after[tag]) for tag in before)


def test_a_sweep_skips_its_finished_jobs_and_ends_the_other(cli):
    old = {path: result_in(path) for path in sorted(Path("sweep").iterdir())}
    assert cli(*SWEEP, "hydra.sweep.dir=sweep")[0] == 0
    (stopped,) = (path for path in old if result_in(path) != old[path])
    assert (old[stopped]["stop_reason"], result_in(stopped)["generations"]) == (
        "interrupted",
        STOPPED,
    )
    assert result_in(stopped)["history"][0] == old[stopped]["history"][0]
    assert len(list(Path("sweep").glob("*/result.json"))) == len(old)


def test_an_old_sweep_can_grow(cli):
    more = [word.replace("seed=0,1", "seed=0,1,2") for word in SWEEP]
    assert cli(*more, "hydra.sweep.dir=sweep")[0] == 0
    assert len(list(Path("sweep").glob("*/result.json"))) == 6
    assert cli("report", "sweep")[0] == 0
    rows = csv.DictReader(Path("sweep/report.csv").read_text().splitlines())
    assert sum(int(row["runs"]) for row in rows) == 6


def test_reports_give_the_same_figures(cli):
    def rows(path):
        return dict(enumerate(csv.DictReader(Path(path).read_text().splitlines())))

    assert cli("report", "sweep")[0] == 0
    assert_holds(rows("sweep/report.csv"), rows("report.csv"))
    assert cli("report", "runs")[0] == 0
    assert len(rows("runs/report.csv")) == len(RUNS)


def test_a_stored_solution_is_verified(cli):
    constraints = "precolored=inputs/fixed.csv", "allowed=inputs/allowed.csv"
    for file in ("solution.csv", "result.json"):
        solution = f"runs/hybrid_gcp_lists/{file}"
        assert cli("verify", "inputs/exams.csv", solution, *constraints)[0] == 0


@pytest.mark.parametrize("name", RUNS)
def test_each_parameter_was_released_or_has_an_old_value(name):
    old = result_in(f"runs/{name}")
    present = {each.name for each in fields(find_solver(old["solver"]).Parameters)}
    assert present == {*old["parameters"], *ADDED_PARAMETERS.get(old["solver"], {})}


def test_the_fixtures_name_no_folder_of_the_machine_that_made_them():
    files = [path for path in RELEASE.rglob("*") if path.is_file()]
    roots = b"/tmp/", b"/home/", b"/Users/", b"/var/"
    assert [path for path in files if any(root in path.read_bytes() for root in roots)] == []
