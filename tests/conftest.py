import gc
import os
import sys
from pathlib import Path

# OpenMP reads this when torch is imported. Its threads would spin on the other worker's core.
os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")

import pytest
import torch
from hydra.core.config_store import ConfigStore
from hypothesis import HealthCheck, settings

from qtorch import load_graph
from qtorch.cli import main
from qtorch.solvers import registry

# Triton reads this when it is imported. Where there is a GPU, the kernels run on that instead.
if not torch.cuda.is_available():
    os.environ["TRITON_INTERPRET"] = "1"

settings.register_profile(
    "quick",
    max_examples=20,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


def pytest_collection_finish():
    """Looking for garbage among the objects of torch and Numba would take a tenth of the time."""
    gc.freeze()
    gc.set_threshold(50_000, 10, 10)


@pytest.fixture(scope="session")
def data_folder():
    """The benchmark graphs, which are other people's data and not part of the repository."""
    folder = os.environ.get("QTORCH_DATA")
    if not folder or not (Path(folder) / "anna.col").is_file():
        pytest.skip("QTORCH_DATA does not name a folder with the benchmark graphs")
    return Path(folder).resolve()


def pytest_runtest_setup(item):
    if item.get_closest_marker("cuda") and not torch.cuda.is_available():
        pytest.skip("torch finds no CUDA device")


@pytest.fixture(autouse=True)
def offline(monkeypatch):
    monkeypatch.setenv("QTORCH_OFFLINE", "1")


@pytest.fixture
def sample_folders(data_folder):
    """Real files in many formats, and large networks, which lie beside the benchmark graphs."""
    folders = [data_folder.parent / name for name in ("formats", "large")]
    if not all(folder.is_dir() for folder in folders):
        pytest.skip("there are no folders 'formats' and 'large' beside QTORCH_DATA")
    return folders


@pytest.fixture
def load(tmp_path):
    """Loads text or bytes as a file."""

    def from_content(content, name="sample.col", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_graph(tmp_path / name, **options)

    return from_content


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Runs the command line in an empty folder; returns its status, output and error output."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        ConfigStore.instance().repo.pop("graph", None)  # a new process knows no earlier graphs
        status = main(arguments)
        return (status, *capsys.readouterr())

    return run


@pytest.fixture
def forget_plugins(monkeypatch):
    """Takes back the solvers that a test registers, and its import of `my_solvers`."""
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    registry.cache_clear()
    sys.modules.pop("my_solvers", None)
