"""A search's state as plain data: nested dicts of arrays, numbers, text and None.

A class lists the attributes that change during a search in `SAVED`. Restoring starts from a new
object, made with the same arguments. One that makes parts of itself only when they are needed has a
method `make_room(saved)`, which is called first.
"""

from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np
import torch

# An object's state, by the names of its attributes.
Saved = dict[str, Any]


def capture(value: object, copy: bool = True) -> Any:
    """Without `copy`, the arrays share memory with the search, and change at its next step."""
    if hasattr(value, "SAVED"):
        return {name: capture(getattr(value, name), copy) for name in value.SAVED}
    if is_dataclass(value):
        return {each.name: capture(getattr(value, each.name), copy) for each in fields(value)}
    if isinstance(value, dict):
        return {key: capture(item, copy) for key, item in value.items()}
    if isinstance(value, list):
        return list(value)
    if isinstance(value, torch.Tensor):
        value = value.cpu().numpy()
    if isinstance(value, np.ndarray):
        return value.copy() if copy else value
    return value.item() if isinstance(value, np.generic) else value


def restore(fresh: Any, saved: Any) -> Any:
    """What takes the place of `fresh`. Tensors go to the device of those that they replace."""
    if hasattr(fresh, "SAVED"):
        if hasattr(fresh, "make_room"):
            fresh.make_room(saved)
        for name in fresh.SAVED:
            setattr(fresh, name, restore(getattr(fresh, name, None), saved[name]))
        return fresh
    if is_dataclass(fresh) and not isinstance(fresh, type):
        return replace(fresh, **saved)
    if isinstance(fresh, dict):
        return {key: restore(fresh.get(key), item) for key, item in saved.items()}
    if isinstance(fresh, torch.Tensor):
        return torch.from_numpy(saved.copy()).to(fresh.device)
    return saved.copy() if isinstance(saved, np.ndarray | list) else saved
