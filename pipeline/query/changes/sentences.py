"""Put changes into plain words, the same on the page, on the command line and in a briefing."""

from pipeline.query.changes.comparison import FEWEST_DOCUMENTS, Comparison
from pipeline.query.changes.evidence import Evidence
from pipeline.query.changes.pairs import PairChange
from pipeline.query.changes.topics import TopicChange, findings
from pipeline.store.documents import Document
from pipeline.text.snippets import opening

LONGEST_EXAMPLE = 200
_BETWEEN_FILTERS = {"new": "nearly all", "gone": "nearly all", "growing": "more", "fading": "more"}
METHOD = (
    "Shares are compared, not counts. A change is listed only if it is too large to put down to chance, "
    "allowing for the number of topics tested. Copies of one text, and passages of one source, count as one."
)


def percent(share: float) -> str:
    return "under 0.1%" if 0 < share < 0.0005 else f"{share:.1%}" if 0 < share < 0.0995 else f"{share:.0%}"


def verdict(comparison: Comparison, change: TopicChange) -> str:
    """Label a change in a word or two, such as "Growing" or "More in Whig"."""
    if comparison.is_of_time or change.kind == "steady":
        return "Too few documents" if change.has_too_few else change.kind.capitalize()
    side = comparison.after if change.is_rising else comparison.before
    return f"{_BETWEEN_FILTERS[change.kind].capitalize()} in {side.name}"


def summary(comparison: Comparison, changes: list[TopicChange]) -> str:
    before, after, found = comparison.before, comparison.after, findings(changes)
    if comparison.has_too_few:
        sizes = f"{before.name} has {len(before):,} and {after.name} has {len(after):,}"
        return f"There are too few documents to tell: {sizes}. Each side needs at least {FEWEST_DOCUMENTS}."
    differ = "changed" if comparison.is_of_time else "differ" if len(found) > 1 else "differs"
    outcome = f"{len(found)} of {len(changes)} topics" if found else "No topic"
    sides = f"{before.name} ({len(before):,} documents) and {after.name} ({len(after):,})"
    return f"{outcome} {differ} by more than chance between {sides}."


def topic_sentence(comparison: Comparison, change: TopicChange) -> str:
    then = (change.share_before, change.before, comparison.before.name)
    now = (change.share_after, change.after, comparison.after.name)
    if comparison.is_of_time:
        return f"Its share {'rose' if change.is_rising else 'fell'} from {_standings(then, ' to ', now)}."
    larger, smaller = (now, then) if change.is_rising else (then, now)
    return f"Its share is {_standings(larger, ', against ', smaller)}."


def word_lines(comparison: Comparison, change: TopicChange, evidence: Evidence) -> list[tuple[str, list[str]]]:
    """Return a label and words for each side, the topic's larger side first. Its keywords stand in if it has none."""
    lines = [
        (f"Said more in {comparison.after.name}", evidence.more),
        (f"Said more in {comparison.before.name}", evidence.less),
    ]
    large, small = lines if change.is_rising else lines[::-1]
    first = large if large[1] else ("Its words", change.topic.keywords)
    return [first, small] if small[1] else [first]


def example(document: Document) -> str:
    """Return the opening of a document, to quote as an example."""
    parts = dict.fromkeys(filter(None, (document.title, document.text)))
    return opening(" —\n".join(parts), LONGEST_EXAMPLE)  # a heading's mark is known only at the start of a line


def pair_sentence(comparison: Comparison, change: PairChange) -> str:
    one, other = (topic.name for topic in change.topics)
    nearer, further = comparison.after.name, comparison.before.name
    if change.kind == "diverging":
        nearer, further = further, nearer
    how = f"are {change.kind}: they are" if comparison.is_of_time else "are"
    high, low = max(change.before, change.after), min(change.before, change.after)
    shared = f" The words that join them: {', '.join(change.words)}." if change.words else ""
    return f"“{one}” and “{other}” {how} {high:.0%} alike in {nearer}, against {low:.0%} in {further}.{shared}"


def _standings(first: tuple[float, int, str], link: str, second: tuple[float, int, str]) -> str:
    """Join two (share, count, side) triples into a phrase. Only the first count that is said names its unit."""
    return link.join([_standing(*first, with_unit=True), _standing(*second, with_unit=not first[1])])


def _standing(share: float, count: int, side: str, *, with_unit: bool) -> str:
    unit = f" document{'s' if count > 1 else ''}" if with_unit else ""
    return f"{percent(share)} in {side} ({count:,}{unit})" if count else f"none in {side}"
