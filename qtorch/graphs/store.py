"""Finds a catalog graph's file: in the data folder, then in the cache, then by download."""

import hashlib
import logging
import os
from pathlib import Path

from qtorch.cache import cache_folder
from qtorch.errors import InputError
from qtorch.graphs.catalog import Entry

DOWNLOAD_TIMEOUT_SECONDS = 30

log = logging.getLogger(__name__)


def local_file(entry: Entry) -> Path | None:
    """A file from the cache or the network has the catalog's checksum; the user's own may not."""
    data_folder = os.environ.get("QTORCH_DATA")
    if data_folder and (own := Path(data_folder).expanduser() / entry.file).is_file():
        return own
    cached = _cached(entry)
    return cached if cached.is_file() and has_checksum(cached, entry) else None


def find_file(entry: Entry) -> Path:
    if (local := local_file(entry)) is not None:
        return local
    cached = _cached(entry)
    if os.environ.get("QTORCH_OFFLINE", "").lower() not in ("", "0", "false", "no"):
        cause = f"{cached} has the wrong checksum" if cached.is_file() else "no local copy"
        raise InputError(
            f"{entry.name}: {cause}, and QTORCH_OFFLINE forbids a download; "
            f"unset it, or {_by_hand(entry)}"
        )
    _download(entry, cached)
    return cached


def has_checksum(path: Path, entry: Entry) -> bool:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest() == entry.sha256
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def _cached(entry: Entry) -> Path:
    return cache_folder() / "graphs" / entry.file


def _download(entry: Entry, destination: Path) -> None:
    import pooch  # slow to import, and most runs download nothing

    pooch.get_logger().setLevel(logging.ERROR)
    log.info("Downloading %s from %s", entry.name, entry.url)
    try:
        pooch.retrieve(
            entry.url,
            known_hash=f"sha256:{entry.sha256}",
            fname=destination.name,
            path=destination.parent,
            downloader=pooch.HTTPDownloader(timeout=DOWNLOAD_TIMEOUT_SECONDS),
        )
    except OSError as error:
        raise InputError(
            f"{entry.name}: the download from {entry.url} failed ({_cause(error)}); "
            f"try again, or {_by_hand(entry)}"
        ) from error
    except ValueError as error:
        raise InputError(
            f"{entry.name}: the download from {entry.url} has the wrong checksum and was "
            f"discarded; try again, or {_by_hand(entry)}"
        ) from error


def _cause(error: OSError) -> str:
    if (response := getattr(error, "response", None)) is not None:
        return f"HTTP {response.status_code}"
    return f"{error.strerror}: {error.filename}" if error.filename else type(error).__name__


def _by_hand(entry: Entry) -> str:
    return f"put {entry.file} in a folder and set QTORCH_DATA to that folder"
