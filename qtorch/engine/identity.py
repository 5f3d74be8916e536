"""What tells a run from any other, beside the keys that its result has anyway."""

import hashlib

import numpy as np

from qtorch.engine.checkpoint import Checkpoint
from qtorch.engine.islands import Islands
from qtorch.engine.result import Solution
from qtorch.engine.search import Search
from qtorch.problems import Coloring


def whole_identity(
    search: Search, resume: Checkpoint | None, incumbent: Solution | None, islands: Islands | None
) -> dict[str, object]:
    """The checkpoint's identity, and what a resumed run may change of its start and its budget."""
    identity = beyond_result(search.identity)
    if isinstance(search.problem, Coloring) and search.problem.constraints.start is not None:
        identity["warm_start"] = _digest(search.problem.constraints.start)
    if incumbent is not None and resume is None:
        identity["incumbent"] = _digest(search.problem.unlabel(incumbent, search.graph))[:8]
    if islands is not None:
        identity["islands.every"] = islands.every
    budget = search.run.stop.from_first_start(resume.seconds if resume else 0)
    return identity | {f"stop.{rule}": limit for rule, limit in budget.items()}


def identity_so_far(search: Search) -> dict[str, object] | None:
    """A run that is resumed for more generations equals one that never stopped, time limit and all.

    That holds until its starts together exceed the limit.
    """
    stop, identity = search.run.stop, search.whole_identity
    is_counted = stop.generations is not None or stop.stagnation is not None
    if identity is None or not is_counted or stop.seconds is None or search.seconds >= stop.seconds:
        return identity
    return identity | {"stop.seconds": stop.from_first_start(0)["seconds"]}


def beyond_result(identity: dict[str, object]) -> dict[str, object]:
    """Of a checkpoint's identity: the hashes of the graph and the problem, and any like them."""
    told = ("solver", "seed", "k", "islands", "island")
    return {key: value for key, value in identity.items() if key.partition(".")[0] not in told}


def _digest(vertices: np.ndarray) -> str:
    return hashlib.sha256(vertices.astype("<i8").tobytes()).hexdigest()
