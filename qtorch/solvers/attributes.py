"""Checkpoints for a solver that has no `SAVED` list: they hold all the attributes that it sets.

Each value is packed as its kind and its content, so that it comes back with the type that it had,
even if the constructor does not make it. No class is ever looked up by a saved name.
"""

import random
import warnings
from collections import Counter, deque
from copy import copy
from typing import Any

import numpy as np
import torch

from qtorch.errors import InputError, InputWarning
from qtorch.state import capture, restore

# `Solver` sets these, and saves those that change.
_INHERITED = {"parameters", "problem", "graph", "kernels", "device"}
_INHERITED |= {"random", "bound", "generation", "evaluations"}
_COLLECTIONS = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}
_PLAIN = (type(None), bool, int, float, str)


class SavedByDefault:
    """`Solver.SAVED`. A subclass that has a list of its own never reaches this as an instance."""

    def __init__(self, *names: str) -> None:
        self._names = names

    def __get__(self, solver: object, owner: type) -> tuple[str, ...]:
        return self._names if solver is None else (*self._names, "own_attributes")


class OwnAttributes:
    """All of them as one attribute, of plain data."""

    def __get__(self, solver: object, owner: type) -> list[Any]:
        packed = []
        for name, value in getattr(solver, "__dict__", {}).items():
            if name not in _INHERITED and not _is_fixed(value):
                try:
                    packed.append([name, _pack(value)])
                except TypeError as error:
                    _warn_once(owner, name, error)
        return packed

    def __set__(self, solver: object, packed: list[Any]) -> None:
        for name, each in packed:
            vars(solver)[name] = _unpack(each, vars(solver).get(name), vars(solver)["device"])


def _is_fixed(value: object) -> bool:
    """Functions, and qtorch's own objects without a state, such as the task and its graph."""
    is_ours = type(value).__module__.startswith("qtorch.") and not hasattr(value, "SAVED")
    is_function = callable(value) and not isinstance(value, torch.nn.Module)
    return is_ours or is_function or isinstance(value, torch.device | torch.dtype | range)


def _pack(value: Any) -> list[Any]:
    if type(value) in _PLAIN:
        return ["plain", value]
    if hasattr(value, "SAVED"):
        return ["object", capture(value)]
    if isinstance(value, torch.Tensor):
        return ["cpu tensor" if value.is_cpu else "tensor", value.detach().cpu().numpy().copy()]
    if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
        return ["array" if isinstance(value, np.ndarray) else "scalar", np.array(value)]
    if type(value) in _COLLECTIONS.values():
        if all(type(each) in _PLAIN for each in value):
            return ["flat", [type(value).__name__, list(value)]]
        return [type(value).__name__, [_pack(each) for each in value]]
    if isinstance(value, deque):
        return ["deque", _pack((list(value), value.maxlen))]
    if isinstance(value, dict):
        items = [[_pack(key), _pack(item)] for key, item in value.items()]
        return ["counter" if isinstance(value, Counter) else "dict", items]
    if isinstance(value, torch.Generator):
        return ["torch generator", value.get_state().numpy()]
    if isinstance(value, np.random.Generator):
        return ["numpy generator", _pack(value.bit_generator.state)]
    if isinstance(value, random.Random):
        return ["generator", _pack(value.getstate())]
    raise TypeError(f"a {type(value).__name__}")


def _unpack(packed: list[Any], fresh: Any, device: torch.device) -> Any:
    """`fresh` is what the constructor has put in that place, if anything."""
    kind, content = packed
    match kind:
        case "plain":
            return content
        case "object":
            if not hasattr(fresh, "SAVED"):
                raise InputError(
                    "the checkpoint holds an object that the solver makes only in a step; make it "
                    "in __init__ to resume"
                )
            return restore(fresh, content)
        case "tensor" | "cpu tensor":
            place = getattr(fresh, "device", device if kind == "tensor" else "cpu")
            return torch.from_numpy(content.copy()).to(place)
        case "array" | "scalar":
            return content.copy() if kind == "array" else content[()]
        case "flat":
            return _COLLECTIONS[content[0]](content[1])
        case "list" | "tuple" | "set" | "frozenset":
            olds = dict(enumerate(fresh)) if isinstance(fresh, list | tuple) else {}
            items = (_unpack(each, olds.get(at), device) for at, each in enumerate(content))
            return _COLLECTIONS[kind](items)
        case "deque":
            return deque(*_unpack(content, None, device))
        case "dict" | "counter":
            olds = fresh if isinstance(fresh, dict) else Counter() if kind == "counter" else {}
            (mapping := copy(olds)).clear()  # which keeps the factory of a defaultdict
            for packed_key, item in content:
                key = _unpack(packed_key, None, device)
                mapping[key] = _unpack(item, olds.get(key), device)
            return mapping
        case "torch generator":
            return (fresh or torch.Generator()).set_state(torch.from_numpy(content.copy()))
        case "numpy generator":
            generator = fresh or np.random.default_rng()
            generator.bit_generator.state = _unpack(content, None, device)
            return generator
        case "generator":
            (generator := fresh or random.Random()).setstate(_unpack(content, None, device))
            return generator
    raise ValueError(f"no place for a saved {kind}")


_warned: set[tuple[type, str]] = set()


def _warn_once(solver: type, name: str, what: Exception) -> None:
    if (solver, name) not in _warned:
        _warned.add((solver, name))
        message = (
            f"a checkpoint cannot hold {solver.__name__}.{name} ({what}), so a resumed run makes "
            "it anew; if it never changes, list the attributes that do in SAVED"
        )
        warnings.warn(message, InputWarning, stacklevel=1)
