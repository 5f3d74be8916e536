import os
import subprocess
import sys

import networkx as nx

import qtorch
from qtorch import Checkpoint
from qtorch.reporting import Checkpoints
from tests.support import timeless


def test_the_readmes_example_compiles_nothing(tmp_path):
    program = (
        "import networkx as nx, qtorch; graph = nx.petersen_graph();"
        "results = qtorch.color(graph), qtorch.independent_set(graph), "
        "qtorch.color(graph, edges=True); print([(each.value, each.bound) for each in results])"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    output = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert output.strip() == "[(3, 3), (4, 4), (4, 4)]"
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_a_settled_run_resumes(tmp_path):
    for options in ({}, {"k": 3}):
        first = qtorch.color("myciel4", observers=[Checkpoints(tmp_path)], **options)
        resume = Checkpoint.read(tmp_path / "checkpoint.npz")
        assert timeless(qtorch.color("myciel4", resume=resume, **options)) == timeless(first)


def test_evidence_has_the_inputs_labels():
    result = qtorch.color(nx.relabel_nodes(nx.cycle_graph(5), dict(enumerate("abcde"))))
    assert (result.proof["method"], sorted(result.proof["vertices"])) == ("odd_cycle", [*"abcde"])
