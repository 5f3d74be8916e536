"""The one solve loop: stop rules, the result, checkpoints and islands."""

from qtorch.engine.checkpoint import Checkpoint
from qtorch.engine.islands import Islands
from qtorch.engine.loop import solve
from qtorch.engine.observer import Observer, Progress
from qtorch.engine.result import GraphSummary, Result
from qtorch.engine.run import Run
from qtorch.engine.stop import Stop

__all__ = [
    "Checkpoint",
    "GraphSummary",
    "Islands",
    "Observer",
    "Progress",
    "Result",
    "Run",
    "Stop",
    "solve",
]
