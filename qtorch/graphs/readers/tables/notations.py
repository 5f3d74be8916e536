"""Lines that are rows without being delimited cells: 'a: b c', 'a -> b' and '(1, 2)'."""

import re

from qtorch.graphs.readers.tables.cell_lists import bracketed_items, pieces
from qtorch.graphs.readers.tables.table import Row, Sign

_TUPLE = re.compile(r"\s*(\([^()]*\)|\[[^\[\]]*\]),?\s*")
_LINK = re.compile(r"\s*([^\s,;]+)\s+(?:--?|<?[-=]+>|\u2192|\u2013)\s+([^\s,;]+);?\s*")
_LIST = re.compile(r"([^:,;\t]+?)(:|->)([^:>]*)")
# networkx ends each line of an edge list with a dict of attributes.
_ATTRIBUTES = re.compile(r"[\s,;|]\{(\}|['\"\d])")
_NAMED_ITEM = re.compile(r"^[^:]*\s\{['\"][^:]*['\"]:")
_PRINTED = re.compile(r"\s*+(?:\w+ *= *(?=\[))?([-+.e\d\s;\[\]]++)")
_PARENTHESES = re.compile(r"\([^()]*\)")


def split(
    lines: list[str], sample: list[str], marks: tuple[str, ...]
) -> tuple[list[Row], Sign | None] | None:
    """The rows and what they show, if every line is in one of these notations."""
    pattern = next((each for each in (_TUPLE, _LINK, _LIST) if _all_match(each, sample)), None)
    if pattern is None or (pattern is _LIST and any(map(_NAMED_ITEM.search, sample))):
        return None
    found = {}
    for number, line in enumerate(lines, 1):
        if line.strip() and not line.lstrip().startswith(marks):
            if (match := pattern.fullmatch(line)) is None:
                return None
            found[number] = match
    if pattern is _LIST:
        rows = _lists(found)
        return None if rows is None else (rows, "lists")
    cells = (bracketed_items(m[1]) if pattern is _TUPLE else [m[1], m[2]] for m in found.values())
    return [Row(*row) for row in zip(found, cells, strict=True) if row[1]], "edges"


def _all_match(pattern: re.Pattern[str], sample: list[str]) -> bool:
    return bool(sample) and all(map(pattern.fullmatch, sample))


def _lists(found: dict[int, re.Match[str]]) -> list[Row] | None:
    """Names have colons too, as in 'chr1:100,x', so a list needs more than that."""
    heads = [match[1].strip().strip("\"'") for match in found.values()]
    tails = [match[3].strip().strip("[]{}") for match in found.values()]
    separator = next((each for each in ",;\t" if any(each in tail for tail in tails)), "")
    if not separator and not any(" " in head for head in heads):
        separator = " "
    lists = [[name.strip("'") for name in pieces(tail, separator)] for tail in tails]
    known = set(heads)
    is_spaced = all(not match[3][:1].strip() for match in found.values())
    is_closed = all(known.issuperset(names) for names in lists)
    may_be_cells = separator not in ("", " ") and len(known) < len(heads)
    may_have_weights = separator == " " and any(
        match[2] == "->" and len(names) > 1
        for match, names in zip(found.values(), lists, strict=True)
    )
    if not is_closed and (not is_spaced or may_be_cells or may_have_weights):
        return None
    return [Row(at, [head, *names]) for at, head, names in zip(found, heads, lists, strict=True)]


def bare_numbers(text: str) -> str | None:
    """The rows of an array as MATLAB or NumPy prints it, with blanks between its numbers."""
    match = _PRINTED.fullmatch(text)
    if (
        match is None
        or not re.search(r"[\];]", match[1])
        or not re.search(r"[\d.] +[-\d]", match[1])
    ):
        return None
    if "[" not in text and re.search(r";[ \t]*\S", text):
        return None  # those semicolons separate cells
    rows = re.sub(r"(?<=[\d.])[ \t]*\n(?=[ \t]*[-\d])", " ", match[1]) if "[[" in text else match[1]
    return re.sub(r"[;\]][ \t]*(?=\S)", "\n", rows).translate({ord(each): " " for each in "[];"})


def drop_attributes(lines: list[str]) -> dict[int, str]:
    """Returns them by their lines, from 1."""
    dropped = {}
    for at, line in enumerate(lines):
        match = _ATTRIBUTES.search(line) if line.rstrip().endswith("}") else None
        if match and (match[1] == "}" or ":" in line[match.end() :]):
            lines[at], dropped[at + 1] = line[: match.start()], line[match.start() :]
    return dropped


def hide_tuples(lines: list[str], sample: list[str]) -> bool:
    """networkx writes a node like (0, 1) without quotes. Text has no NUL to mistake for ours."""
    if not sample or not all(line.startswith("(") for line in sample):
        return False
    lines[:] = [_PARENTHESES.sub(lambda m: m[0].replace(", ", "\0"), line) for line in lines]
    return True


def reveal_tuple(cell: str) -> str:
    return cell.replace("\0", ", ")
