import argparse
import re
import subprocess
import sys
from dataclasses import fields

import pytest

from qtorch import __version__
from qtorch.cli.schema import config_folder
from qtorch.solvers import registry


@pytest.mark.parametrize("solver", registry())
def test_help_explains_each_parameter(cli, solver):
    status, output, _ = cli(f"solver={solver}", "--help")
    explained = re.findall(r"^  solver\.(\w+)=\S+ +\w.*", output, re.M)
    names = [each.name for each in fields(registry()[solver].Parameters)]
    assert (status, sorted(explained)) == (0, sorted(names))
    assert "${" not in output
    lines = re.findall(r"^(\w+):", (config_folder() / f"solver/{solver}.yaml").read_text(), re.M)
    assert explained == [name for name in lines if name in names]


@pytest.mark.parametrize("solver", ["hybrid_gcp", "hybrid_mcp"])
def test_the_heading_of_the_proofs_covers_only_their_shares(cli, solver):
    paragraphs = cli(f"solver={solver}", "--help")[1].split("\n\n")
    (proofs,) = (each for each in paragraphs if "Each proof's work" in each)
    assert {name.split("_")[-1] for name in re.findall(r"solver\.(\w+)=", proofs)} == {"share"}


def test_the_version_needs_no_torch():
    command = [sys.executable, "-X", "importtime", "-m", "qtorch", "--version"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert done.stdout == f"qtorch {__version__}\n"
    assert imported & {"qtorch", "torch", "numba", "hydra"} == {"qtorch"}


def test_hydras_flags_pass_the_check_that_python_3_14_makes(cli, monkeypatch):
    def check_help(parser, action):
        parser._get_formatter()._expand_help(action)

    def add_checked(parser, *names, **settings):
        parser._check_help(action := add(parser, *names, **{"help": "", **settings}))
        return action

    if sys.version_info < (3, 14):
        add, container = argparse.ArgumentParser.add_argument, argparse._ActionsContainer
        monkeypatch.setattr(container, "_check_help", check_help, raising=False)
        monkeypatch.setattr(container, "add_argument", add_checked)
    status, output, _ = cli("--hydra-help")
    assert status == 0 and "shell completion" in output
