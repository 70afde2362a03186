"""Choose among a workbook's sheets. Sheets with one header, such as one for each quarter, are one table."""

from collections.abc import Callable, Sequence

from pipeline.core.errors import UserError
from pipeline.read.table import Table

SHEET = "sheet"
"""The column that says which sheet a row is from, when several were read."""
SHARED_COLUMNS = 0.75  # a later sheet may have gained a column, and is still the same table


def read_sheets(
    read_sheet: Callable[[str], Table], names: Sequence[str], visible: Sequence[str], wanted: str | None
) -> Table:
    """Read the `wanted` sheet, or else the visible one with the most text and all that have its header."""
    if wanted is not None and wanted in names:
        table = read_sheet(wanted)
        table.sheets = [wanted, *(name for name in names if name != wanted)]
        return table
    tables = {name: read_sheet(name) for name in visible or names}
    chosen = _parts_of_one_table(tables)
    label = " + ".join(chosen)
    if wanted not in (None, label):
        raise UserError(f"There is no sheet “{wanted}”. The sheets are: {', '.join(names)}.")
    table = tables[label] if len(chosen) == 1 else _joined({name: tables[name] for name in chosen})
    table.sheets = [label, *(name for name in names if name != label)]
    if len(names) > 1:
        read = f"the sheet “{label}”" if len(chosen) == 1 else f"the sheets {', '.join(chosen)} as one table"
        unread = ", ".join(name for name in names if name not in chosen)
        table.warnings.append(f"Read {read}. Not read: {unread}." if unread else f"Read {read}.")
    return table


def _parts_of_one_table(tables: dict[str, Table]) -> list[str]:
    """Name the sheets to read. One that only repeats rows of larger ones, as a filtered copy does, is left out."""
    largest, *others = sorted(tables, key=lambda name: _text_size(tables[name]), reverse=True)
    alike = [name for name in others if len(tables[name]) and _is_same_header(tables[name], tables[largest])]
    if not alike:
        return [largest]
    shared = sorted(set.intersection(*(_header(tables[name]) for name in [largest, *alike])))
    seen: set[tuple[str, ...]] = set()
    parts = []
    for name in [largest, *alike]:
        cells = {column.casefold(): cells for column, cells in tables[name].cells.items()}
        rows = set(zip(*(cells[column] for column in shared), strict=True))
        if not rows or not rows <= seen:
            parts.append(name)
            seen |= rows
    return [name for name in tables if name in parts]


def _header(table: Table) -> set[str]:
    return set(map(str.casefold, table.cells))


def _is_same_header(one: Table, other: Table) -> bool:
    first, second = _header(one), _header(other)
    return len(first & second) >= SHARED_COLUMNS * max(len(first), len(second))


def _joined(tables: dict[str, Table]) -> Table:
    joined = Table()
    for name, table in tables.items():
        table.cells.setdefault(SHEET, [name] * len(table))
        table.warnings = [f"{name}: {warning}" for warning in table.warnings]
        joined.extend(table)
    return joined


def _text_size(table: Table) -> int:
    return sum(len(cell) for cells in table.cells.values() for cell in cells if not cell[:1].isdigit())
