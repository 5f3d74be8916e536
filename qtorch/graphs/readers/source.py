"""A file's content: decompressed, and decoded whatever program saved it."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from io import BytesIO, TextIOBase
from pathlib import Path
from typing import IO, Any

from qtorch.errors import InputError
from qtorch.graphs.readers import content
from qtorch.graphs.readers.options import ReadOptions, is_encoding
from qtorch.graphs.readers.origin import Origin

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_HEAD_BYTES = 2**16

Lines = Iterator[tuple[int, list[bytes]]]


class Source(Origin):
    """`data` is the file's bytes, and `lines` the same with line feeds and no UTF-16 or UTF-32."""

    unit, in_memory = "line", False

    def __init__(self, path: Path | IO[Any], options: ReadOptions) -> None:
        if isinstance(path, Path):
            file, data = str(path), content.read_path(path)
        else:
            file, data = _read_open_file(path, options)
        super().__init__(file, options)
        self.name, self.data = content.unpack(file, Path(file).name, data, options.member)
        self.suffix = Path(self.name).suffix.lower()
        self.kind = self._kind()
        self.unit = "line" if self.kind == "text" else "row"

    def _kind(self) -> str:
        """'text', 'workbook' or 'arrays'."""
        if content.is_zip(self.data):
            return content.zip_kind(self.file, self.data)
        is_old_workbook = self.data.startswith(b"\xd0\xcf\x11\xe0")
        return (
            "workbook" if is_old_workbook else "arrays" if self.data[:6] == b"\x93NUMPY" else "text"
        )

    @cached_property
    def head(self) -> bytes:
        return self.lines[:_HEAD_BYTES]

    @cached_property
    def lines(self) -> bytes:
        """Enough for a format whose only text is in comments."""
        data, encoding = self.data, self.options.encoding or _marked_encoding(self.data)
        if encoding is not None:
            data = self._decode(data, encoding).removeprefix("\ufeff").encode(errors="replace")
        if b"\r" in data:
            data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n")
            if b"\n" in data.rstrip():  # published files have stray returns inside their lines
                data = data.replace(b"\r ", b"  ")
            data = data.replace(b"\r", b"\n")
        return data.rstrip(b"\x1a\0")

    @cached_property
    def text(self) -> str:
        """Composed, as an accent may be saved as part of its letter or after it."""
        return unicodedata.normalize("NFC", self._decoded())

    def _decoded(self) -> str:
        data = self.lines
        if b"\0" in data:
            line = data.count(b"\n", 0, data.index(b"\0")) + 1
            raise self.error(line, "this is not text; set graph.format= or graph.encoding=")
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
        declared = re.match(rb"\s*<\?xml[^>]*encoding=.([-\w]+)", data)
        if declared and is_encoding(name := declared[1].decode()) and "utf" not in name.lower():
            return self._decode(data, name)
        if re.search(rb"[\xc2-\xc5][\x80-\xbf]", data) and not re.search(rb"[\x80-\xff]{5}", data):
            raise self.error(line, "a byte that is not UTF-8; remove it, or set graph.encoding=")
        # Western text has its accents among plain letters; other scripts need their own code page.
        if re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", data):
            raise self.error(line, "this is not UTF-8; set graph.encoding= to its code page")
        self.warn(f"line {line} is not UTF-8; reading cp1252, unless graph.encoding= names another")
        return data.decode("cp1252")

    def numbered_fields(self) -> Lines:
        return numbered_fields(self.lines)

    def line_at(self, position: int) -> int:
        return self.text.count("\n", 0, position) + 1

    def unexpected(self, line: int, expected: str, fields: list[bytes]) -> InputError:
        found = b" ".join(fields)[:40].decode(errors="replace")
        return self.error(line, f"expected {expected}, found {found!r}")

    def choose_graph(self, count: int) -> int:
        """Which of the file's `count` graphs to read."""
        index = self.options.index
        if (index or 0) >= count:
            mend = f"graph.index may be 0 to {count - 1}" if count else "there is no graph in it"
            raise InputError(f"{self.file}: {mend}")
        if index is None and count > 1:
            self.warn(f"reading the first of {count:,} graphs; graph.index=1 takes the second")
        return index or 0

    def _decode(self, data: bytes, encoding: str) -> str:
        try:
            return data.decode(encoding)
        except ValueError:
            mend = "get a whole copy, or set graph.encoding="
            raise InputError(f"{self.file} is not valid {encoding}; {mend}") from None


def numbered_fields(data: bytes, first_line: int = 1) -> Lines:
    """The number and the blank-separated fields of each line that is not empty."""
    for number, line in enumerate(BytesIO(data), first_line):
        if fields := line.split():
            yield number, fields


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 20 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _read_open_file(stream: IO[Any], options: ReadOptions) -> tuple[str, bytes]:
    """From where it stands. It is left open."""
    name = getattr(stream, "name", None)
    file = os.fsdecode(name) if name and isinstance(name, str | bytes | Path) else "the open file"
    if isinstance(stream, TextIOBase) and options.encoding is not None:
        raise InputError(
            f"{file} is open as text; give the encoding to open(), or open it as bytes"
        )
    try:
        return file, content.read_stream(file, stream)
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"cannot read {file}: {error}") from error
