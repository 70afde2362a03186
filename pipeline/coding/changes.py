"""Change a list of topics. Each function returns a new list, or says what is wrong with the change."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from pipeline.coding.topic_list import OTHER, Answer, ListedTopic, TopicList
from pipeline.core.errors import UserError
from pipeline.topics.colours import COMPLAINT_COLOUR, PRAISE_COLOUR
from pipeline.topics.edits import LONGEST_NAME, tidy_name
from pipeline.topics.general import NAMES

MOST_TOPICS = 200
LONGEST_TEXT = 1000  # characters of a description, an example or a search
MOST_PHRASES = 200  # examples, or words of one kind, for one topic


def adding(topic_list: TopicList, *topics: ListedTopic, is_automatic: bool = False) -> TopicList:
    """Add topics at the end. With `is_automatic`, their names were taken from the documents."""
    names = {topic.name for topic in topics} if is_automatic else set()
    return with_topics(replace(topic_list, automatic=topic_list.automatic | names), [*topic_list.topics, *topics])


def editing(topic_list: TopicList, topic_id: int, **parts: Any) -> TopicList:
    """Set some of a topic's fields, such as `name`, `description`, `parent`, `always` or `never`."""
    edited = replace(topic_list.topic(topic_id), **parts)
    return with_topics(topic_list, [edited if topic.id == topic_id else topic for topic in topic_list.topics])


def renaming_parent(topic_list: TopicList, name: str, new_name: str) -> TopicList:
    """Rename a heading. An empty name leaves its topics without one."""
    headings = dict(topic_list.headings)
    if name in headings and tidy_name(new_name):
        headings.setdefault(tidy_name(new_name), headings.pop(name))
    topics = [replace(topic, parent=new_name) if topic.parent == name else topic for topic in topic_list.topics]
    return with_topics(replace(topic_list, headings=headings), topics)


def deleting(topic_list: TopicList, topic_id: int) -> TopicList:
    gone = topic_list.topic(topic_id)
    return with_topics(topic_list, [topic for topic in topic_list.topics if topic is not gone])


def merging(topic_list: TopicList, topic_id: int, into: int) -> TopicList:
    """Give one topic all that defines another, and all that it was taught."""
    if topic_id == into:
        raise UserError("A topic cannot be merged into itself.")
    source, target = topic_list.topic(topic_id), topic_list.topic(into)
    searches = [topic.search for topic in (target, source) if topic.search]
    joined = editing(
        topic_list,
        into,
        search=" OR ".join(f"({search})" for search in searches) if len(searches) > 1 else "".join(searches),
        never=tuple(word for word in target.never if word in source.never),
        general=source.general and target.general,
        always=target.always + source.always,
        absorbed=target.absorbed + source.definitions,
    )

    def merged(answer: Answer) -> Answer:
        topics = tuple(dict.fromkeys(into if key == topic_id else key for key in answer.topics))
        is_judged = into in topics or {topic_id, into} <= set(answer.judged)
        return Answer(answer.place, topics, (*(key for key in answer.judged if key != into), *[into][:is_judged]))

    links = {key: into if value == topic_id else value for key, value in topic_list.merged.items()} | {topic_id: into}
    return deleting(replace(with_answers(joined, merged), merged=links), topic_id)


def replacing(topic_list: TopicList, topics: Sequence[ListedTopic]) -> TopicList:
    """Put other topics in the place of the list's. One with a known name keeps its id, and so its corrections."""
    ids = {topic.name.casefold(): topic.id for topic in topic_list.topics}
    topics = [replace(topic, id=ids.get(tidy_name(topic.name).casefold(), 0)) for topic in topics]
    general = dict(zip(NAMES, (PRAISE_COLOUR, COMPLAINT_COLOUR), strict=True))
    topics = [
        replace(each, general=True, colour=general[each.name]) if each.name in general else each for each in topics
    ]
    return with_topics(replace(topic_list, automatic=frozenset()), topics)


def with_answers(topic_list: TopicList, change: Callable[[Answer], Answer]) -> TopicList:
    answers: Any = {part: tuple(map(change, getattr(topic_list, part))) for part in ("corrections", "coded", "checks")}
    return replace(topic_list, **answers)


def with_topics(topic_list: TopicList, topics: Sequence[ListedTopic]) -> TopicList:
    """Check the topics, and give an id to each topic and heading that has none."""
    tidied = [_tidied(topic) for topic in topics]
    if len(tidied) > MOST_TOPICS:
        raise UserError(f"A list can have up to {MOST_TOPICS} topics, and this one has {len(tidied):,}.")
    uses = Counter(topic.name.casefold() for topic in tidied)
    if repeated := next((topic.name for topic in tidied if uses[topic.name.casefold()] > 1), None):
        raise UserError(f"Two topics are called “{repeated}”. Give each a name of its own.")

    last_id = topic_list.last_id

    def known_or_new(known: int | None) -> int:
        nonlocal last_id
        last_id += not known
        return known or last_id

    numbered = tuple(replace(topic, id=known_or_new(topic.id)) for topic in tidied)
    other = known_or_new(topic_list.other)
    names = dict.fromkeys([*(topic.heading for topic in numbered), OTHER])
    headings = {name: known_or_new(topic_list.headings.get(name)) for name in names}
    ids = {topic.id for topic in numbered}
    merged = {key: value for key, value in topic_list.merged.items() if value in ids and key not in ids}
    return replace(topic_list, topics=numbered, headings=headings, other=other, last_id=last_id, merged=merged)


def _tidied(topic: ListedTopic) -> ListedTopic:
    name, parent = tidy_name(topic.name), tidy_name(topic.parent)
    if not name:
        raise UserError(f"A topic needs a name, of up to {LONGEST_NAME} characters.")
    if name.casefold() == OTHER.casefold():
        raise UserError(f"“{OTHER}” is always there, for what fits no topic. Choose another name.")
    if ";" in name:
        raise UserError(f"“{name}” has a semicolon, which parts the names of topics in exports. Use a comma.")
    phrases: Any = {
        part: tuple(dict.fromkeys(filter(None, map(str.strip, getattr(topic, part)))))
        for part in ("examples", "always", "never")
    }
    if max(map(len, phrases.values())) > MOST_PHRASES:
        raise UserError(f"“{name}” can have up to {MOST_PHRASES} examples, and as many words of each kind.")
    if (
        max(map(len, [topic.description, topic.search, *(text for own in phrases.values() for text in own)]))
        > LONGEST_TEXT
    ):
        raise UserError(f"The description and each example of “{name}” can have up to {LONGEST_TEXT:,} characters.")
    return replace(topic, name=name, parent=parent, description=topic.description.strip(), **phrases)
