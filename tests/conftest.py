import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from qtorch.cli import main

settings.register_profile(
    "quick",
    max_examples=30,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def data_folder():
    """The benchmark graphs, which are other people's data and not part of the repository."""
    folder = os.environ.get("QTORCH_DATA")
    if not folder or not (Path(folder) / "anna.col").is_file():
        pytest.skip("QTORCH_DATA does not name a folder with the benchmark graphs")
    return Path(folder).resolve()


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setenv("QTORCH_OFFLINE", "1")


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command line in an empty folder; returns its status, output and error output."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(arguments)
        return (status, *capsys.readouterr())

    return run
