"""Imported by the process that the islands' ranks are forked from.

Otherwise each rank of each test would start Numba, and both would compile the same kernels.
"""

from qtorch.solvers import registry
from tests.engine.test_islands import GRAPH, SMALL
from tests.support import run

for solver in registry():
    run(GRAPH, solver, 9, threads=1, **SMALL.get(solver, {}))
