"""Spreadsheets: xlsx, xls and ods."""

from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from pipeline.errors import UserError
from pipeline.read.grid import table_from_rows
from pipeline.read.table import Table, cell_text


def read_workbook(path: Path, sheet: str | None = None) -> Table:
    """The named sheet, or else the visible one with the most text."""
    try:
        with path.open("rb") as file:  # given a file, not a name, the library goes by content
            workbook = CalamineWorkbook.from_filelike(file)
        sheets = [meta for meta in workbook.sheets_metadata if meta.typ == SheetTypeEnum.WorkSheet]
        names = [meta.name for meta in sheets]
        if sheet is not None and sheet not in names:
            raise UserError(f"There is no sheet “{sheet}”. The sheets are: {', '.join(names)}.")
        visible = [meta.name for meta in sheets if meta.visible == SheetVisibleEnum.Visible]
        candidates = ((name, _read_sheet(workbook, name)) for name in ([sheet] if sheet else visible or names))
        chosen, table = max(candidates, key=lambda candidate: _text_size(candidate[1]))
    except PasswordError:
        raise UserError("It is protected by a password. Save a copy without one.") from None
    except CalamineError as error:
        raise UserError(f"It is not a spreadsheet that can be opened ({error}).") from None
    table.sheets = [chosen, *(name for name in names if name != chosen)]
    if sheet is None and len(names) > 1:
        table.warnings.append(f"Read the sheet “{chosen}”. Not read: {', '.join(table.sheets[1:])}.")
    return table


def _read_sheet(workbook: CalamineWorkbook, name: str) -> Table:
    sheet = workbook.get_sheet_by_name(name)
    rows = sheet.iter_rows() if sheet.height else ()
    return table_from_rows([cell_text(value) for value in row] for row in rows)


def _text_size(table: Table) -> int:
    return sum(len(cell) for cells in table.cells.values() for cell in cells if not cell[:1].isdigit())
