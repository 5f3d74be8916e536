"""Labels as text in result files, and back."""

import json
import re
from collections.abc import Hashable

# A spreadsheet would run these as formulas. The apostrophes make the guard reversible.
_FORMULA = re.compile(r"'*[-+=@\t\r]")


def label_text(label: Hashable) -> str:
    """An edge, which is a pair of labels, becomes a JSON list."""
    if isinstance(label, tuple):
        return json.dumps(label, ensure_ascii=False, default=str)
    return str(label)


def guarded(label: Hashable) -> str:
    """The label as a cell that a spreadsheet will not run."""
    text = label_text(label)
    return f"'{text}" if _FORMULA.match(text) and not isinstance(label, int) else text


def unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
