"""Lay out cells that span several rows or columns, as those of HTML and XML tables may."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pipeline.read.dates import is_date
from pipeline.read.grid import Row
from pipeline.read.limits import check_shape

LABEL_WORDS = 4


class Cell(NamedTuple):
    text: str
    columns: int = 1
    rows: int = 1
    position: int | None = None
    """Its column, counted from 0, if it is not the next free one."""


def holds_for_each_row(text: str) -> bool:
    """Tell whether a cell that spans rows is a date or a label. A text is not repeated, or it would count twice."""
    return len(text.split()) <= LABEL_WORDS or is_date(text)


def laid_out(rows: Iterable[Iterable[Cell]]) -> Iterator[Row]:
    """Yield plain rows. A cell that spans columns stands in the first of them."""
    from_above: dict[int, Cell] = {}
    for cells in rows:
        placed, column = dict(from_above), 0
        covered = {start + offset for start, cell in from_above.items() for offset in range(cell.columns)}
        for cell in cells:
            column = column if cell.position is None else cell.position
            while column in covered:
                column += 1
            placed[column] = cell
            column += cell.columns
            check_shape(1, column)
        yield [placed[column].text if column in placed else "" for column in range(max(placed, default=-1) + 1)]
        from_above = {
            start: Cell(cell.text if holds_for_each_row(cell.text) else "", cell.columns, cell.rows - 1)
            for start, cell in placed.items()
            if cell.rows > 1
        }
