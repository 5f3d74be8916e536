"""A run from before a parameter was added goes on as it was, whatever the default is.

Here `theta3` plays that parameter: it is struck from a run that had it at `OLD`.
"""

import csv
import io
import json
from dataclasses import replace
from pathlib import Path

import pytest

from qtorch import Checkpoint, InputError, load_graph
from qtorch.engine.migrations import ADDED_PARAMETERS
from tests.release.test_runs import result_in, timeless
from tests.support import run

OLD = 0.2
START = ["solver=qea_gcp", "graph=queen6_6", "stop.target=null", "stop.seconds=null", "device=cpu"]
SWEEP = ["--multirun", *START, "stop.generations=20", "hydra.sweep.dir=sweep"]
JOB = Path("sweep/qea_gcp_queen6_6_seed0")


@pytest.fixture(autouse=True)
def added(monkeypatch):
    monkeypatch.setitem(ADDED_PARAMETERS, "qea_gcp", {"theta3": OLD})


def change_json(path, change):
    change(content := json.loads(path.read_text()))
    path.write_text(json.dumps(content))


def strike_parameter(folder):
    change_json(folder / "settings.json", lambda saved: saved["settings"].pop("solver.theta3"))
    change_json(folder / "result.json", lambda saved: saved["parameters"].pop("theta3"))
    checkpoint = Checkpoint.read(folder / "checkpoint.npz")
    identity = {key: value for key, value in checkpoint.identity.items() if "theta3" not in key}
    replace(checkpoint, identity=identity).write(file := io.BytesIO())
    (folder / "checkpoint.npz").write_bytes(file.getvalue())


@pytest.fixture
def old_run(cli):
    cli(*START, f"solver.theta3={OLD}", "stop.generations=20", "hydra.run.dir=straight")
    cli(*START, f"solver.theta3={OLD}", "stop.generations=10", "hydra.run.dir=old")
    strike_parameter(Path("old"))


@pytest.fixture
def old_sweep(cli):
    cli(*SWEEP, f"solver.theta3={OLD}")
    strike_parameter(JOB)


def test_resume_takes_the_old_value(cli, old_run):
    assert cli("resume=old", "stop.generations=20")[0] == 0
    assert timeless(result_in("old")) == timeless(result_in("straight"))


def test_solve_takes_the_old_value_and_refuses_another(old_run):
    graph, checkpoint = load_graph("queen6_6"), Checkpoint.read("old/checkpoint.npz")
    result = run(graph, "qea_gcp", 20, resume=checkpoint)
    assert result.parameters == result_in("straight")["parameters"]
    assert list(result.solution.values()) == list(result_in("straight")["solution"].values())
    with pytest.raises(InputError, match=f"theta3={OLD}, not 0.01"):
        run(graph, "qea_gcp", 20, resume=checkpoint, theta3=0.01)


def test_a_repeated_sweep_ends_an_old_job_with_the_old_value_and_then_skips_it(cli, old_sweep):
    change_json(JOB / "result.json", lambda saved: saved.update(stop_reason="interrupted"))
    for is_finished in (False, True):
        status, output, _ = cli(*SWEEP)
        assert (status, "Skipping" in output) == (0, is_finished)
        assert result_in(JOB)["parameters"]["theta3"] == OLD


def test_a_sweep_that_asks_for_another_value_is_refused(cli, old_sweep):
    status, _, errors = cli(*SWEEP, "solver.theta3=0.01")
    assert (status, f"solver.theta3={OLD}" in errors) == (2, True)


def test_a_report_tells_old_runs_from_new_ones(cli, old_sweep):
    assert cli(*SWEEP, "seed=0,1")[0] == cli("report", "sweep")[0] == 0
    rows = csv.DictReader(Path("sweep/report.csv").read_text().splitlines())
    assert {row["solver"] for row in rows} == {f"qea_gcp theta3={value}" for value in (OLD, 0.01)}
