"""Tables as plain text, CSV, Markdown and LaTeX, with the escapes that each needs."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from qtorch.graphs.labels import guarded

Cells = Sequence[str]
_LATEX = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}"}
_LATEX |= {character: "\\" + character for character in "&%$#_{}"}
# Markdown leaves an underscore inside a word alone, which keeps names like queen8_8 readable.
_MARKDOWN = re.compile(r"[\\`*|<>\[\]&~$]|(?<![^\W_])_|_(?![^\W_])")
LABEL_COLUMNS = 2


def as_text(header: Cells, rows: Sequence[Cells]) -> str:
    lines = [[_one_line(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "".join(
        "  ".join(
            cell.ljust(width) if column < LABEL_COLUMNS else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        + "\n"
        for line in lines
    )


def as_csv(header: Cells, rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    guarded_rows = ([guarded(c) if isinstance(c, str) else c for c in row] for row in rows)
    csv.writer(text, lineterminator="\n").writerows([header, *guarded_rows])
    return text.getvalue()


def as_markdown(header: Cells, rows: Iterable[Cells]) -> str:
    escaped = ([_MARKDOWN.sub(r"\\\g<0>", _one_line(cell)) for cell in row] for row in rows)
    return "".join(f"{line}\n" for line in markdown_lines(header, escaped))


def markdown_lines(header: Cells, rows: Iterable[Sequence[object]]) -> Iterable[str]:
    """Of cells that are Markdown already, each line as soon as its row has come."""
    yield f"| {' | '.join(header)} |"
    yield "|" + "---|" * len(header)
    for row in rows:
        yield f"| {' | '.join(map(str, row))} |"


def as_latex(header: Cells, rows: Iterable[Cells]) -> str:
    def line(cells: Cells) -> str:
        escaped = ("".join(_LATEX.get(each, each) for each in _one_line(cell)) for cell in cells)
        return " & ".join(escaped) + r" \\"

    columns = "l" * LABEL_COLUMNS + "r" * (len(header) - LABEL_COLUMNS)
    top = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", line(header), r"\hline"]
    return "\n".join([*top, *map(line, rows), r"\hline", r"\end{tabular}", ""])


def _one_line(cell: str) -> str:
    return re.sub(r"[\x00-\x1f]", " ", cell)
