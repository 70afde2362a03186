"""Define a user's list of topics, with all that people have taught it. It holds no document's text."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pipeline.core.errors import UserError

OTHER = "Other"


class Place(NamedTuple):
    """This points at a statement or a document in a way that outlasts additions and rebuilds."""

    document: str
    """The document's id."""
    digest: str
    """Of the words, so that what was said about them never passes to other words under the same id."""
    start: int = 0
    """With `end`, the characters of the document's text. Both are 0 for a title or a whole document."""
    end: int = 0


class Answer(NamedTuple):
    """This is someone's word on which topics a statement or a document has."""

    place: Place
    topics: tuple[int, ...]
    """The main one comes first."""
    judged: tuple[int, ...]
    """The topics that were on the list at the time. The answer says nothing about later ones."""


@dataclass(frozen=True)
class ListedTopic:
    name: str
    description: str = ""
    parent: str = ""
    """The name of the heading that it stands under."""
    examples: tuple[str, ...] = ()
    always: tuple[str, ...] = ()
    """Words or phrases that put a statement in it. One that ends in * stands for any word that begins so."""
    never: tuple[str, ...] = ()
    """Words or phrases that keep a statement out. They win over `always`."""
    search: str = ""
    """A search whose statements are in it."""
    seeds: tuple[Place, ...] = ()
    """A sample of the statements that it was made from."""
    keywords: tuple[str, ...] = ()
    """Those of the statements that it was made from. They describe it once its seeds' documents are gone."""
    found: tuple[int, ...] = ()
    """The found topics that it was made from. It has their statements for as long as they hold its seeds."""
    absorbed: tuple["ListedTopic", ...] = ()
    """The topics that were merged into it. It has whatever their definitions would give them."""
    general: bool = False
    hidden: bool = False
    colour: str = ""
    id: int = 0
    """It is given when the topic joins a list."""

    @property
    def heading(self) -> str:
        """Return the name of the level above it. A topic without a parent is alone under its own name."""
        return self.parent or self.name

    @property
    def definitions(self) -> tuple["ListedTopic", ...]:
        return (replace(self, absorbed=()), *self.absorbed)

    @property
    def is_described(self) -> bool:
        """The name of a topic that was made from statements is only a label, so renaming it moves nothing."""
        return bool(self.description or self.examples or not (self.seeds or self.search))


@dataclass(frozen=True)
class TopicList:
    """While `topics` is empty, the found topics are shown, and only the corrected sentiments apply."""

    topics: tuple[ListedTopic, ...] = ()
    headings: dict[str, int] = field(default_factory=dict)
    """The id of each heading, by its name. Other has one too."""
    other: int = 0
    """The id of Other."""
    last_id: int = 0
    merged: dict[int, int] = field(default_factory=dict)
    """From a topic that was merged away to the one that took it in, so that links to it open."""
    automatic: frozenset[str] = frozenset()
    """The names that Textonic took from the documents. Someone who may read only some documents gets others."""
    by_model: frozenset[str] = frozenset()
    """The names and descriptions that a language model wrote."""

    corrections: tuple[Answer, ...] = ()
    coded: tuple[Answer, ...] = ()
    """These are about whole documents."""
    checks: tuple[Answer, ...] = ()
    """These are about a random sample of statements. They stand as corrections do, but nothing learns from them."""
    sentiments: tuple[tuple[Place, float], ...] = ()

    @property
    def ids(self) -> tuple[int, ...]:
        return tuple(topic.id for topic in self.topics)

    def topic(self, topic_id: int) -> ListedTopic:
        if topic_id not in self.ids:
            raise UserError("That topic is no longer on the list.")
        return self.topics[self.ids.index(topic_id)]
