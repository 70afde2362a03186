"""Bring in the list of topics and the coded documents that come with a build."""

from collections.abc import Callable
from pathlib import Path

from pipeline.coding.changes import replacing
from pipeline.coding.tables import read_coded, read_topics, some_of, with_coded
from pipeline.coding.topic_list import ListedTopic, TopicList
from pipeline.core.errors import UserError
from pipeline.read.corpus import Corpus
from server.collections import library
from server.saved import topic_lists
from server.topics.lists import Change


def from_files(
    name: str, corpus: Corpus, topics_file: Path | None, coded_file: Path | None, warn: Callable[[str], None]
) -> Change:
    """Read the files and try them, so that a mistake is told before the build. Return the change to save after it.

    Without a file of topics, the coded documents go with the collection's list, or else their topics make one.
    """
    topics = read_topics(topics_file) if topics_file else []
    coded = read_coded(coded_file) if coded_file else {}
    if coded_file and not coded:
        raise UserError(f"{coded_file.name} has no ids.")

    def change(topic_list: TopicList) -> TopicList:
        if topics or not topic_list.topics:
            names = {each.casefold(): each for own in coded.values() for each in own}
            if not (topics or names):
                raise UserError("The coded documents name no topics. Give a list with --topics.")
            topic_list = replacing(topic_list, topics or [ListedTopic(each) for each in names.values()])
        return with_coded(topic_list, coded, corpus) if coded else topic_list

    earlier = library.find(name)
    change(topic_lists.load(name, earlier.list_version if earlier else ""))
    if unknown := sorted(coded.keys() - set(corpus.ids)):
        warn(f"These coded ids are not among the documents, and are passed over: {some_of(unknown)}.")
    return change
