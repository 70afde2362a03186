"""The filters. Each one's URL key, its query and its words for users stand together here."""

import datetime
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any, TypeAlias

import numpy as np

from pipeline.arrays import Floats, Mask
from pipeline.periods import NO_DATE, NO_PERIOD, describe_period
from pipeline.query.colouring import HIGHLIGHT_COLOURS
from pipeline.query.likeness import about, like
from pipeline.query.search import search
from pipeline.query.words import documents_with
from pipeline.store.collection import Collection, Field
from pipeline.store.format import Placement
from pipeline.text.spelling import fold

LONGEST_SEARCH = 1000
HIGHLIGHTS = {f"hl{number}": colour for number, colour in enumerate(HIGHLIGHT_COLOURS, 1)}


class Unusable(ValueError):
    """A part of a link that this collection cannot honour. The message names it."""


@dataclass(frozen=True)
class Filter:
    """Filters with the same key are alternatives. Those with different keys must all hold."""

    key: str
    value: str
    chip: str
    select: Callable[[], Mask]
    score: Callable[[], Floats] | None = None
    """For a filter that some documents match better than others."""

    @property
    def narrows(self) -> bool:
        return self.key not in MARKING


Definition: TypeAlias = tuple[str, Callable[[], Mask]] | tuple[str, Callable[[], Mask], Callable[[], Floats]]
"""A filter's chip, its query and perhaps its score."""


def make_filter(collection: Collection, key: str, value: str) -> Filter:
    kind, _, column = key.partition(".")
    if key in FILTERS:
        return Filter(key, value, *FILTERS[key](collection, value))
    if kind not in COLUMN_FILTERS:
        raise Unusable(f"the unknown setting “{key}”")
    if column not in collection.fields:
        raise Unusable(f"the filter on “{column}”, which is not a column here")
    return Filter(key, value, *COLUMN_FILTERS[kind](collection, collection.fields[column], value))


def frame_name(collection: Collection, period: str) -> str:
    timeline = collection.timeline
    if period == NO_DATE:
        has_strays = (~np.isnat(collection.dates[timeline.period_of == NO_PERIOD])).any()
        return "No date or a stray one" if has_strays else "No date"
    first = timeline.periods[timeline.first_in_frame(timeline.periods.index(period))]
    return " to ".join(describe_period(name, timeline.unit) for name in dict.fromkeys([first, period]))


def _period(collection: Collection, name: str) -> Definition:
    timeline = collection.timeline
    if name == NO_DATE:
        return frame_name(collection, name), lambda: timeline.period_of == NO_PERIOD
    if name not in timeline.periods:
        raise Unusable(f"the period “{name}”, which is not on this timeline")
    return frame_name(collection, name), lambda: timeline.frame(timeline.periods.index(name))


def _search(collection: Collection, text: str) -> Definition:
    if len(text) > LONGEST_SEARCH:
        raise Unusable(f"a search longer than {LONGEST_SEARCH:,} characters")
    return f"Search: {text}", lambda: search(collection, text).found, lambda: search(collection, text).scores


def _about(collection: Collection, text: str) -> Definition:
    if collection.map_options.similarity != "meaning":
        raise Unusable("the search by meaning, for which this collection was not built")
    scores = partial(about, collection, text[:LONGEST_SEARCH])
    return f"About: {text}", lambda: scores() > 0, scores


def _like(collection: Collection, document_id: str) -> Definition:
    row = collection.row_of(document_id)
    if row is None:
        raise Unusable(f"the document “{document_id}”")
    scores = partial(like, collection, row)
    return f"Like: {collection.document(row).heading}", lambda: scores() > 0, scores


def _topic(collection: Collection, number: str) -> Definition:
    topics = collection.topics
    topic_id = next((key for key in topics.by_id if str(key) == number), None)
    if topic_id is None:
        raise Unusable(f"the topic “{number}”, which is not on this map")
    topic = topics.by_id[topics.merged.get(topic_id, topic_id)]
    return topic.name, partial(topics.members, topic)


def _selection(chip: str, collection: Collection, key: str) -> Definition:
    selected = _stashed_selection(collection, key)
    return chip.format(selected.sum()), selected.copy


@lru_cache(maxsize=16)  # every panel asks for the same one
def _stashed_selection(collection: Collection, key: str) -> Mask:
    ids = collection.annotations.stashed("selection", key)
    if ids is None:
        raise Unusable(f"the selection “{key}”, which is not stored here")
    return collection.with_ids(ids)


