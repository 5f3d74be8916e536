"""The one solve loop, its stop rules and its result."""

from qtorch.engine.loop import solve
from qtorch.engine.observer import Observer, Progress, Run
from qtorch.engine.result import GraphSummary, Result
from qtorch.engine.stop import Stop

__all__ = ["GraphSummary", "Observer", "Progress", "Result", "Run", "Stop", "solve"]
