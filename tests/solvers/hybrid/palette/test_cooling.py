import numpy as np

from qtorch.solvers.hybrid.palette.cooling import RUNGS, Cooling
from tests.solvers.hybrid.palette.cases import model_of
from tests.support import complete


def test_a_run_lingers_where_the_cost_falls():
    cooling = Cooling(model_of(complete(3), 4, minimize="proximity"))
    heights = np.arange(RUNGS) + 0.5
    cooling.record(heights, np.interp(heights, [20, 26], [900, 300]), 1)
    course = cooling.heights(np.linspace(0, 1, 101), 0)
    assert course[0] > 20 and course[75] < 28 and course[-1] == RUNGS
    assert (np.diff(cooling.temperatures(course)) < 0).all()