def _region(collection: Collection, key: str) -> Definition:
    if not key.startswith("/"):
        return _topic(collection, key)
    tree = collection.hierarchy
    if not tree or key not in tree.node_of:
        raise Unusable(f"the folder “{key}”, which is not in this collection")
    return tree.names[tree.node_of[key]], partial(tree.members, tree.node_of[key], len(collection))


def _seed(collection: Collection, document_id: str) -> Definition:
    row = collection.row_of(document_id)
    if row is None:
        raise Unusable(f"the seed “{document_id}”, which is not a document here")
    return f"Seed: {collection.document(row).heading}", partial(collection.with_ids, [document_id])


def _highlight(collection: Collection, described: str) -> Definition:
    """Any other filter, as its key, a colon and its value: `q:tariff`."""
    key, _, value = described.partition(":")
    if key in HIGHLIGHTS or not value.strip():
        raise Unusable(f"the highlight “{described}”")
    inner = make_filter(collection, key, value)
    return inner.chip.removeprefix("Search: "), inner.select


def _word(collection: Collection, word: str) -> Definition:
    return f"“{word}”", lambda: documents_with(collection, [word[:LONGEST_SEARCH]])[0]


def _date_limit(word: str, holds: Callable[[Any, Any], Mask], collection: Collection, text: str) -> Definition:
    try:
        day = datetime.date.fromisoformat(text)
    except ValueError:
        raise Unusable(f"“{text}”, which is not a date") from None
    return f"{word} {describe_period(str(day), 'day')}", lambda: holds(
        collection.dates.astype("M8[D]"), np.datetime64(day)
    )


def _unmapped(collection: Collection, name: str) -> Definition:
    placement = Placement.__members__.get(name.upper())
    if not placement:
        raise Unusable(f"“{name}”, which is not a reason to be off the map")
    return f"Not on the map: {placement.reason.lower()}", lambda: collection.placement == placement


def _is(collection: Collection, field: Field, value: str) -> Definition:
    if not field.values or value not in collection.categories(field).values:
        raise Unusable(f"“{value}”, which is not a value of {field.name}")
    return f"{field.name}: {value}", partial(_with_value, collection, field, value.__eq__)


def _has(collection: Collection, field: Field, part: str) -> Definition:
    if not field.values:
        raise Unusable(f"the text filter on {field.name}, which holds numbers")
    folded = fold(part)
    return f"{field.name} contains {part}", partial(_with_value, collection, field, lambda value: folded in fold(value))


def _with_value(collection: Collection, field: Field, accepts: Callable[[str], bool]) -> Mask:
    categories = collection.categories(field)
    selected = np.zeros(len(collection), bool)
    selected[categories.rows[np.fromiter(map(accepts, categories.values), bool)[categories.codes]]] = True
    return selected


def _number_limit(
    sign: str, holds: Callable[[Any, Any], Mask], collection: Collection, field: Field, text: str
) -> Definition:
    try:
        limit = float(text)
    except ValueError:
        limit = math.nan
    if not field.is_number or not math.isfinite(limit):
        raise Unusable(f"the limit “{text}” on {field.name}, which needs numbers")
    return f"{field.name} {sign} {text}", lambda: holds(collection.numbers(field), limit)


_PLAIN_FILTERS: dict[str, Callable[[Collection, str], Definition]] = {
    "period": _period,
    "q": _search,
    "about": _about,
    "like": _like,
    "topic": _topic,
    "from": partial(_date_limit, "From", operator.ge),
    "to": partial(_date_limit, "Up to", operator.le),
    "unmapped": _unmapped,
    "only": partial(_selection, "Only {:,} chosen"),
    "sel": partial(_selection, "{:,} selected"),
    "peak": _topic,
    "word": _word,
    "in": _region,
    "seed": _seed,
}
FILTERS = _PLAIN_FILTERS | dict.fromkeys(HIGHLIGHTS, _highlight)
COLUMN_FILTERS: dict[str, Callable[[Collection, Field, str], Definition]] = {
    "is": _is,
    "has": _has,
    "min": partial(_number_limit, "≥", operator.ge),
    "max": partial(_number_limit, "≤", operator.le),
}
"""The key is the kind, a dot and the column's name: `is.party=Whig`."""

REPEATABLE = ("topic", "unmapped", "is", "peak", "word", "seed")
TIME_KEYS = ("period", "from", "to")
SELECTING = ("sel", "peak", "word", "in")
"""These narrow the list and the cloud, but leave the land as it is."""
MARKING = (*HIGHLIGHTS, "seed")
"""These only point documents out."""
