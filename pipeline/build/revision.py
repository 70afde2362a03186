"""Work out which documents a collection holds after some are added, replaced and removed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pipeline.core.arrays import Dates, Ints, Mask
from pipeline.core.columnar import NO_ROW
from pipeline.core.errors import UserError
from pipeline.core.periods import NO_PERIOD, Timeline, make_timeline
from pipeline.read.corpus import Corpus
from pipeline.read.limits import check_shape
from pipeline.read.passages import WHOLE
from pipeline.read.table import ANSWERS, PICTURE, SOURCE, named_as
from pipeline.store.collection import Collection
from pipeline.store.fields import Column


@dataclass(frozen=True)
class Revision:
    """The documents of the next version. Each array has an item for each, and earlier documents keep their order."""

    earlier: Collection
    incoming: Corpus
    """It has all the columns of the next version."""
    timeline: Timeline
    earlier_rows: Ints
    """The earlier document with the same id, or `NO_ROW`."""
    incoming_rows: Ints
    """The row in `incoming`, or `NO_ROW` for a document that stays as it was."""
    origins: Ints
    """The earlier document with the same id, title and text, or `NO_ROW`."""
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

    @property
    def documents(self) -> int:
        return len(self.origins)

    def corpus(self, rows: Ints) -> Corpus:
        """Return some documents of the next version."""
        arrived = self.incoming_rows[rows] != NO_ROW
        staying = self.earlier.corpus(self.earlier_rows[rows[~arrived]].tolist())
        both = self.incoming.take(self.incoming_rows[rows[arrived]]).concat(staying)
        return both.take(np.argsort(np.argsort(~arrived, kind="stable")))


def revise(
    earlier: Collection, incoming: Corpus | None, remove: Sequence[str] = (), keep: int | None = None
) -> Revision:
    """Merge the incoming documents in, and take the removed ones out. A known id replaces its document.

    `keep` is how many of the last periods to keep. Of the earlier documents, only those that come again are read.
    """
    incoming, unwanted = _with_all_columns(earlier, incoming), set(remove)
    wholes = [whole or own for whole, own in zip(incoming.fields.get(WHOLE, incoming.ids), incoming.ids, strict=True)]
    # A document that comes again with fewer passages, or none, leaves no old ones behind.
    leaving = unwanted | set(wholes)
    row_of = earlier.documents.rows_by_id([*leaving.union(incoming.ids)])
    earlier_wholes = earlier.fields[WHOLE].column() if WHOLE in earlier.fields else Column.of([""] * len(earlier))
    stays = ~np.array([whole in leaving for whole in earlier_wholes.cells])[earlier_wholes.codes]
    stays[list(row_of.values())] = False

    latest = {own: row for row, own in enumerate(incoming.ids) if own not in unwanted and wholes[row] not in unwanted}
    again = {row_of[own]: row for own, row in latest.items() if own in row_of}
    stays[list(again)] = True
    arrivals, has_same_words = _changes(earlier, incoming, again)
    new = np.array([row for own, row in latest.items() if own not in row_of], int)
    earlier_rows = np.append(np.flatnonzero(stays), np.full(len(new), NO_ROW))
    incoming_rows = np.append(arrivals[stays], new)

    arrived = incoming_rows != NO_ROW
    dates = earlier.dates[earlier_rows]
    dates[arrived] = incoming.dates[incoming_rows[arrived]]
    timeline = _timeline(earlier, dates, ~arrived & (earlier.timeline.period_of[earlier_rows] != NO_PERIOD))
    if keep:
        kept = (timeline.period_of == NO_PERIOD) | (timeline.period_of >= len(timeline.periods) - keep)
        earlier_rows, incoming_rows = earlier_rows[kept], incoming_rows[kept]
        timeline = _timeline(earlier, dates[kept], timeline.period_of[kept] != NO_PERIOD)
    if not len(earlier_rows):
        raise UserError("That would remove every document. To do so, delete the collection.")
    check_shape(len(earlier_rows), len(incoming.fields))

    added, known = int((earlier_rows == NO_ROW).sum()), {*row_of, *incoming.ids, *wholes, *earlier_wholes.cells}
    return Revision(
        earlier,
        incoming,
        timeline,
        earlier_rows,
        incoming_rows,
        origins=np.where(has_same_words[earlier_rows], earlier_rows, NO_ROW),
        added=added,
        replaced=int((incoming_rows != NO_ROW).sum()) - added,
        removed=len(earlier) + added - len(earlier_rows),
        unknown_ids=[name for name in dict.fromkeys(remove) if name not in known],
    )


def _changes(earlier: Collection, incoming: Corpus, again: dict[int, int]) -> tuple[Ints, Mask]:
    """For each earlier document, return the incoming row that changes it or `NO_ROW`, and whether its words stay."""
    arrivals, has_same_words = np.full(len(earlier), NO_ROW), np.ones(len(earlier), bool)
    before = incoming.take(np.zeros(0, int)).concat(earlier.corpus(list(again)))
    for place, (row, arrival) in enumerate(again.items()):
        old, new = _content(before, place), _content(incoming, arrival)
        if old != new:
            arrivals[row], has_same_words[row] = arrival, old[:2] == new[:2]
    return arrivals, has_same_words


def _timeline(earlier: Collection, dates: Dates, trusted: Mask) -> Timeline:
    """Make the new timeline. The length of a period stays as it was, because links name periods."""
    unit = earlier.timeline.unit if earlier.timeline.periods else earlier.method.options.period
    return make_timeline(dates, unit, earlier.timeline.window, trusted)


def _content(corpus: Corpus, row: int) -> tuple[object, ...]:
    """Return all of a document but the file that it came in."""
    fields = (cells[row] for name, cells in corpus.fields.items() if name != SOURCE)
    picture = corpus.fields[PICTURE][row] if PICTURE in corpus.fields else ""
    return corpus.titles[row], (corpus.texts[row], picture), str(corpus.dates[row]), *fields


def _with_all_columns(earlier: Collection, incoming: Corpus | None) -> Corpus:
    blank = earlier.corpus([])
    if not incoming:
        return blank
    if (PICTURE in blank.fields) != (PICTURE in incoming.fields):
        raise UserError("A collection holds pictures or texts, and these are of the other kind.")
    both = blank.concat(replace(incoming, fields=named_as(incoming.fields, blank.fields)))
    if len(blank.read_with.columns.text) > 1 and ANSWERS not in blank.fields:
        both.fields.pop(ANSWERS, None)  # an earlier release joined these answers, and kept no record of their questions
    return replace(both, read_with=replace(blank.read_with, mask=blank.read_with.mask or incoming.read_with.mask))
