import csv
import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

from qtorch import Checkpoint
from qtorch.cli.schema import config_folder
from qtorch.solvers import registry
from tests.support import saved_results

EDGE = "p edge 5 1\ne 1 2\n"
QUICK = ("solver=qea_gcp", "graph=myciel3", "stop.generations=5", "stop.target=null")


def test_the_run_folder(cli):
    status, output, errors = cli(*QUICK, "log.every=1")
    (folder,), (result,) = Path("outputs").iterdir(), saved_results()
    assert (status, errors) == (0, "")
    assert f"{result['value']} colors, verified" in output
    assert str(folder) in output
    assert "verified" in (folder / "qtorch.log").read_text()
    assert "generations: 5" in (folder / ".hydra/config.yaml").read_text()
    assert result["graph"] == {
        "name": "myciel3",
        "source": "generated",
        "vertices": 11,
        "edges": 20,
    }
    assert (result["format"], result["problem"], result["valid"]) == (1, "coloring", True)
    with (folder / "solution.csv").open() as file:
        assert {row["vertex"]: int(row["color"]) for row in csv.DictReader(file)} == result[
            "solution"
        ]

    events = EventAccumulator(str(folder)).Reload()
    assert [point.step for point in events.Scalars("fitness/mean")] == list(range(6))
    assert events.Scalars("fitness/best")[-1].value == result["value"]
    tags = {"qbits/entropy", "conflicts/before_repair", "throughput/individuals_per_second"}
    assert tags <= set(events.Tags()["scalars"])


def test_runs_in_the_same_second_get_their_own_folders(cli):
    for _ in range(3):
        cli(*QUICK)
    assert len(saved_results()) == 3


@pytest.mark.parametrize(
    "name", ["a=b,c.col", "it's [1].col", "~x.col", "${oops}.col", "größe.col", "12", "a\\${b}"]
)
def test_any_path_works(cli, name):
    Path(name).write_text(EDGE)
    assert cli(f"graph={name}")[0] == 0
    (result,) = saved_results()
    assert result["graph"]["source"] == str(Path(name).absolute())
    assert list(result["solution"]) == ["1", "2", "3", "4", "5"]


def test_a_sweep_takes_names_paths_globs_and_a_flag_anywhere(cli):
    Path("edge.col").write_text(EDGE)
    assert cli("graph=myciel2,edge.col,queen2_3", "-m", "seed=0,1", "stop.generations=1")[0] == 0
    assert cli("-m", "graph=glob(queen5*)", "stop.generations=1")[0] == 0
    names = sorted(result["graph"]["name"] for result in saved_results())
    assert names == sorted(2 * ["myciel2", "edge", "queen2_3"] + ["queen5_5"])


def test_a_sweep_goes_on_after_a_bad_job(cli):
    status, _, errors = cli("-m", *QUICK, "solver.population=0,3")
    assert (status, len(saved_results())) == (2, 1)
    assert "error in job 1: solver.population" in errors


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("solver=qea_gcp graph=myciel3 k=3", "not found with 3 colors; the closest had"),
        ("solver=ga_gcp graph=myciel3 k=3", "the closest had 1 conflicting edge"),
        ("graph=queen2_2 k=3", "impossible with 3 colors: these 4 vertices form a clique: 1, 2"),
    ],
)
def test_nothing_within_k_exits_1(cli, arguments, words):
    status, output, _ = cli(*arguments.split(), "stop.generations=20")
    assert (status, saved_results()[0]["solution"]) == (1, None)
    assert words in output


@pytest.mark.parametrize(
    "preset",
    sorted(path.stem for path in config_folder().glob("experiment/*") if "tuning" not in path.stem),
)
def test_every_preset_runs(cli, preset):
    status, _, errors = cli(
        f"experiment={preset}", "graph=myciel2", "seed=0", "stop.generations=12"
    )
    assert (status, errors) == (0, "")
    assert {result["solver"] for result in saved_results()} == {"_".join(preset.split("_")[:2])}


def test_help_lists_solvers_and_examples(cli):
    status, output, _ = cli("--help")
    assert status == 0
    assert all(
        name in output for name in [*registry(), "qea_gcp_paper", "python -m qtorch solver="]
    )


def test_a_terminal_gets_a_bar_and_ctrl_c_keeps_the_best(tmp_path):
    reader, terminal = pty.openpty()
    command = [sys.executable, "-m", "qtorch", *QUICK, "stop.generations=null", "hydra.run.dir=run"]
    environment = os.environ | {"TERM": "xterm", "PYTHONIOENCODING": "utf-8"}
    with subprocess.Popen(command, cwd=tmp_path, stdout=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        while "━".encode() not in shown:
            shown += os.read(reader, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    os.close(reader)
    assert Checkpoint.read(tmp_path / "run/checkpoint.npz").identity["solver"] == "qea_gcp"
    result = json.loads((tmp_path / "run/result.json").read_text())
    assert (result["valid"], result["stop_reason"]) == (True, "interrupted")
