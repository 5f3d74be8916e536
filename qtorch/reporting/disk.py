"""Writing files so that no reader, and no crash, ever meets a part of one."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from qtorch.errors import InputError, InputWarning


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    draft = path.with_name(f".{path.name}.part")
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def write_whole(path: Path, content: str | bytes) -> None:
    with whole_file(path) as file:
        file.write(content.encode(errors="replace") if isinstance(content, str) else content)


def check_writable(folder: Path) -> None:
    """Makes the folder. Only a real write shows a full disk or a read-only mount."""
    probe = folder / f"probe{os.getpid()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_whole(probe, "probe")
        probe.unlink()
    except OSError as error:
        raise cannot_write(folder, error) from error


def cannot_write(path: Path, error: OSError) -> InputError:
    return InputError(
        f"cannot write to {path}: {error.strerror}; make room, or choose another folder"
    )


class Mishaps:
    """A disk that fails during a search must not end it. The first failure is a warning."""

    def __init__(self, what: str) -> None:
        self._what, self._has_warned = what, False

    @contextmanager
    def tolerated(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            if not self._has_warned:
                self._has_warned = True
                message = f"cannot write {self._what}: {error.strerror}; the search goes on"
                warnings.warn(message, InputWarning, stacklevel=1)
