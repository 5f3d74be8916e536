from qtorch.analysis import plots
from qtorch.analysis.series import compare
from tests.analysis.samples import saved

HISTORIES = [(1, 9), (2, 7)], [(1, 8)], [(1, 9), (4, 7)]
SERIES = compare([saved(list(history), best_known=7) for history in HISTORIES])


def test_convergence_follows_the_median():
    (line,) = plots.convergence(SERIES).axes[0].lines
    assert line.get_xydata().tolist() == [[1, 9], [2, 8], [4, 7], [12, 7]]


def test_time_to_target_rises_with_each_success():
    (line,) = plots.time_to_target(SERIES).axes[0].lines
    assert line.get_xydata().tolist()[1:] == [[2, 1 / 3], [4, 2 / 3], [12, 2 / 3]]
