"""What separates the cells of a text table."""

import re
from collections import Counter
from collections.abc import Callable

from qtorch.graphs.readers.numbers import is_number
from qtorch.graphs.readers.tables.table import BLANKS

# In order of preference: names and decimals may have commas, but seldom a tab or a semicolon.
DELIMITERS = ("\t", ";", ",", "|")
_WORD_AND_LIST = re.compile(r"\s*([^\s,]+)(?: +([^\s,]+)((?:, ?[^\s,]+)*))?\s*")


def find_delimiter(lines: list[str]) -> str:
    """The one that splits most `lines` into equally many cells, if it splits most at all."""
    sample = [re.sub(r'"[^"]*"', "x", line[:10_000]) for line in lines]

    def agreeing(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in sample if delimiter in line)
        return counts.total() + max(counts.values(), default=0)

    best = max(DELIMITERS, key=agreeing)
    if sum("\t" in line.strip() for line in sample) == len(sample):
        best = "\t"
    split = [line for line in sample if best in line]
    unsplit = [line for line in sample[1:] if best not in line and len(line.split()) > 1]
    numbers_and_blanks = all(all(map(is_number, line.split())) for line in sample)
    if len(split) <= len(unsplit) // 2 or (numbers_and_blanks and _blanks_split(sample, best)):
        return BLANKS
    return BLANKS if best == "," and _are_names_with_lists(sample) else best


def delimiter_of_names(lines: list[str], is_name: Callable[[str], bool]) -> str | None:
    """The one that sets most known names apart, above all at the start of a line."""

    def found(delimiter: str) -> int:
        rows = (line.split(None if delimiter == BLANKS else delimiter) for line in lines)
        named = ([is_name(cell.strip().strip('"')) for cell in cells] for cells in rows)
        return sum(2 * flags[0] or any(flags) for flags in named)

    best = max((",", *DELIMITERS, BLANKS), key=found)
    return best if found(best) else None


def _blanks_split(sample: list[str], delimiter: str) -> bool:
    """Whether blanks stand between two numbers somewhere, as when they are mixed with tabs."""
    return any(len(cell.split()) > 1 for line in sample for cell in line.split(delimiter)) or (
        delimiter == "\t" and any("\t\t" in line.strip() for line in sample)
    )


def _are_names_with_lists(sample: list[str]) -> bool:
    """'a b,c' is a name and its list, and not the cells 'a b' and 'c', if b also stands alone."""
    matches = [match for line in sample if (match := _WORD_AND_LIST.fullmatch(line))]
    alone = {name.strip() for match in matches for name in (match[3] or "").split(",")}
    alone |= {match[1] for match in matches}
    return len(matches) == len(sample) and any(match[2] in alone for match in matches if match[3])
