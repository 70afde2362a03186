"""Name topics by their over-represented terms."""

from collections.abc import Collection
from itertools import islice

import numpy as np

from pipeline.arrays import Floats, Ints
from pipeline.text.terms import Terms
from pipeline.topics.keywords import chi_square, keywords

KEYWORDS = 8
NAME_TERMS = 2
FAIR_COVERAGE = 0.06  # a term in less of its topic than this is marked down
SEPARATOR = " · "
UNNAMED = "Other"


class Namer:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self.documents = terms.counts.shape[0]
        self.overall = self._holders(slice(None))
        self.best_scores = np.zeros(len(terms.keys))

    def keywords(self, members: Ints) -> list[str]:
        inside = self._holders(members)
        scores = chi_square(inside, self.overall, len(members), self.documents)
        np.maximum(self.best_scores, scores, out=self.best_scores)
        # A name should be true of much of its topic, not only unique to a corner of it. The small
        # second term names a topic that has nothing to stand out from.
        coverage = inside / len(members)
        scores *= (coverage * inside / self.overall.clip(1)) ** 0.3 * (coverage / FAIR_COVERAGE).clip(max=1) ** 2
        scores = (scores + 1e-6 * coverage) * np.where(self.terms.telling, 1, 1e-12)
        chosen = list(islice(keywords(scores, inside, self.terms.keys), KEYWORDS))
        telling = [term for term in chosen if self.terms.telling[term]]
        return [self.terms.shown[term] for term in telling or chosen]

    def focus(self) -> Floats:
        """For each term, from 0 to 1, how closely it keeps to one of the topics seen so far."""
        return np.asarray(np.sqrt(self.best_scores / self.documents), np.float32)

    def _holders(self, rows: Ints | slice) -> Ints:
        return np.bincount(self.terms.counts[rows].indices, minlength=len(self.terms.keys))


def name_from(words: list[str], taken: Collection[str]) -> str:
    """The first keywords, and more of them if another topic has that name."""
    titled = [word[0].upper() + word[1:] if word.islower() else word for word in words]
    names = [SEPARATOR.join(titled[:count]) or UNNAMED for count in range(NAME_TERMS, KEYWORDS + 1)]
    return next((name for name in names if name not in taken), names[0])
