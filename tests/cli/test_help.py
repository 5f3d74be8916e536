import re
import subprocess
import sys
from dataclasses import fields

import pytest

from qtorch import __version__
from qtorch.solvers import registry


@pytest.mark.parametrize("solver", registry())
def test_help_explains_each_parameter(cli, solver):
    status, output, _ = cli(f"solver={solver}", "--help")
    explained = re.findall(r"^  solver\.(\w+)=\S+ +\w.*", output, re.M)
    assert (status, explained) == (0, [each.name for each in fields(registry()[solver].Parameters)])


def test_the_version_needs_no_torch():
    command = [sys.executable, "-X", "importtime", "-m", "qtorch", "--version"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.stdout == f"qtorch {__version__}\n"
    assert imported & {"qtorch", "torch", "numba", "hydra"} == {"qtorch"}
