import csv
import subprocess
import sys

import pytest

from qtorch.graphs.catalog import catalog


@pytest.fixture(autouse=True)
def one_local_file(monkeypatch, tmp_path):
    (tmp_path / catalog()["anna"].file).touch()
    monkeypatch.setenv("QTORCH_DATA", str(tmp_path))
    monkeypatch.setattr("qtorch.graphs.store.cache_folder", lambda: tmp_path / "cache")


def test_globs_choose_the_rows(cli):
    status, output, _ = cli("graphs", "dsjc250.[5]", "anna", "myciel3", "ann?")
    assert (status, [line.split() for line in output.splitlines()[1:4]]) == (
        0,
        [
            ["anna", "local", "138", "493", "0.052", "11*", "-"],
            ["DSJC250.5", "download", "250", "15,668", "0.503", "28", "-"],
            ["myciel3", "generated", "11", "20", "0.364", "4*", "-"],
        ],
    )
    assert "3 graphs." in output


def test_csv_has_the_whole_catalog(cli):
    rows = {row["graph"]: row for row in csv.DictReader(cli("graphs", "--csv")[1].splitlines())}
    assert rows.keys() == catalog().keys()
    assert (rows["keller6"]["clique"], rows["keller6"]["clique proven"]) == ("59", "no")


@pytest.mark.parametrize(
    ("glob", "mend"), [("queen", "try '*queen*'"), ("kellr4", "keller4"), ("zz*", "list them all")]
)
def test_a_glob_without_a_match_is_refused(cli, glob, mend):
    status, _, errors = cli("graphs", glob)
    assert (status, mend in errors) == (2, True)


def test_it_imports_neither_torch_nor_hydra():
    command = [sys.executable, "-X", "importtime", "-m", "qtorch", "graphs", "anna"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert ("numpy" in imported, imported & {"torch", "numba", "hydra"}) == (True, set())
