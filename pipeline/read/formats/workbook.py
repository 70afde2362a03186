"""Read spreadsheets in the formats xlsx, xls and ods."""

import re
import zipfile
from collections.abc import Iterator
from functools import partial, reduce

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pipeline.core.errors import UserError
from pipeline.read.formats.sheets import read_sheets
from pipeline.read.formats.spans import holds_for_each_row
from pipeline.read.grid import Row, table_from_rows
from pipeline.read.limits import check_shape
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table, cell_text

_FILLED_CELL = re.compile(rb'c r="([A-Z]{1,3})(\d{1,9})"[^>/]*>')


def read_workbook(source: Source, options: ReadOptions) -> Table:
    _check_extent(source)
    try:
        with source.path.open("rb") as file:  # given a file, not a name, the library goes by content
            workbook = CalamineWorkbook.from_filelike(file)
        sheets = [meta for meta in workbook.sheets_metadata if meta.typ == SheetTypeEnum.WorkSheet]
        names = [meta.name for meta in sheets]
        visible = [meta.name for meta in sheets if meta.visible == SheetVisibleEnum.Visible]
        return read_sheets(partial(_read_sheet, workbook), names, visible, options.sheet)
    except PasswordError:
        raise UserError("It is protected by a password. Save a copy without one.") from None


def _check_extent(source: Source) -> None:
    """Refuse a vast sheet. The library holds a full rectangle, so one cell in a far corner would take all memory."""
    for entry in source.entries:
        if entry.filename.startswith("xl/worksheets/"):
            last_row = last_column = 0
            with zipfile.ZipFile(source.path) as archive, archive.open(entry) as xml:
                while block := xml.read(2**22):
                    if cells := _FILLED_CELL.findall(block):
                        letters = max({column for column, _ in cells}, key=lambda column: (len(column), column))
                        last_column = max(
                            last_column, reduce(lambda number, letter: 26 * number + letter - 64, letters, 0)
                        )
                        last_row = max(last_row, int(cells[-1][1]))
                        check_shape(last_row, last_column)


def _read_sheet(workbook: CalamineWorkbook, name: str) -> Table:
    sheet = workbook.get_sheet_by_name(name)
    return table_from_rows(_unmerged(sheet) if sheet.height else ())


def _unmerged(sheet: CalamineSheet) -> Iterator[Row]:
    """Yield the rows. A date or a label that is merged down over several holds for each, but a text is not repeated."""
    top, left = sheet.start or (0, 0)
    ranges = [(start, end) for start, end in sheet.merged_cell_ranges or () if start[0] > top and start[1] == end[1]]
    merged_at: dict[int, list[tuple[int, int]]] = {}
    for (first, column), (last, _) in ranges:
        merged_at.setdefault(first, []).append((column - left, last))
    held: dict[int, tuple[str, int]] = {}
    for number, values in enumerate(sheet.iter_rows()):
        row = list(map(cell_text, values))
        for column, last in merged_at.get(number, ()):
            if 0 <= column < len(row) and holds_for_each_row(row[column]):
                held[column] = row[column], last
        for column, (cell, last) in held.items():
            row[column] = cell if number <= last else row[column]
        yield row
