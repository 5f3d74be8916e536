"""A file's bytes, out of their compression or archive, and never more than the limit."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import IO, Any

from qtorch.errors import InputError, listed, unknown
from qtorch.graphs import limits

_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError)
_PIECE = 2**24
# What comes with a graph in an archive. KONECT has meta., ent. and rel. files, Toronto a .crs.
_BESIDE_A_GRAPH = re.compile(
    r"(?i)(read[-_ ]?me|licen[cs]e|copying|citation|notice).*|(meta|ent|rel)\..*|\..*|thumbs\.db"
    r"|.*\.(md|html?|pdf|png|jpe?g|svg|bib|docx?|crs)"
)
_ABOUT_VERTICES = re.compile(r"(?i)(^|[._-])(nodes?|vertices|coord|labels?)(name|list)?s?($|\.)")
_OWN_FORMAT = re.compile(r"\.(gml|graphml|gexf|net|mtx|col|clq)$")
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype"}


def read_path(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            _check_length(str(path), path.stat().st_size)
            return file.read() if path.is_file() else read_stream(str(path), file)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def read_stream(file: str, stream: IO[Any]) -> bytes:
    """A pipe or a device may never end."""
    content = BytesIO()
    while piece := stream.read(_PIECE):
        content.write(piece.encode() if isinstance(piece, str) else piece)
        _check_length(file, content.tell())
    return content.getvalue()


def unpack(file: str, name: str, data: bytes, member: str | None) -> tuple[str, bytes]:
    """The name and bytes of the graph in `data`. A workbook, though it is a zip, stays whole."""
    try:
        data = _decompressed(file, data)
        if is_zip(data) and zip_kind(file, data) == "archive":
            name, data = _from_zip(file, data, member)
        elif data[257:262] == b"ustar":
            name, data = _from_tar(file, data, member)
        elif member is not None:
            raise InputError(f"graph.member is for archives, and {file} is none")
        data = _decompressed(file, data)
        if data[257:262] == b"ustar" or (is_zip(data) and zip_kind(file, data) == "archive"):
            raise InputError(f"{file} holds another archive, {name}; unpack it")
    except (*DAMAGE, UnicodeError) as error:
        otherwise = ", or if it is a workbook, save it as CSV" * is_zip(data)
        mend = f"get a whole copy{otherwise}"
        raise InputError(f"{file}: the compressed file is damaged; {mend}") from error
    except RuntimeError as error:  # a password, or a method that Python lacks
        raise InputError(f"{file}: cannot open the archive ({error}); unpack it") from error
    return re.sub(r"(?i)(?<=.)\.(gz|bz2|xz)$", "", name), data


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zip_kind(file: str, data: bytes) -> str:
    """'workbook', 'arrays' or 'archive'. The first two are unpacked whole, so all of it counts."""
    parts = zipfile.ZipFile(BytesIO(data)).infolist()
    names = {part.filename for part in parts}
    if not names & _DOCUMENT_PARTS and not (names and all(n.endswith(".npy") for n in names)):
        return "archive"
    _check_length(file, sum(part.file_size for part in parts))
    return "workbook" if names & _DOCUMENT_PARTS else "arrays"


def _check_length(file: str, length: int) -> None:
    if length > limits.MAX_BYTES:
        raise InputError(f"{file}: more than the limit of {limits.MAX_BYTES:,} bytes of content")


def _decompressed(file: str, data: bytes) -> bytes:
    """Content that is not small is measured first, without being kept."""
    opener = next((each for magic, each in _COMPRESSIONS.items() if re.match(magic, data)), None)
    if opener is None:
        return data
    with opener(BytesIO(data)) as stream:
        start = stream.read(_PIECE)
        if len(start) < _PIECE:
            _check_length(file, len(start))
            return start
        _check_length(file, stream.seek(limits.MAX_BYTES + 1))
        stream.seek(0)
        return stream.read()


def _from_zip(file: str, data: bytes, member: str | None) -> tuple[str, bytes]:
    archive = zipfile.ZipFile(BytesIO(data))
    name = _choose(
        file, [each.filename for each in archive.infolist() if not each.is_dir()], member
    )
    _check_length(file, archive.getinfo(name).file_size)
    with archive.open(name) as stream:  # in pieces, as the size that it claims may be a lie
        return PurePosixPath(name).name, read_stream(file, stream)


def _from_tar(file: str, data: bytes, member: str | None) -> tuple[str, bytes]:
    with tarfile.open(fileobj=BytesIO(data), mode="r:") as archive:
        members = {each.name: each for each in archive if each.isfile()}
        name = _choose(file, list(members), member)
        _check_length(file, members[name].size)
        stream = archive.extractfile(members[name])
        return PurePosixPath(name).name, stream.read() if stream else b""


def _choose(file: str, paths: list[str], member: str | None) -> str:
    names = {path: PurePosixPath(path).name for path in paths if "__MACOSX/" not in path}
    if member is None:
        found = [path for path, name in names.items() if not _BESIDE_A_GRAPH.fullmatch(name)]
        found = _without_companions(found or list(names), names)
    else:
        found = [path for path in names if member == path.removeprefix("./") or member == path]
        if not (found := found or [path for path, name in names.items() if member == name]):
            raise InputError(f"{file}: {unknown('member', member, names)}")
    if len(found) != 1:
        held = listed(found or list(names), most=10) or "nothing"
        raise InputError(f"{file} holds {held}; name the graph with graph.member=")
    return found[0]


def _without_companions(paths: list[str], names: dict[str, str]) -> list[str]:
    """g.mtx comes with g_coord.mtx, g.gml with its story in g.txt, and edges.csv with nodes.csv."""
    kept = [path for path in paths if not _ABOUT_VERTICES.search(names[path])] or paths
    graphs = [path for path in kept if not path.endswith(".txt")]
    stems = {names[path].partition(".")[0] for path in kept}
    return graphs if len(stems) == 1 and graphs and _OWN_FORMAT.search(graphs[0]) else kept
