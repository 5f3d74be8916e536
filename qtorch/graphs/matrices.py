"""The entries of a matrix of NumPy, SciPy or torch, dense or sparse."""

import sys
from typing import Any

import numpy as np

from qtorch.errors import InputError
from qtorch.graphs.limits import check_size


def is_instance(given: object, module: str, *names: str) -> bool:
    """No object can be of a library that has not been imported, so none needs importing."""
    library = sys.modules.get(module)
    return library is not None and isinstance(given, tuple(getattr(library, n) for n in names))


def is_sparse(given: Any) -> bool:
    if is_instance(given, "torch", "Tensor"):
        return str(given.layout) != "torch.strided"
    return is_instance(given, "scipy.sparse", "sparray", "spmatrix")


def dense(given: Any) -> np.ndarray:
    if is_instance(given, "torch", "Tensor"):
        return _for_numpy(given).numpy()
    if isinstance(given, np.ma.MaskedArray):
        is_square = given.ndim == 2 and given.shape[0] == given.shape[1]
        return np.where(given.mask, 0 if is_square else np.nan, given.data)
    try:
        return np.asarray(given)
    except ValueError:
        raise InputError("the rows of a matrix must all have one length") from None


def nonzero_places(given: Any) -> tuple[tuple[int, ...], np.ndarray]:
    """The shape, and the places of the entries other than 0: integers [entries, dimensions]."""
    return nonzero_entries(given)[:2]


def nonzero_entries(given: Any) -> tuple[tuple[int, ...], np.ndarray, np.ndarray]:
    """The same, and those entries."""
    if not is_sparse(given):
        array = dense(given)
        if array.dtype.kind not in "biufc":
            raise InputError(f"an adjacency matrix must hold numbers, not {array.dtype}")
        shape, places, values = array.shape, np.argwhere(array), array[array != 0]
    elif is_instance(given, "torch", "Tensor"):
        entries = _for_numpy(given).to_sparse_coo().coalesce()
        shape, places, values = given.shape, entries.indices().numpy().T, entries.values().numpy()
    else:
        entries = given.tocoo(copy=True)
        entries.sum_duplicates()
        shape, places, values = entries.shape, np.stack(entries.coords, axis=1), entries.data
    check_size("the matrix", max(shape, default=0))
    if (unclear := ~np.isfinite(values)).any():
        found = "NaN" if np.isnan(values[unclear][0]) else "infinity"
        raise InputError(
            f"the matrix has {found} at {places[unclear][0].tolist()}; use 0 for no edge"
        )
    return tuple(shape), places[values != 0], values[values != 0]


def _for_numpy(tensor: Any) -> Any:
    """NumPy has no bfloat16."""
    tensor = tensor.detach().cpu()
    return tensor.float() if tensor.is_floating_point() and tensor.element_size() < 4 else tensor
