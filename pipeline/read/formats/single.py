"""Make the table for a file that is one document."""

from pipeline.core.errors import UserError
from pipeline.read import limits
from pipeline.read.sources import Source
from pipeline.read.table import FILE, Columns, Table


def one_document(source: Source, body: str, title: str = "", date: str = "") -> Table:
    """Make a table of one row. A file's timestamps are left out, because they only say when it was saved."""
    if not body.strip() and not title:
        raise UserError("It has no text.")
    check_length(len(body))
    record = {FILE: str(source.name), "title": title, "body": body, "date": date}
    filled = {name: value for name, value in record.items() if value or name == "body"}
    return Table.from_records([filled], Columns(FILE, "title", ("body",), "date"))


def check_length(characters: int) -> None:
    """Refuse a text that is longer than a cell may be."""
    if characters > limits.MAX_CELL_CHARACTERS:
        raise UserError(
            f"It is longer than {limits.MAX_CELL_CHARACTERS:,} characters, which is the limit for one document."
        )
