"""Warnings as single lines, on the terminal and in the run's log."""

import logging
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from qtorch.errors import InputWarning

log = logging.getLogger(__name__)
log.addHandler(logging.NullHandler())


@contextmanager
def warnings_as_lines() -> Iterator[None]:
    # A log on a full disk would otherwise print a traceback for each line.
    raises, logging.raiseExceptions = logging.raiseExceptions, False
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.simplefilter("ignore", DeprecationWarning)  # those of Hydra's plugins
            warnings.showwarning = _show_warning
            yield
    finally:
        logging.raiseExceptions = raises


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    log.warning("%s", message)
    print(f"warning: {message}", file=sys.stderr)
