"""Read spreadsheets in the formats xlsx, xls and ods."""

import re
import zipfile
from functools import partial, reduce

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pipeline.core.errors import UserError
from pipeline.read.formats.sheets import read_sheets
from pipeline.read.grid import table_from_rows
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
    rows = sheet.iter_rows() if sheet.height else ()
    return table_from_rows([cell_text(value) for value in row] for row in rows)
