"""Prints tables as the docs show them."""

from collections.abc import Iterable, Sequence

from qtorch.analysis.tables import markdown_lines


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for line in markdown_lines(header, rows):
        print(line, flush=True)
