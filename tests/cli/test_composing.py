from pathlib import Path

import pytest
from hydra._internal.hydra import Hydra

from tests.support import saved_results

QUICK = ("graph=myciel3", "stop.generations=0", "hydra.sweep.dir=sweep")


def test_a_plain_run_is_composed_once(cli, monkeypatch):
    def counted(*arguments, **keywords):
        calls.append(arguments)
        return compose(*arguments, **keywords)

    calls, compose = [], Hydra.compose_config
    monkeypatch.setattr(Hydra, "compose_config", counted)
    assert (cli(*QUICK)[0], len(calls), len(saved_results())) == (0, 1, 1)


@pytest.mark.parametrize("words", [["hydra.mode=MULTIRUN"], ["--config-dir", "own", "solver=mine"]])
def test_a_sweep_need_not_be_asked_for_by_the_flag(cli, words):
    Path("own/solver").mkdir(parents=True)
    Path("own/solver/mine.yaml").write_text(
        "# @package _global_\ndefaults: [hybrid_gcp@solver]\nhydra: {mode: MULTIRUN}\n"
    )
    status, _, errors = cli(*QUICK, "seed=0,1", *words)
    assert (status, len(saved_results("sweep"))) == (0, 2), errors
