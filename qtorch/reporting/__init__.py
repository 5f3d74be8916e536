"""Observers of a live run: the terminal, TensorBoard, files and a picture."""

from qtorch.reporting.files import Checkpoints, ResultFiles
from qtorch.reporting.picture import Picture
from qtorch.reporting.tensorboard import TensorBoard
from qtorch.reporting.terminal import terminal_observer

__all__ = ["Checkpoints", "Picture", "ResultFiles", "TensorBoard", "terminal_observer"]
