"""A sheet of an Excel or OpenDocument workbook as a table."""

import datetime
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from typing import TYPE_CHECKING
from unicodedata import normalize
from xml.etree import ElementTree

from qtorch.errors import InputError, listed, unknown
from qtorch.graphs.readers.content import DAMAGE
from qtorch.graphs.readers.source import Source
from qtorch.graphs.readers.tables.table import Row, Table, trimmed

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

# The library lays a sheet out in full, so one stray cell far away would take all the memory.
MOST_CELLS = 50_000_000
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>(?:<f.*?(?:</f>|/>))?<v>([^<]*)')


def read_sheets(source: Source) -> dict[str, Table]:
    """The sheet that the options name, or else all those that are visible and not empty."""
    import python_calamine  # few runs read a workbook

    try:
        book = python_calamine.load_workbook(BytesIO(source.data))
        visible = python_calamine.SheetVisibleEnum.Visible
        names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == visible]
        if source.options.sheet is not None:
            names = [_named_sheet(source, book.sheet_names)]
        parts, tables = _sheet_parts(source.data), {}
        for name in names:
            errors = list(_errors(source, name, parts[name])) if name in parts else []
            rows = _rows(book.get_sheet_by_name(name), errors)
            table = Table(source, rows, f"sheet {name!r}", ",", source.options.header)
            tables[name] = table.without_margin()
    except (python_calamine.CalamineError, *DAMAGE, RuntimeError) as error:
        cause = str(error).partition("\n")[0][:100]
        raise source.error(None, f"cannot read this workbook ({cause}); save it anew") from error
    return {name: table for name, table in tables.items() if table.rows}


def read_sheet(source: Source) -> Table:
    """A sheet of one column is a note, and no table."""
    sheets = read_sheets(source)
    tables = {name: t for name, t in sheets.items() if any(row.filled > 1 for row in t.rows)}
    if len(tables := tables or sheets) > 1:
        names = listed(list(tables))
        raise source.error(None, f"the sheets {names} all hold tables; name one with graph.sheet=")
    if not tables:
        raise source.error(None, "there is nothing in the sheet; name another with graph.sheet=")
    return tables.popitem()[1]


def _named_sheet(source: Source, names: list[str]) -> str:
    wanted = str(source.options.sheet).strip()
    by_name = {name.strip().casefold(): name for name in names}
    is_place = wanted.isdecimal() and 0 < int(wanted) <= len(names)
    if wanted.casefold() in by_name and (isinstance(source.options.sheet, str) or not is_place):
        return by_name[wanted.casefold()]
    if is_place:
        return names[int(wanted) - 1]
    raise InputError(f"{source.file}: {unknown('sheet', wanted, names)}")


def _rows(sheet: "CalamineSheet", errors: list[tuple[int, int, str]]) -> list[Row]:
    _, left = sheet.start or (0, 0)
    grid = {
        at: [""] * left + list(map(_text, values))
        for at, values in enumerate(sheet.iter_rows() if sheet.height else ())
        if values.count("") < len(values)
    }
    for row, column, text in errors:
        cells = grid.setdefault(row, [])
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text
    # A cell that is merged downward stands for each of its rows.
    for (first, column), (last, last_column) in sheet.merged_cell_ranges or ():
        text = Row(first, grid.get(first, [])).cell(column) if column == last_column else ""
        for row in range(first, last + 1) if text else ():
            if column < len(grid.get(row, ())):
                grid[row][column] = text
    return [Row(at + 1, cells) for at in sorted(grid) if (cells := trimmed(grid[at]))]


def _text(value: object) -> str:
    if isinstance(value, str):
        return normalize("NFC", value).strip()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def _sheet_parts(data: bytes) -> dict[str, bytes]:
    """The XML of each sheet of an .xlsx file, by name."""
    with suppress(zipfile.BadZipFile, KeyError, ElementTree.ParseError):
        archive = zipfile.ZipFile(BytesIO(data))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.attrib["Id"]: link.attrib["Target"].removeprefix("/xl/") for link in links}
        return {
            sheet.attrib["name"]: archive.read(f"xl/{paths[link]}")
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(
                ".//{*}sheet"
            )
            for key, link in sheet.attrib.items()
            if key.endswith("}id")
        }
    return {}


def _errors(source: Source, name: str, xml: bytes) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of each cell like #N/A, which the library would leave empty."""
    filled = rb'<c r="%s"[^>/]*>'
    letters = max(re.findall(filled % rb"([A-Z]+)\d+", xml), key=_column, default=b"A")
    last = max(map(int, re.findall(filled % rb"[A-Z]+(\d{1,9})", xml)), default=0)
    if last * _column(letters) > MOST_CELLS:
        raise source.error(
            None,
            f"the sheet {name!r} reaches to {letters.decode()}{last}, past the limit of "
            f"{MOST_CELLS:,} cells; delete stray cells, or save it as CSV",
        )
    for match in _ERROR_CELL.finditer(xml) if b't="e"' in xml else ():
        yield int(match[2]) - 1, _column(match[1]) - 1, match[3].decode(errors="replace")


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
