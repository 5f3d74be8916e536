"""The colors that a user has: their names, their capacities and where they lie."""

import math
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from qtorch.checks import check_integer, check_number
from qtorch.errors import InputError, counted, unknown
from qtorch.graphs.labels import is_collection, is_missing, label_text, plain
from qtorch.graphs.readers.palettes import read_palette_file, role_of
from qtorch.graphs.terms import PLAIN, Terms

# The search has a table of every two colors.
MOST_COLORS = 5000
_FARTHEST = 10**15


class _Entry(NamedTuple):
    name: Any
    capacity: Any = None
    position: Any = None


@dataclass(frozen=True)
class Palette:
    """A solver knows a color by its place here. A color without a limit has an infinite capacity.

    One that `is_numbered` was not given: its names are the numbers that the run may use. If it
    `is_ample`, more of them would be of no use.
    """

    names: tuple[Hashable, ...]
    capacities: tuple[float, ...]
    positions: tuple[int, ...]
    is_numbered: bool = False
    is_ample: bool = False

    @classmethod
    def numbered(cls, numbers: Sequence[int], is_ample: bool = False) -> "Palette":
        _check_size(len(numbers))
        return cls(tuple(numbers), (math.inf,) * len(numbers), tuple(numbers), True, is_ample)

    @classmethod
    def of(cls, given: object) -> "Palette":
        """From names, rows of a name, a capacity and a position, a dict by name or a data frame."""
        entries = _entries(given)
        if not entries:
            raise InputError("the palette has no colors; name at least one")
        _check_size(len(entries))
        names = tuple(_name(entry.name) for entry in entries)
        _refuse_repeats(names, list(map(label_text, names)), "name")
        _refuse_repeats(names, names, "name")
        capacities = tuple(_capacity(f" of {each.name!r}", each.capacity) for each in entries)
        return cls(names, capacities, _positions(entries))

    def limited_to(self, capacity: Any, terms: Terms = PLAIN) -> "Palette":
        """`capacity` is one number, one for each color, or a dict. The lower limit holds."""
        if hasattr(capacity, "items"):
            limits = [math.inf] * len(self)
            for name, each in capacity.items():
                limits[self.place_of(name, "capacity", terms)] = _capacity(f" of {name!r}", each)
        elif is_collection(capacity := plain(capacity)):
            limits = [_capacity("", each) for each in capacity]
            if len(limits) != len(self):
                raise InputError(
                    f"capacity has {counted(len(limits), 'number')} for "
                    f"{terms.count(len(self), 'color')}; give one for all, or one for each"
                )
        else:
            check_number("capacity", capacity, 0)
            limits = [capacity] * len(self)
        return replace(self, capacities=tuple(map(min, self.capacities, limits)))

    def __len__(self) -> int:
        return len(self.names)

    @property
    def has_capacities(self) -> bool:
        return min(self.capacities) < math.inf

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        """A file has "6" for 6."""
        places = enumerate(self.names)
        return {key: place for place, name in places for key in (label_text(name), name)}

    def find(self, name: Any) -> int | None:
        name = plain(name)
        if not isinstance(name, Hashable) or isinstance(name, bool):
            return None
        return self._places.get(name, self._places.get(label_text(name)))

    def place_of(self, name: Any, where: str, terms: Terms) -> int:
        if (place := self.find(name)) is not None:
            return place
        if self.is_numbered:
            raise InputError(
                f"{where}: there is no {terms('color')} {name!r}; {terms(self.numbering)}"
            )
        error = unknown(terms("color"), label_text(name), map(label_text, self.names))
        raise InputError(f"{where}: {error}")

    @property
    def numbering(self) -> str:
        return f"with k={len(self)} the colors are 0 to {len(self) - 1}, unless palette names them"


def read_palette(spec: Any) -> Any:
    """What `palette=` takes in Python, from a file's path or from a list."""
    if not isinstance(spec, str | os.PathLike | int | float):
        return spec
    if not os.path.exists(path := os.path.expanduser(str(spec))):  # noqa: PTH110, PTH111
        mend = f"for so many colors, set k={spec}" if str(spec).isdecimal() else "check the path"
        raise InputError(f"palette: there is no file {spec}; {mend}, or list names as [red,green]")
    palette = read_palette_file(Path(path))
    try:
        Palette.of(palette)
    except InputError as error:
        raise InputError(f"{spec}: {error}") from None
    return palette


