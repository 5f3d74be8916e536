"""Compiled kernels on disk, in a folder that any number of jobs and machines may share.

Numba's own cache numbers its files in an index, so two jobs can give one number to different code.
Here a file is named after all that its code depends on, and appears whole or not at all. That needs
no lock, which a network file system may lack and a killed job may leave behind.
"""

import hashlib
import pickle
import secrets
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import llvmlite
import numba
import numpy as np
from numba.core import caching, serialize, sigutils
from numba.core.base import BaseContext
from numba.core.compiler import CompileResult

_VERSIONS = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
_CHECKSUM_BYTES = hashlib.sha256().digest_size


class DiskCache(caching.NullCache):
    """Keeps the compiled forms of `function` in `folder`, which is named after their sources."""

    _has_warned = False

    def __init__(self, function: Callable[..., object], folder: Path) -> None:
        self._function, self._folder = function, folder

    def load_overload(self, signature: object, context: BaseContext) -> CompileResult | None:
        context.refresh()
        try:
            content = self._file(signature, context).read_bytes()
        except OSError:
            return None
        checksum, pickled = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum != hashlib.sha256(pickled).digest():  # as a machine's crash may leave it
            return None
        return CompileResult._rebuild(context, *pickle.loads(pickled))

    def save_overload(self, signature: object, compiled: CompileResult) -> None:
        if compiled.library.has_dynamic_globals:  # addresses that hold in this process only
            return
        pickled = serialize.dumps(compiled._reduce())
        file = self._file(signature, compiled.target_context)
        try:
            _write_whole(file, hashlib.sha256(pickled).digest() + pickled)
        except OSError as error:
            if not DiskCache._has_warned:
                DiskCache._has_warned = True
                message = (
                    f"cannot keep compiled kernels in {self._folder.parent}: {error.strerror}; "
                    "every start compiles them again until QTORCH_CACHE names a folder with room"
                )
                warnings.warn(message, RuntimeWarning, stacklevel=1)

    def _file(self, signature: object, context: BaseContext) -> Path:
        function = self._function
        kinds, _ = sigutils.normalize_signature(signature)
        enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
        identity = (
            (function.__module__, function.__qualname__, function.__code__.co_firstlineno),
            enclosed and serialize.dumps(enclosed),
            [str(kind) for kind in kinds],
            context.codegen().magic_tuple(),  # the CPU and its features
            (*_VERSIONS, int(numba.config.OPT), numba.config.BOUNDSCHECK),
        )
        digest = hashlib.sha256(repr(identity).encode()).hexdigest()[:24]
        return self._folder / f"{function.__name__}-{digest}.kernel"


def _write_whole(file: Path, content: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_suffix(f".{secrets.token_hex(8)}.draft")
    try:
        draft.write_bytes(content)
        draft.replace(file)
    finally:
        with suppress(OSError):
            draft.unlink()
