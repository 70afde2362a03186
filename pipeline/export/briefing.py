"""Write a PowerPoint briefing: the map as it is on the screen, and what changed."""

from typing import IO

from pipeline.core.periods import describe_period
from pipeline.export.slides import BODY_TOP, HEIGHT, MARGIN, WIDTH, Box, Deck
from pipeline.query.changes import sentences
from pipeline.query.changes.comparison import Comparison
from pipeline.query.changes.evidence import evidence_for
from pipeline.query.changes.pairs import pair_changes
from pipeline.query.changes.topics import TopicChange, findings, topic_changes
from pipeline.topics.topic import Topic

CHARTED, DETAILED, PAIRS = 10, 5, 6
BEFORE, AFTER = "#aab7bd", "#0f6e78"
_DEPTH = HEIGHT - BODY_TOP - 0.6
_BODY = (MARGIN, BODY_TOP, WIDTH - 2 * MARGIN, _DEPTH)


def write_briefing(
    title: str,
    subtitle: str,
    picture: bytes,
    counts: list[tuple[Topic, int]],
    documents: int,
    comparison: Comparison | str,
    output: IO[bytes],
) -> None:
    """Write the deck. A string for `comparison` says why there is none.

    `counts` is from `topic_counts`, and says how many of `documents` are in each topic.
    """
    deck = Deck(title)
    deck.slide(title, subtitle)
    deck.picture(picture, _BODY)
    _largest(deck, [(topic, count) for topic, count in counts if count], documents)
    if isinstance(comparison, str):
        deck.slide("No comparison", comparison)
    else:
        _changes(deck, comparison)
    deck.save(output)


def _largest(deck: Deck, counts: list[tuple[Topic, int]], total: int) -> None:
    if counts:
        deck.slide("The largest topics", f"Each topic's share of {total:,} documents on the map")
        if sum(count for _, count in counts) > total:
            deck.footnote("A document counts once in each topic that it raises, so the shares add up to over 100%.")
        shares = [count / total for _, count in counts[:CHARTED]]
        deck.chart([topic.name for topic, _ in counts[:CHARTED]], [("Share", shares, AFTER)], _BODY, horizontal=True)


def _changes(deck: Deck, comparison: Comparison) -> None:
    changes = topic_changes(comparison)
    deck.slide(comparison.title, sentences.summary(comparison, changes))
    deck.footnote(" ".join(comparison.notes) or sentences.METHOD)
    if top := findings(changes)[:CHARTED]:
        _side_by_side(deck, comparison, top, _BODY)
    for change in top[:DETAILED]:
        _finding(deck, comparison, change)
    if pairs := pair_changes(comparison)[:PAIRS]:
        deck.slide("Topics that converge or diverge", "Judged by the words that their documents share")
        deck.text([("", sentences.pair_sentence(comparison, pair)) for pair in pairs], _BODY)


def _side_by_side(deck: Deck, comparison: Comparison, changes: list[TopicChange], box: Box) -> None:
    series = [
        (comparison.before.name, [change.share_before for change in changes], BEFORE),
        (comparison.after.name, [change.share_after for change in changes], AFTER),
    ]
    deck.chart([change.topic.name for change in changes], series, box, horizontal=True)


def _finding(deck: Deck, comparison: Comparison, change: TopicChange) -> None:
    evidence, timeline = evidence_for(comparison, change), comparison.collection.timeline
    heading = f"{sentences.verdict(comparison, change)}: {change.topic.name}"
    deck.slide(heading, sentences.topic_sentence(comparison, change))
    box = (MARGIN, BODY_TOP, 7.4, _DEPTH)
    if comparison.is_of_time:
        periods = [describe_period(period, timeline.unit) for period in timeline.periods]
        deck.chart(periods, [("Share of documents", evidence.trend.tolist(), AFTER)], box, horizontal=False)
    else:
        _side_by_side(deck, comparison, [change], box)
    words = [(label, ", ".join(said)) for label, said in sentences.word_lines(comparison, change, evidence)]
    examples = [("Example", sentences.example(document)) for document in evidence.examples]
    deck.text(words + examples, (8.3, BODY_TOP + 0.3, WIDTH - 8.3 - MARGIN, _DEPTH - 0.3))
