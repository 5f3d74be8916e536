"""What the readers share: splitting a file into lines of fields, and pointing at a fault."""

import codecs
import warnings
from collections.abc import Iterator

from qtorch.errors import InputError, InputWarning


def numbered_fields(data: bytes, first_line: int = 1) -> Iterator[tuple[int, list[bytes]]]:
    """The number and the blank-separated fields of each line that is not empty."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    # Published files have stray carriage returns inside lines, so one ends a line only in a file
    # that has no other line ends.
    line_end = b"\n" if b"\n" in data.rstrip() else b"\r"
    for number, line in enumerate(data.split(line_end), first_line):
        if fields := line.split():
            yield number, fields


def is_count(field: bytes) -> bool:
    return field.isdigit() and len(field) <= 30


def line_error(file: str, line: int, expected: str, fields: list[bytes]) -> InputError:
    found = b" ".join(fields)[:40].decode(errors="replace")
    return InputError(f"{file}, line {line}: expected {expected}, found {found!r}")


def warn_of_loops(file: str, count: int) -> None:
    if count:
        message = f"{file}: dropped {count} self loop{'s' * (count != 1)}"
        warnings.warn(message, InputWarning, stacklevel=2)
