"""Tell the files of an export that hold documents from those that only list its users, channels and the like."""

import re
from collections.abc import Sequence

from pipeline.read.formats.messages import MESSAGE_COLUMNS, SENDER
from pipeline.read.table import FILE, FOLDER, SOURCE, ReadFile, Table

SAMPLE_ROWS = 200
_LOOKUP_NAME = re.compile(
    r"(?:\w+[-_ ])?(?:users?|channels?|groups?|members?|agents?|organi[sz]ations?|compan(?:y|ies)|accounts?|contacts?"
    r"|customers?|people|teams?|products?|categories|tags|labels|brands|stores|locations|business(?:es)?|listings"
    r"|dms|mpims|manifest|metadata|schema|codebook|dictionary)(?:[-_ ]?\d[-\d_]*)?"
)
_ABOUT_THE_EXPORT = re.compile(r"read[-_ ]?me|licen[cs]e")
_FEEDBACK_COLUMN = re.compile(r"(?:^|[ _])(?:text|body|comments?|review|feedback|message|answer|verbatim)$|\?$", re.I)
# An app's archive brings the pages that show it, and its contact cards.
_VIEWER_SUFFIXES = (".js", ".css", ".html", ".vcf")


def find_lookups(files: Sequence[ReadFile]) -> set[int]:
    """Return the positions of the files that hold no documents. Some file always does."""
    has_messages = any(table.known == MESSAGE_COLUMNS for _, table in files)
    has_rows = any(table.known.id != FILE for _, table in files)
    if len(files) < 2 or not has_rows:
        return set()
    suspects = {index for index, file in enumerate(files) if _is_suspect(file, has_messages)}
    headers = {_header(table) for index, (_, table) in enumerate(files) if index not in suspects}
    if not headers:
        return set()
    # A file that has the columns of the documents holds documents, whatever it is called.
    return {
        index
        for index in suspects
        if files[index].table.known.id == FILE or not any(_header(files[index].table) <= header for header in headers)
    }


def name_senders(messages: Sequence[Table], lookups: Sequence[Table]) -> None:
    """Replace Slack's user ids, in senders and in mentions, with the names in its list of users."""
    names = {
        user: name
        for table in lookups
        for column in ("name", "real_name")
        for user, name in zip(table.cells.get("id", ()), table.cells.get(column, ()), strict=False)
        if name and re.fullmatch(r"[UW][A-Z0-9]+", user)
    }
    for table in messages:
        if names and table.known == MESSAGE_COLUMNS and SENDER in table.cells:
            table.cells[SENDER] = [names.get(sender, sender) for sender in table.cells[SENDER]]
            table.cells["text"] = [
                re.sub(r"(?<=@)\w+", lambda user: names.get(user[0], user[0]), text) for text in table.cells["text"]
            ]


def _is_suspect(file: ReadFile, has_messages: bool) -> bool:
    name, table = file
    stem, suffix = name.stem.lower(), name.suffix.lower()
    if table.known.id == FILE:
        return bool(_ABOUT_THE_EXPORT.fullmatch(stem)) or (has_messages and suffix in _VIEWER_SUFFIXES)
    if table.known.text or any(_FEEDBACK_COLUMN.search(column) for column in table.cells if "." not in column):
        return False
    if _LOOKUP_NAME.fullmatch(stem) or (has_messages and suffix in (".json", ".js")):
        return True
    own = (cells for column, cells in table.cells.items() if column not in (SOURCE, FOLDER))
    return not any(_is_wording(cell) for cells in own for cell in cells[:SAMPLE_ROWS])


def _is_wording(cell: str) -> bool:
    return len(cell.split()) > 2 or (len(cell) > 5 and not cell.isascii())


def _header(table: Table) -> frozenset[str]:
    return frozenset(column.casefold() for column in table.cells if column not in (SOURCE, FOLDER))
