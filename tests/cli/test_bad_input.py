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
        ("solver=qea_gcp solver.runs=3", "solver.runs does not apply to this solver"),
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
