"""How a cell of a matrix says yes or no."""

import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from qtorch.graphs.readers.numbers import is_number

MISSING = frozenset(["NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "<NA>"])
# What people type in a list that has nothing more.
NOTHING = frozenset(["-", "--", "\u2013", "\u2014", "none", "NONE", "None"])
_TICKS = frozenset("\u2713\u2714\u221a\u2611\u2705")
_CROSSES = frozenset("x\u00d7\u2717\u2718\u274c")
_YES = frozenset(["y", "yes", "t", "true", "ja", "wahr", "oui", "vrai", "*", "\u2022", "\u25cf"])
_YES |= {"enrolled", "registered", "clash", "conflict"}
_NO = frozenset(
    ["", "o", "none", "n", "no", "f", "false", "nein", "falsch", "non", "faux", *"-.\u2013\u2014"]
)


def _plain(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).casefold().rstrip("\ufe0f")


@lru_cache(maxsize=1024)
def mark(cell: str) -> float | None:
    """0 for no, and any other number for yes. None if the cell is no mark."""
    if is_number(text := _plain(cell)):
        return float(text.replace(",", "."))
    if text in _NO or cell in MISSING:
        return 0
    return 1 if text in _YES or text in _TICKS or text in _CROSSES else None


def are_binary(cells: Collection[str]) -> bool:
    return all(mark(cell) in (0, 1) for cell in cells)


def crosses(cells: Collection[str]) -> set[str]:
    return {cell for cell in cells if _plain(cell) in _CROSSES}


def gaps_among(lists: Collection[Sequence[str]]) -> frozenset[str]:
    """What pads `lists` of names. A 0 does among words, or where it comes twice."""
    with_zeros = [names for names in lists if "0" in names]
    is_padding = any(names.count("0") > 1 for names in with_zeros) or (
        with_zeros and not any(name.isdecimal() and name != "0" for row in lists for name in row)
    )
    return MISSING | NOTHING | {"0"} if is_padding else MISSING | NOTHING


def crosses_beside_ticks(cells: Collection[str]) -> set[str]:
    """Alone, a cross says yes. Beside a tick, it says no."""
    has_ticks = any(_plain(cell) in _TICKS for cell in cells)
    return crosses(cells) if has_ticks else set()
