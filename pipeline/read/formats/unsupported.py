"""Refuse the files that cannot be read, and say what to do about each."""

from pipeline.core.errors import UserError
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table

_SAVE_AS = {
    ".doc": ".docx", ".odt": ".docx", ".pages": ".docx", ".ppt": ".pptx", ".odp": ".pptx",
    ".pst": "mbox", ".numbers": ".xlsx", ".xls": ".xlsx", ".7z": ".zip", ".rar": ".zip",
}  # fmt: skip


def refuse(source: Source, _options: ReadOptions) -> Table:
    if source.suffix in _SAVE_AS:
        raise UserError(f"This kind of {source.suffix} file cannot be read. Save it as {_SAVE_AS[source.suffix]}.")
    if source.suffix in (".docx", ".pptx", ".xlsx", ".pdf", ".zip"):
        raise UserError("It is damaged, or protected by a password.")
    raise UserError("It is not a table or a text document of a kind that can be read.")
