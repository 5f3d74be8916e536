import shutil
from pathlib import Path

import pytest

RELEASE = Path(__file__).with_name("0.1.0")


@pytest.fixture
def released(tmp_path, monkeypatch):
    """Works in a copy of what the release left."""
    shutil.copytree(RELEASE, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
