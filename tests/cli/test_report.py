import csv
import shutil
from pathlib import Path

from tests.release.conftest import RELEASE


def test_two_budgets_are_two_rows(cli):
    sweep = "-m", "solver=ma_gcp", "graph=queen6_6", "seed=0,1", "stop.seconds=0,0.02"
    status, output, _ = cli(*sweep, "log.tensorboard=false", "hydra.sweep.dir=sweep")
    rows = [line.split()[1:4] for line in output.splitlines() if line.startswith("queen6_6")]
    assert (status, rows) == (0, [["ma_gcp", f"stop.seconds={s}", "2"] for s in (0, 0.02)])
    status, output, _ = cli("report", "sweep", "--paper")
    assert (status, "default stop.seconds=0.02: 0 equal, 0 better, 1 worse" in output) == (0, True)
    assert Path("sweep/paper_ma_gcp.md").read_text().startswith("| graph | best known | paper |")


def test_a_report_says_what_it_left_out(cli):
    shutil.copytree(RELEASE / "sweep", "sweep")
    shutil.copytree("sweep/qea_gcp_myciel4_seed0", "sweep/killed")
    Path("sweep/killed/result.json").unlink()
    Path("sweep/report_ranks.md").write_text("of an earlier report")
    status, output, errors = cli("report", "sweep", "sweep/hybrid_gcp_myciel4_seed0")
    assert (status, errors.count("did not run to its end")) == (0, 2)
    for text in (output, Path("sweep/report.md").read_text()):
        assert "unfinished, failed or damaged: 2 runs" in text
        assert "overlap: 1 run found again" in text
    (pair,) = csv.DictReader(Path("sweep/report_pairs.csv").read_text().splitlines())
    assert (pair["solver"], pair["ties"], pair["p"]) == ("hybrid_gcp", "1", "1.0")
    assert not Path("sweep/report_ranks.md").exists()


def test_paper_needs_a_run_of_a_papers_table(cli):
    status, _, errors = cli("report", str(RELEASE / "runs/hybrid_gcp"), "--paper", "--out", ".")
    assert (status, "none of these runs is in a paper's table" in errors) == (2, True)
