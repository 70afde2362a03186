"""List every filter by its URL key. To add one, write its function and give it an entry in `FILTERS`."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.errors import UserError
from pipeline.entities.entity import name_of
from pipeline.query.caching import recent
from pipeline.query.counts import document_placements
from pipeline.query.divisions import seed_statements
from pipeline.query.entities import statements_naming
from pipeline.query.groups import members
from pipeline.query.patterns import matching
from pipeline.query.ranking import relevance
from pipeline.query.search import search, search_statements
from pipeline.query.selections import unpack_selection
from pipeline.query.sentiment import LABELS, SENTIMENTS, with_sentiment
from pipeline.query.similarity import embedding_scores, model_problem, neighbour_scores
from pipeline.query.statements import count_documents
from pipeline.query.words import statements_with
from pipeline.store.collection import Collection
from pipeline.store.contents import Placement
from server.links.filters.columns import COLUMN_FILTERS
from server.links.filters.dates import TIME_FILTERS
from server.links.filters.definition import Definition, InvalidLinkPart
from server.saved.boards import groups_on

LONGEST_SEARCH = 1000
HIGHLIGHT_COLOURS = ("#f5a300", "#1e90ff", "#f0432e", "#12b886", "#b45cff", "#ff7ac2", "#9acd1e")
"""Bright enough for the land and for the night sky."""
HIGHLIGHTS = {f"hl{number}": colour for number, colour in enumerate(HIGHLIGHT_COLOURS, 1)}


@dataclass(frozen=True)
class Filter:
    """Filters with the same key are alternatives. Those with different keys must all hold of one statement."""

    key: str
    value: str
    chip: str
    select: Callable[[], Mask]
    score: Callable[[Ints], Floats] | None = None
    """For a filter that some statements match better than others."""

    @property
    def narrows(self) -> bool:
        """Tell whether it removes documents, which highlights and seeds do not."""
        return self.key not in MARKING


@recent
def selected_by(collection: Collection, key: str, value: str) -> Mask:
    """Return what a filter selects. Every panel of a view asks for it."""
    return make_filter(collection, key, value).select()


def make_filter(collection: Collection, key: str, value: str) -> Filter:
    """Make the filter for one key and value of a link, or raise InvalidLinkPart."""
    kind, _, column = key.partition(".")
    if key in TIME_FILTERS:
        return _of_documents(collection, key, value, TIME_FILTERS[key](collection, value))
    if key in FILTERS:
        return Filter(key, value, *FILTERS[key](collection, value))
    if kind not in COLUMN_FILTERS:
        raise InvalidLinkPart(f"the unknown setting “{key}”")
    if column not in collection.fields:
        raise InvalidLinkPart(f"the filter on “{column}”, which is not a column here")
    field = collection.fields[column]
    value = field.as_listed(value) if kind == "is" else value
    return _of_documents(collection, key, value, COLUMN_FILTERS[kind](collection, field, value))


def _of_documents(collection: Collection, key: str, value: str, definition: Definition) -> Filter:
    """Make a filter that marks all statements of the documents that `definition` selects."""
    chip, select = definition[:2]
    return Filter(key, value, chip, lambda: collection.statements.of_documents(select()))


def _search(collection: Collection, text: str) -> Definition:
    return f"Search: {text}", partial(search_statements, collection, text), _relevance(collection, text)


def _documents_matching(collection: Collection, text: str) -> Definition:
    """Search, and keep all that the matching documents say."""
    table = collection.statements
    return (
        f"Documents with: {text}",
        lambda: table.of_documents(search(collection, text).found),
        _relevance(collection, text),
    )


def _relevance(collection: Collection, text: str) -> Callable[[Ints], Floats]:
    if len(text) > LONGEST_SEARCH:
        raise InvalidLinkPart(f"a search longer than {LONGEST_SEARCH:,} characters")
    return lambda rows: relevance(collection, text).take(collection.statements.document.take(rows))


def _sentiment(collection: Collection, name: str) -> Definition:
    if collection.dots.sentiment is None:
        raise InvalidLinkPart("the filter on sentiment, which this collection does not have")
    if name not in SENTIMENTS:
        raise InvalidLinkPart(f"the sentiment “{name}”, which is not negative, neutral or positive")
    return LABELS[name], partial(with_sentiment, collection, name)


def _question(collection: Collection, name: str) -> Definition:
    questions = collection.questions
    if not questions or name not in questions.names:
        raise InvalidLinkPart(f"the question “{name}”, which nobody answered here")
    return f"Question: {name}", partial(questions.answering, name, len(collection.statements))


def _about(collection: Collection, text: str) -> Definition:
    if collection.method.sentence_model is None:
        raise InvalidLinkPart("the search by meaning, for which this collection was not built")
    if problem := model_problem(collection.method.sentence_model):
        raise InvalidLinkPart(f"the search by meaning. {problem.removesuffix('.')}")
    scores = partial(embedding_scores, collection, text[:LONGEST_SEARCH])
    return f"About: {text}", lambda: scores() > 0, lambda rows: scores()[rows]


def _like(collection: Collection, document_id: str) -> Definition:
    row = collection.documents.row_of(document_id)
    if row is None:
        raise InvalidLinkPart(f"the document “{document_id}”")
    scores = partial(neighbour_scores, collection, row)
    return f"Like: {collection.documents[row].heading}", lambda: scores() > 0, lambda rows: scores()[rows]


def _topic(collection: Collection, number: str) -> Definition:
    """A link to a topic that was found still opens when a user's list has taken the place of that topic."""
    for topics in (collection.topics, collection.found_topics):
        if topic_id := next((key for key in (*topics.by_id, *topics.merged) if str(key) == number), None):
            topic = topics.by_id[topics.merged.get(topic_id, topic_id)]
            return topic.name, partial(topics.members, topic)
    raise InvalidLinkPart(f"the topic “{number}”, which is not on this map")


