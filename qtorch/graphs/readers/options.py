"""What a user may say about a file, where its content leaves room for doubt."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from qtorch.checks import check_flag, check_optional_integer
from qtorch.errors import InputError, unknown

DELIMITER_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "\\t": "\t", "space": " "}


@dataclass(frozen=True)
class ReadOptions:
    """None leaves each to the reader. Columns and sheets are names, or numbers from 1."""

    format: str | None = None
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    index: int | None = None
    sheet: str | int | None = None
    member: str | None = None
    comments: str | None = None
    list_separator: str | None = None

    def __post_init__(self) -> None:
        columns = self.columns
        if columns is not None and (not isinstance(columns, list | tuple) or len(columns) != 2):
            raise InputError(f"graph.columns must be two columns, as in [from,to], not {columns!r}")
        if self.header is not None:
            check_flag("graph.header", self.header)
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            raise InputError("graph.delimiter must be one character, tab or space")
        if self.encoding is not None and not is_encoding(self.encoding):
            raise InputError(f"unknown graph.encoding {self.encoding!r}; try utf-8 or cp1252")
        check_optional_integer("graph.index", self.index, 0)
        for name in ("member", "comments", "list_separator"):
            if (text := getattr(self, name)) is not None and not (text and isinstance(text, str)):
                raise InputError(f"graph.{name} must be text, not {text!r}")
        if self.comments != "none" and any(map(str.isalnum, self.comments or "")):
            raise InputError("graph.comments must be characters such as # and %, or none")
        if any(map(str.isalnum, self.within_cells or "")):
            raise InputError("graph.list_separator must be characters such as ; or space, or none")

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        names = [each.name for each in fields(cls)]
        for name in keywords:
            if name not in names:
                raise unknown("option for reading", name, names)
        return cls(**keywords)

    @property
    def given(self) -> list[str]:
        return [each.name for each in fields(self) if getattr(self, each.name) is not None]

    @property
    def separator(self) -> str | None:
        return self.delimiter and DELIMITER_NAMES.get(self.delimiter, self.delimiter)

    @property
    def within_cells(self) -> str | None:
        """The characters that separate the names in one cell. Empty if none do."""
        names = DELIMITER_NAMES | {"none": "", "newline": "\n"}
        return self.list_separator and names.get(self.list_separator, self.list_separator)

    @property
    def numbers_columns(self) -> bool:
        return self.columns is not None and all(isinstance(each, int) for each in self.columns)

    @property
    def for_tables(self) -> bool:
        """Whether any of these speaks of rows and columns."""
        return bool({"columns", "header", "list_separator"}.intersection(self.given))


def is_encoding(name: str) -> bool:
    try:
        "a".encode(name)
    except (LookupError, ValueError, TypeError):
        return False
    return True
