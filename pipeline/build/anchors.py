"""Choose the documents that later ones are compared with, to find their places and their topics."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pipeline.build.features import Subjects, subjects_of
from pipeline.build.readings import Readings
from pipeline.core.arrays import Ints, Mask
from pipeline.core.columnar import NO_ROW
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents
from pipeline.store.fitted import Fitted

BUILD_ANCHORS, ADDITION_ANCHORS = 25_000, 12_000  # statements; an addition has less time to read them in
FEWEST_A_TOPIC = 30  # of each finest topic, so that a small one can still be found
_ROWS_AT_ONCE = 8192


@dataclass(frozen=True, eq=False)
class Anchors:
    """This is all that a batch needs besides its own documents."""

    contents: Contents
    """Some placed documents, with all that the collection's documents share."""
    name_forms: dict[str, str] = field(default_factory=dict)
    budget: int | None = None
    """How many tokens of one batch the sentence model may read."""
    is_addition: bool = False

    @property
    def fitted(self) -> Fitted:
        return self.contents.fitted or Fitted()

    @cached_property
    def subjects(self) -> Subjects:
        """The subjects of the anchors' dots, which every batch compares its own with."""
        return self.subjects_in(self.contents, np.flatnonzero(self.contents.dots.mapped))

    def subjects_in(self, contents: Contents, rows: Ints) -> Subjects:
        """Return the subjects of some statements, in half precision, because these are a batch's largest arrays."""
        blocks = (Readings.of(contents, own) for own in np.array_split(rows, math.ceil(len(rows) / _ROWS_AT_ONCE)))
        first, *others = (subjects_of(block, self.fitted).in_half_precision() for block in blocks)
        return first.concat(*others)


def choose_anchors(source: Collection | Contents, count: int, may_be: Mask | None = None) -> Ints:
    """Return documents with about `count` statements, and some from each topic, of those that `may_be` chosen."""
    documents, eligible = source.statements.document, source.dots.mapped
    if may_be is not None:
        eligible = eligible & may_be[documents]
    # Only a statement with a serial number can be stored as a neighbour.
    if (numbered := eligible & (source.serials != NO_ROW)).sum() >= min(count, eligible.sum()) / 2:
        eligible = numbered
    rows = np.random.default_rng(0).permutation(np.flatnonzero(eligible))
    candidates = np.random.default_rng(0).permutation(np.unique(documents[rows]))
    evenly = candidates[np.diff(source.statements.bounds)[candidates].cumsum() <= count]

    finest = source.topics.paths[:, -1]
    by_topic = rows[np.argsort(finest[rows], kind="stable")]
    ranks = np.arange(len(rows)) - np.searchsorted(finest[by_topic], finest[by_topic])
    held = np.bincount(finest[source.statements.rows_of_all(evenly)], minlength=finest.max() + 1)
    return np.union1d(evenly, documents[by_topic[ranks < FEWEST_A_TOPIC - held[finest[by_topic]]]])
