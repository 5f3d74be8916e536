"""`classes.csv`: a row for each color, with its load and its members."""

import csv
import io
import re
from collections.abc import Hashable, Iterator

from qtorch.engine import Result
from qtorch.engine.classes import color_classes
from qtorch.engine.wording import terms_of
from qtorch.engine.wording.details import load_noun
from qtorch.graphs import Graph
from qtorch.graphs.labels import guarded, label_text

_LONGEST_CELL = 32_000  # Excel's limit is 32,767
_BETWEEN = ", "
_NEEDS_QUOTES = re.compile(r'[\n;|,"()]')


def classes_csv(result: Result, graph: Graph) -> str:
    """Members that one cell cannot hold go on in further rows, which have no figures."""
    terms, load = terms_of(result), load_noun(result, graph)
    members = "edges" if "edges" in result.variant else terms("vertices")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([terms("color"), load, "seats" if load == "students" else "capacity", members])
    for each in color_classes(result, graph):
        figures = [each.load, each.capacity]
        for cell in _cells(each.members):
            writer.writerow([guarded(each.name), *figures, guarded(cell)])
            figures = [None, None]
    return text.getvalue()


def _cells(members: list[Hashable]) -> Iterator[str]:
    names, length = list[str](), 0
    for name in map(_name, members):
        if names and length + len(name) > _LONGEST_CELL:
            yield _BETWEEN.join(names)
            names, length = [], 0
        names.append(name)
        length += len(name) + len(_BETWEEN)
    yield _BETWEEN.join(names)


def _name(label: Hashable) -> str:
    if isinstance(label, str) and _NEEDS_QUOTES.search(label):
        return '"' + label.replace('"', '""') + '"'
    return label_text(label)
