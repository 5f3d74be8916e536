"""Several names in one cell, such as 'Maths, Physics' or ['Maths', 'Physics']."""

import re
from collections import Counter
from collections.abc import Callable, Collection

from qtorch.graphs.readers.tables.column import Column
from qtorch.graphs.readers.tables.table import Table
from qtorch.graphs.readers.tables.values import is_list, row_of

# In order of preference: a name may well have a comma.
SEPARATORS = "\n;|,"
_BRACKETED = re.compile(r"\[.*\]|\{.*\}|set\(\)|c\(.*\)", re.S)
_PARENTHESIZED = re.compile(r"\(.*\)", re.S)
_PARENTHESES = re.compile(r"\([^()]*\)")
_ITEM = re.compile(r"'([^']*)'|\"([^\"]*)\"|\w+\.\w+\('?([^()']*)'?\)|(\([^()]*\)|[^,\s][^,]*)")
_BARE_ITEM = re.compile(r"'([^']*)'|(\S+)")


class CellLists:
    """How the cells of `column` would split. `heads` is the column whose lists they would be."""

    def __init__(self, table: Table, heads: Column, column: Column) -> None:
        self.column = column
        # Where the heads have brackets too, those are part of the names.
        self._patterns = [
            pattern
            for pattern in (_BRACKETED, _PARENTHESIZED)
            if not any(map(pattern.fullmatch, heads.sample))
        ]
        self._given = table.origin.options.within_cells
        self.is_bracketed = (
            self._given != ""
            and bool(column.sample)
            and all(map(self._has_brackets, column.sample))
        )
        found = "" if self.is_bracketed else _commonest_separator(column.values)
        self.separators = found if self._given is None else self._given

    @property
    def is_certain(self) -> bool:
        """Whether the cells, or the user, leave no doubt that these are lists."""
        return self.is_bracketed or bool(self._given)

    @property
    def is_possible(self) -> bool:
        return self.is_bracketed or bool(self.separators)

    def split(self, cell: str) -> list[str]:
        if self.is_bracketed and self._has_brackets(cell):
            return bracketed_items(cell)
        return pieces(cell, self.separators)

    def several(self) -> list[list[str]]:
        """The different cells that would be more than one name."""
        return [names for cell in self.column.values if len(names := self.split(cell)) > 1]

    def recurs(self) -> bool:
        """Whether a piece of one cell is also in another."""
        counts = Counter(name for cell in self.column.values for name in set(self.split(cell)))
        return max(counts.values(), default=0) > 1

    def has_known_pieces(self) -> bool:
        """Whether all the pieces of some cell also stand alone."""
        return any(self.column.values.issuperset(names) for names in self.several())

    def has_other_separators(self) -> bool:
        """Whether some lists were typed with another separator, between names that others have."""
        names = {name for cell in self.column.values for name in self.split(cell)}
        split = (pieces(name, SEPARATORS) for name in names)
        return any(len(each) > 1 and not names.isdisjoint(each) for each in split)

    def split_at_blanks_if(self, is_name: Callable[[str], object]) -> bool:
        """Blanks separate too, if nothing else does and they leave nothing but names."""
        spaced = [cell for cell in self.column.values if " " in cell]
        if self.is_possible or self._given is not None or not spaced:
            return False
        if all(is_name(word) for cell in spaced for word in cell.split()):
            self.separators = " "
        return self.is_possible

    def _has_brackets(self, cell: str) -> bool:
        return is_list(cell) or any(pattern.fullmatch(cell) for pattern in self._patterns)


def _commonest_separator(cells: Collection[str]) -> str:
    texts = [_PARENTHESES.sub("", c) if "(" in c else c for c in cells if type(c) is str]
    whole = "".join(texts)
    found = [each for each in SEPARATORS if each in whole]
    return max(found, key=lambda each: sum(each in text for text in texts), default="")


def pieces(cell: str, separators: str) -> list[str]:
    if not any(separator in cell for separator in separators):
        return [cell] if cell else []
    if len(separators) == 1 and '"' not in cell and "(" not in cell:
        return list(filter(None, map(str.strip, cell.split(separators))))
    found = re.findall(rf'\s*"([^"]*)"|((?:\([^()]*\)|[^{re.escape(separators)}])+)', cell)
    return [name for quoted, bare in found if (name := quoted or bare.strip())]


def bracketed_items(cell: str) -> list[str]:
    if isinstance(value := getattr(cell, "value", None), Collection):
        return list(filter(None, row_of(value)))
    inner = cell.removeprefix("set").removeprefix("c")[1:-1]
    pattern = _ITEM if "," in inner or "(" in inner or '"' in inner else _BARE_ITEM
    return [name for match in pattern.findall(inner) if (name := "".join(match).strip())]
