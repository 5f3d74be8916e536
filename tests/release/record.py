"""Records what a release leaves with its users, in a folder named after its version.

Run it once, with the released code: `PYTHONPATH=CHECKOUT python tests/release/record.py`.
"""

import contextlib
import importlib
import inspect
import json
import pkgutil
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from unittest import mock

from hydra.core.config_store import ConfigStore

import qtorch
from qtorch.cli import main
from qtorch.graphs.generators import random_graph
from qtorch.solvers import Solver, registry

HERE = Path(__file__).resolve().parent
# The runs stop at the first generation, and the release itself resumes them to the second.
STOPPED, LATER = 40, 55
_COMMON = "stop.seconds=null stop.target=null threads=1 device=cpu seed=3"
_QEA = "solver.population=4 solver.local_migration=5 solver.restart=7"
_EVERY_SEARCH = "solver.adaptive=false solver.edge_weighting=1 solver.partial_coloring=1"
_FILES = "precolored=inputs/fixed.csv allowed=inputs/allowed.csv warm_start=inputs/earlier.csv"
RUNS = {
    "qea_gcp": f"solver=qea_gcp graph=queen6_6 {_QEA}",
    "qea_mcp": f"solver=qea_mcp graph=random120_0.8_1 {_QEA}",
    "ma_gcp": "solver=ma_gcp graph=queen6_6 solver.population=6 solver.populations=2",
    "ga_gcp": "solver=ga_gcp graph=queen6_6 solver.runs=6",
    "ga_gcp_k": "solver=ga_gcp graph=queen6_6 solver.runs=20 k=13",
    "hybrid_gcp": f"graph=random90_0.85_1 solver.qbit_share=0.5 {_EVERY_SEARCH}",
    "hybrid_gcp_lists": f"graph=inputs/exams.csv {_FILES} balance=true",
    "hybrid_gcp_edges": "graph=random11_1_0 edges=true",
    "hybrid_gcp_edgeless": "graph=random5_0_0",
    "hybrid_mcp": "solver=hybrid_mcp graph=random150_0.9_1",
    "hybrid_mcp_weighted": "solver=hybrid_mcp graph=inputs/dense.clq weighted=true "
    "solver.exact_share=0.01",
    "hybrid_mcp_independent": "solver=hybrid_mcp graph=random200_0.03_1 complement=true",
}
SWEEP = (
    f"--multirun solver=hybrid_gcp,qea_gcp graph=myciel4 seed=0,1 stop.generations={STOPPED} "
    "stop.seconds=null stop.target=null threads=1 device=cpu log.tensorboard=false"
).split()


def write_inputs(folder):
    exams, dense = random_graph(50, 0.5, 2), random_graph(90, 0.9, 3)
    files = {
        "exams.csv": ["source,target", *(f"exam{u},exam{v}" for u, v in exams.edges)],
        "fixed.csv": ["vertex,color", "exam0,4", "exam1,20"],
        "allowed.csv": ["vertex,colors", "exam2,0-3", "exam3,1 4 7", "exam4,2 20"],
        "earlier.csv": ["vertex,color", *(f"exam{v},{v % 14}" for v in range(50))],
        "dense.clq": [
            f"p edge 90 {dense.num_edges}",
            *(f"n {v} {v % 3 + 10.25}" for v in range(1, 91)),
            *(f"e {u} {v}" for u, v in dense.edges + 1),
        ],
    }
    folder.mkdir()
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")


def command(*words, status=0):
    ConfigStore.instance().repo.pop("graph", None)
    assert main(words) == status, words


def record_run(name, options):
    start = [*options.split(), *_COMMON.split(), f"log.tensorboard={name == 'qea_gcp'}"]
    command(*start, f"stop.generations={STOPPED}", f"hydra.run.dir=runs/{name}")
    if not name.startswith("hybrid"):
        shutil.copytree(f"runs/{name}", f"later/{name}")
        command(f"resume=later/{name}", f"stop.generations={LATER}")
        for path in Path("later", name).glob("*.*"):
            if path.is_file() and path.name not in ("checkpoint.npz", "result.json"):
                path.unlink()


def record_sweep():
    """Ctrl-C ends its last job halfway."""
    advance, halfway = Solver.advance, []

    def interrupted(solver):
        advance(solver)
        if solver.generation == STOPPED // 2:
            halfway.append(solver.name)
            if halfway.count("qea_gcp") == 2:
                signal.raise_signal(signal.SIGINT)

    with mock.patch.object(Solver, "advance", interrupted):
        command(*SWEEP, "hydra.sweep.dir=sweep", status=130)


def leave_out_this_machine(root):
    """Hydra's records and the logs, which nothing reads back, are full of paths."""
    for folder in list(root.rglob(".hydra")):
        shutil.rmtree(folder)
    for path in [*root.rglob("*.log"), *root.rglob("multirun.yaml")]:
        path.unlink()
    for path in root.rglob("*.json"):
        path.write_text(path.read_text().replace(f"{root}/", ""))
    for path in list(root.rglob("events.out.*")):
        path.rename(path.with_name(".".join([*path.name.split(".")[:4], "host"])))


def released_names():
    """Each released name, with its signature if it has one, and likewise a class's methods."""
    packages = pkgutil.walk_packages(qtorch.__path__, "qtorch.")
    whole = ["qtorch.qbits", "qtorch.solvers.base", *(f"qtorch.solvers.{s}" for s in registry())]
    names = {}
    for home in ["qtorch", *(each.name for each in packages if each.ispkg), *whole]:
        module = importlib.import_module(home)
        own = [n for n, each in vars(module).items() if getattr(each, "__module__", "") == home]
        for name in public(own) if home in whole else getattr(module, "__all__", []):
            names[f"{home}:{name}"] = signature_of(thing := getattr(module, name))
            for part in public(vars(thing)) if inspect.isclass(thing) else []:
                names[f"{home}:{name}.{part}"] = signature_of(getattr(thing, part))
    return names


def public(names):
    return [name for name in names if not name.startswith("_")]


def signature_of(thing):
    """As in `graph * k=`: the arguments' names, with = after one that may be left out."""
    if not getattr(thing, "__module__", "").startswith("qtorch") or not callable(thing):
        return None
    words = []
    with contextlib.suppress(ValueError):  # an exception has none
        for each in inspect.signature(thing).parameters.values():
            if each.kind == each.KEYWORD_ONLY and "*" not in words:
                words.append("*")
            if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
                words.append(each.name + "=" * (each.default is not each.empty))
        return " ".join(words)
    return None


def record():
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        write_inputs(Path("inputs"))
        for name, options in RUNS.items():
            record_run(name, options)
        record_sweep()
        command("report", "sweep", "--out", "report")
        Path("report/report.csv").rename("report.csv")
        shutil.rmtree("report")
        leave_out_this_machine(Path.cwd())
        Path("names.json").write_text(json.dumps(released_names(), indent=0) + "\n")
        shutil.copytree(".", folder := HERE / qtorch.__version__)
    with tempfile.TemporaryDirectory() as scratch:
        output = subprocess.check_output([sys.executable, HERE / "program.py"], cwd=scratch)
        (folder / "program.txt").write_bytes(output)


if __name__ == "__main__":
    record()
