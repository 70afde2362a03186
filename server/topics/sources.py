"""Make the changes that need more than the list itself: the collection, a file, or another collection."""

from collections.abc import Iterator
from pathlib import Path

from pipeline.coding import changes
from pipeline.coding.topic_list import ListedTopic, TopicList
from pipeline.core.arrays import Mask
from pipeline.export.topics import portable_topics, topic_rows
from server.collections.entry import Entry
from server.topics.lists import Change, current


def from_found(entry: Entry) -> Change:
    from pipeline.coding import starting

    return lambda topic_list: starting.from_found(entry.as_built(), topic_list, entry.topic_edits)


def from_file(path: Path) -> Change:
    from pipeline.coding.tables import read_topics

    topics = read_topics(path)
    return lambda topic_list: changes.replacing(topic_list, topics)


def from_collection(other: Entry) -> Change:
    """Take another collection's list, or its found topics if it has none."""
    topics = portable_topics(other.open(), current(other))
    return lambda topic_list: changes.replacing(topic_list, topics)


def without_list(topic_list: TopicList) -> TopicList:
    """Go back to the found topics."""
    return changes.with_topics(topic_list, [])


def or_found(entry: Entry, change: Change) -> Change:
    """Make `change` to the list, starting from the found topics if there is none yet."""
    return lambda topic_list: change(topic_list if topic_list.topics else from_found(entry)(topic_list))


def topic_of_selection(entry: Entry, name: str, statements: Mask) -> ListedTopic:
    from pipeline.coding.starting import topic_of_statements

    return topic_of_statements(entry.as_built(), name, statements & entry.open().mapped)


def splitting(entry: Entry, topic_id: int, count: int = 2) -> Change:
    from pipeline.coding import starting

    return lambda topic_list: starting.splitting(entry.as_built(), topic_list, topic_id, count)


def list_rows(entry: Entry) -> Iterator[list[str]]:
    """Yield the table that `--topics` and `from_file` read."""
    return topic_rows(entry.open(), current(entry))
