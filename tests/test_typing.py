"""What a user's editor and type checker see, and what a misspelled keyword gets."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import qtorch
from qtorch import InputError, api, qbits

ROOT = Path(__file__).parents[1]
SCRIPT = """
from dataclasses import dataclass
from typing import Any, assert_type

import qtorch
from qtorch.problems import COLORING

g = [("a", "b")]
assert_type(qtorch.color(g).solution, dict[Any, int])
assert_type(qtorch.color(g, seconds=1, solver="qea_gcp", population=9).solution, dict[Any, int])
assert_type(qtorch.color(g, k=2).solution, dict[Any, int] | None)
assert_type(qtorch.color(g, allowed={"a": [1]}).solution, dict[Any, int] | None)
assert_type(qtorch.max_clique(g, weights={"a": 1, "b": 2.5}).solution, list[Any])
assert_type(qtorch.independent_set(g, weights=[1, 2]).solution, list[Any])
qtorch.color(g, warm_start=qtorch.color(g), precolored={"a": 1})
any_result: qtorch.Result = qtorch.solve(g, "qea_gcp")

qtorch.color(g, seconds="1")  # rejected
qtorch.color(g, k="3")  # rejected
qtorch.max_clique(g, seconds="1")  # rejected
qtorch.independent_set(g, weighted="yes")  # rejected
qtorch.max_clique(g).solution.items()  # rejected
qtorch.colour(g)  # rejected


@qtorch.register
class Mine(qtorch.Solver):
    problem = COLORING

    @dataclass
    class Parameters:
        depth: int = 1

    def step(self) -> None:
        self.evaluations += self.parameters.depth

    def best_solution(self) -> Any:
        return [0, 1]


qtorch.color(g, solver=Mine, depth=2)
"""


def test_mypy_on_a_users_script(tmp_path):
    """It reads qtorch alone: torch's and NumPy's annotations would take it half a minute."""
    (script := tmp_path / "script.py").write_text(SCRIPT)
    flags = "--strict --no-site-packages --ignore-missing-imports --follow-imports=silent"
    command = [sys.executable, "-m", "mypy", *flags.split(), str(script)]
    environment = os.environ | {"MYPYPATH": str(ROOT)}
    report = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    faulty = {int(line) for line in re.findall(r"script\.py:(\d+): error", report.stdout)}
    marked = {at for at, line in enumerate(SCRIPT.splitlines(), 1) if line.endswith("# rejected")}
    assert faulty == marked, report.stdout + report.stderr


@pytest.mark.parametrize("module", [api, qbits])
def test_the_docstrings_examples(module):
    failed, attempted = doctest.testmod(module)
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize(
    ("function", "keywords", "words"),
    [
        (qtorch.color, {"secnds": 1}, r"'secnds'; did you mean seconds\b"),
        (qtorch.max_clique, {"weight": [1]}, r"did you mean weights\b"),
        (qtorch.independent_set, {"sed": 1}, r"did you mean seed\b"),
        (qtorch.color, {"solver": "qea_gcp", "populaton": 3}, r"did you mean population\b"),
        (qtorch.color, {"zzz": 1}, "choose from .*seconds.*population"),
        (qtorch.solve, {"solver": "qea_gcp", "seconds": 1}, r"stop=Stop\(seconds="),
        (qtorch.solve, {"solver": "qea_gcp", "observer": []}, r"did you mean observers\b"),
        (qtorch.color, {"stop": 5}, "stop must be a Stop"),
        (qtorch.color, {"seconds": "1"}, "seconds must be a number"),
    ],
)
def test_a_wrong_keyword_gets_the_right_one(function, keywords, words):
    with pytest.raises(InputError, match=words):
        function("myciel3", **keywords)
