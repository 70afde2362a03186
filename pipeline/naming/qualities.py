"""Name a topic for the quality that its texts praise and blame: "Speed" is true of both "fast" and "slow"."""

import math
from collections.abc import Iterator

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.naming.candidates import Candidate, CandidateFinder
from pipeline.naming.lexicon import singular
from pipeline.naming.phrases import count_mentions

# Each English quality, and the adjectives at both ends of it.
QUALITIES = {
    "accuracy": "accurate inaccurate precise incorrect",
    "availability": "available unavailable",
    "cleanliness": "clean spotless dirty filthy grubby unclean",
    "comfort": "comfortable comfy uncomfortable",
    "convenience": "convenient inconvenient",
    "cost": "cheap affordable inexpensive expensive costly pricey overpriced",
    "durability": "durable sturdy flimsy fragile",
    "efficiency": "efficient inefficient",
    "freshness": "fresh stale",
    "friendliness": "friendly polite courteous unfriendly rude impolite",
    "helpfulness": "helpful unhelpful",
    "noise": "quiet noisy loud",
    "professionalism": "professional unprofessional",
    "punctuality": "punctual late early",
    "reliability": "reliable dependable unreliable",
    "safety": "safe unsafe dangerous",
    "size": "big large spacious roomy huge small tiny cramped",
    "speed": "fast faster quick quickly speedy slow slower slowly",
    "taste": "tasty delicious bland tasteless",
    "temperature": "hot cold freezing lukewarm",
}
LEAST_COVERAGE = 0.15  # a quality that fewer of a topic's texts speak of is not tried
COMPOSED_PENALTY = 0.2  # the texts' own words come first
OWNER_BONUS = 0.4  # "Room size" says more than "Size"
OWNER_POWER = 0.6  # a text that says only "tiny" may well mean the room
OWNERS = 2  # of the topic's best nouns are tried before the quality


class QualityFinder:
    def __init__(self, finder: CandidateFinder) -> None:
        self.finder = finder
        tagged = finder.phrases.tagged
        numbers = {word: number for number, item in enumerate(QUALITIES.items()) for word in " ".join(item).split()}
        quality_of = np.array([numbers.get(word, -1) for word in tagged.folded])[tagged.stream]
        places = np.flatnonzero(quality_of >= 0)
        self.stems = [frozenset(finder.phrases.stem_of[quality_of == n].tolist()) - {-1} for n in range(len(QUALITIES))]
        self.texts_by_qualities = count_mentions(
            tagged, places, quality_of[places], (len(finder.weights), len(QUALITIES))
        )
        self.shares = finder.weights @ self.texts_by_qualities

    def candidates(self, is_member: Mask, shortlist: list[Candidate]) -> Iterator[Candidate]:
        """Yield the qualities of the texts that `is_member` marks, alone and after the best nouns of `shortlist`."""
        members = np.flatnonzero(is_member)
        weights = self.finder.weights[members] / self.finder.weights[members].sum()
        usage = self.finder.usage(self.texts_by_qualities[members], self.shares, members)
        for number, quality in enumerate(QUALITIES):
            if usage.coverage[number] < LEAST_COVERAGE:
                continue
            mentions = usage.mentions[:, number]
            score = math.log(usage.coverage[number] * usage.distinctiveness[number]) - COMPOSED_PENALTY
            alone = Candidate(quality, self.stems[number], mentions, score, is_subject=True)
            yield alone
            nouns = [one for one in shortlist if one.is_subject and one.words == 1 and not one.stems & alone.stems]
            for noun in nouns[:OWNERS]:
                both = np.minimum(mentions, noun.mentions)
                if (share := float(weights @ both)) >= LEAST_COVERAGE:
                    owned = score + OWNER_BONUS + OWNER_POWER * math.log(share / usage.coverage[number])
                    yield Candidate(f"{singular(noun.text)} {quality}", alone.stems | noun.stems, both, owned)