def _selection(chip: str, collection: Collection, key: str) -> Definition:
    selected = _stored_selection(collection, key)
    return chip.format(count_documents(collection, selected)), selected.copy


@recent
def _stored_selection(collection: Collection, key: str) -> Mask:
    stored = collection.annotations.link_state("selection", key)
    if stored is None:
        raise InvalidLinkPart(f"the selection “{key}”, which is not stored here")
    try:
        return unpack_selection(collection, stored)
    except UserError:
        raise InvalidLinkPart(f"the selection “{key}”, which was made among other documents") from None


def _region(collection: Collection, key: str) -> Definition:
    if not key.startswith("/"):
        return _topic(collection, key)
    tree = collection.hierarchy
    if not tree or key not in tree.node_of:
        raise InvalidLinkPart(f"the folder “{key}”, which is not in this collection")
    return tree.names[tree.node_of[key]], partial(tree.members, tree.node_of[key], len(collection.statements))


def _seed(collection: Collection, document_id: str) -> Definition:
    row = collection.documents.row_of(document_id)
    if row is None:
        raise InvalidLinkPart(f"the seed “{document_id}”, which is not a document here")
    return f"Seed: {collection.documents[row].heading}", partial(seed_statements, collection, [document_id])


def _highlight(collection: Collection, described: str) -> Definition:
    """Highlight what another filter selects. It is written as that filter's key, a colon and its value: `q:tariff`."""
    key, _, value = described.partition(":")
    if key in HIGHLIGHTS or not value.strip():
        raise InvalidLinkPart(f"the highlight “{described}”")
    inner = make_filter(collection, key, value)
    return inner.chip.removeprefix("Search: "), inner.select


def _word(collection: Collection, word: str) -> Definition:
    return f"“{word}”", lambda: statements_with(collection, [word[:LONGEST_SEARCH]])[0]


def _unmapped(collection: Collection, name: str) -> Definition:
    placement = Placement.__members__.get(name.upper())
    if not placement:
        raise InvalidLinkPart(f"“{name}”, which is not a reason to be off the map")
    chip = f"Not on the map: {placement.reason.lower()}"
    return chip, lambda: collection.statements.of_documents(document_placements(collection) == placement)


def _entity(collection: Collection, key: str) -> Definition:
    entities = collection.entities
    key = collection.annotations.entities.renamed.get(key) or key
    if key not in entities.code_of:
        raise InvalidLinkPart(f"“{name_of(key)}”, which is not an entity here")
    return name_of(key), partial(statements_naming, collection, [entities.code_of[key]])


def _entity_name(collection: Collection, part: str) -> Definition:
    entities, wanted = collection.entities, part.casefold()

    def select() -> Mask:
        codes = [code for code, key in enumerate(entities.keys) if wanted in name_of(key).casefold()]
        return statements_naming(collection, codes)

    return f"Entity: {part}", select


def _pattern(collection: Collection, pattern: str) -> Definition:
    found = matching(collection, pattern)
    if isinstance(found, str):
        raise InvalidLinkPart(f"the regular expression “{pattern}”, which {found}")
    return f"/{pattern}/", found.copy


def _group(collection: Collection, reference: str) -> Definition:
    """Filter to a group, given as the board's key, a dot, and the group's number on it."""
    board, _, number = reference.partition(".")
    groups = groups_on(collection, board)
    group = next((each for each in groups if str(each["id"]) == number), None)
    if not group:
        raise InvalidLinkPart(f"the group “{reference}”")
    return f"Group: {group['name']}", partial(members, collection, groups, group)


_PLAIN_FILTERS: dict[str, Callable[[Collection, str], Definition]] = {
    "q": _search,
    "with": _documents_matching,
    "about": _about,
    "like": _like,
    "topic": _topic,
    "sentiment": _sentiment,
    "question": _question,
    "re": _pattern,
    "entity": _entity,
    "named": _entity_name,
    "group": _group,
    "unmapped": _unmapped,
    "only": partial(_selection, "Only {:,} chosen"),
    "sel": partial(_selection, "{:,} selected"),
    "peak": _topic,
    "word": _word,
    "in": _region,
    "seed": _seed,
}
FILTERS = TIME_FILTERS | _PLAIN_FILTERS | dict.fromkeys(HIGHLIGHTS, _highlight)

REPEATABLE = ("topic", "sentiment", "question", "unmapped", "is", "peak", "word", "seed", "entity", "group", "when")
SEARCH_KEYS = ("q", "with")
TIME_KEYS = ("period", "from", "to")
SELECTING = ("sel", "peak", "word", "in")
"""These narrow the list and the cloud, but leave the land as it is."""
MARKING = (*HIGHLIGHTS, "seed")
"""These only point documents out."""
