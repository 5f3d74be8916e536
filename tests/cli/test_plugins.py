"""The solver of docs/extending.md, and some worse ones, on the command line."""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from tensorboard.backend.event_processing.event_accumulator import EventAccumulator

from qtorch.solvers import registry
from tests.support import saved_results

PAGE = Path(__file__).parents[2] / "docs/extending.md"
SOURCE = re.findall(r"```python\n# my_solvers.py\n(.*?)```", PAGE.read_text(), re.S)[0]
RUN = ("solver=iterated_greedy", "graph=queen6_6", "stop.target=null")

pytestmark = pytest.mark.usefixtures("forget_plugins")


@pytest.fixture(autouse=True)
def plugin(tmp_path):
    (path := tmp_path / "my_solvers.py").write_text(SOURCE)
    return path


def as_in_a_new_process():
    registry.cache_clear()
    del sys.modules["my_solvers"]


def test_a_short_solver_runs_beside_qea_gcp_on_all_cores_and_is_reported(cli, plugin):
    assert len(SOURCE.splitlines()) < 40
    Path("lib").mkdir()
    plugin.rename("lib/my_solvers.py")  # where no worker would find it by itself
    sweep = "solver=iterated_greedy,qea_gcp graph=queen6_6 stop.generations=5 hydra.sweep.dir=sweep"
    options = ["launcher=cores", "plugins=[lib/my_solvers.py]", *sweep.split()]
    done = subprocess.run([sys.executable, "-m", "qtorch", *options], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert cli("report", "sweep")[::2] == (0, "")
    rows = csv.DictReader(Path("sweep/report.csv").read_text().splitlines())
    assert [(row["solver"], int(row["best"])) for row in rows] == [
        (each["solver"], each["value"]) for each in saved_results("sweep")
    ]
    events = EventAccumulator("sweep/iterated_greedy_queen6_6_seed0").Reload()
    assert events.Scalars("fitness/best")[-1].value == saved_results("sweep")[0]["value"]
    assert "my_solvers" not in sys.modules


def test_a_run_resumes_only_when_its_user_names_the_plugin_again(cli):
    cli("plugins=my_solvers", *RUN, "solver.shuffle=2", "stop.generations=8", "hydra.run.dir=all")
    cli("plugins=my_solvers", *RUN, "solver.shuffle=2", "stop.generations=4", "hydra.run.dir=half")
    as_in_a_new_process()
    status, _, errors = cli("resume=half")
    assert (status, errors.endswith("add plugins=[my_solvers]\n")) == (2, True)
    assert "my_solvers" not in sys.modules
    assert cli("resume=half", "plugins=[my_solvers.py]", "stop.generations=8")[::2] == (0, "")
    straight, resumed = saved_results(".")
    assert (resumed["generations"], resumed["solution"]) == (8, straight["solution"])


def test_neither_a_saved_run_nor_a_yaml_file_imports(cli):
    cli("solver=qea_gcp", "graph=myciel3", "hydra.run.dir=run")
    saved = json.loads((path := Path("run/settings.json")).read_text())
    saved["settings"] |= {"plugins": ["my_solvers"]}
    saved["settings"] |= {"hydra.callbacks.sweep._target_": "my_solvers.IteratedGreedy"}
    path.write_text(json.dumps(saved))
    status, _, errors = cli("resume=run")
    assert (status, "ignoring the unknown 'hydra.callbacks" in errors) == (0, True)

    Path("own/experiment").mkdir(parents=True)
    Path("own/experiment/mine.yaml").write_text("# @package _global_\nplugins: [my_solvers]\n")
    status, _, errors = cli("--config-dir", "own", "experiment=mine")
    assert (status, "plugins=[my_solvers] on the command line" in errors) == (2, True)
    assert "my_solvers" not in sys.modules


def test_parameters_of_any_type_reach_the_solver_and_the_help(cli, plugin):
    more = """
        sizes: "tuple[int, ...]" = (1, 2)  # in $ and cents
        rate: float = field(default=None, metadata={"help": "how fast"})
        table: dict = field(default_factory=lambda: {"a": 1})
        choose: object = max

        def __post_init__(self):
            assert (self.sizes, self.rate, self.choose) == ((3, 4), 1.0, max)
"""
    text = SOURCE.replace("in reverse\n", f"in reverse{more}").replace("@qtorch.register\n", "")
    plugin.write_text(text.replace("import dataclass", "import dataclass, field"))
    output = cli("plugins=[my_solvers]", *RUN, "--help")[1]
    assert re.search(r"iterated_greedy +Colors greedily", output)
    assert re.search(r"solver.shuffle=3 +this often", output)
    assert re.search(r"sizes=\[1,2\] +in \$ and cents\n +solver.rate=null +how fast", output)
    options = "solver.sizes=[3,4]", "solver.rate=1", "stop.generations=1", "hydra.run.dir=run"
    assert cli("plugins=[my_solvers]", *RUN, *options)[::2] == (0, "")
    assert cli("plugins=[my_solvers]", "resume=run", "stop.generations=2")[::2] == (0, "")


@pytest.mark.parametrize(
    ("change", "arguments", "status", "words"),
    [
        (("", ""), "plugins=[]", 2, "needs plugins=[MODULE]"),
        (("", ""), "plugins=[my_solver]", 2, "cannot find the plugin my_solver"),
        (("", ""), "plugins=[no/such.py]", 2, "there is no plugin file"),
        (("", ""), "plugins=[json]", 2, "defines no subclass of qtorch.Solver"),
        (("", ""), "solver.shuffle=often", 2, "solver.shuffle must be a whole number"),
        (("", ""), "solver.shufle=1", 2, "did you mean solver.shuffle"),
        (("int = 3", "int"), "", 2, "solver.shuffle has no default"),
        (("import torch", "import troch"), "", 2, "line 3: ModuleNotFoundError"),
        (("def step(self):", "def step(self)"), "", 2, "SyntaxError"),
        (("def step(", "def stop("), "", 2, "IteratedGreedy lacks step()"),
        (("taken.argmin()", "0"), "", 3, "iterated_greedy, generation 1: best_solution() has one"),
    ],
)
def test_a_fault_gets_one_line(cli, plugin, change, arguments, status, words):
    plugin.write_text(SOURCE.replace(*change))
    ended, output, errors = cli("plugins=[my_solvers]", *RUN, *arguments.split())
    (line,) = errors.splitlines()
    assert (ended, words in line, "verified" in output) == (status, True, False), line
    assert all(each["value"] == 36 and not each["optimal"] for each in saved_results())
