"""Take examples that quote a removed document out of a list and its history. Nothing else in a list holds such text."""

from dataclasses import replace

from pipeline.coding.topic_list import ListedTopic, TopicList
from pipeline.store.collection import Collection
from server import catalog
from server.collections import library
from server.saved import topic_lists
from server.topics import lists

SHORTEST_QUOTE = 20  # characters; anyone might have typed a shorter example


def quoted_examples(name: str, collection: Collection | None) -> set[str]:
    """Return the examples, in any version of the list, that are words of the collection's documents."""
    topics = (each for own in topic_lists.every_version(name) for topic in own.topics for each in topic.definitions)
    examples = {example for topic in topics for example in topic.examples if len(example) >= SHORTEST_QUOTE}
    return _found_in(collection, examples) if collection else set()


def forget_removed(name: str, quoted: set[str]) -> None:
    """Drop those of the `quoted` examples that no document has any more, and then the history, which has them too."""
    entry = library.get(name)
    if not (gone := quoted - _found_in(entry.as_built(), quoted)):
        return

    def without(topic: ListedTopic) -> ListedTopic:
        examples = tuple(example for example in topic.examples if example not in gone)
        return replace(topic, examples=examples, absorbed=tuple(map(without, topic.absorbed)))

    def change(topic_list: TopicList) -> TopicList:
        return replace(topic_list, topics=tuple(map(without, topic_list.topics)))

    lists.save(entry, change, "Dropped examples from removed documents")
    with catalog.lock(f"topics {name}"):
        topic_lists.keep_only(name, library.get(name).list_version)


def _found_in(collection: Collection, examples: set[str]) -> set[str]:
    if not examples:
        return set()
    text = "\n".join(_as_exported(f"{each.title} {each.text}") for each in collection.documents.read())
    return {example for example in examples if _as_exported(example).rstrip("… ") in text}


def _as_exported(text: str) -> str:
    return " ".join(text.replace(";", ",").split())
