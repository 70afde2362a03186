"""Read BibTeX files."""

import logging
import re

from bibtexparser.entrypoint import parse_string
from bibtexparser.model import Entry
from pylatexenc.latex2text import LatexNodes2Text

from pipeline.read.encoding import read_text
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Columns, Table

_LATEX = LatexNodes2Text()
for _library in ("bibtexparser", "pylatexenc"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)  # what they could not read is reported below


def read_bibtex(source: Source, _options: ReadOptions) -> Table:
    library = parse_string(read_text(source.path))
    # An entry that repeats a key or a field, as Scopus's do, counts as failed, but is all there.
    entries = [getattr(block, "ignore_error_block", block) for block in library.blocks]
    records = (_record(entry) for entry in entries if isinstance(entry, Entry))
    table = Table.from_records(records, Columns("key", "title", ("abstract",), "year"))
    lost = [str((block.start_line or 0) + 1) for block in library.failed_blocks if block.ignore_error_block is None]
    if lost:
        table.warnings.append(f"Skipped entries that are not valid BibTeX, on line {', '.join(lost[:20])}.")
    return table


def _record(entry: Entry) -> dict[str, str]:
    fields = {field.key.lower(): _plain(str(field.value)) for field in entry.fields}
    if "author" in fields:
        fields["author"] = fields["author"].replace(" and ", "; ")
    return fields | {
        "key": entry.key,
        "type": entry.entry_type,
        "year": fields.get("year") or fields.get("date", "")[:4],
    }


def _plain(value: str) -> str:
    if value[:1] == value[-1:] == '"':
        value = value[1:-1]
    # Exports seldom escape these, and LaTeX would read a comment, a table column or a formula.
    text = (
        _LATEX.latex_to_text(re.sub(r"(?<!\\)([%&]|\$(?=\d))", r"\\\1", value))
        if "\\" in value
        else re.sub("[{}]", "", value)
    )
    return " ".join(text.split())
