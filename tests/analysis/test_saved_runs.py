import json

import pytest

from qtorch import InputError, InputWarning
from qtorch.analysis.saved_runs import read_run, read_runs
from qtorch.graphs.generators import queen
from qtorch.reporting import ResultFiles
from tests.support import run


def saved(folder, **changes):
    result = run(queen(5, 5), "qea_gcp", 5, observers=[ResultFiles(folder)])
    path = folder / "result.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))
    return result


def test_a_run_reads_back(tmp_path):
    result, read = saved(tmp_path), read_run(tmp_path)
    assert (read.solver, read.value, read.seconds) == ("qea_gcp", result.value, result.seconds)
    assert read.seconds_to(result.value) == result.seconds_to_best
    assert read.seconds_to(result.value - 1) is None


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stop_reason": "interrupted"}, "did not run to its end"),
        ({"seconds": float("nan")}, "is damaged"),
        ({"history": 3}, "is damaged"),
    ],
)
def test_what_would_bias_the_figures_is_skipped(tmp_path, changes, words):
    saved(tmp_path / "whole")
    saved(tmp_path / "other", **changes)
    with pytest.warns(InputWarning, match=words):
        assert len(read_runs([tmp_path / "whole", tmp_path / "other"])) == 1


def test_a_later_format_is_refused(tmp_path):
    saved(tmp_path, format=99)
    with pytest.raises(InputError, match="needs a newer qtorch"):
        read_run(tmp_path)
