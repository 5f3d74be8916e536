"""A result in words, for the terminal, a prompt, a notebook and a picture."""

from qtorch.engine.wording.details import class_lines, detail_rows
from qtorch.engine.wording.display import html_table, one_line
from qtorch.engine.wording.outcome import (
    bound_text,
    conflicts_text,
    cost_text,
    has_no_coloring,
    limit_text,
    optimal_text,
    proof_text,
    room_text,
    runs_text,
    solution_text,
    value_text,
    verdict,
)
from qtorch.engine.wording.terms import number, shown, terms_of

__all__ = [
    "bound_text",
    "class_lines",
    "conflicts_text",
    "cost_text",
    "detail_rows",
    "has_no_coloring",
    "html_table",
    "limit_text",
    "number",
    "one_line",
    "optimal_text",
    "proof_text",
    "room_text",
    "runs_text",
    "shown",
    "solution_text",
    "terms_of",
    "value_text",
    "verdict",
]
