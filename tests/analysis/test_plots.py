from qtorch.analysis import plots
from qtorch.analysis.ranking import leagues
from qtorch.analysis.saved_runs import Trial
from qtorch.analysis.series import compare
from tests.analysis.samples import sample, saved

SERIES = compare(sample([[(1, 9), (2, 7)], [(1, 8)], [(1, 9), (4, 7)]], best_known=7))


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_convergence_follows_the_median_and_explains_itself():
    figure = plots.convergence(SERIES)
    median, best_known = figure.axes[0].lines
    assert median.get_xydata().tolist() == [[1, 9], [2, 8], [4, 7], [10, 7]]
    assert list(best_known.get_ydata()) == [7, 7]
    assert legend_of(figure)[2:] == ["band from best to worst run", "best known"]


def test_a_run_without_a_solution_stays_in_the_median():
    series = compare(sample([[(1, 3.5)], [(2, 1.5)], None], cost="proximity"))
    (axes,) = plots.convergence(series).axes
    assert axes.lines[0].get_xydata().tolist() == [[2, 3.5], [10, 3.5]]
    assert (axes.get_ylabel(), len(axes.lines)) == ("proximity", 1)


def test_time_to_target_rises_with_each_success():
    (line,) = plots.time_to_target(SERIES).axes[0].lines
    assert line.get_xydata().tolist()[1:] == [[2, 1 / 3], [4, 2 / 3], [10, 2 / 3]]


def test_labels_are_short_and_tell_of_a_batch():
    batch = {"settings": {"stop.seconds": 2, "solver.runs": 2}, "batch": [Trial(5, [(1, 5)])] * 2}
    series = compare([saved(5, **batch), saved(5, settings={"solver.runs": 1})])
    names = ["s, runs=1, 10 s", "s, 2 s, batch of 2", "a batch's runs share its seconds"]
    assert legend_of(plots.time_to_target(series)) == names


def test_a_profile_rises_at_each_graphs_ratio():
    values = {"g": (4, 5), "h": (6, 4), "i": (3, 3), "j": (None, 3)}
    runs = [
        saved(value, graph=graph, solver=solver)
        for graph, both in values.items()
        for solver, value in zip("ab", both, strict=True)
    ]
    series = compare(runs)
    first, second = plots.profiles(leagues(series), series).axes[0].lines
    assert first.get_xydata().tolist()[:-1] == [[1, 0.5], [1.5, 0.75]]
    assert second.get_xydata().tolist()[:-1] == [[1, 0.75], [1.25, 1]]
    assert first.get_ydata()[-1] == 0.75


def test_a_solver_without_a_line_is_named():
    series = compare([*sample([5, 5, None], solver="a"), *sample([5, None], solver="b")])
    assert plots.convergence(series).axes[0].get_title().endswith("too few solutions: b")


def test_no_solid_line_covers_another():
    lines = plots.time_to_target(compare([saved(5, solver=s) for s in "abcdefgh"])).axes[0].lines
    assert [line.is_dashed() for line in lines] == [False, *[True] * 7]
