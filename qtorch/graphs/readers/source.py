"""A file's content: decompressed, and decoded whatever program saved it."""

import bz2
import codecs
import gzip
import lzma
import re
import unicodedata
import warnings
import zlib
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from io import BytesIO
from pathlib import Path
from typing import Any

from qtorch.errors import InputError, InputWarning
from qtorch.graphs import limits
from qtorch.graphs.readers.options import ReadOptions, is_encoding

_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_PIECE = 2**24

Lines = Iterator[tuple[int, list[bytes]]]


class Source:
    """`data` is the file's bytes, and `lines` the same with line feeds and no UTF-16 or UTF-32."""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.file, self.options = str(path), options
        self.data = _read(path)
        self.name = re.sub(r"(?i)(?<=.)\.(gz|bz2|xz)$", "", path.name)
        self.suffix = Path(self.name).suffix.lower()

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

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.file}, line {line}: {message}")

    def unexpected(self, line: int, expected: str, fields: list[bytes]) -> InputError:
        found = b" ".join(fields)[:40].decode(errors="replace")
        return self.error(line, f"expected {expected}, found {found!r}")

    def warn(self, message: str) -> None:
        warnings.warn(f"{self.file}: {message}", InputWarning, stacklevel=2)

    def warn_of_lookalikes(self, names: Iterable[str]) -> None:
        """Typed names that differ only in form may be slips, but only their owner can tell."""
        seen: dict[str, str] = {}
        for name in names:
            first = seen.setdefault(
                unicodedata.normalize("NFKC", name).casefold().rstrip("."), name
            )
            if first != name:
                self.warn(f"{first!r} and {name!r} are two vertices; spell them alike if not")
                return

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


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            oversized = path.stat().st_size > limits.MAX_BYTES
            data = b"" if oversized else file.read() if path.is_file() else _drain(file)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    for magic, opener in _COMPRESSIONS.items():
        if re.match(magic, data):
            data, oversized = _decompress(path, data, opener)
            break
    if oversized or len(data) > limits.MAX_BYTES:
        raise InputError(f"{path}: more than the limit of {limits.MAX_BYTES:,} bytes of content")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook or a zip archive; save it as CSV, or unpack it")
    return data


def _drain(stream: Any) -> bytes:
    """A pipe or a device, which may never end."""
    content = BytesIO()
    while content.tell() <= limits.MAX_BYTES and content.write(stream.read(_PIECE)):
        pass
    return content.getvalue()


def _decompress(path: Path, data: bytes, opener: Callable[..., Any]) -> tuple[bytes, bool]:
    """Content that is not small is measured first, without being kept."""
    try:
        with opener(BytesIO(data)) as stream:
            start = stream.read(_PIECE)
            if len(start) < _PIECE:
                return start, False
            if stream.seek(limits.MAX_BYTES + 1) > limits.MAX_BYTES:
                return b"", True
            stream.seek(0)
            return stream.read(), False
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{path}: the compressed file is damaged; get a whole copy") from error
