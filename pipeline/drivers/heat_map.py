"""Cross the topics with the values of a column, and mark the differences that are more than chance."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.errors import UserError
from pipeline.drivers.mentions import COMPLAINT, Mentions, mentions_of
from pipeline.drivers.model import FALSE_DISCOVERY_RATE
from pipeline.drivers.score import score_of
from pipeline.query.changes.statistics import discoveries
from pipeline.store.collection import Collection
from pipeline.store.fields import Field
from pipeline.topics.topic import Topic

Measure = Literal["share", "complaints", "sentiment"]
MARKS = {1: " ▲", -1: " ▼", 0: ""}
MOST_VALUES = 12  # the commonest are shown, and the rest still count among "the others"
FEW_GROUPS = 5  # a column promises most if its commonest values, after the first, hold many documents
BANDS = 5  # a column of many numbers is cut into this many ranges of like size
LARGE_VARIANCE = 25  # of a cell's count
FEWEST_FOR_SENTIMENT = 10  # documents, in a cell and outside it, for their means to be compared
# With enough documents any difference is significant, so one must also be large enough to matter.
SMALLEST_ODDS_RATIO, SMALLEST_SENTIMENT_GAP = 1.2, 0.1


@dataclass(frozen=True)
class Value:
    """One column of the heat map."""

    label: str
    """For a category, the value to filter by."""
    documents: int
    bounds: tuple[float, float] | None = None
    """For a range of numbers, the lowest and the highest in it."""


@dataclass(frozen=True, eq=False)
class HeatMap:
    """Every array has shape (topics, values)."""

    column: str
    measure: Measure
    topics: list[Topic]
    """The largest first."""
    values: list[Value]
    documents: Ints
    cells: Floats
    """The share of the value's documents that mention or complain of the topic, or their mean sentiment about it (NaN
    for none)."""
    others: Floats
    """The same for the documents that have some other value."""
    marks: Ints
    """1 where a cell is really above `others`, -1 where it is really below, and otherwise 0."""

    def most_striking(self) -> list[tuple[int, int]]:
        """Return each topic's most striking marked cell, as (topic, value), the most striking first.

        A topic that has the name of a value comes last: that business class speaks of "Business class" is no news.
        """
        weights, labels = self._weights, {value.label.casefold() for value in self.values}
        rows = [row for row in np.argsort(-weights.max(axis=1, initial=0)).tolist() if self.marks[row].any()]
        rows.sort(key=lambda row: self.topics[row].name.casefold() in labels)
        return [(row, int(weights[row].argmax())) for row in rows]

    def highest(self, topic: Topic) -> tuple[int, int] | None:
        """Return a topic's cell that is most clearly above the rest, as (topic, value), if any really is."""
        if topic not in self.topics:
            return None
        row = self.topics.index(topic)
        weights = np.where(self.marks[row] > 0, self._weights[row], 0)
        return (row, int(weights.argmax())) if weights.any() else None

    @property
    def _weights(self) -> Floats:
        """Each marked gap times the root of its documents, so that a few of them cannot outshine many."""
        return np.where(self.marks, abs(self.cells - self.others), 0) * np.sqrt(self.documents + 1)


def usual_column(collection: Collection, columns: list[str]) -> str:
    """Choose the column likeliest to tell something: a few named groups that most documents have, and not the score."""
    score = score_of(collection)

    def promise(field: Field) -> tuple[bool, bool, float]:
        sizes = np.sort(np.bincount(field.categories.codes))[::-1] if field.values else np.zeros(0)
        is_groups = not field.is_number and not field.is_derived
        return is_groups, not score or field.name != score.column, sizes[1:FEW_GROUPS].sum()

    return max((collection.fields[name] for name in columns), key=promise).name


def heat_map(collection: Collection, column: str, among: Mask | None = None, measure: Measure = "share") -> HeatMap:
    """Cross the visible subjects with `column`. Only statements in `among` count, as in a cell's link."""
    if column not in collection.fields:
        raise UserError(f"There is no column “{column}”. The columns are: {', '.join(collection.fields) or 'none'}.")
    if measure != "share" and collection.dots.sentiment is None:
        raise UserError("This collection has no sentiment.")
    statements = np.ones(len(collection.statements), bool) if among is None else among
    field, kept = collection.fields[column], collection.statements.documents_with(statements)
    values, members, filled = _bands(field, kept) if field.is_number and not field.values else _categories(field, kept)
    topics = [topic for topic in collection.topics.visible if not topic.general]
    mentions = mentions_of(collection, topics, statements & filled[collection.statements.document])
    if measure == "complaints":
        mentions = mentions.take(np.flatnonzero(mentions.tones[:, COMPLAINT]))
    sizes = np.bincount(mentions.topic, minlength=len(topics))
    counts = _sums(mentions, members, len(topics), np.ones(len(mentions.topic))).astype(int)

    with np.errstate(divide="ignore", invalid="ignore"):  # an empty cell has no mean, and is not tested
        if measure != "sentiment":
            compared = _compare_shares(counts, sizes[:, None], members.sum(axis=1), int(filled.sum()))
        else:
            compared = _compare_sentiment(mentions, members, counts, sizes[:, None])
    cells, others, p_values, is_large = compared
    is_tested, is_real = np.isfinite(p_values) & np.isfinite(others) & (sizes[:, None] > 0), np.zeros(cells.shape, bool)
    if is_tested.any():
        is_real[is_tested] = discoveries(p_values[is_tested], FALSE_DISCOVERY_RATE)
    marks = np.where(is_real & is_large, np.where(cells > others, 1, -1), 0)
    order = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    listed = [topics[at] for at in order]
    return HeatMap(column, measure, listed, values, counts[order], cells[order], others[order], marks[order])


