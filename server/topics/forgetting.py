"""Take examples that quote a removed document out of a list and its history. Nothing else in a list holds such text."""

from dataclasses import replace

from pipeline.coding.topic_list import ListedTopic, TopicList
from pipeline.store.collection import Collection
from server import catalog
from server.collections import library
from server.saved import topic_lists
from server.topics import lists

SHORTEST_QUOTE = 20  # characters; anyone might have typed a shorter example


def forget_removed(name: str, earlier: Collection, later: Collection) -> None:
    """Drop the examples that quote `earlier` but not `later`, and then the history, which has them too."""
    topics = (each for own in topic_lists.every_version(name) for topic in own.topics for each in topic.definitions)
    examples = {example for topic in topics for example in topic.examples if len(example) >= SHORTEST_QUOTE}
    if not (gone := _found_in(earlier, examples - _found_in(later, examples))):
        return

    def without(topic: ListedTopic) -> ListedTopic:
        examples = tuple(example for example in topic.examples if example not in gone)
        return replace(topic, examples=examples, absorbed=tuple(map(without, topic.absorbed)))

    def change(topic_list: TopicList) -> TopicList:
        return replace(topic_list, topics=tuple(map(without, topic_list.topics)))

    lists.save(library.get(name), change, "Dropped examples from removed documents")
    with catalog.lock(f"topics {name}"):
        topic_lists.keep_only(name, library.get(name).list_version)


def _found_in(collection: Collection, examples: set[str]) -> set[str]:
    if not examples:
        return set()
    text = "\n".join(_as_exported(f"{title} {text}") for _, title, text in collection.documents.texts())
    return {example for example in examples if _as_exported(example).rstrip("… ") in text}


def _as_exported(text: str) -> str:
    return " ".join(text.replace(";", ",").split())
