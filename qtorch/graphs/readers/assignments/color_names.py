"""A palette's names in the cells of a file: alone, in lists, or as the ends of a range."""

import re
from collections.abc import Hashable, Sequence
from contextlib import suppress
from datetime import datetime, time
from functools import cache

from qtorch.errors import InputError, unknown
from qtorch.graphs.labels import label_text, unguarded
from qtorch.graphs.readers.numbers import as_labels, whole_number, without_point
from qtorch.graphs.terms import PLAIN, Terms

# Stands between two cells. No text has it.
_EDGE = "\0"
_BETWEEN = r"""\s,;|\0\[\]{}()'\""""
_RANGE = r"\s*(?:\.\.\.?|\u2026|-|\u2013|\sto\s)\s*"
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?)?")
_TIME = re.compile(r"(\d\d?):(\d\d)(?::00)?")


class ColorNames:
    """A number is a name like any other, and never a place in the palette."""

    def __init__(self, names: Sequence[Hashable], terms: Terms = PLAIN) -> None:
        self.names, self._terms = list(names), terms
        self._numbers = [name for name in names if isinstance(name, int)]
        self.are_numbers = len(self._numbers) == len(names)
        texts = list(map(label_text, names))
        self._places = {_respelled(text): at for at, text in enumerate(texts)}
        self._places |= {text: at for at, text in enumerate(texts)}
        spellings = [*map(_pattern, sorted(texts, key=len, reverse=True)), _MOMENT.pattern]
        name = "|".join([*spellings, _TIME.pattern, r"\d+(?:\.0+)?"])
        self._item = re.compile(
            rf"[{_BETWEEN}]*?(?P<first>{name})(?:{_RANGE}(?P<last>{name}))?(?=[{_BETWEEN}]|\Z)"
        )
        self._listed = cache(self._in_text)

    def find(self, cell: str) -> Hashable | None:
        texts = (cell, unguarded(cell))
        place = next((self._places[text] for text in texts if text in self._places), None)
        place = self._places.get(_respelled(texts[1])) if place is None else place
        return None if place is None else self.names[place]

    def are_in(self, cell: str) -> bool:
        with suppress(InputError):
            return bool(self.listed([cell]))
        return False

    def listed(self, cells: Sequence[str]) -> list[Hashable]:
        """A name with blanks or commas may have been cut into several cells."""
        found = [self.find(cell) for cell in cells]
        return self._listed(_EDGE.join(cells)) if None in found else found

    def one_or_unknown(self, cells: Sequence[str]) -> list[Hashable]:
        """A color that is not in the palette keeps its own name."""
        with suppress(InputError):
            return self.listed(cells)
        return list(as_labels([without_point(unguarded(" ".join(cells)))]))

    def _in_text(self, text: str) -> list[Hashable]:
        names, at = [], 0
        while match := self._item.match(text, at):
            first, last, at = match["first"], match["last"], match.end()
            names += [self._known(first)] if last is None else self._range(first, last)
        if rest := text[at:].strip(" \t\n,;|\0[]{}()'\""):
            raise self._unknown(self._first_stranger(rest if at else text))
        return names

    def _first_stranger(self, text: str) -> str:
        first = re.split(r"[;|\0\n]", text)[0]
        if not any("," in label_text(name) for name in self.names):
            first = first.partition(",")[0]
        ends = [end.strip() for end in re.split(r"\.\.+| - | to ", first)]
        return next((end for end in ends if end and self.find(end) is None), first)

    def _known(self, text: str) -> Hashable:
        if (name := self.find(text)) is None:
            raise self._unknown(text)
        return name

    def _range(self, first: str, last: str) -> list[Hashable]:
        """Between numbers it goes by their values, and otherwise by the palette's order."""
        low, high = whole_number(first), whole_number(last)
        if self.are_numbers and low is not None and high is not None:
            names: list[Hashable] = [name for name in self._numbers if low <= name <= high]
        else:
            low, high = (self.names.index(self._known(end)) for end in (first, last))
            names = self.names[low : high + 1]
        if not names:
            mend = "put the earlier one first" if low > high else "none of the palette lies there"
            text = "the range from {!r} to {!r} has no color; {}"
            raise InputError(self._terms.filled(text, first, last, mend))
        return names

    def _unknown(self, text: str) -> InputError:
        names = list(map(label_text, self.names))
        every = f"the palette has {', '.join(names[:12])}" + ", ..." * (len(names) > 12)
        return unknown(self._terms("color"), text[:60], [] if self.are_numbers else names, every)


def _pattern(name: str) -> str:
    parts = re.split(r"(\s*,\s*|\s+)", name)
    parts[::2] = map(re.escape, parts[::2])
    parts[1::2] = [r"\s*[,\0]\s*" if "," in gap else r"[\s\0]+" for gap in parts[1::2]]
    return "".join(parts)


def _respelled(text: str) -> str:
    """One form for what a spreadsheet, or a cut into cells, makes of a name."""
    text = " ".join(re.sub(r"[,\0]", " ", text).split())
    if clock := _TIME.fullmatch(text):
        return f"{int(clock[1]):02}:{clock[2]}"
    with suppress(ValueError):
        if _MOMENT.fullmatch(text):
            moment = datetime.fromisoformat(text)
            return str(moment.date() if moment.time() == time() else moment)
    return without_point(text)
