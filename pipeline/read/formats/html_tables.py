"""Read the table of a web page, which is how many trackers and reports export."""

from collections.abc import Iterator

from selectolax.lexbor import LexborHTMLParser, LexborNode

from pipeline.read.formats.spans import Cell, laid_out
from pipeline.read.grid import Row, table_from_rows
from pipeline.read.table import Table, tidy

SHARE_OF_PAGE = 0.7  # of its text; with less, the table only illustrates an article
FEWEST_ROWS = 3


def main_table(page: LexborHTMLParser) -> Table:
    """Read the table with the most rows, together with any that begin with the same row, as a paged report's do."""
    return table_from_rows(_main_rows(page))


def listed_documents(page: LexborHTMLParser) -> Table | None:
    """Read a page that is little but a table with a column of wording. Return None for any other page."""
    rows = _main_rows(page)
    if not page.body or _size(*(cell for row in rows for cell in row)) < SHARE_OF_PAGE * _size(page.body.text()):
        return None
    is_regular = sum(len(row) == len(rows[len(rows) // 2]) > 1 for row in rows) >= max(FEWEST_ROWS, 0.6 * len(rows))
    if not is_regular:  # it lays the page out
        return None
    table = table_from_rows(rows)
    worded = (sum(len(cell.split()) > 2 or not cell.isascii() for cell in cells) for cells in table.cells.values())
    return table if max(worded, default=0) >= max(2, len(table) / 4) else None


def _main_rows(page: LexborHTMLParser) -> list[Row]:
    page.strip_tags(["script", "style"])
    for line_break in page.css("br, p, li, div"):
        line_break.insert_before("\n")
    tables = [rows for table in page.css("table") if (rows := list(laid_out(_cells(table))))]
    largest = max(tables, key=len, default=[])
    return [row for rows in tables if rows[0] == largest[0] for row in rows]


def _cells(table: LexborNode) -> Iterator[list[Cell]]:
    for row in (row for part in table.iter() for row in part.iter() if row.tag == "tr"):
        cells = (cell for cell in row.iter() if cell.tag in ("td", "th"))
        yield [Cell(tidy(cell.text()), _span(cell, "colspan"), _span(cell, "rowspan")) for cell in cells]


def _span(cell: LexborNode, name: str) -> int:
    given = cell.attributes.get(name) or ""
    # A header's cell that spans rows names its column once.
    is_header = name == "rowspan" and cell.parent is not None and all(each.tag != "td" for each in cell.parent.iter())
    return max(1, int(given)) if given.isdecimal() and len(given) < 4 and not is_header else 1


def _size(*texts: str) -> int:
    return sum(len(word) for text in texts for word in text.split())
