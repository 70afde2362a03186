"""Define the table of statements. A dot stands for one: a whole document, its title or a part of its text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from itertools import pairwise, starmap

import numpy as np

from pipeline.core.arrays import Ints, Mask, ranges
from pipeline.core.columnar import NO_ROW, Columnar

_BATCH = 50_000  # statements; a batch's arrays fit in the processor's cache
_MOST_STRETCH = 20  # batches that are taken together when few of their statements are marked
_FEW = 0.1  # of the documents; up to this, listing their rows is quicker than looking at every row


class Part(IntEnum):
    """The part of its document that a statement is."""

    WHOLE = 0
    TITLE = 1
    TEXT = 2


@dataclass(frozen=True, eq=False)
class Statements(Columnar):
    """One row a statement. Every document has at least one, and they stand in the order of the documents."""

    document: Ints
    part: Ints
    start: Ints
    """With `end`, the characters of the document's text that a `Part.TEXT` covers."""
    end: Ints

    @classmethod
    def whole(cls, documents: int) -> "Statements":
        """Return the table in which each document is one statement."""
        zeros = np.zeros(documents, np.int32)
        return cls(np.arange(documents, dtype=np.int32), np.full(documents, Part.WHOLE, np.uint8), zeros, zeros)

    @cached_property
    def bounds(self) -> Ints:
        """The first row of each document, followed by the number of rows."""
        return np.append(0, np.bincount(self.document).cumsum())

    def rows_of(self, document: int) -> Ints:
        return np.arange(self.bounds[document], self.bounds[document + 1])

    def rows_of_all(self, documents: Ints) -> Ints:
        """Return the rows of each of `documents` in turn. `NO_ROW` has none."""
        documents = documents[documents != NO_ROW]
        return ranges(self.bounds[documents], self.bounds[documents + 1] - self.bounds[documents])

    def documents_with(self, statements: Mask) -> Mask:
        """Return, for each document, whether it has any of the statements."""
        if np.count_nonzero(statements) <= _FEW * len(self):
            documents = np.zeros(len(self.bounds) - 1, bool)
            documents[self.document.take(np.flatnonzero(statements))] = True
            return documents
        # The mask is read as one huge integer. Adding a 1 for each statement but its document's last makes any set
        # bit carry up to that last one, and no further.
        bits, (not_last, lasts) = _as_integer(statements), self._lasts
        carried = (((bits & not_last) + not_last) | bits).to_bytes(len(self) // 8 + 1, "little")
        return np.unpackbits(np.frombuffer(carried, np.uint8), bitorder="little").view(bool).take(lasts)

    @cached_property
    def _lasts(self) -> tuple[int, Ints]:
        """A bit for each statement that is not its document's last, and the rows of those that are."""
        lasts, is_not_last = self.bounds[1:].astype(np.intp) - 1, np.ones(len(self), bool)
        is_not_last[lasts] = False
        return _as_integer(is_not_last), lasts

    def of_documents(self, documents: Mask) -> Mask:
        """Mark all statements of some documents."""
        is_common = np.count_nonzero(documents) > len(documents) / 2
        unusual = np.flatnonzero(documents != is_common)
        if len(unusual) > _FEW * len(documents):
            return documents.repeat(np.diff(self.bounds))
        statements = np.full(len(self), is_common)
        statements[self.rows_of_all(unusual)] = not is_common
        return statements

    def marked_rows(self, statements: Mask) -> Iterator[Ints]:
        """Yield the rows that a mask marks, in one or more runs that divide no document."""
        step = _BATCH * min(_MOST_STRETCH, len(self) // max(1, int(np.count_nonzero(statements))) or 1)
        for start, end in pairwise([0, *self.bounds[self.document[step::step]].tolist(), len(self)]):
            yield np.flatnonzero(statements[start:end]) + start

    def batches(self, rows: Ints) -> Iterator[slice]:
        """Cut rows, which are in rising order, into one or more runs that divide no document."""
        firsts = self.bounds[self.document[rows[_BATCH::_BATCH]]].astype(rows.dtype)
        return starmap(slice, pairwise([0, *np.searchsorted(rows, firsts).tolist(), len(rows)]))

    def subset(self, rows: Ints) -> "Statements":
        """Take some rows, and number their documents from 0 in the order that they come."""
        taken = self.take(rows)
        return replace(taken, document=(np.diff(taken.document, prepend=NO_ROW) != 0).cumsum(dtype=np.int32) - 1)

    def text(self, row: int, title: str, text: str) -> str:
        """Return a statement's words, given its document's. For a whole document, that is its text."""
        if self.part[row] == Part.TEXT:
            return text[self.start[row] : self.end[row]]
        return title if self.part[row] == Part.TITLE else text

    def texts(self, titles: Sequence[str], texts: Sequence[str]) -> list[str]:
        """Return the `text` of every statement."""
        columns = (column.tolist() for column in (self.document, self.part, self.start, self.end))
        in_text, in_title = Part.TEXT.value, Part.TITLE.value
        return [
            texts[own][start:end] if part == in_text else titles[own] if part == in_title else texts[own]
            for own, part, start, end in zip(*columns, strict=True)
        ]


def _as_integer(bits: Mask) -> int:
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
