import csv
import json
import re
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import pytest
from tensorboard.backend.event_processing.plugin_event_multiplexer import EventMultiplexer
from tensorboard.plugins.hparams import metadata

from qtorch.solvers.ma_gcp import MaGcp
from tests.support import saved_results

QUICK = ("stop.generations=3", "stop.target=null", "hydra.sweep.dir=sweep")
TWELVE = ("-m", "solver=qea_gcp,ma_gcp", "graph=queen8_8,myciel5", "seed=0,1,2", *QUICK)


def test_twelve_jobs_are_twelve_runs_and_one_report(cli):
    status, output, _ = cli(*TWELVE)
    assert (status, "12 of 12 jobs finished" in output) == (0, True)
    assert re.findall(r"^job (\d+) of 12: \w+: \d+ colors", output, re.M) == [
        str(number) for number in range(1, 13)
    ]
    assert "generation 0" not in output
    assert "generation 0" in Path("sweep/ma_gcp_myciel5_seed2/qtorch.log").read_text()
    board = EventMultiplexer().AddRunsFromDirectory("sweep").Reload()
    assert len(board.Runs()) == 12
    for name in board.Runs():
        (content,) = board.PluginRunToTagToContent("hparams")[name].values()
        row = metadata.parse_session_start_info_plugin_data(content).hparams
        solver, graph = row["solver"].string_value, row["graph"].string_value
        assert name == f"{solver}_{graph}_seed{row['seed'].number_value:.0f}"
        assert ("solver.epsilon" in row) == bool(
            board.Runs()[name]["tensors"].count("qbits/chances")
        )
        assert board.Tensors(name, "fitness/mean")

    Path("sweep/ma_gcp_myciel5_seed2/result.json").write_text('{"format": 1, "sol')
    status, output, errors = cli("report", "sweep")
    assert (status, "seed2/result.json is damaged; skipping" in errors) == (0, True)
    with Path("sweep/report.csv").open() as file:
        rows = {(row["solver"], row["graph"]): row for row in csv.DictReader(file)}
    assert [row["runs"] for row in rows.values()] == ["2", "3", "3", "3"]
    values = [each["value"] for each in saved_results("sweep/qea_gcp_queen8_8_seed0")]
    assert int(rows["qea_gcp", "queen8_8"]["gap"]) + 9 <= values[0]
    assert r"queen8\_8 & ma\_gcp" in Path("sweep/report.tex").read_text()
    assert Path("sweep/time_to_target.png").read_bytes().startswith(b"\x89PNG")


def test_a_sweep_run_again_does_only_what_is_left(cli):
    sweep = "-m", "solver=qea_gcp", "graph=myciel4", "solver.population=2,3"
    cli(*sweep, *QUICK)
    cut = Path("sweep/qea_gcp_myciel4_seed0_population=3/result.json")
    cut.write_text(json.dumps(json.loads(cut.read_text()) | {"stop_reason": "interrupted"}))
    status, output, _ = cli(*sweep, "seed=0,1", *QUICK)
    assert (status, output.count("Skipping"), output.count(" colors, ")) == (0, 1, 3)
    assert re.search(r"myciel4 +qea_gcp population=3 +2 ", output)

    def files():
        return {path: path.read_bytes() for path in Path("sweep").glob("*/**/*") if path.is_file()}

    before = files()
    status, output, errors = cli(*sweep, *QUICK, "stop.generations=4")
    assert (status, "holds a run with stop.generations=3" in errors) == (2, True)
    assert "job 2 of 2: qea_gcp_myciel4_seed0_population=3: refused" in output
    assert (files() == before, Path(cut.parent, ".hydra/overrides.yaml") in before) == (True, True)


def test_a_parameter_goes_to_each_solver_of_a_sweep(cli):
    options = "graph=myciel3", "solver.as_published=true", "solver.runs=2", "solver.population=4"
    status, output, _ = cli("-m", "solver=qea_gcp,ma_gcp", "seed=0,0", *options, *QUICK)
    assert (status, "job 3 of 4: ma_gcp_myciel3_seed0: " in output) == (0, True)
    rows = re.findall(r"^myciel3 +(\w+) as_published=true +2 ", output, re.M)
    assert (rows, "repeats" in output) == (["ma_gcp", "qea_gcp"], False)


