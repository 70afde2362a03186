"""Write a PowerPoint briefing: the map as it is on the screen, the Overview's story, and what changed."""

from typing import IO

from pipeline.core.periods import describe_period
from pipeline.export.slides import BODY, GREY, LEFT, RIGHT, TEAL, Box, Deck
from pipeline.export.story import Story, tell
from pipeline.query.changes import sentences
from pipeline.query.changes.comparison import Comparison
from pipeline.query.changes.evidence import evidence_for
from pipeline.query.changes.pairs import pair_changes
from pipeline.query.changes.topics import TopicChange, findings, topic_changes
from pipeline.topics.topic import Topic

CHARTED, DETAILED, PAIRS = 10, 5, 6


def write_briefing(
    title: str,
    subtitle: str,
    picture: bytes,
    counts: list[tuple[Topic, int]],
    documents: int,
    story: Story,
    comparison: Comparison | str | None,
    output: IO[bytes],
) -> None:
    """Write the deck. A string for `comparison` says why one that was wanted cannot be made.

    `counts` is from `topic_counts`, and says how many of `documents` are in each topic.
    """
    deck = Deck(title)
    deck.slide(title, subtitle)
    deck.picture(picture, BODY)
    tell(deck, story)
    _largest(deck, [(topic, count) for topic, count in counts if count and not topic.general], documents)
    if isinstance(comparison, str):
        deck.slide("No comparison", comparison)
    elif comparison:
        _changes(deck, comparison)
    deck.save(output)


def _largest(deck: Deck, counts: list[tuple[Topic, int]], total: int) -> None:
    if counts:
        deck.slide("The largest topics", f"Each topic's share of {total:,} documents on the map")
        if sum(count for _, count in counts) > total:
            deck.footnote("A document counts once in each topic that it raises, so the shares add up to over 100%.")
        shares = [count / total for _, count in counts[:CHARTED]]
        deck.chart([topic.name for topic, _ in counts[:CHARTED]], [("Share", shares, TEAL)], BODY, "bars")


def _changes(deck: Deck, comparison: Comparison) -> None:
    changes = topic_changes(comparison)
    deck.slide(comparison.title, sentences.summary(comparison, changes))
    deck.footnote(" ".join(comparison.notes) or sentences.METHOD)
    if top := findings(changes)[:CHARTED]:
        _side_by_side(deck, comparison, top, BODY)
    for change in top[:DETAILED]:
        _finding(deck, comparison, change)
    if pairs := pair_changes(comparison)[:PAIRS]:
        deck.slide("Topics that converge or diverge", "Judged by the words that their documents share")
        deck.text([("", sentences.pair_sentence(comparison, pair)) for pair in pairs], BODY)


def _side_by_side(deck: Deck, comparison: Comparison, changes: list[TopicChange], box: Box) -> None:
    series = [
        (comparison.before.name, [change.share_before for change in changes], GREY),
        (comparison.after.name, [change.share_after for change in changes], TEAL),
    ]
    deck.chart([change.topic.name for change in changes], series, box, "bars")


def _finding(deck: Deck, comparison: Comparison, change: TopicChange) -> None:
    evidence, timeline = evidence_for(comparison, change), comparison.collection.timeline
    heading = f"{sentences.verdict(comparison, change)}: {change.topic.name}"
    deck.slide(heading, sentences.topic_sentence(comparison, change))
    if comparison.is_of_time:
        periods = [describe_period(period, timeline.unit) for period in timeline.periods]
        deck.chart(periods, [("Share of documents", evidence.trend.tolist(), TEAL)], LEFT, "columns")
    else:
        _side_by_side(deck, comparison, [change], LEFT)
    words = [(label, ", ".join(said)) for label, said in sentences.word_lines(comparison, change, evidence)]
    examples = [("Example", sentences.example(document)) for document in evidence.examples]
    deck.text(words + examples, RIGHT)
