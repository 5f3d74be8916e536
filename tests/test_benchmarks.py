"""The benchmarks' lists, arithmetic and journal."""

import pytest
from omegaconf import OmegaConf

from benchmarks import side_by_side
from benchmarks.journal import Journal
from benchmarks.time_to_target import Trial, describe
from qtorch.analysis.papers import published_values
from qtorch.cli.schema import config_folder


@pytest.mark.parametrize(("solver", "count"), [("qea_gcp", 36), ("qea_mcp", 40), ("ma_gcp", 23)])
def test_a_papers_preset_has_the_papers_graphs(solver, count):
    preset = OmegaConf.load(config_folder() / f"experiment/{solver}_paper.yaml")
    assert preset.hydra.sweeper.params.graph.split(", ") == list(published_values(solver))
    assert len(published_values(solver)) == count


def test_failed_runs_count_toward_the_expected_time():
    assert describe([Trial(True, 1), Trial(False, 10), Trial(True, 3)]) == "7 s (2/3)"
    assert describe([Trial(False, 10)] * 2) == "over 20 s (0/2)"


def test_a_journal_resumes(tmp_path):
    Journal(tmp_path / "j").recall(["a", 1], lambda: {"value": 1})
    assert Journal(tmp_path / "j").recall(["a", 1], lambda: {"value": 2}) == {"value": 1}


def test_two_checkouts_are_compared_by_expected_time():
    def pair(ours, theirs):
        keys = ("reached", "seconds", "course")
        return {
            "ours": dict(zip(keys, ours, strict=True)),
            "theirs": dict(zip(keys, theirs, strict=True)),
        }

    pairs = [
        pair((True, 1, "a"), (True, 1, "a")),
        pair((True, 1, "b"), (True, 2, "c")),
        pair((False, 10, "d"), (True, 3, "d")),
    ]
    cells, ratio = side_by_side.row(side_by_side.Target("hybrid_gcp", "g", 7, 10), pairs)
    assert (cells, ratio) == (["g = 7", "6 s (2/3)", "2 s (3/3)", "3.00", "1/2"], 3)
