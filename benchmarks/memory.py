"""The peak memory of a whole command-line run, on Linux."""

import subprocess
import sys
import tempfile

# A child's ru_maxrss starts from its parent's size, but VmHWM is its own.
_PROGRAM = """
import sys
from qtorch.cli import main
status = main(sys.argv[1:])
print(next(line for line in open("/proc/self/status") if line.startswith("VmHWM")))
sys.exit(status)
"""


def peak_bytes(options: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-c", _PROGRAM, *options, f"hydra.run.dir={folder}"]
        output = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    return 1024 * int(output.split()[-2])
