"""Write a collection as rows for a spreadsheet."""

import csv
import re
from collections.abc import Iterator, Sequence
from types import SimpleNamespace
from typing import TextIO

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.periods import NO_PERIOD
from pipeline.query.documents import off_map_reason, topic_of
from pipeline.query.entities import keys_in
from pipeline.query.groups import Group, group_names
from pipeline.store.collection import Collection

COLUMNS = ["id", "title", "text", "date", "period", "x", "y", "topic", "topic_label", "topic_path", "entities"]
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_PLAIN_NUMBER = re.compile(r"[-+]?\d+([.,]\d+)*([eE][-+]?\d+)?")


def write_csv(collection: Collection, output: TextIO, period: str | None = None, groups: Sequence[Group] = ()) -> None:
    """Write every document, or else one period's frame at that frame's positions."""
    rows, positions = np.arange(len(collection)), collection.positions
    if period is not None:
        index = collection.timeline.place_of(period)
        rows, positions = rows[collection.timeline.frame(index)], collection.frame_positions(index)
    output.writelines(csv_lines(collection, rows, positions, groups))


def csv_lines(collection: Collection, rows: Ints, positions: Floats, groups: Sequence[Group]) -> Iterator[str]:
    writer = csv.writer(SimpleNamespace(write=str))  # so that `writerow` returns the line
    return (writer.writerow(map(as_text, cells)) for cells in export_rows(collection, rows, positions, groups))


def as_text(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would run as a formula."""
    return f"'{cell}" if cell.startswith(_FORMULA_START) and not _PLAIN_NUMBER.fullmatch(cell) else cell


def export_rows(collection: Collection, rows: Ints, positions: Floats, groups: Sequence[Group]) -> Iterator[list[str]]:
    """Yield the header, and then a row for each document. If any is in a group, groups are the last column."""
    grouped = group_names(groups)
    timeline = collection.timeline
    has_times = (collection.dates > collection.dates.astype("M8[D]")).any()
    dates = np.datetime_as_string(collection.dates, "s" if has_times else "D")

    header = COLUMNS + [f"{name} (source)" if name in COLUMNS else name for name in collection.fields]
    yield [*header, "textonic_group"] if grouped else header
    for document in collection.documents.read(rows.tolist()):
        row = document.row
        place = ["", "", "", f"Not on the map: {off_map_reason(collection, row).lower()}", ""]
        if topic := topic_of(collection, row):
            x, y = positions[row]
            place = [
                f"{x:.6f}",
                f"{y:.6f}",
                str(topic.id),
                topic.name,
                "/".join(map(str, collection.topics.paths[row])),
            ]
        cells = [
            document.id,
            document.title,
            document.text,
            "" if dates[row] == "NaT" else str(dates[row]),
            "" if timeline.period_of[row] == NO_PERIOD else timeline.periods[timeline.period_of[row]],
            *place,
            "; ".join(keys_in(collection, row)),
            *(document.fields.get(name, "") for name in collection.fields),
        ]
        yield [*cells, grouped.get(document.id, "")] if grouped else cells
