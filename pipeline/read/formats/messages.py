"""Make the table for a chat export, which is the same for every app."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from pipeline.read.table import Columns, Table

MESSAGE_COLUMNS = Columns("message id", "", ("text",), "date")
SENDER = "from"


class Message(NamedTuple):
    text: str
    """Empty for a notice, such as that somebody joined, and for a bare attachment."""
    date: object = ""
    sender: object = ""
    chat: object = ""
    id: object = ""
    """Unique across chats, where the app gives enough to make it so."""
    others: Mapping[str, object] | None = None


def message_table(messages: Iterable[Message]) -> Table:
    """Make a row of each message that has words, and count the others."""
    notices = 0

    def records() -> Iterator[dict[str, object]]:
        nonlocal notices
        for message in messages:
            if message.text.strip():
                about = {"message id": message.id, "date": message.date, SENDER: message.sender, "chat": message.chat}
                yield {"text": message.text, **about, **(message.others or {})}
            else:
                notices += 1

    table = Table.from_records(records(), MESSAGE_COLUMNS)
    table.cells = {name: cells for name, cells in table.cells.items() if any(cells)}
    table.notices = notices
    return table