def _entries(given: Any) -> list[_Entry]:
    if hasattr(given, "to_dicts"):
        given = given.to_dicts()
    elif hasattr(given, "columns") and hasattr(given, "to_dict"):
        is_indexed_by_name = "name" not in map(role_of, map(str, given.columns))
        given = given.to_dict(
            "index" if is_indexed_by_name and given.index.is_unique else "records"
        )
    elif _is_series_by_name(given):
        role = "position" if role_of(str(given.name)) == "position" else "capacity"
        given = [{"name": name, role: each} for name, each in given.items()]
    if isinstance(given, Mapping):
        return [_entry(_named(name, details)) for name, details in given.items()]
    if not is_collection(given) or isinstance(given, set | frozenset):
        raise InputError(f"palette must list the colors in order, not be {given!r:.60}")
    return list(map(_entry, given))


def _is_series_by_name(given: Any) -> bool:
    """Under an index of numbers, such as channels, only a title tells capacities from names."""
    if not (hasattr(given, "index") and hasattr(given, "dtype")):
        return False
    if role := role_of(str(given.name)):
        return role != "name"
    return given.index.dtype.kind not in "iu" or role_of(str(given.index.name)) == "name"


def _named(name: Hashable, details: Any) -> object:
    if isinstance(details, Mapping):
        return {**details, "name": name}
    return (name, *details) if is_collection(plain(details)) else (name, details)


def _entry(given: Any) -> _Entry:
    if isinstance(given, Mapping):
        # A result's own palette has loads too, and may be given again.
        entries: dict[str, Any] = {}
        for key in (key for key in given if key != "load"):
            if (role := role_of(str(key))) is None:
                raise unknown("entry of a color", str(key), _Entry._fields)
            if role in entries:
                raise InputError(f"the palette has the {role} twice, once as {key!r}; keep one")
            entries[role] = given[key]
        return _Entry(**{"name": None, **entries})
    cells = list(given) if is_collection(plain(given)) else [given]
    if not 1 <= len(cells) <= len(_Entry._fields):
        raise InputError(f"a color is a name, a capacity and a position, not {given!r:.60}")
    return _Entry(*cells)


def _name(given: Any) -> Hashable:
    name = plain(given)
    if is_missing(name) or isinstance(name, bool) or not isinstance(name, Hashable) or name == "":
        raise InputError(f"every color of the palette needs a name, and {given!r:.60} is none")
    return name


def _capacity(whose: str, given: Any) -> float:
    if is_missing(given := plain(given)):
        return math.inf
    check_number(f"the capacity{whose}", given, 0)
    return given


def _positions(entries: list[_Entry]) -> tuple[int, ...]:
    given = [plain(entry.position) for entry in entries]
    if all(map(is_missing, given)):
        return tuple(range(len(entries)))
    for entry, position in zip(entries, given, strict=True):
        if is_missing(position):
            raise InputError(f"{entry.name!r} has no position; give one to every color, or to none")
        whole = int(position) if isinstance(position, float) and position.is_integer() else position
        check_integer(f"the position of {entry.name!r}", whole, 0, _FARTHEST)
    _refuse_repeats([entry.name for entry in entries], given, "position")
    return tuple(map(int, given))


def _refuse_repeats(names: Iterable[Hashable], keys: Iterable[Hashable], noun: str) -> None:
    seen: dict[Hashable, Hashable] = {}
    for name, key in zip(names, keys, strict=True):
        if key in seen:
            raise InputError(
                f"the colors {seen[key]!r} and {name!r} have one {noun}; give each its own"
            )
        seen[key] = name


def _check_size(size: int) -> None:
    if size > MOST_COLORS:
        raise InputError(
            f"a palette of {size:,} colors is past the limit of {MOST_COLORS:,}; use fewer"
        )
