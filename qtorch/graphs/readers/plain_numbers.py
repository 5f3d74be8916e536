"""The quick way through a large edge list of numbers alone.

It is taken only where a table's careful reading has nothing to weigh, so both give one graph.
"""

import re
from dataclasses import replace
from functools import partial
from io import BytesIO

import numpy as np

from qtorch.graphs.edge_values import Unread
from qtorch.graphs.graph import Graph
from qtorch.graphs.readers.fits import Listing
from qtorch.graphs.readers.numbers import later_columns, leading_pairs, row_width
from qtorch.graphs.readers.shapes import whole_numbers
from qtorch.graphs.readers.shapes.bipartite import numbered_sides
from qtorch.graphs.readers.shapes.counts import with_numbered_vertices
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables import words
from qtorch.graphs.readers.tables.column import are_far_apart
from qtorch.graphs.readers.tables.delimiters import find_delimiter
from qtorch.graphs.readers.tables.table import BLANKS
from qtorch.graphs.readers.tables.text import table_format

LARGE_BYTES = 2**16
_HEAD_BYTES = 2**13
_LEADING_COMMENTS = re.compile(rb"(?:[ \t]*(?:[#%][^\n]*)?\n)*+")


def read_plain_numbers(source: Source, is_chosen: bool) -> Graph | None:
    """Below any comments, and a header that names two ends. `is_chosen` if the user said so."""
    given = set(source.options.given) - {"format", "encoding", "member"}
    if len(source.lines) < LARGE_BYTES or given or source.suffix in (".adjlist", ".adj"):
        return None
    start = comments.end() if (comments := _LEADING_COMMENTS.match(source.lines)) else 0
    head = source.lines[start : start + _HEAD_BYTES].decode("latin-1").split("\n")[:-1]
    if not head or _says_more(source.lines[:start].decode("latin-1")):
        return None
    delimiter = find_delimiter([line for line in head[:50] if line.strip()])
    separator = None if delimiter in (BLANKS, "\t") else delimiter
    titles = [words.plain(cell) for cell in head[0].split(separator)]
    is_named = words.ends(titles) == (0, 1)
    header = source.lines[start : start + len(head[0])] if is_named else source.lines[:start]
    if is_named:
        start += len(head.pop(0))
    block = source.lines[start:]
    width = row_width(block, separator)
    if width > 4 or (pairs := leading_pairs(block, separator)) is None:
        return None
    if delimiter == "\t" and (b"\t\t" in block or b"\n\t" in block):
        return None
    names = _column_names(header, separator or delimiter.strip(" ") or None, width, is_named)
    values: Unread = (
        partial(later_columns, source.lines, start, names, separator) if width > 2 else {}
    )
    if re.match(rb"\s*%\s*bip\s", source.head):
        return replace(numbered_sides(pairs), values=values).graph(source)
    listing = with_numbered_vertices(
        source, pairs, table_format(delimiter), width == 2 and not is_named
    )
    if width > 2 and not is_chosen and _may_be_entries(listing, titles):
        return None
    if not (is_chosen or is_named):
        if _are_two_kinds(pairs):
            return None
        if width > 2 and _may_not_be_weights(pairs, len(listing.labels), head, separator):
            return None
    del block, pairs  # as large as all that is still to be made
    return replace(listing, values=values).graph(source)


def _column_names(header: bytes, separator: str | None, width: int, is_named: bool) -> list[str]:
    """From a header, or from the last comment if it has a word for each column and names ends."""
    line = header.decode(errors="replace").strip().rpartition("\n")[2].strip("#% ")
    names = [name.strip().strip('"') for name in line.split(separator)]
    titles = list(map(words.plain, names))
    is_header = len(names) == width and (words.ends(titles) or words.short_ends(titles))
    return names if is_named or is_header else []


def _says_more(comments: str) -> bool:
    """Whether the comments tell of another shape, or name other columns than the first two."""
    last = re.split(r"[\s,;|]+", comments.strip().rpartition("\n")[2].strip("#% "))
    names = [words.plain(cell) for cell in last]
    is_header = words.ends(names) not in (None, (0, 1)) or (
        words.students(names) and words.exams(names)
    )
    return bool(is_header or re.match(r"#.*\n# GMT ", comments))


def _are_two_kinds(pairs: np.ndarray) -> bool:
    """A sample that does not show two kinds rules them out."""
    digits = np.char.str_len(pairs[:: len(pairs) // 200 + 1].astype(str))
    return are_far_apart(digits[:, 0], digits[:, 1]) and are_far_apart(
        *(np.char.str_len(np.array([side.min(), side.max()]).astype(str)) for side in pairs.T)
    )


def _may_be_entries(listing: Listing, titles: list[str]) -> bool:
    """A column is called yes or no, or every pair has a row, as in a melted matrix."""
    rows, size = len(listing.ends), len(listing.labels)
    if any(map(words.is_flag, titles[2:])) or rows >= size * (size - 1) // 2:
        return True
    firsts, seconds = (np.count_nonzero(np.bincount(side)) for side in listing.ends.T)
    return bool(rows == firsts * seconds)


def _may_not_be_weights(
    pairs: np.ndarray, size: int, head: list[str], separator: str | None
) -> bool:
    try:
        rows = np.loadtxt(BytesIO("\n".join(head).encode()), np.int64, delimiter=separator, ndmin=2)
    except ValueError:
        return False
    if whole_numbers.counts_rows(rows[:, 0]) and whole_numbers.counts_rows(pairs[:, 0]):
        return True
    # The first column may be an attribute, with none of the names that the next two share.
    first, second, third = (set(column) for column in rows[:, :3].T.tolist())
    if first.isdisjoint(second) and 3 * len(second & third) > len(second | third):
        return True
    has_a_row_each = len(pairs) == size and len(np.unique(pairs[:, 0])) == size
    return has_a_row_each or whole_numbers.avoids_its_ends(rows[:, 0], rows[:, 1], rows[:, -1])
