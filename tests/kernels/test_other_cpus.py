import os
import subprocess
import sys
from pathlib import Path


def test_tabu_search_is_right_without_wide_vector_instructions():
    test = f"{Path(__file__).with_name('test_backends_agree.py')}::test_tabu_search"
    environment = os.environ | {"NUMBA_CPU_NAME": "generic"}
    command = [sys.executable, "-m", "pytest", "-q", test]
    run = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    assert "1 passed" in run.stdout
