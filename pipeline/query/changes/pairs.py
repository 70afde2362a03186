"""Find topics that converge or diverge: their documents come to use more of each other's words, or fewer."""

from dataclasses import dataclass
from itertools import islice
from typing import Literal

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.query.changes.comparison import Comparison
from pipeline.query.changes.statistics import discoveries, van_elteren
from pipeline.query.quotes import sample_statements
from pipeline.query.sources import one_per_source
from pipeline.store.collection import Collection
from pipeline.topics.keywords import keywords
from pipeline.topics.topic import Topic
from pipeline.vectors.means import group_means

FALSE_DISCOVERY_RATE = 0.01
FEWEST_DOCUMENTS, MOST_DOCUMENTS = 10, 150  # of a topic, on each side
LEAST_CHANGE, LEAST_RATIO = 0.08, 1.35  # in closeness
FEWEST_PAIRS_FOR_DRIFT = 6  # with fewer, one pair's change cannot be told from everyone's
WORDS = 5


@dataclass(frozen=True)
class PairChange:
    topics: tuple[Topic, Topic]
    kind: Literal["converging", "diverging"]
    before: float
    """Their closeness: 0 with no word in common, and 1 if they cannot be told apart."""
    after: float
    words: list[str]
    """Those that they have come to share, or no longer share."""


def pair_changes(comparison: Comparison) -> list[PairChange]:
    """Return the pairs of topics whose closeness changed significantly, the largest change first."""
    collection = comparison.collection
    topics, samples = _samples(comparison)
    if len(topics) < 2 or comparison.has_too_few:
        return []
    sizes = np.array([len(rows) for rows in samples])
    group = np.repeat(np.arange(len(samples)), sizes)
    topic_of, is_after = group // 2, group % 2 == 1
    vectors = collection.terms.tfidf(np.concatenate(samples))
    terms = np.unique(vectors.indices)
    vectors = vectors[:, terms]
    means = group_means(vectors, group)
    (overlap_before, before), (overlap_after, after) = (_closeness(means[side::2], sizes[side::2]) for side in (0, 1))
    # Directions come from both sides together, so that they know nothing of which side a document is on.
    projections = (vectors @ group_means(vectors, topic_of).T).T

    pairs = np.triu_indices(len(topics), 1)
    overlap_drift = _drift(overlap_before[pairs], overlap_after[pairs])
    projections[:, is_after] /= overlap_drift
    expected = before * _drift(before[pairs], after[pairs])
    is_large = (np.minimum(abs(after - before), abs(after - expected)) >= LEAST_CHANGE) & (
        np.maximum(after, expected) >= LEAST_RATIO * np.minimum(after, expected)
    )

    def p_value(one: int, other: int) -> float:
        strata = [(projections[b, topic_of == a], is_after[topic_of == a]) for a, b in ((one, other), (other, one))]
        shift, chance = van_elteren(strata) if is_large[one, other] else (0, 1)
        agrees = np.sign(shift) == np.sign((after - before)[one, other]) == np.sign((after - expected)[one, other])
        return chance if agrees else 1

    found = discoveries(np.array([p_value(*pair) for pair in np.transpose(pairs).tolist()]), FALSE_DISCOVERY_RATE)
    changes = []
    for one, other in np.transpose(pairs)[found]:
        then, now = float(before[one, other]), float(after[one, other])
        gain = np.sign(now - then) * (means[2 * one + 1] * means[2 * other + 1] - means[2 * one] * means[2 * other])
        words = _words(collection, terms, gain)
        kind: Literal["converging", "diverging"] = "converging" if now > then else "diverging"
        changes.append(PairChange((topics[one], topics[other]), kind, then, now, words))
    return sorted(changes, key=lambda change: -abs(change.after - change.before))


def _samples(comparison: Comparison) -> tuple[list[Topic], list[Ints]]:
    """Return the subjects with enough documents on both sides, and each one's rows from before and from after."""
    collection, topics, samples = comparison.collection, [], []
    for topic in (topic for topic in collection.topics.opening if not topic.general):
        own = collection.topics.members(topic)
        sides = [
            sample_statements(collection, one_per_source(collection, own & side.members), MOST_DOCUMENTS)
            for side in (comparison.before, comparison.after)
        ]
        if min(map(len, sides)) >= FEWEST_DOCUMENTS:
            topics.append(topic)
            samples += sides
    return topics, samples


def _closeness(means: Floats, sizes: Ints) -> tuple[Floats, Floats]:
    """Return the mean cosine between each two topics' documents, both as it is and relative to that within topics."""
    overlap = means @ means.T
    within = ((sizes * overlap.diagonal() - 1) / (sizes - 1)).clip(1e-3)  # without each document's own 1
    return overlap, (overlap / np.sqrt(np.outer(within, within))).clip(max=1)


def _drift(before: Floats, after: Floats) -> float:
    """Estimate how much nearer the typical pair has come, as when all texts grow longer or take on a new style."""
    return float(np.median((after + 1e-6) / (before + 1e-6))) if len(before) >= FEWEST_PAIRS_FOR_DRIFT else 1


def _words(collection: Collection, terms: Ints, gain: Floats) -> list[str]:
    vocabulary, scores = collection.terms, np.zeros(len(collection.terms.is_label_candidate))
    scores[terms] = gain * collection.terms.is_label_candidate[terms]
    chosen = keywords(scores, collection.terms.frequency, vocabulary.keys)
    return [vocabulary.shown[term] for term in islice(chosen, WORDS)]
