"""Observers of a run: the terminal, TensorBoard and the result files."""

from qtorch.reporting.files import ResultFiles
from qtorch.reporting.tensorboard import TensorBoard
from qtorch.reporting.terminal import terminal_observer

__all__ = ["ResultFiles", "TensorBoard", "terminal_observer"]
