import pytest
from hypothesis import given
from hypothesis import strategies as st

from qtorch.reporting.staircase import NEAR, Staircase


def smoothed(points, weight=0.6):
    """As TensorBoard draws them by default."""
    total = 0.0
    for count, (step, value) in enumerate(points, 1):
        total = weight * total + (1 - weight) * value
        yield step, total / (1 - weight**count)


def drawn(jumps, end, flushes=(), least_width=0):
    stairs, points = Staircase(), []
    for step, value in jumps:
        stairs.jump(step, value)
        if step in flushes:
            points += stairs.points_until(step)
    return points + stairs.last_points(end, 200, least_width)


@given(st.sets(st.integers(0, 10**4), min_size=1, max_size=40), st.integers(0, 500), st.data())
def test_the_points_follow_the_jumps_to_the_end(steps, rest, data):
    jumps = [(step, -index) for index, step in enumerate(sorted(steps))]
    points = drawn(jumps, max(steps) + rest, data.draw(st.sets(st.sampled_from(sorted(steps)))))
    assert (points[0], points[-1]) == (jumps[0], (max(steps) + rest, jumps[-1][1]))
    assert [step for step, _ in points] == sorted({step for step, _ in points})
    for step, value in points:
        now, lately = (
            min(each for at, each in jumps if at <= max(until, jumps[0][0]))
            for until in (step, step / NEAR)
        )
        assert now <= value <= lately


@pytest.mark.parametrize("flushes", [(), (100, 400_000, 900_000)])
def test_smoothing_leaves_the_stairs_flat_and_reaches_a_jump_at_the_very_end(flushes):
    points = drawn([(100, 30), (400_000, 20), (900_000, 19)], 900_000, flushes, least_width=200)
    shown = dict(smoothed(points))
    assert [shown[step] for step in (399_999, 400_010, 899_999, 900_200)] == pytest.approx(
        [30, 20, 20, 19], abs=0.05
    )


def test_one_winner_among_twelve_is_no_outlier():
    losers = [drawn([(1000 * each, 30 - each) for each in range(10)], 10**6) for _ in range(11)]
    winner = drawn([(50, 22), (700, 17)], 700, least_width=200)
    values = sorted(value for points in (*losers, winner) for _, value in smoothed(points))
    assert values[len(values) // 20 + 1] == pytest.approx(17, abs=0.01)


def test_a_long_run_of_steady_gains_fits_into_what_tensorboard_keeps():
    jumps = [(10**4 * each, -each) for each in range(1, 20_000)]
    assert len(drawn(jumps, 2 * 10**8)) < 1000


def test_an_island_improves_on_a_generation_that_has_its_point():
    stairs = Staircase()
    stairs.jump(5, 12)
    assert stairs.points_until(5) == [(5, 12)]
    stairs.jump(5, 11)
    assert stairs.last_points(6, 200) == [(5, 11), (6, 11)]
