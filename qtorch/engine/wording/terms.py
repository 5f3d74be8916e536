"""What a result's words are made of: its task's terms, numbers and labels."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from qtorch.engine.classes import is_timetable
from qtorch.graphs.labels import label_text
from qtorch.graphs.terms import EXAMS, PLAIN, Terms

if TYPE_CHECKING:
    from qtorch.engine.result import Result


def terms_of(result: "Result") -> Terms:
    return EXAMS if is_timetable(result) else PLAIN


def number(value: float, digits: int = 10) -> str:
    """Whole digits are never rounded away."""
    if isinstance(value, int) or 10**digits <= abs(value) < 1e15:
        return f"{round(value):,}"
    return f"{value:,.{digits}g}"


def shown(label: Hashable, most: int = 40) -> str:
    """A label on one line of bounded length."""
    text = " ".join("".join(c if c >= " " else " " for c in label_text(label)).split())
    return text if len(text) <= most else f"{text[: most - 3]}..."
