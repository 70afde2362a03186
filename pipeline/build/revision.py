"""Work out which documents a collection holds after some are added, replaced and removed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.columnar import NO_ROW
from pipeline.core.errors import UserError
from pipeline.core.periods import NO_PERIOD, Timeline, make_timeline
from pipeline.read.corpus import Corpus
from pipeline.read.limits import check_shape
from pipeline.read.passages import WHOLE
from pipeline.read.table import ANSWERS, PICTURE, SOURCE
from pipeline.store.collection import Collection


@dataclass(frozen=True)
class Revision:
    corpus: Corpus
    timeline: Timeline
    origins: Ints
    """For each document, the earlier row with the same title and text, or NO_ROW."""
    arrived: Mask
    """The documents that came with this revision, whether or not they changed."""
    added: int
    replaced: int
    removed: int
    unknown_ids: list[str]
    """Those that were to be removed, but are not there."""

    @property
    def only_appends(self) -> bool:
        return not (self.replaced or self.removed)

    @property
    def is_empty(self) -> bool:
        return not (self.added or self.replaced or self.removed)


def revise(
    earlier: Collection, incoming: Corpus | None, remove: Sequence[str] = (), keep: int | None = None
) -> Revision:
    """Merge the incoming documents in, and take the removed ones out. A known id replaces its document.

    `keep` is how many of the last periods to keep.
    """
    before = earlier.corpus()
    both = _joined(before, incoming) if incoming else before
    wholes = [whole or own for whole, own in zip(both.fields.get(WHOLE, both.ids), both.ids, strict=True)]
    latest = {document_id: row for row, document_id in enumerate(both.ids)}  # in the order of their first rows
    # A document that comes again with fewer passages, or none, leaves no old ones behind.
    renewed, unwanted = set(wholes[len(before) :]), set(remove)
    rows = np.array(
        [
            row
            for own, row in latest.items()
            if own not in unwanted
            and wholes[row] not in unwanted
            and (row >= len(before) or wholes[row] not in renewed)
        ],
        int,
    )
    row_of = {document_id: row for row, document_id in enumerate(before.ids)}
    earlier_rows = np.array([row_of.get(both.ids[row], NO_ROW) for row in rows], int)
    trusted = (rows == earlier_rows) & (earlier.timeline.period_of[earlier_rows] != NO_PERIOD)
    timeline = _timeline(earlier, both, rows, trusted)
    if keep:
        stays = (timeline.period_of == NO_PERIOD) | (timeline.period_of >= len(timeline.periods) - keep)
        rows, earlier_rows = rows[stays], earlier_rows[stays]
        timeline = _timeline(earlier, both, rows, timeline.period_of[stays] != NO_PERIOD)
    if not len(rows):
        raise UserError("That would remove every document. To do so, delete the collection.")

    origins, replaced = earlier_rows.copy(), 0
    for index in np.flatnonzero((earlier_rows != NO_ROW) & (rows != earlier_rows)):
        old, new = _content(both, earlier_rows[index]), _content(both, rows[index])
        replaced += old != new
        origins[index] = earlier_rows[index] if old[:2] == new[:2] else NO_ROW
    added = int((earlier_rows == NO_ROW).sum())
    unknown = [name for name in dict.fromkeys(remove) if name not in latest and name not in wholes]
    return Revision(
        both.take(rows),
        timeline,
        origins,
        rows >= len(before),
        added,
        replaced,
        len(before) + added - len(rows),
        unknown,
    )


def _timeline(earlier: Collection, corpus: Corpus, rows: Ints, trusted: Mask) -> Timeline:
    """Make the new timeline. The length of a period stays as it was, because links name periods."""
    unit = earlier.timeline.unit if earlier.timeline.periods else earlier.method.options.period
    return make_timeline(corpus.dates[rows], unit, earlier.timeline.window, trusted)


def _content(corpus: Corpus, row: int) -> tuple[object, ...]:
    """Return all of a document but the file that it came in."""
    fields = (cells[row] for name, cells in corpus.fields.items() if name != SOURCE)
    picture = corpus.fields[PICTURE][row] if PICTURE in corpus.fields else ""
    return corpus.titles[row], (corpus.texts[row], picture), str(corpus.dates[row]), *fields


def _joined(before: Corpus, incoming: Corpus) -> Corpus:
    if (PICTURE in before.fields) != (PICTURE in incoming.fields):
        raise UserError("A collection holds pictures or texts, and these are of the other kind.")
    names = before.fields | incoming.fields
    if len(before.read_with.columns.text) > 1 and ANSWERS not in before.fields:
        names.pop(ANSWERS, None)  # an earlier release joined these answers, and kept no record of their questions
    check_shape(len(before) + len(incoming), len(names))
    return replace(
        before,
        read_with=replace(before.read_with, mask=before.read_with.mask or incoming.read_with.mask),
        ids=before.ids + incoming.ids,
        titles=before.titles + incoming.titles,
        texts=before.texts + incoming.texts,
        dates=np.append(before.dates, incoming.dates),
        fields={
            name: before.fields.get(name, [""] * len(before)) + incoming.fields.get(name, [""] * len(incoming))
            for name in names
        },
    )