def _categories(field: Field, kept: Mask) -> tuple[list[Value], Mask, Mask]:
    """Return the commonest values, their documents, shape (values, documents), and the documents with any value."""
    categories = field.categories
    is_kept = kept[categories.rows]
    rows, codes = categories.rows[is_kept], categories.codes[is_kept]
    sizes = np.bincount(codes)
    shown = np.argsort(-sizes, kind="stable")[: min(MOST_VALUES, np.count_nonzero(sizes))].tolist()
    if field.is_number:
        shown.sort(key=lambda code: np.nan_to_num(field.numbers[rows[codes == code][0]], nan=np.inf))
    members = np.zeros((len(shown), len(kept)), bool)
    for own, code in zip(members, shown, strict=True):
        own[rows[codes == code]] = True
    values = [Value(categories.values[code], int(sizes[code])) for code in shown]
    return values, members, np.bincount(rows, minlength=len(kept)) > 0


def _bands(field: Field, kept: Mask) -> tuple[list[Value], Mask, Mask]:
    """Do as `_categories` does, with ranges of numbers for values."""
    numbers, filled = field.numbers, kept & np.isfinite(field.numbers)
    starts = np.quantile(numbers[filled], np.arange(BANDS) / BANDS, method="higher") if filled.any() else np.zeros(0)
    bands = [filled & (numbers >= low) & (numbers < high) for low, high in pairwise([*np.unique(starts), np.inf])]
    values = []
    for band in bands:
        bounds = float(numbers[band].min()), float(numbers[band].max())
        values.append(Value(" to ".join(f"{end:.10g}" for end in dict.fromkeys(bounds)), int(band.sum()), bounds))
    return values, np.array(bands, bool).reshape(len(bands), len(kept)), filled


def _sums(mentions: Mentions, members: Mask, topics: int, weights: Floats) -> Floats:
    """Add up the mentions' weights in each cell, shape (topics, values)."""
    sums = [np.bincount(mentions.topic, weights * own[mentions.document], topics) for own in members]
    return np.array(sums, float).reshape(len(members), topics).T


def _compare_shares(counts: Ints, sizes: Ints, documents: Ints, total: int) -> tuple[Floats, Floats, Floats, Mask]:
    """Return the shares inside and outside each cell, their p-values, and which gaps are large.

    The test is Fisher's. It is slow for large counts, where the normal approximation is as good.
    """
    from scipy.stats import hypergeom, norm

    cells, others = counts / documents, (sizes - counts) / (total - documents)
    expected = sizes * (documents / max(total, 1))
    variances = expected * (1 - sizes / max(total, 1)) * (total - documents) / (total - 1)
    tail, is_small = norm.sf((abs(counts - expected) - 0.5) / np.sqrt(variances)), variances < LARGE_VARIANCE
    count, *shape = (np.broadcast_to(each, counts.shape)[is_small] for each in (counts, total, sizes, documents))
    tail[is_small] = np.minimum(hypergeom.cdf(count, *shape), hypergeom.sf(count - 1, *shape))
    log_odds_ratio = np.log(cells / (1 - cells)) - np.log(others / (1 - others))
    return cells, others, (2 * tail).clip(0, 1), abs(log_odds_ratio) >= np.log(SMALLEST_ODDS_RATIO)


def _compare_sentiment(
    mentions: Mentions, members: Mask, counts: Ints, sizes: Ints
) -> tuple[Floats, Floats, Floats, Mask]:
    """Do as `_compare_shares` does for mean sentiment, against the spread that shuffling the column would give."""
    from scipy.stats import norm

    sums = _sums(mentions, members, len(sizes), mentions.sentiment)
    totals, squares = (np.bincount(mentions.topic, mentions.sentiment**power, len(sizes))[:, None] for power in (1, 2))
    rest = sizes - counts
    cells, others = sums / counts, np.where(rest, (totals - sums) / rest, np.nan)
    variances = (squares - totals**2 / sizes) / (sizes - 1) * (1 / counts + 1 / rest)
    p_values = 2 * norm.sf(abs(cells - others) / np.sqrt(variances))
    is_enough = np.minimum(counts, rest) >= FEWEST_FOR_SENTIMENT
    return cells, others, np.where(is_enough, p_values, np.nan), abs(cells - others) >= SMALLEST_SENTIMENT_GAP
