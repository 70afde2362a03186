"""Define what every reader returns, which is named columns of text."""

import datetime
import json
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import PurePosixPath
from typing import NamedTuple, TypeVar

from pipeline.read.limits import check_shape

LIST_SEPARATOR = "; "
FILE = "file"
"""The id column of files that are one document each."""
FOLDER, SOURCE = "folder", "source file"
"""The columns that say where a row came from, when there are several files."""
PICTURE = "\0picture"
"""The column with a small copy of a picture. No file's own column can have this name, and users never see it."""
ANSWERS = "\0answers"
"""The column that says where in a document's text the answer to each question starts. Users never see it either."""
_BLOCK_ROWS = 256  # a larger block of rows wakes the garbage collector, which then walks through every column

Item = TypeVar("Item")


@dataclass(frozen=True)
class Columns:
    """This says what each column is for. Unset parts are guessed; an empty name means that there is none."""

    id: str | None = None
    title: str | None = None
    text: tuple[str, ...] = ()
    date: str | None = None
    hierarchy: tuple[str, ...] = ()


@dataclass
class Table:
    cells: dict[str, list[str]] = field(default_factory=dict)
    """Column name → one cell a row. A missing value is the empty string."""
    known: Columns = field(default_factory=Columns)
    """What the format itself says about its columns."""
    warnings: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    """For a workbook, its sheets: first the one that was read."""
    notices: int = 0
    """For a chat, how many entries were left out because nobody wrote them."""

    def __len__(self) -> int:
        return len(next(iter(self.cells.values()), ()))

    def extend(self, other: "Table") -> None:
        """Append another table's rows. Columns are matched by name, ignoring case."""
        before = len(self)
        for name, cells in named_as(other.cells, self.cells).items():
            self.cells.setdefault(name, [""] * before).extend(cells)
        self._pad(before + len(other))
        self.warnings += other.warnings
        self.sheets = self.sheets or other.sheets

    def _pad(self, rows: int) -> None:
        check_shape(rows, len(self.cells))
        for cells in self.cells.values():
            cells.extend([""] * (rows - len(cells)))

    @classmethod
    def from_records(cls, records: Iterable[Mapping[str, object]], known: Columns | None = None) -> "Table":
        table, count = cls(known=known or Columns()), 0
        for block in blocks_of(records):
            names = dict.fromkeys(chain.from_iterable(block))
            check_shape(count + len(block), len(table.cells.keys() | names))
            for name in names:
                cells = table.cells.setdefault(name, [])
                cells.extend([""] * (count - len(cells)))
                cells.extend(shared(_cell_texts([record.get(name, "") for record in block])))
            count += len(block)
        table._pad(count)
        return table


class ReadFile(NamedTuple):
    name: PurePosixPath
    table: Table


def named_as(columns: dict[str, list[str]], known: Iterable[str]) -> dict[str, list[str]]:
    """Give each column the `known` name that differs from its own only in case, unless another column has that."""
    names = set(known)
    free = {name.casefold(): name for name in sorted(names - columns.keys())}
    return {name if name in names else free.pop(name.casefold(), name): cells for name, cells in columns.items()}


def blocks_of(rows: Iterable[Item]) -> Iterator[list[Item]]:
    """Yield a few rows at a time, so that they can be turned into columns without a loop over their cells."""
    rows = iter(rows)
    while block := list(islice(rows, _BLOCK_ROWS)):
        yield block


def shared(cells: Sequence[str]) -> Iterator[str]:
    """Yield the cells with one string for all that are equal, so that a column of categories takes little memory."""
    return map(dict[str, str]().setdefault, cells, cells)


def _cell_texts(values: list[object]) -> list[str]:
    return [tidy(value) if isinstance(value, str) else cell_text(value) for value in values]


def cell_text(value: object) -> str:
    """Turn any value that a file can hold into the text that a person would see."""
    match value:
        case str():
            return tidy(value)
        case None:
            return ""
        case bool():
            return "true" if value else "false"
        case int():
            return str(value)
        case float():
            return "" if not math.isfinite(value) else str(int(value)) if value.is_integer() else f"{value:.15g}"
        case datetime.datetime() if value.tzinfo is None and value.time() == datetime.time():
            return value.date().isoformat()
        case datetime.date() | datetime.time():
            return value.isoformat()
        case list() | tuple():
            return LIST_SEPARATOR.join(filter(None, map(cell_text, value)))
        case dict():
            return tidy(json.dumps(value, ensure_ascii=False, default=str))
        case bytes():
            return tidy(value.decode("utf-8", "replace"))
    return str(value)


def tidy_row(cells: list[str]) -> list[str]:
    """Tidy each cell. In most rows, trimming is all there is to do."""
    joined = "".join(cells)
    return list(map(str.strip if joined.isascii() and "\r" not in joined and "\0" not in joined else tidy, cells))


def tidy(text: str) -> str:
    """Trim a text, give it one kind of line end, and remove what cannot be stored."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        text = text.replace("\0", "")
    if not text.isascii():
        # JSON can hold half of a surrogate pair, as a tweet cut off in mid-emoji does.
        text = text.encode("utf-8", "replace").decode().replace("\u2028", "\n").strip("\ufeff\u200b")
    return text.strip()