def test_shared_compositions_equal_hydras_own(cli, monkeypatch):
    sweep = "-m", "solver=qea_gcp", "graph=myciel3", "solver.epsilon=0.1,0.2", "stop.generations=1"
    cli(*sweep, "hydra.sweep.dir=aaa1")
    monkeypatch.setattr("qtorch.cli.launch.shared_compositions", nullcontext)
    cli(*sweep, "hydra.sweep.dir=bbb2")
    shared, own = (
        [path.read_text().replace(name, "") for path in sorted(Path(name).glob("*/.hydra/*"))]
        for name in ("aaa1", "bbb2")
    )
    assert (len(shared), shared) == (6, own)


def test_a_crash_is_recorded_and_the_others_go_on(cli, monkeypatch):
    monkeypatch.setattr(MaGcp, "step", lambda self: 1 / 0)
    status, _, errors = cli("-m", "solver=ma_gcp,qea_gcp", "graph=myciel4", *QUICK)
    assert (status, "failed: ma_gcp_myciel4_seed0: ZeroDivisionError" in errors) == (3, True)
    assert "Traceback" in Path("sweep/ma_gcp_myciel4_seed0/qtorch.log").read_text()
    assert saved_results("sweep")[-1]["stop_reason"] == "generations"


@pytest.mark.parametrize("launcher", ["cores", "slurm_local"])
def test_launchers_run_jobs_elsewhere_with_one_thread_each(tmp_path, launcher):
    sweep = ["solver=qea_gcp", "graph=myciel4", "solver.population=0,2000", *QUICK]
    command = [sys.executable, "-m", "qtorch", f"launcher={launcher}", *sweep]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, "1 of 2 jobs finished" in done.stdout) == (2, True), done.stderr
    assert "failed: qea_gcp_myciel4_seed0_population=0: solver.population" in done.stderr
    assert "job 2 of 2: qea_gcp_myciel4_seed0_population=2000: 5 colors" in done.stdout
    assert "generation 0" not in done.stdout
    assert [each["threads"] for each in saved_results(tmp_path / "sweep")] == [1]


def test_the_slurm_preset_composes(cli):
    status, output, _ = cli("launcher=slurm", "--cfg", "hydra", "-p", "hydra.launcher")
    assert (status, "SlurmLauncher" in output) == (0, True)


def test_optuna_minimizes_the_value_and_keeps_its_study(cli):
    storage = "hydra.sweeper.n_trials=3", "hydra.sweeper.storage=sqlite:///study.db"
    status, output, _ = cli("experiment=qea_gcp_tuning", "graph=queen6_6", *storage, *QUICK)
    assert (status, "job 3 of 3: " in output) == (0, True)
    best = min(each["value"] for each in saved_results("sweep"))
    assert f"best_value: {best}" in Path("sweep/optimization_results.yaml").read_text()
    assert Path("study.db").exists()


def test_an_option_that_a_saved_run_lacks_counts_as_its_default(cli):
    Path("edge.csv").write_text("a,b\nb,c\n")
    sweep = "-m", "solver=qea_gcp", "graph=edge.csv", *QUICK
    cli(*sweep)
    (path,) = Path("sweep").glob("*/settings.json")
    saved = json.loads(path.read_text())
    del saved["settings"]["graph.comments"], saved["settings"]["edges"]
    path.write_text(json.dumps(saved))
    assert "Skipping" in cli(*sweep)[1]
    assert "holds a run with graph.comments=None" in cli(*sweep, "graph.comments=%")[2]


def test_a_sweeper_is_given_the_cost_where_there_is_one(cli):
    tuning = "hydra/sweeper=optuna", "hydra.sweeper.n_trials=1", "seed=choice(0)"
    status, output, _ = cli("-m", *tuning, "graph=queen3_3", "k=4", "minimize=conflicts", *QUICK)
    (result,) = saved_results("sweep")
    assert (status, result["cost"] != result["value"]) == (0, True)
    assert f"best_value: {result['cost']}" in Path("sweep/optimization_results.yaml").read_text()
    assert f"conflict cost {result['cost']}," in output
