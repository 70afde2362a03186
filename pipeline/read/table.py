"""Define what every reader returns, which is named columns of text."""

import datetime
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import NamedTuple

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
        spelling = {name.casefold(): name for name in self.cells}
        for name, cells in other.cells.items():
            match = spelling.get(name.casefold(), name)
            self.cells.setdefault(name if match in other.cells else match, [""] * before).extend(cells)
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
        for count, record in enumerate(records, 1):
            for name, value in record.items():
                cells = table.cells.setdefault(name, [])
                if len(cells) < count - 1:
                    cells.extend([""] * (count - 1 - len(cells)))
                cells.append(cell_text(value))
            check_shape(count, len(table.cells))
        table._pad(count)
        return table


class ReadFile(NamedTuple):
    name: PurePosixPath
    table: Table


def cell_text(value: object) -> str:
    """Turn any value that a file can hold into the text that a person would see."""
    match value:
        case str():
            return tidy(value)
        case None:
            return ""
        case bool():
            return "true" if value else "false"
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
