"""Labels as Python programs hold them, and as text in result files."""

import json
import re
from collections.abc import Hashable, Iterable
from typing import Any, TypeGuard

# A spreadsheet would run these as formulas. The apostrophes make the guard reversible.
_FORMULA = re.compile(r"'*[-+=@\t\r]")


def plain(value: Any) -> Any:
    """A tensor hashes by identity, so its number must stand in for it."""
    return value.item() if getattr(value, "ndim", None) == 0 else value


def is_collection(given: object) -> TypeGuard[Iterable[Any]]:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes)


def is_missing(value: object) -> bool:
    """None, NaN and their like in pandas name nothing."""
    if isinstance(value, float):
        return value != value
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def label_text(label: Hashable) -> str:
    """An edge, which is a tuple of labels, becomes a JSON list."""
    if isinstance(label, tuple):
        return json.dumps(label, ensure_ascii=False, default=str)
    return str(label)


def guarded(label: Hashable) -> str:
    """The label as a cell that a spreadsheet will not run."""
    text = label_text(label)
    return f"'{text}" if _FORMULA.match(text) and not isinstance(label, int) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
