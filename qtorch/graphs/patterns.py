"""Where a matrix has entries, as one group of columns for each row.

Whatever a sparse matrix stores is an entry, even a 0: a derivative that vanishes at one point need
not at the next. In a dense one, all but 0 is, and so NaN too.
"""

import os
from io import BytesIO
from numbers import Number
from pathlib import Path
from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.groups import Groups
from qtorch.graphs.labels import is_missing
from qtorch.graphs.limits import check_declared, check_size
from qtorch.graphs.matrices import dense, is_instance, is_sparse
from qtorch.graphs.readers import ReadOptions
from qtorch.graphs.readers.objects.frames import is_frame
from qtorch.graphs.readers.source import Source

_FORMS = "a sparse or dense matrix, a list of rows, a data frame or a Matrix Market file"


def _is_file(given: object) -> bool:
    return isinstance(given, str | os.PathLike) or (
        hasattr(given, "read") and hasattr(given, "closed")
    )


def rows_of(matrix: Any) -> Groups:
    """It may share memory with `matrix`, which is left as it is."""
    if _is_file(matrix):
        matrix = _read(matrix)
    if is_frame(matrix):
        pattern = _of_frame(matrix)
    elif not is_sparse(matrix):
        pattern = _of_dense(matrix)
    elif is_instance(matrix, "torch", "Tensor"):
        pattern = _of_torch(matrix)
    else:
        pattern = _of_scipy(matrix)
    if not pattern.has_canonical_format:
        pattern = pattern.copy()
        pattern.sum_duplicates()
    members = np.require(pattern.indices, np.int32, ["C", "W"])
    return Groups(pattern.shape[1], pattern.indptr.astype(np.int64), members)


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(f"the matrix needs rows and columns, and has the shape {list(shape)}")
    check_size("the matrix", max(shape))


def _of_places(shape: tuple[int, ...], rows: np.ndarray, columns: np.ndarray) -> Any:
    from scipy.sparse import csr_array

    return csr_array((np.ones(len(rows), dtype=bool), (rows, columns)), shape=shape)


def _of_scipy(matrix: Any) -> Any:
    _check_shape(matrix.shape)
    if matrix.format == "dia":  # its conversions drop the zeros
        matrix = type(matrix)((np.ones(matrix.data.shape, bool), matrix.offsets), matrix.shape)
    try:
        if matrix.format not in ("csr", "csc"):
            return _of_places(matrix.shape, *matrix.tocoo().coords)
        entries = np.ones(len(matrix.indices), dtype=bool), matrix.indices, matrix.indptr
        pattern = type(matrix)(entries, shape=matrix.shape)
        pattern.check_format(full_check=True)
    except ValueError as error:
        raise InputError(f"the sparse matrix is malformed: {error}") from None
    return pattern.tocsr()


def _of_torch(tensor: Any) -> Any:
    _check_shape(tensor.shape)
    if tensor.dense_dim():
        raise InputError("the tensor is sparse in one dimension only; make it sparse in both")
    places = tensor.detach().cpu().to_sparse_coo().coalesce().indices().numpy()
    return _of_places(tuple(tensor.shape), *places)


def _of_dense(matrix: Any) -> Any:
    if is_instance(matrix, "torch", "Tensor"):
        matrix = matrix != 0
    array = matrix.filled(0) if isinstance(matrix, np.ma.MaskedArray) else dense(matrix)
    if not array.ndim or hasattr(matrix, "nodes"):
        mend = "for a graph, use color with distance=2"
        raise InputError(f"expected {_FORMS}, not a {type(matrix).__name__}; {mend}")
    _check_shape(array.shape)
    return _of_places(array.shape, *_entries(array, "the matrix"))


def _of_frame(frame: Any) -> Any:
    """A column at a time, as a frame's may be sparse."""
    if is_instance(frame, "pandas", "DataFrame"):
        columns = list(frame.items())
    elif is_instance(frame, "polars", "DataFrame", "LazyFrame"):
        columns = [(column.name, column) for column in frame.lazy().collect()]
    else:
        columns = list(zip(frame.column_names, frame.columns, strict=True))
    rows = [_entries(np.asarray(column), f"the column {name!r}")[0] for name, column in columns]
    numbers = np.arange(len(rows)).repeat([len(each) for each in rows])
    shape = len(columns[0][1]) if columns else 0, len(columns)
    return _of_places(shape, np.concatenate([numbers[:0], *rows]), numbers)


def _entries(array: np.ndarray, what: str) -> tuple[np.ndarray, ...]:
    if array.dtype.kind in "biufc":
        return array.nonzero()
    if array.dtype.kind == "O":
        cells = array.ravel().tolist()
        if all(isinstance(cell, Number | np.bool_) or is_missing(cell) for cell in cells):
            return np.reshape([is_missing(c) or c != 0 for c in cells], array.shape).nonzero()
    raise InputError(f"{what} must hold numbers only, with 0 where there is no entry")


def _read(file: Any) -> Any:
    from scipy.io import mminfo, mmread

    if isinstance(file, str | os.PathLike):
        file = Path(os.path.expanduser(file))  # noqa: PTH111
        if not os.path.exists(file):  # noqa: PTH110
            raise InputError(f"there is no file {file}; give the path of a Matrix Market file")
    source = Source(file, ReadOptions())
    text = source.lines.strip() + b"\n"
    try:
        rows, columns, entries, *_ = mminfo(BytesIO(text))
        check_size(source.file, max(rows, columns))
        if entries > len(text):
            raise ValueError(f"it is too short for {entries:,} entries")
        check_declared(source.file, max(rows, columns), 2 * entries)
        return mmread(BytesIO(text))
    except InputError:
        raise
    except (ValueError, OverflowError) as error:
        raise InputError(f"{source.file} is no whole Matrix Market file: {error}") from None
