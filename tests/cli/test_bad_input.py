from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("graph=quen10_10", "did you mean queen10_10"),
        ("graph=no/such.col", "there is no file no/such.col"),
        ("graph=cut.col", "cut.col, line 2: the file ends after 1 of the 3 edges"),
        ("graph=.", "is a folder"),
        ("graph=", "unknown graph"),
        ("solver=qea_gpc", "did you mean qea_gcp"),
        ("experiment=qea_paper", "did you mean qea_"),
        ("solver=qea_gcp solver.populaton=3", "did you mean solver.population"),
        ("population=3", "did you mean solver.population"),
        ("solver=qea_gcp solver.settle=3", "solver.settle does not apply to this solver"),
        ("solver=qea_gcp solver.runs=0", "solver.runs must be a whole number"),
        ("solver=qea_mcp k=3", "k does not apply to qea_mcp"),
        ("solver=qea_gcp solver.epsilon=0.7", "solver.epsilon must be a number from 0 to 0.5"),
        ("solver=qea_gcp solver.population=0", "solver.population must be a whole number"),
        ("solver=qea_gcp solver.population=10000000000", "would fit"),
        ("solver=ga_gcp solver.runs=10000000000", "solver.runs="),
        ("solver=hybrid_gcp solver.population=3", "must be even"),
        ("seed=abc", "seed must be a whole number, not 'abc'"),
        ("seed=null", "seed cannot be null"),
        ("stop.seconds=-1", "stop.seconds must be a number of at least 0"),
        ("stop.target=soon", "stop.target must be"),
        ("k=0", "k must be a whole number of at least 1"),
        ("log.every=0", "log.every must be"),
        ("device=cuda", "torch finds no CUDA device"),
        ("backend=numa", "did you mean numba"),
        ("seed=0,1", "add --multirun"),
        ("seed=(", "cannot read"),
        ("queen5_5", "try graph=queen5_5"),
        ("--seed=3", "options are written key=value"),
        ("-m graph=glob(nothing*)", "matches no catalog name"),
        ("-m seed=0,abc", "seed must be a whole number"),
        ("-m seed=0,1 solver.runs=3", "solver.runs does not apply"),
        ("-m solver=qea_gcp,ma_gcp solver.settle=3", "solver.settle does not apply"),
        ("-m seed=range(0,0)", "the sweep has no jobs"),
        ("solver=qea_mcp weighted=true", "qea_mcp cannot use weights"),
        ("solver=hybrid_mcp weighted=true", "has no vertex weights"),
        (
            "solver=ma_gcp balance=true",
            "ma_gcp cannot use balance; leave it out, or use hybrid_gcp",
        ),
        ("complement=true", "hybrid_gcp cannot use complement"),
        ("precolored=none.csv", "cannot read none.csv"),
        ("graph=cut.col graph.format=dimcas", "did you mean dimacs"),
        ("graph=queen5_5 graph.header=true", "is for files"),
        ("graph=queen20_20 picture=true", "draws up to 300 vertices"),
        ("resume=nowhere", "holds no run"),
        ("+sed=50", "unknown option 'sed'; did you mean seed"),
        ("++stop.secs=1", "did you mean stop.seconds"),
        ("+solver.k=3", "unknown option 'solver.k'"),
        ("+seed=1", "leave the + out"),
        ("+experiment=qea_gcp_paper", "leave the + out"),
        ("~seed", "every run needs seed"),
        ("seed=${nothing}", "seed: Interpolation key 'nothing' not found"),
        ("reprot outputs", "unknown command 'reprot'; did you mean report?"),
        ("report nowhere", "holds no finished run"),
        ("hydra.run.dir=cut.col/inside", "cannot write to"),
    ],
)
def test_one_line_and_status_2(cli, monkeypatch, arguments, words):
    monkeypatch.setattr("torch.cuda.is_available", lambda: False)
    Path("cut.col").write_text("p edge 3 3\ne 1 2\n")
    status, _, errors = cli(*arguments.split())
    assert status == 2
    (line,) = errors.splitlines()
    assert line.startswith("error: ")
    assert words in line


GLOBAL = "# @package _global_\n"


def with_experiment(cli, text):
    Path("own/experiment").mkdir(parents=True)
    Path("own/experiment/mine.yaml").write_text(text)
    return cli("--config-dir", "own", "experiment=mine", "stop.generations=0")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GLOBAL + "graph: queen6_6", "put '- override /graph: queen6_6' under 'defaults:'"),
        (GLOBAL + "solver: qea_gcp", "put '- override /solver: qea_gcp' under 'defaults:'"),
        (GLOBAL + "sed: 3", "in experiment/mine: unknown option 'sed'; did you mean seed"),
        (GLOBAL + "stop: {seconds: soon}", "stop.seconds must be a number, not 'soon'"),
        (GLOBAL + "stop: 5", "stop holds options such as stop.seconds"),
        (GLOBAL + "stop: [", "mine.yaml, line "),
        ("seed: 3", "first line must be '# @package _global_'"),
    ],
)
def test_a_fault_in_a_users_file_keeps_its_cause(cli, text, words):
    status, _, errors = with_experiment(cli, text)
    (line,) = errors.splitlines()
    assert (status, words in line) == (2, True), line


def test_the_mend_for_a_graph_in_a_file_works(cli):
    status, output, _ = with_experiment(cli, GLOBAL + "defaults:\n  - override /graph: queen6_6")
    assert (status, "hybrid_gcp on queen6_6" in output) == (0, True)
