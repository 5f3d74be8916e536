"""The peak memory of a whole command-line run, on Linux."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.journal import Record

# A child's ru_maxrss starts from its parent's size, but VmHWM is its own.
_PROGRAM = """
import sys
from qtorch.cli import main
status = main(sys.argv[1:])
print(next(line for line in open("/proc/self/status") if line.startswith("VmHWM")))
sys.exit(status)
"""


def whole_run(options: list[str]) -> Record:
    """`peak` in bytes and `wall` seconds, and each job's result but for its solution."""
    with tempfile.TemporaryDirectory() as folder:
        places = [f"hydra.run.dir={folder}", f"hydra.sweep.dir={folder}"]
        command, start = [sys.executable, "-c", _PROGRAM, *options, *places], time.perf_counter()
        output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        wall = time.perf_counter() - start
        jobs = [json.loads(path.read_text()) for path in Path(folder).rglob("result.json")]
    results = [job | {"solution": None} for job in jobs]
    return {"peak": 1024 * int(output.split()[-2]), "wall": wall, "results": results}


def peak_bytes(options: list[str]) -> int:
    return whole_run(options)["peak"]
