"""Which reader a file needs. Its content decides; its name only settles what content cannot."""

from pathlib import Path

from pipeline.options import ReadOptions
from pipeline.read.delimited import read_delimited
from pipeline.read.encoding import open_text
from pipeline.read.json_records import read_json
from pipeline.read.table import Table
from pipeline.read.workbook import read_workbook


def read_file(path: Path, options: ReadOptions) -> Table:
    with path.open("rb") as file:
        if file.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
            return read_workbook(path, options.sheet)
    with open_text(path) as text:
        is_json = text.read(1000).lstrip().startswith(("{", "[{"))
    return read_json(path) if is_json else read_delimited(path)
