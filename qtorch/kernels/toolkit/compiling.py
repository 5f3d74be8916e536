"""Tells whoever listens that time is going into compilation, which is no search time."""

from contextlib import AbstractContextManager

from numba.core import event

# Numba announces its own work under the first names. The others share its mechanism.
FUSING = "qtorch:fusing"
PREPARING = ("numba:compiler_lock", FUSING)
COMPILING = ("numba:compile", FUSING)


def compiling() -> AbstractContextManager[None]:
    return event.trigger_event(FUSING)
