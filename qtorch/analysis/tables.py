"""Tables as plain text, CSV, Markdown and LaTeX, with the escapes that each needs."""

import csv
import io
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from qtorch.graphs.labels import guarded

Cells = Sequence[str]
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"}
_LATEX |= {"±": r"$\pm$"} | {character: "\\" + character for character in "&%$#_{}"}
# Markdown leaves an underscore inside a word alone, which keeps names like queen8_8 readable.
_MARKDOWN = re.compile(r"[\\`*|<>\[\]&~$]|(?<![^\W_])_|_(?![^\W_])")
LABEL_COLUMNS = 2
NOTE_WIDTH = 100


@dataclass(frozen=True)
class Table:
    """`rows` are for reading, and `records` have the figures in full for CSV.

    The first `labels` columns are aligned left.
    """

    header: Cells
    rows: Sequence[Cells]
    records: Sequence[Mapping[str, object]] = ()
    labels: int = LABEL_COLUMNS
    notes: Sequence[str] = ()

    def with_notes(self, notes: Sequence[str]) -> "Table":
        return replace(self, notes=[*self.notes, *notes])

    def head(self, most: int) -> "Table":
        if len(self.rows) <= most:
            return self
        rest = f"... and {len(self.rows) - most:,} more in the files."
        return replace(self, rows=self.rows[:most], notes=[rest, *self.notes])

    def text(self) -> str:
        notes = (_wrapped(note, "", "  ") for note in self.notes)
        return as_text(self.header, self.rows, self.labels) + "".join(notes)

    def csv(self) -> str:
        names = list(dict.fromkeys(name for record in self.records for name in record))
        return as_csv(names, ([record.get(name) for name in names] for record in self.records))

    def markdown(self) -> str:
        notes = [_wrapped(_in_markdown(note), "- ", "  ") for note in self.notes]
        return as_markdown(self.header, self.rows) + "\n" * bool(notes) + "".join(notes)

    def latex(self) -> str:
        notes = (_wrapped(note, "% ", "%   ") for note in self.notes)
        return as_latex(self.header, self.rows, self.labels) + "".join(notes)


def cell(figure: object, style: str = "") -> str:
    if figure is None:
        return "-"
    return format(figure, style or (".10g" if isinstance(figure, float) else ""))


def natural(text: str) -> str:
    """Sorts queen8_8 before queen10_10, and 0.15 before 0.2."""
    return re.sub(r"(\d+)(\.\d+)?", lambda at: at[1].zfill(12) + (at[2] or ""), text.casefold())


def as_text(header: Cells, rows: Sequence[Cells], labels: int = LABEL_COLUMNS) -> str:
    lines = [[_one_line(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "".join(
        "  ".join(
            cell.ljust(width) if column < labels else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        ).rstrip()
        + "\n"
        for line in lines
    )


def as_csv(header: Cells, rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    guarded_rows = ([guarded(c) if isinstance(c, str) else c for c in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows([header, *guarded_rows])
    return text.getvalue()


def as_markdown(header: Cells, rows: Iterable[Cells]) -> str:
    header, *escaped = (list(map(_in_markdown, row)) for row in (header, *rows))
    return "".join(f"{line}\n" for line in markdown_lines(header, escaped))


def markdown_lines(header: Cells, rows: Iterable[Sequence[object]]) -> Iterable[str]:
    """Of cells that are Markdown already, each line as soon as its row has come."""
    yield f"| {' | '.join(header)} |"
    yield "|" + "---|" * len(header)
    for row in rows:
        yield f"| {' | '.join(map(str, row))} |"


def as_latex(header: Cells, rows: Iterable[Cells], labels: int = LABEL_COLUMNS) -> str:
    def line(cells: Cells) -> str:
        escaped = ("".join(_LATEX.get(each, each) for each in _one_line(cell)) for cell in cells)
        return " & ".join(escaped) + r" \\"

    columns = "l" * labels + "r" * (len(header) - labels)
    top = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", line(header), r"\hline"]
    return "\n".join([*top, *map(line, rows), r"\hline", r"\end{tabular}", ""])


def _in_markdown(cell: str) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", _one_line(cell))


def _wrapped(note: str, first: str, later: str) -> str:
    wrapper = textwrap.TextWrapper(
        NOTE_WIDTH, first, later, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(_one_line(note)) + "\n"


def _one_line(cell: str) -> str:
    return re.sub(r"[\x00-\x1f]", " ", cell)
