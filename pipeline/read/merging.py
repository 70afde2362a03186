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
    # Files that differ only in columns of no consequence are joined first, and their columns are chosen once.
    usual, unlike = _roles(merged, given) if others else Columns(), []
    for table in others:
        own = _roles(table, given)
        if table.known == merged.known and (_serves(table, usual, own) or _serves(merged, own, usual)):
            merged.extend(table)
        else:
            unlike.append((table, own))
    if unlike:
        merged.known = _roles(merged, given)
    for table, own in unlike:
        merged.extend(_renamed(table, own, merged))
    return merged


def _serves(table: Table, theirs: Columns, own: Columns) -> bool:
    """Tell whether a table has the columns that another uses, for its text and for each role that both fill."""
    pairs = [(theirs.id, own.id), (theirs.title, own.title), (theirs.date, own.date)]
    has_text = not table.cells.keys().isdisjoint(theirs.text)
    return has_text and all(name in table.cells for name, mine in pairs if name and mine)


def _roles(table: Table, given: Columns) -> Columns:
    """Choose one file's columns. The user's choices hold for the files that have those columns."""
    id_, title, date = (
        name if not name or name in table.cells else None for name in (given.id, given.title, given.date)
    )
    try:
        text = tuple(name for name in given.text if name in table.cells)
        return choose_columns(table, Columns(id_, title, text, date)).columns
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
