"""The CUDA backend: one fused launch for each operator, and one program for each individual.

Each operator is checked against the CPU's at its first use on a device, and gives way to it if the
two differ, if it does not compile, or if the input is beyond its limits.
"""

from qtorch.kernels.triton_backend import (
    breeding,
    random_words,
    repairs,
    shift,
    tabu,
)
from qtorch.kernels.triton_backend.guard import Guarded

NAME = "triton"

fill_random = Guarded(random_words.fill_random)
repair_coloring = Guarded(repairs.repair_coloring)
repair_clique = Guarded(repairs.repair_clique)
resolve_conflicts = Guarded(breeding.resolve_conflicts)
breed = Guarded(breeding.breed)
shift_conflicts = Guarded(shift.shift_conflicts)
tabu_search = Guarded(tabu.tabu_search)
