"""Gather what bears a finding out: the words that are new, and statements to quote."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.findings.finding import Finding
from pipeline.naming.word_lists import VERDICTS
from pipeline.query.changes.sentences import example
from pipeline.query.quotes import sample_statements, typical_statements
from pipeline.query.sentiment import with_sentiment, without_mildest
from pipeline.query.sources import one_per_source, source_frequency
from pipeline.query.statements import count_documents, quote
from pipeline.query.words import document_frequency, label_candidates
from pipeline.store.collection import Collection
from pipeline.topics.keywords import chi_square, keywords

WORDS, QUOTES = 6, 3
LEAST_CHI_SQUARE = 10.8  # one chance in 1,000
LEAST_LIFT = 3  # times as common as on the other side
FEWEST_SOURCES = 4  # that use a word
FEWEST_TO_CHOOSE_FROM = 10
TONES = ("negative", "positive")


@dataclass(frozen=True)
class Quote:
    row: int
    """The statement's."""
    document_id: str
    text: str


@dataclass(frozen=True)
class Evidence:
    words: list[str]
    """Those that came with the change, or for subjects that fell, those that went."""
    words_label: str
    quotes: list[Quote]


def evidence_for(collection: Collection, among: Mask, finding: Finding) -> Evidence:
    has_fallen = finding.share and not finding.share.is_rising
    large, small = _sides(collection, among, finding)
    telling = _telling(collection, large, small, finding)
    quotes = [quote_of(collection, row) for row in _quoted(collection, telling, finding)]
    return Evidence(
        _new_words(collection, telling, large, small), "Words that went" if has_fallen else "New words", quotes
    )


def evidence_statements(collection: Collection, among: Mask, finding: Finding) -> Mask:
    """Mark the statements that a finding's quotes are drawn from."""
    return _telling(collection, *_sides(collection, among, finding), finding)


def quote_of(collection: Collection, row: int) -> Quote:
    """Quote a statement, or the title and the opening of a whole document."""
    document = collection.documents[int(collection.statements.document[row])]
    is_cut = collection.method.unit == "statement"
    return Quote(
        row, document.id, example(replace(document, title="", text=quote(collection, row)) if is_cut else document)
    )


def _quoted(collection: Collection, telling: Mask, finding: Finding) -> list[int]:
    """Choose statements of different documents: one for each topic that the finding names, and then typical ones."""
    document, rows = collection.statements.document, list[int]()
    quotable = one_per_source(collection, telling) & collection.mapped
    if np.count_nonzero(clearest := without_mildest(collection, quotable)) >= FEWEST_TO_CHOOSE_FROM:
        quotable = clearest
    named = finding.topics or finding.complaints
    for topic in named if len(named) > 1 else ():
        rows += typical_statements(collection, quotable & collection.topics.members(topic), 1)
        quotable &= ~np.isin(document, document[rows])
    rows += typical_statements(collection, quotable, QUOTES - len(rows))  # fewer, if they are all much alike
    quotable &= ~np.isin(document, document[rows])
    return [*rows, *sample_statements(collection, quotable, QUOTES - len(rows)).tolist()]


def _sides(collection: Collection, among: Mask, finding: Finding) -> tuple[Mask, Mask]:
    """Return the statements after a change and those before it, or the other way round if its subjects fell."""
    table = collection.statements
    after, before = (
        among & table.of_documents(span.holds(collection.dates)) for span in (finding.after, finding.before)
    )
    return (before, after) if finding.share and not finding.share.is_rising else (after, before)


def _telling(collection: Collection, large: Mask, small: Mask, finding: Finding) -> Mask:
    """Narrow the `large` side to the finding's subjects, and then to its tone, as long as enough are left."""
    topics, statements = collection.topics, large
    if named := finding.topics or finding.complaints:
        statements = statements & topics.members_of_any(named)
    narrowings = [~topics.is_general]
    if collection.dots.sentiment is not None:
        has_fallen = finding.share and not finding.share.is_rising
        tone = (not has_fallen and finding.tone) or _tone_of_surplus(collection, large, small, finding)
        narrowings += [with_sentiment(collection, tone)] if tone else []
    for narrowing in narrowings:
        if (statements & narrowing).sum() >= FEWEST_TO_CHOOSE_FROM:
            statements = statements & narrowing
    return statements


def _tone_of_surplus(collection: Collection, large: Mask, small: Mask, finding: Finding) -> str | None:
    """Return the tone, if any, of most of what the `large` side says of the subjects over and above the other."""
    about = collection.topics.members_of_any(finding.topics)
    scale = np.count_nonzero(large) / max(1, int(np.count_nonzero(small)))

    def surplus(statements: Mask) -> float:
        return np.count_nonzero(large & statements) - scale * np.count_nonzero(small & statements)

    half = max(0, surplus(about) / 2)
    return next((tone for tone in TONES if surplus(about & with_sentiment(collection, tone)) > half), None)


def _new_words(collection: Collection, telling: Mask, large: Mask, small: Mask) -> list[str]:
    """Return words of the telling statements that are far more common on their side than on the other."""
    inside, outside = (document_frequency(collection, each) for each in (large, small))
    own = document_frequency(collection, telling)
    size, other_size = count_documents(collection, large), count_documents(collection, small)
    scores, terms = chi_square(inside, inside + outside, size, size + other_size), collection.terms
    is_new = (scores >= LEAST_CHI_SQUARE) & (inside * other_size >= LEAST_LIFT * outside * size)
    scores *= (
        is_new
        * label_candidates(collection)
        * (source_frequency(collection, telling) >= FEWEST_SOURCES)
        * own
        / inside.clip(1)
    )
    words = (terms.shown[term] for term in keywords(scores, own, terms.keys))
    # A verdict repeats the change of mood, and an emoji is no word.
    return list(islice((word for word in words if word not in VERDICTS and any(map(str.isalnum, word))), WORDS))
