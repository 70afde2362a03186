"""Join the tables of many files into one, even where they call their title, text or date differently."""

from collections.abc import Iterable

from pipeline.core.errors import UserError
from pipeline.read.columns import choose_columns
from pipeline.read.table import Columns, Table


def merge_tables(tables: Iterable[Table], given: Columns) -> Table:
    kinds: dict[object, Table] = {}
    for table in tables:
        kind = table.known if table.known.text else frozenset(map(str.casefold, table.cells))
        if kinds.setdefault(kind, table) is not table:
            kinds[kind].extend(table)
    merged, *others = sorted(kinds.values(), key=len, reverse=True) or [Table()]
    if others:
        merged.known = _roles(merged, given)
    for table in others:
        merged.extend(_renamed(table, _roles(table, given), merged))
    return merged


def _roles(table: Table, given: Columns) -> Columns:
    """Choose one file's columns. The user's choices hold for the files that have those columns."""
    id_, title, date = (
        name if not name or name in table.cells else None for name in (given.id, given.title, given.date)
    )
    try:
        return choose_columns(
            table, Columns(id_, title, tuple(name for name in given.text if name in table.cells), date)
        )
    except UserError:  # it has no text; its rows are listed all the same
        return Columns()


def _renamed(table: Table, own: Columns, merged: Table) -> Table:
    """Give the table's columns the names that `merged` has for the same roles, and `merged` any roles it lacks."""
    theirs = merged.known
    theirs = merged.known = Columns(
        theirs.id or own.id, theirs.title or own.title, theirs.text or own.text, theirs.date or own.date
    )
    pairs = [(own.id, theirs.id), (own.title, theirs.title), (own.date, theirs.date)]
    if not set(own.text) <= set(theirs.text):
        pairs += [(name, theirs.text[0]) for name in own.text]
    moved: dict[str, list[list[str]]] = {}
    for old, new in pairs:
        if old and new:
            moved.setdefault(new, []).append(table.cells[old])
    kept = {name: cells for name, cells in table.cells.items() if name not in dict(pairs)}
    table.cells = {f"{name} 2" if name in moved else name: cells for name, cells in kept.items()}
    for name, columns in moved.items():
        table.cells[name] = ["\n\n".join(dict.fromkeys(filter(None, cells))) for cells in zip(*columns, strict=True)]
    return table
