"""What a column's cells show about it, each worked out once and only when asked."""

import re
from collections.abc import Collection, Iterable, Iterator
from enum import IntEnum
from functools import cached_property
from itertools import islice

import numpy as np

from qtorch.graphs.readers.numbers import is_number, without_point
from qtorch.graphs.readers.tables import marks, words
from qtorch.graphs.readers.tables.table import Row

SAMPLE = 300
_PADDED = re.compile(r"0\d+")


class Column:
    """`reaching` are those of the `rows` that are long enough, which in a ragged table are few."""

    def __init__(
        self, at: int, title: str, rows: list[Row], reaching: list[Row] | None = None
    ) -> None:
        self.at, self.title, self.name = at, title, words.plain(title)
        self._rows, self._reaching = rows, rows if reaching is None else reaching

    def __str__(self) -> str:
        return f"column {self.title!r}" if self.title else f"column {self.at + 1}"

    @cached_property
    def cells(self) -> list[str]:
        at = self.at
        return [cells[at] if at < len(cells) else "" for _, cells in self._rows]

    @cached_property
    def filled(self) -> list[str]:
        return (
            list(filter(None, self.cells)) if self._reaching is self._rows else list(self._read())
        )

    @cached_property
    def sample(self) -> list[str]:
        return list(islice(self._read(), SAMPLE))

    def first_cells(self, count: int) -> list[str]:
        return [row.cell(self.at) for row in self._rows[:count]]

    def _read(self) -> Iterator[str]:
        return filter(None, (row.cell(self.at) for row in self._reaching))

    @cached_property
    def values(self) -> set[str]:
        """The different cells that are not empty. 2.0 is 2."""
        values = set(self.filled)
        return set(map(without_point, values)) if self.has_points else values

    @cached_property
    def has_points(self) -> bool:
        return any("." in cell or "+" in cell for cell in self.sample)

    @property
    def is_full(self) -> bool:
        return len(self.filled) == len(self._rows)

    @property
    def is_distinct(self) -> bool:
        return len(self.values) == len(self.filled)

    @cached_property
    def is_numeric(self) -> bool:
        """Numbers as quantities are written. One with a leading zero is a name."""
        sample = set(self.sample) - marks.MISSING
        return all(is_number(cell) and not _PADDED.fullmatch(cell) for cell in sample)

    @cached_property
    def is_binary(self) -> bool:
        return marks.are_binary(self.sample) and marks.are_binary(self.values)

    @cached_property
    def integers(self) -> np.ndarray | None:
        """int64 [rows], if every cell is written as one."""
        if not (self.is_numeric and self.is_full) or self.has_points:
            return None
        try:
            return np.array(list(map(int, self.cells)), dtype=np.int64)
        except (ValueError, OverflowError):
            return None

    @cached_property
    def shapes(self) -> set[str]:
        return set(map(shape, self.sample))

    def joined_with(self, others: Iterable["Column"]) -> "Column":
        """A column in this one's place, with the cells of all in each."""
        parts = zip(self._rows, self.cells, *(other.cells for other in others), strict=True)
        rows = [
            Row(row.line, [*[""] * self.at, " ".join(filter(None, cells))]) for row, *cells in parts
        ]
        return Column(self.at, self.title, rows)

    def meets(self, other: "Column") -> bool:
        return not self.values.isdisjoint(other.values)


def shape(name: str) -> str:
    """CS101 and MA20 have one shape, and so have Maths and Linear Algebra."""
    if is_number(name):
        return "0"
    if any(map(str.isdigit, name)):
        return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", name))
    return "letter" if len(name) == 1 else "word" if name.islower() else "Word"


class Difference(IntEnum):
    NONE = 0
    MAYBE = 1  # words on both sides, which show nothing but that none is on both
    CLEAR = 2


def difference(left: Collection[str], right: Collection[str]) -> Difference:
    """Whether two sets of names are of two kinds of things, as students and exams are."""
    if not left or not right or not set(left).isdisjoint(right):
        return Difference.NONE
    ours, theirs = _families(left), _families(right)
    if ours == theirs == {"0"}:
        lengths = [np.fromiter(map(len, side), int) for side in (left, right)]
        return Difference.CLEAR if are_far_apart(*lengths) else Difference.NONE
    if ours & theirs:
        return Difference.MAYBE if ours & theirs == {"word"} else Difference.NONE
    return Difference.CLEAR if min(len(ours), len(theirs)) == 1 else Difference.MAYBE


def are_far_apart(digits: np.ndarray, other_digits: np.ndarray) -> bool:
    return bool(max(digits.min() - other_digits.max(), other_digits.min() - digits.max()) >= 2)


def _families(names: Iterable[str]) -> set[str]:
    stems = set(re.sub(r"\d+", "0", "\0".join(names)).split("\0"))
    return {each if "0" in each else "letter" if len(each) == 1 else "word" for each in stems}
