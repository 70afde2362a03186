"""Turn a coding into the tables of topics and dots that every view of a collection reads."""

from dataclasses import replace

import numpy as np

from pipeline.coding.coding import ANSWERED, Coding, code
from pipeline.coding.sentiments import corrected_sentiments
from pipeline.coding.topic_list import OTHER, TopicList
from pipeline.core.arrays import Ints
from pipeline.store.annotations import Coded
from pipeline.store.collection import Collection
from pipeline.store.contents import Dots, Placement
from pipeline.topics.colours import OTHER_COLOUR, topic_colour
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.keywords import name_after_parts, name_from
from pipeline.topics.territory import majority_regions
from pipeline.topics.topic import NO_TOPIC, Topic, Topics

# In choosing a statement's main topic, one that the user defined comes before one that was found.
FOUND_HANDICAP = 5
HOSTS = 400  # of a topic's dots are enough to find a scrap a place among them
SCATTER = 0.004  # map units, so that a scrap does not hide the dot that it is placed by


def apply_list(collection: Collection, topic_list: TopicList) -> Coded:
    """`collection` must be as it was built."""
    dots = replace(collection.dots, sentiment=corrected_sentiments(collection, topic_list))
    if not topic_list.topics:
        return Coded(dots)
    coding = code(collection, topic_list)
    main, further = _assignments(collection, topic_list, coding)
    by_id = _outline(topic_list)
    parent_of = np.zeros(topic_list.last_id + 1, np.int32)
    parent_of[list(by_id)] = [topic.parent for topic in by_id.values()]
    has_parents = parent_of.any()
    topics = Topics(
        by_id,
        np.column_stack([parent_of[main], main] if has_parents else [main]),
        collection.found_topics.regions,
        opening_level=int(has_parents),
        last_id=topic_list.last_id,
        merged=topic_list.merged,
        hidden=frozenset(topic.id for topic in topic_list.topics if topic.hidden),
        further=further,
        other=topic_list.other,
    )
    dots = _with_scraps(dots, coding, main)
    return Coded(dots, _described(collection, topics, dots))


def restrict(whole: Collection, part: Collection, topic_list: TopicList) -> Coded:
    """Return what the list makes of `part`, a subset of `whole`, with nothing that comes from the other documents.

    `whole` has the list applied. Keywords and territories are worked out anew, and so is any automatic name.
    """
    rows = whole.statements.rows_of_all(np.flatnonzero(whole.documents.with_ids(list(part.documents.rows_by_id()))))
    dots = whole.dots.take(rows)
    if not topic_list.topics:
        return Coded(dots)
    topics = whole.topics.take(rows)
    present = {key for topic in topics.opening for key in topics.lineage(topic.id)}
    topics = replace(
        topics,
        by_id={key: topic for key, topic in topics.by_id.items() if key in present},
        merged={source: target for source, target in topics.merged.items() if target in present},
        hidden=topics.hidden & present,
    )
    topics = _described(part, topics, dots)
    by_id, found = dict(topics.by_id), part.found_topics.by_id
    for topic in sorted(by_id.values(), key=lambda topic: -topic.level):
        if topic.name not in topic_list.automatic or topic.general:
            continue
        taken = {each.name for each in by_id.values() if each.level == topic.level and each.id != topic.id}
        if topic.id in found and found[topic.id].name not in taken:
            name = found[topic.id].name
        elif parts := [each.name for each in by_id.values() if each.parent == topic.id]:
            name = name_after_parts(parts)
        else:
            name = name_from(topic.keywords, taken)
        by_id[topic.id] = replace(topic, name=name)
    return Coded(dots, replace(topics, by_id=by_id))


def _assignments(collection: Collection, topic_list: TopicList, coding: Coding) -> tuple[Ints, Ints]:
    """Return each statement's main topic, and the pairs of a row and a further topic."""
    ids, rows, has = np.array(topic_list.ids, np.int32), coding.space.rows, coding.scores > 0
    handicaps = np.array([FOUND_HANDICAP * bool(topic.found) for topic in topic_list.topics], np.float32)
    best = np.where(has, coding.scores - handicaps * (coding.scores < ANSWERED), -np.inf).argmax(axis=1)
    main = np.where(collection.mapped, topic_list.other, NO_TOPIC).astype(np.int32)
    main[rows] = np.where(has.any(axis=1), ids[best], main[rows])
    has[np.arange(len(has)), best] = False
    places, columns = np.nonzero(has)
    return main, np.column_stack([rows[places], ids[columns]]).astype(np.int32)


def _outline(topic_list: TopicList) -> dict[int, Topic]:
    """Return the topics without their keywords. There is a level of headings only if some topic has a parent."""
    level = int(any(topic.parent for topic in topic_list.topics))
    headings = topic_list.headings if level else {}
    topics = [
        Topic(
            each.id,
            level,
            headings.get(each.heading, NO_TOPIC),
            each.name,
            [],
            each.colour or topic_colour(each.id),
            each.general,
        )
        for each in topic_list.topics
    ]
    topics.append(Topic(topic_list.other, level, headings.get(OTHER, NO_TOPIC), OTHER, [], OTHER_COLOUR, general=True))
    for name, key in headings.items():
        parts = [topic for topic in topics if topic.parent == key]
        colour = topic_colour(key) if len(parts) > 1 else parts[0].colour
        topics.append(Topic(key, 0, NO_TOPIC, name, [], colour, all(part.general for part in parts)))
    return {topic.id: topic for topic in topics}


def _described(collection: Collection, topics: Topics, dots: Dots) -> Topics:
    """Give the topics their keywords and their territories."""
    mapped = dots.mapped
    ranker = KeywordRanker(collection.terms.take(np.flatnonzero(mapped)))
    by_id = {
        key: replace(topic, keywords=ranker.keywords(members) if len(members) else [])
        for key, topic in topics.by_id.items()
        for members in [np.flatnonzero(topics.members(topic)[mapped])]
    }
    return replace(topics, by_id=by_id, regions=majority_regions(dots.positions[mapped], topics.paths[mapped]))


def _with_scraps(dots: Dots, coding: Coding, main: Ints) -> Dots:
    """Give a dot to each scrap that has a topic, beside the most similar dot of that topic."""
    space, chance = coding.space, np.random.default_rng(0)
    positions, topic_of, is_mapped = dots.positions.copy(), main[space.rows], dots.mapped[space.rows]
    for key in np.unique(topic_of[~is_mapped & (topic_of != NO_TOPIC)]):
        scraps, own = np.flatnonzero(~is_mapped & (topic_of == key)), is_mapped & (topic_of == key)
        hosts = chance.permutation(np.flatnonzero(own if own.any() else is_mapped))[:HOSTS]
        beside = hosts[(space.vectors[scraps] @ space.vectors[hosts].T).argmax(axis=1)]
        scatter = chance.normal(0, SCATTER, (len(scraps), 2))
        positions[space.rows[scraps]] = (positions[space.rows[beside]] + scatter).clip(-1, 1)
    placement = np.where(main == NO_TOPIC, dots.placement, Placement.MAPPED).astype(dots.placement.dtype)
    return replace(dots, positions=positions, placement=placement)
