"""Warnings about how an input was read, which one thread can silence without the others."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from qtorch.errors import InputWarning

_is_silenced = ContextVar("is_silenced", default=False)


def warn(message: str) -> None:
    if not _is_silenced.get():
        warnings.warn(message, InputWarning, stacklevel=3)


@contextmanager
def silenced() -> Iterator[None]:
    token = _is_silenced.set(True)
    try:
        yield
    finally:
        _is_silenced.reset(token)
