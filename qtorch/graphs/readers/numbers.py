"""Whole numbers in files: single fields, labels, and large blocks read at NumPy's speed."""

import re
from collections.abc import Hashable, Sequence
from functools import partial
from io import BytesIO

import numpy as np

from qtorch.graphs.edge_values import numbers_of

_PIECE = 2**16  # stays in the cache
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")
_SAVED_FLOAT = re.compile(r"-?((0|[1-9][0-9]*)\.0+|[0-9](\.[0-9]+)?[eE]\+[0-9]+)")
_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


def is_count(field: bytes) -> bool:
    return field.isdigit() and len(field) <= 30


def is_number(text: str) -> bool:
    """With a decimal point or a decimal comma."""
    return len(text) < 100 and _NUMBER.fullmatch(text) is not None


def whole_number(text: str) -> int | None:
    """Also one that was saved as a float: 2.0, 2,0 or 2.000e+00."""
    value = float(text.replace(",", ".")) if is_number(text) else 0.5
    return int(value) if value.is_integer() and abs(value) < 2**53 else None


def quantity(text: str) -> float | None:
    """None for what is no number, and for 1,200, which may be a thousand times another."""
    is_clear = is_number(text) and not _THOUSANDS.fullmatch(text)
    return float(text.replace(",", ".")) if is_clear else None


def without_point(name: str) -> str:
    """2.0 and 2.000e+00 become 2. Any other name stays as it is."""
    is_float = ("." in name or "+" in name) and _SAVED_FLOAT.fullmatch(name)
    return str(number) if is_float and (number := whole_number(name)) is not None else name


def as_labels(names: Sequence[str]) -> Sequence[Hashable]:
    """Numbers if every name is one as it would be printed, so that 007 never becomes 7."""
    return list(map(int, names)) if all(map(_PLAIN_INTEGER.fullmatch, names)) else names


def leading_pairs(block: bytes, delimiter: str | None = None) -> np.ndarray | None:
    """int64 [rows, 2]: the first two columns, if `block` is a regular table of plain numbers.

    Anything else gives None, and is left to a reader that goes line by line and can name a fault.
    """
    separators = b" \t\n" + (delimiter or "").encode()
    if block.translate(None, b"0123456789.eE-" + separators) or not re.search(rb"\d", block):
        return None
    if (fields := _count_plain_fields(block, delimiter)) is None:
        return None
    try:
        pairs = np.loadtxt(
            BytesIO(block), np.int64, comments=None, delimiter=delimiter, usecols=(0, 1), ndmin=2
        )
    except (ValueError, OverflowError):
        return None
    return pairs if fields == len(pairs) * row_width(block, delimiter) else None


def later_columns(
    data: bytes, start: int, titles: Sequence[str], delimiter: str | None = None
) -> dict[str, np.ndarray]:
    """The other columns of what `leading_pairs` has read from `start` on, by titles or places."""
    stream, columns = BytesIO(data), {}
    for at in range(2, row_width(data[start : start + _PIECE], delimiter)):
        stream.seek(start)
        name = "".join(titles[at : at + 1]) or str(at + 1)
        read = partial(np.loadtxt, stream, comments=None, delimiter=delimiter, usecols=at, ndmin=1)
        try:
            columns[name] = read()
        except ValueError:  # a cell like 1.2.3
            stream.seek(start)
            columns[name] = numbers_of(read(dtype=str).tolist())
    return columns


def row_width(block: bytes, delimiter: str | None = None) -> int:
    """The fields in the first line that is not empty."""
    line = re.search(rb"\S[^\n]*", block)
    return len(line[0].split(delimiter.encode() if delimiter else None)) if line else 0


def _count_plain_fields(block: bytes, delimiter: str | None) -> int | None:
    """None if a field starts with a zero that a number would lose."""
    count = 0
    for start in range(0, len(block), _PIECE):
        before = block[start - 1 : start] if start else b"\n"
        after = block[start + _PIECE : start + _PIECE + 1] or b"\n"
        piece = np.frombuffer(before + block[start : start + _PIECE] + after, np.uint8)
        blank = piece <= ord(" ")
        if delimiter:
            blank |= piece == ord(delimiter)
        begins, first, second = blank[:-2] & ~blank[1:-1], piece[1:-1], piece[2:]
        is_padded = (first == ord("0")) & (second - np.uint8(ord("0")) < 10)
        is_padded |= (first == ord("-")) & (second == ord("0"))
        if (begins & is_padded).any():
            return None
        count += int(np.count_nonzero(begins))
    return count


def renumbered(pairs: np.ndarray) -> tuple[Sequence[Hashable], np.ndarray]:
    """The numbers that occur in `pairs`, ascending, and `pairs` as places among them."""
    if pairs.size and pairs.min() >= 0 and pairs.max() < 4 * pairs.size:
        occurs = np.zeros(pairs.max() + 1, dtype=bool)
        occurs[pairs] = True
        return np.flatnonzero(occurs).tolist(), (occurs.cumsum(dtype=np.int32) - 1)[pairs]
    numbers, places = np.unique(pairs, return_inverse=True)
    return numbers.tolist(), places.reshape(pairs.shape)
