"""Define what a user can choose about reading files. All of it is optional."""

from dataclasses import dataclass, field, replace
from typing import Any

from pipeline.core.options import with_tuples
from pipeline.read.dates import DateOrder
from pipeline.read.table import Columns


@dataclass(frozen=True)
class ReadOptions:
    columns: Columns = field(default_factory=Columns)
    date_order: DateOrder | None = None
    sheet: str | None = None
    passages: int | None = None
    """Cut documents into passages of about this many words."""
    lines: bool | None = None
    """True makes a document of each line of a text. False keeps it whole, even a chat or a news download."""
    mask: bool = False
    """Replace e-mail addresses, phone numbers, card numbers and IBANs with marks."""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "ReadOptions":
        return replace(cls(**stored), columns=Columns(**with_tuples(stored["columns"])))
