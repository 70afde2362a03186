"""Read off each document what findings are made of: its subjects, its score and whether it is unhappy."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from pipeline.core.arrays import Floats, Mask
from pipeline.core.periods import NO_PERIOD
from pipeline.drivers.score import Score, score_of
from pipeline.query.sentiment import document_sentiments
from pipeline.sentiment import NEUTRAL
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

if TYPE_CHECKING:
    from scipy import sparse

FEWEST_DOCUMENTS = 40  # with dates, for a search to be worth making
SCORE_RANGE = (0.005, 0.995)  # quantiles, so that a few wild numbers do not set the scale


@dataclass(frozen=True, eq=False)
class Readings:
    """Each array has a row for every document of the collection."""

    collection: Collection
    documents: Mask
    """Those that are searched: dated, and passing the filters."""
    mapped: Mask
    """Those of them that are on the map. A topic's share is of these."""
    subjects: list[Topic]
    mentions: "sparse.csr_array"
    """Shape (documents, subjects): 1 where a document speaks of a subject."""
    score: Score | None
    shortfall: Floats
    """From 0 for the best score to 1 for the worst; NaN where there is none."""
    unhappy: Floats
    """1 or 0; NaN where there is no sentiment."""

    def mentioning(self, columns: list[int]) -> Floats:
        """Return 1 for a document with any of some subjects, 0 for one with none, and NaN for one off the map."""
        chosen = np.isin(np.arange(len(self.subjects)), columns)
        return np.where(self.mapped, self.mentions @ chosen > 0, np.nan)


def read_documents(collection: Collection, among: Mask) -> Readings:
    from scipy import sparse  # the web process starts without it

    statements, topics = collection.statements, collection.topics
    among = among & (collection.timeline.period_of != NO_PERIOD)[statements.document]
    subjects = [topic for topic in topics.opening if not topic.general]
    column_of = np.full(topics.last_id + 1, -1)
    column_of[[topic.id for topic in subjects]] = np.arange(len(subjects))
    rows, ids = topics.pairs
    kept = among[rows] & (column_of[ids] >= 0)
    cells = (statements.document[rows[kept]], column_of[ids[kept]])
    mentions = sparse.csr_array((np.ones(kept.sum()), cells), (len(collection), len(subjects))).sign()

    score, sentiment = score_of(collection), document_sentiments(collection, among)
    unhappy = np.where(np.isnan(sentiment), np.nan, sentiment <= -NEUTRAL)
    documents, mapped = statements.documents_with(among), statements.documents_with(among & collection.mapped)
    shortfall = _shortfall(score) if score else np.full(len(collection), np.nan)
    return Readings(collection, documents, mapped, subjects, mentions, score, shortfall, unhappy)


def _shortfall(score: Score) -> Floats:
    worst, best = np.nanquantile(score.values, SCORE_RANGE)
    return ((best - score.values) / ((best - worst) or 1)).clip(0, 1)
