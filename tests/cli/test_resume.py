"""Nothing is lost: resuming, kills and failing disks."""

import errno
import json
from pathlib import Path

import pytest

from benchmarks.workflow import killed_run_is_whole
from tests.support import saved_results

RUN = ("solver=qea_gcp", "graph=queen6_6", "stop.target=null", "solver.population=5", "seed=3")


def test_resume_goes_on_with_the_saved_settings(cli):
    cli(*RUN, "stop.generations=20", "hydra.run.dir=straight")
    cli(*RUN, "stop.generations=10", "hydra.run.dir=it's [2], größer")
    assert cli("resume=it's [2], größer", "stop.generations=20")[::2] == (0, "")
    resumed, straight = saved_results(".")
    assert (resumed["generations"], resumed["solution"]) == (20, straight["solution"])


@pytest.mark.parametrize(
    ("change", "words"),
    [("graph=queen7_7", "another graph"), ("seed=4", "seed=3"), ("solver=ma_gcp", "ran qea_gcp")],
)
def test_a_refused_resume_changes_nothing(cli, change, words):
    cli(*RUN, "stop.generations=3", "hydra.run.dir=run")
    kept = {path: path.read_bytes() for path in Path("run").glob("*.[jnc]*")}
    status, _, errors = cli("resume=run", change)
    assert (status, words in errors) == (2, True)
    assert kept == {path: path.read_bytes() for path in kept}


def test_a_result_newer_than_the_checkpoint_is_not_lost(cli):
    cli(*RUN, "stop.generations=0", "hydra.run.dir=run")
    (first,), early = saved_results("run"), Path("run/checkpoint.npz").read_bytes()
    cli("resume=run", "stop.generations=500")
    (best,) = saved_results("run")
    Path("run/checkpoint.npz").write_bytes(early)
    cli("resume=run", "stop.generations=1")
    assert first["value"] > best["value"] == saved_results("run")[0]["value"]


def test_a_damaged_checkpoint_is_refused(cli):
    cli(*RUN, "stop.generations=3", "hydra.run.dir=run")
    Path("run/checkpoint.npz").write_bytes(b"PK")
    status, _, errors = cli("resume=run")
    assert (status, "checkpoint.npz is damaged" in errors) == (2, True)


@pytest.mark.parametrize("delay", [0.2, 0.5])
def test_a_killed_run_is_whole_and_resumes(tmp_path, delay):
    assert killed_run_is_whole(tmp_path, "qea_gcp", delay)


def test_a_disk_that_fills_leaves_the_solution_on_the_terminal(cli, monkeypatch):
    def fsync(_):
        if Path("run/checkpoint.npz").exists():
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", fsync)
    status, output, errors = cli(*RUN, "stop.generations=50", "hydra.run.dir=run")
    assert (status, errors.splitlines()[-1].startswith("error: cannot write")) == (2, True)
    assert "colors, verified" in output
    assert len(output.partition("vertex,color\n")[2].splitlines()) == 36
    assert json.loads(Path("run/settings.json").read_text())["settings"]["seed"] == 3
    assert not list(Path("run").glob(".*.part"))


def test_a_population_that_followed_the_threads_stays_as_it_began(cli):
    words = "solver=hybrid_mcp", "graph=queen10_10", "solver.population=threads", "stop.target=null"
    cli(*words, "threads=1", "stop.generations=0", "hydra.run.dir=run")
    assert cli("resume=run", "threads=2", "stop.generations=3")[::2] == (0, "")
    assert saved_results("run")[0]["parameters"]["population"] == 1
